package lanes

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral/internal/kernel"
	"github.com/oscgen/oscgen/ir"
)

// eachVariant runs a test for every combination of phases, output and amplifier, and for both kinds of cell.
func eachVariant(t *testing.T, test func(*testing.T, *Program, Job)) {
	networks := map[string]*ir.Network{
		"cells": formula(t), "rows": program(t, 3, false), "rounded rows": program(t, 1e6, false), "connected rows": program(t, 1, true),
	}
	for q := 2; q <= 4; q++ {
		for _, output := range []ir.Output{ir.Retimed, ir.Analog} {
			for _, limit := range []float64{0, 0.3, 8} {
				networks[fmt.Sprint(q, output, limit)] = annealing(mixedGraph(q, 70, 0.2), output, limit, 5)
			}
		}
	}
	networks["small levels"] = annealing(confinedCut(t), ir.Retimed, 40, 5)
	networks["counted"] = annealing(confinedCut(t), ir.Retimed, 8, 5)
	for name, network := range networks {
		t.Run(name, func(t *testing.T) {
			p, job := compiled(t, network)
			test(t, p, job)
		})
	}
}

func TestKernelsGiveTheSameBits(t *testing.T) {
	kernels := kernel.Available()
	if len(kernels) == 1 {
		t.Skip("this processor runs only the portable kernel")
	}
	eachVariant(t, func(t *testing.T, p *Program, job Job) {
		portable := p.NewRunner(kernels[len(kernels)-1], Count)
		portable.Run(job)
		for _, k := range kernels[:len(kernels)-1] {
			r := p.NewRunner(k, Count)
			r.Run(job)
			t.Log("compared", k.Name)
			assert.True(t, slices.Equal(portable.all.Phases, r.all.Phases), k.Name)
			assert.True(t, slices.Equal(portable.all.Memories, r.all.Memories), k.Name)
			assert.Equal(t, portable.lowest, r.lowest, k.Name)
			assert.Equal(t, portable.energies, r.energies, k.Name)
		}
	})
}

func TestARunDoesNotDependOnItsLaneOrOnEarlierRuns(t *testing.T) {
	eachVariant(t, func(t *testing.T, p *Program, job Job) {
		const lane = 21
		r := p.NewRunner(kernel.Available()[0], Count)
		r.Run(job)
		want, cycles := r.Readings(lane), r.CyclesOf(lane)
		job.Seed, job.Runs = job.Seed+lane, 1
		r.Run(job)
		assert.Equal(t, want, r.Readings(0))
		assert.Equal(t, cycles, r.CyclesOf(0))
	})
}

// assertCosts allows for the last digits of a broken row's square.
func assertCosts(t *testing.T, g *ir.Graph, states []ir.State, energy float64) {
	t.Helper()
	assert.InDelta(t, g.Cost(states), energy, max(1e-9, 1e-14*energy))
}

func TestEndsAgreeWithTheIR(t *testing.T) {
	eachVariant(t, func(t *testing.T, p *Program, job Job) {
		r, states := p.NewRunner(kernel.Available()[0], Count), make([]ir.State, len(p.graph.Nodes))
		job.Watch = func(time float64) {
			if time == 0 {
				for node, want := range p.graph.StartingPhases(job.Seed + 5) {
					assert.InDelta(t, 0, math.Remainder(r.Phase(5, node)-want, 2*math.Pi), 1e-4)
				}
			}
		}
		job.Window = func() {
			for lane := range Count {
				if r.Lowest(lane, states); !math.IsInf(r.LowestEnergy(lane), 1) {
					assertCosts(t, p.graph, states, r.LowestEnergy(lane))
				}
			}
		}
		r.Run(job)
		for lane := range Count {
			require.True(t, r.Finished(lane))
			r.Sampled(lane, states)
			assertCosts(t, p.graph, states, r.FinalEnergy(lane))
			readings := r.Readings(lane)
			assert.Equal(t, ir.States(readings), states)
			assert.Len(t, slices.DeleteFunc(readings, func(r ir.Reading) bool { return r.Locked }), r.Unlocked(lane))
		}
	})
}

func TestARunAloneHasTheBitsThatItHasInABatch(t *testing.T) {
	networks := []*ir.Network{annealing(confinedCut(t), ir.Retimed, 8, 5), annealing(confinedCut(t), ir.Retimed, 40, 5)}
	for q := 2; q <= 4; q++ {
		networks = append(networks, annealing(inOneClass(mixedGraph(q, 70, 0.2)), ir.Retimed, 3, 5))
	}
	for i, network := range networks {
		p, job := compiled(t, network)
		require.Equal(t, i < 2, p.summing == counted)
		batch := p.NewRunner(kernel.Available()[0], Count)
		batch.Run(job)
		job.Seed, job.Runs = job.Seed+9, 1
		for _, k := range kernel.Available() {
			single := p.NewRunner(k, 1)
			require.True(t, single.alone)
			single.Run(job)
			assert.Equal(t, batch.Readings(9), single.Readings(0), k.Name)
			assert.InDelta(t, batch.FinalEnergy(9), single.FinalEnergy(0), 1e-9)
		}
	}
}

// A hub's sum is the largest that 16 bits hold, and its weights are a few units each.
func TestAHeavyRowKeepsItsSum(t *testing.T) {
	const leaves = 3000
	for _, output := range []ir.Output{ir.Retimed, ir.Analog} {
		g := ir.NewGraph(3)
		g.AddNode(ir.Node{})
		for leaf := range leaves {
			start := []ir.State{ir.T, ir.T, ir.B}[leaf%3]
			g.AddLink(g.AddNode(ir.Node{Start: &start}), 0, -1)
		}
		g.Finish()
		network := &ir.Network{Graph: g, Schedule: ir.Schedule{Output: output, Points: []ir.Point{{}, {Time: 1}}}}
		p, err := Compile(network, Hardware{Cycle: 1.0 / leaves})
		require.NoError(t, err)
		r := p.NewRunner(kernel.Available()[0], Count)
		r.Run(Job{Runs: 1, Schedule: network.Schedule, Cycles: 30, StepScale: 1, Stop: func() bool { return false }})
		assert.InDelta(t, 150, r.Readings(0)[0].Phase*180/math.Pi, 2, output)
	}
}
