package graphs

import (
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"golang.org/x/text/unicode/norm"
)

// An edge table has no header to contradict, so almost any table parses. These
// checks tell the user where it may not mean what was read.

// noteLoneFirstEdge points out a first row that may be a header after all.
func (r *edgeTable) noteLoneFirstEdge() {
	first, labels := r.Graph.Edges[0], r.Graph.Labels
	lone := func(vertex int32) bool {
		return !source.IsNumber(labels[vertex]) && !slices.ContainsFunc(r.Graph.Edges[1:], func(e content.Edge) bool { return e.From == vertex || e.To == vertex })
	}
	_, _, named := namedEnds([]string{labels[first.From], labels[first.To]})
	if named && !r.Graph.Weighted || len(r.Graph.Edges) > 1 && lone(first.From) && (lone(first.To) && !r.Graph.Weighted || scan.AllNumbers(labels[1:])) {
		r.Note("line %d was read as an edge from %s to %s; if it is a title or header, start it with \"# \"",
			first.Line, source.Quote(labels[first.From]), source.Quote(labels[first.To]))
	}
}

// noteTotalRow points out a last row that may be a spreadsheet's sum.
func (r *edgeTable) noteTotalRow() {
	last := r.Graph.Edges[len(r.Graph.Edges)-1]
	if label := r.Graph.Labels[last.From]; strings.EqualFold(label, "total") {
		r.Note("line %d was read as an edge from %s; remove it if it is a sum", last.Line, source.Quote(label))
	}
}

// noteLookalikes points out the first two labels that may be one, mistyped.
func (r *edgeTable) noteLookalikes() {
	seen := map[string]string{}
	for _, label := range r.Graph.Labels {
		key := strings.ToLower(strings.TrimRight(norm.NFKC.String(label), "."))
		if source.IsNumber(key) {
			if x, err := source.ParseNumber(key); err == nil {
				key = source.FormatNumber(x)
			}
		}
		if key == label {
			continue
		}
		other, found := seen[key]
		if _, exact := r.index[key]; exact {
			other, found = key, true
		}
		if found {
			r.Note("%s and %s are different vertices; spell them alike if they are one", source.Quote(other), source.Quote(label))
			return
		}
		seen[key] = label
	}
}

// noteRowNumbers points out a first column that counts the rows, as pandas
// writes it, unless the graph is a path, where it would do so anyway.
func (r *edgeTable) noteRowNumbers() {
	edges, isPath := r.Graph.Edges, true
	for i, edge := range edges {
		if r.Graph.Labels[edge.From] != strconv.Itoa(i) {
			return
		}
		isPath = isPath && (i == 0 || edges[i-1].To == edge.From)
	}
	if r.Graph.Weighted && !isPath {
		r.Note("the first column was read as vertices, but it counts the rows; if it is an index, name the other columns source and target")
	}
}

// noteStamps points out weights that all look like Unix times, in seconds or milliseconds, from 1989 to 2039.
func (r *edgeTable) noteStamps() {
	const earliest, latest = 6e8, 2.2e9
	isOther := func(e content.Edge) bool {
		return (e.Weight < earliest || e.Weight > latest) && (e.Weight < 1000*earliest || e.Weight > 1000*latest)
	}
	if r.Options.Weight == "" && !slices.ContainsFunc(r.Graph.Edges, isOther) {
		r.Note("the third column was read as weights, but it looks like time stamps; --weight none ignores it")
	}
}
