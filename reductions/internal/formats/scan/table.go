package scan

import (
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Spaces is the separator of a table whose cells are parted by any white space.
const Spaces = ' '

// Table splits a table into cells. It is not encoding/csv because it
// also has to take runs of spaces, comments, and padding around quotes.
type Table struct {
	*Parser
	Separator byte
	Cells     []string
	// RowLine is where the current row starts; a quoted cell may span lines.
	RowLine int
	// CommentLine is the latest line that was skipped as a comment, or 0.
	CommentLine int
	// EndsEmpty says that the current row had empty cells at its end.
	EndsEmpty bool
	// blank marks the columns whose empty cells are left out.
	blank []bool
}

// NextRow moves to the next row that has content, and drops the empty cells at its end.
func (t *Table) NextRow() bool {
	for t.Unread != "" {
		whole := t.Unread
		t.Rest, t.Unread, _ = strings.Cut(whole, "\n")
		t.Line++
		t.RowLine, t.Cells = t.Line, t.Cells[:0]
		t.EndsEmpty = strings.HasSuffix(strings.TrimRight(t.Rest, ` "`), string(t.Separator))
		if t.isComment(t.Rest) {
			t.CommentLine = t.Line
		} else {
			t.splitRow(whole)
		}
		for len(t.Cells) > 0 && t.Cells[len(t.Cells)-1] == "" {
			t.Cells = t.Cells[:len(t.Cells)-1]
		}
		if t.dropBlankColumns(); len(t.Cells) > 0 {
			return true
		}
	}
	return false
}

// isComment leaves a label such as "#tag" to be data in a separated table.
func (t *Table) isComment(line string) bool {
	line = strings.TrimLeft(line, " ")
	if line == "" || line[0] != '#' && line[0] != '%' {
		return false
	}
	return t.Separator == Spaces || strings.HasPrefix(strings.TrimLeft(line, "#%"), " ") || strings.IndexByte(line, t.Separator) < 0
}

// splitRow splits the current line. whole is the text from its start on.
func (t *Table) splitRow(whole string) {
	lineEnd := len(t.Rest)
	for t.skipPadding(); t.Rest != ""; t.skipPadding() {
		var cell string
		if first := t.Rest[0]; first == '{' || first == '(' {
			if cell, found := t.pythonCell(); found {
				t.Cells = append(t.Cells, cell)
				continue
			}
		}
		switch first := t.Rest[0]; {
		case first == '"':
			cell, lineEnd = t.quotedCell(whole, lineEnd-len(t.Rest))
		case t.Separator != Spaces:
			cell, t.Rest, _ = strings.Cut(t.Rest, string(t.Separator))
			cell = strings.TrimSpace(cell)
		case first == '#' && t.Peek() == "#":
			return
		default:
			cell = t.Field()
		}
		t.Cells = append(t.Cells, cell)
	}
}

func (t *Table) skipPadding() {
	if t.Separator == '\t' {
		t.Rest = strings.TrimLeft(t.Rest, " ")
	} else {
		t.More()
	}
}

// quotedCell takes the cell whose opening quote is whole[open], and the
// Separator after it. It returns where in whole the cell's last line ends.
func (t *Table) quotedCell(whole string, open int) (cell string, lineEnd int) {
	end := open + 1
	for {
		length := strings.IndexByte(whole[end:], '"')
		if length < 0 {
			t.Fail("the quote that opens here is never closed; write a quote inside a quoted label twice")
			return `"`, 0 // not empty, so that the cell counts towards finding the separator
		}
		if end += length + 1; !strings.HasPrefix(whole[end:], `"`) {
			break
		}
		end++
	}
	cell = whole[open+1 : end-1]
	if breaks := strings.Count(cell, "\n"); breaks > 0 {
		t.Line += breaks
		t.Rest, t.Unread, _ = strings.Cut(whole[end:], "\n")
	} else {
		t.Rest = t.Rest[end-open:]
	}
	lineEnd = end + len(t.Rest)
	if t.skipPadding(); t.Separator != Spaces && t.Rest != "" {
		var found bool
		if t.Rest, found = strings.CutPrefix(t.Rest, string(t.Separator)); !found {
			t.Fail("unexpected %s after a closing quote; write a quote inside a quoted label twice", source.Quote(t.Rest))
		}
	}
	return strings.TrimSpace(strings.ReplaceAll(cell, `""`, `"`)), lineEnd
}

// Row is a row that was read ahead.
type Row struct {
	Cells []string
	Line  int
}

// SampleSize is how many rows decide a table's separator and header.
const SampleSize = 100

// Sample returns the first rows and leaves them unread.
func (t *Table) Sample() []Row {
	p := *t.Parser
	ahead := Table{Parser: &p, Separator: t.Separator, blank: t.blank}
	var rows []Row
	for len(rows) < SampleSize && ahead.NextRow() {
		rows = append(rows, Row{slices.Clone(ahead.Cells), ahead.RowLine})
	}
	return rows
}

// ExcelSeparator reads the "sep=;" line that may start a file made for Excel.
func ExcelSeparator(content string) (byte, bool) {
	line, _, _ := strings.Cut(content, "\n")
	separator, found := strings.CutPrefix(strings.Trim(line, `" `), "sep=")
	if !found || len(separator) != 1 {
		return 0, false
	}
	return separator[0], true
}

// FindSeparator returns the separator that splits most of the first rows. The
// comma comes last, because it also occurs in labels and numbers.
func FindSeparator(content string) byte {
	if separator, found := ExcelSeparator(content); found {
		return separator
	}
	rowsBy := func(separator byte) []Row {
		return (&Table{Parser: &Parser{Unread: content}, Separator: separator}).Sample()
	}
	bySpaces := rowsBy(Spaces)
	best, bestShare := byte(Spaces), 0.0
	for _, separator := range []byte{'\t', ';', '|', ','} {
		rows := rowsBy(separator)
		if split := Share(rows, isSplit); split > bestShare && bestShare <= 0.5 {
			best, bestShare = separator, split
		}
	}
	switch {
	case best == '\t' && Share(bySpaces, AllNumbers) <= 0.5:
		return best // labels may hold spaces, as in "Route 66"
	case Share(bySpaces, isPlainEdge) > 0.5:
		return Spaces // any commas are decimal ones, or in a title
	}
	return best
}

// Share returns the fraction of rows whose cells pass a test.
func Share(rows []Row, test func(cells []string) bool) float64 {
	passed := 0
	for _, row := range rows {
		if test(row.Cells) {
			passed++
		}
	}
	return float64(passed) / float64(max(len(rows), 1))
}

// isSplit reports whether a separator did its job. A tab after a comma is only
// padding, and a comma within NetworkX's braces or a tuple is no separator.
func isSplit(cells []string) bool {
	return len(cells) > 1 && strings.TrimRight(cells[0], ",;") == cells[0] && !strings.Contains(cells[0], " {'") &&
		(!strings.Contains(cells[0], " (") || !tupleStart.MatchString(cells[0][strings.LastIndex(cells[0], " (")+1:]+", "))
}

// AllNumbers reports whether each cell is a decimal number.
func AllNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !source.IsNumber(cell) })
}

// isPlainEdge reports whether cells that were split at white space are two
// numbers, or two labels and a weight, with no separator left in them.
func isPlainEdge(cells []string) bool {
	if len(cells) < 2 || len(cells) > 3 || strings.ContainsAny(cells[0], ",;|") || strings.ContainsAny(cells[1], ",;|") {
		return false
	}
	if len(cells) == 2 {
		return source.IsNumber(cells[0]) && source.IsNumber(cells[1])
	}
	return LooksNumeric(cells[2]) || IsDictionary(cells[2])
}

// LooksNumeric reports whether a cell is meant as a number, however badly.
func LooksNumeric(cell string) bool {
	switch strings.ToLower(source.TrimSign(cell)) {
	case "nan", "inf", "infinity":
		return true
	}
	return source.IsNumber(strings.Replace(cell, ",", ".", 1))
}
