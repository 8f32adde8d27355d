// Command fit looks for better defaults than package ir has. It generates instances of one family,
// runs them in the model of the generic profile's cells, and prints the factors by which that
// family's default schedule should be multiplied at that size. It reads no file.
//
//	go run ./tests/fit cut --variables 800 --cycles 2000
package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"gonum.org/v1/gonum/stat"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

type fit struct {
	Family    string   `arg:"" enum:"cut,clique,qubo,coloring,formula,cover,maxsat,rows,rows-alone" help:"One of ${enum}."`
	Kinds     []string `help:"Only these of the family's kinds of instance."`
	Variables int      `default:"200" help:"The size of the instances."`
	Instances int      `default:"1" help:"How many of each kind."`
	Phases    int      `help:"As for oscgen."`
	Cycles    float64  `help:"The length of a run (default that of each instance's schedule)."`
	Runs      int      `default:"32" help:"The runs of each instance in each trial."`
	Rounds    int      `default:"12" help:"The rounds of the fit. With none, only the start is compared with the defaults."`
	Start     knobs    `help:"Factors to start from, as in speed=1.2;hot=0.9."`
	Free      []string `help:"Fit only these factors."`
	Tries     int      `help:"With row cells: fit the chance that one of so many runs ends on the best state."`
	Threads   int      `default:"2"`
	Seed      uint64   `default:"1" help:"Gives the instances and the runs."`

	profile *emit.Profile
	samples []sample
}

// sample is an instance, with what the defaults reach on it.
type sample struct {
	kind    string
	network *ir.Network
	cycle   float64
	// The loss is counted from base, in units of spread.
	base, spread float64
	// best is the least cost known, for a network with row cells.
	best float64
}

func main() {
	ctx := kong.Parse(&fit{}, kong.Name("fit"))
	ctx.FatalIfErrorf(ctx.Run())
}

func (f *fit) Run() error {
	if err := f.generate(); err != nil {
		return err
	}
	best, err := f.descend()
	if err != nil {
		return err
	}
	// Fresh seeds keep the luck of the fit out of these figures.
	fmt.Println("change of the loss, below zero for a gain:")
	for _, s := range f.samples {
		const repeats = 4
		change := 0.0
		for i := range uint64(repeats) {
			loss, err := f.loss(s, best, 1<<40+i<<20)
			if err != nil {
				return err
			}
			change += loss / repeats
		}
		fmt.Printf("  %-12s %+.2f, to %.5g\n", s.kind, change, s.base+change*s.spread)
	}
	return nil
}

func (f *fit) generate() error {
	f.profile = emit.DefaultProfile().Only(ir.Amplified)
	for _, kind := range slices.Sorted(maps.Keys(families[f.Family])) {
		for i := range f.Instances {
			if f.Kinds != nil && !slices.Contains(f.Kinds, kind) {
				continue
			}
			text := families[f.Family][kind](rand.New(rand.NewPCG(f.Seed, uint64(i))), f.Variables)
			s, err := f.newSample(kind, text)
			if err != nil {
				return err
			}
			f.samples = append(f.samples, s)
		}
	}
	if f.samples == nil {
		return fmt.Errorf("the kinds of %s are %q", f.Family, slices.Sorted(maps.Keys(families[f.Family])))
	}
	return nil
}

func (f *fit) newSample(kind, text string) (s sample, err error) {
	instance, err := reductions.Read(strings.NewReader(text), kind+".toml", reductions.LoadOptions{})
	if err != nil {
		return s, err
	}
	encoded, err := instance.Encode(reductions.Settings{Phases: f.Phases, Coupling: ir.Amplified, ClauseKind: ir.SwitchedClauses, RowKind: ir.MultiplierRows})
	if err != nil {
		return s, err
	}
	circuit, err := emit.Build(encoded.Network, f.profile, 0)
	if err != nil {
		return s, err
	}
	s = sample{kind: kind, network: encoded.Network, cycle: circuit.TimePerCycle()}
	if s.network.Schedule.Switching.Armed > 0 && circuit.HasRows() {
		if s.best, err = f.bestKnown(s); err != nil {
			return s, err
		}
	}
	s.base, s.spread, err = f.measure(s, nil, 1<<30, 4*f.Runs)
	return s, err
}

// measure returns a figure of merit, lower for better, and its unit. For a formula it is the logarithm of the cycles
// for each solution. For MaxSAT it is that of the energies, both visited and final, since memories keep the rings
// moving to the end. Otherwise it is the mean energy of the final states, in units of their deviation.
func (f *fit) measure(s sample, k knobs, seed uint64, runs int) (figure, unit float64, err error) {
	if len(s.network.Graph.Rows) > 0 {
		return f.measureRows(s, k, seed, runs)
	}
	network := k.turned(s.network, s.cycle, f.Cycles)
	circuit, err := emit.Build(network, f.profile, 0)
	if err != nil {
		return 0, 0, err
	}
	// A circuit that had to be slowed gets no more cycles.
	if wanted := cmp.Or(f.Cycles, s.network.Schedule.Duration()/s.cycle); float64(circuit.Cycles) > wanted+1 {
		network.Schedule = network.Schedule.Scaled(wanted/float64(circuit.Cycles), 1, 1)
	}
	network, hardware := compare.Model{Network: network, Circuit: circuit}.ForSearch()
	hardware.FinalOnly = f.Family != "maxsat"
	var energies, visited []float64
	cycles, solved := 0, 0
	options := behavioral.SearchOptions{Seed: seed, Runs: runs, Threads: 1, Hardware: hardware}
	// Another hold would shift the energies of the graph that runs.
	options.Judge = func(states []ir.State) behavioral.Verdict {
		return behavioral.Verdict{Valid: true, Score: s.network.Graph.Cost(states)}
	}
	options.OnRun = func(r behavioral.Record) {
		visited = append(visited, r.Visited.Score)
		if energies, cycles = append(energies, r.Final.Score), cycles+r.Cycles; r.Final.Score == 0 {
			solved++
		}
	}
	_, err = behavioral.Search(context.Background(), network, options)
	if f.Family == "formula" {
		return math.Log(float64(cycles) / (float64(solved) + 0.5)), 1, err
	}
	if f.Family == "maxsat" {
		const finalShare = 0.25
		return finalShare*meanLogarithm(energies) + (1-finalShare)*meanLogarithm(visited), 1, err
	}
	const leastSpread = 0.3 // energies are whole numbers here
	return stat.Mean(energies, nil), max(stat.StdDev(energies, nil), leastSpread), err
}

// meanLogarithm adds a light clause's weight to each energy, since one may be 0.
func meanLogarithm(energies []float64) (mean float64) {
	const light = 10
	for _, energy := range energies {
		mean += math.Log(energy+light) / float64(len(energies))
	}
	return mean
}

func (f *fit) loss(s sample, k knobs, seed uint64) (float64, error) {
	figure, _, err := f.measure(s, k, seed, f.Runs)
	return (figure - s.base) / s.spread, err
}

// descend is an evolution strategy on the logarithms of the factors. Each round tries pairs of
// opposite steps, and moves to the mean of the best.
func (f *fit) descend() (knobs, error) {
	const trials, kept, firstStep, lastStep = 12, 4, 0.3, 0.1
	names, centre := annealingKnobs, knobs{}
	if len(f.samples[0].network.Graph.Cells) > 0 {
		names = cellKnobs
	}
	if f.Family == "maxsat" {
		names = softCellKnobs
	}
	if len(f.samples[0].network.Graph.Rows) > 0 {
		names = rowKnobs
	}
	if f.Free != nil {
		names = f.Free
	}
	maps.Copy(centre, f.Start)
	type trial struct {
		knobs
		loss float64
	}
	random := rand.New(rand.NewPCG(f.Seed, 0))
	for round := range f.Rounds {
		step, tried := firstStep*math.Pow(lastStep/firstStep, float64(round)/float64(f.Rounds)), make([]trial, 0, trials)
		for len(tried) < trials {
			up, down := maps.Clone(centre), maps.Clone(centre)
			for _, name := range names {
				factor := math.Exp(step * random.NormFloat64())
				up[name], down[name] = centre.of(name)*factor, centre.of(name)/factor
			}
			tried = append(tried, trial{knobs: up}, trial{knobs: down})
		}
		err := pool.InOrder(context.Background(), pool.Pool{Threads: f.Threads}, trials, func(_ context.Context, i int) (bool, error) {
			for _, s := range f.samples {
				loss, err := f.loss(s, tried[i].knobs, uint64(round)<<20)
				if tried[i].loss += loss / float64(len(f.samples)); err != nil {
					return false, err
				}
			}
			return true, nil
		}, func(bool) bool { return true })
		if err != nil {
			return nil, err
		}
		slices.SortFunc(tried, func(a, b trial) int { return cmp.Compare(a.loss, b.loss) })
		fmt.Printf("loss %+.2f ", tried[0].loss)
		for _, name := range names {
			centre[name] = 1
			for _, t := range tried[:kept] {
				centre[name] *= math.Pow(t.knobs[name], 1.0/kept)
			}
			fmt.Printf("%s=%.2f;", name, centre[name])
		}
		fmt.Println()
	}
	return centre, nil
}
