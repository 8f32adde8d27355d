package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

type (
	graph = content.Graph
	edge  = content.Edge
)

// anyNumber is the lower bound of numbers that have none.
var anyNumber = math.Inf(-1)

// graph reads the instance's graph. After an error it is empty.
func (in *input) graph() *graph {
	g := &graph{}
	if in.data != nil {
		g = in.data.Graph
	} else {
		in.readEdges(g)
	}
	if directed := in.Get("directed"); in.needsArcs() && directed.Present() && !directed.Bool() {
		directed.Failf("%s is defined on directed graphs", in.entry.name)
	}
	if in.Get("vertex_weights").Present() {
		in.requireOrder("vertex_weights", "vertices", g.Labels)
		g.VertexWeights = in.weights("vertex_weights", vertexSet(g), anyNumber)
	}
	in.settleLoops(g)
	if len(g.Labels) == 0 {
		in.failf("the graph has no vertices")
	}
	if in.Err() != nil {
		return &graph{}
	}
	in.sketch = func() Sketch { return sketchOf(g) }
	return g
}

// loopEffects say what a self-loop does to the problems in which it counts.
var loopEffects = map[string]string{
	"vertex-cover": "its vertex is in every cover", "independent-set": "its vertex is in no independent set",
	"coloring": "it leaves no proper colouring", "chromatic-number": "it leaves no proper colouring",
	"feedback-node-set": "it is a cycle", "feedback-arc-set": "it is a cycle",
}

// settleLoops drops the self-loops if the user asks for that, and says what becomes of them.
func (in *input) settleLoops(g *graph) {
	isLoop := func(e edge) bool { return e.From == e.To }
	drop, first := in.Get("drop_loops").Bool() || in.options.DropLoops, slices.IndexFunc(g.Edges, isLoop)
	if first < 0 || in.Err() != nil {
		return
	}
	at := fmt.Sprintf("the self-loop at %.60q", g.Labels[g.Edges[first].From])
	others := slices.DeleteFunc(slices.Clone(g.Edges), isLoop)
	if more := len(g.Edges) - len(others) - 1; more > 0 {
		at += fmt.Sprintf(", and %d more", more)
	}
	switch effect := loopEffects[in.entry.name]; {
	case drop:
		g.Edges = others
		in.notef("dropped %s", at)
	case effect != "":
		in.notef("kept %s: %s; --drop-loops leaves loops out", at, effect)
	case g.Weighted && (in.entry.name == "max-cut" || in.entry.name == "potts"):
		in.notef("%s ignores %s; if rows \"i i h\" are fields, use --problem ising", in.entry.name, at)
	default:
		in.notef("%s ignores %s", in.entry.name, at)
	}
}

func vertexSet(g *graph) *labelSet {
	set := indexOf(g.Labels)
	set.listedIn = "vertices"
	return set
}

func (in *input) readEdges(g *graph) {
	list := in.Get("edges")
	if !in.Get("vertices").Present() {
		list.Require("[[1, 2], [2, 3]]")
	}
	g.Directed = in.Get("directed").Bool() || in.options.Directed || in.needsArcs()
	var ends []document.Value
	for _, item := range list.Items() {
		parts := item.Tuple(2, 3, "[from, to] or [from, to, weight]")
		ends, g.Edges = append(ends, parts[0], parts[1]), append(g.Edges, edge{Weight: 1})
		if parts[2].Present() {
			g.Weighted, g.Edges[len(g.Edges)-1].Weight = true, parts[2].Number()
		}
	}
	vertices := in.labels("vertices", ends)
	g.Labels = vertices.labels
	for i := range g.Edges {
		g.Edges[i].From, g.Edges[i].To = int32(vertices.of(ends[2*i])), int32(vertices.of(ends[2*i+1]))
	}
	if in.Err() != nil {
		return
	}
	repeats, err := g.MergeRepeats(in.file)
	if fault, ok := errors.AsType[*source.Error](err); ok {
		list.Failf("%v", fault.Err)
	}
	if repeats > 0 {
		in.notef("an edge that is listed again counts once; repeats dropped: %d", repeats)
	}
}

// plainGraph reads a graph for a problem that knows neither directions nor edge weights.
func (in *input) plainGraph() *graph {
	g := in.graph()
	in.dropEdgeWeights(g)
	if g.Directed {
		g.Directed = false
		in.notef("%s ignores the directions of edges", in.entry.name)
		_, err := g.MergeRepeats(in.file)
		in.Stop(err)
	}
	return g
}

func (in *input) dropEdgeWeights(g *graph) {
	if !unitWeights(g) {
		in.notef("%s ignores the weights of edges", in.entry.name)
	}
	for i := range g.Edges {
		g.Edges[i].Weight = 1
	}
}

func unitWeights(g *graph) bool {
	return !slices.ContainsFunc(g.Edges, func(e edge) bool { return e.Weight != 1 })
}

func (in *input) requireUndirected(g *graph) {
	if g.Directed {
		in.Get("directed").Failf("%s is defined on undirected graphs, and this one is directed", in.entry.name)
	}
}

func (in *input) requireNoNegativeEdge(g *graph) {
	if i := slices.IndexFunc(g.Edges, func(e edge) bool { return e.Weight < 0 }); i >= 0 {
		e := g.Edges[i]
		const cause = "the edge from %.60q to %.60q has weight %g, and %s needs weights of zero or more"
		if in.data == nil {
			in.Get("edges").Failf(cause, g.Labels[e.From], g.Labels[e.To], e.Weight, in.entry.name)
		}
		in.Stop(source.Errorf(in.file, int(e.Line), cause, g.Labels[e.From], g.Labels[e.To], e.Weight, in.entry.name))
	}
}

// terminals returns the vertices that --terminals names, or else the listed
// values that are present, or else those that a standard file marks.
func (in *input) terminals(g *graph, listed ...document.Value) []int {
	in.usedTerminals = true
	var chosen []int
	vertices := vertexSet(g)
	for _, label := range in.options.Terminals {
		chosen = append(chosen, vertices.find(label, in.Root()))
	}
	if chosen != nil {
		return chosen
	}
	for _, v := range listed {
		if v.Present() {
			chosen = append(chosen, vertices.of(v))
		}
	}
	if chosen != nil {
		return chosen
	}
	for _, v := range g.Terminals {
		chosen = append(chosen, int(v))
	}
	return chosen
}

const twoTerminals = `%s needs two vertices: the keys "source" and "target", or --terminals SOURCE,TARGET`

// vertexWeights returns each vertex's weight, which is 1 unless the input gives some.
func vertexWeights(g *graph) []float64 {
	if g.VertexWeights == nil {
		return ones(len(g.Labels))
	}
	return g.VertexWeights
}

// arcsOf lists each arc that is not a loop. An undirected edge is two arcs.
func arcsOf(g *graph) []edge {
	var arcs []edge
	for _, e := range g.Edges {
		if e.From == e.To {
			continue
		}
		if arcs = append(arcs, e); !g.Directed {
			arcs = append(arcs, edge{From: e.To, To: e.From, Weight: e.Weight})
		}
	}
	return arcs
}

// heaviestSum returns the weight of the count heaviest edges.
func heaviestSum(edges []edge, count int) (sum float64) {
	sorted := slices.SortedFunc(slices.Values(edges), func(a, b edge) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, e := range sorted[:min(count, len(sorted))] {
		sum += e.Weight
	}
	return sum
}

func edgeWeights(edges []edge) []float64 {
	weights := make([]float64, len(edges))
	for i, e := range edges {
		weights[i] = e.Weight
	}
	return weights
}

func arcLabel(g *graph, e edge) string { return g.Labels[e.From] + " to " + g.Labels[e.To] }
