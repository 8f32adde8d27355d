package scan

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Decimals reads the numbers of a table, which may have decimal points or decimal commas.
type Decimals struct {
	Parser    *Parser
	Separator byte
	// Noun is what messages call a number, such as "weight".
	Noun string
	// The first lines with a decimal point, a sure decimal comma, and a comma
	// that might part thousands; 0 if there is none.
	pointLine, commaLine, doubtfulLine int
}

// thousands matches a number whose mark may be a decimal one or not.
var thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[,.]\d{3}$`)

// Read returns the number in a cell of the parser's current line.
func (d *Decimals) Read(cell string) float64 {
	if x, ok := source.ParseShortDecimal(cell); ok && (d.pointLine > 0 || !strings.Contains(cell, ".")) {
		return x
	}
	p, pointed := d.Parser, strings.Replace(cell, ",", ".", 1)
	switch {
	case !source.IsNumber(pointed):
		pointed = cell
	case pointed == cell && strings.Contains(cell, "."):
		if d.pointLine == 0 && d.Separator == ';' && thousands.MatchString(cell) {
			p.Note("the point in %s on line %d was read as a decimal mark; remove it if it parts thousands", cell, p.Line)
		}
		d.pointLine = cmp.Or(d.pointLine, p.Line)
	case pointed == cell || d.commaLine > 0:
	case thousands.MatchString(cell):
		d.doubtfulLine = cmp.Or(d.doubtfulLine, p.Line)
	default:
		d.commaLine = p.Line
	}
	x, err := source.ParseNumber(pointed)
	if err != nil {
		p.Fail("the %s %w", d.Noun, err)
	}
	return x
}

// Check refuses a file in which a mark may part thousands. Call it after the last number.
func (d *Decimals) Check() {
	if d.commaLine > 0 && d.pointLine > 0 {
		d.Parser.FailAt(d.commaLine, "this %s has a decimal comma, but the one on line %d has a point; use one decimal mark, and none between thousands", d.Noun, d.pointLine)
	} else if d.commaLine == 0 && d.doubtfulLine > 0 {
		d.Parser.FailAt(d.doubtfulLine, "the comma in this %s may be a decimal mark or part thousands; write 1234 or 1.234", d.Noun)
	}
}
