package tests

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
	"github.com/oscgen/oscgen/spice/raw"
	"github.com/oscgen/oscgen/veriloga"
)

// cyclesAfterStop is what a run lasts beyond the cycle of its last sample.
const cyclesAfterStop = ir.LockCycles + emit.ReadoutCycles

// hardClauses returns a network of clause cells that has no noise, starts in F and may search for so many cycles.
func hardClauses(t testing.TB, variables int, clauses [][]ir.Lit, cycles, armed float64) compare.Model {
	t.Helper()
	var m ir.Model
	for range variables {
		m.NewVar("v")
	}
	for _, clause := range clauses {
		m.AddClause(1, clause...)
	}
	g, err := ir.Lower(&m, ir.LowerOptions{Encoding: ir.Compact, Clauses: ir.SwitchedClauses})
	require.NoError(t, err)
	for i := range g.Nodes {
		g.Nodes[i].Start = new(ir.F)
	}
	// These tests are of the cells, and so do not follow the fitted defaults.
	for _, cell := range g.Cells {
		for i, p := range cell.Pushes {
			cell.Pushes[i].Make, cell.Pushes[i].Boost = 1.5*p.Keep, 3.5*p.Keep
		}
	}
	s := ir.AmplifiedSchedule(g, ir.Retimed)
	s = s.Scaled(cycles*s.Switching.Cycle/s.Duration(), 0, 1)
	s.Switching.Armed, s.Switching.Rise, s.Switching.Leak = armed, 7, 65
	return modelOf(t, g, s, emit.DefaultProfile())
}

// contradiction has no answer, so its latches keep turning and its memories fill.
var contradiction = [][]ir.Lit{{1, 2}, {1, -2}, {-1, 2, 3}, {-1, -2}, {-3}}

func switchedRun(t testing.TB, model compare.Model, files map[string]func(io.Writer) error, bench string) (*raw.Plot, *spice.Result) {
	t.Helper()
	plot, err := runVacask(t, files, bench)
	require.NoError(t, err)
	result, err := spice.ReadOut(plot, model.Network.Graph)
	require.NoError(t, err)
	return plot, result
}

func drivenRMS(t testing.TB, model compare.Model, r *spice.Result) float64 {
	t.Helper()
	run := againstModel(t, model, &compare.Trace{Phases: r.Phases, Final: r.Final, Latched: r.Latched})
	require.NotNil(t, run.DrivenRMS)
	t.Logf("%.2f° rms when driven", *run.DrivenRMS)
	return *run.DrivenRMS
}

// risingCycle returns the cycle in which a net is first high, or -1.
func risingCycle(plot *raw.Plot, net string, f0 float64) int {
	i := slices.IndexFunc(plot.Signal(net), func(volts float64) bool { return volts > 0.5 })
	if i < 0 {
		return -1
	}
	return int(plot.Signal("time")[i] * f0)
}

func forBothForms(t *testing.T, test func(t *testing.T, form verilogAForm)) {
	for _, form := range verilogAForms {
		t.Run(form.name, func(t *testing.T) {
			t.Parallel()
			test(t, form)
		})
	}
}

func TestVerilogAClausesSolveAFormulaAndEndEarly(t *testing.T) {
	formula := randomSAT(t, 12, 40, 1)
	limit := regexp.MustCompile(`parameter real cycles = (\d+)`).FindStringSubmatch(succeed(t, "veriloga", formula.file))
	require.NotNil(t, limit)
	var longest int
	_, err := fmt.Sscan(limit[1], &longest)
	require.NoError(t, err)
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		var solved struct {
			Oscillators int
			EachRun     []struct{ Cycles int } `json:"each_run"`
		}
		require.Zero(t, oscgenJSON(t, &solved, vacaskArgs(t, form, "solve", formula.file, "--runs", "4", "--time-limit", "15m")...))
		last := solved.EachRun[len(solved.EachRun)-1]
		assert.Equal(t, 12, solved.Oscillators)
		assert.Greater(t, last.Cycles, cyclesAfterStop, "the start was an answer")
		assert.Less(t, last.Cycles, longest)
	})
}

func TestVerilogAContradictionRunsToItsLimitAsTheModelDoes(t *testing.T) {
	model := hardClauses(t, 3, contradiction, 60, 0)
	c := model.Circuit
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		plot, result := switchedRun(t, model, veriloga.Files(c, form.options), veriloga.VacaskBench)
		assert.Less(t, slices.Max(plot.Signal(emit.DoneNet)), 0.5)
		assert.Equal(t, c.Cycles-ir.LockCycles, risingCycle(plot, emit.StopNet, c.Frequency()))
		assert.Equal(t, c.Cycles+emit.ReadoutCycles, result.Cycles)
		rms := drivenRMS(t, model, result)
		assert.Less(t, rms, float64(compare.MaxRMS))

		for part, remove := range map[string]func(*ir.Push){
			"keep": func(p *ir.Push) { p.Keep = 0 }, "make": func(p *ir.Push) { p.Make = 0 }, "boost": func(p *ir.Push) { p.Boost = 0 },
		} {
			lacking := hardClauses(t, 3, contradiction, 60, 0)
			for _, cell := range lacking.Network.Graph.Cells {
				for i := range cell.Pushes {
					remove(&cell.Pushes[i])
				}
			}
			assert.Greater(t, drivenRMS(t, lacking, result), rms, "a model without %s fits as well", part)
		}
	})
}

func TestVerilogAEndsAnUnsatisfiableFormulaAsNotFound(t *testing.T) {
	file := saved(t, "false.cnf", "p cnf 3 5\n1 2 0\n1 -2 0\n-1 2 3 0\n-1 -2 0\n-3 0\n")
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		var solved struct{ Status string }
		assert.Equal(t, 3, oscgenJSON(t, &solved, vacaskArgs(t, form, "solve", file, "--duration", "3")...))
		assert.Equal(t, "not-found", solved.Status)
	})
}

// The clause holds from the start, so the search stops as soon as it is armed.
func TestVerilogAStopsInTheDecksCycleAndACutOffRunIsRefused(t *testing.T) {
	model := hardClauses(t, 3, [][]ir.Lit{{-1, 2, 3}}, 40, 0.2)
	c, g := model.Circuit, model.Network.Graph
	plot, err := ngspice.Simulator{}.Run(t.Context(), func(w io.Writer) error { return spice.Write(w, c, spice.Options{}) }, nil)
	require.NoError(t, err)
	deck, err := spice.ReadOut(plot, g)
	require.NoError(t, err)
	require.Equal(t, c.ArmedCycle()+cyclesAfterStop, deck.Cycles)
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		form.options.SaveEndOnly = true
		plot, result := switchedRun(t, model, veriloga.Files(c, form.options), veriloga.VacaskBench)
		assert.Zero(t, risingCycle(plot, emit.DoneNet, c.Frequency()))
		assert.Equal(t, c.ArmedCycle(), risingCycle(plot, emit.StopNet, c.Frequency()))
		assert.Equal(t, deck.Cycles, result.Cycles)
		assert.Equal(t, ir.States(deck.Final), ir.States(result.Final))

		end, _ := slices.BinarySearch(plot.Signal("time"), float64(result.Cycles)/c.Frequency())
		for i := range plot.Values {
			plot.Values[i] = plot.Values[i][:end]
		}
		_, err := spice.ReadOut(plot, g)
		assert.ErrorContains(t, err, "cut off")
	})
}

// Only the last literal of the long clause may be true.
func TestVerilogASolvesALongClause(t *testing.T) {
	const length = 100
	clauses := [][]ir.Lit{nil}
	for l := range ir.Lit(length) {
		if clauses[0] = append(clauses[0], l+1); l > 0 {
			clauses = append(clauses, []ir.Lit{-l})
		}
	}
	model := hardClauses(t, length, clauses, 60, 0)
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		_, result := switchedRun(t, model, veriloga.Files(model.Circuit, form.options), veriloga.VacaskBench)
		assert.Equal(t, append(slices.Repeat([]ir.State{ir.F}, length-1), ir.T), ir.States(result.Final))
		assert.Less(t, result.Cycles, model.Circuit.Cycles)
		assert.Less(t, drivenRMS(t, model, result), float64(compare.MaxRMS))
	})
}

// These have soft clauses, and hard ones beside links and biases. A free run may part at any close decision.
func TestVerilogAClausesFollowTheDrivenModel(t *testing.T) {
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		for _, name := range []string{"maxsat", "steiner-tree"} {
			var checked struct {
				Runs int     `json:"driven_runs"`
				RMS  float64 `json:"driven_rms_deg"`
			}
			oscgenJSON(t, &checked, vacaskArgs(t, form, "check", small(name), "--runs", "1")...)
			assert.Positive(t, checked.Runs, name)
			assert.Less(t, checked.RMS, float64(compare.MaxRMS), name)
		}
	})
}

func TestVerilogANetworkModuleMatchesTheWiredClauses(t *testing.T) {
	model := hardClauses(t, 2, [][]ir.Lit{{1, 2}, {-1}}, 40, 0.3)
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		files := veriloga.Files(model.Circuit, form.options)
		_, wired := switchedRun(t, model, files, veriloga.VacaskBench)
		_, flat := switchedRun(t, model, files, veriloga.VacaskFlatBench)
		require.Equal(t, wired.Latched, flat.Latched)
		assert.Equal(t, []bool{false, true}, flat.Latched[flat.Cycles-1])
		for node := range wired.Phases {
			assert.InDeltaSlice(t, wired.Phases[node], flat.Phases[node], math.Pi/180)
		}
	})
}

func TestVerilogAClausesHaveThePinsOfTheTransistorDeck(t *testing.T) {
	c := hardClauses(t, 3, contradiction, 60, 0).Circuit
	deck := writtenText(t, func(w io.Writer) error { return spice.Write(w, c, spice.Options{}) })
	files := veriloga.Files(c, veriloga.Options{})
	for _, cell := range []string{"amplifier", "latch", "sequencer"} {
		pins := regexp.MustCompile(`module ` + cell + `\((.*)\);`).FindStringSubmatch(writtenText(t, files[veriloga.CellsFile]))
		require.NotNil(t, pins, cell)
		assert.Regexp(t, `\.subckt `+cell+` `+strings.ReplaceAll(pins[1], ",", "")+` \w+=`, deck)
	}
}
