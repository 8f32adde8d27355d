package graphs

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// edgeTable reads a graph from rows of two labels and an optional weight.
type edgeTable struct {
	*Reader
	separator byte
	index     map[string]int32
	// numbered spares small numbers the map: it holds their vertex plus 1, or 0.
	numbered []int32
	weights  scan.Decimals
	// attributes are those that NetworkX writes after each edge.
	attributes attributes
}

// ParseEdgeList reads an edge table whose cells are parted by white space.
func ParseEdgeList(p *scan.Parser) {
	if pandasTabs.MatchString(p.Unread) {
		readEdgeTable(p, '\t')
	} else {
		readEdgeTable(p, scan.Spaces)
	}
}

// ParseCSV reads an edge table with whichever separator suits it.
func ParseCSV(p *scan.Parser) { readEdgeTable(p, scan.FindSeparator(p.Unread)) }

func readEdgeTable(p *scan.Parser, separator byte) {
	r := &edgeTable{
		Reader: NewReader(p), separator: separator, index: map[string]int32{},
		weights: scan.Decimals{Parser: p, Separator: separator, Noun: "weight"}, attributes: edgeAttributes(p.Options),
	}
	said := readRemarks(p.Unread)
	if _, found := scan.ExcelSeparator(p.Unread); found {
		r.NextLine()
	}
	table := &scan.Table{Parser: p, Separator: separator}
	layout := r.settleLayout(said, table.Sample())
	room := min(strings.Count(p.Unread, "\n")+1, largestFirstAllocation)
	r.Graph.Edges = make([]content.Edge, 0, r.Room(room, len("1 2\n")))
	r.numbered = make([]int32, room)
	r.readRows(table, layout)
	listed := len(r.Graph.Edges)
	if listed == 0 {
		r.Fail("the file has no edges; expected two labels and an optional weight on each line")
	}
	r.weights.Check()
	if layout.dictionaries || r.attributes.names != nil {
		r.weighEdges(&r.attributes)
	}
	if r.Err != nil {
		return
	}
	r.shortenNumberedLabels()
	if layout.skipThrough == 0 && layout.names == nil && said.structure == "" && !layout.dictionaries {
		r.noteLoneFirstEdge()
		r.noteRowNumbers()
		r.noteStamps()
	}
	r.noteTotalRow()
	r.noteLookalikes()
	r.sortNumberedVertices()
	if said.structure == "sym" || said.structure == "bip" {
		r.mirror(everyEdge)
	}
	if layout.dictionaries || said.structure != "" {
		r.mergeParallel()
	} else {
		r.NoteRepeats(r.Merge())
	}
	r.checkRemarks(said, listed)
}

func (r *edgeTable) readRows(table *scan.Table, layout tableLayout) {
	headerAgain, commentAmongEdges := 0, 0
	for table.NextRow() {
		if commentAmongEdges == 0 && len(r.Graph.Edges) > 0 && table.CommentLine > int(r.Graph.Edges[0].Line) {
			commentAmongEdges = table.CommentLine
		}
		switch {
		case table.RowLine <= layout.skipThrough:
		case slices.Equal(table.Cells, layout.header):
			headerAgain = cmp.Or(headerAgain, table.RowLine)
		default:
			back := r.moveTo(table.RowLine)
			r.readRow(table.Cells, layout)
			back()
		}
	}
	if headerAgain > 0 {
		r.Note("the header comes again on line %d; its copies were skipped", headerAgain)
	}
	// Such a line is data in a list of hashtags, and in igraph's LGL format.
	if commentAmongEdges > 0 {
		r.Note("lines among the edges that start with # or %%, such as line %d, were skipped as comments", commentAmongEdges)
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
	case scan.IsDictionary(to):
		r.Fail("an edge needs two labels before its attributes")
	case layout.header != nil && len(cells) > len(layout.header):
		r.Fail("this row has %d columns, but the header has %d; quote any label or number that holds the separator", len(cells), len(layout.header))
	case len(cells) > layout.width && layout.width > 3:
		r.Fail("this row has %d columns, but the first has %d; quote any label or number that holds the separator", len(cells), layout.width)
	case len(cells) > layout.width && scan.IsDictionary(cells[len(cells)-1]):
		r.Fail("this row has %d labels before its attributes; if labels hold spaces, write the file with another delimiter", len(cells)-1)
	case len(cells) > layout.width:
		r.Fail("this row has %d columns, and an edge has two labels and an optional weight; %s, or choose the weights' column with --weight NUMBER", len(cells), nameTheColumns)
	}
	if r.Err != nil {
		return
	}
	if layout.bipartite {
		from, to = "L"+from, "R"+to
	}
	switch {
	case weight == "" && layout.weight != noColumn && !layout.dictionaries && r.Options.Weight != "":
		r.Fail("this edge has nothing in the column that --weight names")
	case weight == "":
		r.AddEdge(r.labelled(from), r.labelled(to), 1, false)
	case scan.IsDictionary(weight):
		r.AddEdge(r.labelled(from), r.labelled(to), 1, false)
		r.readDictionary(&r.attributes, weight)
	case layout.dictionaries:
		r.Fail("expected attributes such as {'weight': 2}, as in the first row, not %s", source.Quote(weight))
	default:
		r.AddEdge(r.labelled(from), r.labelled(to), r.weights.Read(weight), true)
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

// paddedNumber matches what C's %f and %e print, and so NumPy's savetxt.
var paddedNumber = regexp.MustCompile(`^\d+\.\d{6,}(e\+\d\d)?$`)

// shortenNumberedLabels turns "3.000000000000000000e+00" into "3", if all labels are whole numbers in that style.
func (r *edgeTable) shortenNumberedLabels() {
	var labels []string
	index := map[string]int32{}
	for vertex, label := range r.Graph.Labels {
		x, err := source.ParseNumber(label)
		if err != nil || !paddedNumber.MatchString(label) || x != math.Trunc(x) {
			return
		}
		labels = append(labels, source.FormatNumber(x))
		index[labels[vertex]] = int32(vertex)
	}
	if len(index) == len(labels) {
		r.Graph.Labels, r.index = labels, index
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
