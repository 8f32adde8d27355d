package regress

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
)

const (
	oneRun   = "version = 2\nquick = false\nseed = 10\ncoupling = \"amplified\"\nstatus = \"valid\"\nobjective = 4.0\n"
	fiveRuns = "version = 5\nquick = false\nseed = 10\nruns = 5\nhits = 2\ncoupling = \"amplified\"\nstatus = \"valid\"\nobjective = 4.0\n"
)

// runCase runs a case that maximises, whose seeds from 10 on give the objectives; 0 stands for no answer.
func runCase(t *testing.T, expected string, mode Mode, objectives ...float64) (outcome Outcome, seeds []uint64, recorded string) {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{ProblemFile: "", deckFile: "deck", expectedFile: expected} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	cases, err := Find(folder)
	require.NoError(t, err)
	simulate := func(_ context.Context, seed uint64) (Result, error) {
		seeds = append(seeds, seed)
		if objective := objectives[seed-10]; objective != 0 {
			return Result{Status: "valid", Objective: &objective, Rank: ir.Rank{Valid: true, Score: -objective}}, nil
		}
		return Result{Status: "not-found"}, nil
	}
	outcome = cases[0].Run(t.Context(), mode, func() (Generated, error) {
		return Generated{Deck: []byte("deck"), Coupling: ir.Amplified, Clauses: ir.OscillatorClauses, Rows: ir.SquaredRows, Simulate: simulate}, nil
	})
	after, err := os.ReadFile(filepath.Join(folder, expectedFile))
	require.NoError(t, err)
	return outcome, seeds, string(after)
}

func TestRunsStopOnceTheVerdictIsSettled(t *testing.T) {
	outcome, seeds, _ := runCase(t, fiveRuns, Mode{Simulate: true}, 4, 0, 4, 4, 4)
	assert.Equal(t, Passed, outcome.Verdict)
	assert.Equal(t, []uint64{10, 11, 12}, seeds)
	var junit strings.Builder
	require.NoError(t, WriteJUnit(&junit, []Outcome{outcome}))
	assert.Contains(t, junit.String(), "<system-out>valid with objective 4 in 2 of 3 runs (it needs 2 of 5)")

	outcome, seeds, _ = runCase(t, fiveRuns, Mode{Simulate: true}, 3, 0, 5, 3, 4)
	assert.Equal(t, Failed, outcome.Verdict)
	assert.Contains(t, outcome.Message, "in 0 of 4 runs")
	assert.Len(t, seeds, 4)
}

func TestUpdateRecordsTheBestOfAllRunsAndKeepsTheQuota(t *testing.T) {
	update, better := Mode{Simulate: true, Update: true}, strings.Replace(fiveRuns, "4.0", "5.0", 1)
	outcome, _, recorded := runCase(t, fiveRuns, update, 4, 4, 0, 5, 5)
	assert.Equal(t, Updated, outcome.Verdict)
	assert.Equal(t, better, recorded)

	outcome, _, recorded = runCase(t, fiveRuns, update, 4, 4, 4, 4, 5)
	assert.Equal(t, Failed, outcome.Verdict, "a rare best result is not traded for a common worse one")
	assert.Equal(t, better, recorded)
}

func TestOnlyACaseWithSeveralRunsHasVersion5(t *testing.T) {
	_, _, recorded := runCase(t, oneRun, Mode{Update: true, Quota: Quota{5, 2}})
	assert.Equal(t, fiveRuns, recorded)
	_, _, recorded = runCase(t, fiveRuns, Mode{Update: true, Quota: Quota{1, 1}})
	assert.Equal(t, oneRun, recorded)
	_, _, recorded = runCase(t, oneRun, Mode{Simulate: true, Update: true}, 3)
	assert.Equal(t, strings.Replace(oneRun, "4.0", "3.0", 1), recorded)
}

func TestAnImpossibleQuotaIsRefused(t *testing.T) {
	for text, want := range map[string]string{"runs = 0": "at least 1", "hits = -1": "at least 1", "runs = 2\nhits = 3": "more than runs"} {
		outcome, _, _ := runCase(t, text, Mode{Simulate: true})
		assert.ErrorContains(t, outcome.Err, want)
	}
}
