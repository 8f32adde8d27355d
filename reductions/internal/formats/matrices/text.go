package matrices

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// mostTitles is how many rows may stand above the numbers.
const mostTitles = 10

// Python and JSON put brackets around the rows of a matrix.
var (
	bracketed = regexp.MustCompile(`^\s*(?:(?:np\.|numpy\.)?array\()?\[\s*\[\s*[-+.\d]`)
	rowBreak  = regexp.MustCompile(`\][\s,]*\[`)
	wrapping  = regexp.MustCompile(`(?:np\.|numpy\.)?array\(|[\[\](),]`)
)

// IsBracketed reports whether a text is a list of lists of numbers.
func IsBracketed(text string) bool { return bracketed.MatchString(text[:min(len(text), 200)]) }

// newTable splits the parser's text into cells.
func newTable(p *scan.Parser) *scan.Table {
	if IsBracketed(p.Unread) {
		rows := rowBreak.Split(p.Unread, -1)
		for i, row := range rows {
			rows[i] = wrapping.ReplaceAllString(strings.ReplaceAll(row, "\n", " "), " ")
		}
		p.Unread = strings.Join(rows, "\n")
	}
	return scan.OpenTable(p)
}

// textLayout says where a table keeps a square matrix.
type textLayout struct {
	n int
	// above has the rows before the first of the matrix, and header the names in the last of them, if it has any.
	above  []scan.Row
	header []string
	// labelled says that each row starts with its name.
	labelled bool
	// body has the first rows of the matrix.
	body []scan.Row
}

func isEntry(cell string) bool { return cell == "" || cell == "-" || scan.LooksNumeric(cell) }

func areEntries(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isEntry(cell) })
}

// countsUp reports whether the cells are 0, 1, 2 and so on, or 1, 2, 3.
func countsUp(cells []string) bool {
	first, ok := source.ParseDigits(cells[0])
	for i, cell := range cells {
		ok = ok && cell == strconv.Itoa(first+i)
	}
	return ok && first <= 1
}

// listColumns are names that no row of a matrix is likely to have.
var listColumns = []string{"source", "target", "from", "to", "src", "dst", "weight", "value", "x", "y"}

// findLayout looks for a square block at the end of a table, and leaves the table unread.
func findLayout(table *scan.Table) (textLayout, bool) {
	rows, widest := table.Sample(), 0
	for _, row := range rows {
		widest = max(widest, len(row.Cells))
	}
	if len(rows) > widest+mostTitles {
		return textLayout{}, false
	}
	p, total := *table.Parser, 0
	for ahead := (scan.Table{Parser: &p, Separator: table.Separator}); total <= widest+mostTitles && ahead.NextRow(); {
		total++
	}
	for start := range min(len(rows), mostTitles+1) {
		for _, labelled := range []bool{true, false} {
			layout := textLayout{n: total - start, above: rows[:start], labelled: labelled, body: rows[start:]}
			if layout.fits(table.Separator != scan.Spaces) {
				return layout, true
			}
		}
	}
	return textLayout{}, false
}

// entries returns the cells of a row of the matrix without its name.
func (l *textLayout) entries(cells []string) []string {
	if l.labelled {
		return cells[1:]
	}
	return cells
}

// fits also finds the header. Only a table with separators can leave cells empty.
func (l *textLayout) fits(mayBeShort bool) bool {
	widest, names := 0, []string{}
	for _, row := range l.body {
		cells := l.entries(row.Cells)
		if !areEntries(cells) || len(cells) > l.n || len(cells) < l.n && !mayBeShort {
			return false
		}
		widest, names = max(widest, len(cells)), append(names, row.Cells[0])
	}
	// indexed says that the first column has no name, as pandas writes its index.
	titles, indexed := l.above, false
	if last := len(titles) - 1; last >= 0 {
		cells := titles[last].Cells
		corner := l.labelled && len(cells) == l.n+1
		if corner {
			indexed, cells = cells[0] == "", cells[1:]
		}
		// Two numbers above two rows are more likely the counts of a list.
		if len(cells) == l.n && (corner || !areEntries(cells) || countsUp(cells) && (l.n > 2 || !l.labelled)) {
			l.header, titles = cells, titles[:last]
		}
	}
	for _, title := range titles {
		size := title.Cells[0] == strconv.Itoa(l.n) && (len(title.Cells) == 1 || l.n > 3 && slices.Equal(title.Cells[1:], title.Cells[:1]))
		if !size && scan.LooksNumeric(title.Cells[len(title.Cells)-1]) && (len(title.Cells) == 1 || scan.LooksNumeric(title.Cells[0]) || len(title.Cells) >= l.n) {
			return false
		}
	}
	sameNames := l.labelled && l.header != nil && slices.Equal(l.header[:len(names)], names)
	switch {
	case !l.labelled && names[0] == "" && (countsUp(names[min(1, len(names)-1):]) || slices.Equal(l.body[0].Cells[:min(len(names), len(l.body[0].Cells))], names)):
		return false // the first row and the first column are numbers that name the others
	case l.n < 2, widest < l.n && (!sameNames || widest < l.n-1):
		return false
	case sameNames:
		// A symmetric matrix whose first entry is spoilt looks the same.
		return indexed || countsUp(names) || !scan.AllNumbers(names)
	case slices.ContainsFunc(l.header, func(name string) bool { return slices.Contains(listColumns, strings.ToLower(name)) }),
		l.header != nil && slices.Contains([]string{"i j", "u v"}, l.header[0]+" "+l.header[1]):
		return false
	}
	return !l.labelled || !slices.ContainsFunc(names, scan.LooksNumeric) || indexed && countsUp(names)
}

// Shape is what a table that holds a square block of numbers looks like.
type Shape struct {
	// MayBeList says that it also has the shape of a list of edges or entries.
	MayBeList bool
	// Indexes says that the first two columns hold only whole numbers, 0 or more.
	Indexes                 bool
	Symmetric, ZeroDiagonal bool
	Size                    int
}

// ShapeOf returns false if the text is not a square matrix.
func ShapeOf(text source.Text) (Shape, bool) {
	l, found := findLayout(newTable(scan.NewParser(text, scan.Options{}, &content.Data{})))
	named := l.labelled && len(l.header) > 0 && l.header[0] == l.body[0].Cells[0] && (l.n > 2 || !source.IsNumber(l.header[0]))
	s := Shape{Size: l.n, MayBeList: l.n <= 3 && !named, Indexes: true, Symmetric: true, ZeroDiagonal: true}
	if !found || l.n > 3 {
		return s, found
	}
	var m [3][3]float64
	for i, row := range l.body {
		for j, cell := range l.entries(row.Cells) {
			m[i][j], _ = source.ParseNumber(strings.Replace(cell, ",", ".", 1))
		}
	}
	for i := range l.n {
		for j := range l.n {
			s.Symmetric, s.ZeroDiagonal = s.Symmetric && m[i][j] == m[j][i], s.ZeroDiagonal && m[i][i] == 0
			s.Indexes = s.Indexes && (j == 2 || m[i][j] >= 0 && m[i][j] == math.Trunc(m[i][j]))
		}
	}
	return s, true
}

// ParseText reads a square matrix with a row to a line, and with or without names for its rows and columns.
func ParseText(p *scan.Parser) {
	inBrackets := IsBracketed(p.Unread)
	readText(p)
	// The rows of a list of lists were counted as lines.
	if fault, ok := errors.AsType[*source.Error](p.Err); ok && inBrackets && fault.Line > 0 {
		fault.Line, fault.Err = 0, fmt.Errorf("row %d: %w", fault.Line, fault.Err)
	}
}

func readText(p *scan.Parser) {
	table := newTable(p)
	l, found := findLayout(table)
	if !found {
		explainShape(table)
		return
	}
	for i, row := range l.above {
		if table.NextRow(); (l.header == nil || i < len(l.above)-1) && !scan.AllNumbers(row.Cells) {
			p.Note("line %d was skipped as a title", row.Line)
		}
	}
	if l.header != nil && !l.labelled && !countsUp(l.header) {
		p.Note("the table was read as a %d by %d matrix, whose columns line %d names; if it lists entries, use --format csv", l.n, l.n, l.above[len(l.above)-1].Line)
	}
	d, labels, triangle := newDense(p, float64(l.n)), []string{}, true
	numbers := scan.Decimals{Parser: p, Separator: table.Separator, Noun: "entry"}
	for row := 0; table.NextRow(); row++ {
		cells := l.entries(table.Cells)
		// A row may end early in empty cells, or at the diagonal if all do.
		triangle = triangle && len(cells) <= row+1
		if len(cells) > l.n || len(cells) < l.n && (table.Separator == scan.Spaces || !table.EndsEmpty && !triangle) {
			p.Fail("this row has %s, and the matrix has %d rows", source.Plural(len(cells), "entry"), l.n)
		}
		labels, cells = append(labels, table.Cells[0]), append(cells, make([]string, max(l.n-len(cells), 0))...)
		for column, cell := range cells {
			d.set(row, column, entry(&numbers, cell))
		}
	}
	numbers.Check()
	d.finish(l.labels(p, labels))
}

// entry returns NaN or infinity for a cell that leaves its entry out.
func entry(numbers *scan.Decimals, cell string) float64 {
	switch strings.ToLower(strings.TrimPrefix(cell, "+")) {
	case "0":
		return 0
	case "", "-", "nan":
		return math.NaN()
	case "inf", "infinity":
		return math.Inf(1)
	}
	return numbers.Read(cell)
}

// labels returns the names of the rows, given the first cell of each.
func (l *textLayout) labels(p *scan.Parser, firstCells []string) []string {
	labels, line := l.header, l.body[0].Line
	switch {
	case p.Err != nil:
		return nil
	case l.labelled && l.header == nil:
		labels = firstCells
	case l.labelled && !slices.Equal(l.header, firstCells) && !countsUp(firstCells):
		p.FailAt(line, "the rows and the columns have different names, or another order; a square matrix needs the same")
	}
	if l.labelled && scan.AllNumbers(labels) && !countsUp(labels) {
		p.Note("the first row and the first column were read as names; if they are entries, fill in the first cell")
	}
	seen := map[string]bool{}
	for _, label := range labels {
		if seen[label] || label == "" {
			p.FailAt(line, "the name %s is empty or comes twice; give each row a name of its own", source.Quote(label))
		}
		seen[label] = true
	}
	return labels
}

// explainShape says why a table is no square matrix.
func explainShape(table *scan.Table) {
	width, firstLine, rows := 0, 0, 0
	for table.NextRow() {
		cells := table.Cells
		if !areEntries(cells[:1]) {
			cells = cells[1:]
		}
		bad := slices.IndexFunc(cells, func(cell string) bool { return !isEntry(cell) })
		switch {
		case rows == 0 && (bad >= 0 || len(cells) < 2):
			continue
		case rows == 0:
			width, firstLine = len(cells), table.RowLine
		case bad >= 0:
			table.Fail("an entry must be a number, not %s", source.Quote(cells[bad]))
		case len(cells) != width:
			table.Fail("this row has %s, and the first has %d", source.Plural(len(cells), "entry"), width)
		}
		rows++
	}
	table.FailAt(firstLine, "the numbers form %s of %s, and oscgen needs a square matrix; the file may be cut off", source.Plural(rows, "row"), source.Plural(width, "column"))
}
