package problems

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Tour is the travelling salesman's problem. A Hamilton cycle or path is one
// whose arcs all have length zero. A candidate lists the cities in order.
type Tour struct {
	Labels []string
	// length is NaN for a missing arc.
	length func(from, to int) float64
	arcs   float64
	// listed has the ends of a graph's arcs. It is nil where any two cities may have one.
	listed [][2]int
	// open is set for a path, and hamilton where lengths do not count.
	open, hamilton bool
	// fewest is the number of cities that the shortest cycle has.
	fewest int
}

func tourOn(g *Graph) *Tour {
	lengths, listed := map[[2]int]float64{}, [][2]int{}
	for _, arc := range encoding.ArcsOf(g) {
		ends := [2]int{int(arc.From), int(arc.To)}
		lengths[ends], listed = arc.Weight, append(listed, ends)
	}
	return &Tour{Labels: g.Labels, arcs: float64(len(lengths)), listed: listed, fewest: 2, length: func(from, to int) float64 {
		if length, ok := lengths[[2]int{from, to}]; ok {
			return length
		}
		return math.NaN()
	}}
}

func readHamiltonCycle(in *reading.Input) Problem {
	g := in.Graph()
	in.DropEdgeWeights(g)
	t := tourOn(g)
	if t.hamilton = true; !g.Directed {
		t.fewest = 3
	}
	return t
}

func readHamiltonPath(in *reading.Input) Problem {
	t := readHamiltonCycle(in).(*Tour)
	t.open, t.fewest = true, 1
	return t
}

func (t *Tour) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	n := lists.Count(t.Labels)
	if len(t.Labels) < t.fewest {
		return nil, encoding.Infeasible("a cycle needs at least %d vertices", t.fewest)
	}
	if e.Multipliers() && n > 2 {
		return t.encodeLegs(e)
	}
	steps, free := n, n-1
	if t.open {
		steps, free = n-1, n
	}
	planned := encoding.Size{Variables: free * free, Products: 2*free*lists.Pairs(free) + (free-1)*2*lists.Pairs(free)}
	if e.Paper() {
		planned = encoding.Size{Variables: n * n, Clauses: 2*n*(1+lists.Pairs(n)) + steps*n, Literals: 2*n*n*n + steps*(n+t.arcs)}
		if !t.hamilton {
			planned.Products = n * t.arcs
		}
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	lengths, penalty := t.weigh(e)
	if e.Paper() {
		return t.encodeClauses(e, lengths, penalty, int(steps)), nil
	}
	return t.encodeSquares(e, lengths, penalty), nil
}

// weigh returns the lengths less the smallest, which shifts all tours alike, and the penalty.
func (t *Tour) weigh(e *encoding.Encoder) (lengths [][]float64, penalty float64) {
	n, shortest := len(t.Labels), math.Inf(1)
	lengths = make([][]float64, n)
	for u := range n {
		lengths[u] = slices.Repeat([]float64{math.NaN()}, n)
		for v := range n {
			if d := t.length(u, v); u != v && !math.IsNaN(d) {
				lengths[u][v], shortest = d, min(shortest, d)
			}
		}
	}
	var present []float64
	longestTour := 0.0
	for _, from := range lengths {
		longest := 0.0
		for v := range from {
			if from[v] -= shortest; !math.IsNaN(from[v]) {
				present, longest = append(present, from[v]), max(longest, from[v])
			}
		}
		longestTour += longest
	}
	const charged = "a city or a position that is not used exactly once"
	if t.hamilton || len(present) == 0 {
		return lengths, e.AnyPenalty(charged + ", or a missing arc")
	}
	e.Constant = float64(n) * shortest
	if len(present) < n*(n-1) {
		return lengths, e.PenaltyFor(charged+", or a missing arc", longestTour+encoding.Margin(present))
	}
	// Putting a missing city in removes two violations, and adds at most two arcs.
	longest, extra := slices.Max(present), encoding.Margin(present)
	if !e.Paper() && !t.open {
		var shift float64
		longest, shift = level(lengths, extra)
		e.Constant += shift
	}
	return lengths, e.PenaltyFor(charged, longest+extra)
}

const atPosition = " at position "

// encodeClauses is the paper's encoding.
func (t *Tour) encodeClauses(e *encoding.Encoder, lengths [][]float64, penalty float64, steps int) encoding.Decoder {
	n := len(t.Labels)
	x := e.Grid(t.Labels, atPosition, 1, n)
	for i := range n {
		e.ExactlyOne(penalty, x[i])
		e.ExactlyOne(penalty, x.Column(i))
	}
	for u := range n {
		for p := range steps {
			successor := []ir.Lit{-x[u][p]}
			for v, d := range lengths[u] {
				if !math.IsNaN(d) {
					successor = append(successor, x[v][(p+1)%n])
					e.AddProduct(d, x[u][p], x[v][(p+1)%n])
				}
			}
			e.AddClause(penalty, successor...)
		}
	}
	return readPositions(x, 0)
}

// encodeSquares needs no clause. A cycle starts at city 0, which then needs no variables.
func (t *Tour) encodeSquares(e *encoding.Encoder, lengths [][]float64, penalty float64) encoding.Decoder {
	fixed := 1
	if t.open {
		fixed = 0
	}
	cost := func(u, v int) float64 {
		if math.IsNaN(lengths[u][v]) {
			return penalty
		}
		return lengths[u][v]
	}
	free := len(t.Labels) - fixed
	x := e.Grid(t.Labels[fixed:], atPosition, fixed+1, free)
	for u := range free {
		e.OneHot(penalty, x[u])
		e.OneHot(penalty, x.Column(u))
		if !t.open {
			e.AddLinear(cost(0, u+1), x[u][0])
			e.AddLinear(cost(u+1, 0), x[u][free-1])
		}
		for v := range free {
			for p := 1; p < free && u != v; p++ {
				e.AddProduct(cost(u+fixed, v+fixed), x[u][p-1], x[v][p])
			}
		}
	}
	return readPositions(x, fixed)
}

// readPositions reads a grid of cities by positions, after the fixed cities.
func readPositions(x encoding.Grid, fixed int) encoding.Decoder {
	return func(states []ir.State) ([]int, error) {
		order := lists.FirstIndexes(fixed)
		for p := range x {
			for v := range x {
				if encoding.IsTrue(states, x[v][p]) {
					order = append(order, v+fixed)
				}
			}
			if found := len(order) - fixed - p; found != 1 {
				return nil, fmt.Errorf("position %d holds %d vertices", fixed+p+1, found)
			}
		}
		return order, nil
	}
}

func (t *Tour) Validate(candidate []int) (total float64, err error) {
	if err := checkPermutation(candidate, t.Labels); err != nil {
		return 0, err
	}
	if len(candidate) < t.fewest {
		return 0, fmt.Errorf("a cycle needs at least %d vertices", t.fewest)
	}
	for i, from := range candidate {
		to := candidate[(i+1)%len(candidate)]
		if t.open && i == len(candidate)-1 {
			break
		}
		if total += t.length(from, to); math.IsNaN(total) {
			return 0, fmt.Errorf("no edge leads from %s to %s", answers.Word(t.Labels[from]), answers.Word(t.Labels[to]))
		}
	}
	if t.hamilton {
		return lists.Count(candidate), nil
	}
	return total, nil
}

func checkPermutation(order []int, labels []string) error {
	if missing := slices.Index(answers.Membership(len(labels), order), false); missing >= 0 {
		return fmt.Errorf("it leaves out %s", answers.Word(labels[missing]))
	}
	if len(order) != len(labels) {
		return fmt.Errorf("it has %d stops, not %d", len(order), len(labels))
	}
	return nil
}

func (t *Tour) Describe(candidate []int) answers.Solution {
	return answers.Solution{Tour: lists.Pick(t.Labels, candidate)}
}
