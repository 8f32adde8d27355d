package matrices

import (
	"cmp"
	"math"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

// dense collects a square matrix that lists every entry, and makes of it what the problem wants.
type dense struct {
	*graphs.Reader
	// distances is set if they are wanted. It has the rows one after another, and NaN for an entry that is left out.
	distances []float64
	// gapLine is the first line with an entry that is left out.
	gapLine int
}

// newDense checks the size of a matrix before its entries are read.
func newDense(p *scan.Parser, n float64) *dense {
	d := &dense{Reader: graphs.NewReader(p)}
	if p.Options.Want != content.CitiesKind {
		d.Vertices, _ = p.Allow(n, 0)
	} else if d.Vertices, _ = p.Allow(n, n*(n-1)); p.Err == nil {
		d.distances = make([]float64, d.Vertices*d.Vertices)
	}
	return d
}

// set takes an entry on the current line. NaN and infinity leave it out.
func (d *dense) set(row, column int, value float64) {
	if math.IsInf(value, 0) && d.Options.Want == content.QUBOKind {
		d.Fail("the entry in row %d and column %d, counted from 0, is infinite; forbid a choice with a finite penalty", row, column)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		if value = math.NaN(); row != column {
			d.gapLine = cmp.Or(d.gapLine, d.Line)
		}
	}
	switch {
	case d.Err != nil:
	case d.distances != nil:
		d.distances[row*d.Vertices+column] = value
	case value != 0 && !math.IsNaN(value):
		d.AddEdge(int32(row), int32(column), value, true)
	}
}

// finish takes the labels of the rows, or nil to number them from 0.
func (d *dense) finish(labels []string) {
	if d.Err != nil {
		return
	}
	if labels == nil {
		labels = scan.NumberLabels(0, d.Vertices)
	}
	d.Graph.Labels, d.Graph.Weighted, d.Data.Kind = labels, true, content.GraphKind
	if d.distances != nil {
		d.finishDistances()
		return
	}
	if d.gapLine > 0 {
		d.Note("empty, infinite and NaN entries, as on line %d, were read as 0", d.gapLine)
	}
	mergeEntries(d.Reader, true)
}

// mergeEntries makes one edge of an entry and its mirror image, unless the graph is directed or a quadratic model.
func mergeEntries(r *graphs.Reader, both bool) {
	above, below := 0, 0
	for _, e := range r.Graph.Edges {
		if e.From < e.To {
			above++
		} else if e.From > e.To {
			below++
		}
	}
	merged := r.Merge()
	switch {
	case r.Graph.Directed || r.Options.Want == content.QUBOKind || !both:
		r.NoteRepeats(merged)
	case above > 0 && below > 0 && (merged != above || merged != below):
		r.Note("the matrix is not symmetric, and an entry in either triangle was read as an edge; --directed keeps the directions")
	}
}

func (d *dense) finishDistances() {
	n, table := d.Vertices, d.distances
	d.fillTriangle()
	symmetric, gaps, zeros, diagonal := true, false, false, false
	for from := range n {
		for to := range n {
			x, back := table[from*n+to], table[to*n+from]
			if from == to {
				diagonal, table[from*n+to] = diagonal || math.Abs(x) > 0, 0
				continue
			}
			gaps, zeros = gaps || math.IsNaN(x), zeros || x == 0
			symmetric = symmetric && (x == back || math.IsNaN(x) && math.IsNaN(back))
		}
	}
	if diagonal {
		d.Note("the diagonal was ignored, since a tour never stays in a city")
	}
	if zeros {
		d.Note("a 0 off the diagonal was read as a distance of 0; write inf where there is no road")
	}
	if !gaps {
		d.Data.Kind, d.Data.Graph = content.CitiesKind, nil
		d.Data.Cities = &content.Cities{Labels: d.Graph.Labels, Symmetric: symmetric, Distance: func(from, to int) float64 { return table[from*n+to] }}
		return
	}
	d.Note("empty, infinite and NaN entries, as on line %d, were read as missing roads", d.gapLine)
	d.Graph.Directed = d.Graph.Directed || !symmetric
	for at, x := range table {
		if from, to := at/n, at%n; !math.IsNaN(x) && (from < to || from > to && d.Graph.Directed) {
			d.AddEdge(int32(from), int32(to), x, true)
		}
	}
}

// fillTriangle mirrors a table of distances that has numbers on one side of its diagonal only.
func (d *dense) fillTriangle() {
	n, table := d.Vertices, d.distances
	var above, below bool
	for at, x := range table {
		if math.Abs(x) > 0 {
			above, below = above || at/n < at%n, below || at/n > at%n
		}
	}
	if above == below {
		return
	}
	d.Note("only one triangle has distances, so each was taken to hold in both directions")
	for at := range table {
		if from, to := at/n, at%n; from != to && from > to == above {
			table[at] = table[to*n+from]
		}
	}
}
