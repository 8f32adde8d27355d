package graphs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// namedGraph builds a graph for the formats in which vertices have names, edges
// say whether they are directed, and anything may have attributes.
type namedGraph struct {
	*Reader
	ofGraph, ofVertices, ofEdges attributes

	index map[string]int32
	// undeclared has, for each vertex, the line of the first edge that names it, or 0 once it is declared.
	undeclared []int
	// isArc has an item for each edge.
	isArc []bool
}

func newNamedGraph(p *scan.Parser) *namedGraph {
	return &namedGraph{
		Reader: NewReader(p), index: map[string]int32{}, ofEdges: edgeAttributes(p.Options),
		ofGraph: attributes{useful: []string{"name"}}, ofVertices: attributes{useful: []string{"weight", "label", "name"}},
	}
}

const (
	// deepestNesting is far beyond real files, and keeps the readers' stacks small.
	deepestNesting = 100
	secondGraph    = "a second graph starts here; oscgen solves one at a time, so give each its own file"
)

// vertex returns the vertex with an ID, and adds it if it is new.
func (g *namedGraph) vertex(id string) int32 {
	vertex, known := g.index[id]
	if known {
		return vertex
	}
	if id == "" {
		g.Fail("a vertex has an empty name")
	}
	vertex, id = int32(g.Vertices), strings.Clone(id)
	g.index[id], g.Graph.Labels, g.undeclared = vertex, append(g.Graph.Labels, id), append(g.undeclared, g.Line)
	g.Vertices++
	g.Grow(g.Vertices, len(g.Graph.Edges))
	return vertex
}

// declare takes the one entry that a vertex has in the file's list of them.
func (g *namedGraph) declare(id string) int {
	vertex := g.vertex(id)
	if g.undeclared[vertex] == 0 {
		g.Fail("there is already a node with the id %s", source.Quote(id))
	}
	g.undeclared[vertex] = 0
	return int(vertex)
}

// edge adds an edge and returns its index, for its attributes.
func (g *namedGraph) edge(from, to int32, isArc bool) int {
	g.AddEdge(from, to, 1, false)
	g.isArc = append(g.isArc, isArc)
	return len(g.isArc) - 1
}

func (g *namedGraph) checkDeclared() {
	if vertex := slices.IndexFunc(g.undeclared, func(line int) bool { return line > 0 }); vertex >= 0 {
		g.FailAt(g.undeclared[vertex], "an edge names %s, but no node has that id", source.Quote(g.Graph.Labels[vertex]))
	}
}

// relabel replaces the IDs by the first of "label" and "name" that tells all vertices apart.
// It returns that attribute's name, or "".
func (g *namedGraph) relabel() string {
	for _, wanted := range []string{"label", "name"} {
		a, name := g.ofVertices.find(wanted)
		if a == nil {
			continue
		}
		labels, seen := make([]string, g.Vertices), map[string]bool{"": true}
		for vertex := range labels {
			labels[vertex] = strings.Clone(a.of(vertex).text)
			seen[labels[vertex]] = true
		}
		if len(seen) == g.Vertices+1 {
			g.Graph.Labels = labels
			g.ofVertices.markUsed(name)
			return name
		}
	}
	return ""
}

// serialID matches the IDs that yEd and igraph make up.
var serialID = regexp.MustCompile(`^n\d+$`)

func (g *namedGraph) hasSerialIDs() bool {
	return !slices.ContainsFunc(g.Graph.Labels, func(id string) bool { return !serialID.MatchString(id) })
}

// finish settles the weights and directions, and names the attributes that are left.
func (g *namedGraph) finish() {
	if g.Err != nil {
		return
	}
	if title, name := g.ofGraph.find("name"); title != nil {
		g.Data.Title = title.of(0).text
		g.ofGraph.markUsed(name)
	}
	g.weighEdges(&g.ofEdges)
	g.weighVertices()
	g.noteIgnored("vertex attribute", g.ofVertices.names, "")
	g.noteIgnored("graph attribute", g.ofGraph.names, "")
	g.Graph.Directed = g.Graph.Directed || slices.Contains(g.isArc, true)
	g.mirror(func(edge int) bool { return !g.isArc[edge] })
	g.mergeParallel()
}

func (g *namedGraph) weighVertices() {
	weights, name := g.ofVertices.find("weight")
	if weights == nil {
		return
	}
	g.Graph.VertexWeights = slices.Repeat([]float64{1}, g.Vertices)
	missing := 0
	for vertex := 0; vertex < g.Vertices && g.Err == nil; vertex++ {
		if v := weights.of(vertex); v.line > 0 {
			g.Graph.VertexWeights[vertex] = g.numberIn(v, "the vertex's weight")
		} else {
			missing++
		}
	}
	g.noteMissingWeights(missing, "vertex")
	g.ofVertices.markUsed(name)
}

// mirror turns each undirected edge of a directed graph into two arcs: the order
// of its ends in the file means nothing.
func (r *Reader) mirror(undirected func(edge int) bool) {
	if !r.Graph.Directed {
		return
	}
	mirrored := 0
	for i, edge := range r.Graph.Edges {
		if r.Err == nil && undirected(i) && edge.From != edge.To {
			r.Line = int(edge.Line)
			r.AddEdge(edge.To, edge.From, edge.Weight, r.Graph.Weighted)
			mirrored++
		}
	}
	if mirrored > 0 {
		r.Note("%s became an arc in each direction", source.Plural(mirrored, "undirected edge"))
	}
}

func everyEdge(int) bool { return true }

// mergeParallel is for the formats that list each edge once, so that any repeat belongs to a multigraph.
func (r *Reader) mergeParallel() {
	if repeats := r.Merge(); repeats > 0 {
		r.Note("dropped %s; edges between the same vertices count once, so give their sum as a weight if they should add up", source.Plural(repeats, "parallel edge"))
	}
}
