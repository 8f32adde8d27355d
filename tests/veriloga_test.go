package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
	"github.com/oscgen/oscgen/veriloga"
)

// verilogACases are the small problems that are simulated, with the objective of their best answer.
var verilogACases = map[string]float64{"clique": 4, "coloring": 3, "sat": 0, "logic": 5}

// verilogAComplaints returns what OpenVAF and admsXml have against a file.
func verilogAComplaints(t *testing.T, text string) (complaints []string) {
	t.Helper()
	folder := filepath.Dir(saved(t, "network.va", text))
	// Optimising takes twenty times as long, and adds no check.
	for _, command := range [][]string{{"openvaf-r", "-O", "0", "network.va"}, {"admsXml", "network.va"}} {
		r := execute(t, folder, verilogATool(t, command[0]), command[1:]...)
		if output := r.Stdout + r.Stderr; r.Status != 0 || regexp.MustCompile(`(?i)warning|error|fatal`).MatchString(output) {
			complaints = append(complaints, command[0]+": "+output)
		}
	}
	return complaints
}

// The problems are the small ones, since admsXml takes minutes over the examples.
func TestEveryProblemCompilesAsVerilogA(t *testing.T) {
	for _, problem := range reductions.Problems() {
		t.Run(problem.Name, func(t *testing.T) {
			t.Parallel()
			for _, form := range verilogAForms {
				assert.Empty(t, verilogAComplaints(t, succeed(t, append([]string{"veriloga", small(problem.Name)}, form.flags...)...)), form.name)
			}
		})
	}
}

// The problems leave out some kinds of cell, and all passive ones.
func TestEveryKindOfCellCompilesAsVerilogA(t *testing.T) {
	forBothCouplings(t, func(t *testing.T, coupling ir.Coupling) {
		for q := 2; q <= 4; q++ {
			for _, output := range []ir.Output{ir.Analog, ir.Retimed} {
				c := feedForwardModel(t, q, output, coupling, emit.DefaultProfile()).Circuit
				for _, form := range verilogAForms {
					text := writtenText(t, veriloga.Files(c, form.options)[veriloga.NetworkFile])
					assert.Empty(t, verilogAComplaints(t, text), "%d %s, %s", q, output, form.name)
				}
			}
		}
	})
}

func TestBothVerilogACompilersRefuseABrokenFile(t *testing.T) {
	text := succeed(t, "veriloga", small("min-cut"), "--phase-only")
	complaints := verilogAComplaints(t, strings.Replace(text, "pump_gain*", "misspelt*", 1))
	require.Len(t, complaints, 2)
	assert.Regexp(t, `(?s)^openvaf-r: .*misspelt`, complaints[0])
	assert.Regexp(t, `(?s)^admsXml: .*misspelt`, complaints[1])
}

func vacaskArgs(t *testing.T, form verilogAForm, args ...string) []string {
	return slices.Concat(args, form.flags, []string{"--engine", "vacask", "--vacask", verilogATool(t, "vacask"), "--threads", "1"})
}

func TestVerilogASolvesTheProblems(t *testing.T) {
	for name, best := range verilogACases {
		for _, form := range verilogAForms {
			t.Run(name+" "+form.name, func(t *testing.T) {
				t.Parallel()
				// The first seed that reaches the target ends the search.
				var solved struct{ Objective float64 }
				status := oscgenJSON(t, &solved, vacaskArgs(t, form, "solve", small(name), "--runs", "8", "--time-limit", "15m", "--target", fmt.Sprint(best))...)
				assert.Zero(t, status)
				assert.Equal(t, best, solved.Objective)
			})
		}
	}
}

// verilogACheck is the part of a check's JSON that these tests read.
type verilogACheck struct {
	Causes []string
	All    compare.Figures
	Robust compare.Figures
	Runs   []compare.Run
}

func (c verilogACheck) circuitStates(t *testing.T, seed uint64) (states []string) {
	t.Helper()
	i := slices.IndexFunc(c.Runs, func(r compare.Run) bool { return r.Seed == seed })
	require.GreaterOrEqual(t, i, 0)
	for _, o := range c.Runs[i].Oscillators {
		states = append(states, o.Circuit.State)
	}
	return states
}

// steadySeed returns the first seed that is not sensitive.
func (c verilogACheck) steadySeed(t *testing.T) uint64 {
	t.Helper()
	i := slices.IndexFunc(c.Runs, func(r compare.Run) bool { return !r.Sensitive })
	require.GreaterOrEqual(t, i, 0, "every run is sensitive")
	return c.Runs[i].Seed
}

func TestVerilogAFollowsTheModelAndEndsAsTheTransistorsDo(t *testing.T) {
	forBothCouplings(t, followsTheModelAndEndsAsTheTransistorsDo)
}

func followsTheModelAndEndsAsTheTransistorsDo(t *testing.T, coupling ir.Coupling) {
	for name := range verilogACases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// Clause cells part at close decisions, and so are compared when driven; see veriloga_clauses_test.go.
			check := []string{"check", small(name), "--coupling", string(coupling), "--clauses", string(ir.OscillatorClauses)}
			checks := make([]verilogACheck, len(verilogAForms))
			for i, form := range verilogAForms {
				assert.Zero(t, oscgenJSON(t, &checks[i], vacaskArgs(t, form, check...)...), form.name)
				// With amplifiers the bar is check's own, since the phase-only form does not sample.
				if coupling == ir.Passive {
					assert.LessOrEqual(t, checks[i].Robust.RMS, form.maxRMS, form.name)
				}
			}
			seed := checks[0].steadySeed(t)
			var transistors verilogACheck
			oscgenJSON(t, &transistors, append(check, "--seed", fmt.Sprint(seed), "--runs", "1")...)
			for i, form := range verilogAForms {
				assert.Equal(t, transistors.circuitStates(t, seed), checks[i].circuitStates(t, seed), "seed %d, %s", seed, form.name)
			}
		})
	}
}

// runVacaskBench writes a bundle, edits its VACASK bench, runs that as a user would, and returns the raw file.
func runVacaskBench(t *testing.T, edit func(bench string) string, args ...string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "new")
	succeed(t, append([]string{"veriloga", "--bundle", folder}, args...)...)
	path := filepath.Join(folder, veriloga.VacaskBench)
	bench, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(path, []byte(edit(string(bench))), 0o600))
	r := execute(t, folder, verilogATool(t, "vacask"), veriloga.VacaskBench)
	require.Zero(t, r.Status, r.Stdout+r.Stderr)
	return filepath.Join(folder, "net.raw")
}

func TestFlippedCouplingInVerilogAFailsTheCheck(t *testing.T) {
	var trial verilogACheck
	oscgenJSON(t, &trial, vacaskArgs(t, verilogAForms[0], "check", example("clique"))...)
	flags := []string{example("clique"), "--noise", "0", "--seed", fmt.Sprint(trial.steadySeed(t))}
	shorten := func(bench string) string {
		return regexp.MustCompile(`var cycles=\d+`).ReplaceAllString(bench, "var cycles=100")
	}
	flip := func(bench string) string {
		return regexp.MustCompile(`(?m)^Rc\w+ \(qn?`).ReplaceAllStringFunc(shorten(bench), func(start string) string {
			if plain, inverted := strings.CutSuffix(start, "n"); inverted {
				return plain
			}
			return start + "n"
		})
	}
	var intact, flipped verilogACheck
	assert.Zero(t, oscgenJSON(t, &intact, append([]string{"check", "--raw", runVacaskBench(t, shorten, flags...)}, flags...)...))
	assert.Equal(t, 3, oscgenJSON(t, &flipped, append([]string{"check", "--raw", runVacaskBench(t, flip, flags...)}, flags...)...))
	assert.Greater(t, flipped.All.RMS, 3.0*compare.MaxRMS)
	assert.Contains(t, strings.Join(flipped.Causes, "\n"), "polarity is flipped")
}

func TestDecodeReadsWhatTheBundlesBenchWrites(t *testing.T) {
	raw := runVacaskBench(t, strings.Clone, small("max-cut"), "--phase-only")
	var decoded, solved struct{ Solution reductions.Solution }
	require.Zero(t, oscgenJSON(t, &decoded, "decode", small("max-cut"), raw))
	require.Zero(t, oscgenJSON(t, &solved, vacaskArgs(t, verilogAForms[1], "solve", small("max-cut"))...))
	assert.NotEmpty(t, decoded.Solution.Vertices)
	assert.Equal(t, solved, decoded)
	assert.Equal(t, 2, oscgen(t, "", "decode", small("coloring"), raw).Status)
}

// The ngspice bench needs a newer ngspice than the decks do, so it runs only if one is named.
func TestNgspiceWithOSDIRunsTheBundleAsVacaskDoes(t *testing.T) {
	ngspice := os.Getenv("OSCGEN_NGSPICE_OSDI")
	if ngspice == "" {
		t.Skip("OSCGEN_NGSPICE_OSDI does not name an ngspice that loads OSDI")
	}
	for _, form := range verilogAForms {
		raw := runVacaskBench(t, strings.Clone, append([]string{small("logic"), "--noise", "0"}, form.flags...)...)
		want := succeed(t, "decode", small("logic"), raw)
		require.NoError(t, os.Remove(raw))
		require.Zero(t, execute(t, filepath.Dir(raw), verilogATool(t, "openvaf-r"), veriloga.CellsFile).Status)
		require.Zero(t, execute(t, filepath.Dir(raw), ngspice, "-b", "-r", raw, veriloga.NgspiceBench).Status)
		assert.Equal(t, want, succeed(t, "decode", small("logic"), raw))
		var checked verilogACheck
		oscgenJSON(t, &checked, "check", small("logic"), "--noise", "0", "--raw", raw)
		assert.LessOrEqual(t, checked.All.RMS, form.maxRMS, form.name)
	}
}

// As a Potts problem, a colouring gives its final states even if some edges clash.
func TestPhaseOnlyVerilogAColoursAGraphOf200Vertices(t *testing.T) {
	long(t)
	var graph struct{ Edges [][]int }
	_, err := toml.DecodeFile(randomColoring(t, 200, 400, 1).file, &graph)
	require.NoError(t, err)
	file := saved(t, "p.toml", "problem = 'potts'\nphases = 3\nvertices = 200\nedges = "+tomlList(graph.Edges))
	clashingShare := func(flags ...string) (share float64) {
		var solved struct{ Solution reductions.Solution }
		require.Zero(t, oscgenJSON(t, &solved, append([]string{"solve", file, "--runs", "1"}, flags...)...))
		colors := solved.Solution.Colors
		require.Len(t, colors, 200)
		for _, edge := range graph.Edges {
			if colors[fmt.Sprint(edge[0])] == colors[fmt.Sprint(edge[1])] {
				share += 1 / float64(len(graph.Edges))
			}
		}
		return share
	}
	assert.InDelta(t, 1.0/3, clashingShare(noDynamics...), 0.1, "at the start")
	assert.Less(t, clashingShare(vacaskArgs(t, verilogAForms[1])...), 0.03)
}
