package ir

import (
	"fmt"
	"math"
	"slices"
)

// The confinement is the bias that pulls an oscillator away from B. A stronger one makes the phases answer faster but turn
// less far, so that a circuit's small errors of phase weigh more, and it shifts
// the ring's frequency.
const (
	confinementPerField = 2.7 // on a variable
	coveringConfinement = 17  // on a variable of a covering model, whose costs may far exceed the typical push
	gadgetConfinement   = 3.2 // on a clause gadget, per unit of a literal's link to it
	// Attracting nodes could gain 3/4 of their attraction by all moving to B.
	confinementPerAttraction = 0.8
)

// OnThreePhases returns a 3-phase graph that behaves on F and T as the 2-phase
// graph g does, with the same energies, and has no ground state that uses B.
//
// F and T lie 60° to either side of the axis that points away from B. The part
// of a field across that axis decides between them; a bias cancels what the
// links add along it, and pulls away from B.
func (g *Graph) OnThreePhases() (*Graph, error) {
	if g.Q != 2 {
		return nil, fmt.Errorf("only a 2-phase graph can be moved to 3 phases; this one has %d", g.Q)
	}
	return g.confinedOnThreePhases(g.scales().neededConfinement()).withOwnLinks(), nil
}

// LightlyOnThreePhases is [Graph.OnThreePhases] with a weaker confinement where a few nodes attract far
// more than the rest, or all repel alike. The confinement sets an amplified circuit's speed.
func (g *Graph) LightlyOnThreePhases() (*Graph, error) {
	if g.Q != 2 {
		return g.OnThreePhases()
	}
	s := g.scales()
	if s.attraction = min(s.attraction, g.sharedAttraction()); !s.biased {
		s.spread = s.typicalCutField()
	}
	return g.confinedOnThreePhases(s.neededConfinement()).withOwnLinks(), nil
}

// sharedAttraction bounds the mean attraction among any set of nodes, which is what they could gain in B.
// A link counts twice in that, and the node with less attraction is charged more of it.
func (g *Graph) sharedAttraction() float64 {
	own, charged := make([]float64, len(g.Nodes)), make([]float64, len(g.Nodes)+1)
	for _, l := range g.Links {
		own[l.To] += max(-l.Weight, 0)
		own[l.From] += max(-l.Weight, 0)
	}
	for _, l := range g.Links {
		if l.Weight < 0 {
			share := own[l.From] / (own[l.From] + own[l.To])
			charged[l.To] -= l.Weight * share
			charged[l.From] -= l.Weight * (1 - share)
		}
	}
	return slices.Max(charged)
}

// confinedOnThreePhases is [Graph.OnThreePhases] with a given pull away from B on the variables. The two graphs share their links.
func (g *Graph) confinedOnThreePhases(onVariables float64) *Graph {
	out := *g
	out.Q, out.Scale = 3, g.Scale*4/3
	out.Nodes, out.Classes = slices.Clone(g.Nodes), slices.Clone(g.Classes)

	sum, strongest := make([]float64, len(g.Nodes)), make([]float64, len(g.Nodes))
	for _, l := range g.Links {
		sum[l.To] += l.Weight
		strongest[l.To] = max(strongest[l.To], math.Abs(l.Weight))
	}
	for i, n := range g.Nodes {
		if n.Clamp != nil {
			continue
		}
		confinement := onVariables
		if n.Role == RoleClause {
			confinement = gadgetConfinement * strongest[i]
		}
		out.Nodes[i].Bias = Bias{}.Add(awayFromB * complex(confinement+sum[i]/2, -sin60*n.Bias.X))
	}
	allFalse := make([]State, len(g.Nodes))
	out.anchorEnergy(allFalse, g.Energy(allFalse))
	return &out
}

func (g *Graph) withOwnLinks() *Graph {
	g.Links = slices.Clone(g.Links)
	return g
}

// neededConfinement returns the pull that would keep the graph's variables out of B. It
// is the same for all, so that the same noise stirs them equally.
func (s scales) neededConfinement() float64 {
	confinement := confinementPerField
	if s.covering {
		confinement = coveringConfinement
	}
	return max(confinement*s.typicalField(), confinementPerAttraction*s.attraction)
}
