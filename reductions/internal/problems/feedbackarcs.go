package problems

import (
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// FeedbackArcs removes arcs until no directed cycle is left. A candidate lists the removed arcs.
type FeedbackArcs struct{ *Graph }

func readFeedbackArcs(in *reading.Input) Problem {
	g := in.Graph()
	in.RequireNoNegativeEdge(g)
	in.Unbeatable = new(0.0)
	return FeedbackArcs{g}
}

func (f FeedbackArcs) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if e.Paper() {
		return f.encodeHeights(e)
	}
	n := lists.Count(f.Labels)
	if err := e.Plan(encoding.Size{Variables: lists.Pairs(n), Products: encoding.OrderProducts(n)}); err != nil {
		return nil, err
	}
	// In an order with a cycle, swapping some pair removes a cyclic triple and turns just one arc.
	before := e.Order(e.PenaltyFor("a cyclic triple in the order", encoding.AboveLargest(encoding.EdgeWeights(f.Edges))), f.Labels)
	backward := make([]ir.Lit, len(f.Edges))
	for i, arc := range f.Edges {
		if arc.From == arc.To {
			e.Constant += arc.Weight
		} else {
			backward[i] = before(int(arc.To), int(arc.From))
			e.AddLinear(arc.Weight, backward[i])
		}
	}
	return func(states []ir.State) ([]int, error) {
		return lists.Where(len(backward), func(i int) bool { return backward[i] == 0 || encoding.IsTrue(states, backward[i]) == (backward[i] > 0) }), nil
	}, nil
}

// encodeHeights is the paper's encoding: an arc is kept at its tail's height if its head is higher.
func (f FeedbackArcs) encodeHeights(e *encoding.Encoder) (encoding.Decoder, error) {
	if !reading.UnitWeights(f.Graph) {
		return nil, encoding.ErrPaperWeights
	}
	n, arcs := lists.Count(f.Labels), lists.Count(f.Edges)
	if err := e.Plan(encoding.Size{Variables: n*n + n*arcs, Products: arcs * lists.Pairs(n+1), Clauses: n * (1 + lists.Pairs(n)), Literals: n * n * n}); err != nil {
		return nil, err
	}
	// A vertex with several heights would collect the reward for its arcs several times.
	rewards, labels := make([]float64, len(f.Labels)), make([]string, len(f.Edges))
	for i, arc := range f.Edges {
		rewards[arc.From]++
		rewards[arc.To] += n - 1
		labels[i] = "keep " + encoding.ArcLabel(f.Graph, arc)
	}
	penalty := e.PenaltyFor("a vertex without exactly one height", 2*slices.Max(rewards)+1)
	x, kept := e.Grid(f.Labels, atHeight, 0, len(f.Labels)), e.Grid(labels, atHeight, 0, len(f.Labels))
	for _, heights := range x {
		e.ExactlyOne(penalty, heights)
	}
	e.Constant = arcs
	for a, arc := range f.Edges {
		for i, z := range kept[a] {
			e.AddLinear(3, z)
			e.AddProduct(-2, z, x[arc.From][i])
			for _, higher := range x[arc.To][i+1:] {
				e.AddProduct(-2, z, higher)
			}
		}
	}
	return encoding.InSlots(kept, false), nil
}

func (f FeedbackArcs) Validate(candidate []int) (weight float64, err error) {
	removed := answers.Membership(len(f.Edges), candidate)
	for _, i := range candidate {
		weight += f.Edges[i].Weight
	}
	return weight, checkAcyclic(f.Graph, func(i int) bool { return !removed[i] })
}

func (f FeedbackArcs) Describe(candidate []int) answers.Solution {
	return describeEdges(f.Graph, candidate)
}
