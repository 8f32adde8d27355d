package programs

import (
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// column is what a file says about the values of a variable.
type column struct {
	// line is that of the variable's last bound, or else of its first mention.
	line             int
	integer, bounded bool
	lower, upper     float64
}

// boundValue takes any number, since 1e30 and Inf are the usual "no bound".
func boundValue(p *scan.Parser, field string) float64 {
	// dimod writes 2^53 − 1 for an integer without a bound.
	if x, err := strconv.ParseFloat(field, 64); err == nil && math.Abs(x) >= source.MaxExact-1 {
		return math.Copysign(math.Inf(1), x)
	}
	return p.ToNumber(field, "the bound")
}

// applyBounds refuses a variable that is continuous or unbounded, and adds a row for each one that is fixed at 0 or 1.
// howToDeclare says how the format marks an integer.
func applyBounds(p *scan.Parser, program *content.Program, columns []column, howToDeclare string) {
	bounds, binary := make([][2]float64, len(columns)), true
	for i, c := range columns {
		name, lower, upper := program.Variables[i], math.Ceil(c.lower)+0, math.Floor(c.upper)+0
		switch {
		case !c.integer && (c.lower != c.upper || lower != upper):
			p.FailAt(c.line, "variable %s is continuous, and oscgen solves integer programs only; %s", source.Quote(name), howToDeclare)
		case math.IsInf(lower, 0) || math.IsInf(upper, 0):
			p.FailAt(c.line, "variable %s runs from %s to %s, and oscgen needs finite bounds to write an integer in bits", source.Quote(name), boundText(lower), boundText(upper))
		case lower > upper:
			p.FailAt(c.line, "variable %s has no whole value from %s to %s; correct its bounds", source.Quote(name), boundText(c.lower), boundText(c.upper))
		case lower == upper && (lower == 0 || lower == 1):
			program.Rows = append(program.Rows, content.Row{
				Name: name + " (fixed)", Terms: []content.Term{{Variable: int32(i), Coefficient: 1}}, Relation: content.Equal, RHS: math.Abs(lower), Line: int32(c.line),
			})
			lower, upper = 0, 1
		}
		bounds[i], binary = [2]float64{lower, upper}, binary && lower == 0 && upper == 1
	}
	if !binary {
		program.Bounds = bounds
	}
}

func boundText(x float64) string {
	return strings.NewReplacer("+Inf", "infinity", "-Inf", "minus infinity").Replace(source.FormatNumber(x))
}
