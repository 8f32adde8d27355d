package graphs

import (
	"slices"
	"strings"
	"unicode"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// tableLayout says where a table keeps its edges.
type tableLayout struct {
	// from, to and weight are column indexes; weight is noColumn without one.
	from, to, weight int
	// names are those of the columns, if a header, a comment or the format gives any.
	names []string
	// width is how many columns a row may have.
	width int
	// dictionaries says that the weight's column holds NetworkX's attributes.
	dictionaries bool
	// bipartite says that the two ends are numbered apart.
	bipartite bool
	// header is the row that names the columns, if any does.
	header []string
	// skipThrough is the last line of the titles and the header.
	skipThrough int
}

const noColumn = -1

// endNames are the pairs of column names that stand for an edge's ends.
var endNames = [][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"source", "destination"}, {"source", "dest"},
	{"origin", "destination"}, {"start", "end"}, {"tail", "head"}, {"parent", "child"}, {"1", "2"}, {"a", "b"}, {"u", "v"}, {"i", "j"},
}

var (
	weightNames = []string{"weight", "cost", "distance", "length", "capacity", "dist", "value", "w"}
	// remarkNames are columns that often hold numbers and are no weights.
	remarkNames = append([]string{"id", "index", "key", "label", "name", "type", "time", "date", "year", "note", "comment"}, stampNames...)
	stampNames  = []string{"timestamp", "timestamps", "stamp", "unixts", "unixtime", "ts", "epoch"}
	// fillerWords may surround the name of an end, as in "FromNodeId" and "vertex_1".
	fillerWords = strings.NewReplacer("node", "", "vertex", "", "city", "", "id", "")
)

// columnWords splits a column's name into words, in lower case.
func columnWords(cell string) []string {
	return strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// columnNamed returns the first column with one of the names among its words.
// Earlier names win.
func columnNamed(header, names []string) int {
	for _, name := range names {
		if at := slices.IndexFunc(header, func(cell string) bool { return slices.Contains(columnWords(cell), name) }); at >= 0 {
			return at
		}
	}
	return noColumn
}

// namedEnds finds the columns of an edge's ends. A bare "a,b" or "u,v" is as
// likely an edge as a header, so it counts only next to a named weight.
func namedEnds(cells []string) (from, to int, found bool) {
	return findEnds(cells, func(from int) bool { return len(cells[from]) > 1 || columnNamed(cells, weightNames) != noColumn })
}

// endColumns is namedEnds for a comment, which cannot be an edge.
func endColumns(names []string) (from, to int, found bool) {
	// In "# edges from to" the ends come too late to be names of columns.
	return findEnds(names, func(from int) bool { return from == 0 || columnNamed(names, weightNames) != noColumn })
}

func findEnds(cells []string, accept func(from int) bool) (from, to int, found bool) {
	if slices.ContainsFunc(cells, scan.LooksNumeric) || slices.ContainsFunc(cells, scan.IsDictionary) {
		return 0, 0, false
	}
	names := make([]string, len(cells))
	for i, cell := range cells {
		names[i] = fillerWords.Replace(strings.Join(columnWords(cell), ""))
	}
	for _, pair := range endNames {
		from, to = slices.Index(names, pair[0]), slices.Index(names, pair[1])
		if from >= 0 && to >= 0 && accept(from) {
			return from, to, true
		}
	}
	return 0, 0, false
}

// mentions reports whether a label is among the cells of any of the rows,
// other than a copy of the row that it comes from.
func mentions(rows []scan.Row, row scan.Row, label string) bool {
	return label != "" && slices.ContainsFunc(rows, func(other scan.Row) bool {
		return slices.Contains(other.Cells, label) && !slices.Equal(other.Cells, row.Cells)
	})
}

// findLayout tells titles and the header from edges. It notes whatever it
// skips without being sure, so that no edge is lost silently.
func (r *edgeTable) findLayout(rows []scan.Row) tableLayout {
	for i, row := range rows {
		from, to, found := namedEnds(row.Cells)
		if !found {
			continue
		}
		// "start,end" or "node1,node2" is an edge if those vertices come again.
		if len(row.Cells) == 2 && (mentions(rows, row, row.Cells[from]) || mentions(rows, row, row.Cells[to])) {
			break
		}
		r.noteSkipped(rows[:i])
		layout := tableLayout{from: from, to: to, names: row.Cells, header: row.Cells, skipThrough: row.Line}
		layout.weight = r.findWeight(layout, rows[i+1:])
		return layout
	}
	layout := tableLayout{from: 0, to: 1, weight: 2}
	if len(rows) > 0 && hasWeightAsEnd(rows[0], rows[1:]) {
		r.FailAt(rows[0].Line, "the header has a weight, but no two columns for the ends; %s", nameTheColumns)
	}
	titles := 0
	for ; titles < len(rows)-1; titles++ {
		row, below := rows[titles], rows[titles+1:]
		if indexed, found := r.indexedLayout(row, below); found {
			r.checkNotCoordinates(row)
			r.noteSkipped(rows[:titles])
			return indexed
		}
		if r.hasNumberedHeader(rows[titles:]) {
			r.noteSkipped(rows[:titles])
			layout.names, layout.skipThrough = row.Cells, row.Line
			return layout
		}
		if !isTitle(row, below) {
			break
		}
		r.checkNotCoordinates(row)
		if row.Cells[0] == "" {
			r.FailAt(row.Line, "the first column has no name, as in a matrix or a table with row numbers; %s", nameTheColumns)
		}
		layout.skipThrough = row.Line
	}
	r.noteSkipped(rows[:titles])
	if titles > 0 {
		// The last title may be a header in words that are not known here.
		if last := rows[titles-1].Cells; len(last) == len(rows[titles].Cells) && len(last) > 2 && r.canHoldEdges(len(last)) {
			if layout.names = last; isStamp(last[2]) {
				layout.weight = noColumn
			}
		}
	} else if len(rows) > 0 {
		if commented, found := r.commentHeader(rows[0]); found {
			commented.weight = r.findWeight(commented, rows)
			return commented
		}
	}
	return layout
}

// hasWeightAsEnd reports whether a row names a weight column where an end belongs.
func hasWeightAsEnd(row scan.Row, below []scan.Row) bool {
	return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[:2], func(cell string) bool {
		return strings.EqualFold(cell, "weight") && !mentions(below, row, cell)
	})
}

// isTitle reports whether a row has words where the rows below have numbers.
func isTitle(row scan.Row, below []scan.Row) bool {
	cells := row.Cells
	if len(cells) == 1 {
		return !source.IsNumber(cells[0]) && !mentions(below, row, cells[0])
	}
	for _, cell := range cells[:2] {
		if source.IsNumber(cell) || mentions(below, row, cell) {
			return false
		}
	}
	// Further titles are at the top, so judge by the lower half.
	body := below[len(below)/2:]
	numbered := scan.Share(body, func(cells []string) bool { return len(cells) > 1 && scan.AllNumbers(cells[:2]) }) == 1
	weighted := scan.Share(body, hasNumericWeight) > 0.5
	return (numbered || weighted) && (len(cells) != 3 || !hasNumericWeight(cells))
}

func hasNumericWeight(cells []string) bool {
	return len(cells) > 2 && (scan.LooksNumeric(cells[2]) || scan.IsDictionary(cells[2]))
}

// checkNotCoordinates refuses the header of another table that has an edge list's shape.
func (r *edgeTable) checkNotCoordinates(header scan.Row) {
	has := func(names ...string) bool { return columnNamed(header.Cells, names) != noColumn }
	if has("lat", "latitude") || has("x") && has("y") && (r.Options.Want == content.CitiesKind || len(header.Cells) > 2 && !has(weightNames...)) {
		r.FailAt(header.Line, "this is a table of coordinates, not of edges; give the cities in a TSPLIB file or a problem file")
	}
}

const nameTheColumns = "give an edge to a row, under a header that names the columns source, target and weight"

func (r *edgeTable) noteSkipped(rows []scan.Row) {
	if len(rows) == 1 {
		r.Note("line %d was skipped as a title or header", rows[0].Line)
	} else if len(rows) > 1 {
		r.Note("lines %d to %d were skipped as titles or headers", rows[0].Line, rows[len(rows)-1].Line)
	}
}
