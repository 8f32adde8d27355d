package encoding

import (
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// The blocks that Boolean encodings are built from.

// Variables adds one for each label.
func (e *Encoder) Variables(prefix string, labels []string) []ir.Lit {
	lits := make([]ir.Lit, len(labels))
	for i, label := range labels {
		lits[i] = e.NewVar(prefix + label)
	}
	return lits
}

// Grid is a table of variables.
type Grid [][]ir.Lit

// Grid adds a variable for each row's label and each column, numbered from first.
func (e *Encoder) Grid(rows []string, link string, first, columns int) Grid {
	x := make(Grid, len(rows))
	for r, row := range rows {
		x[r] = make([]ir.Lit, columns)
		for c := range columns {
			x[r][c] = e.NewVar(row + link + strconv.Itoa(first+c))
		}
	}
	return x
}

// Column returns one variable of each row.
func (x Grid) Column(c int) []ir.Lit {
	column := make([]ir.Lit, len(x))
	for r, row := range x {
		column[r] = row[c]
	}
	return column
}

func anyTrue(states []ir.State, variables []ir.Lit) bool {
	return slices.ContainsFunc(variables, func(v ir.Lit) bool { return IsTrue(states, v) })
}

// AtMostOne charges for each pair of true literals.
func (e *Encoder) AtMostOne(weight float64, lits []ir.Lit) {
	for i, a := range lits {
		for _, b := range lits[i+1:] {
			e.AddClause(weight, -a, -b)
		}
	}
}

// ExactlyOne takes 1 + pairs(s) clauses with s² literals.
func (e *Encoder) ExactlyOne(weight float64, lits []ir.Lit) {
	e.AddClause(weight, lits...)
	e.AtMostOne(weight, lits)
}

// OneHot adds weight·(1 − Σx)², which needs no clause.
func (e *Encoder) OneHot(weight float64, lits []ir.Lit) {
	e.Equation(weight, lists.Ones(len(lits)), lits, 1)
}

// Equation adds weight·(c·x − b)².
func (e *Encoder) Equation(weight float64, c []float64, x []ir.Lit, b float64) {
	e.Constant += weight * b * b
	for j := range x {
		e.AddLinear(weight*c[j]*(c[j]-2*b), x[j])
		for k := range j {
			e.AddProduct(2*weight*c[j]*c[k], x[k], x[j])
		}
	}
}

func litsAt(x []ir.Lit, indexes []int) []ir.Lit {
	lits := make([]ir.Lit, len(indexes))
	for i, index := range indexes {
		lits[i] = x[index]
	}
	return lits
}

// OneOfEach asks for exactly one true variable in each group. names has those of the groups.
func (e *Encoder) OneOfEach(prefix string, labels, names []string, groups [][]int, penalty float64) ([]ir.Lit, error) {
	planned := Size{Variables: lists.Count(labels)}
	for _, group := range groups {
		switch s := lists.Count(group); {
		case e.Paper():
			planned.Clauses, planned.Literals = planned.Clauses+1+lists.Pairs(s), planned.Literals+s*s
		case e.Multipliers():
			planned.Terms += s
		default:
			planned.Products += lists.Pairs(s)
		}
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	x := e.Variables(prefix, labels)
	for i, group := range groups {
		switch {
		case e.Paper():
			e.ExactlyOne(penalty, litsAt(x, group))
		case e.Multipliers():
			e.addRow(Row{Name: "exactly one for " + answers.Word(names[i]), C: lists.Ones(len(group)), Variables: group, B: 1, Equality: true}, penalty)
		default:
			e.OneHot(penalty, litsAt(x, group))
		}
	}
	return x, nil
}

// CheapestCover asks for a true variable in each group, at the least cost. Its
// cheapest variable satisfies a group, so the compact encoding charges just more than that.
func (e *Encoder) CheapestCover(prefix string, labels []string, costs []float64, groups [][]int, charged string) (Decoder, error) {
	planned := Size{Variables: lists.Count(labels), Clauses: lists.Count(groups)}
	weights, extra := slices.Repeat([]float64{AboveLargest(costs)}, len(groups)), Margin(costs)
	largest := extra
	for i, group := range groups {
		planned.Literals += lists.Count(group)
		for _, v := range group {
			if !e.Paper() {
				weights[i] = min(weights[i], max(costs[v], 0)+extra)
			}
		}
		largest = max(largest, weights[i])
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	if e.PenaltyFor(charged, largest); e.Penalty != 0 {
		weights = slices.Repeat([]float64{e.Penalty}, len(groups))
	}
	x := e.Variables(prefix, labels)
	for v, cost := range costs {
		e.AddLinear(cost, x[v])
	}
	for i, group := range groups {
		e.AddClause(weights[i], litsAt(x, group)...)
	}
	return TrueAmong(len(x)), nil
}

// OrderProducts counts the products of [encoder.order] on n things.
func OrderProducts(n float64) float64 { return lists.Pairs(n) * max(n-2, 0) }

// Order adds a variable for each pair of labels, and charges weight for each cyclic
// triple, so that only linear orders are free. It returns the literal "u comes before v".
func (e *Encoder) Order(weight float64, labels []string) (before func(u, v int) ir.Lit) {
	first := make(Grid, len(labels))
	for v := range labels {
		for u := range v {
			first[v] = append(first[v], e.NewVar(labels[u]+" before "+labels[v]))
		}
	}
	for w := range labels {
		for v := range w {
			for u := range v {
				uv, uw, vw := first[v][u], first[w][u], first[w][v]
				e.AddLinear(weight, uw)
				e.AddProduct(weight, uv, vw)
				e.AddProduct(-weight, uv, uw)
				e.AddProduct(-weight, vw, uw)
			}
		}
	}
	return func(u, v int) ir.Lit {
		if u < v {
			return first[v][u]
		}
		return -first[u][v]
	}
}
