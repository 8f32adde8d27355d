package graphs

import (
	"iter"
	"math/bits"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// ParseDIMACSBinary reads the .b files of the second DIMACS challenge: the length of a
// preamble, that preamble as in a text file, and the lower triangle of the adjacency matrix.
func ParseDIMACSBinary(p *scan.Parser) {
	r := NewReader(p)
	preamble, matrix, found := source.DIMACSBinary(p.Unread)
	if !found {
		r.FailAt(1, `expected the length of the preamble, and then a preamble with a line such as "p edge VERTICES EDGES"`)
		return
	}
	r.Unread, r.Line = preamble, 1
	r.readDIMACSLines(r.readDIMACSHeader("edge", "edges", "col", "clq", "graph"))
	r.Line = r.HeaderLine
	if len(r.Graph.Edges) > 0 {
		r.FailAt(int(r.Graph.Edges[0].Line), "the preamble lists an edge, but a binary file keeps its edges in the matrix")
	}
	// Eight rows each take 1 byte, the next eight 2, and so on.
	blocks, rest := r.Vertices/8, r.Vertices%8
	if need := (4*blocks + rest) * (blocks + 1); len(matrix) != need {
		r.Fail("the matrix of %s takes %s, but the file has %d after its preamble; it is cut off, or was copied as text",
			source.Plural(r.Vertices, "vertex"), source.Plural(need, "byte"), len(matrix))
	}
	if r.Err != nil {
		return
	}
	edges := 0
	for _, set := range lowerTriangle(matrix, r.Vertices) {
		edges += bits.OnesCount8(set)
	}
	if edges > 0 && 2*edges == r.Promised {
		r.Note("the header promises %d edges and the matrix has %d, so the header was taken to count both directions", r.Promised, edges)
	} else {
		r.CheckCount(r.HeaderLine, r.Promised, edges, "edge")
	}
	if r.Err != nil {
		return
	}
	for at, set := range lowerTriangle(matrix, r.Vertices) {
		for column := at.column; set != 0; column, set = column+1, set<<1 {
			if set&0x80 != 0 {
				r.AddEdge(at.row, column, 1, false)
			}
		}
	}
	r.applyWeightOption()
	r.mirror(everyEdge)
	r.Merge()
	if name := strings.ToLower(r.File); strings.Contains(name, ".clq.b") {
		r.Data.Problem = "clique"
	} else if strings.Contains(name, ".col.b") {
		r.Data.Problem = "coloring"
	}
}

type matrixPlace struct{ row, column int32 }

// lowerTriangle yields each byte with the place of its highest bit. A row runs up to
// the diagonal and is padded to whole bytes; the padding is cleared.
func lowerTriangle(matrix string, vertices int) iter.Seq2[matrixPlace, byte] {
	return func(yield func(matrixPlace, byte) bool) {
		next := 0
		for row := range int32(vertices) {
			for column := int32(0); column <= row; column, next = column+8, next+1 {
				if !yield(matrixPlace{row, column}, matrix[next]&^(0x7f>>(row-column))) {
					return
				}
			}
		}
	}
}
