package programs

import (
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// mpsColumn is what an MPS file says about the values of a variable.
type mpsColumn struct {
	// line is that of the column's last bound, or else of its first entry.
	line             int
	integer, bounded bool
	lower, upper     float64
}

// readBound reads a type, an optional vector's name, a column and, for some
// types, a value.
func (r *mpsReader) readBound() {
	kind, fields := strings.ToUpper(r.fields[0]), r.fields[1:]
	value := 0.0
	needsValue := kind != "BV" && kind != "FR" && kind != "MI" && kind != "PL"
	// Some writers give a value even to the types that need none.
	if last := len(fields) - 1; last > 0 && (needsValue || last == 2 || !r.isColumn(fields[last]) && source.IsNumber(fields[last])) {
		value, fields = r.boundValue(fields[last]), fields[:last]
	} else if needsValue {
		fields = nil
	}
	if len(fields) == 2 {
		r.checkVector("BOUNDS", fields[0])
		fields = fields[1:]
	}
	if len(fields) != 1 {
		r.Fail("expected a bound such as \"UP BND x 1\" or \"BV BND x\"")
	} else if !r.isColumn(fields[0]) {
		r.Fail("column %s is not in the COLUMNS section", source.Quote(fields[0]))
	} else {
		r.setBound(&r.columns[r.columnIndex[fields[0]]], kind, value)
	}
}

func (r *mpsReader) isColumn(name string) bool {
	_, known := r.columnIndex[name]
	return known
}

// boundValue takes any number, since 1e30 and Inf are the usual "no bound".
func (r *mpsReader) boundValue(field string) float64 {
	if x, err := strconv.ParseFloat(field, 64); err == nil && math.Abs(x) >= source.MaxExact {
		return math.Copysign(math.Inf(1), x)
	}
	return r.ToNumber(field, "the bound")
}

func (r *mpsReader) setBound(column *mpsColumn, kind string, value float64) {
	column.line, column.bounded = r.Line, true
	column.integer = column.integer || kind == "BV" || kind == "LI" || kind == "UI"
	switch kind {
	case "LO", "LI":
		column.lower = value
	case "UP", "UI":
		column.upper = value
	case "FX":
		column.lower, column.upper = value, value
	case "BV":
		column.lower, column.upper = 0, 1
	case "FR":
		column.lower, column.upper = math.Inf(-1), math.Inf(1)
	case "MI":
		column.lower = math.Inf(-1)
	case "PL":
		column.upper = math.Inf(1)
	default:
		r.Fail("the bound type %s is not supported; use BV, UP, LO, FX, LI or UI", source.Quote(kind))
	}
}

// applyBounds refuses every variable that is not 0-1, and adds a row for each
// one that is fixed.
func (r *mpsReader) applyBounds() {
	unbounded := 0
	for i, column := range r.columns {
		name, lower, upper := r.program.Variables[i], column.lower, column.upper
		if column.integer {
			lower, upper = math.Ceil(lower), math.Floor(upper)
		}
		switch {
		case r.Err != nil:
			return
		case column.integer && !column.bounded:
			unbounded++
		case lower == upper && (lower == 0 || lower == 1):
			r.program.Rows = append(r.program.Rows, content.Row{Name: name + " (fixed)", Terms: []content.Term{{Variable: int32(i), Coefficient: 1}},
				Relation: content.Equal, RHS: math.Abs(lower), Line: int32(column.line)})
		case !column.integer:
			r.FailAt(column.line, "variable %s is continuous, and oscgen solves 0-1 programs only; give it a BV bound if it is 0 or 1", source.Quote(name))
		case lower != 0 || upper != 1:
			r.FailAt(column.line, "variable %s runs from %g to %g, and oscgen solves 0-1 programs only; write it as a sum of 0-1 variables",
				source.Quote(name), column.lower, column.upper)
		}
	}
	if unbounded > 0 {
		r.Note("took %s without bounds to be 0 or 1, as the original MPS convention does", source.Plural(unbounded, "integer variable"))
	}
}
