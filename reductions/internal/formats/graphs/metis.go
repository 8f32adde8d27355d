package graphs

import (
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// metisLayout says what a METIS file gives besides neighbours.
type metisLayout struct {
	vertexSizes, edgeWeights bool
	vertexWeights            int
	// multigraph is the tenth DIMACS challenge's form for loops and parallel
	// edges, whose header counts neighbours.
	multigraph bool
}

// IsMETISCode reports whether field can be the third item of a METIS header.
func IsMETISCode(field string) bool { return len(field) <= 3 && strings.Trim(field, "01") == "" }

// ParseMETIS reads a header and then a line of neighbours for each vertex. A
// blank line is a vertex without any.
func ParseMETIS(p *scan.Parser) {
	r := NewReader(p)
	r.CommentMarks = "%#"
	r.NextLine()
	r.readSizes()
	layout := r.readMETISLayout()
	r.Graph.Edges = make([]content.Edge, 0, r.Room(2*r.Promised, len("1 ")))
	lines := 0
	for ; lines < r.Vertices && r.NextLineOrBlank(); lines++ {
		r.readNeighbours(int32(lines), layout)
	}
	if r.NextLine() {
		r.Fail("the header promises %s, and this line would be one more; note that a blank line counts as a vertex", source.Plural(r.Vertices, "vertex"))
	}
	listed := len(r.Graph.Edges)
	// PACE's directed graphs list each arc once, and the header counts arcs.
	asArcs := listed == r.Promised && r.Graph.Directed
	complete := asArcs || layout.multigraph || listed == 2*r.Promised
	switch {
	case lines < r.Vertices && (!complete || layout.vertexWeights > 0):
		r.CheckCount(r.HeaderLine, r.Vertices, lines, "vertex")
	case !complete:
		r.FailAt(r.HeaderLine, "the header promises %s, each listed at both ends, but the file has %s; correct the header, or for a list of arcs use --directed",
			source.Plural(r.Promised, "edge"), source.Plural(listed, "neighbour"))
	case lines+1 < r.Vertices:
		r.Note("the file has no lines for its last %s; they were taken to have no neighbours", source.Plural(r.Vertices-lines, "vertex"))
	}
	if !asArcs {
		r.checkBothEnds()
	}
	if layout.vertexSizes {
		r.Note("the sizes of the vertices were ignored")
	}
	r.applyWeightOption()
	r.Merge()
	if r.Err == nil && listed > neighbours(&r.Graph) {
		r.Note("some vertices list a neighbour more than once; an edge that is listed again counts once")
	}
}

// neighbours returns the total length of the vertices' lists of neighbours.
func neighbours(g *content.Graph) int {
	total := len(g.Edges)
	for _, edge := range g.Edges {
		if !g.Directed && edge.From != edge.To {
			total++
		}
	}
	return total
}

func (r *Reader) readMETISLayout() metisLayout {
	code := r.Field()
	if !IsMETISCode(code) {
		r.Fail("the header's third item must be up to three digits 0 or 1, such as 011, not %s", source.Quote(code))
	}
	code = "000" + code
	code = code[len(code)-3:]
	layout := metisLayout{vertexSizes: code[0] == '1', edgeWeights: code[2] == '1'}
	if r.More() && r.Rest[0] != '#' {
		layout.vertexWeights = r.Whole("number of vertex weights", 0, len(r.Unread)+1)
	}
	if code[1] == '1' {
		layout.vertexWeights = max(layout.vertexWeights, 1)
	} else if layout.vertexWeights > 0 {
		r.Fail("the header gives a number of vertex weights, but its third item, %s, says that there are none; use 010 or 011", code)
	}
	if layout.vertexWeights > 1 {
		r.Note("each vertex has %d weights; only the first is used", layout.vertexWeights)
	}
	r.EndLine("the header")
	// With sizes, there would be a field for each vertex and two for each edge.
	if code == "100" && r.FieldsAhead() == r.Promised {
		return metisLayout{multigraph: true}
	}
	return layout
}

func (r *Reader) readNeighbours(from int32, layout metisLayout) {
	if layout.vertexSizes {
		r.Number("the vertex's size")
	}
	for i := 0; i < layout.vertexWeights && r.Err == nil; i++ {
		if weight := r.Number("the vertex's weight"); i == 0 {
			r.Graph.VertexWeights = append(r.Graph.VertexWeights, weight)
		}
	}
	for r.More() {
		to, weight := r.Vertex(), 1.0
		if layout.edgeWeights {
			weight = r.Number("the edge's weight")
		}
		r.Graph.Edges = append(r.Graph.Edges, content.Edge{From: from, To: to, Weight: weight, Line: int32(r.Line)})
		r.Grow(r.Vertices, len(r.Graph.Edges)/2)
	}
	r.Graph.Weighted = layout.edgeWeights
}

// checkBothEnds refuses an edge that only one of its ends lists.
func (r *Reader) checkBothEnds() {
	if r.Err != nil {
		return
	}
	edges := r.Graph.Edges
	first := content.FirstMentions(edges, r.Vertices, false)
	answered := make([]bool, len(edges))
	for i, edge := range edges {
		if edge.From == edges[first[i]].To {
			answered[first[i]] = true
		}
	}
	for i, edge := range edges {
		if !answered[first[i]] {
			r.FailAt(int(edge.Line), "vertex %d lists %d as a neighbour, but %d does not list %d; METIS lists each edge at both ends",
				edge.From+1, edge.To+1, edge.To+1, edge.From+1)
			return
		}
	}
}
