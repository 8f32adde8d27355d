package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/check"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/spice/ngspice"
)

type checkCommand struct {
	problemFlags
	hardwareFlags
	simulatorFlags
	seedFlag
	printFlags
	reportFlags
	Engine string `enum:"ngspice,vacask" default:"ngspice" placeholder:"NAME" help:"ngspice (the default) or vacask."`
	Runs   *int   `placeholder:"N" help:"How many seeds (default 3, or 30 with --noisy)."`
	Noisy  bool   `xor:"source" help:"Leave the noise on, and compare success rates and energies."`
	Deck   string `xor:"source" placeholder:"FILE" help:"Check this edited deck, from the seed in its header."`
	Raw    string `xor:"source" placeholder:"FILE" help:"Check the results of a deck that was written with --noise 0 and the same flags."`
}

func (*checkCommand) Help() string {
	return `Both start from the same phases, without noise. The check passes if the median phase error is at most 5 degrees rms, and at least 95 % of the oscillators end in the same state. Starts that the model alone finds sensitive are reported apart. With clause cells or row cells, the error must also stay within that bar when the circuit's latches drive the model; if all starts are sensitive, that decides. With row cells, that error counts from the band of models whose stiffness and learning are within 10 %.

    oscgen check clique.toml --report check.html
    oscgen check clique.toml --deck edited.cir
    oscgen check clique.toml --noisy --runs 30`
}

// quietCycles is the longest schedule that a check without noise runs unless it is
// given a duration. Without noise a network is at rest long before.
const quietCycles = 100

func (k *checkCommand) Run(c *console) error {
	simulator, err := k.simulator(k.Engine)
	switch {
	case err != nil:
		return err
	case k.Runs != nil && (*k.Runs < 1 || *k.Runs < 2 && k.Noisy || *k.Runs > 1e6):
		return usagef("--runs must be from 1, or with --noisy from 2, to a million")
	case k.Deck != "" && k.Engine != engine.Ngspice:
		return usagef("--deck needs --engine ngspice")
	case k.Deck+k.Raw != "" && k.Runs != nil && *k.Runs > 1:
		return usagef("a deck has one set of starting phases, so it gives one run")
	}
	if k.stored = c.kindOf(k.Deck + k.Raw); k.stored.standalone {
		return usagef("%s is of a stand-alone macro, whose start and noise the model cannot repeat; check takes a plain deck, and decode reads a macro's results", k.Deck+k.Raw)
	}
	j, err := k.encode(c)
	if err != nil {
		return err
	}
	report, err := k.compare(c, j, simulator)
	_, usage := errors.AsType[usageError](err)
	if err != nil && k.Deck+k.Raw != "" && !usage && !c.interrupted() && !errors.Is(err, ngspice.ErrNotInstalled) {
		report, err = check.Failed(err), nil
	}
	if err != nil {
		return err
	}
	report.Problem, report.Engine = j.Problem, k.Engine
	reported := k.writeCheckReport(c, j, report)
	if err = k.print(c, report, checkText{report}.write); err == nil && !report.Pass {
		err = errNoAnswer
	}
	return afterReport(reported, err)
}

func (k *checkCommand) compare(c *console, j job, simulator engine.Simulator) (*check.Report, error) {
	design, err := k.design(c, j)
	if err != nil {
		return nil, err
	}
	first, err := design.Chip(k.Seed)
	if err != nil {
		return nil, badInput(err)
	}
	circuit := first.Circuit
	if len(circuit.Oscillators) == 0 {
		return nil, usagef("the network has no oscillators to check")
	}
	if !k.Noisy && j.Settings.Duration == 0 {
		circuit.Cycles = min(circuit.Cycles, quietCycles)
	}
	plan := check.Check{Encoded: j.Encoded, Threads: k.threads(), Model: func(seed uint64) (compare.Model, error) {
		chip, err := design.Chip(seed)
		if err != nil {
			return compare.Model{}, err
		}
		chip.Circuit.Cycles = circuit.Cycles
		return compare.Model{Network: chip.Network, Circuit: chip.Circuit, Detuning: chip.Detuning}, nil
	}}
	if k.Raw != "" {
		return k.compareRaw(c, plan, circuit)
	}
	seeds, err := k.seeds(c, plan, &simulator)
	if err != nil {
		return nil, err
	}
	if k.Engine == engine.Ngspice {
		c.warnIfLong(circuit, len(seeds), k.threads())
	}
	bar := progress.New(c.stderr, k.Engine, len(seeds))
	defer bar.Close()
	plan.Simulate = func(ctx context.Context, task int, circuit *emit.Circuit) (*engine.Run, error) {
		return simulator.Run(ctx, circuit, j.Network.Graph, func(share float64) { bar.Set(task, share) })
	}
	if k.Noisy {
		return plan.WithNoise(c.context(), k.Seed, len(seeds))
	}
	return plan.Quiet(c.context(), seeds)
}

// seeds chooses the runs. For an edited deck, it also gives that deck to the simulator.
func (k *checkCommand) seeds(c *console, plan check.Check, simulator *engine.Simulator) ([]uint64, error) {
	const quietRuns, noisyRuns = 3, 30
	switch {
	case k.Deck != "":
		deck, err := check.ReadDeck(k.Deck)
		if err != nil {
			return nil, badInput(err)
		}
		simulator.Deck = deck.Write
		return []uint64{*cmp.Or(deck.Seed, &k.Seed)}, nil
	case k.Runs != nil:
		return check.Sequence(k.Seed, *k.Runs), nil
	case k.Noisy:
		return check.Sequence(k.Seed, noisyRuns), nil
	}
	return plan.Seeds(c.context(), k.Seed, quietRuns)
}

// compareRaw gives the circuit, and so the model, the length of the results.
func (k *checkCommand) compareRaw(c *console, plan check.Check, circuit *emit.Circuit) (*check.Report, error) {
	run, err := c.readRaw(k.Raw, plan.Encoded.Network.Graph)
	if err != nil {
		return nil, err
	}
	if check.HadNoise(run.Plot.Signal("noise_level")) {
		return nil, badInput(fmt.Errorf("%s: this run had noise, which the model cannot repeat; write the deck with --noise 0, and give check that flag too", k.Raw))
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
	return plan.Quiet(c.context(), []uint64{k.Seed})
}
