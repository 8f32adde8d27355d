package ir

import (
	"cmp"
	"math"
)

// rowDefaults sets the row cells and their search. Its pulls are in radians per cycle.
type rowDefaults struct {
	// confinement is the pull away from B, and cost that of a difference of [Model.contrast].
	confinement, cost float64
	// reach is the range that every multiplier has beyond its price, to move a ring that the pump has locked.
	reach float64
	// stiffness is the push for each unit of excess, and learning what that adds to the multiplier in a cycle.
	stiffness, learning float64
	// The noise falls from hot to cold, in radians per root of a cycle, while the pump rises from loose to firm.
	hot, cold, loose, firm float64
}

// The defaults were fitted to generated instances by tests/fit.
var (
	smallRows  = rowDefaults{confinement: 0.2, cost: 0.036, reach: 0.05, stiffness: 0.034, learning: 0.009, hot: 0.32, cold: 0.002, loose: 0.016, firm: 0.11}
	mediumRows = rowDefaults{confinement: 0.145, cost: 0.021, reach: 0.05, stiffness: 0.0135, learning: 0.0036, hot: 0.155, cold: 0.007, loose: 0.0095, firm: 0.145}
	// Cooled, a row of uneven coefficients always ends on the same rounding of its linear relaxation. A
	// small network stays warm, so that a few runs in a circuit simulator end on different states.
	smallUnevenRows = rowDefaults{confinement: 0.33, cost: 0.044, reach: 0.05, stiffness: 0.057, learning: 0.0016, hot: 0.57, cold: 0.1, loose: 0.04, firm: 0.015}
	// Without a cost there is little to cool for, and the rows can be stiff.
	smallRowsAlone  = rowDefaults{confinement: 0.45, cost: 0.02, reach: 0.1, stiffness: 0.09, learning: 0.01, hot: 0.21, cold: 0.13, loose: 0.125, firm: 0.13}
	mediumRowsAlone = rowDefaults{confinement: 0.2, cost: 0.02, reach: 0.1, stiffness: 0.15, learning: 0.011, hot: 0.14, cold: 0.16, loose: 0.195, firm: 0.15}
)

// rowDefaults lies between the fitted ones, by the model's number of variables and its rows.
func (m *Model) rowDefaults() rowDefaults {
	const small, medium = 16, 120
	part := along(float64(len(m.Labels)), small, medium)
	if !m.hasCost() {
		return smallRowsAlone.towards(mediumRowsAlone, part)
	}
	return smallRows.towards(smallUnevenRows, m.rowUnevenness()).towards(mediumRows, part)
}

// rowUnevenness rises from 0 to 1 as the sizes of a row's coefficients spread, in the mean over all terms.
func (m *Model) rowUnevenness() float64 {
	// These are deviations over the mean.
	const even, spread = 0.05, 0.3
	var total, terms float64
	for _, r := range m.Rows {
		var sum, squares float64
		for _, t := range r.Terms {
			sum, squares = sum+math.Abs(t.Coefficient), squares+t.Coefficient*t.Coefficient
		}
		count := float64(len(r.Terms))
		total, terms = total+count*along(deviationOverMean(count, sum, squares), even, spread), terms+count
	}
	return total / max(terms, 1)
}

// towards goes a part of the way to other defaults, in equal ratios.
func (r rowDefaults) towards(other rowDefaults, part float64) rowDefaults {
	mix := func(a, b float64) float64 { return between(a, b, part) }
	return rowDefaults{
		mix(r.confinement, other.confinement), mix(r.cost, other.cost), mix(r.reach, other.reach), mix(r.stiffness, other.stiffness), mix(r.learning, other.learning),
		mix(r.hot, other.hot), mix(r.cold, other.cold), mix(r.loose, other.loose), mix(r.firm, other.firm),
	}
}

// mostRowVariables is where a run stops growing.
const mostRowVariables = 2000

// rowSchedule is [AmplifiedSchedule] for a graph with row cells.
func rowSchedule(g *Graph, output Output) Schedule {
	const (
		// A search with a cost cools for this many cycles for each variable. It may then
		// stop, and has a little longer to mend what is broken. One without is given up later.
		coolingCycles, armed, searchingCycles = 10, 0.85, 40
		// The noise and the pump change in equal ratios, over so many straight pieces.
		pieces = 6
		// It also has the time in which an excess of 1 would take a multiplier to its reach, this often.
		climbs = 3
	)
	s, r, cell := g.scales(), g.Model.rowDefaults(), nominalCells[Retimed][3]
	confinement, variables := cmp.Or(s.confinement, 1), min(s.size(), mostRowVariables)
	cycle := r.confinement / confinement
	switching := Switching{
		Cycle: cycle, Latch: latchPull/cycle + g.strongestCost(), Lock: cell.pump / cycle,
		Stiffness: r.stiffness / cycle, Learning: r.learning / (cycle * cycle),
	}
	points := []Point{{0, r.hot, r.loose}, {searchingCycles * variables, r.cold, r.firm}}
	if g.Model.hasCost() {
		cycles := math.Round((coolingCycles*variables + climbs*g.farthestReach()*cycle/r.learning) / armed)
		points = points[:1]
		for piece := 1.0; piece <= pieces; piece++ {
			points = append(points, Point{armed * cycles * piece / pieces, between(r.hot, r.cold, piece/pieces), between(r.loose, r.firm, piece/pieces)})
		}
		if points = append(points, Point{cycles, r.cold, r.firm}); g.Model.Goal == nil {
			switching.Armed = armed
		}
	}
	schedule := Schedule{Output: cmp.Or(output, Retimed), Points: points, Limit: cell.limit / cycle, Field: confinement}.Scaled(cycle, 1/math.Sqrt(cycle), 1/cycle)
	schedule.Switching = switching
	return schedule
}

func (g *Graph) farthestReach() (reach float64) {
	for _, cell := range g.Rows {
		reach = max(reach, cell.Reach)
	}
	return reach
}
