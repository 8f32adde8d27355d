package lanes

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
)

// mixedGraph has one of everything: symmetric and one-way links, biases, clamps,
// a prescribed start, and two classes.
func mixedGraph(q, nodes int, density float64) *ir.Graph {
	random := rand.New(rand.NewPCG(uint64(q), uint64(nodes)))
	g := ir.NewGraph(q)
	g.Scale, g.Offset = 0.5, 3
	g.Classes = append(g.Classes, ir.Class{Name: "other", Pump: 1.5, Noise: 0.5})
	for i := range nodes {
		node := ir.Node{Class: i % 2, Bias: ir.Bias{X: random.NormFloat64()}}
		if q > 2 {
			node.Bias.Y = random.NormFloat64()
		}
		g.AddNode(node)
	}
	g.Nodes[1].Clamp, g.Nodes[2].Clamp, g.Nodes[3].Start = new(ir.T), new(ir.State(q-1)), new(ir.T)
	for a := range nodes {
		for b := range a {
			if random.Float64() < density {
				g.Couple(a, b, random.NormFloat64()/2)
			}
			if random.Float64() < 0.02 {
				g.AddLink(a, b, random.NormFloat64()/2)
			}
		}
	}
	g.Finish()
	return g
}

func inOneClass(g *ir.Graph) *ir.Graph {
	g.Classes = g.Classes[:1]
	for i := range g.Nodes {
		g.Nodes[i].Class = 0
	}
	return g
}

// confinedCut has weights of one size and both signs.
func confinedCut(t *testing.T) *ir.Graph {
	g := mixedGraph(2, 70, 0.2)
	for i, l := range g.Links {
		g.Links[i].Weight = math.Copysign(0.3, l.Weight)
	}
	g, err := inOneClass(g).OnThreePhases()
	require.NoError(t, err)
	return g
}

// formula has hard and soft clauses of several lengths, beside a cost.
func formula(t *testing.T) *ir.Network {
	const variables = 40
	m, random := &ir.Model{}, rand.New(rand.NewPCG(1, 2))
	for range variables {
		m.AddLinear(random.Float64(), m.NewVar("x"))
	}
	m.AddProduct(0.5, 1, 2)
	for c := range 3 * variables {
		var lits []ir.Lit
		for _, v := range random.Perm(variables)[:2+c%4] {
			lits = append(lits, ir.Lit(v+1)*ir.Lit(2*random.IntN(2)-1))
		}
		if m.AddClause(2, lits...); c%5 == 0 {
			m.Soft = append(m.Soft, c)
		}
	}
	g, err := ir.Lower(m, ir.LowerOptions{Clauses: ir.SwitchedClauses})
	require.NoError(t, err)
	network := &ir.Network{Graph: g, Schedule: ir.AmplifiedSchedule(g, "")}
	network.Schedule.Switching.Armed = 0.1
	return network
}

// program has equalities and inequalities with coefficients up to a size, beside a cost with a product.
// Every other variable being true meets them all.
func program(t *testing.T, largest int, connected bool) *ir.Network {
	const variables, vertices = 40, 8
	m, random := &ir.Model{}, rand.New(rand.NewPCG(1, 2))
	for range variables {
		m.AddLinear(random.NormFloat64(), m.NewVar("x"))
	}
	m.AddProduct(0.5, 1, 2)
	for i := range 9 {
		row := ir.Row{Equality: i%3 == 0, Weight: 50}
		for _, v := range slices.Sorted(slices.Values(random.Perm(variables)[:3+i])) {
			c := float64((1 + random.IntN(largest)) * (2*random.IntN(2) - 1))
			row.Terms, row.Bound = append(row.Terms, ir.Term{Var: int32(v), Coefficient: c}), row.Bound+c*float64(v%2)
		}
		m.Rows = append(m.Rows, row)
	}
	if connected {
		m.Connected = &ir.Connectivity{Vertices: vertices, Weight: 70}
		for v := range int32(variables) {
			m.Connected.Edges = append(m.Connected.Edges, [2]int32{v / 2 % vertices, (v/2 + 1) % vertices})
		}
	}
	g, err := ir.Lower(m, ir.LowerOptions{})
	require.NoError(t, err)
	network := &ir.Network{Graph: g, Schedule: ir.AmplifiedSchedule(g, "")}
	network.Schedule.Switching.Armed = 0.1
	return network
}

func annealing(g *ir.Graph, output ir.Output, limit, duration float64) *ir.Network {
	return &ir.Network{Graph: g, Schedule: ir.Schedule{Output: output, Limit: limit, Points: []ir.Point{
		{Time: 0, Noise: 1.5}, {Time: duration / 4, Noise: 1}, {Time: 0.9 * duration, Noise: 0.5, Pump: 0.5}, {Time: duration, Pump: 2},
	}}}
}

// compiled returns the program of a network on hardware with every fault, and a job for it.
func compiled(t *testing.T, network *ir.Network) (*Program, Job) {
	s := network.Schedule
	h := Hardware{Cycle: cmp.Or(s.Switching.Cycle, 1.3/cmp.Or(s.Limit, 40)), Limit: s.Limit, Lag: 0.1, PumpLag: 0.3, MemoryThreshold: 0.5, FirstSample: 0.2}
	h.Latency, h.FieldShift, h.PumpShift, h.PumpUnderField = 0.3*h.Cycle, 0.1*h.Cycle, h.Cycle, complex(0.3*h.Cycle, 0.2*h.Cycle)
	if s.Limit == 8 {
		h.Latency /= 3 // which makes the pulls linger
	}
	p, err := Compile(network, h)
	require.NoError(t, err)
	return p, Job{
		Seed: 7, Runs: Count, Schedule: s, Cycles: int(s.Duration() / h.Cycle), StepScale: 1, Stop: func() bool { return false }, Window: func() {},
		Detuning: func(seed uint64) []float64 {
			return slices.Repeat([]float64{float64(seed) / 1000}, len(network.Graph.Nodes))
		},
	}
}
