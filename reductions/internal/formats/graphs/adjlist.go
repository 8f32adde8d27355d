package graphs

import (
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// ParseAdjacencyList reads both of NetworkX's adjacency lists. One has a vertex and its
// neighbours on each line. The other has a vertex and their number, and then a line
// for each neighbour with the edge's attributes. Neither says whether it is directed.
func ParseAdjacencyList(p *scan.Parser) {
	g := newNamedGraph(p)
	table := &scan.Table{Parser: p, Separator: scan.FindSeparator(p.Unread)}
	multiline := isMultiline(*table)
	g.checkListSize(*table, multiline)
	for table.NextRow() {
		from := g.vertex(table.Cells[0])
		if multiline {
			g.readNeighbourLines(table, from)
			continue
		}
		for _, label := range table.Cells[1:] {
			g.edge(from, g.vertex(label), p.Options.Directed)
		}
	}
	if g.Vertices == 0 {
		g.Fail("the file has no vertices; expected a vertex and its neighbours on each line")
	}
	g.finish()
}

// checkListSize counts the vertices that start a row, and the edges, before any is stored.
func (g *namedGraph) checkListSize(ahead scan.Table, multiline bool) {
	p := *ahead.Parser
	ahead.Parser = &p
	for vertices, edges := newTally(p.Unread), 0; ahead.NextRow(); {
		if !multiline || scan.IsDictionary(ahead.Cells[len(ahead.Cells)-1]) {
			edges += len(ahead.Cells) - 1
		}
		p.Grow(vertices.add(ahead.Cells[0]), edges)
	}
	if p.Err != nil {
		g.Stop(p.Err)
	}
}

// isMultiline looks past the vertices without neighbours, which read "a 0" in that form.
func isMultiline(ahead scan.Table) bool {
	p := *ahead.Parser
	ahead.Parser = &p
	for ahead.NextRow() {
		if len(ahead.Cells) != 2 || !source.IsDigits(ahead.Cells[1]) {
			return false
		}
		if ahead.Cells[1] != "0" {
			return ahead.NextRow() && slices.ContainsFunc(ahead.Cells, scan.IsDictionary)
		}
	}
	return true
}

func (g *namedGraph) readNeighbourLines(table *scan.Table, from int32) {
	line := g.Line
	count, ok := source.ParseDigits(table.Cells[len(table.Cells)-1])
	if !ok || len(table.Cells) != 2 {
		g.Fail("expected a vertex and the number of its neighbours")
	}
	g.Grow(g.Vertices, count)
	for found := range count {
		if !table.NextRow() || len(table.Cells) != 2 || !scan.IsDictionary(table.Cells[1]) {
			g.FailAt(line, "this vertex promises %s, each on a line such as \"b {}\", but has %d; the file may be cut off", source.Plural(count, "neighbour"), found)
			return
		}
		g.edge(from, g.vertex(table.Cells[0]), g.Options.Directed)
		g.readDictionary(&g.ofEdges, table.Cells[1])
	}
}
