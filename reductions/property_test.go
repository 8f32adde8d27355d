package reductions

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

func parse(t testing.TB, text string) *Instance {
	t.Helper()
	in, err := Read(strings.NewReader(text), "p.toml", LoadOptions{})
	require.NoError(t, err, text)
	return in
}

var errTooLarge = errors.New("too many states to try")

// solveExactly is Solve with an exhaustive search as the machine. It checks that
// all minimisers of a network agree, and that their energy is the objective.
func solveExactly(t *testing.T, in *Instance, settings Settings) (Answer, error) {
	return in.Solve(settings, func(e *Encoded, _ int) (Answer, error) {
		minimisers, energy := groundStates(t, e)
		if minimisers == nil {
			return Answer{}, errTooLarge
		}
		first := e.Decode(minimisers[0])
		for _, states := range minimisers {
			answer := e.Decode(states)
			require.Equal(t, first.Valid, answer.Valid, "%v: %s%s", states, first.Reason, answer.Reason)
			if e.K == nil {
				require.InDelta(t, first.Score, answer.Score, 1e-9)
			}
		}
		switch {
		case !first.Valid || e.K != nil && in.goal != reading.Decide:
		case in.Problem == "number-partition":
			require.InDelta(t, first.Objective*first.Objective, energy, 1e-6)
		default:
			require.InDelta(t, first.Score, energy, 1e-6, "the energy is the objective, constant included")
		}
		return first, nil
	})
}

var withRows = Settings{Encoding: ir.Compact, Coupling: ir.Amplified, RowKind: ir.MultiplierRows}

func TestEveryMinimiserIsAnOptimum(t *testing.T) {
	const instances = 40
	for _, entry := range problems.All {
		generate := generators[entry.Name]
		if entry.Name == "maze" || entry.Name == "logic" {
			continue // they settle from a start, and have tests of their own
		}
		for _, settings := range []Settings{{Encoding: ir.Compact}, {Encoding: ir.Compact, Phases: 3}, {Encoding: ir.Paper}, withRows} {
			t.Run(fmt.Sprint(entry.Name, " ", settings.Encoding, settings.Phases, settings.RowKind), func(t *testing.T) {
				t.Parallel()
				answered := map[bool]int{}
				for seed := range uint64(instances) {
					text := fmt.Sprintf("problem = %q\n%s", entry.Name, generate(dice{rand.New(rand.NewPCG(seed, uint64(settings.Phases))), settings.Encoding == ir.Paper}))
					in := parse(t, text)
					if p, ok := in.problem.(*problems.Potts); ok && p.Q == 4 && settings.Phases == 3 {
						continue
					}
					answer, err := solveExactly(t, in, settings)
					if errors.Is(err, errTooLarge) {
						continue
					}
					if _, proved := errors.AsType[*InfeasibleError](err); !proved {
						require.NoError(t, err, text)
					}
					best, exists := optimum(in)
					require.Equal(t, exists, answer.Valid, "%s\n%s %v", text, answer.Reason, err)
					if answered[exists]++; exists && in.k == nil && in.goal != reading.Decide {
						require.InDelta(t, best, answer.Objective, 1e-9, text)
					}
					checkPlannedSize(t, in, settings)
				}
				assert.GreaterOrEqual(t, answered[true]+answered[false], instances/2, "instances small enough to search")
				assert.Positive(t, answered[true], "yes-instances")
				if entry.Name != "potts" {
					assert.Positive(t, answered[false], "no-instances")
				}
			})
		}
	}
}

// checkPlannedSize holds an encoding's size formulas against what it builds.
func checkPlannedSize(t *testing.T, in *Instance, settings Settings) {
	e := settings.encoder(encoding.Question{K: in.k})
	if _, err := in.draft(settings, e).finish(); err != nil || e.Graph != nil {
		return
	}
	literals := 0
	for _, c := range e.Clauses {
		literals += len(c.Lits)
	}
	require.Equal(t, encoding.Size{Variables: lists.Count(e.Labels), Products: e.Planned.Products, Clauses: lists.Count(e.Clauses), Literals: float64(literals), Terms: e.Planned.Terms}, e.Planned)
	require.LessOrEqual(t, lists.Count(e.Products), e.Planned.Products)
}
