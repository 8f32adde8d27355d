package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

func (r *Report) rowSection() chart.Section {
	section := r.searchSection("Rows", "Broken rows over time", chart.Axis{Label: "Broken", Unit: "constraints"}, r.brokenRows)
	values := r.Graph.Model.Assignment(ir.States(r.main().Final))
	section.Panels = slices.Concat(section.Panels, r.levelPanels(), r.rowPictures(values), []chart.Panel{r.rowTable(values)})
	return section
}

func sumOf(cell ir.RowCell, values []bool) (sum float64) {
	for _, t := range cell.Taps {
		if values[t.Var] {
			sum += t.Sense
		}
	}
	return sum
}

func holds(cell ir.RowCell, values []bool) bool { return cell.Holds(sumOf(cell, values)) }

func (r *Report) hasGoal() bool {
	return slices.ContainsFunc(r.Graph.Rows, func(c ir.RowCell) bool { return !c.Steers() })
}

// brokenRows counts the three things that can hold done low.
func (r *Report) brokenRows(t *Trace) breaches {
	const rows, apart, goal = 0, 1, 2
	joined := r.Graph.Model.Connected
	b := breaches{kinds: []string{rows: "rows", apart: named("connectivity", joined != nil), goal: named("goal", r.hasGoal())}, counts: make([][]float64, goal+1)}
	var now [goal + 1]float64
	r.eachAssignment(t, func(time float64, values []bool) {
		clear(now[:])
		for _, cell := range r.Graph.Rows {
			switch {
			case holds(cell, values):
			case cell.Steers():
				now[rows]++
			default:
				now[goal]++
			}
		}
		if joined != nil && !joined.Holds(values) {
			now[apart]++
		}
		b.time = append(b.time, time)
		for kind, count := range now {
			b.counts[kind] = append(b.counts[kind], count)
		}
	})
	b.left = words.Plural(int(now[rows]), "row") + " broken" + named(", and the vertices not all joined", now[apart] > 0) + named(", and the goal not met", now[goal] > 0)
	return b
}

// levelPanels shows the multipliers, if the results have them.
func (r *Report) levelPanels() []chart.Panel {
	const mostNamed = 8
	var saved []int
	for i := 0; r.Waveforms != nil && i < len(r.Graph.Rows); i++ {
		if r.Waveforms.Signal(emit.LevelNet(i)) != nil {
			saved = append(saved, i)
		}
	}
	if len(saved) == 0 {
		return nil
	}
	caption := "Each integrator's output, once a cycle: its multiplier and its excess together. Below half the supply it pushes its sum down. " +
		"Above, an equality pushes its sum up, and an inequality rests."
	if len(saved) > mostLines {
		caption += fmt.Sprintf(" The lines follow %d of %d rows.", mostLines, len(saved))
	}
	lines, t := chart.Lines{X: r.stopAxis(), Y: chart.Axis{Label: "Level", Unit: "V"}, Height: 200}, r.main()
	for style, i := range spaced(saved, mostLines) {
		name := emit.LevelNet(i) + " (" + chart.Shorten(r.Graph.Rows[i].Label(r.Graph), 24) + ")"
		series := chart.Series{Name: named(name, len(saved) <= mostNamed), Tip: name, Pen: chart.Style(style).Plain()}
		for _, n := range t.samples(mostSamples) {
			// The choppers leave a ripple at f0, which one phase of the cycle would take for an offset.
			time, volts := r.savedProbe(emit.LevelNet)(i, t.Time[n]-1/r.Frequency, t.Time[n])
			series.X, series.Y = append(series.X, t.Time[n]), append(series.Y, mean(time, volts))
		}
		lines.Series = append(lines.Series, series)
	}
	return []chart.Panel{{Title: "Multipliers over time", Width: chart.Full, Figure: lines, Caption: caption}}
}

// mean is that of a waveform over its time, or NaN, which breaks a line, if it has none.
func mean(time, volts []float64) float64 {
	area, span := 0.0, 0.0
	for i := 1; i < len(time); i++ {
		area, span = area+(time[i]-time[i-1])*(volts[i]+volts[i-1])/2, span+time[i]-time[i-1]
	}
	return area / span
}

// rowPictures joins each row to its variables, unless they are too many to make out.
func (r *Report) rowPictures(values []bool) []chart.Panel {
	const mostTaps, holdingStyle, brokenStyle = 400, 2, contrastStyle
	if r.Graph.Size().Taps > mostTaps {
		return nil
	}
	d, vertices := &drawing{}, map[int32]int{}
	add := func(label string, style int) int {
		d.Labels, d.styles = append(d.Labels, label), append(d.styles, style)
		return len(d.Labels) - 1
	}
	for i, cell := range r.Graph.Rows {
		row := add("row "+strconv.Itoa(i), map[bool]int{true: holdingStyle, false: brokenStyle}[holds(cell, values)])
		for _, t := range cell.Taps {
			if _, drawn := vertices[t.Var]; !drawn {
				vertices[t.Var] = add(r.Graph.Nodes[t.Var].Label, map[bool]int{true: answerStyle, false: plainVertex}[values[t.Var]])
			}
			d.Edges = append(d.Edges, reductions.SketchEdge{From: row, To: vertices[t.Var], Weight: t.Sense})
		}
	}
	d.places = placesOf(d.Sketch)
	d.markEdges(func(_, variable int) bool { return variable == answerStyle })
	d.keys = []chart.Key{
		{Name: "row holds", Pen: vertexPen(holdingStyle)}, {Name: "row broken", Pen: vertexPen(brokenStyle)},
		{Name: "true", Pen: vertexPen(answerStyle)}, {Name: "false", Pen: vertexPen(plainVertex)},
	}
	return []chart.Panel{{Title: "Rows and their variables", Figure: d, Caption: "At the end, in " + r.main().where() + ". Each line is a tap; the strong ones add to their row's sum."}}
}

func (r *Report) rowTable(values []bool) chart.Panel {
	order, rank := indexes(len(r.Graph.Rows)), make([]int, len(r.Graph.Rows))
	for i, cell := range r.Graph.Rows {
		if holds(cell, values) {
			rank[i] = 1
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rank[a], rank[b]) })
	number := func(v float64) string { return strconv.FormatFloat(v+0, 'g', 15, 64) } // adding 0 drops the sign of −0
	var rows [][]string
	for _, i := range order {
		cell := r.Graph.Rows[i]
		rows = append(rows, []string{
			strconv.Itoa(i), chart.Shorten(cell.Label(r.Graph), 200), number(sumOf(cell, values)),
			map[bool]string{true: "= ", false: "≤ "}[cell.Equality] + number(cell.Bound), [...]string{"no", "yes"}[rank[i]],
		})
	}
	panel := Table("Rows at the end", []string{"Row", "Stands for", "Sum", "Must be", "Holds"}, rows)
	panel.Caption = strings.TrimSpace(panel.Caption + " Broken rows come first. A lower bound appears with both sides negated.")
	if r.hasGoal() {
		panel.Caption += " The goal's sum leaves out any constant part of the objective."
	}
	return panel
}
