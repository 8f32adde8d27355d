package scan

// OpenTable finds the separator of the parser's text, and moves past a line that names it.
func OpenTable(p *Parser) *Table {
	table := &Table{Parser: p, Separator: FindSeparator(p.Unread)}
	if _, found := ExcelSeparator(p.Unread); found {
		p.NextLine()
	}
	return table
}
