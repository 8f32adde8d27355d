package programs

import (
	"math"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// readBound reads a type, an optional vector's name, a column and, for some
// types, a value.
func (r *mpsReader) readBound() {
	kind, fields := strings.ToUpper(r.fields[0]), r.fields[1:]
	value := 0.0
	needsValue := kind != "BV" && kind != "FR" && kind != "MI" && kind != "PL"
	// Some writers give a value even to the types that need none.
	if last := len(fields) - 1; last > 0 && (needsValue || last == 2 || !r.isColumn(fields[last]) && source.IsNumber(fields[last])) {
		value, fields = boundValue(r.Parser, fields[last]), fields[:last]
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

func (r *mpsReader) setBound(column *column, kind string, value float64) {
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

// applyBounds takes an integer without bounds to be 0 or 1.
func (r *mpsReader) applyBounds() {
	unbounded := 0
	for i := range r.columns {
		if c := &r.columns[i]; c.integer && !c.bounded {
			c.upper = 1
			unbounded++
		}
	}
	applyBounds(r.Parser, &r.program, r.columns, "give it a BV bound, or put it between integer markers")
	if unbounded > 0 {
		r.Note("took %s without bounds to be 0 or 1, as the original MPS convention does", source.Plural(unbounded, "integer variable"))
	}
}
