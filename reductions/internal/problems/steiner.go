package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Steiner joins terminals by a tree. A candidate lists the tree's edges.
type Steiner struct {
	*Graph
	terminals []int
}

func readSteiner(in *reading.Input) Problem {
	g := in.Graph()
	in.RequireUndirected(g)
	in.RequireNoNegativeEdge(g)
	terminals := in.Terminals(g, in.Get("terminals").Items()...)
	if len(terminals) == 0 {
		in.Failf(`steiner-tree needs the vertices to join: the key "terminals", or --terminals A,B,C`)
	}
	slices.Sort(terminals)
	in.Unbeatable = new(0.0)
	return &Steiner{g, slices.Compact(terminals)}
}

// parentArc says that from is the parent of the vertex that it enters.
type parentArc struct {
	from, edge int
	variable   ir.Lit
}

// Encode roots the tree at the first terminal. An order on the other vertices rules out cycles.
func (s *Steiner) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	n, root := len(s.Labels), s.terminals[0]
	terminal, into := make([]bool, n), make([][]parentArc, n)
	for i, link := range s.Edges {
		for _, ends := range [2][2]int{{int(link.From), int(link.To)}, {int(link.To), int(link.From)}} {
			if ends[1] != root && ends[0] != ends[1] {
				into[ends[1]] = append(into[ends[1]], parentArc{from: ends[0], edge: i})
			}
		}
	}
	for _, v := range s.terminals {
		if terminal[v] = true; v != root && len(into[v]) == 0 {
			return nil, encoding.Infeasible("terminal %s has no edge", answers.Word(s.Labels[v]))
		}
	}
	planned := encoding.Size{Variables: lists.Pairs(float64(n - 1)), Products: encoding.OrderProducts(float64(n - 1)), Clauses: lists.Count(s.terminals) - 1}
	for v, arcs := range into {
		planned.Variables, planned.Products = planned.Variables+lists.Count(arcs), planned.Products+lists.Count(arcs)
		if terminal[v] {
			planned.Literals += lists.Count(arcs)
		}
		for _, arc := range arcs {
			if !terminal[arc.from] {
				planned.Clauses, planned.Literals = planned.Clauses+1, planned.Literals+1+lists.Count(into[arc.from])
			}
		}
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	entering := make(encoding.Grid, n)
	for v, arcs := range into {
		for i, arc := range arcs {
			arcs[i].variable = e.NewVar(s.Labels[arc.from] + " is the parent of " + s.Labels[v])
			entering[v] = append(entering[v], arcs[i].variable)
		}
	}
	penalty := e.PenaltyFor("a vertex without a parent, or a cycle", encoding.HeaviestSum(s.Edges, n-1)+encoding.Margin(encoding.EdgeWeights(s.Edges)))
	before := e.Order(penalty, slices.Delete(slices.Clone(s.Labels), root, root+1))
	place := func(v int) int { return v - min(max(v-root, 0), 1) }
	for v, arcs := range into {
		if terminal[v] && v != root {
			e.AddClause(penalty, entering[v]...)
		}
		for _, arc := range arcs {
			e.AddLinear(s.Edges[arc.edge].Weight, arc.variable)
			if arc.from != root {
				e.AddProduct(penalty, arc.variable, before(place(v), place(arc.from)))
			}
			if !terminal[arc.from] {
				e.AddClause(penalty, append([]ir.Lit{-arc.variable}, entering[arc.from]...)...)
			}
		}
	}
	return s.followParents(into), nil
}

func (s *Steiner) followParents(into [][]parentArc) encoding.Decoder {
	return func(states []ir.State) ([]int, error) {
		var edges []int
		visited := make([]bool, len(into))
		for _, v := range s.terminals {
			for v != s.terminals[0] && !visited[v] {
				i := slices.IndexFunc(into[v], func(arc parentArc) bool { return encoding.IsTrue(states, arc.variable) })
				if i < 0 {
					return nil, fmt.Errorf("vertex %s has no parent", answers.Word(s.Labels[v]))
				}
				visited[v], edges, v = true, append(edges, into[v][i].edge), into[v][i].from
			}
		}
		slices.Sort(edges)
		return edges, nil
	}
}

func (s *Steiner) Validate(candidate []int) (weight float64, err error) {
	leader := make([]int32, len(s.Labels))
	for v := range leader {
		leader[v] = int32(v)
	}
	find := func(v int32) int32 {
		for leader[v] != v {
			v, leader[v] = leader[v], leader[leader[v]]
		}
		return v
	}
	for _, i := range candidate {
		a, b := find(s.Edges[i].From), find(s.Edges[i].To)
		if a == b {
			return 0, fmt.Errorf("it has a cycle through %s", answers.Word(s.Labels[a]))
		}
		leader[a], weight = b, weight+s.Edges[i].Weight
	}
	for _, v := range s.terminals {
		if find(int32(v)) != find(int32(s.terminals[0])) {
			return 0, fmt.Errorf("it does not reach terminal %s", answers.Word(s.Labels[v]))
		}
	}
	return weight, nil
}

func (s *Steiner) Describe(candidate []int) answers.Solution {
	return describeEdges(s.Graph, candidate)
}

func describeEdges(g *Graph, chosen []int) answers.Solution {
	s := answers.Solution{Edges: make([][2]string, len(chosen))}
	for i, index := range chosen {
		s.Edges[i] = [2]string{g.Labels[g.Edges[index].From], g.Labels[g.Edges[index].To]}
	}
	return s
}
