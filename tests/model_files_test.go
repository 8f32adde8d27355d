package tests

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

func modelFiles(t *testing.T, printed any, args ...string) {
	r := execute(t, "", modelsPython(t), append([]string{filepath.Join(root, "tests", "model_files.py")}, args...)...)
	require.Zero(t, r.Status, r.Stderr)
	require.NoError(t, json.Unmarshal([]byte(r.Stdout), printed))
}

type writtenModel struct {
	Path    string
	Options reductions.LoadOptions
	// Least has the lower bounds that are not 0.
	Least  map[string]int
	States []struct {
		Values map[string]int
		// Objective is nil for a state that breaks a constraint.
		Objective *float64
	}
}

// statesFor puts a network's variables into the states that stand for some values, going by their labels.
func statesFor(t *testing.T, in *reductions.Instance, g *ir.Graph, values, least map[string]int) []ir.State {
	bit := regexp.MustCompile(`^(?:variable|spin) (.*?)(?:, bit \d+ \(\+(\d+)\))?$`)
	states, left := make([]ir.State, len(g.Nodes)), maps.Clone(values)
	order := make([]int, len(g.Model.Labels))
	for v := range order {
		order[v] = v
	}
	step := func(v int) int {
		n, _ := strconv.Atoi(cmp.Or(bit.FindStringSubmatch(g.Model.Labels[v])[2], "1"))
		return n
	}
	slices.SortStableFunc(order, func(a, b int) int { return step(b) - step(a) })
	for _, v := range order {
		name := bit.FindStringSubmatch(g.Model.Labels[v])[1]
		require.Contains(t, values, name, in.Problem)
		if states[v] = ir.F; left[name]-least[name] >= step(v) {
			states[v], left[name] = ir.T, left[name]-step(v)
		}
	}
	return states
}

func TestEnergiesAgreeWithDimodAndHiGHS(t *testing.T) {
	var models []writtenModel
	modelFiles(t, &models, "write", t.TempDir())
	feasible := map[bool]int{}
	for _, model := range models {
		t.Run(filepath.Base(model.Path), func(t *testing.T) {
			model.Options.Settings = reductions.Settings{Coupling: ir.Amplified, RowKind: ir.MultiplierRows}
			in, err := reductions.Load(model.Path, model.Options)
			require.NoError(t, err)
			encoded, err := in.Encode(in.Settings)
			require.NoError(t, err)
			g, sign := encoded.Network.Graph, encoded.Score(1)
			for _, state := range model.States {
				states := statesFor(t, in, g, state.Values, model.Least)
				answer := encoded.Decode(states)
				feasible[answer.Valid]++
				if require.Equal(t, state.Objective != nil, answer.Valid, answer.Reason); !answer.Valid {
					continue
				}
				assert.InDelta(t, *state.Objective, answer.Objective, 1e-6, "the validator")
				assert.InDelta(t, *state.Objective, sign*g.Energy(states), 1e-6, "the network")
				if in.Problem == "ising" {
					assert.Equal(t, state.Values, answer.Solution.Spins)
				} else {
					assert.Equal(t, state.Values, answer.Solution.Values)
				}
			}
		})
	}
	assert.Positive(t, feasible[true])
	assert.Positive(t, feasible[false])
}

func TestDimodAndHiGHSSolveTheExports(t *testing.T) {
	folder := t.TempDir()
	sources, err := filepath.Glob(small("*"))
	require.NoError(t, err)
	var models []writtenModel
	modelFiles(t, &models, "write", folder)
	for _, model := range models {
		if name := filepath.Base(model.Path); strings.HasSuffix(name, ".lp") || strings.HasSuffix(name, ".json") {
			sources = append(sources, model.Path)
		}
	}
	var exports []string
	var wanted []float64
	for _, source := range append(sources, example("ising")) {
		var s struct {
			Problem   string
			Objective *float64
		}
		oscgenJSON(t, &s, "solve", source, "--threads", "1", "--runs", "256")
		for format, extension := range map[string]string{"lp": ".lp", "dimod": ".json"} {
			export := filepath.Join(folder, "export-"+filepath.Base(source)+extension)
			r := oscgen(t, "", "ir", source, "--to", format, "-o", export)
			if s.Problem == "maze" || s.Problem == "logic" {
				assert.Contains(t, r.Stderr, "so it has no model to export")
				continue
			}
			require.Zero(t, r.Status, r.Stderr)
			objective := *s.Objective
			switch {
			case slices.Contains([]string{"subset-sum", "hamilton-path", "hamilton-cycle", "exact-cover", "3d-matching", "coloring"}, s.Problem):
				objective = 0 // the answer is yes
			case strings.Contains(r.Stderr, "the square of the difference"):
				objective *= objective
			case strings.Contains(r.Stderr, "the negative of the objective"):
				objective = -objective
			}
			exports, wanted = append(exports, export), append(wanted, objective)
		}
	}
	var optima []map[string]float64
	modelFiles(t, &optima, append([]string{"solve"}, exports...)...)
	exhausted := 0
	for i, found := range optima {
		for solver, optimum := range found {
			assert.InDelta(t, wanted[i], optimum, 1e-6, "%s on %s", solver, filepath.Base(exports[i]))
		}
		if len(found) == 1 {
			exhausted++
		}
	}
	assert.GreaterOrEqual(t, exhausted, 25, "models small enough for dimod to try every state")
}

func TestPublicIsingModelsReachTheirEnergies(t *testing.T) {
	for file, energy := range map[string]float64{"chimera128.txt": -210.933, "pegasus4.txt": -469} {
		var s struct {
			Objective  float64
			Convention string
			Solution   struct{ Spins map[string]int }
		}
		path := beside(t, "more-instances/ising/"+file)
		oscgenJSON(t, &s, "solve", path, "--problem", "ising", "--time-limit", "2m", "--target", fmt.Sprint(energy))
		assert.LessOrEqual(t, s.Objective, energy, file)
		assert.Equal(t, "least Σ J·s·s + Σ h·s", s.Convention)
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		sum := 0.0
		for line := range strings.Lines(string(text)) {
			var i, j string
			var value float64
			if _, err := fmt.Sscan(line, &i, &j, &value); err == nil && i != j {
				value *= float64(s.Solution.Spins[j])
			}
			sum += value * float64(s.Solution.Spins[i])
		}
		assert.InDelta(t, s.Objective, sum, 1e-6, file)
	}
}

func TestPublicKnapsacksAreRead(t *testing.T) {
	for name, optimum := range map[string]float64{"uncorrelated50": 20995, "weak50": 15768, "strong50": 17539} {
		assert.Equal(t, optimum, objectiveOf(t, beside(t, "more-instances/knapsack/"+name+".kp"), "--time-limit", "2m", "--target", fmt.Sprint(optimum)), name)
	}
}
