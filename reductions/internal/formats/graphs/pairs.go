package graphs

import "slices"

// In GML and node-link JSON a node or an edge is a list of keys with values, in any order.

type pair struct {
	key string
	value
}

func hasKey(pairs []pair, key string) bool {
	return slices.ContainsFunc(pairs, func(p pair) bool { return p.key == key })
}

// addNode takes the node on a line.
func (g *namedGraph) addNode(line int, pairs []pair) {
	defer g.moveTo(line)()
	g.setPairs(&g.ofVertices, g.declare(g.only("node", pairs, "id")), pairs, "id")
}

// addLink takes the edge on a line. [namedGraph.directAll] settles its direction.
func (g *namedGraph) addLink(line int, pairs []pair) {
	defer g.moveTo(line)()
	from, to := g.vertex(g.only("edge", pairs, "source")), g.vertex(g.only("edge", pairs, "target"))
	g.setPairs(&g.ofEdges, g.edge(from, to, false), pairs, "id", "source", "target")
}

// moveTo makes errors and edges point at a line, until back is called.
func (r *Reader) moveTo(line int) (back func()) {
	earlier := r.Line
	r.Line = line
	return func() { r.Line = earlier }
}

// only returns the value of a key that must come once.
func (g *namedGraph) only(noun string, pairs []pair, key string) string {
	at := slices.IndexFunc(pairs, func(p pair) bool { return p.key == key })
	if at < 0 {
		g.Fail("this %s has no %s", noun, key)
		return ""
	}
	if hasKey(pairs[at+1:], key) {
		g.Fail("this %s has a second %s", noun, key)
	}
	return pairs[at].text
}

func (g *namedGraph) setPairs(s *attributes, item int, pairs []pair, except ...string) {
	for _, p := range pairs {
		if !slices.Contains(except, p.key) {
			g.Line = p.line
			g.setAttribute(s, item, p.key, p.text)
		}
	}
}

// directAll comes last, because the file may say that it is directed after its edges.
func (g *namedGraph) directAll(directed bool) {
	g.Graph.Directed = g.Graph.Directed || directed
	for i := range g.isArc {
		g.isArc[i] = directed
	}
}
