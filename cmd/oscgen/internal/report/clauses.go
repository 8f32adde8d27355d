package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// stop returns when a trace's search stopped, if it has clause cells and covers that moment.
func (r *Report) stop(t *Trace) (time float64, known bool) {
	if len(r.Graph.Cells) == 0 || r.Clock != Seconds || stopCycle(t.Cycles) < 0 {
		return 0, false
	}
	return stopCycle(t.Cycles) / r.Frequency, true
}

// stopAxis returns the time axis with the end of each search marked.
func (r *Report) stopAxis() chart.Axis {
	axis, traces := r.timeAxis(), r.traces()
	if traces[0].Cycles == r.main().Cycles {
		traces = traces[:1]
	}
	for _, t := range traces {
		label := "search stops"
		if len(traces) > 1 {
			label = t.Name + " stops"
		}
		if time, known := r.stop(t); known {
			axis.Rules = append(axis.Rules, chart.Tick{At: time, Label: label})
		}
	}
	return axis
}

// falseClauses counts the model's hard and soft clauses that are false, at moments of one run.
type falseClauses struct{ time, hard, soft []float64 }

func (f *falseClauses) add(m *ir.Model, time float64, values []bool) {
	holds := func(l ir.Lit) bool { return l.Holds(values) }
	all, soft := 0.0, 0.0
	for _, clause := range m.Clauses {
		if !slices.ContainsFunc(clause.Lits, holds) {
			all++
		}
	}
	for _, i := range m.Soft {
		if !slices.ContainsFunc(m.Clauses[i].Lits, holds) {
			soft++
		}
	}
	f.time, f.hard, f.soft = append(f.time, time), append(f.hard, all-soft), append(f.soft, soft)
}

func (r *Report) falseClauses(t *Trace) (f falseClauses) {
	m := r.Graph.Model
	for _, n := range spaced(indexes(len(t.Latched)), mostSamples) {
		f.add(m, (float64(n)+emit.JudgeTime)/r.Frequency, t.Latched[n])
	}
	if len(t.Latched) == 0 {
		for _, n := range t.samples(mostSamples) {
			states, _ := r.statesAt(t, n)
			f.add(m, t.Time[n], m.Assignment(states))
		}
	}
	return f
}

func (r *Report) clauseSection() chart.Section {
	m := r.Graph.Model
	hasHard, hasSoft := len(m.Soft) < len(m.Clauses), len(m.Soft) > 0
	lines := chart.Lines{X: r.stopAxis(), Y: chart.Axis{Label: "False", Unit: "clauses", Whole: true, Max: 1}, Height: 200}
	var stops, sources []string
	for _, t := range r.traces() {
		counts := r.falseClauses(t)
		add := func(kind string, style int, y []float64) {
			series := chart.Series{Name: kind + " in " + t.Name, Pen: r.pen(t, style)}
			series.X, series.Y = steps(counts.time, y)
			lines.Series, lines.Y.Max = append(lines.Series, series), max(lines.Y.Max, 1.15*slices.Max(y))
		}
		if hasHard {
			add("hard", 0, counts.hard)
		}
		if hasSoft {
			add("soft", 1, counts.soft)
		}
		if time, known := r.stop(t); known {
			stops = append(stops, fmt.Sprintf("In %s the search stopped at %s, and the run ended after %d cycles with %s false.",
				t.where(), r.moment(time), t.Cycles, plural(int(counts.hard[len(counts.hard)-1]), "hard clause")))
		}
		source := "the states nearest to the phases, which the latches see only once a cycle"
		if len(t.Latched) > 0 {
			source = "the latches"
		}
		sources = append(sources, "In "+t.where()+", counted from "+source+".")
	}
	return chart.Section{Heading: "Clauses", Text: strings.Join(stops, " "), Panels: []chart.Panel{
		{Title: "False clauses over time", Width: chart.Full, Figure: lines, Caption: strings.Join(sources, " ")},
	}}
}

// steps returns a line that holds each value until the next.
func steps(x, y []float64) (stepX, stepY []float64) {
	for i := range x {
		if i > 0 && y[i] != y[i-1] {
			stepX, stepY = append(stepX, x[i]), append(stepY, y[i-1])
		}
		stepX, stepY = append(stepX, x[i]), append(stepY, y[i])
	}
	return stepX, stepY
}
