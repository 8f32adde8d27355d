package tests

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type solvedTally struct {
	BestRuns    int      `json:"best_runs"`
	SuccessRate *float64 `json:"success_rate"`
	Trials      int
	Interval    *struct{ Low, High float64 } `json:"success_interval"`
	CircuitTTS  float64                      `json:"tts99_circuit_s"`
}

type solvedRuns struct {
	Objective      *float64
	Solution       any
	Runs           int
	FirstHit       bool    `json:"stopped_at_first_hit"`
	CircuitTime    float64 `json:"circuit_time_s"`
	Final, Visited solvedTally
	Settings       struct {
		Seed                  uint64
		Duration, Noise, Pump float64
	}
}

func solveRuns(t *testing.T, args ...string) (s solvedRuns) {
	t.Helper()
	require.Zero(t, oscgenJSON(t, &s, append([]string{"solve"}, args...)...))
	return s
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// The two commands run one model, so for the same seeds they count the same runs.
func assertSolveAgreesWithSweep(t *testing.T, args ...string) {
	t.Helper()
	args = append(args, "--runs", "100")
	solved := solveRuns(t, args...)
	swept := sweepPoints(t, append(args, "--target="+decimal(*solved.Objective))...)[0]
	assert.Equal(t, swept.Successes, solved.Final.BestRuns, args)
	assert.InDelta(t, swept.SuccessRate.Low, solved.Final.Interval.Low, 1e-12)
}

func TestSolveAndSweepAgree(t *testing.T) {
	eachExample(t, func(t *testing.T, name string) { assertSolveAgreesWithSweep(t, example(name)) })
	for _, flags := range [][]string{
		{"--mismatch", "2%", "--trim-bits", "0"}, {"--tolerance", "10%"}, {"--pump-detuning", "1%", "--pump-error=-30%"}, {"--weight-bits", "3"}, {"--coupling", "passive"},
	} {
		for _, name := range []string{"clique", "potts", "set-cover"} {
			assertSolveAgreesWithSweep(t, append([]string{small(name)}, flags...)...)
		}
	}
	ideal, scattered := solveRuns(t, example("clique"), "--runs", "400"), solveRuns(t, example("clique"), "--runs", "400", "--mismatch", "3%", "--trim-bits", "0")
	assert.Less(t, scattered.Final.Interval.High, ideal.Final.Interval.Low, "each run has its own rings")
}

func TestASearchThatStopsAtItsFirstHitClaimsNoRate(t *testing.T) {
	for _, args := range [][]string{{small("sat")}, {example("clique"), "--target", "4"}} {
		all, first := solveRuns(t, args...), solveRuns(t, append(args, "--time-limit", "1h")...)
		assert.False(t, all.FirstHit)
		assert.Equal(t, all.Runs, all.Final.Trials)
		assert.Less(t, all.Final.Interval.Low, *all.Final.SuccessRate)
		assert.True(t, first.FirstHit)
		for _, tally := range []solvedTally{first.Final, first.Visited} {
			assert.Equal(t, solvedTally{BestRuns: tally.BestRuns}, tally)
		}
		assert.NotContains(t, succeed(t, append([]string{"solve", "--time-limit", "1h"}, args...)...), "%")
	}
}

// The cut is hard enough for the later runs to win, which have other settings.
func TestTheBestRunsSettingsGiveItAgain(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var edges [][]int
	for _, pair := range random.Perm(150 * 150)[:900] {
		edges = append(edges, []int{1 + pair/150, 151 + pair%150, 1 - 2*random.IntN(2)})
	}
	file, moved := saved(t, "cut.toml", "problem = 'max-cut'\nedges = "+tomlList(edges)), false
	for seed := 1; seed < 8000; seed += 1000 {
		found := solveRuns(t, file, "--time-limit", "1h", "--runs", "200", "--seed", strconv.Itoa(seed))
		s := found.Settings
		again := solveRuns(t, file, "--runs", "1", "--seed", fmt.Sprint(s.Seed), "--duration", decimal(s.Duration), "--noise", decimal(s.Noise), "--pump", decimal(s.Pump))
		assert.Equal(t, found.CircuitTime, again.CircuitTime)
		if found.Final.BestRuns > 0 {
			assert.Equal(t, found.Objective, again.Objective)
		}
		moved = moved || s.Noise != 1
	}
	assert.True(t, moved, "some winner should have another noise")
}

func TestWeightsBeyondTheCircuitsRangeAreStillSolved(t *testing.T) {
	edges := [][]int{{1, 2, 1e9}}
	for v := 2; v < 20; v++ {
		edges = append(edges, []int{v, v + 1, 1})
	}
	file := saved(t, "cut.toml", "problem = 'max-cut'\nedges = "+tomlList(edges))
	for _, flags := range [][]string{{"--phases", "2"}, {"--coupling", "passive"}} {
		solved := solveRuns(t, append(flags, file)...)
		assert.Equal(t, 1e9+18, *solved.Objective, flags)
		assert.Zero(t, solved.CircuitTime)
	}
}

func TestARunOfNoCyclesShowsItsStartingPhases(t *testing.T) {
	graph := randomClique(t, 30, 1)
	var chance solvedRuns
	assert.Equal(t, 3, oscgenJSON(t, &chance, "solve", graph.file, "--duration", "0.000001"))
	assert.Equal(t, graph.best, *solveRuns(t, graph.file).Objective)
}
