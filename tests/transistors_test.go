package tests

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// solved is the part of the output of solve and decode that these tests look at.
type solved struct {
	Status      string
	Objective   *float64
	Oscillators int
	Runs        int
	ValidRuns   int     `json:"valid_runs"`
	CircuitTime float64 `json:"circuit_time_s"`
	EachRun     []struct {
		Seed      int
		Objective *float64
		Reason    string
		Unlocked  int
	} `json:"each_run"`
	Timing struct {
		CPU float64 `json:"cpu_s"`
	}
}

// inNgspice solves a file several times, and counts the runs that end at the best objective.
func inNgspice(t *testing.T, file string, runs int, best float64, flags ...string) (s solved, hits int) {
	t.Helper()
	oscgenJSON(t, &s, append([]string{"solve", file, "--engine", "ngspice", "--timing", "--runs", strconv.Itoa(runs)}, flags...)...)
	require.Len(t, s.EachRun, runs)
	var seeds []int
	for _, run := range s.EachRun {
		if run.Objective != nil && *run.Objective == best {
			seeds = append(seeds, run.Seed)
		}
	}
	t.Logf("%d oscillators, %.2f µs, %.1f s a run: %d valid and %d best of %d, at seeds %v",
		s.Oscillators, 1e6*s.CircuitTime, s.Timing.CPU/float64(runs), s.ValidRuns, len(seeds), runs, seeds)
	return s, len(seeds)
}

var couplingValue = regexp.MustCompile(`(?m)^(Rc\S+ \S+ \S+) \S+$`)

// opening opens the resistors that a pattern matches. Its first group is a resistor's name and nets.
func opening(t *testing.T, deck string, resistors *regexp.Regexp) string {
	t.Helper()
	require.Regexp(t, resistors, deck)
	return resistors.ReplaceAllString(deck, "$1 1e15")
}

// simulateDeck runs plain ngspice on a deck, as a user would, and decodes its raw file.
func simulateDeck(t *testing.T, file, deck string, flags ...string) (s solved, printed string) {
	t.Helper()
	folder := filepath.Dir(saved(t, "net.cir", deck))
	r := execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir")
	require.Zero(t, r.Status, r.Stderr)
	oscgenJSON(t, &s, append([]string{"decode", file, filepath.Join(folder, "net.raw")}, flags...)...)
	return s, r.Stdout
}

// hitsWithout counts the runs that end at the best objective with these resistors opened.
func hitsWithout(t *testing.T, resistors *regexp.Regexp, p puzzle, runs int) (hits int) {
	for seed := range runs {
		deck := succeed(t, "spice", p.file, "--seed", strconv.Itoa(seed+1))
		if s, _ := simulateDeck(t, p.file, opening(t, deck, resistors)); s.Objective != nil && *s.Objective == p.best {
			hits++
		}
	}
	t.Logf("with the resistors open: %d best of %d", hits, runs)
	return hits
}

func TestTheCouplingResistorsDoTheSolving(t *testing.T) {
	const runs = 3
	for _, p := range []puzzle{{"clique", example("clique"), 4}, {"coloring", small("coloring"), 3}} {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			_, hits := inNgspice(t, p.file, runs, p.best, "--threads", "1")
			assert.GreaterOrEqual(t, hits, runs-1)
			assert.Zero(t, hitsWithout(t, couplingValue, p, runs))
		})
	}
}

func TestPlainNgspicePrintsTheAnswer(t *testing.T) {
	t.Parallel()
	deck, err := os.ReadFile(filepath.Join(root, "ngspice-decks", "clique", "net.cir"))
	require.NoError(t, err)
	r := execute(t, filepath.Dir(saved(t, "net.cir", string(deck))), "ngspice", "-b", "net.cir")
	require.Zero(t, r.Status, r.Stderr)
	var chosen []string
	for _, match := range regexp.MustCompile(`(?m)^x\d+ T \d+ locked : vertex (\d+)$`).FindAllStringSubmatch(r.Stdout, -1) {
		chosen = append(chosen, match[1])
	}
	assert.Equal(t, []string{"2", "4", "5", "7"}, chosen, r.Stdout)
}

func TestThePapersGadgetSolvesAFormula(t *testing.T) {
	t.Parallel()
	file := saved(t, "sat.toml", "problem = 'sat'\nclauses = [[1, 2, 3], [-1, 2], [-2, -3], [1, -2, 3], [1, -3]]")
	_, hits := inNgspice(t, file, 1, 0, "--encoding", "paper")
	assert.Positive(t, hits)
}

func TestEachPumpLocksItsOwnNumberOfPhases(t *testing.T) {
	// Nothing but the pump holds the pair 4, 5 on the states.
	for _, phases := range []int{2, 4} {
		t.Run(strconv.Itoa(phases), func(t *testing.T) {
			t.Parallel()
			file := saved(t, "p.toml", fmt.Sprintf("problem = 'potts'\nphases = %d\nvertices = 5\nedges = [[1, 2, 1], [2, 3, -1], [4, 5, 1]]\nclamps = {1 = 1}", phases))
			deck := succeed(t, "spice", file)
			assert.Contains(t, deck, fmt.Sprintf("{%d*f0}", phases))
			s, printed := simulateDeck(t, file, deck)
			assert.Equal(t, -3.0, *s.Objective)
			assert.NotContains(t, printed, "NOT-LOCKED")
		})
	}
}

func TestLongRandomInstancesInNgspice(t *testing.T) {
	long(t)
	const runs = 10
	for seed := range uint64(3) {
		for _, bar := range []struct {
			puzzle
			valid, hits int
		}{{randomClique(t, 8+2*int(seed), seed), 9, 6}, {randomColoring(t, 12, 22, seed), 7, 7}, {randomSAT(t, 6, 20, seed), 5, 5}} {
			t.Run(bar.name, func(t *testing.T) {
				s, hits := inNgspice(t, bar.file, runs, bar.best)
				assert.GreaterOrEqual(t, s.ValidRuns, bar.valid)
				assert.GreaterOrEqual(t, hits, bar.hits)
			})
		}
	}
}

func TestLongOpenCouplingCollapsesTheRates(t *testing.T) {
	long(t)
	for _, p := range []puzzle{randomClique(t, 8, 0), randomColoring(t, 12, 22, 0)} {
		t.Run(p.name, func(t *testing.T) { assert.LessOrEqual(t, hitsWithout(t, couplingValue, p, 10), 1) })
	}
}

// With clause oscillators, the biases take a vote on each variable's sign even without links.
func TestFewFormulasAreSolvedByTheBiasesAlone(t *testing.T) {
	const formulas, runs = 40, 96
	var shares [2]float64
	for seed := range uint64(formulas) {
		in, err := reductions.Load(randomSAT(t, 6, 20, seed).file, reductions.LoadOptions{})
		require.NoError(t, err)
		encoded, err := in.Encode(in.Settings)
		require.NoError(t, err)
		for opened := range shares {
			found, err := behavioral.Search(t.Context(), encoded.Network, behavioral.SearchOptions{Seed: 1, Runs: runs, Judge: func(states []ir.State) behavioral.Verdict {
				return behavioral.Verdict{Valid: encoded.Judge(states).Valid}
			}})
			require.NoError(t, err)
			shares[opened] += float64(found.Final.ValidRuns) / (formulas * runs)
			encoded.Network.Graph.Links = nil
		}
	}
	t.Logf("in the model, with links and without: %.2f", shares)
	assert.Greater(t, shares[0], 0.85)
	assert.Less(t, shares[1], 0.3)
}
