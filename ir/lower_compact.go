package ir

import "slices"

// The threshold gadget's links, per unit of the clause's weight. A push of 1
// would match the cost's scale.
const (
	thresholdListen = 1.6
	thresholdPush   = 1.25
	// In a covering model the cost always pulls a clause's last true literal
	// towards false, and the gadget must throw it back before others answer.
	coveringListen = 7
	coveringPush   = 2.6
)

// isCovering reports whether a model is large and has clauses and a linear cost, as set cover has.
func (m *Model) isCovering() bool {
	return m != nil && len(m.Labels) > smallNetwork && len(m.Clauses) > 0 && len(m.Products) == 0 &&
		slices.ContainsFunc(m.Linear, func(h float64) bool { return h != 0 })
}

// thresholdClass has little pump, so that a gadget follows its literals and remembers nothing.
var thresholdClass = Class{Name: "clause", Pump: 0.15, Noise: 1}

// costGraph starts the 2-phase graph of m, on which H = 4·cost + constant for the cost terms of folded.
func costGraph(m, folded *Model) *Graph {
	g := variableGraph(m, 2)
	g.Scale = 1.0 / 4
	g.reserve(0, 2*len(folded.Products))
	for _, p := range folded.Products {
		g.Couple(int(p.I), int(p.J), p.Weight)
	}
	for v, weight := range trueSourceWeights(folded) {
		g.Nodes[v].Bias.X = weight
	}
	return g
}

// lowerCompact builds the 2-phase graph with threshold gadgets.
func lowerCompact(m *Model, limits Limits) (*Graph, error) {
	folded, origins := m.simplified(2)
	if err := limits.Allow(float64(len(m.Labels)+len(folded.Clauses)), 2*float64(len(folded.Products)+folded.literalCount())); err != nil {
		return nil, err
	}
	g := costGraph(m, folded)
	g.reserve(len(folded.Clauses), 2*folded.literalCount())
	rest := make([]State, len(m.Labels))
	if len(folded.Clauses) > 0 {
		g.Classes = append(g.Classes, thresholdClass)
	}
	listen, push := thresholdListen, thresholdPush
	if m.isCovering() {
		listen, push = coveringListen, coveringPush
	}
	for i, c := range folded.Clauses {
		r := g.AddNode(Node{Label: m.clauseLabel(origins[i]), Role: RoleClause, Origin: origins[i], Class: 1})
		g.addThresholdGadget(r, c.Lits, listen*c.Weight, push*c.Weight)
		rest = append(rest, T)
	}
	g.Finish()
	g.anchorEnergy(rest, folded.Constant)
	return g, nil
}

// addThresholdGadget makes node r the OR of the clause's literals. While r is
// false it pushes every literal towards true; a bias cancels its push otherwise.
func (g *Graph) addThresholdGadget(r int, lits []Lit, listen, push float64) {
	g.Nodes[r].Bias.X = -listen * float64(len(lits)-1)
	for _, l := range lits {
		sign := float64(1)
		if l < 0 {
			sign = -1
		}
		g.AddLink(l.Var(), r, -sign*listen)
		g.AddLink(r, l.Var(), sign*push)
		g.Nodes[l.Var()].Bias.X -= sign * push
	}
}
