package scan

import (
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// OpenTable finds the separator of the parser's text, and moves past a line that names it.
// Its rows leave out the empty columns with which people space out a spreadsheet.
func OpenTable(p *Parser) *Table {
	table := &Table{Parser: p, Separator: FindSeparator(p.Unread)}
	if _, found := ExcelSeparator(p.Unread); found {
		p.NextLine()
	}
	var blank []bool
	for _, row := range table.Sample() {
		blank = append(blank, slices.Repeat([]bool{true}, max(len(row.Cells)-len(blank), 0))...)
		for column, cell := range row.Cells {
			blank[column] = blank[column] && cell == ""
		}
	}
	if slices.Contains(blank, true) {
		table.blank = blank
	}
	return table
}

func (t *Table) dropBlankColumns() {
	if t.blank == nil {
		return
	}
	kept := t.Cells[:0]
	for column, cell := range t.Cells {
		if cell != "" || column >= len(t.blank) || !t.blank[column] {
			kept = append(kept, cell)
		}
	}
	t.Cells = kept
}

// RefuseTotal refuses the name of a row that is likely a spreadsheet's sum.
func (p *Parser) RefuseTotal(line int, name string) {
	if strings.EqualFold(name, "total") || strings.EqualFold(name, "sum") {
		p.FailAt(line, "the row %s looks like a sum of the others; remove it, or give it another name", source.Quote(name))
	}
}
