package programs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// mpsReader reads the sections of an MPS file, free or fixed.
type mpsReader struct {
	*scan.Parser
	// fixed takes fields from their columns, so that names may hold spaces.
	fixed   bool
	fields  []string
	program content.Program

	// rowIndex maps a name to an index into program.Rows, or to objectiveRow or freeRow.
	rowIndex                 map[string]int
	hasObjective, hasFreeRow bool
	// objectiveName is the row that OBJNAME picks on objectiveLine, or "" for the first N row.
	objectiveName string
	objectiveLine int
	columnIndex   map[string]int32
	columns       []column
	// integer says that the current column lies between integer markers.
	integer bool
	entries int
	// vectorOf holds the name of the one vector that each section may have.
	vectorOf map[string]string
	// given holds the numbers of the RHS and RANGES sections.
	given map[mpsValue]float64
}

type mpsValue struct{ section, row string }

const (
	objectiveRow = -1
	// freeRow is any other N row. It constrains nothing.
	freeRow = -2
)

// ParseMPS tries the free form first, which also reads a fixed file unless a
// name holds a space. If both fail, the one that got further has the error.
func ParseMPS(p *scan.Parser) {
	fixed, fixedData := *p, *p.Data
	fixed.Data = &fixedData
	readMPS(p, false)
	if p.Err == nil {
		return
	}
	readMPS(&fixed, true)
	if fixed.Err == nil || fixed.Line > p.Line {
		p.Err, *p.Data = fixed.Err, fixedData
	}
}

func readMPS(p *scan.Parser, fixed bool) {
	r := &mpsReader{Parser: p, fixed: fixed, rowIndex: map[string]int{}, columnIndex: map[string]int32{},
		vectorOf: map[string]string{}, given: map[mpsValue]float64{}}
	section := ""
	for section != "ENDATA" && r.Unread != "" {
		var line string
		line, r.Unread, _ = strings.Cut(r.Unread, "\n")
		r.Line++
		r.Rest = line
		switch {
		case strings.TrimSpace(line) == "*SENSE:Maximize":
			r.program.Maximize = true
			r.Note("maximising, as the comment on line %d says", r.Line)
		case !r.More() || line[0] == '*':
		case scan.SpaceAt(line, 0) == 0 && r.startsSection(section):
			section = r.readSectionName(section)
		default:
			r.split(line)
			r.readCard(section)
		}
	}
	if section != "ENDATA" {
		r.Fail("the file does not end in ENDATA; it may be cut off")
	}
	if r.objectiveName != "" && !r.hasObjective {
		r.FailAt(r.objectiveLine, "OBJNAME names %s, which is not an N row", source.Quote(r.objectiveName))
	}
	// Some writers put a quadratic objective there, and others only hints.
	ahead := *p
	if ahead.CommentMarks = "*"; ahead.NextLine() {
		r.Note("the text after ENDATA, from line %d on, was ignored", ahead.Line)
	}
	r.applyRanges()
	r.applyBounds()
	r.program.Products = content.Collected(r.program.Products)
	r.Data.Program = &r.program
}

// mpsSections are the sections that oscgen reads; "" is the start of the file.
var mpsSections = []string{"", "NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "QUADOBJ", "QMATRIX", "ENDATA"}

// startsSection tells a section's name from a free file's unindented data.
func (r *mpsReader) startsSection(current string) bool {
	ahead := *r.Parser
	word := strings.ToUpper(ahead.Field())
	switch {
	case current == "OBJSENSE" && (strings.HasPrefix(word, "MAX") || strings.HasPrefix(word, "MIN")):
		return false
	case word == "NAME":
		return current == "" || current == "OBJSENSE" || current == "OBJNAME"
	}
	return !ahead.More() || slices.Contains([]string{"OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION"}, word)
}

func (r *mpsReader) readSectionName(current string) string {
	name := strings.ToUpper(r.Field())
	switch {
	case !slices.Contains(mpsSections, name):
		r.Fail("section %s is not supported; oscgen reads %s", source.Quote(name), strings.Join(mpsSections[1:], ", "))
	case name == "ROWS" && len(r.rowIndex) > 0, name == "COLUMNS" && current != "ROWS":
		r.Fail("%s is out of place; ROWS comes once, and COLUMNS follows it", name)
	case name == "OBJNAME" && len(r.rowIndex) > 0:
		r.Fail("OBJNAME must come before ROWS")
	case name == "OBJNAME":
		r.objectiveName, r.objectiveLine = strings.TrimSpace(r.Rest), r.Line
	case name == "NAME":
		r.Data.Title = strings.TrimSpace(r.Rest)
	case name == "OBJSENSE" && r.More():
		r.readSense(r.Field())
	}
	return name
}

func (r *mpsReader) readSense(word string) {
	word = strings.ToUpper(word)
	if !slices.Contains([]string{"MIN", "MINIMIZE", "MAX", "MAXIMIZE"}, word) {
		r.Fail("OBJSENSE must be MIN or MAX, not %s", source.Quote(word))
	}
	r.program.Maximize = strings.HasPrefix(word, "MAX")
}

func (r *mpsReader) readCard(section string) {
	switch {
	case r.Err != nil || len(r.fields) == 0:
	case section == "OBJSENSE":
		r.readSense(r.fields[0])
	case section == "OBJNAME":
		r.objectiveName, r.objectiveLine = strings.Join(r.fields, " "), r.Line
	case section == "ROWS":
		r.readRow()
	case section == "COLUMNS":
		r.readColumn()
	case section == "RHS" || section == "RANGES":
		r.readRowValues(section)
	case section == "BOUNDS":
		r.readBound()
	case section == "QUADOBJ" || section == "QMATRIX":
		r.readProduct(section)
	default:
		r.Fail("expected a section name such as ROWS at the start of the line, not %s", source.Quote(r.fields[0]))
	}
}

var mpsRelations = map[string]content.Relation{"E": content.Equal, "L": content.AtMost, "G": content.AtLeast}

func (r *mpsReader) readRow() {
	kind := strings.ToUpper(r.fields[0])
	if len(r.fields) != 2 || kind != "N" && mpsRelations[kind] == "" {
		r.Fail("expected N, E, L or G and a row's name")
		return
	}
	name := r.fields[1]
	if _, again := r.rowIndex[name]; again {
		r.Fail("there is already a row named %s", source.Quote(name))
	}
	switch {
	case kind != "N":
		r.rowIndex[name] = len(r.program.Rows)
		r.program.Rows = append(r.program.Rows, content.Row{Name: name, Relation: mpsRelations[kind], Line: int32(r.Line)})
	case r.hasObjective, r.objectiveName != "" && name != r.objectiveName:
		if r.rowIndex[name] = freeRow; !r.hasFreeRow {
			r.hasFreeRow = true
			r.Note("N rows other than the objective, such as %s on line %d, constrain nothing and were not used", source.Quote(name), r.Line)
		}
	default:
		r.rowIndex[name], r.hasObjective = objectiveRow, true
	}
	r.Grow(0, len(r.rowIndex))
}

func (r *mpsReader) row(name string) int {
	index, known := r.rowIndex[name]
	if !known {
		r.Fail("row %s is not in the ROWS section", source.Quote(name))
		return freeRow
	}
	return index
}

func (r *mpsReader) readColumn() {
	fields := r.fields
	if len(fields) == 3 && fields[1] == "'MARKER'" {
		if r.integer = fields[2] == "'INTORG'"; !r.integer && fields[2] != "'INTEND'" {
			r.Fail("a marker must be 'INTORG' or 'INTEND', not %s", source.Quote(fields[2]))
		}
		return
	}
	// A fixed file may leave the name blank where it stays the same.
	if named := len(fields)%2 == 1; len(fields) < 2 || len(fields) > 5 || !named && (!r.fixed || len(r.columns) == 0) {
		r.Fail("expected a column's name and then one or two pairs of a row's name and a number")
		return
	} else if named {
		r.startColumn(fields[0])
		fields = fields[1:]
	}
	for pair := range slices.Chunk(fields, 2) {
		r.addEntry(pair[0], r.ToNumber(pair[1], "the coefficient"))
	}
}

func (r *mpsReader) startColumn(name string) {
	if last := len(r.columns) - 1; last >= 0 && r.program.Variables[last] == name {
		return
	}
	if index, again := r.columnIndex[name]; again {
		r.Fail("column %s started on line %d; keep a column's entries together", source.Quote(name), r.columns[index].line)
	}
	r.columnIndex[name] = int32(len(r.columns))
	r.columns = append(r.columns, column{line: r.Line, integer: r.integer, upper: math.Inf(1)})
	r.program.Variables, r.program.Objective = append(r.program.Variables, name), append(r.program.Objective, 0)
}

func (r *mpsReader) addEntry(rowName string, coefficient float64) {
	column, again := int32(len(r.columns)-1), false
	switch index := r.row(rowName); index {
	case freeRow:
	case objectiveRow:
		again, r.program.Objective[column] = r.program.Objective[column] != 0, coefficient
	default:
		row := &r.program.Rows[index]
		again = len(row.Terms) > 0 && row.Terms[len(row.Terms)-1].Variable == column
		row.Terms = append(row.Terms, content.Term{Variable: column, Coefficient: coefficient})
	}
	if again {
		r.Fail("column %s has a second entry for row %s; give it one", source.Quote(r.program.Variables[column]), source.Quote(rowName))
	}
	r.entries++
	r.Grow(len(r.columns), r.entries)
}

// readProduct reads an entry of Q in ½·x'Qx. QUADOBJ lists one triangle, and QMATRIX both.
func (r *mpsReader) readProduct(section string) {
	if len(r.fields) != 3 || !r.isColumn(r.fields[0]) || !r.isColumn(r.fields[1]) {
		r.Fail("expected the names of two columns and a number")
		return
	}
	term := content.QUBOTerm{I: r.columnIndex[r.fields[0]], J: r.columnIndex[r.fields[1]], Weight: r.ToNumber(r.fields[2], "the coefficient")}
	key := mpsValue{section, fmt.Sprint(min(term.I, term.J), max(term.I, term.J), section == "QMATRIX" && term.I < term.J)}
	if _, again := r.given[key]; again {
		r.Fail("%s has a second value for %s and %s; QUADOBJ lists one triangle, and QMATRIX both", section, source.Quote(r.fields[0]), source.Quote(r.fields[1]))
	}
	if r.given[key] = term.Weight; term.I == term.J || section == "QMATRIX" {
		term.Weight /= 2
	}
	r.program.Products = append(r.program.Products, term)
	r.Grow(len(r.columns), len(r.program.Products))
}

// checkVector refuses a second vector: solvers disagree on which one counts.
func (r *mpsReader) checkVector(section, name string) {
	if first, known := r.vectorOf[section]; known && first != name {
		r.Fail("%s has a second vector, %s after %s; keep the one that you mean", section, source.Quote(name), source.Quote(first))
	}
	r.vectorOf[section] = name
}

// readRowValues reads a line of RHS or RANGES, whose vector need not be named.
func (r *mpsReader) readRowValues(section string) {
	fields := r.fields
	if len(fields) < 2 || len(fields) > 5 {
		r.Fail("expected a vector's name and then one or two pairs of a row's name and a number")
		return
	}
	if len(fields)%2 == 1 {
		r.checkVector(section, fields[0])
		fields = fields[1:]
	}
	for pair := range slices.Chunk(fields, 2) {
		index, value, key := r.row(pair[0]), r.ToNumber(pair[1], "the value"), mpsValue{section, pair[0]}
		if _, again := r.given[key]; again {
			r.Fail("%s has a second value for row %s; give it one", section, source.Quote(pair[0]))
		}
		r.given[key] = value
		if section == "RHS" && index == objectiveRow {
			r.setConstant(value)
		} else if section == "RHS" && index != freeRow {
			r.program.Rows[index].RHS = value
		}
	}
}

// setConstant moves the objective's right-hand side to the left, as SCIP does.
func (r *mpsReader) setConstant(rhs float64) {
	if rhs != 0 {
		r.program.Constant = -rhs
		r.Note("the right-hand side on line %d adds %s to the objective; GLPK gives it the other sign", r.Line, source.FormatNumber(-rhs))
	}
}

// applyRanges gives each ranged row a second row for its other side.
func (r *mpsReader) applyRanges() {
	for i, row := range r.program.Rows {
		width, ranged := r.given[mpsValue{"RANGES", row.Name}]
		if !ranged || width == 0 && row.Relation == content.Equal {
			continue
		}
		other := row
		other.Name, other.Terms = row.Name+" (range)", slices.Clone(row.Terms)
		if row.Relation == content.AtLeast || row.Relation == content.Equal && width > 0 {
			row.Relation, other.Relation, other.RHS = content.AtLeast, content.AtMost, row.RHS+math.Abs(width)
		} else {
			row.Relation, other.Relation, other.RHS = content.AtMost, content.AtLeast, row.RHS-math.Abs(width)
		}
		if math.Abs(other.RHS) >= source.MaxExact {
			r.FailAt(int(row.Line), "the range of row %s reaches 2^53 (9.0e15) and cannot stay exact; scale the row down", source.Quote(row.Name))
		}
		r.program.Rows[i] = row
		r.program.Rows = append(r.program.Rows, other)
	}
}
