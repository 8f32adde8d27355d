package check

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// Options say what the model is compared with.
type Options struct {
	Simulator engine.Simulator
	// Runs is chosen to suit the check if it is zero.
	Runs, Threads int
	// Noisy leaves the noise on, and compares statistics.
	Noisy bool
	// Deck, if set, is the path of an edited deck, and Raw that of a deck's results.
	Deck, Raw string
}

// quietCycles is the longest schedule that a check without noise runs unless it is
// given a duration. Without noise a network is at rest long before.
const quietCycles = 100

// Run checks a job's circuit. A given deck or raw file that cannot be compared fails the check, and is no error.
func (k Options) Run(j *pipeline.Job) (*Report, error) {
	if err := j.Through(pipeline.Schedule); err != nil {
		return nil, err
	}
	checked, err := k.compare(j)
	if err != nil && k.Deck+k.Raw != "" && !usage.Is(err) && !j.Console.Interrupted() && !errors.Is(err, ngspice.ErrNotInstalled) {
		checked, err = failedReport(err), nil
	}
	if err != nil {
		return nil, err
	}
	checked.Problem, checked.Engine = j.Problem, k.Simulator.Name
	return checked, nil
}

func (k Options) compare(j *pipeline.Job) (*Report, error) {
	if err := j.Through(pipeline.ChooseCells); err != nil {
		return nil, err
	}
	c, design := j.Console, j.Design
	first, err := design.Chip(j.Seed)
	if err != nil {
		return nil, usage.Mark(err)
	}
	circuit := first.Circuit
	if len(circuit.Oscillators) == 0 {
		return nil, usage.Errorf("the network has no oscillators to check")
	}
	if !k.Noisy && j.Settings.Duration == 0 {
		circuit.Cycles = min(circuit.Cycles, quietCycles)
	}
	plan := Check{Encoded: j.Encoded, Threads: k.Threads, Model: func(seed uint64) (compare.Model, error) {
		chip, err := design.Chip(seed)
		if err != nil {
			return compare.Model{}, err
		}
		chip.Circuit.Cycles = circuit.Cycles
		return compare.Model{Network: chip.Network, Circuit: chip.Circuit, Detuning: chip.Detuning}, nil
	}}
	if k.Raw != "" {
		return k.compareRaw(j, plan, circuit)
	}
	seeds, err := k.seeds(j, plan, &k.Simulator)
	if err != nil {
		return nil, err
	}
	if k.Simulator.Name == engine.Ngspice {
		engine.WarnIfLong(c, circuit, len(seeds), k.Threads)
	}
	bar := progress.New(c.Stderr, k.Simulator.Name, len(seeds))
	defer bar.Close()
	plan.Simulate = func(ctx context.Context, task int, circuit *emit.Circuit) (*engine.Run, error) {
		return k.Simulator.Run(ctx, circuit, j.Network.Graph, func(share float64) { bar.Set(task, share) })
	}
	if k.Noisy {
		return plan.WithNoise(c.Context(), j.Seed, len(seeds))
	}
	return plan.Quiet(c.Context(), seeds)
}

// seeds chooses the runs. For an edited deck, it also gives that deck to the simulator.
func (k Options) seeds(j *pipeline.Job, plan Check, simulator *engine.Simulator) ([]uint64, error) {
	const quietRuns, noisyRuns = 3, 30
	switch {
	case k.Deck != "":
		deck, err := readDeck(k.Deck)
		if err != nil {
			return nil, usage.Mark(err)
		}
		simulator.Deck = deck.Write
		return []uint64{*cmp.Or(deck.Seed, &j.Seed)}, nil
	case k.Runs > 0:
		return sequence(j.Seed, k.Runs), nil
	case k.Noisy:
		return sequence(j.Seed, noisyRuns), nil
	}
	return plan.Seeds(j.Console.Context(), j.Seed, quietRuns)
}

// compareRaw gives the circuit, and so the model, the length of the results.
func (k Options) compareRaw(j *pipeline.Job, plan Check, circuit *emit.Circuit) (*Report, error) {
	run, err := engine.ReadFile(j.Console, k.Raw, j.Network.Graph)
	if err != nil {
		return nil, err
	}
	if hadNoise(run.Plot.Signal("noise_level")) {
		return nil, usage.Errorf("%s: this run had noise, which the model cannot repeat; write the deck with --noise 0, and give check that flag too", k.Raw)
	}
	limit := run.Cycles
	if progress := run.Plot.Signal(emit.ProgressNet); circuit.Switching != nil {
		// The run may have ended early. Until its search stops, its progress is the share of its limit.
		time := run.Plot.Signal("time")
		early, _ := slices.BinarySearch(time, emit.JudgeTime/run.Frequency)
		limit = int(math.Round(time[early] * run.Frequency / progress[early]))
	}
	circuit.Cycles = max(limit-emit.ReadoutCycles, 1)
	plan.Simulate = func(context.Context, int, *emit.Circuit) (*engine.Run, error) { return run, nil }
	return plan.Quiet(j.Console.Context(), []uint64{j.Seed})
}
