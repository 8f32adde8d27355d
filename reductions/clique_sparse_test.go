package reductions

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

func TestEveryLowestStateWithInhibitionIsAHeaviestClique(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		n := 2 + random.IntN(5)
		c := problems.Clique{VertexChoice: problems.VertexChoice{Graph: &content.Graph{}}}
		for v := range n {
			weight := 1.0
			if round%2 == 1 {
				weight = float64(random.IntN(12) - 2)
			}
			c.Labels, c.Weights = append(c.Labels, strconv.Itoa(v)), append(c.Weights, weight)
			for u := range v + 1 {
				if random.IntN(2) == 0 {
					c.Edges = append(c.Edges, content.Edge{From: int32(u), To: int32(v), Weight: 1})
				}
			}
		}
		e := &encoding.Encoder{}
		_, err := c.ByInhibition(e)
		require.NoError(t, err)
		require.NoError(t, e.Check())

		heaviest, lowest, lowestOfOthers := 0.0, math.Inf(1), math.Inf(1)
		for bits := range 1 << len(e.Labels) {
			x := make([]bool, len(e.Labels))
			for v := range x {
				x[v] = bits>>v&1 == 1
			}
			weight, err := c.Validate(lists.Where(n, func(v int) bool { return x[v] }))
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
	ring := func(n, reach int) problems.Clique {
		c := problems.Clique{VertexChoice: problems.VertexChoice{Graph: &content.Graph{}}}
		for v := range n {
			c.Labels, c.Weights = append(c.Labels, strconv.Itoa(v)), append(c.Weights, 1)
			for step := 1; step <= reach; step++ {
				c.Edges = append(c.Edges, content.Edge{From: int32(v), To: int32((v + step) % n), Weight: 1})
			}
		}
		return c
	}
	for _, c := range []struct {
		problems.Clique
		kind           ir.RowKind
		rows, products int
	}{
		{ring(700, 2), ir.MultiplierRows, 1, 1400},
		{ring(700, 2), ir.SquaredRows, 0, 700*699/2 - 1400},
		{ring(500, 2), ir.MultiplierRows, 0, 500*499/2 - 1000},
		{ring(800, 100), ir.MultiplierRows, 0, 800*799/2 - 80_000},
	} {
		e := Settings{RowKind: c.kind}.encoder(encoding.Question{})
		_, err := c.Encode(e)
		require.NoError(t, err)
		assert.Equal(t, [2]int{c.rows, c.products}, [2]int{len(e.Rows), len(e.Products)})
	}
}
