package tests

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

type expectation struct {
	Objective        float64
	Seed, Runs, Hits int
	Quick            bool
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

// The runs behind the rates in docs/examples.md.
const chanceRuns, rateRuns = 100_000, 1000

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
	const defaultRuns = 64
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
		assert.Less(t, optimalRuns(t, name, chanceRuns, noDynamics...).BestRuns, chanceRuns/1000)
	})
}

// runsByRule is how many runs give one hit with a probability of 99 %, if ngspice succeeds half as often as the model.
func runsByRule(modelRate float64) int {
	return int(math.Ceil(math.Log(0.01) / math.Log(1-modelRate/2)))
}

func TestRegressionCasesTakeTheirSeedsByRule(t *testing.T) {
	eachExample(t, func(t *testing.T, name string) {
		t.Parallel()
		expected, model := expectationOf(t, name), optimalRuns(t, name, rateRuns)
		require.NotNil(t, model.Interval)
		assert.Equal(t, 1, expected.Seed)
		assert.Equal(t, 1, expected.Hits)
		assert.True(t, runsByRule(model.Interval.High) <= expected.Runs && expected.Runs <= runsByRule(model.Interval.Low),
			"the rule gives runs = %d, not %d", runsByRule(*model.SuccessRate), expected.Runs)
	})
}

// These four decoders can make a best answer of a state that is not a ground state. The model must not rely on that.
func TestMostHitsNeedNoTidyingByTheDecoder(t *testing.T) {
	for _, name := range []string{"chromatic-number", "job-sequencing", "shortest-path", "steiner-tree"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			in, err := reductions.Load(example(name), reductions.LoadOptions{})
			require.NoError(t, err)
			encoded, err := in.Encode(reductions.Settings{Coupling: ir.Amplified, ClauseKind: ir.SwitchedClauses, RowKind: ir.MultiplierRows})
			require.NoError(t, err)
			circuit, err := emit.Build(encoded.Network, emit.DefaultProfile(), 1)
			require.NoError(t, err)
			network, hardware := compare.Model{Network: encoded.Network, Circuit: circuit}.ForSearch()
			model, best := encoded.Network.Graph.Model, expectedObjective(t, name)
			hits, groundStates := 0, 0
			count := func(_ behavioral.Record, readings []ir.Reading) {
				states := make([]ir.State, len(readings))
				for i, reading := range readings {
					states[i] = reading.State
				}
				if answer := encoded.Judge(states); answer.Valid && answer.Objective == best {
					if hits++; model.Energy(model.Assignment(states)) == best {
						groundStates++
					}
				}
			}
			_, err = behavioral.Search(t.Context(), network, behavioral.SearchOptions{Seed: 1, Runs: rateRuns, Threads: 1, Hardware: hardware, OnEnd: count})
			require.NoError(t, err)
			t.Logf("%d of %d hits are ground states", groundStates, hits)
			assert.Greater(t, 2*groundStates, hits)
		})
	}
}

// This test is not parallel, since regress gives each core a case of its own.
func TestQuickRegressionSetAndEveryDeckIsFresh(t *testing.T) {
	quick, all := 0, reductions.Problems()
	for _, problem := range all {
		if expectationOf(t, problem.Name).Quick {
			quick++
		}
	}
	// It starts at once, and so uses the core that the serial tests leave idle.
	var output strings.Builder
	regress := exec.CommandContext(t.Context(), binary, "regress", filepath.Join(root, "ngspice-decks"), "--quick")
	regress.Stdout, regress.Stderr = &output, &output
	require.NoError(t, regress.Start())
	t.Parallel()
	err := regress.Wait()
	printed := output.String()
	require.NoError(t, err, printed)
	t.Log(printed)
	assert.Contains(t, printed, fmt.Sprintf("\n%d passed, 0 failed, 0 updated, %d not run", quick, len(all)-quick))
}

// measuredRuns is how many seeds every example gets in ngspice, hit or miss.
const measuredRuns = 2

// This prints the figures of the table in docs/examples.md.
func TestLongEveryExampleInNgspice(t *testing.T) {
	long(t)
	eachExample(t, func(t *testing.T, name string) {
		expected := expectationOf(t, name)
		t.Logf("chance: %d of %d; model: %d of %d",
			optimalRuns(t, name, chanceRuns, noDynamics...).BestRuns, chanceRuns, optimalRuns(t, name, rateRuns).BestRuns, rateRuns)
		_, hits := inNgspice(t, example(name), measuredRuns, expected.Objective)
		for seed := measuredRuns + 1; hits == 0 && seed <= expected.Runs; seed++ {
			_, hits = inNgspice(t, example(name), 1, expected.Objective, "--seed", strconv.Itoa(seed))
		}
		assert.Positive(t, hits)
	})
}

func TestLongExamplesFailWithTheirCouplingsOpen(t *testing.T) {
	long(t)
	for _, name := range []string{"clique-cover", "coloring", "feedback-arc-set", "independent-set", "min-cut", "number-partition", "potts", "set-packing"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			assert.Zero(t, hitsWithout(t, couplingValue, puzzle{name, example(name), expectedObjective(t, name)}, measuredRuns))
		})
	}
}
