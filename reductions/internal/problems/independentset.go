package problems

import (
	"fmt"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

type independentSet struct{ VertexChoice }

func readIndependentSet(in *reading.Input) Problem {
	return independentSet{readVertexChoice(in, in.PlainGraph())}
}

func (s independentSet) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if !e.Paper() {
		return e.FreeSet(encoding.EdgeConflicts(s.Graph), "vertex ", s.Weights, "an edge between two chosen vertices")
	}
	// The paper takes what a vertex cover leaves out.
	k, err := e.UnweightedK(s.Weights, 0)
	if err != nil {
		return nil, err
	}
	if k > len(s.Labels) {
		return nil, encoding.Infeasible("k is %d, and the graph has only %d vertices", k, len(s.Labels))
	}
	x, err := s.coverInSlots(e, len(s.Labels)-k)
	return encoding.InSlots(x, false), err
}

func (s independentSet) Validate(candidate []int) (float64, error) {
	if edges, loops := s.edgesInside(answers.Membership(len(s.Labels), candidate), true); edges+loops > 0 {
		return 0, fmt.Errorf("it contains %d of the graph's edges", edges+loops)
	}
	return answers.TotalOf(s.Weights, candidate), nil
}
