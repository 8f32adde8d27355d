package ir

import "slices"

// The weights of the paper's network, per unit of clause weight.
const (
	paperListen      = 1.3 // scales the standard weights into a gadget
	paperPush        = 2   // from a gadget to its literals; it must beat paperPair
	paperPair        = 1.7 // between a variable and its complement, which is their memory
	paperConfinement = 2   // the pull away from B
)

// idlePair joins a variable and its complement when there is no clause, per unit
// of the spread of the fields. Memory would then only hinder the search.
const idlePair = 0.05

// paperClass has little noise, because the gadget's margin is only a few degrees.
var paperClass = Class{Name: "clause", Pump: 0.5, Noise: 0.1}

// lowerPaper builds the paper's 3-phase network, on which H = 3·cost + constant.
// Its nodes are the variables, their complements, the clauses, and F, T, B.
func lowerPaper(m *Model, options LowerOptions) (*Graph, error) {
	simple, origins := m.simplified(0)
	variables, clauses := len(m.Labels), len(simple.Clauses)
	links := 2*(len(simple.Products)+simple.literalCount()) + 5*variables + 3*clauses
	if err := options.Limits.Allow(float64(2*variables+clauses), float64(links)); err != nil {
		return nil, err
	}
	g := variableGraph(m, 3)
	g.Scale = 1.0 / 3
	g.reserve(variables+clauses+3, links)
	rest := make([]State, variables)
	for v, label := range m.Labels {
		g.AddNode(Node{Label: "not " + label, Role: RoleComplement, Origin: v})
		rest = append(rest, T)
	}
	if clauses > 0 {
		g.Classes = append(g.Classes, paperClass)
	}
	for _, origin := range origins {
		g.AddNode(Node{Label: m.clauseLabel(origin), Role: RoleClause, Origin: origin, Class: 1})
		rest = append(rest, B)
	}
	var sources [3]int
	for s := range sources {
		sources[s] = g.AddNode(Node{Label: "source " + State(s).Name(3), Role: RoleSource, Clamp: new(State(s))})
		rest = append(rest, State(s))
	}
	// The paper keeps its sources apart with a triangle of links.
	for s := range sources {
		g.Couple(sources[s], sources[(s+1)%3], 1)
	}
	g.addBaseNetwork(simple, sources)
	for i, c := range simple.Clauses {
		g.addPaperGadget(2*variables+i, c, sources, options.SplitBias)
	}
	g.Finish()
	g.anchorEnergy(rest, simple.Constant)
	return g, nil
}

// addBaseNetwork pairs each variable with its complement, keeps both out of B,
// and adds the cost as Energy ANDs and Weighted Sums.
func (g *Graph) addBaseNetwork(m *Model, sources [3]int) {
	sums := trueSourceWeights(m)
	for v, weight := range sums {
		g.AddLink(sources[T], v, weight)
	}
	for _, p := range m.Products {
		g.Couple(int(p.I), int(p.J), p.Weight)
		sums[p.I] += p.Weight
		sums[p.J] += p.Weight
	}
	cost := g.scales()
	pair, confinement := idlePair*cost.spread, cost.neededConfinement()
	if len(m.Clauses) > 0 {
		weights := make([]float64, len(m.Clauses))
		for i, c := range m.Clauses {
			weights[i] = c.Weight
		}
		pair, confinement = paperPair*slices.Min(weights), max(confinementPerAttraction*cost.attraction, paperConfinement*median(weights))
	}
	// Links from F and T cancel half their weight of the pull away from B.
	for v, sum := range sums {
		complement := v + len(m.Labels)
		g.Couple(v, complement, pair)
		g.AddLink(sources[B], v, confinement+(pair+sum)/2)
		g.AddLink(sources[B], complement, confinement+pair/2)
	}
}

// addPaperGadget makes node r go to F, which repels the literals towards T,
// when none is true, and to B, which leaves them alone, otherwise.
func (g *Graph) addPaperGadget(r int, c Clause, sources [3]int, splitBias bool) {
	unit := paperListen * c.Weight
	for _, l := range c.Lits {
		literal := l.Var()
		if l < 0 {
			literal += len(g.Model.Labels)
		}
		g.AddLink(literal, r, -2*unit)
		g.AddLink(r, literal, paperPush*c.Weight)
	}
	// The standard weights 2k−1, 2k+1 and 0, each raised by one so that all three
	// links exist. Equal weights from F, T and B cancel.
	k := float64(len(c.Lits))
	for s, weight := range [3]float64{2 * k, 2*k + 2, 1} {
		if splitBias {
			g.AddLink(sources[s], r, weight*unit)
		} else {
			g.Nodes[r].Bias = g.Nodes[r].Bias.Add(complex(-weight*unit, 0) * State(s).Phasor(3))
		}
	}
}
