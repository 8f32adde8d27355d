package ir

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// A model with global inhibition has variables that attract each other, and counters, whose costs rise in
// equal steps. Its one row says that as many counters as variables are true, so the row's multiplier
// settles at the cost of the next counter, and pushes every variable towards false by that much.

// inhibitionDefaults set such a network and its search. The pulls are in radians per cycle.
type inhibitionDefaults struct {
	// confinement is the pull away from B, and link the change of pull when a neighbour changes its state.
	confinement, link float64
	// stiffness and learning are those of the row, in units of link.
	stiffness, learning float64
	// The search runs at the noise hot, in radians per root of a cycle, and ends at cold. Its pump goes from loose to firm.
	hot, cold, loose, firm float64
	// counterPump and counterNoise multiply those for the counters.
	counterPump, counterNoise float64
}

// These were fitted to random graphs of 1,000 to 4,000 vertices with planted cliques; docs/limits.md has their limits.
// The confinement does not grow with the attraction, which would drown a single link. The row's first push takes the rings
// out of B instead, which succeeds up to a mean degree near the square root of the number of vertices.
var inhibition = inhibitionDefaults{
	confinement: 0.73, link: 0.34, stiffness: 0.06, learning: 0.055, hot: 0.136, cold: 0.07, loose: 0.081, firm: 0.074, counterPump: 0.16, counterNoise: 0.057,
}

const counterClass = "counter"

// lowerInhibited is lowerRows for a model whose last variables are counters.
func lowerInhibited(m *Model, options LowerOptions) (*Graph, error) {
	variables := len(m.Labels) - options.Counters
	if variables < 1 || len(m.Rows) != 1 {
		return nil, errors.New("a model with counters needs other variables, and one row")
	}
	folded, _ := m.simplified(0)
	if err := options.Limits.allowCells(len(m.Labels), len(folded.Products), len(m.Rows[0].Terms)); err != nil {
		return nil, err
	}
	g := costGraph(m, folded)
	g.Classes = append(g.Classes, Class{Name: counterClass, Pump: inhibition.counterPump, Noise: inhibition.counterNoise})
	for v := variables; v < len(m.Labels); v++ {
		g.Nodes[v].Class = 1
	}
	g.Finish()
	g.anchorEnergy(make([]State, len(m.Labels)), folded.Constant)

	cell := newRowCell(0, m.Rows[0])
	cell.Reach = exactKeep * cell.Unit * m.price(m.Rows[0], cell.Unit)
	for n := range cell.Taps {
		cell.Taps[n].Push = cell.Taps[n].Sense / cell.Unit
	}
	g.Rows = []RowCell{cell}
	return g.confinedOnThreePhases(inhibition.confinement / inhibition.link * g.linkStep()), nil
}

// linkStep returns the most that a field changes across the border when one neighbour changes its state.
// Without links, the largest gain of a variable takes its place.
func (g *Graph) linkStep() (step float64) {
	for _, l := range g.Links {
		step = max(step, math.Abs(l.Weight))
	}
	return exactKeep * cmp.Or(max(step, -slices.Min(g.Model.Linear)), 1)
}

func (g *Graph) inhibited() bool {
	return slices.ContainsFunc(g.Classes, func(c Class) bool { return c.Name == counterClass })
}

// inhibitedSchedule is [rowSchedule] for a graph from [lowerInhibited].
func inhibitedSchedule(g *Graph, output Output) Schedule {
	const (
		cyclesEach, leastCycles = 2, 200
		// The noise stays high for this share of the run, and the search may stop once it has fallen.
		searching, armed = 0.85, 0.95
	)
	r, cell, step := inhibition, nominalCells[Retimed][3], g.linkStep()
	cycle := r.link / step
	cycles := leastCycles + cyclesEach*float64(min(len(g.Nodes), longestFor))
	points := []Point{{0, r.hot, r.loose}, {searching * cycles, r.hot, r.loose}, {armed * cycles, r.cold, r.firm}, {cycles, r.cold, r.firm}}
	schedule := Schedule{Output: cmp.Or(output, Retimed), Points: points, Limit: cell.limit / cycle, Field: r.confinement / cycle}.Scaled(cycle, 1/math.Sqrt(cycle), 1/cycle)
	schedule.Switching = Switching{
		Cycle: cycle, Armed: armed, Latch: latchPull/cycle + g.Rows[0].Reach, Lock: cell.pump / cycle,
		Stiffness: r.stiffness * step, Learning: r.learning * step / cycle,
	}
	return schedule
}
