package formats

import (
	"math"
	"slices"
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// checkInvariants asserts what the data types promise their callers. It avoids
// testify because the fuzzer calls it for every input.
func checkInvariants(t *testing.T, data *content.Data) {
	t.Helper()
	must := func(holds bool, promise string) {
		if !holds {
			t.Fatalf("%s data breaks a promise: %s", data.Format, promise)
		}
	}
	within := func(index int32, length int) bool { return index >= 0 && int(index) < length }
	exact := func(x float64) bool { return math.Abs(x) < source.MaxExact }
	distinct := func(labels []string) bool {
		return len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels) && !slices.Contains(labels, "")
	}
	pairs := map[[2]int32]bool{}
	isNew := func(a, b int32) bool {
		seen := pairs[[2]int32{a, b}]
		pairs[[2]int32{a, b}] = true
		return !seen
	}
	switch data.Kind {
	case content.GraphKind:
		g := data.Graph
		must(distinct(g.Labels), "distinct labels")
		must(g.VertexWeights == nil || len(g.VertexWeights) == len(g.Labels), "a weight for each vertex")
		for _, e := range g.Edges {
			must(within(e.From, len(g.Labels)) && within(e.To, len(g.Labels)) && e.Line > 0, "edges in range")
			must(exact(e.Weight) && (g.Weighted || e.Weight == 1), "exact weights")
			must(isNew(e.From, e.To) && (g.Directed || e.From == e.To || isNew(e.To, e.From)), "no parallel edges")
		}
		for _, terminal := range g.Terminals {
			must(within(terminal, len(g.Labels)), "terminals in range")
		}
	case content.CNFKind:
		f := data.CNF
		must(len(f.Hard) == len(f.Weights), "lists of one length")
		must(f.Weights == nil || len(f.Weights) == len(f.Clauses), "a weight for each clause")
		for i, clause := range f.Clauses {
			must(f.Weights == nil || f.Weights[i] >= 0 && exact(f.Weights[i]), "exact weights")
			for _, literal := range clause {
				must(within(max(literal, -literal)-1, f.Variables), "literals in range")
			}
		}
	case content.CitiesKind:
		c := data.Cities
		must(distinct(c.Labels), "distinct labels")
		must(c.Coordinates == nil || len(c.Coordinates) == len(c.Labels), "a place for each city")
		for from := range c.Labels {
			must(c.Distance(from, from) == 0, "a zero diagonal")
			for to := range from {
				must(math.Abs(c.Distance(from, to)) < math.Inf(1), "finite distances")
				must(!c.Symmetric || c.Distance(from, to) == c.Distance(to, from), "symmetry")
			}
		}
	case content.SetsKind:
		for _, set := range data.Sets.Sets {
			must(exact(set.Cost) && set.Label != "", "a cost and a label")
			for i, member := range set.Members {
				must(within(member, len(data.Sets.Elements)) && (i == 0 || set.Members[i-1] < member), "ascending members")
			}
		}
	case content.ItemsKind:
		items := data.Items
		must(distinct(items.Labels) && len(items.Values) == len(items.Labels) && len(items.Weights) == len(items.Labels), "a value and a weight for each item")
		for i, weight := range items.Weights {
			must(weight >= 0 && weight == math.Trunc(weight) && items.Values[i] >= 0, "whole weights, and nothing negative")
		}
	case content.QUBOKind:
		must(distinct(data.QUBO.Labels) && exact(data.QUBO.Offset), "distinct labels and an exact offset")
		for _, term := range data.QUBO.Terms {
			must(term.I >= 0 && term.I <= term.J && within(term.J, len(data.QUBO.Labels)) && isNew(term.I, term.J), "distinct ordered terms")
		}
	case content.ProgramKind:
		p := data.Program
		must(distinct(p.Variables) && len(p.Objective) == len(p.Variables) && exact(p.Constant), "an objective over distinct variables")
		must(p.Bounds == nil || len(p.Bounds) == len(p.Variables), "bounds for each variable")
		for _, bounds := range p.Bounds {
			must(bounds[0] <= bounds[1] && exact(bounds[0]) && exact(bounds[1]), "finite bounds")
		}
		for _, term := range p.Products {
			must(within(term.I, len(p.Variables)) && within(term.J, len(p.Variables)), "products in range")
		}
		for i, row := range p.Rows {
			must(exact(row.RHS) && slices.Contains([]content.Relation{content.Equal, content.AtMost, content.AtLeast}, row.Relation), "a relation and an exact right-hand side")
			for _, term := range row.Terms {
				must(within(term.Variable, len(p.Variables)) && exact(term.Coefficient) && isNew(int32(i), term.Variable), "distinct exact terms")
			}
		}
	}
}
