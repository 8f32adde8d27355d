package report

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// withClauses returns a report at 1 Hz on the hard clause "a or b" and the soft ones "not a" and "b".
func withClauses() *Report {
	r := turning(2, "v")
	r.Graph.Cells, r.Frequency = make([]ir.ClauseCell, 1), 1
	r.Graph.Model = &ir.Model{
		Labels: []string{"a", "b"}, Linear: make([]float64, 2), Soft: []int{1, 2},
		Clauses: []ir.Clause{{Lits: []ir.Lit{1, 2}}, {Lits: []ir.Lit{-1}}, {Lits: []ir.Lit{2}}},
	}
	return r
}

// flipping returns a run of so many cycles in which a stays false, and b turns true after the first sample.
func flipping(name string, cycles int) *Trace {
	phases := [][]float64{make([]float64, cycles-1), slices.Repeat([]float64{ir.T.Angle(3)}, cycles-1)}
	phases[1][0] = 0
	return EachCycle(name, 1, phases, []ir.Reading{{State: ir.F}, {State: ir.T}})
}

func TestFalseClausesComeFromTheLatchesOrElseThePhases(t *testing.T) {
	r, trace := withClauses(), flipping("ngspice", 4)
	assert.Equal(t, falseClauses{[]float64{1, 2, 3}, []float64{1, 0, 0}, []float64{1, 0, 0}}, r.falseClauses(trace))
	trace.Latched = [][]bool{{true, false}, {false, false}}
	assert.Equal(t, falseClauses{[]float64{0.5, 1.5}, []float64{0, 1}, []float64{2, 1}}, r.falseClauses(trace))
}

func TestRunsOfUnequalLengthAreShownWhole(t *testing.T) {
	for _, cycles := range [][2]int{{30, 14}, {14, 30}} {
		r := withClauses()
		r.Model, r.Measured = flipping(ModelName, cycles[0]), flipping("ngspice", cycles[1])
		r.Comparison = &Comparison{Errors: make([]float64, 2), Limit: 5}
		stop := func(cycles int) float64 { return float64(cycles-ir.LockCycles-emit.ReadoutCycles) + emit.JudgeTime }
		assert.Equal(t, []chart.Tick{{At: stop(cycles[0]), Label: "model stops"}, {At: stop(cycles[1]), Label: "ngspice stops"}}, r.stopAxis().Rules)
		assert.Equal(t, 29.0, slices.Max(r.errorLines().Series[0].X))
		assert.Equal(t, float64(cycles[1]-1), r.runEnd(), "the waveforms are the circuit's")
		page := written(t, r.WriteHTML)
		assert.Contains(t, page, "holding its last phases")
		assert.NotRegexp(t, "NaN|Inf", page)
	}
}

func TestEnvelopeFollowsTheStop(t *testing.T) {
	c := &emit.Circuit{
		Profile: &emit.Profile{Design: emit.Design{Frequency: 1}}, Cycles: 100, Pumps: []float64{2}, Switching: &emit.Switching{Lock: 0.25},
		Envelope: []emit.Level{{Noise: 100}, {Progress: 0.5, Noise: 50}, {Progress: 1}},
	}
	const cycles = 20 + ir.LockCycles + emit.ReadoutCycles
	noise := Envelope(c, cycles, func(l emit.Level) float64 { return l.Noise })
	assert.Equal(t, []float64{0, 20.5, 20.5, cycles}, noise.X)
	assert.InDeltaSlice(t, []float64{100, 79.5, 0, 0}, noise.Y, 1e-9)
	assert.Equal(t, []float64{0, 0, 0.5, 0.5}, PumpEnvelope(c, cycles, 0).Y)
}

func TestSolvedShareCountsFailedRunsToo(t *testing.T) {
	r := &Report{Endings: []Ending{{100, false, false}, {40, true, true}, {20, true, false}, {60, true, true}}}
	series := r.solvedPanel().Figure.(chart.Lines).Series
	require.Len(t, series, 2)
	assert.Equal(t, []float64{0, 40, 40, 60, 60, 104}, series[0].X)
	assert.Equal(t, []float64{0, 0, 25, 25, 50, 50}, series[0].Y)
	assert.Equal(t, 75.0, slices.Max(series[1].Y))
}
