package programs

import "strings"

// split finds the fields of a data line that are not blank.
func (r *mpsReader) split(line string) {
	r.fields = r.fields[:0]
	if !r.fixed {
		for r.More() && !r.atComment() {
			r.fields = append(r.fields, r.Field())
		}
		return
	}
	for _, column := range []int{15, 40} {
		if len(line) >= column && line[column-1] == '$' {
			line = line[:column-1]
		}
	}
	end := 0
	for _, columns := range [][2]int{{2, 3}, {5, 12}, {15, 22}, {25, 36}, {40, 47}, {50, 61}, {len(line) + 1, len(line)}} {
		start := max(end, min(columns[0]-1, len(line)))
		if strings.TrimSpace(line[end:start]) != "" {
			r.Fail("the line does not keep to the columns of fixed MPS, which names with spaces need")
		}
		end = min(columns[1], len(line))
		if field := strings.TrimSpace(line[start:end]); field != "" {
			r.fields = append(r.fields, field)
		}
	}
}

// atComment reports whether a $ starts a comment here. Some writers also start
// names with one, and a line's first two fields may bring in a new name.
func (r *mpsReader) atComment() bool {
	if r.Rest[0] != '$' {
		return false
	}
	field := r.Peek()
	_, isRow := r.rowIndex[field]
	return field == "$" || len(r.fields) >= 2 && !isRow && !r.isColumn(field)
}
