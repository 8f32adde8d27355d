package graphs

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Unless told otherwise, pandas numbers a table's rows in a first column without
// a name, and gives the names 0, 1, 2 to columns that have none.

// pandasTabs matches the start of such a table with tabs, whose header passes for a row of numbers.
var pandasTabs = regexp.MustCompile(`^(\t0\t1|0\t1\t2)[\t\d ]*\n[^\t\n]+\t[^\t\n]+\t`)

func countsFromZero(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return len(cells) > 1
}

// indexedLayout recognises a header above a column of row numbers.
func (r *edgeTable) indexedLayout(header scan.Row, body []scan.Row) (layout tableLayout, found bool) {
	names := header.Cells
	if len(names) < 3 || !isIndexName(names[0]) || len(body) == 0 || !r.canHoldEdges(len(names)-1) {
		return layout, false
	}
	var rowNames []string
	for _, row := range body {
		if !source.IsDigits(row.Cells[0]) || len(row.Cells) < 3 {
			return layout, false
		}
		rowNames = append(rowNames, row.Cells[0])
	}
	if slices.Equal(rowNames, names[1:]) && r.Options.Format == "" && r.Options.Weight == "" {
		r.FailAt(header.Line, "this may be a matrix, or numbered rows of edges; for edges, use --format csv")
	}
	layout = tableLayout{from: 1, to: 2, weight: noColumn, names: names, header: names, skipThrough: header.Line}
	if len(names) == 4 && !isStamp(names[3]) {
		layout.weight = 3
	}
	r.Note("line %d was read as a header, and the columns %s as the ends of the edges", header.Line, listOf(names[1:3]))
	return layout, true
}

func isIndexName(name string) bool { return name == "" || name == "Unnamed: 0" }

// canHoldEdges reports whether it is plain what so many columns without useful names mean.
func (r *edgeTable) canHoldEdges(columns int) bool { return columns <= 3 || r.Options.Weight != "" }

var wholeWithPoint = regexp.MustCompile(`^-?\d+[.,]0$`)

// hasNumberedHeader decides whether a first row "0,1" or "0,1,2" is a header or an edge, and says which.
func (r *edgeTable) hasNumberedHeader(rows []scan.Row) bool {
	if len(rows) < 2 || !countsFromZero(rows[0].Cells) || !r.canHoldEdges(len(rows[0].Cells)) {
		return false
	}
	// Between spaces, such a row above more numbers is far more often an edge.
	if r.separator == scan.Spaces && scan.Share(rows[1:], func(cells []string) bool { return source.IsNumber(cells[0]) }) > 0 {
		return false
	}
	p := *r.Parser
	ahead := scan.Table{Parser: &p, Separator: r.separator}
	// As an edge it would belong to a numbering from 0, and have a weight written like the others.
	numberedFromZero, pointsOnly := false, len(rows[0].Cells) > 2
	for ahead.NextRow() {
		if ahead.RowLine <= rows[0].Line {
			continue
		}
		cells := ahead.Cells
		numberedFromZero = numberedFromZero || slices.ContainsFunc(cells[:min(len(cells), 2)], func(end string) bool { return end == "0" || end == "1" || end == "2" })
		pointsOnly = pointsOnly && len(cells) > 2 && !source.IsDigits(source.TrimSign(cells[2]))
	}
	// Whole weights such as "5.0" show that the writer gives every weight a point.
	pointsOnly = pointsOnly && scan.Share(rows[1:], func(cells []string) bool { return len(cells) > 2 && wholeWithPoint.MatchString(cells[2]) }) > 0
	if numberedFromZero && !pointsOnly {
		r.Note(`line %d was read as an edge; if it is the header that pandas gives columns without names, start it with "# "`, rows[0].Line)
		return false
	}
	r.Note("line %d was skipped as the header that pandas gives columns without names; if it is an edge, put a header that names source, target and any weight above it", rows[0].Line)
	return true
}
