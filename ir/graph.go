package ir

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Role says where a node came from.
type Role string

// The roles of a node.
const (
	RoleVariable   Role = "variable"   // a variable of the model, or a site of a native graph
	RoleComplement Role = "complement" // the negation of a variable, in the paper's base network
	RoleClause     Role = "clause"     // the gadget that watches a clause
	RoleSource     Role = "source"     // a reference clamped in one state
)

// Node is an oscillator or, if it is clamped, a source. Its ID is its index.
type Node struct {
	// Label says what the node stands for. It is the user's text and may hold anything.
	Label string `json:"label"`
	Role  Role   `json:"role"`
	// Origin is the index of the model's variable or clause behind the node.
	Origin int  `json:"origin,omitempty"`
	Bias   Bias `json:"bias,omitzero"`
	// Clamp, if set, holds the node in a state; links into it then do nothing.
	Clamp *State `json:"clamp,omitempty"`
	// Start, if set, replaces the seeded starting phase. It is for methods that
	// prescribe their start, such as the maze.
	Start *State `json:"start,omitempty"`
	// Class indexes [Graph.Classes].
	Class int `json:"class,omitempty"`
}

// Link lets node To listen to node From. A positive weight repels To from
// From's phase and a negative one attracts it.
type Link struct {
	From   int32   `json:"from"`
	To     int32   `json:"to"`
	Weight float64 `json:"weight"`
}

// Class is a set of oscillators that share a pump source and a noise level.
type Class struct {
	Name string `json:"name"`
	// Pump and Noise multiply the schedule's pump and noise.
	Pump  float64 `json:"pump"`
	Noise float64 `json:"noise"`
}

// Graph is a weighted Potts graph. Build one with [NewGraph], and call
// [Graph.Finish] after the last link.
type Graph struct {
	// Q is the number of phases: 2, 3 or 4.
	Q     int    `json:"phases"`
	Nodes []Node `json:"nodes"`
	// Links are sorted by To and then From, with no repeats, loops or zero weights.
	Links   []Link  `json:"links"`
	Classes []Class `json:"classes"`
	// Cells realise the model's clauses, if no nodes do.
	Cells []ClauseCell `json:"clause_cells,omitempty"`
	// Rows realise the model's rows, and its goal.
	Rows []RowCell `json:"row_cells,omitempty"`
	// Scale and Offset turn the Hamiltonian into the problem's energy; see [Graph.Energy].
	Scale  float64 `json:"scale"`
	Offset float64 `json:"offset"`
	// Model is what the graph was lowered from, or nil for a native graph.
	// Variable v of the model is node v.
	Model *Model `json:"model,omitempty"`
}

// NewGraph returns an empty q-phase graph with one class, whose energy is its Hamiltonian.
func NewGraph(q int) *Graph {
	return &Graph{Q: q, Scale: 1, Classes: []Class{{Name: "main", Pump: 1, Noise: 1}}}
}

// reserve makes room for more nodes and links. Growing by appends would take five times their memory on the way.
func (g *Graph) reserve(nodes, links int) {
	g.Nodes, g.Links = slices.Grow(g.Nodes, nodes), slices.Grow(g.Links, links)
}

// AddNode appends a node and returns its ID. The role defaults to [RoleVariable].
func (g *Graph) AddNode(n Node) int {
	n.Role = cmp.Or(n.Role, RoleVariable)
	g.Nodes = append(g.Nodes, n)
	return len(g.Nodes) - 1
}

// AddLink adds a one-way link.
func (g *Graph) AddLink(from, to int, weight float64) {
	g.Links = append(g.Links, Link{int32(from), int32(to), weight})
}

// Couple links two nodes both ways, which adds weight·cos(θa − θb) to the Hamiltonian.
func (g *Graph) Couple(a, b int, weight float64) {
	g.AddLink(a, b, weight)
	g.AddLink(b, a, weight)
}

// Finish sorts the links, adds up repeated ones and drops those of zero weight.
func (g *Graph) Finish() {
	// Two stable counting sorts keep this linear, and add repeats in the order given.
	scratch := make([]Link, len(g.Links))
	sortLinks(scratch, g.Links, len(g.Nodes), func(l Link) int32 { return l.From })
	sortLinks(g.Links, scratch, len(g.Nodes), func(l Link) int32 { return l.To })
	merged := g.Links[:0]
	for _, l := range g.Links {
		if last := len(merged) - 1; last >= 0 && compareLinks(merged[last], l) == 0 {
			merged[last].Weight += l.Weight
		} else {
			merged = append(merged, l)
		}
	}
	g.Links = slices.DeleteFunc(merged, func(l Link) bool { return l.Weight == 0 })
}

func sortLinks(dst, src []Link, nodes int, key func(Link) int32) {
	next := make([]int, nodes+1)
	for _, l := range src {
		next[key(l)+1]++
	}
	for i := range nodes {
		next[i+1] += next[i]
	}
	for _, l := range src {
		dst[next[key(l)]] = l
		next[key(l)]++
	}
}

func compareLinks(a, b Link) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.From, b.From)) }

// Pulls returns each node's bias with the links from clamped nodes added in:
// all that acts on it apart from other oscillators. A clamped node's is zero.
func (g *Graph) Pulls() []complex128 {
	pulls := make([]complex128, len(g.Nodes))
	for i, n := range g.Nodes {
		if n.Clamp == nil {
			pulls[i] = n.Bias.Pull()
		}
	}
	for _, l := range g.Links {
		if clamp := g.Nodes[l.From].Clamp; clamp != nil && g.Nodes[l.To].Clamp == nil {
			pulls[l.To] -= complex(l.Weight, 0) * clamp.Phasor(g.Q)
		}
	}
	return pulls
}

// Energy returns Scale·H + Offset, where H = Σ W·cos(θa − θb) − Σ bias·z counts
// each coupled pair once. Clamped nodes and clause gadgets only drive others:
// what acts on them is left out, and clamps override states.
//
// For a lowered model this is the model's energy when every variable is F or T,
// every complement is opposite to its variable, and every clause is satisfied
// with its gadget at rest. Clause cells and row cells add nothing to it.
func (g *Graph) Energy(states []State) float64 {
	phasor := func(i int32) complex128 {
		if clamp := g.Nodes[i].Clamp; clamp != nil {
			return clamp.Phasor(g.Q)
		}
		return states[i].Phasor(g.Q)
	}
	drives := func(i int32) bool { return g.Nodes[i].Clamp != nil || g.Nodes[i].Role == RoleClause }
	h := 0.0
	for i := range int32(len(g.Nodes)) {
		if !drives(i) {
			h -= dot(g.Nodes[i].Bias.Pull(), phasor(i))
		}
	}
	for _, l := range g.Links {
		switch term := l.Weight * dot(phasor(l.From), phasor(l.To)); {
		case drives(l.To):
		case drives(l.From):
			h += term
		default:
			h += term / 2
		}
	}
	return g.Scale*h + g.Offset
}

// Cost is what a run tries to lower: the model's energy, which counts violated
// clauses as [Graph.Energy] does not, or that of a native graph.
func (g *Graph) Cost(states []State) float64 {
	if g.Model != nil {
		return g.Model.Energy(g.Model.Assignment(states))
	}
	return g.Energy(states)
}

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

// StartingPhases returns each node's phase at the start of a run, in radians:
// uniform draws that depend on the seed alone, unless the node has a clamp or a
// prescribed start. Every back end starts from these.
func (g *Graph) StartingPhases(seed uint64) []float64 {
	const stream = 0x6f736367656e // "oscgen"
	random := rand.NewPCG(seed, stream)
	phases := make([]float64, len(g.Nodes))
	for i, n := range g.Nodes {
		phases[i] = 2 * math.Pi * float64(random.Uint64()>>11) / (1 << 53)
		if fixed := cmp.Or(n.Clamp, n.Start); fixed != nil {
			phases[i] = fixed.Angle(g.Q)
		}
	}
	return phases
}
