package reading

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// AnyNumber is the lower bound of numbers that have none.
var AnyNumber = math.Inf(-1)

// Graph reads the instance's graph. After an error it is empty.
func (in *Input) Graph() *content.Graph {
	g := &content.Graph{}
	if in.Data != nil {
		g = in.Data.Graph
	} else {
		in.readEdges(g)
	}
	if directed := in.Get("directed"); NeedsArcs(in.Name) && directed.Present() && !directed.Bool() {
		directed.Failf("%s is defined on directed graphs", in.Name)
	}
	if in.Get("vertex_weights").Present() {
		in.RequireOrder("vertex_weights", "vertices", g.Labels)
		g.VertexWeights = in.Weights("vertex_weights", VertexSet(g), AnyNumber)
	}
	in.settleLoops(g)
	if len(g.Labels) == 0 {
		in.Failf("the graph has no vertices")
	}
	if in.Err() != nil {
		return &content.Graph{}
	}
	in.Picture.Graph = g
	return g
}

// loopEffects say what a self-loop does to the problems in which it counts.
var loopEffects = map[string]string{
	"vertex-cover": "its vertex is in every cover", "independent-set": "its vertex is in no independent set",
	"coloring": "it leaves no proper colouring", "chromatic-number": "it leaves no proper colouring",
	"feedback-node-set": "it is a cycle", "feedback-arc-set": "it is a cycle",
}

// settleLoops drops the self-loops if the user asks for that, and says what becomes of them.
func (in *Input) settleLoops(g *content.Graph) {
	isLoop := func(e content.Edge) bool { return e.From == e.To }
	drop, first := in.Get("drop_loops").Bool() || in.DropLoops, slices.IndexFunc(g.Edges, isLoop)
	if first < 0 || in.Err() != nil {
		return
	}
	at := fmt.Sprintf("the self-loop at %.60q", g.Labels[g.Edges[first].From])
	others := slices.DeleteFunc(slices.Clone(g.Edges), isLoop)
	if more := len(g.Edges) - len(others) - 1; more > 0 {
		at += fmt.Sprintf(", and %d more", more)
	}
	switch effect := loopEffects[in.Name]; {
	case drop:
		g.Edges = others
		in.Notef("dropped %s", at)
	case effect != "":
		in.Notef("kept %s: %s; --drop-loops leaves loops out", at, effect)
	case g.Weighted && (in.Name == "max-cut" || in.Name == "potts"):
		in.Notef("%s ignores %s; if rows \"i i h\" are fields, use --problem ising", in.Name, at)
	default:
		in.Notef("%s ignores %s", in.Name, at)
	}
}

// VertexSet numbers a graph's labels.
func VertexSet(g *content.Graph) *LabelSet {
	set := IndexOf(g.Labels)
	set.ListedIn = "vertices"
	return set
}

func (in *Input) readEdges(g *content.Graph) {
	list := in.Get("edges")
	if !in.Get("vertices").Present() {
		list.Require("[[1, 2], [2, 3]]")
	}
	g.Directed = in.Get("directed").Bool() || in.Directed || NeedsArcs(in.Name)
	var ends []document.Value
	for _, item := range list.Items() {
		parts := item.Tuple(2, 3, "[from, to] or [from, to, weight]")
		ends, g.Edges = append(ends, parts[0], parts[1]), append(g.Edges, content.Edge{Weight: 1})
		if parts[2].Present() {
			g.Weighted, g.Edges[len(g.Edges)-1].Weight = true, parts[2].Number()
		}
	}
	vertices := in.Labels("vertices", ends)
	g.Labels = vertices.Labels
	for i := range g.Edges {
		g.Edges[i].From, g.Edges[i].To = int32(vertices.Of(ends[2*i])), int32(vertices.Of(ends[2*i+1]))
	}
	if in.Err() != nil {
		return
	}
	repeats, err := g.MergeRepeats(in.File)
	if fault, ok := errors.AsType[*source.Error](err); ok {
		list.Failf("%v", fault.Err)
	}
	if repeats > 0 {
		in.Notef("an edge that is listed again counts once; repeats dropped: %d", repeats)
	}
}

// PlainGraph reads a graph for a problem that knows neither directions nor edge weights.
func (in *Input) PlainGraph() *content.Graph {
	g := in.Graph()
	in.DropEdgeWeights(g)
	if g.Directed {
		g.Directed = false
		in.Notef("%s ignores the directions of edges", in.Name)
		_, err := g.MergeRepeats(in.File)
		in.Stop(err)
	}
	return g
}

// DropEdgeWeights sets every weight to 1, and says so.
func (in *Input) DropEdgeWeights(g *content.Graph) {
	if !UnitWeights(g) {
		in.Notef("%s ignores the weights of edges", in.Name)
	}
	for i := range g.Edges {
		g.Edges[i].Weight = 1
	}
}

// UnitWeights reports whether every edge weighs 1.
func UnitWeights(g *content.Graph) bool {
	return !slices.ContainsFunc(g.Edges, func(e content.Edge) bool { return e.Weight != 1 })
}

// RequireUndirected refuses a directed graph.
func (in *Input) RequireUndirected(g *content.Graph) {
	if g.Directed {
		in.Get("directed").Failf("%s is defined on undirected graphs, and this one is directed", in.Name)
	}
}

// RequireNoNegativeEdge refuses a negative weight.
func (in *Input) RequireNoNegativeEdge(g *content.Graph) {
	if i := slices.IndexFunc(g.Edges, func(e content.Edge) bool { return e.Weight < 0 }); i >= 0 {
		e := g.Edges[i]
		const cause = "the edge from %.60q to %.60q has weight %g, and %s needs weights of zero or more"
		if in.Data == nil {
			in.Get("edges").Failf(cause, g.Labels[e.From], g.Labels[e.To], e.Weight, in.Name)
		}
		in.Stop(source.Errorf(in.File, int(e.Line), cause, g.Labels[e.From], g.Labels[e.To], e.Weight, in.Name))
	}
}

// Terminals returns the vertices that --terminals names, or else the listed
// values that are present, or else those that a standard file marks.
func (in *Input) Terminals(g *content.Graph, listed ...document.Value) []int {
	in.UsedTerminals = true
	var chosen []int
	vertices := VertexSet(g)
	for _, label := range in.TerminalLabels {
		chosen = append(chosen, vertices.Find(label, in.Root()))
	}
	if chosen != nil {
		return chosen
	}
	for _, v := range listed {
		if v.Present() {
			chosen = append(chosen, vertices.Of(v))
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

// TwoTerminals is the message for a problem that lacks its source and target.
const TwoTerminals = `%s needs two vertices: the keys "source" and "target", or --terminals SOURCE,TARGET`

// VertexWeights returns each vertex's weight, which is 1 unless the input gives some.
func VertexWeights(g *content.Graph) []float64 {
	if g.VertexWeights == nil {
		return lists.Ones(len(g.Labels))
	}
	return g.VertexWeights
}
