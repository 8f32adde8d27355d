package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// bisection splits a graph into halves, which differ by one vertex at most.
type bisection struct{ cut }

func readBisection(in *reading.Input) Problem {
	g := in.Graph()
	in.RequireUndirected(g)
	return bisection{cut{g}}
}

// Encode adds a repulsion between all pairs, strong enough that moving a vertex
// out of an oversized side always pays.
func (b bisection) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	n := len(b.Labels)
	if err := e.Limits.Allow(float64(n), 2*lists.Pairs(float64(n))); err != nil {
		return nil, err
	}
	g, err := b.asPhases(e, 1)
	if err != nil {
		return nil, err
	}
	gain := slices.Max(b.weightedDegrees())
	if reading.UnitWeights(b.Graph) {
		gain = min(gain, float64(n/2))
	}
	balance := e.PenaltyFor("unequal sides: the repulsion between all pairs", gain+encoding.Margin(encoding.EdgeWeights(b.Edges)))
	for v := range n {
		for u := range v {
			g.Couple(u, v, balance)
		}
	}
	g.Finish()
	g.Offset += balance * float64(n-n%2) / 4
	return encoding.TrueAmong(n), nil
}

func (b bisection) Validate(candidate []int) (float64, error) {
	if others := len(b.Labels) - len(candidate); max(others-len(candidate), len(candidate)-others) > 1 {
		return 0, fmt.Errorf("its sides have %d and %d vertices", len(candidate), others)
	}
	return b.weightAcross(answers.Membership(len(b.Labels), candidate)), nil
}
