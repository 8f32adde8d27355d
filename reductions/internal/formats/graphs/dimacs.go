package graphs

import (
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// DIMACSKinds are the words after "p" in a DIMACS graph.
var DIMACSKinds = []string{"edge", "edges", "col", "clq", "graph", "sp", "max"}

// ParseDIMACSGraph reads the graphs of the second DIMACS challenge, with "e"
// lines, and the networks of the first and ninth, with "a" lines.
func ParseDIMACSGraph(p *scan.Parser) {
	r := NewReader(p)
	kind := r.readDIMACSHeader(DIMACSKinds...)
	terminals := r.readDIMACSLines(kind)
	r.applyWeightOption()
	if len(terminals) == 2 {
		r.Graph.Terminals = []int32{terminals["s"], terminals["t"]}
	} else if kind == "max" {
		r.FailAt(r.HeaderLine, `a flow network needs a source and a sink, as in "n 1 s" and "n 2 t"`)
	}
	switch kind {
	case "max":
		r.Data.Problem = "min-cut"
		r.finishNetwork("arc", "added up", func(a, b float64) float64 { return a + b })
	case "sp":
		r.Data.Problem = "shortest-path"
		r.finishNetwork("arc", "reduced to the shortest", math.Min)
	default:
		r.finishDIMACS()
	}
}

func (r *Reader) readDIMACSHeader(kinds ...string) string {
	kind := r.ProblemLine("p edge VERTICES EDGES", kinds...)
	r.readSizes()
	r.EndLine("the header")
	return kind
}

// readDIMACSLines reads all after the header, and returns any source "s" and sink "t".
func (r *Reader) readDIMACSLines(kind string) (terminals map[string]int32) {
	edgeMark := "e"
	if kind == "sp" || kind == "max" {
		edgeMark, r.Graph.Directed = "a", true
	}
	terminals = map[string]int32{}
	weighted := map[int32]bool{}
	var skipped []string
	for r.NextLine() {
		switch mark := r.Field(); {
		case mark == edgeMark || strings.EqualFold(mark, edgeMark):
			r.ReadEdge()
		case mark == "n" && kind == "max":
			r.readTerminal(terminals)
		case mark == "n":
			r.readVertexWeight(weighted)
		case mark == "d" || mark == "v" || mark == "x":
			// These tell how the graph was generated, and do not change it.
			if !slices.Contains(skipped, mark) {
				skipped = append(skipped, mark)
			}
		case mark == "p":
			r.Fail("this is a second header; the first is on line %d, and a file holds one graph", r.HeaderLine)
		default:
			r.Fail("expected an edge such as \"%s 1 2\" or a comment that starts with c, not %s", edgeMark, source.Quote(mark+r.Rest))
		}
	}
	if skipped != nil {
		r.Note("the lines that start with %s tell how the graph was generated, and were ignored", listOf(skipped))
	}
	return terminals
}

func (r *Reader) readTerminal(terminals map[string]int32) {
	vertex, role := r.Vertex(), r.Field()
	if _, again := terminals[role]; again || role != "s" && role != "t" {
		r.Fail(`expected one source and one sink, as in "n 1 s" and "n 2 t"`)
	}
	r.EndLine("the source or sink")
	terminals[role] = vertex
}

// readVertexWeight takes an "n" line. Vertices without one weigh 1.
func (r *Reader) readVertexWeight(weighted map[int32]bool) {
	vertex, weight := r.Vertex(), r.Number("the vertex's weight")
	r.EndLine("the vertex's weight")
	if r.Err != nil {
		return
	}
	if r.Graph.VertexWeights == nil {
		r.Graph.VertexWeights = slices.Repeat([]float64{1}, r.Vertices)
	}
	if earlier := r.Graph.VertexWeights[vertex]; weighted[vertex] && earlier != weight {
		r.Fail("vertex %d already has the weight %s; give it one weight", vertex+1, source.FormatNumber(earlier))
	}
	r.Graph.VertexWeights[vertex], weighted[vertex] = weight, true
}

// finishDIMACS allows for the header and the list disagreeing on whether an
// edge has one direction or two, as they do in published files.
func (r *Reader) finishDIMACS() {
	listed := len(r.Graph.Edges)
	repeats := r.Merge()
	switch {
	case r.Err != nil:
	case listed == 2*r.Promised && repeats == r.Promised:
	case 2*listed == r.Promised && repeats == 0 && !r.Graph.Directed && !r.hasIsolatedVertex():
		r.Note("the header promises %d edges and the file has %d, so the header was taken to count both directions; check that the file is not cut off",
			r.Promised, listed)
	default:
		r.CheckCount(r.HeaderLine, r.Promised, listed, "edge")
	}
	r.NoteRepeats(repeats)
}

func (r *Reader) hasIsolatedVertex() bool {
	touched := make([]bool, r.Vertices)
	for _, edge := range r.Graph.Edges {
		touched[edge.From], touched[edge.To] = true, true
	}
	return slices.Contains(touched, false)
}
