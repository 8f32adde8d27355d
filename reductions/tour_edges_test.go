package reductions

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/oscgen/oscgen/ir"
)

// towns returns a tour of cities in clumps, which invite loops of their own. One way may be longer than the other.
func towns(random *rand.Rand, n int, symmetric bool) string {
	places, from := make([]complex128, n), -1
	for v := range places {
		places[v] = complex(float64(100*random.IntN(3)+random.IntN(20)), float64(random.IntN(20)))
	}
	return "problem = 'tsp'\ndistances = " + list(n, func() string {
		to := -1
		from++
		return list(n, func() string {
			to++
			way := places[to] - places[from]
			length := math.Round(math.Hypot(real(way), imag(way)))
			if !symmetric && from < to {
				length += float64(1 + random.IntN(5))
			}
			return fmt.Sprint(length)
		})
	})
}

func withLegs(t *testing.T, text string) (*Encoded, *ir.Model) {
	t.Helper()
	e, err := parse(t, text).Encode(withRows)
	require.NoError(t, err)
	require.NotNil(t, e.Network.Graph.Model.Connected)
	return e, e.Network.Graph.Model
}

// along returns the states that choose the legs of some loops.
func along(t *testing.T, m *ir.Model, loops ...[]int) []ir.State {
	t.Helper()
	states := make([]ir.State, len(m.Labels))
	for _, loop := range loops {
		for i, from := range loop {
			to := loop[(i+1)%len(loop)]
			v := slices.Index(m.Connected.Edges, [2]int32{int32(from), int32(to)})
			if v < 0 {
				v = slices.Index(m.Connected.Edges, [2]int32{int32(to), int32(from)})
			}
			states[v] = ir.T
		}
	}
	return states
}

func TestEveryTourMeetsEveryRowAndCostsItsLength(t *testing.T) {
	random, steering := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for _, n := range []int{3, 4, 5, 6, 7, 12, 30} {
		for _, symmetric := range []bool{true, false} {
			e, m := withLegs(t, towns(random, n, symmetric))
			require.Len(t, m.Labels, map[bool]int{true: n * (n - 1) / 2, false: n * (n - 1)}[symmetric])
			var orders [][]int
			if n <= 7 {
				orders = slices.DeleteFunc(combin.Permutations(n, n), func(order []int) bool { return order[0] != 0 })
			}
			// A random tour is far from a row's bound. One that visits the row's cities together is on it.
			for _, r := range m.Rows {
				if r.Equality {
					continue
				}
				steering[symmetric]++
				inside, order := make([]int, n), random.Perm(n)
				for _, term := range r.Terms {
					inside[m.Connected.Edges[term.Var][0]], inside[m.Connected.Edges[term.Var][1]] = 1, 1
				}
				slices.SortStableFunc(order, func(a, b int) int { return inside[a] - inside[b] })
				orders = append(orders, order)
				if rest := slices.IndexFunc(order, func(v int) bool { return inside[v] == 1 }); assert.Positive(t, rest, r.Label) {
					assert.Equal(t, 1.0, r.Violation(m.Assignment(along(t, m, order[rest:]))), "a loop of its own breaks %q", r.Label)
				}
			}
			for _, order := range orders {
				states := along(t, m, order)
				require.Zero(t, m.RowPenalty(m.Assignment(states)), "%d cities: %v", n, order)
				length, err := e.instance.problem.Validate(order)
				require.NoError(t, err)
				answer := e.Decode(states)
				require.True(t, answer.Valid, answer.Reason)
				require.Equal(t, length, answer.Objective)
				require.InDelta(t, length, m.Energy(m.Assignment(states)), 1e-9)
			}
		}
	}
	assert.Positive(t, min(steering[true], steering[false]), "rows against subtours")
}

func TestTheLegsDecodeJustWhereTheCellsAreDone(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const clique = "vertices = 4\nedges = [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]]"
	for _, c := range []struct {
		text  string
		tours int
	}{
		{towns(random, 6, true), 60}, {towns(random, 4, false), 6},
		{"problem = 'hamilton-path'\n" + clique, 12},
		{"problem = 'hamilton-path'\nvertices = 3\ndirected = true\nedges = [[1, 2], [2, 1], [2, 3], [3, 1]]", 3},
		{"problem = 'hamilton-cycle'\nvertices = 6\nedges = [[1, 2], [2, 3], [1, 3], [4, 5], [5, 6], [4, 6], [3, 4]]", 0},
	} {
		e, m := withLegs(t, c.text)
		tours := 0
		for digits := range words(len(m.Labels), 2) {
			states := asStates(digits)
			valid := e.Decode(states).Valid
			if valid != (m.RowPenalty(m.Assignment(states)) == 0) {
				require.Fail(t, "the rows and the decoder differ", "%s\n%v", c.text, digits)
			}
			if valid {
				tours++
			}
		}
		assert.Equal(t, c.tours, tours, c.text)
	}
}

func TestDecodeSaysWhyLegsAreNoTour(t *testing.T) {
	for _, c := range []struct {
		symmetric bool
		loops     [][]int
		reason    string
	}{
		{true, [][]int{{0, 1, 2}, {3, 4, 5}}, "the legs from 1 do not form one loop"},
		{false, [][]int{{0, 1}, {2, 3, 4, 5}}, "the legs from 1 do not form one loop"},
		{true, [][]int{{0, 1, 2, 3, 4}}, "0 chosen legs lead from 6, not 2"},
		{true, [][]int{{0, 1, 2}, {2, 3, 4, 5}}, "4 chosen legs lead from 3, not 2"},
		{false, [][]int{{0, 1, 2}, {2, 3, 4, 5}}, "2 chosen legs lead from 3, not 1"},
	} {
		e, m := withLegs(t, towns(rand.New(rand.NewPCG(5, 6)), 6, c.symmetric))
		states := along(t, m, c.loops...)
		answer := e.Decode(states)
		assert.False(t, answer.Valid)
		assert.Contains(t, answer.Reason, c.reason)
		assert.Positive(t, m.RowPenalty(m.Assignment(states)))
	}
}
