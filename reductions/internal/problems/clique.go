package problems

import (
	"fmt"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// VertexChoice is a graph whose candidates list chosen vertices.
type VertexChoice struct {
	*Graph
	Weights []float64
}

func readVertexChoice(in *reading.Input, g *Graph) VertexChoice {
	choice := VertexChoice{g, reading.VertexWeights(g)}
	in.NameWeights(choice.Weights)
	return choice
}

func (c VertexChoice) Describe(candidate []int) answers.Solution {
	return answers.Solution{Vertices: lists.Pick(c.Labels, candidate)}
}

// edgesInside counts the edges with both ends among the members. It is for validators.
func (c VertexChoice) edgesInside(member []bool, wanted bool) (edges, loops int) {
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

// Clique asks for the heaviest set of vertices that are all joined.
type Clique struct{ VertexChoice }

func readClique(in *reading.Input) Problem { return Clique{readVertexChoice(in, in.PlainGraph())} }

func (c Clique) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	gaps := encoding.GapConflicts(c.Graph)
	if e.Multipliers() && c.sparse(gaps.Pairs) {
		read, err := c.ByInhibition(e)
		return encoding.FirstK(e.K, c.Weights, read), err
	}
	return e.FreeSet(gaps, "vertex ", c.Weights, "two chosen vertices that are not joined")
}

func (c Clique) Validate(candidate []int) (float64, error) {
	edges, _ := c.edgesInside(answers.Membership(len(c.Labels), candidate), true)
	if missing := len(candidate)*(len(candidate)-1)/2 - edges; missing > 0 {
		return 0, fmt.Errorf("its %d vertices lack %d of the edges of a clique", len(candidate), missing)
	}
	return answers.TotalOf(c.Weights, candidate), nil
}
