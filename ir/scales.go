package ir

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// awayFromB points midway between F and T on 3 phases, and towardsT at right angles to that.
var (
	awayFromB = -B.Phasor(3)
	towardsT  = awayFromB * 1i
)

// scales are the measures of a graph from which its defaults follow. All but the
// counts are weights.
type scales struct {
	// variables counts the oscillators that are not clause gadgets.
	variables int
	// spread is how much a variable's field varies between good states.
	spread float64
	// push is the median weight from a clause gadget to a literal, or 0 if there is none.
	push float64
	// confinement is the mean pull away from B, or 0 unless every variable has one.
	confinement float64
	// attraction is the largest sum of a variable's attracting links from other variables.
	attraction float64
	// heaviest is the largest sum of a node's weights and bias, which sets a circuit's speed.
	heaviest float64
	// biased and paired say that some variable has a bias, or a complement.
	biased, paired bool
	// covering says that the graph has the gadgets of a covering model.
	covering bool
	// contrast is the spread without the part that all pairs share, which only keeps a balance.
	contrast float64
	// repulsion is the median over the variables of the sum of their weights, or 0 if that
	// attracts. crowd is the part of it from neighbours that are free to move together.
	// hubCrowd is its mean, with each variable counted by its own. In a large network hubs lead such a motion.
	repulsion, crowd, hubCrowd float64
	// clarity is 1 if no variable's field can come near a tie, as in a clique, and falls to 0 as one comes nearer.
	clarity float64
	// evenness is 1 if each variable's weights are of one size, and falls to 0 as they spread.
	evenness float64
}

// inputs sums up what one oscillator listens to.
type inputs struct {
	// pull includes the sources, and the clause gadgets at rest.
	pull complex128
	// These cover the links from other variables.
	count, sum, magnitude, squares, attraction float64
}

// margin bounds from below how near zero the links can bring a field with this bias.
// Equal weights move it in equal steps, which may pass zero at a distance.
func (in inputs) margin(bias float64) float64 {
	if in.count == 0 {
		return bias
	}
	return max(math.Abs(math.Remainder(bias-in.magnitude, 2*in.magnitude/in.count))-in.unequal(), 0)
}

// unequal bounds from above the sum of the weights' distances from their mean size.
func (in inputs) unequal() float64 {
	return math.Sqrt(max(in.count*in.squares-in.magnitude*in.magnitude, 0))
}

// variableInputs returns the inputs of each node that is neither clamped nor a gadget.
func (g *Graph) variableInputs() []inputs {
	all := make([]inputs, len(g.Nodes))
	for i, pull := range g.Pulls() {
		all[i].pull = pull
	}
	rest := T.Phasor(g.Q)
	if g.hasComplements() && g.Q == 3 {
		rest = B.Phasor(3)
	}
	for _, l := range g.Links {
		switch in, from := &all[l.To], &g.Nodes[l.From]; {
		case from.Clamp != nil:
		case from.Role == RoleClause:
			in.pull -= complex(l.Weight, 0) * rest
		default:
			in.count++
			in.sum += l.Weight
			in.magnitude += math.Abs(l.Weight)
			in.squares += l.Weight * l.Weight
			in.attraction += max(-l.Weight, 0)
		}
	}
	variables := all[:0]
	for i, n := range g.Nodes {
		if n.Clamp == nil && n.Role != RoleClause {
			variables = append(variables, all[i])
		}
	}
	return variables
}

func (g *Graph) hasComplements() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Role == RoleComplement })
}

func (g *Graph) scales() scales {
	variables := g.variableInputs()
	s := scales{variables: len(variables), paired: g.hasComplements(), evenness: 1}
	if g.Q == 3 {
		s.confinement = meanConfinement(variables)
	}
	var spreads, contrasts, biases, pushes, sums, crowds []float64
	margin := math.Inf(1)
	for _, in := range variables {
		s.attraction = max(s.attraction, in.attraction)
		bias := cmplx.Abs(in.pull)
		if s.confinement > 0 {
			bias = math.Abs(dot(in.pull, towardsT)) / sin60
		}
		if bias > 1e-9*(in.magnitude+s.confinement) {
			s.biased, biases = true, append(biases, bias)
		}
		contrasts = append(contrasts, math.Sqrt(max(in.squares-in.sum*in.sum/float64(max(s.variables-1, 1)), 0)))
		sums = append(sums, max(in.sum, 0))
		margin = min(margin, in.margin(bias))
		if in.count > 0 {
			s.evenness = min(s.evenness, max(1-in.unequal()*in.count/in.magnitude, 0))
		}
		// A field is near zero when the neighbours' mean output balances the bias.
		// The more one-sided that makes them, the less they vary.
		if mean := bias / in.magnitude; mean < 1-1e-9 {
			spreads = append(spreads, math.Sqrt(in.squares*(1-mean*mean)))
			crowds = append(crowds, max(in.sum, 0)*(1-mean*mean))
		}
	}
	loads := make([]float64, len(g.Nodes))
	for _, l := range g.Links {
		if from := &g.Nodes[l.From]; from.Clamp == nil && g.Nodes[l.To].Clamp == nil {
			loads[l.To] += math.Abs(l.Weight)
			if from.Role == RoleClause {
				pushes = append(pushes, math.Abs(l.Weight))
			}
		}
	}
	for i, pull := range g.Pulls() {
		s.heaviest = max(s.heaviest, loads[i]+cmplx.Abs(pull))
	}
	s.push = median(pushes)
	s.covering = s.push > 0 && !s.paired && g.Model.isCovering()
	s.spread = cmp.Or(median(spreads), s.push, median(biases), 1)
	s.hubCrowd = selfWeightedMean(crowds)
	s.contrast, s.repulsion, s.crowd = median(contrasts), median(sums), median(crowds)
	const clearMargin = 0.3 // of the typical field
	s.clarity = min(margin/(clearMargin*s.typicalField()), 1)
	return s
}

// meanConfinement returns the pull away from B while all neighbours are in F or T.
func meanConfinement(variables []inputs) float64 {
	mean := 0.0
	for _, in := range variables {
		confinement := dot(in.pull, awayFromB) - in.sum/2
		if confinement <= 0 || in.pull == 0 {
			return 0
		}
		mean += confinement / float64(len(variables))
	}
	return mean
}

// selfWeightedMean returns Σv²/Σv, or 0 if all values are.
func selfWeightedMean(values []float64) float64 {
	var sum, squares float64
	for _, v := range values {
		sum, squares = sum+v, squares+v*v
	}
	return squares / cmp.Or(sum, 1)
}

// median sorts the values, and returns 0 if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// typicalField returns the size of the net input that a variable sees, which the noise must compete with.
func (s scales) typicalField() float64 { return max(s.spread, s.push) }
