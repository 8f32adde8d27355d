package ir

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// cellRecipe sets the clause cells and their search. Its pulls are in radians per cycle.
type cellRecipe struct {
	// hold is the pull away from B. keep is that of a typical clause, or of whatever else the noise must compete with.
	hold, keep float64
	// make and boost are multiples of a hard clause's keep. A soft clause has neither, and so pulls by just its cost.
	make, boost float64
	// rise and leak are in cycles.
	rise, leak float64
	// The noise falls from hot to cold, in radians per root of a cycle, and then stays there.
	hot, cold float64
}

// The recipes were fitted to generated instances, in the model with the generic profile's cells.
var (
	// formulaRecipes are for hard clauses alone, by rising [Model.density]. Their memories do what cooling
	// does elsewhere. A sparse formula has long chains of forced values, and needs a strong, lasting memory to walk them.
	formulaRecipes = [...]struct {
		density float64
		cellRecipe
	}{
		{1.2, cellRecipe{hold: 0.3, keep: 0.048, make: 3.6, boost: 45, rise: 6.7, leak: 220, hot: 0.012, cold: 0.012}},
		{3.2, cellRecipe{hold: 0.76, keep: 0.133, make: 1.1, boost: 3.8, rise: 4.2, leak: 30, hot: 0.052, cold: 0.052}},
		{6.4, cellRecipe{hold: 0.45, keep: 0.135, make: 0.3, boost: 4, rise: 2.6, leak: 13, hot: 0.11, cold: 0.11}},
	}
	// costRecipe is for clauses beside a cost.
	costRecipe = cellRecipe{hold: 0.85, keep: 0.19, make: 0.1, boost: 1.1, rise: 7, leak: 15, hot: 0.39, cold: 0.065}
)

func (g *Graph) cellRecipe() cellRecipe {
	if g.Model.hasCost() {
		return costRecipe
	}
	// A formula of this many variables is taken for half as sparse as it is: its chains are short.
	const halfSparseAt = 10
	density, typical, other, most := g.Model.density(), formulaRecipes[1], formulaRecipes[2], 1.0
	if density < typical.density {
		other, most = formulaRecipes[0], 1/(1+math.Pow(halfSparseAt/float64(len(g.Nodes)), 3))
	}
	part := most * min(math.Log(density/typical.density)/math.Log(other.density/typical.density), 1)
	mix := func(a, b float64) float64 { return a * math.Pow(b/a, part) }
	return cellRecipe{
		mix(typical.hold, other.hold), mix(typical.keep, other.keep), mix(typical.make, other.make), mix(typical.boost, other.boost),
		mix(typical.rise, other.rise), mix(typical.leak, other.leak), mix(typical.hot, other.hot), mix(typical.cold, other.cold),
	}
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

// hasCost reports whether states in which all hard clauses hold can differ in energy.
func (m *Model) hasCost() bool {
	return len(m.Soft)+len(m.Products) > 0 || slices.ContainsFunc(m.Linear, func(h float64) bool { return h != 0 })
}

// exactKeep is the push, per unit of a clause's weight, that matches the field of an equal cost on 3 phases.
const exactKeep = 2 * sin60

// lowerSwitched gives a cell to each hard clause, and to each soft one that is too long to fold into the cost.
func lowerSwitched(m *Model, options LowerOptions) (*Graph, error) {
	soft := make([]bool, len(m.Clauses))
	for _, i := range m.Soft {
		soft[i] = true
	}
	folded, origins := m.simplifiedBy(func(clause, literals int) bool { return literals == 0 || soft[clause] && literals <= 2 })
	if len(folded.Clauses) == 0 {
		options.Clauses = OscillatorClauses
		return Lower(m, options)
	}
	if options.Phases == 2 {
		return nil, errors.New("switched clauses need 3 phases; --clauses oscillator also runs on 2")
	}
	if err := options.Limits.Allow(float64(len(m.Labels)), 2*float64(len(folded.Products))+float64(folded.literalCount())); err != nil {
		return nil, err
	}
	g := costGraph(m, folded)
	g.Finish()
	g.anchorEnergy(make([]State, len(m.Labels)), folded.Constant)

	r, pushes := g.cellRecipe(), make([]Push, 0, folded.literalCount())
	for i, c := range folded.Clauses {
		cell, push := ClauseCell{Origin: origins[i], Hard: !soft[origins[i]]}, Push{Keep: exactKeep * c.Weight}
		if cell.Hard {
			push.Make, push.Boost = r.make*push.Keep, r.boost*push.Keep
		}
		for _, push.Lit = range c.Lits {
			pushes = append(pushes, push)
		}
		cell.Pushes = slices.Clip(pushes[len(pushes)-len(c.Lits):])
		g.Cells = append(g.Cells, cell)
	}
	s := g.scales()
	return g.heldOnThreePhases(max(r.hold/r.keep*g.cellStrength(s), holdPerAttraction*s.attraction)), nil
}

// cellStrength returns the field that a recipe's keep stands for.
func (g *Graph) cellStrength(s scales) float64 {
	var hard, soft []float64
	for _, c := range g.Cells {
		if c.Hard {
			hard = append(hard, c.Pushes[0].Keep)
		} else {
			soft = append(soft, c.Pushes[0].Keep)
		}
	}
	strength := cmp.Or(median(soft), median(hard))
	if s.biased || len(g.Links) > 0 {
		// A penalty may far exceed the costs that it guards.
		strength = min(strength, sin60*s.spread)
	}
	return strength
}

// switchedSchedule is [AmplifiedSchedule] for a graph with clause cells.
func switchedSchedule(g *Graph, output Output) Schedule {
	const (
		// A formula's search is given up when its memories could have leaked away this often for each variable.
		formulaLeaks   = 2
		longestFormula = 500 // variables
		// A search with a cost cools over this many cycles, times the root of its variables. It may then stop,
		// and has a little longer to mend what is broken.
		coolingCycles, armed = 30, 0.9
		// A latch outweighs the cost by this pull, in radians per cycle, which brings its ring round before the read-out.
		latchPull = 1.15
	)
	s, r, cell := g.scales(), g.cellRecipe(), nominalCells[Retimed][3]
	hold := cmp.Or(s.hold, 1)
	cycle := r.hold / hold
	switching := Switching{Cycle: cycle, Rise: r.rise, Leak: r.leak, Latch: latchPull/cycle + g.strongestCost(), Lock: cell.pump / cycle}
	cycles := math.Round(formulaLeaks * r.leak * min(s.size(), longestFormula))
	points := []Point{{0, r.hot, 0}, {cycles, r.cold, 0}}
	if g.Model.hasCost() {
		cycles, switching.Armed = coolingCycles*math.Sqrt(s.size()), armed
		points = []Point{{0, r.hot, 0}, {0.8 * cycles, r.cold, 0}, {armed * cycles, 0, 0}, {cycles, 0, 0}}
	}
	schedule := Schedule{Output: cmp.Or(output, Retimed), Points: points, Limit: cell.limit / cycle, Field: hold}.Scaled(cycle, 1/math.Sqrt(cycle), 1)
	schedule.Switching = switching
	return schedule
}

// strongestCost returns the most that links and a bias can pull a ring by, across the axis between F and T.
func (g *Graph) strongestCost() (strongest float64) {
	for _, in := range g.variableInputs() {
		strongest = max(strongest, math.Abs(dot(in.pull, towardsT))+sin60*in.magnitude)
	}
	return strongest
}
