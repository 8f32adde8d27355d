package reductions

import (
	"math"
	"slices"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// The exact methods here see the instance alone, and none of its encodings.
func TestExamplesExpectTheirOptimum(t *testing.T) {
	for _, entry := range problems.All {
		t.Run(entry.Name, func(t *testing.T) {
			t.Parallel()
			folder := "../ngspice-decks/" + entry.Name
			in, err := Load(folder+"/problem.toml", LoadOptions{})
			require.NoError(t, err)
			require.Equal(t, entry.Name, in.Problem)
			assert.Empty(t, in.Notes)
			var expected struct{ Objective float64 }
			_, err = toml.DecodeFile(folder+"/expected.toml", &expected)
			require.NoError(t, err)
			assert.Equal(t, expected.Objective, answers.Tidy(optimumOfExample(t, in)))
		})
	}
}

// optimumOfExample tries every candidate, except in the problems that have too many.
func optimumOfExample(t *testing.T, in *Instance) float64 {
	switch p := in.problem.(type) {
	case *problems.Maze:
		return float64(mazeDistance(p))
	case *problems.ShortestPath:
		return bellmanFord(p)
	case *problems.Jobs:
		return leastPenalty(p)
	case problems.Coloring:
		colors := 1
		for !canColor(p, nil, colors) {
			colors++
		}
		return float64(colors)
	}
	best, exists := optimum(in)
	require.True(t, exists)
	return best
}

func bellmanFord(p *problems.ShortestPath) float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(p.Labels))
	distance[p.Source] = 0
	for range p.Labels {
		for _, e := range p.Edges {
			if distance[e.To] = min(distance[e.To], distance[e.From]+e.Weight); !p.Directed {
				distance[e.From] = min(distance[e.From], distance[e.To]+e.Weight)
			}
		}
	}
	return distance[p.Target]
}

// leastPenalty finds the best order of each set of jobs from those of its subsets, by trying each job last.
func leastPenalty(j *problems.Jobs) float64 {
	least := make([]float64, 1<<len(j.Names))
	for set := 1; set < len(least); set++ {
		members := lists.Where(len(j.Names), func(job int) bool { return set>>job&1 == 1 })
		least[set] = math.Inf(1)
		for _, last := range members {
			penalty := least[set&^(1<<last)]
			if answers.TotalOf(j.Durations, members) > j.Deadlines[last] {
				penalty += j.Penalties[last]
			}
			least[set] = min(least[set], penalty)
		}
	}
	return least[len(least)-1]
}

// canColor reports whether the colours of the first vertices extend to all, by backtracking.
func canColor(c problems.Coloring, given []int, colors int) bool {
	next := len(given)
	if next == len(c.Labels) {
		return true
	}
	for color := range colors {
		clashes := lists.Where(next, func(v int) bool {
			joined := slices.ContainsFunc(c.Edges, func(e content.Edge) bool { return int(min(e.From, e.To)) == v && int(max(e.From, e.To)) == next })
			return given[v] == color && joined != c.Cliques
		})
		if len(clashes) == 0 && canColor(c, append(given, color), colors) {
			return true
		}
	}
	return false
}
