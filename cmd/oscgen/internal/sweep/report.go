package sweep

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
)

// WriteHTML writes a page with a plot for each setting that varies, and the table of all points.
func (r *Results) WriteHTML(w io.Writer) error {
	varied, fixed := r.varied()
	cells, kind := r.cells()
	var plots, cyclePlots []chart.Panel
	for _, s := range varied {
		plots = append(plots, r.plot(s, varied, chart.Axis{Label: "success", Unit: "%", Max: 100}, percentages))
		if cells != "" && r.AnySuccess() {
			panel := r.plot(s, varied, r.cyclesAxis(), cyclesToSolution)
			panel.Title = "Cycles against " + s.label
			cyclePlots = append(cyclePlots, panel)
		}
	}
	circuit, caption := string(r.Coupling)+r.Words(), "At every point: "+describe(r.Points[0].Point, fixed)
	if cells != "" {
		circuit, caption = circuit+", "+kind+" "+cells, caption+". "+cyclesMeaning
	}
	runs := 0
	for _, row := range r.Points {
		runs += row.Runs
	}
	page := &chart.Page{
		Title: "Sweep: " + cmp.Or(r.Title, r.Problem), Subtitle: r.criterion(), Notes: r.notes(),
		Facts: []chart.Fact{
			{Name: "Engine", Value: r.Engine}, {Name: "Profile", Value: r.Profile, Detail: circuit},
			{Name: "Points", Value: strconv.Itoa(len(r.Points)), Detail: fmt.Sprintf("%d with failed runs", r.FailedPoints())},
			{Name: "Runs", Value: strconv.Itoa(runs), Detail: fmt.Sprintf("seeds from %d at each point", r.Seed)},
		},
		Sections: []chart.Section{
			{Heading: "Success rate", Text: "Bands and whiskers are Wilson's 95 % intervals.", Panels: plots},
			{Heading: "Points", Panels: []chart.Panel{{Title: "All points", Width: chart.Full, Table: r.table(), Caption: caption}}},
		},
	}
	if len(cyclePlots) > 0 {
		page.Sections = slices.Insert(page.Sections, 1, chart.Section{
			Heading: "Cycles to a solution", Text: "Lower is better. A point without a success is left out.", Panels: cyclePlots,
		})
	}
	return page.Write(w)
}

// curve is the points that differ in one setting alone.
type curve struct {
	name string
	rows []*Row
}

func (r *Results) curves(along setting, varied []setting) []*curve {
	others := slices.DeleteFunc(slices.Clone(varied), func(s setting) bool { return s.key == along.key })
	var curves []*curve
	byName := map[string]*curve{}
	for _, row := range r.Points {
		name := describe(row.Point, others)
		if byName[name] == nil {
			byName[name] = &curve{name: name}
			curves = append(curves, byName[name])
		}
		byName[name].rows = append(byName[name].rows, row)
	}
	curves = slices.DeleteFunc(curves, func(c *curve) bool { return len(c.rows) < 2 })
	if len(curves) == 1 {
		curves[0].name = ""
	}
	return curves
}

// measure gives a figure for each row, and its interval if it has one.
type measure func(rows []*Row) (values, low, high []float64)

func (r *Results) plot(along setting, varied []setting, y chart.Axis, of measure) chart.Panel {
	const mostCurves = 6
	panel, curves := chart.Panel{Title: "Against " + along.label}, r.curves(along, varied)
	if len(curves) > mostCurves {
		panel.Caption, curves = fmt.Sprintf("The first %d of %d curves; the table has all points.", mostCurves, len(curves)), curves[:mostCurves]
	}
	x := chart.Axis{Label: along.label, Unit: along.unit}
	if _, scaled := along.number(Point{}); scaled {
		panel.Figure = chart.Lines{X: x, Y: y, Series: lines(along, curves, of)}
		return panel
	}
	// On a grid every curve has the same choices, and otherwise there is one curve.
	bars := chart.Bars{X: x, Y: y}
	for _, row := range curves[0].rows {
		bars.Categories = append(bars.Categories, along.text(row.Point))
	}
	for _, c := range curves {
		values, low, high := of(c.rows)
		bars.Series = append(bars.Series, chart.BarSeries{Name: c.name, Values: values, Low: low, High: high})
	}
	panel.Figure = bars
	return panel
}

func lines(along setting, curves []*curve, of measure) (all []chart.Series) {
	position := func(row *Row) float64 {
		x, _ := along.number(row.Point)
		return x
	}
	for _, c := range curves {
		slices.SortFunc(c.rows, func(a, b *Row) int { return cmp.Compare(position(a), position(b)) })
		series := chart.Series{Name: c.name}
		for _, row := range c.rows {
			series.X = append(series.X, position(row))
		}
		series.Y, series.Low, series.High = of(c.rows)
		all = append(all, series)
	}
	return all
}

func (r *Results) cyclesAxis() chart.Axis {
	axis := chart.Axis{Label: "to a solution", Unit: "cycles"}
	for _, row := range r.Points {
		axis.Max = max(axis.Max, 1.08*row.CyclesToSolution)
	}
	return axis
}

func cyclesToSolution(rows []*Row) (values, _, _ []float64) {
	for _, row := range rows {
		values = append(values, cmp.Or(row.CyclesToSolution, math.NaN()))
	}
	return values, nil, nil
}

// percentages leaves a gap for a point at which no run finished.
func percentages(rows []*Row) (values, low, high []float64) {
	gap := &stats.Interval{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	for _, row := range rows {
		rate := cmp.Or(row.SuccessRate, gap)
		values, low, high = append(values, 100*rate.Value), append(low, 100*rate.Low), append(high, 100*rate.High)
	}
	return values, low, high
}
