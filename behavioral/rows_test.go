package behavioral

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// rowOf has a coefficient for each variable.
func rowOf(equality bool, bound float64, coefficients ...float64) ir.Row {
	row := ir.Row{Bound: bound, Equality: equality, Weight: 100}
	for v, c := range coefficients {
		if c != 0 {
			row.Terms = append(row.Terms, ir.Term{Var: int32(v), Coefficient: c})
		}
	}
	return row
}

func rowNetwork(t *testing.T, m *ir.Model) *ir.Network {
	t.Helper()
	m.Labels = slices.Repeat([]string{"x"}, len(m.Linear))
	g, err := ir.Lower(m, ir.LowerOptions{})
	require.NoError(t, err)
	network := amplified(g, "")
	program, err := new(cellTerms(network)).compile(network)
	require.NoError(t, err)
	require.NotNil(t, program, "Simulate would fall back on the reference")
	return network
}

// assignment gives each of some workers one of as many jobs, within a budget.
func assignment(workers int) *ir.Model {
	m, random := &ir.Model{}, rand.New(rand.NewPCG(1, 2))
	hours := make([]float64, workers*workers)
	for v := range hours {
		m.Linear, hours[v] = append(m.Linear, float64(1+random.IntN(9))), float64(1+random.IntN(5))
	}
	for i := range workers {
		worker, job := make([]float64, len(hours)), make([]float64, len(hours))
		for j := range workers {
			worker[workers*i+j], job[workers*j+i] = 1, 1
		}
		m.Rows = append(m.Rows, rowOf(true, 1, worker...), rowOf(true, 1, job...))
	}
	m.Rows = append(m.Rows, rowOf(false, float64(3*workers), hours...))
	return m
}

// The latches follow a script, so that a long run does not hang on one close sample.
func TestTheKernelsMultipliersFollowTheReference(t *testing.T) {
	for name, row := range map[string]ir.Row{
		"equality": rowOf(true, 3, 2, 3, -1, 1), "inequality": rowOf(false, 3, 2, 3, -1, 1), "rounded": rowOf(false, 3e6, 2e6+1, 3e6, -1e6, 1e6),
	} {
		t.Run(name, func(t *testing.T) {
			// Pulls are in radians per cycle. There is no pump, which would make a saddle of the border.
			const cycles, confinement, stiffness, learning = 120, 0.5, 0.02, 0.004
			network := rowNetwork(t, &ir.Model{Linear: make([]float64, 4), Rows: []ir.Row{row}})
			s, g := &network.Schedule, network.Graph
			cycle := s.Switching.Cycle
			s.Points, s.Switching.Stiffness, s.Switching.Learning = []ir.Point{{}, {Time: cycles * cycle}}, stiffness/cycle, learning/(cycle*cycle)
			for i := range g.Nodes {
				g.Nodes[i].Bias, g.Rows[0].Reach = ir.Bias{}.Add(complex(-confinement/cycle, 0)*ir.B.Phasor(3)), 0
			}
			options := cellTerms(network)
			// The multiplier climbs to its range, rests at the bound, falls through zero, and climbs again.
			options.Latches = slices.Concat(
				slices.Repeat([][]bool{{true, true, false, true}}, 40), slices.Repeat([][]bool{{false, true, false, false}}, 10),
				slices.Repeat([][]bool{{false, false, true, false}}, 45), slices.Repeat([][]bool{{true, true, false, false}}, 25))
			for _, at := range []float64{15, 39, 49, 60, 94, 115} {
				assertFollowsReference(t, network, options, at)
			}
		})
	}
}

func TestTheKernelsFollowTheReferenceWithRows(t *testing.T) {
	m := assignment(3)
	m.AddProduct(2, 1, 5)
	network := rowNetwork(t, m)
	network.Schedule = network.Schedule.Scaled(1, 0, 1)
	network.Schedule.Switching.Armed = 1
	assertFollowsReference(t, network, cellTerms(network), 2, 5, 8)
}

func TestTheKernelsHaveTheReferencesOddsWithRows(t *testing.T) {
	network := rowNetwork(t, assignment(4))
	const runs, cycles = 400, 30 // so few that many runs fail
	network.Schedule = network.Schedule.Scaled(cycles*network.Schedule.Switching.Cycle/network.Schedule.Duration(), 1, 1)
	options := cellTerms(network)
	kernels := finalEnergies(t, network, SearchOptions{Runs: 2048, Hardware: options})
	var reference []float64
	for options.Seed = range uint64(runs) {
		outcome, err := Run(t.Context(), network, options)
		require.NoError(t, err)
		reference = append(reference, network.Graph.Cost(ir.States(outcome.Readings)))
	}
	for name, level := range map[string]float64{"best": slices.Min(kernels), "valid": network.Graph.Model.Rows[0].Weight} {
		t.Logf("%s: kernels %.3f, reference %.3f", name, shareAt(level, kernels), shareAt(level, reference))
		assert.Greater(t, shareAt(level, kernels), 0.05, name)
		assert.InDelta(t, shareAt(level, kernels), shareAt(level, reference), 0.1, name)
	}
}

// 16 bits cannot tell the sums of the large rows apart, and the kernels must not stop on a near miss.
func TestASearchStopsOnJustTheStatesThatAreAnswers(t *testing.T) {
	const large = 1e9
	ring := &ir.Connectivity{Vertices: 5, Edges: [][2]int32{{3, 4}, {2, 3}, {1, 2}, {0, 1}, {0, 2}, {0, 4}}, Weight: 100}
	for name, m := range map[string]*ir.Model{
		"small":            {Rows: []ir.Row{rowOf(true, 2, 2, -2, 4), rowOf(false, 4, 0, 0, 3, 3, -3, 6)}},
		"large equality":   {Rows: []ir.Row{rowOf(true, large+1, large, large+1, 1, -1, large+2, -large)}},
		"large inequality": {Rows: []ir.Row{rowOf(false, large, large, large+1, 1, -1, large+2, -large)}},
		"goal":             {Rows: []ir.Row{rowOf(false, -2, -1, -1, -1, -1)}, Linear: []float64{0.1, 0.2, 0.7, -0.3, 0.4, 0}, Goal: new(0.6)},
		"connectivity":     {Rows: []ir.Row{rowOf(false, 5, 1, 1, 1, 1, 1, 1)}, Connected: ring},
	} {
		if m.Linear == nil {
			m.Linear = make([]float64, 6)
		}
		network, answers := rowNetwork(t, m), 0
		network.Schedule = network.Schedule.Scaled(0.1, 0, 1)
		for bits := range 1 << len(m.Linear) {
			states, options := make([]ir.State, len(m.Linear)), RunOptions{}
			for v := range states {
				states[v] = ir.State(bits >> v & 1)
				options.Start = append(options.Start, states[v].Angle(3))
			}
			x := m.Assignment(states)
			answer := m.RowPenalty(x) == 0 && (m.Goal == nil || m.Energy(x) < *m.Goal+1e-9)
			if answer {
				answers++
			}
			for i, run := range []runFunc{Run, Simulate} {
				outcome, err := run(t.Context(), network, options)
				require.NoError(t, err)
				require.Equal(t, answer, outcome.Cycles == ir.LockCycles+emit.ReadoutCycles, "%s, engine %d, %v", name, i, x)
				if answer {
					require.Equal(t, states, ir.States(outcome.Readings), name)
				}
			}
		}
		assert.True(t, answers > 0 && answers < 1<<len(m.Linear), name)
	}
}

func TestRowsWithoutAnAnswerRunToTheirLimit(t *testing.T) {
	network := rowNetwork(t, &ir.Model{Linear: make([]float64, 2), Rows: []ir.Row{rowOf(true, 1, 1, 1), rowOf(true, 0, 1, -1)}})
	for _, run := range []runFunc{Run, Simulate} {
		outcome, err := run(t.Context(), network, RunOptions{Seed: 1})
		require.NoError(t, err)
		assert.Equal(t, limitOf(network), outcome.Cycles)
		assert.GreaterOrEqual(t, outcome.BestEnergy, 100.0, "a broken row is charged")
	}
}

func TestThreadsAndKernelsDoNotChangeASearchWithRows(t *testing.T) {
	network := rowNetwork(t, assignment(4))
	search := func(threads int, kernel string) (records []Record, winner *Winner) {
		result, err := Search(t.Context(), network, SearchOptions{Seed: 5, Runs: 100, Threads: threads, Kernel: kernel, OnRun: func(r Record) { records = append(records, r) }})
		require.NoError(t, err)
		return records, result.Winner
	}
	want, winner := search(1, "")
	require.Len(t, want, 100)
	for i, kernel := range Kernels() {
		got, other := search(2+i, kernel)
		assert.Equal(t, want, got, kernel)
		assert.Equal(t, winner, other, kernel)
	}
	replayed, err := Replay(t.Context(), network, SearchOptions{}, winner.Record, nil)
	require.NoError(t, err)
	assert.Equal(t, winner.Readings, replayed)

	_, err = Search(t.Context(), network, SearchOptions{Mode: Discrete})
	assert.ErrorContains(t, err, "--rows squared")
}
