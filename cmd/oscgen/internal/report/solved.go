package report

import (
	"cmp"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
)

// Ending is how a run with clause cells or row cells ended.
type Ending struct {
	// Cycles includes the read-out.
	Cycles int
	// Valid says that its final state is an answer, and Best that this is as good as the best of all runs.
	Valid, Best bool
}

// solvedPanel shows how long runs take, where they end as soon as they can.
func (r *Report) solvedPanel() chart.Panel {
	endings := slices.SortedFunc(slices.Values(r.Endings), func(a, b Ending) int { return cmp.Compare(a.Cycles, b.Cycles) })
	axis := chart.Axis{Label: "Circuit time", Unit: "s", Prefixed: true}
	if r.Frequency == 0 {
		axis = chart.Axis{Label: "Circuit time", Unit: "cycles", Whole: true}
	}
	timeOf := func(e Ending) float64 { return float64(e.Cycles) / cmp.Or(r.Frequency, 1) }
	// The room at the end shows the last step.
	axis.Max = 1.04 * timeOf(endings[len(endings)-1])
	lines := chart.Lines{X: axis, Y: chart.Axis{Label: "Share of the runs", Unit: "%", Max: 100}, Height: 200}
	add := func(name string, counts func(Ending) bool) {
		x, y, solved := []float64{0}, []float64{0}, 0
		for _, e := range endings {
			if counts(e) {
				solved++
				x, y = append(x, timeOf(e)), append(y, 100*float64(solved)/float64(len(endings)))
			}
		}
		series := chart.Series{Name: name, Pen: chart.Style(len(lines.Series)).Plain()}
		series.X, series.Y = steps(append(x, axis.Max), append(y, y[len(y)-1]))
		lines.Series = append(lines.Series, series)
	}
	if slices.ContainsFunc(endings, func(e Ending) bool { return e.Valid != e.Best }) {
		add("as good as the answer", func(e Ending) bool { return e.Best })
	}
	add("valid", func(e Ending) bool { return e.Valid })
	counted := "all " + words.Plural(len(endings), "run")
	if r.Spread != nil && r.Spread.Runs > 0 {
		counted = "a sample of " + words.Plural(len(endings), "run")
	}
	return chart.Panel{
		Title: "Runs solved against circuit time", Width: chart.Full, Figure: lines,
		Caption: "The share of " + counted + " that have ended on an answer by then, read-out included.",
	}
}
