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

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/raw"
	"github.com/oscgen/oscgen/veriloga"
)

// vaRow returns a row with a coefficient for each variable.
func vaRow(equality bool, bound float64, coefficients ...float64) ir.Row {
	row := ir.Row{Bound: bound, Equality: equality, Weight: 1}
	for v, c := range coefficients {
		if c != 0 {
			row.Terms = append(row.Terms, ir.Term{Var: int32(v), Coefficient: c})
		}
	}
	return row
}

// vaRowNetwork has no noise, starts in F and runs to its limit. These tests are of the cells, and so it does not follow
// the fitted defaults. Its pump is too weak to make a saddle of the border, where a driven model would stray.
func vaRowNetwork(t testing.TB, m *ir.Model, cycles float64) *ir.Network {
	t.Helper()
	m.Labels = slices.Repeat([]string{"v"}, len(m.Linear))
	g, err := ir.Lower(m, ir.LowerOptions{})
	require.NoError(t, err)
	// Pulls are in radians per cycle; that of a weight of 1 is the cycle's length in model time.
	const cycle, confinement, reach, stiffness, learning, pump = 0.01, 0.5, 0.02, 0.05, 0.01, 0.05
	s := ir.AmplifiedSchedule(g, ir.Retimed)
	for i := range g.Nodes {
		g.Nodes[i].Start, g.Nodes[i].Bias = new(ir.F), g.Nodes[i].Bias.Add(complex(s.Field-confinement/cycle, 0)*ir.B.Phasor(3))
	}
	for i := range g.Rows {
		g.Rows[i].Reach = reach / cycle
	}
	s.Field, s.Limit = confinement/cycle, s.Limit*s.Switching.Cycle/cycle
	s.Points = []ir.Point{{}, {Time: cycles * cycle, Pump: pump / cycle}}
	s.Switching = ir.Switching{
		Cycle: cycle, Stiffness: stiffness / cycle, Learning: learning / (cycle * cycle),
		Armed: 1, Latch: 1.2 / cycle, Lock: s.Switching.Lock * s.Switching.Cycle / cycle,
	}
	return &ir.Network{Graph: g, Schedule: s}
}

// vaRowChip builds a network with a row cell whose calibration is set here, and far from ideal.
func vaRowChip(t testing.TB, network *ir.Network, im emit.Imperfections) compare.Model {
	t.Helper()
	profile := *emit.DefaultProfile()
	cell := *profile.RowCell
	cell.Latency, cell.PushGain, profile.RowCell = 0.5, 0.7, &cell
	chip, err := emit.Realize(network, &profile, 3, im)
	require.NoError(t, err)
	return compare.Model{Network: chip.Network, Circuit: chip.Circuit}
}

// scriptModule shows bit n of its pattern around the sample of cycle n.
const scriptModule = `
module script(out);
    inout out;
    electrical out;
    (* type="instance" *) parameter real pattern = 0.0;
    real rest;
    analog begin
        rest = floor(pattern/pow(2.0, floor($abstime*%g + 0.4)));
        I(out) <+ V(out) - %g*(rest - 2.0*floor(rest/2.0));
    end
endmodule
`

// scriptedRun makes the latches sample the given states, one in each cycle, in place of the rings.
// A state has a 0 or 1 for each variable.
func scriptedRun(t testing.TB, c *emit.Circuit, form verilogAForm, states []string) *raw.Plot {
	t.Helper()
	require.Less(t, len(states), min(53, c.Cycles-ir.LockCycles), "a pattern is one real number, and must end before the search")
	files, whenTrue := veriloga.Files(c, form.options), c.Profile.Process.Supply
	if form.options.PhaseOnly {
		whenTrue = ir.T.Angle(3)
	}
	files[veriloga.CellsFile] = editedText(t, files[veriloga.CellsFile], `\z`, strings.ReplaceAll(fmt.Sprintf(scriptModule, c.Frequency(), whenTrue), "$", "$$"))
	bench := editedText(t, files[veriloga.VacaskBench], `\nmodel `, "\nmodel script script$0")
	for v := range c.Oscillators {
		pattern := 0
		for n, state := range states {
			pattern |= int(state[v]-'0') << n
		}
		bench = editedText(t, bench, fmt.Sprintf(`xlatch%d \(\w+`, v), fmt.Sprintf("xscript%d (script%[1]d) script pattern=%d.0\nxlatch%[1]d (script%[1]d", v, pattern))
	}
	files[veriloga.VacaskBench] = bench
	plot, err := runVacask(t, files, veriloga.VacaskBench)
	require.NoError(t, err)
	return plot
}

func voltsAtCycle(t testing.TB, plot *raw.Plot, c *emit.Circuit, net string, cycle float64) float64 {
	t.Helper()
	require.NotNil(t, plot.Signal(net), net)
	i, _ := slices.BinarySearch(plot.Signal("time"), cycle/c.Frequency())
	return plot.Signal(net)[i]
}

// modelPushes returns a row's push in each cycle as a share of its range, by the behavioural model's equations.
func modelPushes(row emit.Row, s ir.Switching, states []string) (pushes []float64) {
	multiplier := 0.0
	for _, state := range states {
		excess := -row.Bound / row.Unit
		for _, tap := range row.Taps {
			excess += float64(state[tap.Var]-'0') * tap.Sense / row.Unit
		}
		learnt := s.Learning * s.Cycle * excess / row.Range
		push := min(max(multiplier+learnt/2+s.Stiffness*excess/row.Range, -1), 1)
		if multiplier = min(max(multiplier+learnt, -1), 1); push < 0 && !row.Equality {
			multiplier, push = 0, 0
		}
		pushes = append(pushes, push)
	}
	return pushes
}

func TestVerilogARowMultipliersFollowTheModelsEquations(t *testing.T) {
	var states []string
	for _, stretch := range []struct {
		state  string
		cycles int
	}{{"1110", 7}, {"1100", 1}, {"0000", 1}, {"1100", 3}, {"0001", 4}, {"1110", 26}, {"1100", 3}, {"1000", 4}} {
		states = append(states, slices.Repeat([]string{stretch.state}, stretch.cycles)...)
	}
	// The first two differ only in their kind. The last two run into their range, one at each end.
	model := vaRowChip(t, vaRowNetwork(t, &ir.Model{Linear: make([]float64, 4), Rows: []ir.Row{
		vaRow(true, 5, 2, 3, 2, -1), vaRow(false, 5, 2, 3, 2, -1), vaRow(false, 1, 1, 1, 1, 0), vaRow(true, -1, -1, -1, -1, 0),
	}}, 55), emit.Imperfections{})
	c := model.Circuit
	var want [][]float64
	for _, row := range c.Switching.Rows {
		want = append(want, modelPushes(row, model.Network.Schedule.Switching, states))
	}
	require.Greater(t, want[1][7], 0.1, "at its bound, the inequality keeps what it has learnt")
	require.Greater(t, want[0][10], 0.05, "the equality is not cleared")
	require.InDeltaSlice(t, []float64{0, 0, 1, -1}, []float64{want[1][8], want[1][10], want[2][41], want[3][41]}, 1e-9, "idle, cleared, and at the range")

	forBothForms(t, func(t *testing.T, form verilogAForm) {
		plot, middle, span := scriptedRun(t, c, form, states), 0.0, c.Profile.RowCell.SpanShare
		if supply := c.Profile.Process.Supply; !form.options.PhaseOnly {
			middle, span = supply/2, span*supply
		}
		for row := range want {
			got := make([]float64, len(states))
			for n := range got {
				got[n] = (middle - voltsAtCycle(t, plot, c, emit.LevelNet(row), float64(n)+emit.SampleTime+c.Profile.RowCell.Latency+0.45)) / span
			}
			// With the carrier the level is some 0.2 cycles early, since the ring makes a part of the latency.
			assert.InDeltaSlice(t, want[row], got, 0.02, "row %d", row)
		}
	})
}

func assertDoneOnlyWhere(t *testing.T, m *ir.Model, feasible, infeasible map[string]string) {
	t.Helper()
	// Each state comes after one of the other kind, so done must turn in every cycle.
	var names, states []string
	for bad, broken := range infeasible {
		for good, holding := range feasible {
			names, states = append(names, bad, good), append(states, broken, holding)
		}
	}
	c := vaRowChip(t, vaRowNetwork(t, m, float64(len(states)+ir.LockCycles+1)), emit.Imperfections{}).Circuit
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		plot := scriptedRun(t, c, form, states)
		for n, name := range names {
			// The sequencer looks in the last third of a cycle.
			for _, part := range []float64{0.7, 1} {
				assert.Equal(t, n%2 == 1, voltsAtCycle(t, plot, c, emit.DoneNet, float64(n)+part) > 0.5, name)
			}
		}
	})
}

// prism returns the search for a tour along two triangles and the three edges between them, which have those lengths.
func prism(goal float64, lengths ...float64) *ir.Model {
	edges := [][2]int32{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}, {0, 3}, {1, 4}, {2, 5}}
	m := &ir.Model{Linear: lengths, Goal: &goal, Connected: &ir.Connectivity{Vertices: 6, Edges: edges, Weight: 1}}
	for vertex := range int32(6) {
		degree := make([]float64, len(edges))
		for v, ends := range edges {
			if slices.Contains(ends[:], vertex) {
				degree[v] = 1
			}
		}
		m.Rows = append(m.Rows, vaRow(true, 2, degree...))
	}
	return m
}

// The tours cost 9, 10 and 11. The two loops and the open path are within the goal.
func TestVerilogARowsRaiseDoneOnlyOnOneTourWithinTheGoal(t *testing.T) {
	assertDoneOnlyWhere(t, prism(10, 3, 2, 1, 1, 1, 1, 2, 2, 2),
		map[string]string{"a tour below the goal": "011011110", "a tour at the goal": "101101011"},
		map[string]string{"a tour above the goal": "110110101", "two loops": "111111000", "an open path": "001011110"})
}

// The rows' sums differ from their bounds in the tenth digit.
func TestVerilogARowsTellApartEveryStepOfTheirSums(t *testing.T) {
	const large = 1e9
	assertDoneOnlyWhere(t, &ir.Model{Linear: make([]float64, 6), Rows: []ir.Row{
		vaRow(true, large+1, large, large+1, 1), vaRow(false, 0, 0, 0, 0, large+1, -large, -1),
	}},
		map[string]string{"both at their bounds": "101111", "the inequality below its bound": "010001"},
		map[string]string{"the equality 1 under": "100111", "the equality 1 over": "011111", "the inequality 1 over": "010110"})
}

// restless has no answer, so its latches keep turning. Its inequality is idle now and then.
func restless(t testing.TB) *ir.Network {
	t.Helper()
	network := vaRowNetwork(t, &ir.Model{Linear: make([]float64, 4), Rows: []ir.Row{
		vaRow(true, 4, 3, 5, 0, -7), vaRow(true, 1, 0, 2, 2, 0), vaRow(false, -1, -3, 0, -2, 2),
	}}, 50)
	// Strong pushes swing the rings far, so that a wrong size shows.
	s := &network.Schedule.Switching
	s.Stiffness, s.Learning = 3*s.Stiffness, 3*s.Learning
	return network
}

// bareDrivenRMS is the driven error without the band that check allows a circuit's rows.
func bareDrivenRMS(t testing.TB, model compare.Model, r *spice.Result) float64 {
	t.Helper()
	network, options := model.ForSearch()
	means, before := map[[2]int]float64{}, 0.0
	// A measured phase is the mean in a triangular window of two cycles.
	options.Latches, options.Trace = r.Latched, func(time float64, phases []float64) {
		now := time / options.Cycle
		for node, phase := range phases {
			means[[2]int{node, int(now)}] += phase * (now - before) * (math.Floor(now) + 1 - now)
			means[[2]int{node, int(now) + 1}] += phase * (now - before) * (now - math.Floor(now))
		}
		before = now
	}
	_, err := behavioral.Run(t.Context(), network, options)
	require.NoError(t, err)
	var squares, count float64
	for node, phases := range r.Phases {
		for n, phase := range phases {
			off := math.Remainder(means[[2]int{node, n + 1}]-phase, 2*math.Pi) * 180 / math.Pi
			squares, count = squares+off*off, count+1
		}
	}
	t.Logf("%.2f° rms when driven", math.Sqrt(squares/count))
	return math.Sqrt(squares / count)
}

func TestVerilogARowsPushTheRingsAsTheModelDoes(t *testing.T) {
	ideal := restless(t)
	model := vaRowChip(t, ideal, emit.Imperfections{WeightBits: 2, Tolerance: 0.05})
	c := model.Circuit
	others := map[string]*ir.Network{"ideal resistors": ideal}
	for name, change := range map[string]func(*ir.Switching){
		"half the stiffness": func(s *ir.Switching) { s.Stiffness /= 2 }, "half the learning": func(s *ir.Switching) { s.Learning /= 2 },
		"1.3 times the push": func(s *ir.Switching) { s.Stiffness, s.Learning = 1.3*s.Stiffness, 1.3*s.Learning },
	} {
		others[name] = new(*model.Network)
		change(&others[name].Schedule.Switching)
	}
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		plot, result := switchedRun(t, model, veriloga.Files(c, form.options), veriloga.VacaskBench)
		assert.Less(t, slices.Max(plot.Signal(emit.DoneNet)), 0.5)
		assert.Equal(t, c.Cycles+emit.ReadoutCycles, result.Cycles)
		assert.Equal(t, result.Latched[result.Cycles-1], ideal.Graph.Model.Assignment(ir.States(result.Final)))
		rms := bareDrivenRMS(t, model, result)
		assert.Less(t, rms, form.maxRMS/2)
		for name, other := range others {
			assert.Greater(t, bareDrivenRMS(t, compare.Model{Network: other, Circuit: c}, result), 1.5*rms, "a model with %s fits as well", name)
		}
	})
}

// The inequality's multiplier must grow for some cycles before all three edges are chosen, and the search then stops.
func TestVerilogANetworkModuleMatchesTheWiredRows(t *testing.T) {
	network := vaRowNetwork(t, &ir.Model{
		Linear: []float64{1, 1, 1}, Rows: []ir.Row{vaRow(true, 2, 1, 1), vaRow(false, -2, 0, -1, -1)}, Goal: new(3.0),
		Connected: &ir.Connectivity{Vertices: 3, Edges: [][2]int32{{0, 1}, {1, 2}, {0, 2}}, Weight: 1},
	}, 40)
	network.Schedule.Switching.Armed = 0
	model := vaRowChip(t, network, emit.Imperfections{})
	forBothForms(t, func(t *testing.T, form verilogAForm) {
		files := veriloga.Files(model.Circuit, form.options)
		_, wired := switchedRun(t, model, files, veriloga.VacaskBench)
		_, flat := switchedRun(t, model, files, veriloga.VacaskFlatBench)
		require.Equal(t, wired.Latched, flat.Latched)
		assert.Equal(t, []ir.State{ir.T, ir.T, ir.T}, ir.States(flat.Final))
		assert.Equal(t, slices.IndexFunc(flat.Latched, func(x []bool) bool { return !slices.Contains(x, false) })+cyclesAfterStop, flat.Cycles)
		for node := range wired.Phases {
			assert.InDeltaSlice(t, wired.Phases[node], flat.Phases[node], math.Pi/180)
		}
	})
}

// Each search stops at its goal, which only the best answer meets.
func TestVerilogARowsSolveProblemsButNotWithTheirPushesOpened(t *testing.T) {
	var assignment []ir.Row
	for i := range 3 {
		worker, job := make([]float64, 9), make([]float64, 9)
		for j := range 3 {
			worker[3*i+j], job[3*j+i] = 1, 1
		}
		assignment = append(assignment, vaRow(true, 1, worker...), vaRow(true, 1, job...))
	}
	for name, problem := range map[string]struct {
		model *ir.Model
		best  string
	}{
		"knapsack":   {&ir.Model{Linear: []float64{-10, -6, -2, -7, -5}, Rows: []ir.Row{vaRow(false, 10, 9, 3, 5, 3, 4)}, Goal: new(-18.0)}, "01011"},
		"assignment": {&ir.Model{Linear: []float64{7, 2, 8, 3, 9, 7, 8, 6, 4}, Rows: assignment, Goal: new(9.0)}, "010100001"},
		"tour":       {prism(14, 7, 2, 2, 7, 2, 2, 3, 3, 9), "011011110"},
	} {
		t.Run(name, func(t *testing.T) {
			network := vaRowNetwork(t, problem.model, 60)
			network.Schedule.Switching.Armed = 0
			model := vaRowChip(t, network, emit.Imperfections{})
			var best []ir.State
			for _, digit := range problem.best {
				best = append(best, map[rune]ir.State{'0': ir.F, '1': ir.T}[digit])
			}
			forBothForms(t, func(t *testing.T, form verilogAForm) {
				files := veriloga.Files(model.Circuit, form.options)
				_, solved := switchedRun(t, model, files, veriloga.VacaskBench)
				t.Logf("%d cycles", solved.Cycles)
				assert.Equal(t, best, ir.States(solved.Final))
				assert.Less(t, solved.Cycles, model.Circuit.Cycles)

				// The resistors go to the middle, since without them the summing nodes would start off their DC level.
				opened := regexp.MustCompile(`(?m)^(Rrow\d\S+ \()\S+`).ReplaceAllString(writtenText(t, files[veriloga.VacaskBench]), "${1}"+emit.MiddleNet)
				opened = regexp.MustCompile(`(?m)^xpush\d.*\n`).ReplaceAllString(opened, "")
				files[veriloga.VacaskBench] = func(w io.Writer) error {
					_, err := io.WriteString(w, opened)
					return err
				}
				plot, unsolved := switchedRun(t, model, files, veriloga.VacaskBench)
				assert.Less(t, slices.Max(plot.Signal(emit.DoneNet)), 0.5)
				assert.NotEqual(t, best, ir.States(unsolved.Final))
			})
		})
	}
}

func TestVerilogARowsRunUnderSolveAndCheck(t *testing.T) {
	form := verilogAForms[1]
	var solved struct{ Objective float64 }
	assert.Zero(t, oscgenJSON(t, &solved, vacaskArgs(t, form, "solve", small("knapsack"), "--runs", "16", "--time-limit", "15m", "--target", "4")...))
	assert.Equal(t, 4.0, solved.Objective)
	var checked struct {
		Runs int     `json:"driven_runs"`
		RMS  float64 `json:"driven_rms_deg"`
	}
	oscgenJSON(t, &checked, vacaskArgs(t, form, "check", small("integer-program"), "--runs", "1")...)
	assert.Positive(t, checked.Runs)
	assert.Less(t, checked.RMS, float64(compare.MaxRMS))
}

func TestVerilogARowsHaveTheChoppersAndResistorsOfTheTransistorDeck(t *testing.T) {
	flags := []string{small("integer-program"), "--tolerance", "2%"}
	deck, folder := succeed(t, append([]string{"spice"}, flags...)...), t.TempDir()
	succeed(t, append([]string{"veriloga", "--bundle", folder}, flags...)...)
	pins := regexp.MustCompile(`module chopper\((.*)\);`).FindStringSubmatch(fileText(t, folder, veriloga.CellsFile))
	require.NotNil(t, pins)
	assert.Regexp(t, `\.subckt chopper `+strings.ReplaceAll(pins[1], ",", "")+` \w+=`, deck)
	bench := strings.NewReplacer(".0e", "e", "\nN", "\nX").Replace(fileText(t, folder, veriloga.NgspiceBench))
	for _, lines := range []*regexp.Regexp{regexp.MustCompile(`(?m)^Rrow\d.*$`), regexp.MustCompile(`(?m)^Xrow\d\S* \S+ \S+ `)} {
		require.NotEmpty(t, lines.FindAllString(deck, -1))
		assert.Equal(t, lines.FindAllString(deck, -1), lines.FindAllString(bench, -1))
	}
}
