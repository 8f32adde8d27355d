package reductions

import (
	"math"
	"slices"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The exact methods here see the instance alone, and none of its encodings.
func TestExamplesExpectTheirOptimum(t *testing.T) {
	for _, entry := range table {
		t.Run(entry.name, func(t *testing.T) {
			t.Parallel()
			folder := "../ngspice-decks/" + entry.name
			in, err := Load(folder+"/problem.toml", LoadOptions{})
			require.NoError(t, err)
			require.Equal(t, entry.name, in.Problem)
			assert.Empty(t, in.Notes)
			var expected struct{ Objective float64 }
			_, err = toml.DecodeFile(folder+"/expected.toml", &expected)
			require.NoError(t, err)
			assert.Equal(t, expected.Objective, tidy(optimumOfExample(t, in)))
		})
	}
}

// optimumOfExample tries every candidate, except in the problems that have too many.
func optimumOfExample(t *testing.T, in *Instance) float64 {
	switch p := in.problem.(type) {
	case *maze:
		return float64(mazeDistance(p))
	case *shortestPath:
		return bellmanFord(p)
	case *jobs:
		return leastPenalty(p)
	case coloring:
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

func bellmanFord(p *shortestPath) float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(p.Labels))
	distance[p.source] = 0
	for range p.Labels {
		for _, e := range p.Edges {
			if distance[e.To] = min(distance[e.To], distance[e.From]+e.Weight); !p.Directed {
				distance[e.From] = min(distance[e.From], distance[e.To]+e.Weight)
			}
		}
	}
	return distance[p.target]
}

// leastPenalty finds the best order of each set of jobs from those of its subsets, by trying each job last.
func leastPenalty(j *jobs) float64 {
	least := make([]float64, 1<<len(j.names))
	for set := 1; set < len(least); set++ {
		members := where(len(j.names), func(job int) bool { return set>>job&1 == 1 })
		least[set] = math.Inf(1)
		for _, last := range members {
			penalty := least[set&^(1<<last)]
			if totalOf(j.durations, members) > j.deadlines[last] {
				penalty += j.penalties[last]
			}
			least[set] = min(least[set], penalty)
		}
	}
	return least[len(least)-1]
}

// canColor reports whether the colours of the first vertices extend to all, by backtracking.
func canColor(c coloring, given []int, colors int) bool {
	next := len(given)
	if next == len(c.Labels) {
		return true
	}
	for color := range colors {
		clashes := where(next, func(v int) bool {
			joined := slices.ContainsFunc(c.Edges, func(e edge) bool { return int(min(e.From, e.To)) == v && int(max(e.From, e.To)) == next })
			return given[v] == color && joined != c.cliques
		})
		if len(clashes) == 0 && canColor(c, append(given, color), colors) {
			return true
		}
	}
	return false
}
