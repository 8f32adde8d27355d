package graphs

import (
	"math"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Reader builds a graph for the formats that number their vertices and
// state their sizes in a header.
type Reader struct {
	*scan.Parser
	Graph content.Graph
	// Vertices and promised are the header's counts of vertices and edges.
	Vertices, Promised, HeaderLine int
}

// NewReader gives the parser's data an empty graph.
func NewReader(p *scan.Parser) *Reader {
	r := &Reader{Parser: p, Graph: content.Graph{Directed: p.Options.Directed}}
	p.Data.Graph = &r.Graph
	return r
}

// readSizes takes the numbers of vertices and edges from the current line.
func (r *Reader) readSizes() {
	r.SetSizes(r.Size("the number of vertices"), r.Size("the number of edges"))
}

// SetSizes checks a header's counts against the limits, and keeps them.
func (r *Reader) SetSizes(vertices, edges float64) {
	r.HeaderLine = r.Line
	r.Vertices, r.Promised = r.Allow(vertices, edges)
	r.Graph.Edges = make([]content.Edge, 0, r.Room(r.Promised, len("1 2\n")))
}

// Vertex takes the number of a vertex, and returns it counted from 0.
func (r *Reader) Vertex() int32 { return r.Index("vertex", r.Vertices) }

// ReadEdge takes two vertices and an optional weight, which end the line.
func (r *Reader) ReadEdge() { r.FinishEdge(r.Vertex(), r.Vertex()) }

// FinishEdge takes the optional weight that ends an edge's line.
func (r *Reader) FinishEdge(from, to int32) {
	weight, weighted := 1.0, r.More() && r.Rest[0] != '#'
	if weighted {
		weight = r.Number("the weight")
		r.EndLine("the edge's weight")
	}
	r.AddEdge(from, to, weight, weighted)
}

// AddEdge refuses a mixture of edges with and without weights: a weight that
// is left out is more often lost than meant to be 1.
func (r *Reader) AddEdge(from, to int32, weight float64, weighted bool) {
	g := &r.Graph
	switch {
	case len(g.Edges) == 0:
		g.Weighted = weighted
	case g.Weighted && !weighted:
		r.Fail("this edge has no weight, but the one on line %d has; give every edge a weight, or none", g.Edges[0].Line)
	case weighted && !g.Weighted:
		r.Fail("this edge has a weight, but the one on line %d has none; give every edge a weight, or none", g.Edges[0].Line)
	}
	g.Edges = append(g.Edges, content.Edge{From: from, To: to, Weight: weight, Line: int32(r.Line)})
	if len(g.Edges) > r.Promised {
		r.Grow(r.Vertices, len(g.Edges))
	}
}

// Merge labels the vertices from 1, unless they have labels, and removes
// repeated edges. It returns how many it removed.
func (r *Reader) Merge() int {
	if r.Err != nil {
		return 0
	}
	if r.Graph.Labels == nil {
		r.Graph.Labels = scan.NumberLabels(1, r.Vertices)
	}
	if r.Options.Want == content.QUBOKind {
		return 0 // a quadratic model has its own rules for repeats
	}
	repeats, err := r.Graph.MergeRepeats(r.File)
	if err != nil {
		r.Stop(err)
	}
	return repeats
}

// finish checks that the header counts the edges as listed, and merges them.
func (r *Reader) finish() {
	r.CheckCount(r.HeaderLine, r.Promised, len(r.Graph.Edges), "edge")
	r.NoteRepeats(r.Merge())
}

// finishNetwork combines parallel edges, where the format's problem says how.
func (r *Reader) finishNetwork(noun, combined string, combine func(a, b float64) float64) {
	edges := r.Graph.Edges
	if r.CheckCount(r.HeaderLine, r.Promised, len(edges), noun); r.Err != nil {
		return
	}
	first := content.FirstMentions(edges, r.Vertices, r.Graph.Directed)
	for i, edge := range edges {
		if earlier := &edges[first[i]]; int(first[i]) != i {
			r.Graph.Weighted, earlier.Weight = true, combine(earlier.Weight, edge.Weight)
		}
	}
	for i := range edges {
		if edges[i].Weight = edges[first[i]].Weight; math.Abs(edges[i].Weight) >= source.MaxExact {
			r.FailAt(int(edges[i].Line), "the parallel arcs add up to 2^53 (9.0e15) or more and cannot stay exact; scale them down")
		}
	}
	if r.Merge() > 0 {
		r.Note("parallel %ss were %s", noun, combined)
	}
}

// NoteRepeats stays quiet where every edge is listed twice, which is a
// convention and no accident, unless weights might have been meant to add up.
func (r *Reader) NoteRepeats(repeats int) {
	if repeats > 0 && (r.Graph.Weighted || repeats != len(r.Graph.Edges)) {
		r.Note("dropped %s; an edge that is listed again counts once", source.Plural(repeats, "repeated edge"))
	}
}

// ReadEdgesFromZeroOrOne reads the rest of the file as edges whose vertices
// are numbered from 1 or, if there is a vertex 0, from 0.
func (r *Reader) ReadEdgesFromZeroOrOne(what string) {
	zeroLine, topLine := 0, 0
	for r.NextLine() {
		from, to := r.Whole(what, 0, r.Vertices), r.Whole(what, 0, r.Vertices)
		if zeroLine == 0 && min(from, to) == 0 {
			zeroLine = r.Line
		}
		if topLine == 0 && max(from, to) == r.Vertices {
			topLine = r.Line
		}
		r.FinishEdge(int32(from-1), int32(to-1))
	}
	if zeroLine > 0 && topLine > 0 {
		r.FailAt(zeroLine, "%s 0 here and %s %d on line %d do not both fit the header's count of %d", what, what, r.Vertices, topLine, r.Vertices)
	}
	if r.Err != nil {
		return
	}
	if zeroLine == 0 {
		r.Graph.Labels = scan.NumberLabels(1, r.Vertices)
		return
	}
	r.Graph.Labels = scan.NumberLabels(0, r.Vertices)
	for i := range r.Graph.Edges {
		r.Graph.Edges[i].From++
		r.Graph.Edges[i].To++
	}
}
