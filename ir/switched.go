package ir

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// exactKeep is the push, per unit of a clause's weight, that matches the field of an equal cost on 3 phases.
const exactKeep = 2 * sin60

// A latch outweighs the cost by this pull, in radians per cycle, which brings its ring round before the read-out.
const latchPull = 1.15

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
	if err := options.Limits.allowCells(len(m.Labels), len(folded.Products), folded.literalCount()); err != nil {
		return nil, err
	}
	g := costGraph(m, folded)
	g.Finish()
	g.anchorEnergy(make([]State, len(m.Labels)), folded.Constant)

	r, enough, pushes := m.clauseDefaults(), folded.enoughWeight(func(clause int) bool { return soft[origins[clause]] }), make([]Push, 0, folded.literalCount())
	for i, c := range folded.Clauses {
		cell, push := ClauseCell{Origin: origins[i], Hard: !soft[origins[i]]}, Push{Keep: exactKeep * c.Weight}
		if cell.Hard {
			push.Keep = exactKeep * min(c.Weight, enough)
			push.Make, push.Boost = r.make*push.Keep, r.boost*push.Keep
		} else {
			push.Make, push.Boost = r.softMake*push.Keep, r.softBoost*push.Keep
		}
		for _, push.Lit = range c.Lits {
			pushes = append(pushes, push)
		}
		cell.Pushes = slices.Clip(pushes[len(pushes)-len(c.Lits):])
		g.Cells = append(g.Cells, cell)
	}
	s := g.scales()
	return g.confinedOnThreePhases(max(r.confinement/r.keep*g.typicalClauseField(s), confinementPerAttraction*s.attraction)), nil
}

// enoughWeight returns that at which a hard clause outweighs, twice over, all that the cost can gain from one flip.
// More would only take up the amplifiers' range, and so slow the circuit.
func (m *Model) enoughWeight(soft func(clause int) bool) float64 {
	gains := make([]float64, len(m.Linear))
	for v, h := range m.Linear {
		gains[v] = math.Abs(h)
	}
	for _, p := range m.Products {
		gains[p.I], gains[p.J] = gains[p.I]+math.Abs(p.Weight), gains[p.J]+math.Abs(p.Weight)
	}
	for i, c := range m.Clauses {
		if soft(i) {
			for _, l := range c.Lits {
				gains[l.Var()] += c.Weight
			}
		}
	}
	return cmp.Or(2*slices.Max(gains), math.Inf(1))
}

// typicalClauseField returns the field that the default keep stands for.
func (g *Graph) typicalClauseField(s scales) float64 {
	var hard, soft []float64
	for _, c := range g.Cells {
		if c.Hard {
			hard = append(hard, c.Pushes[0].Keep)
		} else {
			soft = append(soft, c.Pushes[0].Keep)
		}
	}
	typicalField := cmp.Or(median(soft), median(hard))
	// Hard clauses outweigh the heaviest soft ones. Noise that is scaled to far lighter ones would never get past them.
	const hardPerField = 40
	typicalField = max(typicalField, g.Model.unevenness()*median(hard)/hardPerField)
	if s.biased || len(g.Links) > 0 {
		// A penalty may far exceed the costs that it guards.
		typicalField = min(typicalField, sin60*s.spread)
	}
	return typicalField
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
	)
	s, r, cell := g.scales(), g.Model.clauseDefaults(), nominalCells[Retimed][3]
	confinement := cmp.Or(s.confinement, 1)
	cycle := r.confinement / confinement
	switching := Switching{Cycle: cycle, Rise: r.rise, Leak: r.leak, Latch: latchPull/cycle + g.strongestCost(), Lock: cell.pump / cycle}
	cycles := math.Round(formulaLeaks * r.leak * min(s.size(), longestFormula))
	points := []Point{{0, r.hot, 0}, {cycles, r.cold, 0}}
	if g.Model.hasCost() {
		cycles, switching.Armed = coolingCycles*math.Sqrt(s.size()), armed
		points = []Point{{0, r.hot, 0}, {0.8 * cycles, r.cold, 0}, {armed * cycles, 0, 0}, {cycles, 0, 0}}
	}
	schedule := Schedule{Output: cmp.Or(output, Retimed), Points: points, Limit: cell.limit / cycle, Field: confinement}.Scaled(cycle, 1/math.Sqrt(cycle), 1)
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
