package report

import (
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/ir"
)

func (r *Report) energySection() chart.Section {
	energy := chart.Lines{X: r.stopAxis(), Y: chart.Axis{Label: "Energy", Unit: "problem units"}}
	settling := chart.Lines{X: r.stopAxis(), Y: chart.Axis{Label: "Not in their final state", Unit: "oscillators", Whole: true}}
	for _, t := range r.traces() {
		line := chart.Series{Name: t.Name, Pen: r.pen(t, 0)}
		var unsettled []float64
		for _, n := range t.samples(mostSamples) {
			states, moved := r.statesAt(t, n)
			line.X, line.Y, unsettled = append(line.X, t.Time[n]), append(line.Y, r.Graph.Cost(states)), append(unsettled, float64(moved))
		}
		energy.Series = append(energy.Series, line)
		if t == r.main() {
			lowest := slices.Min(line.Y)
			energy.Y.Rules = []chart.Tick{{At: lowest, Label: "lowest shown: " + chart.Number(lowest, 6)}}
		}
		line.Y = unsettled
		settling.Series = append(settling.Series, line)
	}
	return chart.Section{Heading: "Energy", Panels: []chart.Panel{
		{Title: "Energy over time", Figure: energy, Caption: "The energy of the states nearest to the phases, with the penalties for broken constraints. Lower is better."},
		{Title: "Settling", Figure: settling, Caption: "The run has decided once this stays at zero."},
	}}
}

// statesAt returns the nearest states at a sample, and how many of them are not the final ones.
func (r *Report) statesAt(t *Trace, sample int) (states []ir.State, unsettled int) {
	states = ir.States(t.Final)
	for id, node := range r.Graph.Nodes {
		if node.Clamp == nil {
			states[id], _ = ir.Nearest(t.Phases[id][sample], r.Graph.Q)
		}
		if states[id] != t.Final[id].State {
			unsettled++
		}
	}
	return states, unsettled
}
