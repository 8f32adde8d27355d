package graphs

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"golang.org/x/text/unicode/norm"
)

// edgeTable reads a graph from rows of two labels and an optional weight.
type edgeTable struct {
	*Reader
	separator byte
	index     map[string]int32
	// numbered spares small numbers the map: it holds their vertex plus 1, or 0.
	numbered []int32
	// The first lines with a decimal point, a sure decimal comma, and a comma
	// that might part thousands; 0 if there is none.
	pointLine, commaLine, doubtfulLine int
}

func ParseEdgeList(p *scan.Parser) { readEdgeTable(p, scan.Spaces) }

func ParseCSV(p *scan.Parser) { readEdgeTable(p, scan.FindSeparator(p.Unread)) }

// snapHeader is the comment in which the SNAP collection gives sizes.
var snapHeader = regexp.MustCompile(`(?m)^# Nodes: \d+\s+Edges: (\d+)`)

func readEdgeTable(p *scan.Parser, separator byte) {
	r := &edgeTable{Reader: NewReader(p), separator: separator, index: map[string]int32{}}
	snap := snapHeader.FindStringSubmatch(p.Unread[:min(len(p.Unread), 1000)])
	if _, found := scan.ExcelSeparator(p.Unread); found {
		r.NextLine()
	}
	table := &scan.Table{Parser: p, Separator: separator}
	layout := r.findLayout(table.Sample())
	room := min(strings.Count(p.Unread, "\n")+1, largestFirstAllocation)
	r.Graph.Edges = make([]content.Edge, 0, r.Room(room, len("1 2\n")))
	r.numbered = make([]int32, room)
	for table.NextRow() {
		if table.RowLine > layout.skipThrough && !slices.Equal(table.Cells, layout.header) {
			lastLine := r.Line
			r.Line = table.RowLine
			r.readRow(table.Cells, layout)
			r.Line = lastLine
		}
	}
	listed := len(r.Graph.Edges)
	if listed == 0 {
		r.Fail("the file has no edges; expected two labels and an optional weight on each line")
	}
	r.checkDecimalMarks()
	if r.Err != nil {
		return
	}
	if layout.skipThrough == 0 {
		r.refuseSmallMatrix()
		r.noteLoneFirstEdge()
		r.noteRowNumbers()
	}
	r.noteTotalRow()
	r.noteLookalikes()
	r.sortNumberedVertices()
	r.NoteRepeats(r.Merge())
	if snap != nil && snap[1] != strconv.Itoa(listed) && snap[1] != strconv.Itoa(len(r.Graph.Edges)) {
		r.Note("a comment promises %s edges, but the file has %d; check that it is not cut off", source.Clip(snap[1]), listed)
	}
}

// refuseSmallMatrix knows the one adjacency matrix with an edge list's shape by its zero diagonal.
func (r *edgeTable) refuseSmallMatrix() {
	e, labels := r.Graph.Edges, r.Graph.Labels
	if len(e) == 3 && labels[e[0].From] == "0" && labels[e[1].To] == "0" && e[2].Weight == 0 {
		r.FailAt(int(e[0].Line), "this looks like a matrix of three rows; %s", nameTheColumns)
	}
}

// largestFirstAllocation caps the edges allocated before any has been checked.
const largestFirstAllocation = 1 << 21

func (r *edgeTable) readRow(cells []string, layout tableLayout) {
	cell := func(column int) string {
		if column == noColumn || column >= len(cells) {
			return ""
		}
		return cells[column]
	}
	from, to, weight := cell(layout.from), cell(layout.to), cell(layout.weight)
	switch {
	case from == "" || to == "":
		r.Fail("an edge needs two labels, but this row has only %s; remove the row if it is a total or a remark", source.Quote(strings.Join(slices.DeleteFunc(cells, isEmpty), " ")))
	case layout.header == nil && len(cells) > 3:
		r.Fail("this row has %d columns, and an edge has two labels and an optional weight; %s", len(cells), nameTheColumns)
	case layout.header != nil && len(cells) > len(layout.header):
		r.Fail("this row has %d columns, but the header has %d; quote any label or number that holds the separator", len(cells), len(layout.header))
	case weight == "":
		r.AddEdge(r.labelled(from), r.labelled(to), 1, false)
	default:
		r.AddEdge(r.labelled(from), r.labelled(to), r.weight(weight), true)
	}
}

func isEmpty(s string) bool { return s == "" }

// labelled returns the vertex with a label, and adds it if it is new.
func (r *edgeTable) labelled(label string) int32 {
	number, ok := source.ParseDigits(label)
	if !ok || label[0] == '0' || number >= len(r.numbered) {
		return r.lookUp(label)
	}
	if r.numbered[number] == 0 {
		r.numbered[number] = r.lookUp(label) + 1
	}
	return r.numbered[number] - 1
}

// lookUp is labelled without the shortcut. An accent is the same whether it is
// stored with its letter or after it.
func (r *edgeTable) lookUp(label string) int32 {
	vertex, known := r.index[label]
	if known {
		return vertex
	}
	if composed := norm.NFC.String(label); composed != label {
		if vertex, known = r.index[composed]; known {
			return vertex
		}
		label = composed
	}
	// The copy lets go of the file's text, and keeps the labels close together.
	vertex, label = int32(r.Vertices), strings.Clone(label)
	r.index[label], r.Graph.Labels = vertex, append(r.Graph.Labels, label)
	r.Vertices++
	return vertex
}

// thousands matches a number whose mark may be a decimal one or not.
var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[,.]\d{3}$`)

// weight reads a number with a decimal point or a decimal comma.
func (r *edgeTable) weight(cell string) float64 {
	if x, ok := source.ParseShortDecimal(cell); ok && (r.pointLine > 0 || !strings.Contains(cell, ".")) {
		return x
	}
	pointed := strings.Replace(cell, ",", ".", 1)
	switch {
	case !source.IsNumber(pointed):
		pointed = cell
	case pointed == cell && strings.Contains(cell, "."):
		if r.pointLine == 0 && r.separator == ';' && thousands.MatchString(cell) {
			r.Note("the point in %s on line %d was read as a decimal mark; remove it if it parts thousands", cell, r.Line)
		}
		r.pointLine = cmp.Or(r.pointLine, r.Line)
	case pointed == cell || r.commaLine > 0:
	case thousands.MatchString(cell):
		r.doubtfulLine = cmp.Or(r.doubtfulLine, r.Line)
	default:
		r.commaLine = r.Line
	}
	return r.ToNumber(pointed, "the weight")
}

// checkDecimalMarks refuses a file in which a mark may part thousands.
func (r *edgeTable) checkDecimalMarks() {
	if r.commaLine > 0 && r.pointLine > 0 {
		r.FailAt(r.commaLine, "this weight has a decimal comma, but the one on line %d has a point; use one decimal mark, and none between thousands", r.pointLine)
	} else if r.commaLine == 0 && r.doubtfulLine > 0 {
		r.FailAt(r.doubtfulLine, "the comma in this weight may be a decimal mark or part thousands; write 1234 or 1.234")
	}
}

// sortNumberedVertices puts vertices in numerical order if all are numbers, so
// that a graph gives the same network here as in a format with a header.
func (r *edgeTable) sortNumberedVertices() {
	type vertex struct {
		number int
		index  int32
	}
	order := make([]vertex, r.Vertices)
	for i, label := range r.Graph.Labels {
		number, ok := source.ParseDigits(label)
		if !ok {
			return
		}
		order[i] = vertex{number, int32(i)}
	}
	slices.SortFunc(order, func(a, b vertex) int { return cmp.Or(cmp.Compare(a.number, b.number), cmp.Compare(a.index, b.index)) })
	labels, renumbered := make([]string, r.Vertices), make([]int32, r.Vertices)
	for i, v := range order {
		labels[i], renumbered[v.index] = r.Graph.Labels[v.index], int32(i)
	}
	r.Graph.Labels = labels
	for i := range r.Graph.Edges {
		edge := &r.Graph.Edges[i]
		edge.From, edge.To = renumbered[edge.From], renumbered[edge.To]
	}
}
