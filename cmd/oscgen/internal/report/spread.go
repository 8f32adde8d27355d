package report

import (
	"math"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
)

// Spread is how a set of runs came out.
type Spread struct {
	// Quantity names what the values measure, as in "Cut weight".
	Quantity string
	Maximize bool
	// YesNo says that all valid answers are alike, and have the value 0.
	YesNo bool
	// Text goes under the heading.
	Text string
	// Groups are drawn side by side.
	Groups []Outcomes
	// Runs, if set, is how many there were. The groups then have only a sample of their values, and all their leads.
	Runs int
}

// Outcomes has a value for each run, in the order of their seeds; NaN is a run without a valid answer.
type Outcomes struct {
	Name   string
	Values []float64
	Leads  []Lead
}

// Lead is a run that beat all before it. Runs count from 1.
type Lead struct {
	Run   int
	Value float64
}

// leads returns those of a group, and the number of its runs.
func (s *Spread) leads(group Outcomes) (leads []Lead, runs int) {
	if s.Runs > 0 {
		return group.Leads, s.Runs
	}
	best := math.NaN()
	for run, v := range group.Values {
		if !math.IsNaN(v) && (math.IsNaN(best) || v != best && v > best == s.Maximize) {
			leads, best = append(leads, Lead{run + 1, v}), v
		}
	}
	return leads, len(group.Values)
}

func (s *Spread) section() chart.Section {
	if s == nil || len(s.Groups) == 0 || len(s.Groups[0].Values) < 2 {
		return chart.Section{}
	}
	panels := []chart.Panel{{Title: "How the runs came out", Width: chart.Full, Figure: s.histogram()}}
	if !s.YesNo {
		panels[0].Caption = map[bool]string{true: "Higher is better.", false: "Lower is better."}[s.Maximize]
	}
	improved := slices.ContainsFunc(s.Groups, func(g Outcomes) bool { return len(g.Leads) > 1 })
	if improved || len(s.distinct()) > 1 && s.evenGroups() {
		panels[0].Width = chart.Half
		panels = append(panels, chart.Panel{Title: "Best so far", Figure: s.progress()})
	}
	return chart.Section{Heading: "Spread over runs", Text: s.Text, Panels: panels}
}

func (s *Spread) evenGroups() bool {
	return !slices.ContainsFunc(s.Groups, func(g Outcomes) bool { return len(g.Values) != len(s.Groups[0].Values) })
}

// distinct returns the values that occur, in rising order.
func (s *Spread) distinct() (values []float64) {
	for _, group := range s.Groups {
		values = append(values, group.Values...)
	}
	values = slices.DeleteFunc(values, math.IsNaN)
	slices.Sort(values)
	return slices.Compact(values)
}

func (s *Spread) whole() bool {
	return !slices.ContainsFunc(s.distinct(), func(v float64) bool { return v != math.Trunc(v) })
}

// bins returns the lower edge and the name of each bar: one for each value, if they are few.
func (s *Spread) bins() (edges []float64, names []string) {
	const fewValues, mostBars = 8, 14
	if edges = s.distinct(); len(edges) > fewValues {
		low, high := edges[0], edges[len(edges)-1]
		step := chart.RoundStep((high - low) / mostBars)
		if s.whole() {
			step = max(step, 1)
		}
		edges = nil
		for n := range int(math.Floor(high/step)-math.Floor(low/step)) + 1 {
			edges = append(edges, (math.Floor(low/step)+float64(n))*step)
		}
	}
	for _, edge := range edges {
		names = append(names, chart.Number(edge, 8))
	}
	return edges, names
}

func (s *Spread) histogram() chart.Bars {
	edges, names := s.bins()
	bars := chart.Bars{X: chart.Axis{Label: s.Quantity}, Y: chart.Axis{Label: "Runs", Whole: true}}
	if !slices.Equal(edges, s.distinct()) {
		bars.X.Unit = "lower edge of each bin"
	}
	if s.YesNo {
		bars.X.Label, names = "Outcome", slices.Repeat([]string{"valid"}, len(names))
	}
	if !s.evenGroups() {
		bars.Y = chart.Axis{Label: "Share of the runs", Unit: "%"}
	}
	if slices.ContainsFunc(s.Groups, func(g Outcomes) bool { return slices.ContainsFunc(g.Values, math.IsNaN) }) {
		names = append(names, "no answer")
	}
	bars.Categories = names
	for _, group := range s.Groups {
		counts, each := make([]float64, len(names)), 1.0
		if !s.evenGroups() {
			each = 100 / float64(len(group.Values))
		}
		for _, v := range group.Values {
			bin, exact := slices.BinarySearch(edges, v)
			if math.IsNaN(v) {
				bin = len(edges)
			} else if !exact {
				bin = max(bin-1, 0)
			}
			counts[bin] += each
		}
		bars.Series = append(bars.Series, chart.BarSeries{Name: group.Name, Values: counts})
	}
	return bars
}

func (s *Spread) progress() chart.Lines {
	lines := chart.Lines{X: chart.Axis{Label: "Runs made", Whole: true}, Y: chart.Axis{Label: s.Quantity}}
	lines.Y.Whole = s.whole()
	for i, group := range s.Groups {
		series, best := chart.Series{Name: group.Name, Pen: chart.Style(i).Plain()}, math.NaN()
		leads, runs := s.leads(group)
		for _, lead := range leads {
			series.X, series.Y = append(series.X, float64(lead.Run), float64(lead.Run)), append(series.Y, best, lead.Value)
			best = lead.Value
		}
		series.X, series.Y = append(series.X, float64(runs)), append(series.Y, best)
		lines.X.Max = max(lines.X.Max, float64(runs))
		lines.Series = append(lines.Series, series)
	}
	return lines
}
