package export

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// AsProgram returns the instance as an integer program with its own objective, which may have products of 0-1 variables.
func (in Subject) AsProgram() (*content.Program, error) {
	switch p := in.Problem.(type) {
	case *problems.BinaryProgram:
		return &p.Program, nil
	case *problems.IntegerProgram:
		if len(p.Products) > 0 {
			return &p.Bits.Program, nil
		}
		return &p.Program, nil
	}
	m, hard, err := in.booleanModel(ir.MultiplierRows)
	if err != nil {
		return nil, err
	}
	sign := float64(cmp.Or(in.Goal, reading.Minimize))
	p := &content.Program{Variables: exportedLabels(m), Maximize: sign < 0, Constant: sign * m.Constant, Objective: lists.Scaled(sign, m.Linear), Products: productsOf(m, sign)}
	for _, r := range m.Rows {
		added := content.Row{Name: r.Label, Relation: content.AtMost, RHS: r.Bound}
		if r.Equality {
			added.Relation = content.Equal
		}
		for _, term := range r.Terms {
			added.Terms = append(added.Terms, content.Term{Variable: term.Var, Coefficient: term.Coefficient})
		}
		p.Rows = append(p.Rows, added)
	}
	for i, clause := range m.Clauses {
		r := clauseRow("clause "+strconv.Itoa(i+1), clause.Lits)
		if !hard(i) {
			r.Terms = append(r.Terms, content.Term{Variable: addVariable(p, r.Name+" is false", sign*clause.Weight), Coefficient: 1})
		}
		p.Rows = append(p.Rows, r)
	}
	return p, nil
}

// clauseRow asks for at least one true literal.
func clauseRow(name string, lits []ir.Lit) content.Row {
	r, coefficients := content.Row{Name: name, Relation: content.AtLeast, RHS: 1}, map[int]float64{}
	for _, lit := range lits {
		if lit > 0 {
			coefficients[lit.Var()]++
		} else {
			coefficients[lit.Var()]--
			r.RHS--
		}
	}
	for _, v := range slices.Sorted(maps.Keys(coefficients)) {
		r.Terms = append(r.Terms, content.Term{Variable: int32(v), Coefficient: coefficients[v]})
	}
	return r
}

func addVariable(p *content.Program, name string, cost float64) int32 {
	p.Variables, p.Objective = append(p.Variables, name), append(p.Objective, cost)
	return int32(len(p.Variables) - 1)
}

// Linearised gives each product of 0-1 variables a variable that three rows tie to it. Few solvers take integers and products together.
func Linearised(quadratic *content.Program) *content.Program {
	p := *quadratic
	p.Variables, p.Objective, p.Rows, p.Products = slices.Clone(p.Variables), slices.Clone(p.Objective), slices.Clone(p.Rows), nil
	for _, term := range content.Collected(quadratic.Products) {
		if term.I == term.J {
			p.Objective[term.I] += term.Weight
			continue
		}
		name := p.Variables[term.I] + " and " + p.Variables[term.J]
		both, i, j := ir.Lit(addVariable(&p, name, term.Weight)+1), ir.Lit(term.I+1), ir.Lit(term.J+1)
		p.Rows = append(p.Rows, clauseRow(name+" first", []ir.Lit{-both, i}), clauseRow(name+" second", []ir.Lit{-both, j}), clauseRow(name+" both", []ir.Lit{both, -i, -j}))
	}
	return &p
}
