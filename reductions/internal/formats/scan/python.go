package scan

import (
	"regexp"
	"strings"
)

// NetworkX writes Python's own notation into its tables: a tuple as a vertex's
// name, as in "(0, 1)", and a dictionary of attributes after an edge.

// IsDictionary reports whether a cell is an edge's attributes, such as "{'weight': 2}".
func IsDictionary(cell string) bool {
	return len(cell) > 1 && cell[0] == '{' && (cell[1] == '\'' || cell[1] == '}' || cell[1] == '"')
}

// tupleStart has a comma after its first item, unlike a remark in brackets.
var tupleStart = regexp.MustCompile(`^\(+(?:-?[\d.]+|'[^']*'|"[^"]*"|np\.\w+\([^()]*\)),[ )]`)

// IndexOutsideBrackets returns the place of the first byte of stops that is within neither
// brackets nor quotes, or len(s) if there is none. It returns -1 if those do not close.
func IndexOutsideBrackets(s, stops string) int {
	depth, quote := 0, byte(0)
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case depth == 0 && strings.IndexByte(stops, c) >= 0:
			return i
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		}
	}
	if depth != 0 || quote != 0 {
		return -1
	}
	return len(s)
}

// pythonCell takes a tuple or a dictionary, which may hold the separator, and the separator after it.
func (t *Table) pythonCell() (cell string, found bool) {
	dictionary := len(t.Cells) > 0 && IsDictionary(t.Rest)
	if !dictionary && !tupleStart.MatchString(t.Rest) {
		return "", false
	}
	stops := string(t.Separator)
	if t.Separator == Spaces {
		stops = " \t"
	}
	end := IndexOutsideBrackets(t.Rest, stops)
	switch {
	case end < 0 && dictionary:
		t.Fail(`the edge's attributes do not end in "}"; the line may be cut off`)
		return "{}", true
	case end < 0:
		t.Fail(`the "(" that starts a label is never closed; the line may be cut off`)
		return "()", true
	}
	cell, t.Rest = strings.TrimSpace(t.Rest[:end]), t.Rest[min(end+1, len(t.Rest)):]
	return cell, true
}
