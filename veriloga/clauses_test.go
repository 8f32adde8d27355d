package veriloga

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// formula returns a hard clause of one literal and a soft one of three, beside a link.
func formula(t testing.TB, label string) *emit.Circuit {
	t.Helper()
	var m ir.Model
	a, b, c := m.NewVar(label), m.NewVar(label), m.NewVar(label)
	m.AddClause(2, -a)
	m.AddClause(1, a, -b, c)
	m.AddProduct(1, b, c)
	m.Soft = []int{1}
	g, err := ir.Lower(&m, ir.LowerOptions{Encoding: ir.Compact, Clauses: ir.SwitchedClauses})
	require.NoError(t, err)
	circuit, err := emit.Build(&ir.Network{Graph: g, Schedule: ir.AmplifiedSchedule(g, ir.Retimed)}, emit.DefaultProfile(), 7)
	require.NoError(t, err)
	return circuit
}

func TestOnlyAHardClauseHoldsDoneLow(t *testing.T) {
	bench := texts(t, formula(t, "v"), Options{})[VacaskBench]
	assert.Contains(t, bench, "\nxclause0 (holding0 memory0 done 0) clause hard=1.0\n")
	assert.Contains(t, bench, "\nxclause1 (holding1 memory1 done 0) clause hard=0.0\n")
	assert.Regexp(t, `\nxliteral1_1 \(false1 holding1 memory1 wave_false stop pushes1 0\) literal keep=\S+ make=0\.0 boost=0\.0\n`, bench)
}

func TestARunOfUnknownLengthIsSavedFromItsStart(t *testing.T) {
	whole, short := texts(t, formula(t, "v"), Options{PhaseOnly: true}), texts(t, formula(t, "v"), Options{PhaseOnly: true, SaveEndOnly: true})
	for _, name := range []string{VacaskBench, NgspiceBench, SpectreBench} {
		assert.NotContains(t, short[name], "(cycles-1)/f0", name)
		assert.Equal(t, strings.Count(whole[name], "true2")-1, strings.Count(short[name], "true2"), name)
	}
}

// If both were high at once, a latch would be transparent, and the sequencer could judge a half-turned state.
func TestTheGatesNeverOverlapAtAnyLatency(t *testing.T) {
	c := formula(t, "v")
	profile, cell := *c.Profile, *c.Profile.ClauseCell
	c.Profile, profile.ClauseCell = &profile, &cell
	for _, phaseOnly := range []bool{false, true} {
		for _, cell.Latency = range []float64{0, 0.3, 0.99} {
			f := newModel(c, Options{PhaseOnly: phaseOnly}).Fit
			assert.IsNonDecreasing(t, []float64{f.Shut, f.Open, f.Wake, emit.JudgeTime}, "latency %g", cell.Latency)
			assert.IsIncreasing(t, []float64{f.Open + 2*f.Edge, f.Close, 1 - f.Edge}, "latency %g", cell.Latency)
		}
	}
}
