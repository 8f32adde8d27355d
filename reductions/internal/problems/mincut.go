package problems

import (
	"errors"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// minCut parts a source from a target or, without terminals, any vertex from any other.
type minCut struct {
	cut
	terminals []int
}

func readMinCut(in *reading.Input) Problem {
	g := in.Graph()
	in.RequireNoNegativeEdge(g)
	ends := in.Terminals(g, in.Get("source"), in.Get("target"))
	switch {
	case len(ends) == 0 && g.Directed:
		in.Failf(reading.TwoTerminals, "a cut of a directed graph")
	case len(ends) == 1, len(ends) > 2:
		in.Failf(reading.TwoTerminals, "a cut between terminals")
	case len(ends) == 2 && ends[0] == ends[1]:
		in.Get("target").Failf("the source and the target of a cut must differ")
	}
	in.Unbeatable = new(0.0)
	return minCut{cut{g}, ends}
}

func (c minCut) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	n, ends := len(c.Labels), c.terminals
	switch {
	case n < 2:
		return nil, encoding.Infeasible("a cut needs two vertices")
	case c.Directed:
		if err := e.Plan(encoding.Size{Variables: float64(n - 2), Products: lists.Count(c.Edges)}); err != nil {
			return nil, err
		}
		_, read := c.asCost(e, 1, map[int]bool{ends[0]: true, ends[1]: false})
		return read, nil
	case ends == nil && !e.Paper():
		return c.encodeGlobal(e)
	case ends == nil && e.Sink == 0:
		return nil, encoding.NeedsSink{Vertices: n}
	case ends == nil:
		ends = []int{0, e.Sink}
	}
	g, err := c.asPhases(e, 1)
	if err != nil {
		return nil, err
	}
	source, target := ends[0], ends[1]
	g.Nodes[source].Clamp, g.Nodes[target].Clamp = new(ir.F), new(ir.T)
	// The graph's energy leaves out a link between two clamped nodes.
	g.Offset -= g.Weight(source, target) / 2
	return func(states []ir.State) ([]int, error) {
		return lists.Where(n, func(v int) bool { return v == source || v != target && states[v] != ir.T }), nil
	}, nil
}

// encodeGlobal leaves vertex 0 outside, and asks by one clause for some vertex inside.
func (c minCut) encodeGlobal(e *encoding.Encoder) (encoding.Decoder, error) {
	others := lists.Count(c.Labels) - 1
	if err := e.Plan(encoding.Size{Variables: others, Products: 2 * lists.Count(c.Edges), Clauses: 1, Literals: others}); err != nil {
		return nil, err
	}
	x, read := c.asCost(e, 1, map[int]bool{0: false})
	e.AddClause(e.PenaltyFor("an empty side", slices.Min(c.weightedDegrees())+encoding.Margin(encoding.EdgeWeights(c.Edges))), x[1:]...)
	return read, nil
}

func (c minCut) Validate(candidate []int) (float64, error) {
	side := answers.Membership(len(c.Labels), candidate)
	switch {
	case !slices.Contains(side, true) || !slices.Contains(side, false):
		return 0, errors.New("all vertices are on one side")
	case c.terminals != nil && (!side[c.terminals[0]] || side[c.terminals[1]]):
		return 0, errors.New("it does not part the source from the target")
	}
	return c.weightAcross(side), nil
}
