package graphs

import (
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// readDictionary takes the attributes of the latest edge, as Python prints them.
func (r *Reader) readDictionary(s *attributes, dictionary string) {
	rest, closed := strings.CutSuffix(dictionary[1:], "}")
	for r.Err == nil && (!closed || strings.TrimSpace(rest) != "") {
		end := scan.IndexOutsideBrackets(rest, ",")
		colon := scan.IndexOutsideBrackets(rest[:max(end, 0)], ":")
		if !closed || colon < 0 || colon >= end {
			r.Fail("expected attributes such as {'weight': 2}, not %s", source.Quote(dictionary))
			return
		}
		text := strings.TrimSpace(rest[colon+1 : end])
		r.setAttribute(s, len(r.Graph.Edges)-1, strings.Trim(rest[:colon], ` '"`), strings.Trim(text, `'"`))
		rest = rest[min(end+1, len(rest)):]
	}
}
