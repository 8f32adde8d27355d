package reductions

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
)

func TestEveryLowestStateWithInhibitionIsAHeaviestClique(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		n := 2 + random.IntN(5)
		c := clique{vertexChoice{graph: &graph{}}}
		for v := range n {
			weight := 1.0
			if round%2 == 1 {
				weight = float64(random.IntN(12) - 2)
			}
			c.Labels, c.weights = append(c.Labels, strconv.Itoa(v)), append(c.weights, weight)
			for u := range v + 1 {
				if random.IntN(2) == 0 {
					c.Edges = append(c.Edges, edge{From: int32(u), To: int32(v), Weight: 1})
				}
			}
		}
		e := &encoder{}
		_, err := c.byInhibition(e)
		require.NoError(t, err)
		require.NoError(t, e.Model.Check())

		heaviest, lowest, lowestOfOthers := 0.0, math.Inf(1), math.Inf(1)
		for bits := range 1 << len(e.Labels) {
			x := make([]bool, len(e.Labels))
			for v := range x {
				x[v] = bits>>v&1 == 1
			}
			weight, err := c.validate(where(n, func(v int) bool { return x[v] }))
			if energy := e.Energy(x); err != nil || e.RowPenalty(x) > 0 {
				lowestOfOthers = min(lowestOfOthers, energy)
			} else {
				require.GreaterOrEqual(t, energy, -weight)
				lowest = min(lowest, energy)
			}
			if err == nil {
				heaviest = max(heaviest, weight)
			}
		}
		assert.InDelta(t, -heaviest, lowest, 1e-9, "round %d", round)
		assert.Greater(t, lowestOfOthers, lowest, "round %d", round)
	}
}

func TestOnlyALargeSparseCliqueGetsARow(t *testing.T) {
	ring := func(n, reach int) clique {
		c := clique{vertexChoice{graph: &graph{}}}
		for v := range n {
			c.Labels, c.weights = append(c.Labels, strconv.Itoa(v)), append(c.weights, 1)
			for step := 1; step <= reach; step++ {
				c.Edges = append(c.Edges, edge{From: int32(v), To: int32((v + step) % n), Weight: 1})
			}
		}
		return c
	}
	for _, c := range []struct {
		clique
		kind           ir.RowKind
		rows, products int
	}{
		{ring(700, 2), ir.MultiplierRows, 1, 1400},
		{ring(700, 2), ir.SquaredRows, 0, 700*699/2 - 1400},
		{ring(500, 2), ir.MultiplierRows, 0, 500*499/2 - 1000},
		{ring(800, 100), ir.MultiplierRows, 0, 800*799/2 - 80_000},
	} {
		e := &encoder{Settings: Settings{RowKind: c.kind}}
		_, err := c.encode(e)
		require.NoError(t, err)
		assert.Equal(t, [2]int{c.rows, c.products}, [2]int{len(e.Rows), len(e.Products)})
	}
}
