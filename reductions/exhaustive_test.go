package reductions

import (
	"iter"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// words yields every list of n digits below base. It reuses the list.
func words(n, base int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for digits := make([]int, n); yield(digits); {
			i := 0
			for ; i < n && digits[i] == base-1; i++ {
				digits[i] = 0
			}
			if i == n {
				return
			}
			digits[i]++
		}
	}
}

func subsets(n int) (all [][]int) {
	for bits := range words(n, 2) {
		all = append(all, lists.Where(n, func(i int) bool { return bits[i] == 1 }))
	}
	return all
}

func allWords(n, base int) (all [][]int) {
	for digits := range words(n, base) {
		all = append(all, slices.Clone(digits))
	}
	return all
}

// candidates lists everything that could be an answer, without any encoding.
func candidates(p problems.Problem) [][]int {
	switch p := p.(type) {
	case *problems.Formula:
		return subsets(p.Variables)
	case *problems.QUBO:
		return subsets(len(p.Labels))
	case *problems.Ising:
		return subsets(len(p.Labels))
	case *problems.IntegerProgram:
		const widest = 4
		return slices.DeleteFunc(allWords(len(p.Bounds), widest), func(values []int) (outside bool) {
			for v := range values {
				values[v] += int(p.Bounds[v][0])
				outside = outside || values[v] > int(p.Bounds[v][1])
			}
			return outside
		})
	case *problems.BinaryProgram:
		return subsets(len(p.Variables))
	case *problems.SubsetSum:
		return subsets(len(p.Names))
	case *problems.Partition:
		return subsets(len(p.Names))
	case *problems.Knapsack:
		return subsets(len(p.Names))
	case *problems.Logic:
		return subsets(len(p.Signals))
	case *problems.HittingSet:
		return subsets(len(p.Elements))
	case *problems.Steiner:
		return subsets(len(p.Edges))
	case problems.FeedbackArcs:
		return subsets(len(p.Edges))
	case *problems.Jobs:
		return combin.Permutations(len(p.Names), len(p.Names))
	case *problems.Tour:
		return combin.Permutations(len(p.Labels), len(p.Labels))
	case *problems.ShortestPath:
		var all [][]int
		for length := range p.Labels {
			all = append(all, combin.Permutations(len(p.Labels), length+1)...)
		}
		return all
	case problems.Coloring:
		return allWords(len(p.Labels), min(len(p.Labels), 4))
	case *problems.Potts:
		return slices.DeleteFunc(allWords(len(p.Labels), p.Q), func(states []int) bool {
			for v, state := range p.Clamps {
				if states[v] != int(state) {
					return true
				}
			}
			return false
		})
	}
	// The others choose among the sets of a family, or the vertices of a graph.
	fields := reflect.Indirect(reflect.ValueOf(p))
	if sets := fields.FieldByName("Names"); sets.IsValid() {
		return subsets(sets.Len())
	}
	return subsets(fields.FieldByName("Labels").Len())
}

// optimum returns the best objective that the validator grants any candidate that meets k.
func optimum(in *Instance) (best float64, exists bool) {
	sign := float64(in.goal)
	if in.Problem == "coloring" {
		sign = 1
	}
	for _, candidate := range candidates(in.problem) {
		objective, err := in.problem.Validate(candidate)
		if err == nil && (in.k == nil || sign*objective <= sign**in.k) && (!exists || sign*objective < sign*best) {
			best, exists = objective, true
		}
	}
	return best, exists
}

// mostStates bounds an exhaustive search.
const mostStates = 1 << 15

// lowest returns the lists of digits of least energy, or nil if there are too many to try.
func lowest(n, base int, energy func([]int) float64) (minimisers [][]ir.State, least float64) {
	if math.Pow(float64(base), float64(n)) > 2*mostStates {
		return nil, 0
	}
	least = math.Inf(1)
	for digits := range words(n, base) {
		e := energy(digits)
		if e < least-1e-7 {
			least, minimisers = e, nil
		}
		if e < least+1e-7 {
			minimisers = append(minimisers, asStates(digits))
		}
	}
	return minimisers, least
}

func asStates(digits []int) []ir.State {
	states := make([]ir.State, len(digits))
	for i, d := range digits {
		states[i] = ir.State(d)
	}
	return states
}

// atRest extends an assignment to the whole graph, as it is when all clauses hold.
func atRest(e *Encoded, variables []ir.State) []ir.State {
	states := slices.Clone(variables)
	for _, node := range e.Network.Graph.Nodes[len(variables):] {
		switch {
		case node.Role == ir.RoleComplement:
			states = append(states, 1-variables[node.Origin])
		case node.Role == ir.RoleClause && e.Encoding == ir.Paper:
			states = append(states, ir.B)
		default:
			states = append(states, ir.T)
		}
	}
	return states
}

func hasGadgets(g *ir.Graph) bool {
	return slices.ContainsFunc(g.Nodes, func(n ir.Node) bool { return n.Role == ir.RoleClause })
}

// groundStates returns all states of least energy, or nil if there are too many to
// try. It searches the lowered graph itself where that is small and has no
// gadgets, which have no energy; otherwise the model, whose energy the graph must match.
func groundStates(t *testing.T, e *Encoded) ([][]ir.State, float64) {
	g := e.Network.Graph
	if g.Model == nil || !hasGadgets(g) && !g.Switched() && len(g.Nodes) <= 8 {
		return lowest(len(g.Nodes), g.Q, func(digits []int) float64 {
			for i, node := range g.Nodes {
				if node.Clamp != nil && digits[i] != int(*node.Clamp) {
					return math.MaxFloat64
				}
			}
			return g.Energy(asStates(digits))
		})
	}
	x := make([]bool, len(g.Model.Labels))
	minimisers, least := lowest(len(x), 2, func(digits []int) float64 {
		for v, d := range digits {
			x[v] = d == 1
		}
		return g.Model.Energy(x)
	})
	clauses := ir.Model{Clauses: g.Model.Clauses}
	for i, variables := range minimisers {
		minimisers[i] = atRest(e, variables)
		if len(g.Rows) > 0 {
			checkRowCells(t, g, variables)
		} else if !hasGadgets(g) || clauses.Energy(g.Model.Assignment(variables)) == 0 {
			require.InDelta(t, least, g.Energy(minimisers[i]), 1e-6, "energy after lowering")
		}
	}
	return minimisers, least
}

// checkRowCells holds the cells against their rows in a state, and in each that is one flip away.
func checkRowCells(t *testing.T, g *ir.Graph, states []ir.State) {
	for flipped := -1; flipped < len(states); flipped++ {
		near := slices.Clone(states)
		if flipped >= 0 {
			near[flipped] = 1 - near[flipped]
		}
		x := g.Model.Assignment(near)
		cost := g.Model.Energy(x) - g.Model.RowPenalty(x)
		require.InDelta(t, cost, g.Energy(near), 1e-6, "energy after lowering")
		for _, cell := range g.Rows {
			sum := 0.0
			for _, tap := range cell.Taps {
				sum += tap.Sense * float64(near[tap.Var])
			}
			if cell.Steers() {
				require.Equal(t, g.Model.Rows[cell.Origin].Violation(x) == 0, cell.Holds(sum), cell.Label(g))
			} else {
				require.Equal(t, cost <= *g.Model.Goal+1e-9, cell.Holds(sum), cell.Label(g))
			}
		}
	}
}
