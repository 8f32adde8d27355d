package graphs

import (
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// settleLayout finds the layout, lets --weight change it, and names the columns that are left over.
func (r *edgeTable) settleLayout(said remarks, rows []scan.Row) tableLayout {
	var layout tableLayout
	if said.structure != "" {
		layout = r.konectLayout(said, rows)
	} else {
		layout = r.findLayout(rows)
	}
	var first []string
	if at := slices.IndexFunc(rows, func(row scan.Row) bool { return row.Line > layout.skipThrough }); at >= 0 {
		first = rows[at].Cells
	}
	columns := len(layout.names)
	if layout.names == nil && r.Options.Weight != "" {
		columns = len(first)
	}
	layout.width = max(columns, 3)
	if last := len(first) - 1; last == max(layout.from, layout.to)+1 && scan.IsDictionary(first[last]) {
		layout.weight, layout.dictionaries = last, true
	} else if r.Options.Weight != "" && first != nil {
		layout.weight = r.chosenColumn(layout, columns)
	}
	r.noteIgnoredColumns(layout, columns, rows)
	return layout
}

// findWeight picks the column with a weight's name or, failing that, a third
// and last column that holds numbers.
func (r *edgeTable) findWeight(layout tableLayout, body []scan.Row) int {
	if r.Options.Weight != "" {
		return noColumn
	}
	others := slices.Clone(layout.names)
	others[layout.from], others[layout.to] = "", ""
	if named := columnNamed(others, weightNames); named != noColumn {
		return named
	}
	if len(others) != 3 || others[2] == "" || columnNamed(others, remarkNames) != noColumn || scan.Share(body, hasNumericWeight) <= 0.5 {
		return noColumn
	}
	if layout.header != nil {
		r.Note("column %s was taken to hold the weights", source.Quote(others[2]))
	}
	return 2
}

// chosenColumn returns the column that --weight gives by its name or else by its number, from 1.
func (r *edgeTable) chosenColumn(layout tableLayout, columns int) int {
	name := r.Options.Weight
	if name == scan.NoWeight {
		return noColumn
	}
	column := indexFold(layout.names, name)
	if number, ok := source.ParseDigits(name); column == noColumn && ok && 0 < number && number <= columns {
		column = number - 1
	}
	switch {
	case column == noColumn && layout.names == nil && name == "weight" && columns == 3:
		return 2
	case column == noColumn && layout.names == nil:
		r.FailAt(0, "--weight names %s, but the table has %s without names; give a number, counted from 1", source.Quote(name), source.Plural(columns, "column"))
	case column == noColumn:
		r.FailAt(0, "--weight names %s, but the table has no such column; it has %s", source.Quote(name), listOf(slices.DeleteFunc(slices.Clone(layout.names), isEmpty)))
	case column == layout.from || column == layout.to:
		r.FailAt(0, "--weight names %s, but that column holds an end of each edge", source.Quote(name))
	}
	return column
}

// noteIgnoredColumns calls a column without a name by its number.
func (r *edgeTable) noteIgnoredColumns(layout tableLayout, columns int, rows []scan.Row) {
	var ignored []string
	advice := ""
	for column := range columns {
		if column == layout.from || column == layout.to || column == layout.weight {
			continue
		}
		if column < len(layout.names) && layout.names[column] != "" {
			ignored = append(ignored, layout.names[column])
		} else if column > 0 || layout.names == nil {
			ignored = append(ignored, strconv.Itoa(column+1))
		} else {
			r.Note("the first column has no name, and was ignored as row numbers")
			continue
		}
		if scan.Share(rows, func(cells []string) bool { return column < len(cells) && scan.LooksNumeric(cells[column]) }) > 0 {
			advice = r.weightAdvice()
		}
	}
	r.noteIgnored("column", ignored, advice)
}
