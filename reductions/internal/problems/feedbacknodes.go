package problems

import (
	"errors"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// feedbackNodes removes vertices until no directed cycle is left.
type feedbackNodes struct{ VertexChoice }

func readFeedbackNodes(in *reading.Input) Problem {
	g := in.Graph()
	in.DropEdgeWeights(g)
	f := feedbackNodes{readVertexChoice(in, g)}
	if slices.ContainsFunc(f.Weights, func(w float64) bool { return w < 0 }) {
		in.Get("vertex_weights").Failf("feedback-node-set needs weights of zero or more")
	}
	in.Unbeatable = new(0.0)
	return f
}

const atHeight = " at height "

func (f feedbackNodes) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if e.Paper() {
		return f.encodeHeights(e)
	}
	n := lists.Count(f.Labels)
	if err := e.Plan(encoding.Size{Variables: n + lists.Pairs(n), Products: encoding.OrderProducts(n) + lists.Count(f.Edges)}); err != nil {
		return nil, err
	}
	penalty := e.PenaltyFor("a backward arc, or a cyclic triple in the order", encoding.AboveLargest(f.Weights))
	removed := e.Variables("remove vertex ", f.Labels)
	before := e.Order(penalty, f.Labels)
	for v, weight := range f.Weights {
		e.AddLinear(weight, removed[v])
	}
	for _, arc := range f.Edges {
		if arc.From == arc.To {
			e.AddLinear(penalty, -removed[arc.To])
		} else {
			e.AddProduct(penalty, -removed[arc.To], before(int(arc.To), int(arc.From)))
		}
	}
	return encoding.TrueAmong(len(removed)), nil
}

// encodeHeights is the paper's encoding: heights rise along every arc, and a vertex without one is removed.
func (f feedbackNodes) encodeHeights(e *encoding.Encoder) (encoding.Decoder, error) {
	if !lists.AllOnes(f.Weights) {
		return nil, encoding.ErrPaperWeights
	}
	n := lists.Count(f.Labels)
	if err := e.Plan(encoding.Size{Variables: n * n, Products: lists.Count(f.Edges) * lists.Pairs(n+1), Clauses: n * lists.Pairs(n), Literals: n * n * (n - 1)}); err != nil {
		return nil, err
	}
	penalty, x := e.PenaltyFor("an arc that does not rise, or a second height", 2), e.Grid(f.Labels, atHeight, 0, len(f.Labels))
	e.Constant = n
	for _, heights := range x {
		for _, height := range heights {
			e.AddLinear(-1, height)
		}
		e.AtMostOne(penalty, heights)
	}
	for _, arc := range f.Edges {
		for i, tail := range x[arc.From] {
			for _, head := range x[arc.To][:i+1] {
				e.AddProduct(penalty, tail, head)
			}
		}
	}
	return encoding.InSlots(x, false), nil
}

func (f feedbackNodes) Validate(candidate []int) (float64, error) {
	removed := answers.Membership(len(f.Labels), candidate)
	err := checkAcyclic(f.Graph, func(i int) bool { return !removed[f.Edges[i].From] && !removed[f.Edges[i].To] })
	return answers.TotalOf(f.Weights, candidate), err
}

var errCycleLeft = errors.New("a directed cycle is left")

// checkAcyclic peels off the vertices that no kept arc enters. It is for validators.
func checkAcyclic(g *Graph, kept func(arc int) bool) error {
	entering, heads := make([]int, len(g.Labels)), make([][]int32, len(g.Labels))
	for i, arc := range g.Edges {
		if kept(i) {
			entering[arc.To]++
			heads[arc.From] = append(heads[arc.From], arc.To)
		}
	}
	var peeled []int32
	for v, arcs := range entering {
		if arcs == 0 {
			peeled = append(peeled, int32(v))
		}
	}
	for i := 0; i < len(peeled); i++ {
		for _, head := range heads[peeled[i]] {
			if entering[head]--; entering[head] == 0 {
				peeled = append(peeled, head)
			}
		}
	}
	if len(peeled) < len(g.Labels) {
		return errCycleLeft
	}
	return nil
}
