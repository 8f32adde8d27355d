package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

type vertexCover struct{ VertexChoice }

func readVertexCover(in *reading.Input) Problem {
	return vertexCover{readVertexChoice(in, in.PlainGraph())}
}

func (c vertexCover) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if e.Paper() {
		k, err := e.UnweightedK(c.Weights, len(c.Labels))
		if err != nil {
			return nil, err
		}
		x, err := c.coverInSlots(e, min(k, len(c.Labels)))
		return encoding.InSlots(x, true), err
	}
	if err := e.Plan(encoding.Size{Variables: lists.Count(c.Labels), Products: lists.Count(c.Edges)}); err != nil {
		return nil, err
	}
	outside := e.Variables("vertex ", c.Labels)
	for v, weight := range c.Weights {
		e.AddLinear(weight, outside[v])
		outside[v] = -outside[v]
	}
	e.ChargePairs(encoding.EdgeConflicts(c.Graph), outside, c.Weights, "an edge that is not covered")
	return encoding.TrueAmong(len(outside)), nil
}

// coverInSlots is the paper's encoding of a cover by exactly k vertices.
func (c VertexChoice) coverInSlots(e *encoding.Encoder, k int) (encoding.Grid, error) {
	if k == 0 && len(c.Edges) > 0 {
		return nil, encoding.Infeasible("the graph has an edge, which needs a vertex in the cover")
	}
	x, penalty, err := e.Slots(c.Labels, k, encoding.Size{Clauses: lists.Count(c.Edges), Literals: 2 * float64(k) * lists.Count(c.Edges)})
	if err != nil {
		return nil, err
	}
	for _, link := range c.Edges {
		e.AddClause(penalty, slices.Concat[[]ir.Lit](x[link.From], x[link.To])...)
	}
	return x, nil
}

func (c vertexCover) Validate(candidate []int) (float64, error) {
	if edges, loops := c.edgesInside(answers.Membership(len(c.Labels), candidate), false); edges+loops > 0 {
		return 0, fmt.Errorf("it misses %d of %d edges", edges+loops, len(c.Edges))
	}
	return answers.TotalOf(c.Weights, candidate), nil
}
