package graphs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Collections of networks keep what a reader needs in the comments above the edges.

var (
	// KONECTHeader gives the structure and the kind of weights, and may give the numbers of edges and vertices.
	KONECTHeader = regexp.MustCompile(`^\s*% *(sym|asym|bip)[ \t]+([a-z]+)[ \t]*(?:\n\s*% *(\d+)[ \t]+(\d+)[ \t]+(\d+)|\n|$)`)
	snapSizes    = regexp.MustCompile(`(?m)^# Nodes: (\d+)\s+Edges: (\d+)`)
	snapDirected = regexp.MustCompile(`(?m)^# Directed graph`)
)

// remarks are what the leading comments say about the graph.
type remarks struct {
	// structure and weights are KONECT's words, or "".
	structure, weights string
	// vertices and edges are 0 unless a comment gives them.
	vertices, edges int
	directed        bool
}

func readRemarks(text string) (found remarks) {
	const headSize = 1000
	head := text[:min(len(text), headSize)]
	count := func(digits string) int {
		n, _ := source.ParseDigits(digits)
		return n
	}
	if match := KONECTHeader.FindStringSubmatch(head); match != nil {
		found = remarks{structure: match[1], weights: match[2], edges: count(match[3]), vertices: count(match[4])}
		if found.structure == "bip" {
			found.vertices += count(match[5])
		}
	} else if match := snapSizes.FindStringSubmatch(head); match != nil {
		found = remarks{vertices: count(match[1]), edges: count(match[2])}
	}
	found.directed = snapDirected.MatchString(head)
	return found
}

// konectLayout has the columns of all KONECT files. The third holds the weight or,
// for an unweighted graph, how often the edge occurs.
func (r *edgeTable) konectLayout(said remarks, rows []scan.Row) tableLayout {
	switch {
	case said.weights == "dynamic":
		r.FailAt(1, "this KONECT network is dynamic: its rows add and remove edges over time; give the edges of one moment")
	case said.structure == "bip":
		r.Note("the graph is bipartite and numbers each side from 1, so its vertices are called L1, L2, ... and R1, R2, ...")
	case said.structure == "asym" && !r.Graph.Directed:
		r.Graph.Directed = true
		r.Note("the header says asym, so the edges were read as arcs")
	}
	layout := tableLayout{from: 0, to: 1, weight: 2, bipartite: said.structure == "bip"}
	if len(rows) > 0 && len(rows[0].Cells) > 2 {
		layout.names = []string{"from", "to", "weight", "time"}[:min(len(rows[0].Cells), 4)]
	}
	return layout
}

// commentHeader returns the names in the last of the leading comments that names
// the columns of the first row, as "# SRC DST UNIXTS" does.
func (r *edgeTable) commentHeader(first scan.Row) (layout tableLayout, found bool) {
	text := r.Unread
	for line := r.Line + 1; line < first.Line && line <= scan.SampleSize; line++ {
		var comment string
		comment, text, _ = strings.Cut(text, "\n")
		comment = strings.TrimLeft(comment, "#% \t")
		names := strings.FieldsFunc(comment, func(c rune) bool { return strings.ContainsRune("\t,;|", c) })
		if len(names) != len(first.Cells) {
			names = strings.Fields(comment)
		}
		if len(names) != len(first.Cells) || len(names) < 3 {
			continue
		}
		for i := range names {
			names[i] = strings.Trim(names[i], " ,")
		}
		from, to, named := endColumns(names)
		if !named && len(names) == 3 && (isStamp(names[2]) || r.Options.Weight != "" && indexFold(names, r.Options.Weight) == 2) {
			from, to, named = 0, 1, true
		}
		if named {
			layout, found = tableLayout{from: from, to: to, names: names}, true
		}
	}
	return layout, found
}

// isStamp reports whether a column's name is that of a point in time. "time" alone may be a cost.
func isStamp(name string) bool {
	return columnNamed([]string{name}, stampNames) != noColumn
}

// checkRemarks compares the graph with what the comments promised.
func (r *edgeTable) checkRemarks(said remarks, listed int) {
	if said.edges > 0 && !slices.Contains([]int{listed, len(r.Graph.Edges)}, said.edges) {
		r.Note("a comment promises %s, but the file has %d; check that it is not cut off", source.Plural(said.edges, "edge"), listed)
	} else if said.vertices > r.Vertices {
		r.Note("a comment promises %s, but the edges name %d; the others were left out", source.Plural(said.vertices, "vertex"), r.Vertices)
	}
	if said.directed && !r.Graph.Directed {
		r.Note("a comment calls the graph directed, but it was read as undirected; --directed reads arcs")
	}
}
