package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
)

const (
	// mostLines is the number of oscillators up to which each gets a line.
	mostLines = 24
	// mostSamples is as many moments as a chart can tell apart.
	mostSamples = 600
)

func (r *Report) phaseSection() chart.Section {
	count := len(r.oscillators())
	caption := "Each line is one oscillator's phase against the carrier; point at it for its name."
	if count > mostLines {
		caption = fmt.Sprintf("The shading shows where all %d oscillators are in %s: the stronger, the more of them. The lines follow a few.",
			count, r.main().where())
	}
	if len(r.traces()) > 1 {
		caption += " Thin lines are " + r.Measured.Name + "; the broad pale ones under them are the model."
	}
	panels := []chart.Panel{{
		Title: "Phases over time", Width: chart.Full, Figure: r.phaseChart(),
		Caption: caption + " A phase that leaves at the top comes back at the bottom.",
	}}
	return chart.Section{Heading: "Phases", Text: r.RunText, Panels: append(panels, r.circlePanels()...)}
}

// lowestPhase puts the seam of the phase axis midway between two states, where no oscillator rests.
func (r *Report) lowestPhase() float64 { return -180 / float64(r.Graph.Q) }

func (r *Report) stateLabel(s ir.State) string {
	return fmt.Sprintf("%s %.0f°", s.Name(r.Graph.Q), degrees(s.Angle(r.Graph.Q)))
}

func (r *Report) phaseAxis() chart.Axis {
	axis := chart.Axis{Label: "Phase", Unit: "degrees", Min: r.lowestPhase(), Max: r.lowestPhase() + 360}
	for s := range ir.State(r.Graph.Q) {
		angle := degrees(s.Angle(r.Graph.Q))
		axis.Ticks = append(axis.Ticks,
			chart.Tick{At: angle, Label: r.stateLabel(s)},
			chart.Tick{At: angle - r.lowestPhase(), Label: chart.Number(angle-r.lowestPhase(), 3) + "°"})
	}
	return axis
}

// byFinalState returns the oscillators that end in each state.
func (r *Report) byFinalState() [][]int {
	groups := make([][]int, r.Graph.Q)
	for _, id := range r.oscillators() {
		state := r.main().Final[id].State
		groups[state] = append(groups[state], id)
	}
	return groups
}

func (r *Report) phaseChart() chart.Lines {
	lines := chart.Lines{X: r.stopAxis(), Y: r.phaseAxis(), Height: 320}
	crowded := len(r.oscillators()) > mostLines
	if crowded {
		lines.Shade = r.density(lines.X.Max)
	}
	for _, t := range r.traces() {
		for state, ids := range r.byFinalState() {
			name := r.groupName(ir.State(state), ids)
			if crowded {
				ids = spaced(ids, 2)
			}
			for _, id := range ids {
				series := r.phaseSeries(t, id, state)
				if t == r.main() {
					series.Name = name
				}
				lines.Series = append(lines.Series, series)
			}
		}
	}
	return lines
}

// groupName lists the oscillators that end in a state, or counts them if they are too many.
func (r *Report) groupName(state ir.State, ids []int) string {
	var labels []string
	for _, id := range ids {
		// "vertex 1, vertex 2" becomes "vertex 1, 2".
		label := r.Graph.Nodes[id].Label
		if noun, _, _ := strings.Cut(r.Graph.Nodes[ids[0]].Label, " "); len(labels) > 0 {
			label = strings.TrimPrefix(label, noun+" ")
		}
		labels = append(labels, label)
	}
	name := "ends in " + state.Name(r.Graph.Q) + ": "
	if list := strings.Join(labels, ", "); len(list) <= 28 {
		return name + list
	}
	return name + words.Plural(len(ids), "oscillator")
}

// phaseSeries returns an oscillator's line, broken where it crosses the seam.
func (r *Report) phaseSeries(t *Trace, id, style int) chart.Series {
	series := chart.Series{Tip: r.name(id) + " in " + t.where(), Pen: r.pen(t, style)}
	lowest := r.lowestPhase()
	for _, n := range t.samples(mostSamples) {
		x, y := t.Time[n], wrap(t.Phases[id][n], lowest)
		if last := len(series.Y) - 1; last >= 0 && math.Abs(y-series.Y[last]) > 180 {
			leave, enter := lowest+360, lowest
			if y > series.Y[last] {
				leave, enter = enter, leave
			}
			before, after := math.Abs(leave-series.Y[last]), math.Abs(y-enter)
			seam := series.X[last] + (x-series.X[last])*before/max(before+after, 1e-9)
			series.X, series.Y = append(series.X, seam, seam, seam), append(series.Y, leave, math.NaN(), enter)
		}
		series.X, series.Y = append(series.X, x), append(series.Y, y)
	}
	return series
}

// density counts the oscillators in cells of phase and time. Its size does not depend on their number.
func (r *Report) density(duration float64) [][]float64 {
	// An odd number of rows to a state puts each state in the middle of a row.
	const columns, moments = 150, 4
	rows := r.Graph.Q * (60/r.Graph.Q | 1)
	cells := make([][]float64, rows)
	for i := range cells {
		cells[i] = make([]float64, columns)
	}
	t, lowest := r.main(), r.lowestPhase()
	for _, id := range r.oscillators() {
		for n := range columns * moments {
			time := duration * float64(n) / (columns * moments)
			if time > t.end() && r.Graph.Switched() {
				break // the other trace is longer
			}
			// Taking the nearest sample keeps noise from being smoothed into phases that never were.
			sample, _ := slices.BinarySearch(t.Time, time)
			row := int((wrap(t.Phases[id][min(sample, len(t.Time)-1)], lowest) - lowest) / 360 * float64(rows))
			cells[min(row, rows-1)][n/moments]++
		}
	}
	fullest := slices.Max(slices.Concat(cells...))
	for _, row := range cells {
		for i, count := range row {
			row[i] = math.Sqrt(count / fullest)
		}
	}
	return cells
}
