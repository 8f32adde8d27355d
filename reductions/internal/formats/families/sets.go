package families

import (
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// readSetSizes takes a header of two counts. Either sort of item may need an
// oscillator, depending on the problem.
func readSetSizes(p *scan.Parser, first, second string) (int, int) {
	a, b := p.Size("the number of "+first), p.Size("the number of "+second)
	p.Allow(max(a, b), 0)
	if p.Err != nil {
		return 0, 0
	}
	return int(a), int(b)
}

// finishSets labels sets and elements from 1 and puts members in order.
func finishSets(p *scan.Parser, elements int, sets []content.Set) {
	if p.Err != nil {
		return
	}
	for i, label := range scan.NumberLabels(1, len(sets)) {
		slices.Sort(sets[i].Members)
		sets[i].Label, sets[i].Members = label, slices.Compact(sets[i].Members)
	}
	p.Data.Sets = &content.SetSystem{Elements: scan.NumberLabels(1, elements), Sets: sets}
}

// readList takes a length and then that many numbers from 1 to count, across
// lines, and appends them to list counted from 0.
func readList(p *scan.Parser, list []int32, what string, count int) []int32 {
	p.MoreInFile()
	line, length := p.Line, p.Whole("number of "+what+"s", 0, count)
	for found := range length {
		if !p.MoreInFile() {
			p.FailAt(line, "the list that starts here promises %s, but the file ends after %d; it may be cut off", source.Plural(length, what), found)
			break
		}
		list = append(list, p.Index(what, count))
	}
	return list
}

// ParseSCP reads OR-Library's usual layout: the columns' costs, and then the
// columns that cover each row. Rows are elements and columns are sets.
func ParseSCP(p *scan.Parser) {
	headerLine := p.FirstLine()
	rows, columns := readSetSizes(p, "rows", "columns")
	sets := make([]content.Set, 0, p.Room(columns, len("1 ")))
	for len(sets) < columns && p.MoreInFile() {
		sets = append(sets, content.Set{Cost: p.Number("a column's cost")})
	}
	p.CheckCount(headerLine, columns, len(sets), "column cost")
	var covering []int32
	row, entries := 0, 0
	for ; row < rows && p.MoreInFile(); row++ {
		covering = readList(p, covering[:0], "column", columns)
		for _, column := range covering {
			sets[column].Members = append(sets[column].Members, int32(row))
		}
		entries += len(covering)
		p.Grow(columns, entries)
	}
	p.EndList(headerLine, rows, row, "row")
	finishSets(p, rows, sets)
}

// ParseRail reads the layout of OR-Library's rail files: each column's cost
// and the rows that it covers.
func ParseRail(p *scan.Parser) {
	headerLine := p.FirstLine()
	rows, columns := readSetSizes(p, "rows", "columns")
	var sets []content.Set
	for entries := 0; len(sets) < columns && p.MoreInFile(); {
		set := content.Set{Cost: p.Number("a column's cost"), Members: readList(p, nil, "row", rows)}
		sets = append(sets, set)
		entries += len(set.Members)
		p.Grow(columns, entries)
	}
	p.EndList(headerLine, columns, len(sets), "column")
	finishSets(p, rows, sets)
}

// ParseTriples reads a Steiner triple system. Each triple is an element, to be
// covered by one of its three columns.
func ParseTriples(p *scan.Parser) {
	headerLine := p.FirstLine()
	columns, rows := readSetSizes(p, "columns", "triples")
	p.EndLine("the header")
	p.Grow(columns, 3*rows)
	sets := slices.Repeat([]content.Set{{Cost: 1}}, columns)
	row := 0
	for ; p.NextLine(); row++ {
		for range 3 {
			if column := p.Index("column", columns); p.Err == nil && row < rows {
				sets[column].Members = append(sets[column].Members, int32(row))
			}
		}
		p.EndLine("the triple")
	}
	p.CheckCount(headerLine, rows, row, "triple")
	finishSets(p, rows, sets)
}

// ParseHittingSet reads the hypergraphs of PACE 2025.
func ParseHittingSet(p *scan.Parser) {
	p.ProblemLine("p hs ELEMENTS SETS", "hs")
	headerLine := p.Line
	elements, promised := readSetSizes(p, "elements", "sets")
	p.EndLine("the header")
	var sets []content.Set
	for entries := 0; p.NextLine(); {
		set := content.Set{Cost: 1}
		for p.More() {
			set.Members = append(set.Members, p.Index("member", elements))
		}
		sets = append(sets, set)
		entries += len(set.Members)
		p.Grow(len(sets), entries)
	}
	p.CheckCount(headerLine, promised, len(sets), "set")
	finishSets(p, elements, sets)
}
