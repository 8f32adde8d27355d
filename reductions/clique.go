package reductions

import (
	"fmt"
	"strings"
)

// vertexChoice is a graph whose candidates list chosen vertices.
type vertexChoice struct {
	*graph
	weights []float64
}

func (in *input) vertexChoice(g *graph) vertexChoice {
	choice := vertexChoice{g, vertexWeights(g)}
	in.nameWeights(choice.weights)
	return choice
}

// nameWeights makes the headline speak of weight where things have weights.
func (in *input) nameWeights(weights []float64) {
	if !allOnes(weights) {
		in.headline = strings.Replace(in.headline, "size", "weight", 1)
	}
}

func (c vertexChoice) describe(candidate []int) Solution {
	return Solution{Vertices: pick(c.Labels, candidate)}
}

// edgesInside counts the edges with both ends among the members. It is for validators.
func (c vertexChoice) edgesInside(member []bool, wanted bool) (edges, loops int) {
	for _, e := range c.Edges {
		switch {
		case member[e.From] != wanted || member[e.To] != wanted:
		case e.From == e.To:
			loops++
		default:
			edges++
		}
	}
	return edges, loops
}

type clique struct{ vertexChoice }

func readClique(in *input) problem { return clique{in.vertexChoice(in.plainGraph())} }

func (c clique) encode(e *encoder) (decoder, error) {
	gaps := gapConflicts(c.graph)
	if e.multipliers() && c.sparse(gaps.pairs) {
		read, err := c.byInhibition(e)
		return firstK(e.k, c.weights, read), err
	}
	return e.freeSet(gaps, "vertex ", c.weights, "two chosen vertices that are not joined")
}

func (c clique) validate(candidate []int) (float64, error) {
	edges, _ := c.edgesInside(membership(len(c.Labels), candidate), true)
	if missing := len(candidate)*(len(candidate)-1)/2 - edges; missing > 0 {
		return 0, fmt.Errorf("its %d vertices lack %d of the edges of a clique", len(candidate), missing)
	}
	return totalOf(c.weights, candidate), nil
}
