package encoding

import (
	"cmp"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// ArcsOf lists each arc that is not a loop. An undirected edge is two arcs.
func ArcsOf(g *content.Graph) []content.Edge {
	var arcs []content.Edge
	for _, e := range g.Edges {
		if e.From == e.To {
			continue
		}
		if arcs = append(arcs, e); !g.Directed {
			arcs = append(arcs, content.Edge{From: e.To, To: e.From, Weight: e.Weight})
		}
	}
	return arcs
}

// HeaviestSum returns the weight of the count heaviest edges.
func HeaviestSum(edges []content.Edge, count int) (sum float64) {
	sorted := slices.SortedFunc(slices.Values(edges), func(a, b content.Edge) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, e := range sorted[:min(count, len(sorted))] {
		sum += e.Weight
	}
	return sum
}

// EdgeWeights lists the weights of edges.
func EdgeWeights(edges []content.Edge) []float64 {
	weights := make([]float64, len(edges))
	for i, e := range edges {
		weights[i] = e.Weight
	}
	return weights
}

// ArcLabel names an arc by its ends.
func ArcLabel(g *content.Graph, e content.Edge) string {
	return g.Labels[e.From] + " to " + g.Labels[e.To]
}
