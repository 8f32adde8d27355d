package ir

import (
	"math"
	"slices"
)

// clauseDefaults sets the clause cells and their search. Its pulls are in radians per cycle.
type clauseDefaults struct {
	// confinement is the pull away from B. keep is that of a typical clause, or of whatever else the noise must compete with.
	confinement, keep float64
	// make and boost are multiples of a hard clause's keep, and the other two of a soft one's. Without those it pulls by just its cost.
	make, boost, softMake, softBoost float64
	// rise and leak are in cycles.
	rise, leak float64
	// The noise falls from hot to cold, in radians per root of a cycle.
	hot, cold float64
}

// The defaults were fitted to generated instances, in a phase model with the generic profile's cells.
var (
	// In a formula of hard clauses alone, the memories do what cooling does elsewhere. A sparse
	// one has long chains of forced values, and needs a strong, lasting memory to walk them.
	typicalFormula = clauseDefaults{confinement: 0.76, keep: 0.133, make: 1.1, boost: 3.8, rise: 4.2, leak: 30, hot: 0.052, cold: 0.052}
	largeFormula   = clauseDefaults{confinement: 0.66, keep: 0.106, make: 1.15, boost: 3.9, rise: 4, leak: 30, hot: 0.033, cold: 0.033}
	sparseFormula  = clauseDefaults{confinement: 0.3, keep: 0.048, make: 3.6, boost: 45, rise: 6.7, leak: 220, hot: 0.012, cold: 0.012}
	denseFormula   = clauseDefaults{confinement: 0.45, keep: 0.135, make: 0.3, boost: 4, rise: 2.6, leak: 13, hot: 0.11, cold: 0.11}
	// Beside a cost, a false clause with many cheap literals would flip them all between two samples, so their rings must be slower.
	typicalCost = clauseDefaults{confinement: 0.85, keep: 0.19, make: 0.1, boost: 1.1, rise: 7, leak: 15, hot: 0.39, cold: 0.065}
	crowdedCost = clauseDefaults{confinement: 0.22, keep: 0.05, make: 0.2, boost: 1, rise: 7, leak: 20, hot: 0.085, cold: 0.055}
	// Noise that lets light soft clauses settle leaves the heavy ones frozen, so memories must move those. Where
	// many clauses are false in every state, strong memories would never let the rings rest.
	looseWeights = clauseDefaults{confinement: 0.73, keep: 0.5, make: 0.12, boost: 2.4, softMake: 0.31, softBoost: 3, rise: 6.2, leak: 38, hot: 0.55, cold: 0.14}
	tightWeights = clauseDefaults{confinement: 0.73, keep: 0.29, make: 0.12, boost: 0.85, softMake: 0.13, softBoost: 0.72, rise: 2.9, leak: 31, hot: 0.55, cold: 0.18}
)

// Where those defaults apply: the formulas by [Model.density], the costs by [Model.cheapLiterals], and the weights by [Model.load].
const (
	typicalDensity, sparseDensity, denseDensity = 3.2, 1.2, 6.4
	typicalLiterals, crowdedLiterals            = 4, 100
	looseLoad, tightLoad                        = 0.9, 1.5
	// A typical formula passes into a large one over these numbers of variables.
	typicalVariables, largeVariables = 100, 250
)

// clauseDefaults lies between the two fitted ones that are nearest to the model.
func (m *Model) clauseDefaults() clauseDefaults {
	if m.hasCost() {
		weighted := looseWeights.towards(tightWeights, along(m.load(), looseLoad, tightLoad))
		return typicalCost.towards(weighted, m.unevenness()).towards(crowdedCost, along(m.cheapLiterals(), typicalLiterals, crowdedLiterals))
	}
	density, typical := m.density(), typicalFormula.towards(largeFormula, along(float64(len(m.Labels)), typicalVariables, largeVariables))
	if density >= typicalDensity {
		return typical.towards(denseFormula, along(density, typicalDensity, denseDensity))
	}
	// A formula of this many variables is taken for half as sparse as it is: its chains are short.
	const halfSparseAt = 10
	return typical.towards(sparseFormula, along(density, typicalDensity, sparseDensity)/(1+math.Pow(halfSparseAt/float64(len(m.Labels)), 3)))
}

// towards goes a part of the way to other defaults, in equal ratios, or in equal steps for what may be 0.
func (r clauseDefaults) towards(other clauseDefaults, part float64) clauseDefaults {
	mix := func(a, b float64) float64 { return between(a, b, part) }
	step := func(a, b float64) float64 { return a + part*(b-a) }
	return clauseDefaults{
		mix(r.confinement, other.confinement), mix(r.keep, other.keep), mix(r.make, other.make), mix(r.boost, other.boost),
		step(r.softMake, other.softMake), step(r.softBoost, other.softBoost),
		mix(r.rise, other.rise), mix(r.leak, other.leak), mix(r.hot, other.hot), mix(r.cold, other.cold),
	}
}

// hasCost reports whether states in which all hard clauses hold can differ in energy.
func (m *Model) hasCost() bool {
	return len(m.Soft)+len(m.Products) > 0 || slices.ContainsFunc(m.Linear, func(h float64) bool { return h != 0 })
}

// density returns how many clauses push a variable in a random state, on average over the variables that
// clauses name. It is 3.2 for the hardest random formulas of three literals.
func (m *Model) density() float64 {
	pushing, named := 0.0, map[int]bool{}
	for _, c := range m.Clauses {
		pushing += math.Ldexp(float64(len(c.Lits)), 1-len(c.Lits))
		for _, l := range c.Lits {
			named[l.Var()] = true
		}
	}
	return pushing / float64(max(len(named), 1))
}

// cheapLiterals returns how many of a clause's literals cost less to make true than the clause does when false, on average.
func (m *Model) cheapLiterals() float64 {
	cheaper := 0.0
	for _, c := range m.Clauses {
		for _, l := range c.Lits {
			if math.Copysign(1, float64(l))*m.Linear[l.Var()] < c.Weight {
				cheaper++
			}
		}
	}
	return cheaper / float64(max(len(m.Clauses), 1))
}

// load returns the bits of freedom that the clauses take from each variable, if they are independent.
// From 1 on, no state is expected to satisfy them all.
func (m *Model) load() float64 {
	bits, named := 0.0, map[int]bool{}
	for _, c := range m.Clauses {
		if len(c.Lits) > 0 {
			bits -= math.Log2(1 - math.Ldexp(1, -len(c.Lits)))
		}
		for _, l := range c.Lits {
			named[l.Var()] = true
		}
	}
	return bits / float64(max(len(named), 1))
}

// unevenness is 0 if the soft clauses that have cells weigh about the same. As their weights spread,
// it rises to their share of all soft clauses.
func (m *Model) unevenness() float64 {
	// These are deviations over the mean. Weights drawn evenly from 1 to 1,000 have 0.58.
	const even, spread = 0.15, 0.45
	var count, sum, squares float64
	for _, i := range m.Soft {
		if c := m.Clauses[i]; len(c.Lits) > 2 {
			count, sum, squares = count+1, sum+c.Weight, squares+c.Weight*c.Weight
		}
	}
	if sum*sum == 0 {
		return 0
	}
	return along(deviationOverMean(count, sum, squares), even, spread) * count / float64(len(m.Soft))
}

func deviationOverMean(count, sum, squares float64) float64 {
	return math.Sqrt(max(count*squares/(sum*sum)-1, 0))
}
