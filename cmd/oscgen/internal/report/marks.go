package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/reductions"
)

// The styles of the parts of an answer.
const (
	answerStyle = iota
	contrastStyle
)

// pickOut marks whichever parts the solution has.
func (d *drawing) pickOut(problem string, s reductions.Solution) {
	index := make(map[string]int, len(d.Labels))
	for v, label := range d.Labels {
		index[label] = v
	}
	choose := func(labels ...string) (vertices []int) {
		for _, label := range labels {
			if v, known := index[label]; known {
				d.styles[v], vertices = answerStyle, append(vertices, v)
			}
		}
		return vertices
	}
	switch {
	case len(s.Tour) > 0:
		d.markWalk("tour", choose(append(slices.Clone(s.Tour), s.Tour[0])...))
	case len(s.Path) > 0:
		d.markWalk("path", choose(s.Path...))
	case len(s.Colors) > 0:
		d.markColours(s.Colors)
	case len(s.Edges) > 0:
		for _, e := range s.Edges {
			if ends := choose(e[0], e[1]); len(ends) == 2 {
				d.marked = append(d.marked, reductions.SketchEdge{From: ends[0], To: ends[1]})
			}
		}
		d.keyMarked(words.Plural(len(d.marked), "chosen edge"))
	case s.Vertices != nil:
		d.markSet(problem, len(choose(s.Vertices...)))
	}
}

func (d *drawing) markWalk(name string, walk []int) {
	if len(walk) == 0 {
		return
	}
	for i, to := range walk[1:] {
		d.marked = append(d.marked, reductions.SketchEdge{From: walk[i], To: to})
	}
	d.styles[walk[0]], d.arrows = contrastStyle, true
	d.keyMarked(name)
	d.keys = append(d.keys, chart.Key{Name: "start", Pen: vertexPen(contrastStyle)})
}

func (d *drawing) markColours(colours map[string]int) {
	const mostKeys = 12
	used := slices.Compact(slices.Sorted(maps.Values(colours)))
	for v, label := range d.Labels {
		if colour, known := colours[label]; known {
			d.styles[v] = slices.Index(used, colour)
		}
	}
	for style, colour := range used[:min(len(used), mostKeys)] {
		d.keys = append(d.keys, chart.Key{Name: fmt.Sprint("colour ", colour), Pen: vertexPen(style)})
	}
	d.markEdges(func(a, b int) bool { return a == b && a != plainVertex })
	d.markStyle = plainVertex
	if len(d.marked) > 0 {
		d.keyMarked(words.Plural(len(d.marked), "edge") + " within a colour")
	}
}

func (d *drawing) markSet(problem string, size int) {
	if slices.Contains([]string{"max-cut", "min-cut", "bisection"}, problem) {
		d.keys = []chart.Key{
			{Name: fmt.Sprint("one side: ", size), Pen: vertexPen(answerStyle)},
			{Name: fmt.Sprint("the other: ", len(d.Labels)-size), Pen: vertexPen(plainVertex)},
		}
		d.markEdges(func(a, b int) bool { return a != b })
		d.markStyle = contrastStyle
		d.keyMarked(words.Plural(len(d.marked), "cut edge"))
		return
	}
	d.keys = []chart.Key{{Name: fmt.Sprint("chosen: ", size), Pen: vertexPen(answerStyle)}, {Name: "not chosen", Pen: vertexPen(plainVertex)}}
	if problem == "clique" {
		d.markEdges(func(a, b int) bool { return a == answerStyle && b == answerStyle })
	}
}

// markEdges marks the edges whose ends' styles pass the test.
func (d *drawing) markEdges(test func(a, b int) bool) {
	for _, e := range d.Edges {
		if test(d.styles[e.From], d.styles[e.To]) {
			d.marked = append(d.marked, e)
		}
	}
}

func (d *drawing) keyMarked(name string) {
	pen := d.markPen()
	pen.Width, pen.Fade = max(pen.Width, 2), 0
	d.keys = append(d.keys, chart.Key{Name: name, Pen: pen, Line: true})
}
