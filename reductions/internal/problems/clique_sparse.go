package problems

import (
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// sparse reports whether the graph's complement, which has so many edges, is too large to be worth building.
func (c Clique) sparse(gaps float64) bool {
	// Inhibition fails from a mean degree of about √n on, so keep to this share of that.
	const manyGaps, share = 200_000, 0.75
	n := lists.Count(c.Labels)
	return gaps > manyGaps && 2*lists.Count(c.Edges)/n < share*math.Sqrt(n)
}

// ByInhibition charges for the pairs that are not joined without listing them. Among S chosen vertices there are
// S(S−1)/2 pairs, less the edges. So each edge earns the penalty, and a row makes S of the counters true, which
// cost 0, 1, 2, … penalties. The lowest energies are then those of the encoding with the complement.
func (c Clique) ByInhibition(e *encoding.Encoder) (encoding.Decoder, error) {
	degrees, edges := encoding.DegreesOf(c.Graph)
	n, counters := lists.Count(c.Labels), degreeBound(degrees)
	if err := e.EnoughForK(c.Weights); err != nil {
		return nil, err
	}
	if err := e.Plan(encoding.Size{Variables: n + float64(counters), Products: edges, Terms: n + float64(counters)}); err != nil {
		return nil, err
	}
	// Any penalty above the weights is sound, and a low one lets a clique exchange its vertices.
	const aboveWeights = 9.0 / 8
	penalty := aboveWeights * max(slices.Max(c.Weights), encoding.Margin(c.Weights))
	x := e.Variables("vertex ", c.Labels)
	row := ir.Row{Label: "as many counters as vertices are chosen", Equality: true, Terms: make([]ir.Term, 0, len(x)+counters)}
	for v, weight := range c.Weights {
		e.AddLinear(-weight, x[v])
		row.Terms = append(row.Terms, ir.Term{Var: int32(v), Coefficient: 1})
	}
	for _, edge := range c.Edges {
		if edge.From != edge.To {
			e.AddProduct(-penalty, x[edge.From], x[edge.To])
		}
	}
	for before := range counters {
		counter := e.NewVar("at least " + strconv.Itoa(before+1) + " chosen")
		e.AddLinear(penalty*float64(before), counter)
		row.Terms = append(row.Terms, ir.Term{Var: int32(counter.Var()), Coefficient: -1})
	}
	// From a random start, the row must outweigh all of a vertex's edges.
	const room = 1.25
	row.Weight, row.Price = penalty*float64(counters+1), room*penalty*float64(counters)
	e.Rows, e.Counters = []ir.Row{row}, counters
	return encoding.TrueAmong(len(x)), nil
}

// degreeBound returns the largest s for which s vertices have s − 1 neighbours or more. No clique is larger.
func degreeBound(degrees []int) (s int) {
	for _, degree := range slices.Backward(slices.Sorted(slices.Values(degrees))) {
		if degree < s {
			break
		}
		s++
	}
	return s
}
