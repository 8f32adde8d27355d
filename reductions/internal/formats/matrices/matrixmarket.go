package matrices

import (
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// matrixBanner is what the first line of a Matrix Market file says.
type matrixBanner struct {
	dense, pattern bool
	// missing says that the file has no such line.
	missing bool
	// mirror turns an entry into the one across the diagonal. It is 0 if the file lists both.
	mirror float64
}

var matrixMirrors = map[string]float64{"general": 0, "symmetric": 1, "skew-symmetric": -1}

// ParseMatrixMarket reads a square matrix as the graph whose edges are its entries.
func ParseMatrixMarket(p *scan.Parser) {
	r := graphs.NewReader(p)
	banner := readMatrixBanner(r)
	findSizeLine(r, &banner)
	rows, columns, entries := r.Size("the number of rows"), r.Size("the number of columns"), 0.0
	if !banner.dense {
		entries = r.Size("the number of entries")
	}
	r.SetSizes(rows, entries)
	r.EndLine("the header")
	if rows != columns {
		r.Fail("the matrix has %.0f rows and %.0f columns, and oscgen needs a square one", rows, columns)
	}
	if banner.dense {
		readDenseEntries(r, banner)
	} else {
		readSparseEntries(r, banner)
	}
	if r.Options.Want != content.QUBOKind {
		noteDiagonal(r)
	}
	if banner.mirror != 0 && (r.Graph.Directed || r.Options.Want == content.QUBOKind) {
		for _, edge := range r.Graph.Edges {
			if edge.From != edge.To {
				r.Graph.Edges = append(r.Graph.Edges, content.Edge{From: edge.To, To: edge.From, Weight: banner.mirror * edge.Weight, Line: edge.Line})
			}
		}
	}
	mergeEntries(r, banner.mirror == 0)
}

// findSizeLine moves to the line with the sizes. Some collections have put it into a comment.
func findSizeLine(r *graphs.Reader, banner *matrixBanner) {
	inComment := *r.Parser
	for ahead := *r.Parser; ahead.NextLine() && ahead.Rest[0] == '%'; {
		inComment = ahead
	}
	inComment.Rest, inComment.CommentMarks, r.CommentMarks = strings.TrimLeft(inComment.Rest, "% "), "%", "%"
	r.NextLine()
	if sizes := strings.Fields(inComment.Rest); !banner.dense && len(sizes) == 3 && sizes[0] == sizes[1] && source.IsDigits(sizes[0]) && sizes[2] == strconv.Itoa(linesAhead(inComment)) {
		*r.Parser = inComment
		r.Note("the sizes were taken from the comment on line %d", r.Line)
	}
	if banner.missing {
		ahead := *r.Parser
		ahead.NextLine()
		banner.pattern = len(strings.Fields(ahead.Rest)) == 2
		r.Note("line %d was read as the sizes of a Matrix Market file without its banner; if it is an edge, use --format edges", r.Line)
	}
}

func linesAhead(p scan.Parser) (lines int) {
	for p.NextLine() {
		lines++
	}
	return lines
}

// IsBanner reports whether a word is the first of a Matrix Market file.
func IsBanner(word string) bool {
	return strings.EqualFold(strings.TrimLeft(word, "%"), "matrixmarket")
}

func readMatrixBanner(r *graphs.Reader) matrixBanner {
	if ahead := *r.Parser; !ahead.NextLine() || !IsBanner(ahead.Field()) {
		return matrixBanner{missing: true}
	}
	r.NextLine()
	r.Field()
	word := func() string { return strings.ToLower(r.Field()) }
	object, layout, values, symmetry := word(), word(), word(), word()
	mirror, known := matrixMirrors[symmetry]
	banner := matrixBanner{dense: layout == "array", pattern: values == "pattern", mirror: mirror}
	switch {
	case values == "complex":
		r.Fail("the matrix is complex, and an edge's weight is a real number; save its pattern or its real part")
	case object != "matrix" || !banner.dense && layout != "coordinate" || !known ||
		!slices.Contains([]string{"pattern", "integer", "real", "double"}, values):
		r.Fail(`expected "%%%%MatrixMarket matrix", then coordinate or array, then pattern, integer or real, then general, symmetric or skew-symmetric`)
	case banner.pattern && (banner.dense || mirror < 0):
		r.Fail("a pattern has no values, so it cannot be an array or skew-symmetric")
	case mirror < 0 && !r.Graph.Directed && r.Options.Want != content.QUBOKind:
		r.Fail("the matrix is skew-symmetric, so an edge's weight depends on its direction; use --directed")
	}
	r.EndLine("the banner")
	return banner
}

func readSparseEntries(r *graphs.Reader, banner matrixBanner) {
	for r.NextLine() {
		r.ReadEdge()
		if !banner.pattern && !r.Graph.Weighted {
			r.Fail("the entry has no value; if none has, the first line must say pattern")
		} else if banner.pattern && r.Graph.Weighted {
			r.Fail("the entry has a value, but the first line says pattern; change that to integer or real")
		}
	}
	r.CheckCount(r.HeaderLine, r.Promised, len(r.Graph.Edges), "entry")
}

// readDenseEntries reads column by column. A zero is no edge.
func readDenseEntries(r *graphs.Reader, banner matrixBanner) {
	n, found := r.Vertices, 0
	full, diagonal := banner.mirror == 0, banner.mirror > 0
	for column := range n {
		row := column + 1
		if full {
			row = 0
		} else if diagonal {
			row = column
		}
		for ; row < n && r.MoreInFile(); row++ {
			if value := r.Number("the entry"); value != 0 {
				r.AddEdge(int32(row), int32(column), value, true)
			}
			found++
		}
	}
	r.EndList(r.HeaderLine, map[float64]int{0: n * n, 1: n * (n + 1) / 2, -1: n * (n - 1) / 2}[banner.mirror], found, "entry")
}

// noteDiagonal points out loops. Most published matrices have a full diagonal,
// which leaves no colouring and no independent vertex.
func noteDiagonal(r *graphs.Reader) {
	if i := slices.IndexFunc(r.Graph.Edges, func(e content.Edge) bool { return e.From == e.To }); i >= 0 {
		r.Note("entries on the diagonal, as on line %d, were read as self-loops; remove them if they are not", r.Graph.Edges[i].Line)
	}
}
