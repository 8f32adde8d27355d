package tests

import (
	"math"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type expectation struct {
	Objective        float64
	Seed, Runs, Hits int
}

func expectationOf(t *testing.T, name string) (expected expectation) {
	_, err := toml.DecodeFile(filepath.Join(filepath.Dir(example(name)), "expected.toml"), &expected)
	require.NoError(t, err)
	return expected
}

func expectedObjective(t *testing.T, name string) float64 { return expectationOf(t, name).Objective }

func eachExample(t *testing.T, test func(t *testing.T, name string)) {
	var list struct{ Problems []struct{ Name string } }
	oscgenJSON(t, &list, "problems")
	require.Len(t, list.Problems, 33)
	for _, problem := range list.Problems {
		t.Run(problem.Name, func(t *testing.T) { test(t, problem.Name) })
	}
}

func TestEveryExampleGoesThroughEveryCommand(t *testing.T) {
	eachExample(t, func(t *testing.T, name string) {
		t.Parallel()
		file := saved(t, "p.toml", succeed(t, "example", name))
		for _, flags := range [][]string{nil, {"--phases", "3"}} {
			var s solved
			oscgenJSON(t, &s, append([]string{"solve", file}, flags...)...)
			require.Equal(t, "valid", s.Status, flags)
			assert.Equal(t, expectedObjective(t, name), *s.Objective, flags)
		}
		assert.Contains(t, succeed(t, "spice", file, "--phases", "3"), "A pump at 3*f0")
		assert.Contains(t, succeed(t, "inspect", file), "oscillators")
		stored := succeed(t, "ir", file)
		assert.Equal(t, stored, succeed(t, "ir", saved(t, "p.json", stored)))
	})
}

// noDynamics leaves the oscillators where they start.
var noDynamics = []string{"--duration", "0.000001", "--pump", "0"}

// optimalRuns counts the runs of the model that end on an example's optimum.
func optimalRuns(t *testing.T, name string, runs int, flags ...string) solvedTally {
	var s struct {
		Objective *float64
		Final     solvedTally
	}
	oscgenJSON(t, &s, append([]string{"solve", example(name), "--threads", "1", "--runs", strconv.Itoa(runs)}, flags...)...)
	if s.Objective == nil || *s.Objective != expectedObjective(t, name) {
		return solvedTally{}
	}
	return s.Final
}

func TestChanceFailsOnTheExamplesAndTheModelSucceeds(t *testing.T) {
	const defaultRuns, manyRuns = 64, 100_000
	eachExample(t, func(t *testing.T, name string) {
		t.Parallel()
		assert.Positive(t, optimalRuns(t, name, defaultRuns).BestRuns)
		byChance := optimalRuns(t, name, defaultRuns, noDynamics...).BestRuns
		if name == "clique" {
			// The README's example is small on purpose, and shows that this control can succeed.
			assert.Positive(t, byChance)
			return
		}
		assert.Zero(t, byChance)
		assert.Less(t, optimalRuns(t, name, manyRuns, noDynamics...).BestRuns, manyRuns/1000)
	})
}

// runsByRule is how many runs give one hit with a probability of 99 %, if ngspice succeeds half as often as the model.
func runsByRule(modelRate float64) int {
	return int(math.Ceil(math.Log(0.01) / math.Log(1-modelRate/2)))
}

func TestRegressionCasesTakeTheirSeedsByRule(t *testing.T) {
	eachExample(t, func(t *testing.T, name string) {
		t.Parallel()
		expected, model := expectationOf(t, name), optimalRuns(t, name, 1000)
		require.NotNil(t, model.Interval)
		assert.Equal(t, 1, expected.Seed)
		assert.Equal(t, 1, expected.Hits)
		assert.True(t, runsByRule(model.Interval.High) <= expected.Runs && expected.Runs <= runsByRule(model.Interval.Low),
			"the rule gives runs = %d, not %d", runsByRule(*model.SuccessRate), expected.Runs)
	})
}

// This prints the table in docs/examples.md.
func TestLongEveryExampleInNgspice(t *testing.T) {
	long(t)
	eachExample(t, func(t *testing.T, name string) {
		const measuredRuns = 4
		expected := expectationOf(t, name)
		t.Logf("chance: %d of a million; model: %d of 1000",
			optimalRuns(t, name, 1_000_000, noDynamics...).BestRuns, optimalRuns(t, name, 1000).BestRuns)
		_, hits := inNgspice(t, example(name), measuredRuns, expected.Objective)
		for seed := measuredRuns + 1; hits == 0 && seed <= expected.Runs; seed++ {
			_, hits = inNgspice(t, example(name), 1, expected.Objective, "--seed", strconv.Itoa(seed))
		}
		assert.Positive(t, hits)
	})
}
