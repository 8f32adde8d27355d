package encoding

import (
	"iter"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Conflicts is a graph of the pairs that exclude each other. It knows its size
// before it lists them, since a complement can be far larger than its input.
type Conflicts struct {
	Labels []string
	Pairs  float64
	// LargestDegree leaves loops out.
	LargestDegree int
	Each          iter.Seq2[int, int]
}

// DegreesOf returns the degree of each vertex and the number of edges, without loops.
func DegreesOf(g *content.Graph) (degrees []int, edges float64) {
	degrees = make([]int, len(g.Labels))
	for _, e := range g.Edges {
		if e.From != e.To {
			degrees[e.From]++
			degrees[e.To]++
			edges++
		}
	}
	return degrees, edges
}

// EdgeConflicts has the graph's edges, loops included.
func EdgeConflicts(g *content.Graph) Conflicts {
	degrees, _ := DegreesOf(g)
	return Conflicts{g.Labels, lists.Count(g.Edges), slices.Max(degrees), func(yield func(int, int) bool) {
		for _, e := range g.Edges {
			if !yield(int(e.From), int(e.To)) {
				return
			}
		}
	}}
}

// GapConflicts has the pairs that the graph does not join.
func GapConflicts(g *content.Graph) Conflicts {
	n := len(g.Labels)
	degrees, edges := DegreesOf(g)
	return Conflicts{g.Labels, lists.Pairs(float64(n)) - edges, n - 1 - slices.Min(degrees), func(yield func(int, int) bool) {
		earlier, joinedTo := make([][]int32, n), make([]int, n)
		for _, e := range g.Edges {
			earlier[max(e.From, e.To)] = append(earlier[max(e.From, e.To)], min(e.From, e.To))
		}
		for v := range n {
			for _, u := range earlier[v] {
				joinedTo[u] = v
			}
			for u := range v {
				if joinedTo[u] != v && !yield(u, v) {
					return
				}
			}
		}
	}}
}

// ChargePairs adds a cost for each conflict whose two literals are true. Giving up
// the lighter end resolves a conflict, so each needs to cost only more than that. Half
// the usual margin makes the circuit faster, and it finds the optimum more often.
func (e *Encoder) ChargePairs(c Conflicts, x []ir.Lit, weights []float64, charged string) {
	extra, largest := Margin(weights)/2, 0.0
	sound := func(u, v int) float64 { return max(min(weights[u], weights[v]), 0) + extra }
	for u, v := range c.Each {
		weight := sound(u, v)
		if largest = max(largest, weight); e.Penalty != 0 {
			weight = e.Penalty
		}
		e.AddProduct(weight, x[u], x[v])
	}
	e.PenaltyFor(charged, max(largest, extra))
}

// EnoughForK proves that there is no answer if k asks for more things than there are.
func (e *Encoder) EnoughForK(weights []float64) error {
	if lists.AllOnes(weights) && e.K != nil && *e.K > lists.Count(weights) {
		return Infeasible("k is %s, and there are only %d to choose from", answers.FormatNumber(*e.K), len(weights))
	}
	return nil
}

// heaviestFreeSet is the compact encoding of the heaviest set without a conflict.
func (e *Encoder) heaviestFreeSet(c Conflicts, prefix string, weights []float64, charged string) (Decoder, error) {
	if err := e.EnoughForK(weights); err != nil {
		return nil, err
	}
	if err := e.Plan(Size{Variables: lists.Count(weights), Products: c.Pairs}); err != nil {
		return nil, err
	}
	x := e.Variables(prefix, c.Labels)
	for v, weight := range weights {
		e.AddLinear(-weight, x[v])
	}
	e.ChargePairs(c, x, weights, charged)
	return TrueAmong(len(x)), nil
}

// FirstK cuts a larger set down to the size that was asked for.
func FirstK(k *float64, weights []float64, read Decoder) Decoder {
	if k == nil || !lists.AllOnes(weights) {
		return read
	}
	return func(states []ir.State) ([]int, error) {
		chosen, err := read(states)
		return chosen[:int(min(lists.Count(chosen), max(math.Ceil(*k), 0)))], err
	}
}

// Slots is the paper's way to choose exactly k things: each slot holds one, and
// none is in two slots. extra is the size of the caller's own clauses.
func (e *Encoder) Slots(labels []string, k int, extra Size) (x Grid, penalty float64, err error) {
	n, slots := lists.Count(labels), float64(k)
	binary := n*lists.Pairs(slots) + slots*lists.Pairs(n)
	if err := e.Plan(Size{Variables: slots * n, Clauses: slots + binary + extra.Clauses, Literals: slots*n + 2*binary + extra.Literals}); err != nil {
		return nil, 0, err
	}
	x, penalty = e.Grid(labels, " in slot ", 1, k), e.AnyPenalty("a false clause")
	for slot := range k {
		e.ExactlyOne(penalty, x.Column(slot))
	}
	for _, places := range x {
		e.AtMostOne(penalty, places)
	}
	return x, penalty, nil
}

// InSlots reads which things are in a slot or, if inside is false, which are not.
func InSlots(x Grid, inside bool) Decoder {
	return func(states []ir.State) ([]int, error) {
		return lists.Where(len(x), func(v int) bool { return anyTrue(states, x[v]) == inside }), nil
	}
}

// FreeSetInSlots is the paper's encoding of k things without a conflict.
func (e *Encoder) FreeSetInSlots(c Conflicts, k int) (Decoder, error) {
	if k > len(c.Labels) {
		return nil, Infeasible("k is %d, and there are only %d to choose from", k, len(c.Labels))
	}
	clauses := 2 * lists.Pairs(float64(k)) * c.Pairs
	x, penalty, err := e.Slots(c.Labels, k, Size{Clauses: clauses, Literals: 2 * clauses})
	if err != nil || k < 2 {
		return InSlots(x, true), err
	}
	for u, v := range c.Each {
		for i := range k {
			for j := range k {
				if i != j {
					e.AddClause(penalty, -x[u][i], -x[v][j])
				}
			}
		}
	}
	return InSlots(x, true), nil
}

// FreeSet encodes the heaviest set without a conflict, either way.
func (e *Encoder) FreeSet(c Conflicts, prefix string, weights []float64, charged string) (Decoder, error) {
	if !e.Paper() {
		read, err := e.heaviestFreeSet(c, prefix, weights, charged)
		return FirstK(e.K, weights, read), err
	}
	k, err := e.UnweightedK(weights, min(1, len(weights)))
	if err != nil {
		return nil, err
	}
	return e.FreeSetInSlots(c, k)
}
