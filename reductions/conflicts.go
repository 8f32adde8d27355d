package reductions

import (
	"iter"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

// conflicts is a graph of the pairs that exclude each other. It knows its size
// before it lists them, since a complement can be far larger than its input.
type conflicts struct {
	labels []string
	pairs  float64
	// largestDegree leaves loops out.
	largestDegree int
	each          iter.Seq2[int, int]
}

func degreesOf(g *graph) (degrees []int, edges float64) {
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

// edgeConflicts has the graph's edges, loops included.
func edgeConflicts(g *graph) conflicts {
	degrees, _ := degreesOf(g)
	return conflicts{g.Labels, count(g.Edges), slices.Max(degrees), func(yield func(int, int) bool) {
		for _, e := range g.Edges {
			if !yield(int(e.From), int(e.To)) {
				return
			}
		}
	}}
}

// gapConflicts has the pairs that the graph does not join.
func gapConflicts(g *graph) conflicts {
	n := len(g.Labels)
	degrees, edges := degreesOf(g)
	return conflicts{g.Labels, pairs(float64(n)) - edges, n - 1 - slices.Min(degrees), func(yield func(int, int) bool) {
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

// chargePairs adds a cost for each conflict whose two literals are true. Giving up
// the lighter end cures a conflict, so each needs to cost only more than that. Half
// the usual margin makes the circuit faster, and it finds the optimum more often.
func (e *encoder) chargePairs(c conflicts, x []ir.Lit, weights []float64, charged string) {
	extra, largest := margin(weights)/2, 0.0
	sound := func(u, v int) float64 { return max(min(weights[u], weights[v]), 0) + extra }
	for u, v := range c.each {
		weight := sound(u, v)
		if largest = max(largest, weight); e.Penalty != 0 {
			weight = e.Penalty
		}
		e.AddProduct(weight, x[u], x[v])
	}
	e.penalty(charged, max(largest, extra))
}

// enoughForK proves that there is no answer if k asks for more things than there are.
func (e *encoder) enoughForK(weights []float64) error {
	if allOnes(weights) && e.k != nil && *e.k > count(weights) {
		return infeasible("k is %s, and there are only %d to choose from", formatNumber(*e.k), len(weights))
	}
	return nil
}

// heaviestFreeSet is the compact encoding of the heaviest set without a conflict.
func (e *encoder) heaviestFreeSet(c conflicts, prefix string, weights []float64, charged string) (decoder, error) {
	if err := e.enoughForK(weights); err != nil {
		return nil, err
	}
	if err := e.plan(size{variables: count(weights), products: c.pairs}); err != nil {
		return nil, err
	}
	x := e.variables(prefix, c.labels)
	for v, weight := range weights {
		e.AddLinear(-weight, x[v])
	}
	e.chargePairs(c, x, weights, charged)
	return trueAmong(len(x)), nil
}

// firstK cuts a larger set down to the size that was asked for.
func firstK(k *float64, weights []float64, read decoder) decoder {
	if k == nil || !allOnes(weights) {
		return read
	}
	return func(states []ir.State) ([]int, error) {
		chosen, err := read(states)
		return chosen[:int(min(count(chosen), max(math.Ceil(*k), 0)))], err
	}
}

// slots is the paper's way to choose exactly k things: each slot holds one, and
// none is in two slots. extra is the size of the caller's own clauses.
func (e *encoder) slots(labels []string, k int, extra size) (x grid, penalty float64, err error) {
	n, slots := count(labels), float64(k)
	binary := n*pairs(slots) + slots*pairs(n)
	if err := e.plan(size{variables: slots * n, clauses: slots + binary + extra.clauses, literals: slots*n + 2*binary + extra.literals}); err != nil {
		return nil, 0, err
	}
	x, penalty = e.grid(labels, " in slot ", 1, k), e.anyPenalty("a false clause")
	for slot := range k {
		e.exactlyOne(penalty, x.column(slot))
	}
	for _, places := range x {
		e.atMostOne(penalty, places)
	}
	return x, penalty, nil
}

// inSlots reads which things are in a slot or, if inside is false, which are not.
func inSlots(x grid, inside bool) decoder {
	return func(states []ir.State) ([]int, error) {
		return where(len(x), func(v int) bool { return anyTrue(states, x[v]) == inside }), nil
	}
}

// freeSetInSlots is the paper's encoding of k things without a conflict.
func (e *encoder) freeSetInSlots(c conflicts, k int) (decoder, error) {
	if k > len(c.labels) {
		return nil, infeasible("k is %d, and there are only %d to choose from", k, len(c.labels))
	}
	clauses := 2 * pairs(float64(k)) * c.pairs
	x, penalty, err := e.slots(c.labels, k, size{clauses: clauses, literals: 2 * clauses})
	if err != nil || k < 2 {
		return inSlots(x, true), err
	}
	for u, v := range c.each {
		for i := range k {
			for j := range k {
				if i != j {
					e.AddClause(penalty, -x[u][i], -x[v][j])
				}
			}
		}
	}
	return inSlots(x, true), nil
}

// freeSet encodes the heaviest set without a conflict, either way.
func (e *encoder) freeSet(c conflicts, prefix string, weights []float64, charged string) (decoder, error) {
	if !e.paper() {
		read, err := e.heaviestFreeSet(c, prefix, weights, charged)
		return firstK(e.k, weights, read), err
	}
	k, err := e.unweightedK(weights, min(1, len(weights)))
	if err != nil {
		return nil, err
	}
	return e.freeSetInSlots(c, k)
}
