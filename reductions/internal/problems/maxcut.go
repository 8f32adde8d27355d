package problems

import (
	"math"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// cut is a graph to split in two. A candidate lists one side; in a directed
// graph, the arcs that leave it count.
type cut struct{ *Graph }

// weightAcross is for validators.
func (c cut) weightAcross(side []bool) (weight float64) {
	// Whether an edge is cut cannot be foreseen, so a product is several times as fast as a branch.
	backwards, in := 1.0, make([]float64, len(side))
	if c.Directed {
		backwards = 0
	}
	for v := range in {
		if side[v] {
			in[v] = 1
		}
	}
	for _, e := range c.Edges {
		from, to := in[e.From], in[e.To]
		weight += e.Weight * (from*(1-to) + backwards*to*(1-from))
	}
	return weight
}

func (c cut) Describe(candidate []int) answers.Solution {
	return answers.Solution{Vertices: lists.Pick(c.Labels, candidate)}
}

// weightedDegrees bounds what moving each vertex to the other side can change.
func (c cut) weightedDegrees() []float64 {
	degrees := make([]float64, len(c.Labels))
	for _, arc := range encoding.ArcsOf(c.Graph) {
		degrees[arc.From] += math.Abs(arc.Weight)
	}
	return degrees
}

// asPhases is the native encoding, whose energy is sign times the cut.
func (c cut) asPhases(e *encoding.Encoder, sign float64) (*ir.Graph, error) {
	g, err := e.Native(2, lists.Prefixed("vertex ", c.Labels), lists.Count(c.Edges))
	if err != nil {
		return nil, err
	}
	g.Scale = 0.5
	for _, link := range c.Edges {
		if link.From != link.To {
			g.Couple(int(link.From), int(link.To), -sign*link.Weight)
			g.Offset += sign * link.Weight / 2
		}
	}
	g.Finish()
	return g, nil
}

// asCost adds sign times the cut to a Boolean model. A vertex in fixed has no
// variable, and is on the side given there; its literal is 0.
func (c cut) asCost(e *encoding.Encoder, sign float64, fixed map[int]bool) ([]ir.Lit, encoding.Decoder) {
	x := make([]ir.Lit, len(c.Labels))
	for v, label := range c.Labels {
		if _, isFixed := fixed[v]; !isFixed {
			x[v] = e.NewVar("vertex " + label)
		}
	}
	leaves := func(from, to int32, weight float64) {
		switch a, b := x[from], -x[to]; {
		case a == 0 && !fixed[int(from)], b == 0 && fixed[int(to)]:
		case a == 0 && b == 0:
			e.Constant += weight
		case a == 0 || b == 0:
			e.AddLinear(weight, a+b)
		default:
			e.AddProduct(weight, a, b)
		}
	}
	for _, link := range c.Edges {
		if leaves(link.From, link.To, sign*link.Weight); !c.Directed {
			leaves(link.To, link.From, sign*link.Weight)
		}
	}
	return x, func(states []ir.State) ([]int, error) {
		return lists.Where(len(x), func(v int) bool { return fixed[v] || x[v] != 0 && encoding.IsTrue(states, x[v]) }), nil
	}
}

type maxCut struct{ cut }

func readMaxCut(in *reading.Input) Problem {
	c, positive := maxCut{cut{in.Graph()}}, 0.0
	for _, e := range c.Edges {
		positive += max(e.Weight, 0)
	}
	in.Unbeatable = &positive
	return c
}

func (c maxCut) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if !e.Paper() && !c.Directed {
		// Behind amplifiers a confined ring answers within a cycle or two, where a free one must drift through half a turn.
		// Points of one's own are in the units of the 2-phase network.
		if e.Phases == 0 && e.Coupling == ir.Amplified && e.Output != ir.Analog && !e.OwnSchedule {
			e.Phases = 3
		}
		_, err := c.asPhases(e, -1)
		return encoding.TrueAmong(len(c.Labels)), err
	}
	if err := e.Plan(encoding.Size{Variables: lists.Count(c.Labels), Products: 2 * lists.Count(c.Edges)}); err != nil {
		return nil, err
	}
	_, read := c.asCost(e, -1, nil)
	return read, nil
}

func (c maxCut) Validate(candidate []int) (float64, error) {
	return c.weightAcross(answers.Membership(len(c.Labels), candidate)), nil
}
