package problems

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// ShortestPath leads from source to target. A candidate lists the vertices on the way.
type ShortestPath struct {
	*Graph
	Source, Target int
}

func readShortestPath(in *reading.Input) Problem {
	g := in.Graph()
	in.RequireNoNegativeEdge(g)
	ends := in.Terminals(g, in.Get("source"), in.Get("target"))
	if len(ends) != 2 {
		in.Failf(reading.TwoTerminals, in.Name)
		return nil
	}
	in.Unbeatable = new(0.0)
	return &ShortestPath{g, ends[0], ends[1]}
}

var errNoRoute = errors.New("what it chooses does not lead from the source to the target")

func (p *ShortestPath) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	switch {
	case p.Source == p.Target:
		return func([]ir.State) ([]int, error) { return []int{p.Source}, nil }, nil
	case e.Paper():
		return p.encodeLayers(e)
	}
	return p.encodeFlow(e)
}

// encodeFlow has a variable for each arc, and asks for one unit of flow.
func (p *ShortestPath) encodeFlow(e *encoding.Encoder) (encoding.Decoder, error) {
	arcs, rows := encoding.ArcsOf(p.Graph), make([]encoding.Row, len(p.Labels))
	labels, leaving := make([]string, len(arcs)), make([][]int, len(p.Labels))
	for a, arc := range arcs {
		from, to := &rows[arc.From], &rows[arc.To]
		from.C, from.Variables, to.C, to.Variables = append(from.C, 1), append(from.Variables, a), append(to.C, -1), append(to.Variables, a)
		labels[a], leaving[arc.From] = encoding.ArcLabel(p.Graph, arc), append(leaving[arc.From], a)
	}
	for v := range rows {
		rows[v].Name, rows[v].Equality = "the flow through vertex "+answers.Word(p.Labels[v]), true
	}
	rows[p.Source].B, rows[p.Target].B = 1, -1
	// A flow that is not balanced is off at two vertices or more.
	lengths := encoding.EdgeWeights(arcs)
	unit := encoding.Margin(lengths)
	penalty := e.PenaltyFor("the square of a vertex's imbalance", unit*(math.Floor(encoding.HeaviestSum(arcs, len(p.Labels)-1)/unit/2)+1))
	// A multiplier stands for a vertex's distance. Few routes have more arcs than a grid's diagonal.
	for v := range rows {
		rows[v].Price = math.Sqrt(lists.Count(rows)) * floats.Sum(lengths) / max(lists.Count(arcs), 1)
	}
	_, err := e.LinearProgram("arc ", labels, lengths, rows, penalty)
	return func(states []ir.State) ([]int, error) {
		// Follow the chosen arcs, each once, without looking ahead.
		walk, used := []int{p.Source}, make([]bool, len(arcs))
		for at := p.Source; at != p.Target; walk = append(walk, at) {
			i := slices.IndexFunc(leaving[at], func(a int) bool { return states[a] == ir.T && !used[a] })
			if i < 0 {
				return nil, errNoRoute
			}
			used[leaving[at][i]], at = true, int(arcs[leaving[at][i]].To)
		}
		return withoutLoops(walk), nil
	}, err
}

// encodeLayers is the paper's encoding: can each vertex be reached in i steps?
func (p *ShortestPath) encodeLayers(e *encoding.Encoder) (encoding.Decoder, error) {
	n, arcs := len(p.Labels), encoding.ArcsOf(p.Graph)
	layers, err := e.UnweightedK(encoding.EdgeWeights(arcs), n-1)
	if err != nil {
		return nil, err
	}
	if layers = min(layers, n-1); layers == 0 {
		return nil, encoding.Infeasible("the source is not the target")
	}
	from := make([][]int, n)
	for _, arc := range arcs {
		from[arc.To] = append(from[arc.To], int(arc.From))
	}
	far := lists.Where(n, func(v int) bool { return v != p.Source && !slices.Contains(from[v], p.Source) })
	k, vertices := float64(layers), float64(n)
	if err := e.Plan(encoding.Size{Variables: vertices * k, Clauses: vertices*(k-1) + lists.Count(far) + 1, Literals: (k-1)*(vertices+lists.Count(arcs)) + lists.Count(far) + k}); err != nil {
		return nil, err
	}
	penalty, x := e.AnyPenalty("a false clause"), e.Grid(p.Labels, " reached at step ", 1, layers)
	for _, v := range far {
		e.AddClause(penalty, -x[v][0])
	}
	for v := range n {
		for i := 1; i < layers; i++ {
			reason := []ir.Lit{-x[v][i]}
			for _, u := range from[v] {
				reason = append(reason, x[u][i-1])
			}
			e.AddClause(penalty, reason...)
		}
	}
	e.AddClause(penalty, x[p.Target]...)
	return func(states []ir.State) ([]int, error) {
		layer := slices.IndexFunc(x[p.Target], func(l ir.Lit) bool { return encoding.IsTrue(states, l) })
		if layer < 0 {
			return nil, errNoRoute
		}
		walk := []int{p.Target}
		for at := p.Target; layer > 0; walk = append(walk, at) {
			layer--
			i := slices.IndexFunc(from[at], func(u int) bool { return encoding.IsTrue(states, x[u][layer]) })
			if i < 0 {
				return nil, errNoRoute
			}
			at = from[at][i]
		}
		walk = append(walk, p.Source)
		slices.Reverse(walk)
		return withoutLoops(walk), nil
	}, nil
}

func withoutLoops(walk []int) (path []int) {
	for _, v := range walk {
		if earlier := slices.Index(path, v); earlier >= 0 {
			path = path[:earlier]
		}
		path = append(path, v)
	}
	return path
}

func (p *ShortestPath) Validate(candidate []int) (length float64, err error) {
	if len(candidate) == 0 || candidate[0] != p.Source || candidate[len(candidate)-1] != p.Target {
		return 0, errNoRoute
	}
	for i, to := range candidate[1:] {
		from := candidate[i]
		found := slices.IndexFunc(p.Edges, func(e Edge) bool {
			return int(e.From) == from && int(e.To) == to || !p.Directed && int(e.From) == to && int(e.To) == from
		})
		if found < 0 {
			return 0, fmt.Errorf("no edge leads from %s to %s", answers.Word(p.Labels[from]), answers.Word(p.Labels[to]))
		}
		length += p.Edges[found].Weight
	}
	return length, nil
}

func (p *ShortestPath) Describe(candidate []int) answers.Solution {
	return answers.Solution{Path: lists.Pick(p.Labels, candidate)}
}
