package tests

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// satisfiable3SAT draws formulas of 20 variables and 91 clauses, as SATLIB's uf20 does, until one has a solution.
func satisfiable3SAT(t testing.TB, seed uint64) string {
	const variables, count = 20, 91
	for random := rand.New(rand.NewPCG(seed, 4)); ; {
		var clauses [][]int
		var masks [][2]int // the bits that a clause names, and their values where it is false
		for range count {
			clause, mask := random.Perm(variables)[:3], [2]int{}
			for i, v := range clause {
				negated := random.IntN(2)
				clause[i], mask[0], mask[1] = (v+1)*(1-2*negated), mask[0]|1<<v, mask[1]|negated<<v
			}
			clauses, masks = append(clauses, clause), append(masks, mask)
		}
		for x := range 1 << variables {
			if !slices.ContainsFunc(masks, func(m [2]int) bool { return x&m[0] == m[1] }) {
				return formulaFile(t, tomlList(clauses))
			}
		}
	}
}

func formulaFile(t testing.TB, clauses string) string {
	return saved(t, "sat.toml", "problem = 'sat'\nclauses = "+clauses+"\n")
}

var (
	clauseResistor = regexp.MustCompile(`(?m)^(R(?:keep|make|boost)\d\S+ \S+ \S+) \S+$`)
	cyclesLine     = regexp.MustCompile(`(?m)^\.param cycles=\d+$`)
)

func withLimit(deck string, cycles int) string {
	return cyclesLine.ReplaceAllString(deck, fmt.Sprint(".param cycles=", cycles))
}

func withoutClauses(t *testing.T, deck string) string {
	return opening(t, deck, clauseResistor)
}

func TestNgspiceSolvesAFormulaOfSATLIBsSize(t *testing.T) {
	t.Parallel()
	const limit, tries = 150, 3
	file := satisfiable3SAT(t, 1)
	for seed := 1; seed <= tries; seed++ {
		s, printed := simulateDeck(t, file, withLimit(succeed(t, "spice", file, "--seed", fmt.Sprint(seed)), limit))
		if s.Status == "valid" {
			assert.Equal(t, 20, s.Oscillators)
			assert.Regexp(t, `(?m)^done: every hard clause holds, and the run took \d+ cycles$`, printed)
			assert.NotContains(t, printed, "NOT-LOCKED")
			return
		}
	}
	t.Errorf("no solution in %d runs", tries)
}

// oneOfTwelve has a clause of twelve literals, and one solution. Half of its variables are
// true, so that rings which lean to one side do not find it.
const oneOfTwelve = "[[1, -2, 3, -4, 5, -6, 7, -8, 9, -10, 11, 12], [-1], [2], [-3], [4], [-5], [6], [8], [-9], [10], [-11], [-12]]"

func TestTheClauseResistorsDoTheSolving(t *testing.T) {
	t.Parallel()
	file := formulaFile(t, oneOfTwelve)
	deck := withLimit(succeed(t, "spice", file), 40)
	s, printed := simulateDeck(t, file, deck)
	assert.Equal(t, "valid", s.Status)
	assert.Regexp(t, `(?m)^x6 T \d+ locked`, printed)

	s, printed = simulateDeck(t, file, withoutClauses(t, deck))
	assert.Equal(t, "not-found", s.Status)
	assert.Contains(t, printed, "not-found: a hard clause is still false at the limit of 50 cycles")
}

func TestDecodeTakesAnEarlyEndButNoCutOff(t *testing.T) {
	t.Parallel()
	deck := succeed(t, "spice", small("sat"))
	decode := func(deck string) result {
		folder := filepath.Dir(saved(t, "net.cir", deck))
		execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir")
		return oscgen(t, folder, "decode", small("sat"), "net.raw")
	}
	assert.Zero(t, decode(deck).Status)

	cut := strings.NewReplacer("stop when v(progress) > 1", "stop when v(progress) > 0.9", "set aborted=1", "set aborted=0").Replace(deck)
	r := decode(cut)
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr, "cut off")
}

func TestResultsWithClauseOscillatorsDecodeWithNoFlag(t *testing.T) {
	t.Parallel()
	file := formulaFile(t, "[[1, 2, 3], [-1], [-2]]")
	for _, flags := range [][]string{{"--clauses", "oscillator"}, {"--coupling", "passive"}} {
		s, _ := simulateDeck(t, file, withLimit(succeed(t, append([]string{"spice", file}, flags...)...), 4))
		assert.Equal(t, 4, s.Oscillators, flags)
	}
}

func TestCheckFindsAFaultInTheClauseCells(t *testing.T) {
	t.Parallel()
	file := formulaFile(t, "[[1, 2], [1, -2], [-1, 2], [-1, -2, 3], [-3, -1], [3, 4, -2, 1]]")
	flags := []string{"--duration", "1.5"}
	deck := succeed(t, append([]string{"spice", file}, flags...)...)
	for _, c := range []struct{ deck, cause string }{
		{deck, ""},
		{withoutClauses(t, deck), "the clauses do not push"},
		{regexp.MustCompile(`(?m)^(Rboost\S+ \S+ \S+) \S+$`).ReplaceAllString(deck, "$1 1e15"), "Rboost"},
		{strings.Replace(deck, "Xlatch2 q2 ", "Xlatch2 qn2 ", 1), "the latch of x2"},
	} {
		var report struct {
			Pass       bool
			Causes     []string
			DrivenRuns int `json:"driven_runs"`
		}
		oscgenJSON(t, &report, append([]string{"check", file, "--deck", saved(t, "net.cir", c.deck)}, flags...)...)
		assert.Equal(t, 1, report.DrivenRuns)
		assert.Equal(t, c.cause == "", report.Pass, c.cause)
		assert.Contains(t, strings.Join(report.Causes, "\n"), c.cause)
	}
}

func TestClausesAreSwitchedWhereTheyCanBe(t *testing.T) {
	t.Parallel()
	file := small("sat")
	switched := func(file string, flags ...string) bool {
		return strings.Contains(succeed(t, append([]string{"spice", file}, flags...)...), "\nRkeep")
	}
	assert.True(t, switched(file))
	for _, flags := range [][]string{{"--clauses", "oscillator"}, {"--encoding", "paper"}, {"--coupling", "passive"}, {"--phases", "2"}, {"--output", "analog"}} {
		assert.False(t, switched(file, flags...), flags)
	}
	assert.False(t, switched(saved(t, "own.toml", fileText(t, file)+"[circuit]\nclauses = 'oscillator'\n")))
	assert.False(t, switched(file, "--profile", filepath.Join("released", "v1", "profile.toml")))
	for _, flags := range [][]string{{"--coupling", "passive"}, {"--phases", "2"}, {"--output", "analog"}} {
		r := oscgen(t, "", append([]string{"spice", file, "--clauses", "switched"}, flags...)...)
		assert.Equal(t, 2, r.Status, flags)
		assert.Contains(t, r.Stderr, "switched clauses need")
	}
	assert.Equal(t, succeed(t, "spice", file, "--coupling", "passive"), succeed(t, "spice", file, "--coupling", "passive", "--clauses", "oscillator"))

	stored := saved(t, "sat.json", succeed(t, "ir", file))
	assert.True(t, switched(stored))
	assert.Equal(t, fileText(t, stored), succeed(t, "ir", stored))
	assert.Equal(t, 2, oscgen(t, "", "spice", stored, "--clauses", "oscillator").Status)
	assert.Equal(t, 3, oscgen(t, "", "solve", saved(t, "no.json", succeed(t, "ir", formulaFile(t, "[[1], [-1]]")))).Status)
}

func TestACaseKeepsItsKindOfClauseUntilAsked(t *testing.T) {
	t.Parallel()
	folder := filepath.Dir(saved(t, "problem.toml", fileText(t, small("sat"))))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "expected.toml"), []byte("version = 2\nseed = 1\ncoupling = 'amplified'\nstatus = 'valid'\nobjective = 0.0\n"), 0o600))
	succeed(t, "regress", folder, "--update", "--no-run")
	assert.NotContains(t, fileText(t, folder, "net.cir"), "Rkeep")
	succeed(t, "regress", folder, "--update", "--no-run", "--clauses", "switched")
	assert.Regexp(t, `(?s)version = 3.*clauses = "switched"`, fileText(t, folder, "expected.toml"))
	assert.Contains(t, succeed(t, "regress", folder), "1 passed")
}

func TestFarSpreadWeightsDoNotStallTheModel(t *testing.T) {
	t.Parallel()
	r := oscgen(t, "", "solve", saved(t, "wide.wcnf", "h 1 2 0\nh -1 -2 0\n10000000 1 0\n1 2 3 4 0\n3 -3 0\n2 -4 0\n"), "--json")
	assert.Contains(t, r.Stdout, `"objective": 1,`)
	assert.Contains(t, r.Stderr, "too wide a range")
	assert.NotContains(t, r.Stdout, "circuit_time_s")
}

func TestMeanCyclesCountTheFailedRunsToo(t *testing.T) {
	t.Parallel()
	type counted struct {
		Runs  int
		Final struct {
			BestRuns   int      `json:"best_runs"`
			MeanCycles *float64 `json:"mean_cycles_to_solution"`
		}
	}
	var inspected struct{ Circuit struct{ Cycles int } }
	var s counted
	oscgenJSON(t, &inspected, "inspect", example("clique"))
	oscgenJSON(t, &s, "solve", example("clique"), "--runs", "200")
	require.Less(t, s.Final.BestRuns, s.Runs)
	assert.InEpsilon(t, s.Runs*inspected.Circuit.Cycles, *s.Final.MeanCycles*float64(s.Final.BestRuns), 1e-9)

	// A run that is solved takes at least 12 cycles, and one that is not takes its limit.
	file, flags := satisfiable3SAT(t, 2), []string{"--duration", "1"}
	oscgenJSON(t, &inspected, append([]string{"inspect", file}, flags...)...)
	oscgenJSON(t, &s, append([]string{"solve", file, "--runs", "200"}, flags...)...)
	failed, total := s.Runs-s.Final.BestRuns, *s.Final.MeanCycles*float64(s.Final.BestRuns)
	require.Positive(t, failed)
	assert.GreaterOrEqual(t, total, float64(failed*inspected.Circuit.Cycles+12*s.Final.BestRuns))
	assert.Less(t, total, float64(s.Runs*inspected.Circuit.Cycles))

	var none counted
	assert.Equal(t, 3, oscgenJSON(t, &none, "solve", formulaFile(t, "[[1], [-1]]")))
	assert.Nil(t, none.Final.MeanCycles)
}
