package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/spice/raw"
)

func macroDeck(t *testing.T, file string, flags ...string) string {
	return succeed(t, append([]string{"spice", file, "--standalone"}, flags...)...)
}

func between(t *testing.T, text, from, to string) string {
	_, after, found := strings.Cut(text, from)
	inside, _, ended := strings.Cut(after, to)
	require.True(t, found && ended, "%s ... %s", from, to)
	return inside
}

func TestAMacrosBenchHasOnlyItsSupplyAndDigitalInputs(t *testing.T) {
	t.Parallel()
	source := regexp.MustCompile(`(?mi)^[abefghiv]\S*`)
	for _, name := range []string{"clique", "sat", "max-cut", "bisection", "knapsack"} {
		circuit := between(t, macroDeck(t, small(name)), "\n", "\n.control")
		assert.Equal(t, []string{"Vdd", "Vsclk", "Vsdi", "Vstart"}, source.FindAllString(circuit, -1), name)
		assert.NotRegexp(t, `(?m)^\.ic .*ring`, circuit, name)
		assert.Contains(t, circuit, "\n.subckt oscgen_macro vdd vss sclk sdi start done sdo\n", name)
	}
}

func TestAMacroIsTheSameForEverySeedAndCondition(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"clique", "sat"} {
		nominal := macroDeck(t, small(name))
		parts := func(deck string) string { return between(t, deck, "* NMOS sizes", "---- Test bench") }
		assert.Equal(t, parts(nominal), parts(macroDeck(t, small(name), "--supply", "1.71", "--temperature", "85", "--corner", "ss")))
		other := macroDeck(t, small(name), "--seed", "2")
		assert.Equal(t, parts(nominal), parts(other))
		assert.NotEqual(t, between(t, nominal, "Vsdi", ")"), between(t, other, "Vsdi", ")"))
	}
}

func TestWhatAMacroCannotBeIsRefused(t *testing.T) {
	t.Parallel()
	for cause, args := range map[string][]string{
		"give --rows squared":       {"spice", small("knapsack"), "--rows", "multiplier"},
		"amplified, retimed rings":  {"spice", example("clique"), "--coupling", "passive"},
		"prescribes their phases":   {"spice", small("maze")},
		"cannot be detuned":         {"spice", example("clique"), "--pump-detuning", "1%"},
		"a circuit of transistors":  {"solve", example("clique")},
		"not suit clause oscillato": {"spice", small("sat"), "--encoding", "paper"},
	} {
		r := oscgen(t, "", append(args, "--standalone")...)
		assert.Equal(t, 2, r.Status, cause)
		assert.Contains(t, r.Stderr, cause)
		assert.Empty(t, r.Stdout)
	}
}

// runMacro runs plain ngspice, and returns its raw file and what it printed.
func runMacro(t *testing.T, deck string) (path, printed string) {
	folder := filepath.Dir(saved(t, "net.cir", deck))
	r := execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir")
	return filepath.Join(folder, "net.raw"), r.Stdout
}

func readPlot(t *testing.T, path string) *raw.Plot {
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	plot, err := raw.ReadTransient(file)
	require.NoError(t, err)
	return plot
}

// risesOf returns the times after some other at which a net rises through half the generic supply.
func risesOf(plot *raw.Plot, net string, after float64) []float64 {
	return risesThrough(plot, net, 0.9, after)
}

func risesThrough(plot *raw.Plot, net string, level, after float64) (times []float64) {
	time, v := plot.Signal("time"), plot.Signal(net)
	for i := 1; i < len(v); i++ {
		if time[i] > after && v[i-1] < level && v[i] >= level {
			times = append(times, time[i-1]+(time[i]-time[i-1])*(level-v[i-1])/(v[i]-v[i-1]))
		}
	}
	return times
}

func rateOf(times []float64) float64 { return float64(len(times)-1) / (times[len(times)-1] - times[0]) }

func TestAMacroSolvesWithEverythingAgainstIt(t *testing.T) {
	t.Parallel()
	file := formulaFile(t, "[[1, 2, 3], [-1, 2], [-2, -3], [1, -2, 3], [1, -3]]")
	deck := strings.NewReplacer("supply=1.8", "supply=1.71", "r_supply=0 c_wiring=0", "r_supply=10 c_wiring=50e-15").Replace(macroDeck(t, file, "--temperature", "85"))
	path, printed := runMacro(t, deck)
	assert.Contains(t, printed, "x0 T : v1\nx1 T : v2\nx2 F : v3\n")
	assert.Contains(t, succeed(t, "decode", file, path), "assignment: 1 2 -3")
	assert.Less(t, rateOf(risesOf(readPlot(t, path), "xmacro.slot_f", 3e-7)), 85e6, "the clock has followed the rings down")

	assert.Contains(t, oscgen(t, "", "check", file, "--raw", path).Stderr, "check takes a plain deck")

	results, err := os.ReadFile(path)
	require.NoError(t, err)
	for cause, swapped := range map[string]*strings.Replacer{
		"but the ring is locked in": strings.NewReplacer("xmacro.ring0", "xmacro.ring2", "xmacro.ring2", "xmacro.ring0"),
		"done did not rise":         strings.NewReplacer("v(done)", "v(sdi)", "v(sdi)", "v(done)"),
	} {
		r := oscgen(t, "", "decode", file, saved(t, "net.raw", swapped.Replace(string(results))))
		assert.Equal(t, 2, r.Status)
		assert.Contains(t, r.Stderr, cause)
	}
}

// shiftingIn makes a deck load a word of its own, raise start, and end at a time.
func shiftingIn(t *testing.T, deck, word string, end float64) string {
	const period = 5e-9
	at, points := 2.8*period, ""
	for _, bit := range word {
		points += fmt.Sprintf("+ %g {%c*supply} %g {%[2]c*supply}\n", at+0.1*period, bit, at+period)
		at += period
	}
	deck = strings.Replace(deck, between(t, deck, "Vsdi sdi 0 pwl(0 0\n", "+ )"), points, 1)
	deck = strings.Replace(deck, between(t, deck, "Vstart start 0 pwl(0 0\n", "+ )"), fmt.Sprintf("+ %g 0 %g {supply}\n", at+0.1*period, at+0.2*period), 1)
	return regexp.MustCompile(`(?m)^(\.tran \S+) \S+`).ReplaceAllString(deck, fmt.Sprint("$1 ", end))
}

func TestTheTrimModeShowsEachRingsFrequencyAndItsCodeMovesIt(t *testing.T) {
	t.Parallel()
	deck := macroDeck(t, saved(t, "p.toml", "problem = 'independent-set'\nedges = [[1, 2]]\n"))
	measure := func(second, first, chosen string) float64 {
		path, _ := runMacro(t, shiftingIn(t, deck, second+first+"1000"+"0000000000000"+chosen+"1", 5.2e-7))
		return rateOf(risesOf(readPlot(t, path), "sdo", 2e-7))
	}
	fast, slow := measure("1111", "0000", "01"), measure("1111", "0000", "10")
	t.Logf("code 0 gives %.2f MHz, and code 15 %.2f MHz", fast/1e6, slow/1e6)
	assert.InDelta(t, 0.075, fast/slow-1, 0.025, "fifteen steps of half a per cent")
}

// statesOverTime returns the slots in which the rings rise, in each of a run's first cycles.
func statesOverTime(t *testing.T, deck string, rings int) (slots []int) {
	const cycles = 12
	path, _ := runMacro(t, regexp.MustCompile(`(?m)^(\.tran \S+) \S+`).ReplaceAllString(deck, "$1 6e-7"))
	plot := readPlot(t, path)
	begin := risesOf(plot, "xmacro.run", 1e-7)[0]
	clock := risesOf(plot, "xmacro.slot_f", begin)
	for ring := range rings {
		for _, at := range risesOf(plot, fmt.Sprint("xmacro.ring", ring), clock[0])[:cycles] {
			n, _ := slices.BinarySearch(clock, at)
			slots = append(slots, int(math.Round(360*(at-clock[n-1])/(clock[n]-clock[n-1]))))
		}
	}
	return slots
}

// A chip's start comes at any moment of its own clock, so the same seed is also loaded later.
func TestLongTheSeedShiftedInDecidesTheRun(t *testing.T) {
	long(t)
	const rings = 3
	deck := macroDeck(t, pathOfThree(t))
	word := func(deck string) string { return between(t, deck, "* Shifted in: ", "\n") }
	run := func(padding int, word string) []int {
		return statesOverTime(t, shiftingIn(t, deck, strings.Repeat("0", padding)+word, 1), rings)
	}
	apart := func(a, b []int) (degrees float64) {
		for i := range a {
			degrees += math.Abs(math.Remainder(float64(a[i]-b[i]), 360)) / float64(len(a))
		}
		return degrees
	}
	first := run(36, word(deck))
	again, later := apart(first, run(36, word(deck))), apart(first, run(43, word(deck)))
	other := apart(first, run(36, word(macroDeck(t, pathOfThree(t), "--seed", "2"))))
	t.Logf("mean distance of the phases: %.1f° for the same seed, %.1f° for it 35 ns later, and %.1f° for another", again, later, other)
	assert.Zero(t, again)
	assert.Less(t, later, other/2)
	assert.Greater(t, other, 15.0)
}

// macroPoint is a point of a sweep.
type macroPoint struct {
	Corner              string
	Supply, Temperature float64
	Resistance          float64 `json:"supply_resistance"`
	Capacitance         float64 `json:"wiring_capacitance"`
	Runs, Successes     int
	ValidRuns           int                          `json:"valid_runs"`
	Rate                *struct{ Low, High float64 } `json:"success_rate"`
}

func macroSweep(t *testing.T, p puzzle, flags ...string) []macroPoint {
	var results struct{ Points []macroPoint }
	oscgenJSON(t, &results, append([]string{"sweep", p.file, "--dir", t.TempDir(), "--engine", "ngspice", "--runs", "8", "--target", strconv.Itoa(int(p.best))}, flags...)...)
	for _, point := range results.Points {
		t.Logf("%+v", point)
	}
	return results.Points
}

func assertSturdy(t *testing.T, points []macroPoint) {
	for _, point := range points {
		assert.GreaterOrEqual(t, float64(point.ValidRuns), 0.9*float64(point.Runs), "%+v", point)
		assert.GreaterOrEqual(t, float64(point.Successes), 0.8*float64(points[0].Successes), "%+v", point)
	}
}

// mixedFormula is the first of its kind in which neither all variables false nor all true is a solution.
func mixedFormula(t *testing.T) puzzle {
	for seed := uint64(0); ; seed++ {
		p := randomSAT(t, 6, 20, seed)
		text, err := os.ReadFile(p.file)
		require.NoError(t, err)
		if regexp.MustCompile(`\[\d(, \d)*\]`).Match(text) && regexp.MustCompile(`\[-\d(, -\d)*\]`).Match(text) {
			return p
		}
	}
}

func TestLongTheMacroSurvivesItsSurroundings(t *testing.T) {
	long(t)
	for _, p := range []puzzle{randomClique(t, 8, 0), mixedFormula(t)} {
		t.Run(p.name, func(t *testing.T) {
			points := macroSweep(t, p, "--standalone", "--trim-bits", "0",
				"--supply", "1.8,1.71,1.89", "--temperature", "27,0,85", "--supply-resistance", "0,10", "--wiring-capacitance", "0,50f")
			assertSturdy(t, points)
			assert.GreaterOrEqual(t, float64(points[0].Successes)/float64(points[0].Runs), macroSweep(t, p)[0].Rate.Low, "the plain deck's interval")
		})
		t.Run(p.name+" in a kit", func(t *testing.T) {
			assertSturdy(t, macroSweep(t, p, inKit(t, "gf180mcu", "--standalone", "--trim-bits", "0", "--corner", "ss,ff")...))
		})
	}
}

func TestEveryBundleHasTheSameMacroOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		require.NoError(t, err)
		return string(text)
	}
	unsigned := func(deck string) string { return regexp.MustCompile(`(?m)^\* Made by:.*`).ReplaceAllString(deck, "") }
	for _, flags := range [][]string{nil, {"--standalone"}} {
		folder := t.TempDir()
		succeed(t, append([]string{"spice", pathOfThree(t), "--bundle", folder}, flags...)...)
		assert.Equal(t, unsigned(macroDeck(t, pathOfThree(t))), unsigned(read(folder, "macro", "net.cir")))
		assert.NotContains(t, read(folder, "testbench.cir"), "amplified standalone")
		for _, title := range []string{"Timing", "Area and power by block", "Tolerated surroundings", "Trim procedure", "load 32 bits"} {
			assert.Contains(t, read(folder, "datasheet.html"), title)
		}
	}
	folder := t.TempDir()
	succeed(t, "spice", small("knapsack"), "--bundle", folder)
	assert.NoDirExists(t, filepath.Join(folder, "macro"))
	assert.Contains(t, read(folder, "datasheet.html"), "has no row cells")
}

func TestLongABundleGivesThePowerOfEachBlock(t *testing.T) {
	long(t)
	folder := t.TempDir()
	succeed(t, "spice", pathOfThree(t), "--standalone", "--simulate", "--bundle", folder)
	text, err := os.ReadFile(filepath.Join(folder, "bundle.json"))
	require.NoError(t, err)
	var manifest struct {
		Power float64
		Macro struct {
			Blocks []struct {
				Name  string
				Power float64
			}
		}
	}
	require.NoError(t, json.Unmarshal(text, &manifest))
	require.NotEmpty(t, manifest.Macro.Blocks)
	for _, block := range manifest.Macro.Blocks {
		if assert.Equal(t, block.Name != "decoupling", block.Power > 1e-5, block.Name); block.Name == "network" {
			assert.InEpsilon(t, manifest.Power, block.Power, 0.3, "the plain deck has the same network")
		}
	}
}
