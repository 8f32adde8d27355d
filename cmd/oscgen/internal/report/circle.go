package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
)

// mostDots is the number of oscillators up to which each gets a dot on the phase circle.
const mostDots = 120

// phaseCircle shows all phases at one moment.
type phaseCircle struct {
	*Report
	time float64
}

func (r *Report) circlePanels() []chart.Panel {
	t := r.main()
	reading := "Angle is phase. Each oscillator has a radius of its own, and the shape of the state that it ends in."
	if len(r.oscillators()) > mostDots {
		reading = "Angle is phase. A wedge's area shows how many oscillators are in it, against the fullest."
	}
	overlay := ""
	if len(r.traces()) > 1 {
		overlay = "Filled is " + r.Measured.Name + ", and outlined is the model."
	}
	panels := []chart.Panel{
		{Title: "Phase circle at the start", Caption: reading},
		{Title: "Halfway", Caption: overlay},
		{Title: "At the end", Caption: "An oscillator is locked if it holds still within a shaded sector."},
	}
	for i := range panels {
		time := t.Time[0] + float64(i)*(t.Time[len(t.Time)-1]-t.Time[0])/2
		panels[i].Title += ", " + r.moment(time)
		panels[i].Width, panels[i].Figure = chart.Third, phaseCircle{r, time}
	}
	return panels
}

func (r *Report) moment(time float64) string {
	return [...]string{
		Seconds:   chart.Quantity(time, "s"),
		ModelTime: "time " + chart.Number(time, 3),
		Sweeps:    "sweep " + chart.Number(time, 3),
	}[r.Clock]
}

// dial is a canvas in polar coordinates, in which the rim has radius 1.
type dial struct {
	*chart.Canvas
	radius float64
}

func (d dial) at(angle, radius float64) chart.Point {
	sin, cos := math.Sincos(angle)
	return chart.Point{X: d.Width/2 + d.radius*radius*cos, Y: d.Height/2 - d.radius*radius*sin}
}

func (d dial) wedge(middle, halfWidth, radius float64) []chart.Point {
	steps := int(halfWidth*20) + 1
	points := []chart.Point{d.at(0, 0)}
	for i := range steps + 1 {
		points = append(points, d.at(middle+halfWidth*(2*float64(i)/float64(steps)-1), radius))
	}
	return points
}

func (p phaseCircle) Draw(width float64) *chart.Canvas {
	radius := width/2 - 58
	d, q := dial{&chart.Canvas{Width: width, Height: 2*radius + 52}, radius}, p.Graph.Q
	for s := range ir.State(q) {
		angle := s.Angle(q)
		d.Polygons(chart.Pen{Color: chart.Grid, Fill: 0.5}, d.wedge(angle, ir.LockOffset*math.Pi/float64(q), 1))
		d.Line(chart.Pen{Color: chart.Muted, Width: 1, Fade: 0.5}, d.at(0, 0), d.at(angle, 1.04))
		d.Text(chart.Bold, d.at(angle, 1+(15+16*math.Abs(math.Cos(angle)))/radius), p.stateLabel(s))
	}
	d.Marker(chart.Pen{Color: chart.Muted, Width: 1, Shape: chart.Circle}, d.at(0, 0), radius)
	for _, t := range p.traces() {
		if len(p.oscillators()) > mostDots {
			p.drawRose(d, t)
		} else {
			p.drawDots(d, t)
		}
	}
	return d.Canvas
}

func (p phaseCircle) drawDots(d dial, t *Trace) {
	for state, ids := range p.byFinalState() {
		pen, size := chart.Style(state).Solid(), 3.8
		if len(ids) > 12 {
			size = 2.6
		}
		if t == p.main() {
			pen.Width = 0
		} else {
			pen.Width, pen.Fill, size = 1, 0, size+2.8
		}
		for rank, id := range ids {
			phase := t.at(id, p.time)
			d.Tip(fmt.Sprintf("%s in %s: %.1f°", p.name(id), t.where(), wrap(phase, 0)), func() {
				d.Marker(pen, d.at(phase, 0.92-min(0.15, 0.7/float64(len(ids)))*float64(rank)), size)
			})
		}
	}
}

func (p phaseCircle) drawRose(d dial, t *Trace) {
	const bins = 48
	counts := make([]float64, bins)
	for _, id := range p.oscillators() {
		counts[int(wrap(t.at(id, p.time), 0)/360*bins+0.5)%bins]++
	}
	pen := chart.Pen{Color: chart.Style(0).Color, Fill: 0.8}
	if t != p.main() {
		pen = chart.Pen{Color: chart.Ink, Width: 1.2}
	}
	for bin, count := range counts {
		if angle := 2 * math.Pi * float64(bin) / bins; count > 0 {
			d.Tip(fmt.Sprintf("%s near %.0f° in %s", words.Plural(int(count), "oscillator"), degrees(angle), t.where()), func() {
				d.Polygons(pen, d.wedge(angle, 0.92*math.Pi/bins, 0.97*math.Sqrt(count/slices.Max(counts))))
			})
		}
	}
}
