package compare

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

const rowCycles = 60

// oneRow has three rings that start in F, under the row a + 2b + c ≤ 2. It does not follow the fitted defaults.
func oneRow(t *testing.T) Model {
	g, err := ir.Lower(&ir.Model{Labels: []string{"a", "b", "c"}, Linear: make([]float64, 3), Rows: []ir.Row{
		{Terms: []ir.Term{{Var: 0, Coefficient: 1}, {Var: 1, Coefficient: 2}, {Var: 2, Coefficient: 1}}, Bound: 2, Weight: 1},
	}}, ir.LowerOptions{})
	require.NoError(t, err)
	// A cycle is one unit of model time, so weights are pulls.
	const confinement = 0.4
	for i := range g.Nodes {
		g.Nodes[i].Start, g.Nodes[i].Bias = new(ir.F), ir.Bias{}.Add(-confinement*ir.B.Phasor(3))
	}
	g.Rows[0].Reach = 0.5
	network := &ir.Network{Graph: g, Schedule: ir.Schedule{
		Output: ir.Retimed, Points: []ir.Point{{}, {Time: rowCycles}}, Limit: 1.25, Field: confinement,
		Switching: ir.Switching{Cycle: 1, Armed: 1, Latch: 1.2, Stiffness: 0.15, Learning: 0.01},
	}}
	circuit, err := emit.Build(network, emit.DefaultProfile(), 1)
	require.NoError(t, err)
	return Model{Network: network, Circuit: circuit}
}

// scripted stands in for a circuit's run. Its latches break the row for a while, and then meet its bound.
func scripted(t *testing.T, m Model) *Trace {
	const length = rowCycles + emit.ReadoutCycles
	latches := slices.Concat(
		slices.Repeat([][]bool{{true, true, true}}, 15), slices.Repeat([][]bool{{true, true, false}}, 15), slices.Repeat([][]bool{{false, true, false}}, length-30))
	trace, err := m.driven(&Trace{Phases: [][]float64{make([]float64, length-1)}, Latched: latches})
	require.NoError(t, err)
	trace.Latched = latches
	return trace
}

func TestDiagnoseNamesTheFaultOfTheRows(t *testing.T) {
	m := oneRow(t)
	pushing := func(by float64) Model {
		faulty := oneRow(t)
		for n := range faulty.Network.Graph.Rows[0].Taps {
			faulty.Network.Graph.Rows[0].Taps[n].Push *= by
		}
		return faulty
	}
	blind := oneRow(t)
	blind.Network.Graph.Rows[0].Taps[1].Sense, blind.Network.Graph.Rows[0].Bound = 1e-3, 1
	for cause, faulty := range map[string]Model{
		"": m.withRowGains(1.08, 0.93), "do not push": pushing(0.01), "too weakly": pushing(0.45), "too hard": pushing(2.1), "wrong way": pushing(-1),
		"do not learn": m.withRowGains(1, 0.01), "no stiffness": m.withRowGains(0.01, 1), "Rsense0_1": blind,
	} {
		trace := scripted(t, faulty)
		run := against(t, m, trace)
		require.NotNil(t, run.DrivenRMS)
		assert.Equal(t, cause == "", *run.DrivenRMS < MaxRMS, "%s: %.1f°", cause, *run.DrivenRMS)
		if cause != "" {
			assert.Contains(t, strings.Join(m.Diagnose(trace), "\n"), cause)
		}
	}
}

func TestOnlyTheErrorOutsideTheBandOfRowsCounts(t *testing.T) {
	m := oneRow(t)
	for gain, inside := range map[float64]bool{0.8: false, 0.92: true, 1.08: true, 1.2: false} {
		rms, err := m.drivenError(scripted(t, m.withRowGains(gain, gain)))
		require.NoError(t, err)
		assert.Equal(t, inside, rms < 0.1, "%g: %.2f°", gain, rms)
	}
}

func TestALatchThatTurnsLateAtTheStopCountsAsWhatItKeeps(t *testing.T) {
	m := oneRow(t)
	trace := scripted(t, m)
	trace.Latched[rowCycles-ir.LockCycles] = []bool{true, true, false}
	rms, err := m.drivenError(trace)
	require.NoError(t, err)
	assert.Zero(t, rms)
}
