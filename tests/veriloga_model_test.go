package tests

import (
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
	"github.com/oscgen/oscgen/spice/raw"
	"github.com/oscgen/oscgen/veriloga"
)

// verilogAForm is a form of the model, with its largest rms phase error in degrees.
type verilogAForm struct {
	name    string
	options veriloga.Options
	flags   []string
	maxRMS  float64
}

var verilogAForms = []verilogAForm{
	{"carrier", veriloga.Options{}, nil, 5},
	{"phase-only", veriloga.Options{PhaseOnly: true}, []string{"--phase-only"}, 3},
}

// verilogATool finds a program where setup-veriloga.sh puts it, or on the PATH.
func verilogATool(t testing.TB, name string) string {
	t.Helper()
	cache := os.Getenv("XDG_CACHE_HOME")
	if cache == "" {
		cache = filepath.Join(os.Getenv("HOME"), ".cache")
	}
	path, err := exec.LookPath(filepath.Join(cache, "oscgen", "bin", name))
	if err != nil {
		path, err = exec.LookPath(name)
	}
	require.NoError(t, err, "run tests/setup-veriloga.sh")
	return path
}

func runVacask(t testing.TB, files map[string]func(io.Writer) error, bench string) (*raw.Plot, error) {
	t.Helper()
	plot := new(raw.Plot)
	return plot, simulator.Vacask{Path: verilogATool(t, "vacask")}.Run(t.Context(), files, bench, plot.Load)
}

func vacaskTrace(t testing.TB, g *ir.Graph, files map[string]func(io.Writer) error, bench string) *compare.Trace {
	t.Helper()
	plot, err := runVacask(t, files, bench)
	require.NoError(t, err)
	return traceOfPlot(t, plot, g)
}

func traceOfPlot(t testing.TB, plot *raw.Plot, g *ir.Graph) *compare.Trace {
	t.Helper()
	result, err := spice.ReadOut(plot, g)
	require.NoError(t, err)
	return &compare.Trace{Phases: result.Phases, Final: result.Final}
}

func writtenText(t testing.TB, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, write(&text))
	return text.String()
}

// editedText replaces the first match of a pattern in a file.
func editedText(t testing.TB, write func(io.Writer) error, pattern, replacement string) func(io.Writer) error {
	t.Helper()
	text, expression := writtenText(t, write), regexp.MustCompile(pattern)
	match := expression.FindStringSubmatchIndex(text)
	require.NotNil(t, match, pattern)
	text = text[:match[0]] + string(expression.ExpandString(nil, replacement, text, match)) + text[match[1]:]
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

var bothCouplings = []ir.Coupling{ir.Passive, ir.Amplified}

func forBothCouplings(t *testing.T, test func(t *testing.T, coupling ir.Coupling)) {
	for _, coupling := range bothCouplings {
		t.Run(string(coupling), func(t *testing.T) { test(t, coupling) })
	}
}

func modelOf(t testing.TB, g *ir.Graph, schedule ir.Schedule, profile *emit.Profile) compare.Model {
	t.Helper()
	network := &ir.Network{Graph: g, Schedule: schedule}
	circuit, err := emit.Build(network, profile, 3)
	require.NoError(t, err)
	return compare.Model{Network: network, Circuit: circuit}
}

// feedForwardModel has no loop, so that its run is not chaotic and every term shows:
// a bias, a clamp, links of both signs, and a pump of two strengths.
func feedForwardModel(t testing.TB, q int, output ir.Output, coupling ir.Coupling, profile *emit.Profile) compare.Model {
	t.Helper()
	g := feedForwardGraph(q)
	if coupling == ir.Passive {
		return modelOf(t, g, feedForwardSchedule(output), profile)
	}
	if output == ir.Analog && q > 2 {
		// The model takes a sum of analog outputs for one square wave. So only a single
		// input goes past the limit here, and the transistors judge the sums that do.
		g.Nodes[1].Bias, g.Nodes[2].Bias, g.Nodes[3].Bias = ir.Bias{}, ir.Bias{}, ir.Bias{X: 0.06, Y: -0.03}
		g.Links[2].Weight = 0.15
	}
	return amplifiedModel(t, g, output, profile)
}

func feedForwardSchedule(output ir.Output) ir.Schedule {
	return ir.Schedule{Output: output, Points: []ir.Point{{Time: 0, Pump: 0.02}, {Time: 15, Pump: 0.04}, {Time: 18, Pump: 0.15}}}
}

// amplifiedModel puts the limit at half of the strongest link, and trims the lag and the pump.
func amplifiedModel(t testing.TB, g *ir.Graph, output ir.Output, profile *emit.Profile) compare.Model {
	t.Helper()
	const limit, cycles = 0.35, 45
	cell, err := profile.Only(ir.Amplified).Cell(g.Q, output)
	require.NoError(t, err)
	// The pump ends just under the strongest, or the gain would drop.
	s, cycle := feedForwardSchedule(output), cell.Limit/limit
	s = s.Scaled(cycles*cycle/s.Duration(), 1, 0.99*cell.MaxPump/cycle/s.At(s.Duration()).Pump)
	s.Limit, s.Field, s.Tilt = limit, 0.1, 0.3
	return modelOf(t, g, s, profile)
}

func feedForwardGraph(q int) *ir.Graph {
	g := ir.NewGraph(q)
	g.Classes = append(g.Classes, ir.Class{Name: "weak", Pump: 0.5, Noise: 1})
	clamp := g.AddNode(ir.Node{Role: ir.RoleSource, Clamp: new(ir.T)})
	first, second := g.AddNode(ir.Node{Start: new(ir.F)}), g.AddNode(ir.Node{Start: new(ir.F)})
	g.Nodes[first].Bias = ir.Bias{Y: 0.3}
	g.AddLink(clamp, first, -0.7)
	g.AddLink(first, second, -0.6)
	g.Nodes[second].Bias = ir.Bias{Y: 0.2}
	repelled := g.AddNode(ir.Node{Start: new(ir.T), Class: 1, Bias: ir.Bias{X: 0.2, Y: -0.1}})
	g.AddLink(second, repelled, 0.5)
	g.AddNode(ir.Node{})
	if q == 2 {
		// Two phases have no source at right angles, so start between them instead.
		for i := range g.Nodes {
			g.Nodes[i].Bias.Y, g.Nodes[i].Start = 0, nil
		}
	}
	g.Finish()
	return g
}

func againstModel(t testing.TB, model compare.Model, measured *compare.Trace) *compare.Run {
	t.Helper()
	predicted, err := model.Predict(t.Context())
	require.NoError(t, err)
	run, err := model.Compare(predicted, measured)
	require.NoError(t, err)
	return run
}

func assertFollowsModel(t *testing.T, model compare.Model, form verilogAForm) {
	t.Helper()
	files := veriloga.Files(model.Circuit, form.options)
	run := againstModel(t, model, vacaskTrace(t, model.Network.Graph, files, veriloga.VacaskBench))
	t.Logf("%s: %.2f° rms", form.name, run.RMS)
	bar := form.maxRMS / 2
	// The model samples a retimer's borders at its own moments, and a fast ring turns far in between.
	if cell := model.Circuit.Cell; cell.Amplified() && cell.Output == ir.Retimed {
		bar = 3.5
		// Where the model's own disturbed copies part at once, a border may be seen one sample apart.
		if run.TrustedCycles < 5 {
			bar = 6
		}
	}
	assert.Less(t, run.RMS, bar, form.name)
	assert.Equal(t, 1.0, run.Agreement, form.name)
}

func TestVerilogACellsFollowTheModel(t *testing.T) {
	for _, coupling := range bothCouplings {
		for q := 2; q <= 4; q++ {
			for _, output := range []ir.Output{ir.Analog, ir.Retimed} {
				t.Run(fmt.Sprint(coupling, " ", q, " ", output), func(t *testing.T) {
					for _, form := range verilogAForms {
						assertFollowsModel(t, feedForwardModel(t, q, output, coupling, emit.DefaultProfile()), form)
					}
				})
			}
		}
	}
}

func TestVerilogAWithoutTheLimiterMissesTheModel(t *testing.T) {
	model := feedForwardModel(t, 3, ir.Retimed, ir.Amplified, emit.DefaultProfile())
	for _, form := range verilogAForms {
		files := veriloga.Files(model.Circuit, form.options)
		files[veriloga.CellsFile] = editedText(t, files[veriloga.CellsFile], `limited = .*;`, "limited = linear;")
		run := againstModel(t, model, vacaskTrace(t, model.Network.Graph, files, veriloga.VacaskBench))
		t.Logf("%s: %.2f° rms", form.name, run.RMS)
		assert.Greater(t, run.RMS, form.maxRMS, form.name)
	}
}

// Limiting turns a sum of square waves towards the strongest, by degrees that the model leaves out.
func TestAmplifiedVerilogALimitsAnAnalogSumAsTheTransistorsDo(t *testing.T) {
	const mixed, settled = 1, 15 // a node that hears several sources, and a cycle with the pump still weak
	model, form := amplifiedModel(t, feedForwardGraph(3), ir.Analog, emit.DefaultProfile()), verilogAForms[0]
	c, g := model.Circuit, model.Network.Graph
	plot, err := ngspice.Simulator{}.Run(t.Context(), func(w io.Writer) error { return spice.Write(w, c, spice.Options{}) }, nil)
	require.NoError(t, err)
	want, got := traceOfPlot(t, plot, g), vacaskTrace(t, g, veriloga.Files(c, form.options), veriloga.VacaskBench)
	degrees := math.Remainder(got.Phases[mixed][settled]-want.Phases[mixed][settled], 2*math.Pi) * 180 / math.Pi
	assert.InDelta(t, 0, degrees, form.maxRMS/2)
}

// borderModel holds a ring at each of some angles, in degrees, past the border between F and T.
// The odd nodes follow them, and so show what the retimers saw. The pump is a share of the strongest.
func borderModel(t testing.TB, q int, pump float64, degrees []float64) compare.Model {
	t.Helper()
	cell, err := emit.DefaultProfile().Only(ir.Amplified).Cell(q, ir.Retimed)
	require.NoError(t, err)
	// Weights are in radians per cycle. A pump tips a ring only if its pull is below q·K.
	size := cell.Limit
	if pump > 0 {
		size = 0.9 * float64(q) * cell.MaxPump
	}
	g := ir.NewGraph(q)
	for _, past := range degrees {
		pull := cmplx.Rect(size, math.Pi/float64(q)+past*math.Pi/180)
		held := g.AddNode(ir.Node{Start: new(ir.F), Bias: ir.Bias{X: real(pull), Y: imag(pull)}})
		g.AddLink(held, g.AddNode(ir.Node{Start: new(ir.F)}), -1)
	}
	g.Finish()
	lock := pump * cell.MaxPump
	return modelOf(t, g, ir.Schedule{Output: ir.Retimed, Limit: cell.Limit, Points: []ir.Point{
		{}, {Time: 25}, {Time: 26, Pump: lock}, {Time: 40, Pump: lock},
	}}, emit.DefaultProfile())
}

func TestAmplifiedVerilogATipsWithinADegreeOfTheModel(t *testing.T) {
	var ladder []float64
	for tenths := -100; tenths <= 100; tenths++ {
		ladder = append(ladder, float64(tenths)/10)
	}
	for q := 3; q <= 4; q++ {
		for _, pump := range []float64{0, 1} {
			predicted, err := borderModel(t, q, pump, ladder).Run(t.Context(), false)
			require.NoError(t, err)
			first := slices.Index(ir.States(predicted.Final), ir.T)
			require.Greater(t, first, 1)
			tipping := ladder[first/2]
			model := borderModel(t, q, pump, []float64{tipping - 1, tipping + 1})
			for _, form := range verilogAForms {
				trace := vacaskTrace(t, model.Network.Graph, veriloga.Files(model.Circuit, form.options), veriloga.VacaskBench)
				assert.Equal(t, []ir.State{ir.F, ir.F, ir.T, ir.T}, ir.States(trace.Final), "%d phases, pump %g, %s", q, pump, form.name)
			}
		}
	}
}

func TestVerilogATakesItsNumbersFromTheProfile(t *testing.T) {
	for _, name := range emit.ProfileNames()[1:] {
		t.Run(name, func(t *testing.T) {
			profile, err := emit.BuiltInProfile(name)
			require.NoError(t, err)
			for _, form := range verilogAForms {
				for _, coupling := range bothCouplings {
					assertFollowsModel(t, feedForwardModel(t, 3, ir.Retimed, coupling, profile), form)
				}
				assertFollowsModel(t, feedForwardModel(t, 3, ir.Analog, ir.Amplified, profile), form)
			}
		})
	}
}

func TestVerilogAShowsMismatchAndADetunedPump(t *testing.T) {
	forBothCouplings(t, func(t *testing.T, coupling ir.Coupling) {
		model := feedForwardModel(t, 3, ir.Retimed, coupling, emit.DefaultProfile())
		c := model.Circuit
		c.PumpDetuning, c.Oscillators[1].LoadError = 0.002, -0.01
		model.Detuning = make([]float64, len(model.Network.Graph.Nodes))
		for i, o := range c.Oscillators {
			model.Detuning[o.Node] = c.Detuning(&c.Oscillators[i]) / c.TimePerCycle()
		}
		for _, form := range verilogAForms {
			assertFollowsModel(t, model, form)
		}
	})
}

func TestVerilogANetworkModuleMatchesTheWiredCells(t *testing.T) {
	forBothCouplings(t, func(t *testing.T, coupling ir.Coupling) {
		for _, output := range []ir.Output{ir.Analog, ir.Retimed} {
			model := feedForwardModel(t, 3, output, coupling, emit.DefaultProfile())
			model.Circuit.Envelope[0].Noise = 0.1 / model.Circuit.NoiseGain()
			model.Circuit.Oscillators[1].LoadError = 0.01
			for _, form := range verilogAForms {
				files, g := veriloga.Files(model.Circuit, form.options), model.Network.Graph
				wired, flat := vacaskTrace(t, g, files, veriloga.VacaskBench), vacaskTrace(t, g, files, veriloga.VacaskFlatBench)
				for _, o := range model.Circuit.Oscillators {
					assert.InDeltaSlice(t, wired.Phases[o.Node], flat.Phases[o.Node], 0.01, "%s %s", output, form.name)
				}
			}
		}
	})
}

// noiseSteps returns the phase that each of some free oscillators gains in each
// stretch of cycles, as a multiple of the standard deviation that the schedule asks for.
func noiseSteps(t *testing.T, form verilogAForm, q int, output ir.Output, coupling ir.Coupling, seed uint64) [][]float64 {
	t.Helper()
	const oscillators, stretch, sigma = 12, 8, 0.1
	g := ir.NewGraph(q)
	for range oscillators {
		g.AddNode(ir.Node{Start: new(ir.F)})
	}
	g.Finish()
	network := &ir.Network{Graph: g, Schedule: ir.Schedule{Output: output, Points: []ir.Point{{Noise: sigma}, {Time: 960, Noise: sigma}}}}
	if coupling == ir.Amplified {
		network.Schedule.Limit = 0.25 // about as many cycles
	}
	c, err := emit.Build(network, emit.DefaultProfile(), seed)
	require.NoError(t, err)
	// Measuring a waveform's phase smooths it, which takes about half a cycle off a stretch's variance.
	cycles := float64(stretch)
	if !form.options.PhaseOnly {
		cycles -= 0.5
	}
	steps := make([][]float64, oscillators)
	for i, phases := range vacaskTrace(t, g, veriloga.Files(c, form.options), veriloga.VacaskBench).Phases {
		for n := stretch; n < len(phases); n += stretch {
			steps[i] = append(steps[i], (phases[n]-phases[n-stretch])/(sigma*math.Sqrt(cycles*c.TimePerCycle())))
		}
	}
	return steps
}

func TestVerilogANoiseHasTheScheduledStrengthAndFollowsTheSeed(t *testing.T) {
	forBothCouplings(t, func(t *testing.T, coupling ir.Coupling) {
		for _, form := range verilogAForms {
			t.Run(form.name, func(t *testing.T) {
				steps := noiseSteps(t, form, 3, ir.Retimed, coupling, 1)
				assert.Equal(t, steps, noiseSteps(t, form, 3, ir.Retimed, coupling, 1))
				all, otherSeed := slices.Concat(steps...), slices.Concat(noiseSteps(t, form, 3, ir.Retimed, coupling, 2)...)
				analog := slices.Concat(noiseSteps(t, form, 2, ir.Analog, coupling, 1)...)

				// The bounds are four standard errors.
				spread := 4 / math.Sqrt(float64(len(all)))
				assert.InDelta(t, 1, stat.StdDev(all, nil), spread/math.Sqrt2)
				assert.InDelta(t, 1, stat.StdDev(analog, nil), spread/math.Sqrt2)
				assert.InDelta(t, 0, stat.Correlation(all, otherSeed, nil), spread, "between seeds")
				assert.InDelta(t, 0, stat.Correlation(all[1:], all[:len(all)-1], nil), spread, "over time")
				assert.InDelta(t, 0, stat.Correlation(slices.Concat(steps[1:]...), slices.Concat(steps[:len(steps)-1]...), nil), spread, "between oscillators")
			})
		}
	})
}

func TestVerilogAHasThePinsAndResistorsOfTheTransistorDeck(t *testing.T) {
	forBothCouplings(t, func(t *testing.T, coupling ir.Coupling) {
		for _, output := range []ir.Output{ir.Analog, ir.Retimed} {
			c := feedForwardModel(t, 3, output, coupling, emit.DefaultProfile()).Circuit
			deck := writtenText(t, func(w io.Writer) error { return spice.Write(w, c, spice.Options{}) })
			files := veriloga.Files(c, veriloga.Options{})
			cells := []string{"oscillator", "output_stage"}
			if coupling == ir.Amplified {
				cells = append(cells, "amplifier")
			}
			for _, cell := range cells {
				pins := regexp.MustCompile(`module ` + cell + `\((.*)\);`).FindStringSubmatch(writtenText(t, files[veriloga.CellsFile]))
				require.NotNil(t, pins)
				assert.Regexp(t, `\.subckt `+cell+` `+strings.ReplaceAll(pins[1], ",", "")+` \w+=`, deck)
			}
			resistors := regexp.MustCompile(`(?m)^R[cb]\d.*$`)
			bench := strings.ReplaceAll(writtenText(t, files[veriloga.NgspiceBench]), ".0e", "e")
			require.NotEmpty(t, resistors.FindAllString(deck, -1))
			assert.Equal(t, resistors.FindAllString(deck, -1), resistors.FindAllString(bench, -1))
			// The nets of the amplifiers, the rings and the noise sources.
			wired := regexp.MustCompile(`(?m)^X((?:amp|noise)?\d+ .*) (amplifier|oscillator|noise)\b`).FindAllStringSubmatch(deck, -1)
			require.Len(t, wired, len(cells)*len(c.Oscillators))
			for _, instance := range wired {
				assert.Contains(t, bench, "\nN"+instance[1]+" "+instance[2])
			}
		}
	})
}

func TestVacaskErrorsReachTheUser(t *testing.T) {
	files := veriloga.Files(feedForwardModel(t, 3, ir.Analog, ir.Passive, emit.DefaultProfile()).Circuit, veriloga.Options{})
	files[veriloga.CellsFile] = editedText(t, files[veriloga.CellsFile], `tanh\(`, "misspelt(")
	_, err := runVacask(t, files, veriloga.VacaskBench)
	assert.ErrorContains(t, err, "misspelt")
}
