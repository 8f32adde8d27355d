package reductions

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// formula is SAT, in which every clause is hard, or weighted partial MaxSAT.
// A candidate lists the true variables.
type formula struct{ content.CNF }

func readSAT(in *input) problem {
	f := in.formula()
	if slices.Contains(f.Hard, false) {
		in.failf("the file has soft clauses; use --problem maxsat")
	}
	f.Weights, f.Hard = make([]float64, len(f.Clauses)), slices.Repeat([]bool{true}, len(f.Clauses))
	return f
}

func readMaxSAT(in *input) problem {
	f := in.formula()
	in.unbeatable = new(0.0)
	if f.Weights != nil {
		return f
	}
	f.Weights, f.Hard = ones(len(f.Clauses)), make([]bool, len(f.Clauses))
	if weights := in.Get("weights"); weights.Present() {
		f.Weights = document.Each(weights, func(v document.Value) float64 { return v.AtLeast(0) })
		in.expectCount(weights, len(f.Weights), len(f.Clauses))
	}
	for _, clause := range f.readClauses(in, in.Get("hard")) {
		f.Clauses, f.Weights, f.Hard = append(f.Clauses, clause), append(f.Weights, 0), append(f.Hard, true)
	}
	return f
}

func (in *input) formula() *formula {
	if in.data != nil {
		return &formula{*in.data.CNF}
	}
	f := &formula{content.CNF{Variables: int(in.Get("variables").Whole(0))}}
	f.Clauses = f.readClauses(in, in.Get("clauses").Require("[[1, -2], [2, 3]]"))
	return f
}

func (f *formula) readClauses(in *input, list document.Value) [][]int32 {
	declared := in.Get("variables").Present()
	return document.Each(list, func(clause document.Value) []int32 {
		return document.Each(clause, func(item document.Value) int32 {
			literal := item.Whole(anyNumber)
			switch variable := math.Abs(literal); {
			case variable == 0:
				item.Failf("0 is not a literal; variables count from 1, and a clause needs no closing 0")
			case variable >= math.MaxInt32:
				item.Failf("variable %.0f is beyond the largest, %d", variable, math.MaxInt32-1)
			case declared && int(variable) > f.Variables:
				item.Failf("variable %.0f is beyond variables = %d", variable, f.Variables)
			default:
				f.Variables = max(f.Variables, int(variable))
			}
			return int32(literal)
		})
	})
}

func (f *formula) encode(e *encoder) (decoder, error) {
	planned, soft := size{variables: float64(f.Variables)}, 0.0
	for i, clause := range f.Clauses {
		if f.Hard[i] && len(clause) == 0 {
			return nil, infeasible("clause %d is empty", i+1)
		}
		if soft += f.Weights[i]; f.Hard[i] || f.Weights[i] > 0 {
			planned.clauses, planned.literals = planned.clauses+1, planned.literals+count(clause)
		}
	}
	if err := e.plan(planned); err != nil {
		return nil, err
	}
	var hard float64
	switch {
	case soft == 0:
		hard = e.anyPenalty("a false clause")
	case slices.Contains(f.Hard, true):
		hard = e.penalty("a false hard clause", soft+margin(f.Weights))
	}
	e.variables("", numbered("v", f.Variables))
	var lits []ir.Lit
	for i, clause := range f.Clauses {
		lits = lits[:0]
		for _, literal := range clause {
			lits = append(lits, ir.Lit(literal))
		}
		if f.Hard[i] {
			e.AddClause(hard, lits...)
		} else if f.Weights[i] > 0 {
			e.softClause(f.Weights[i], lits...)
		}
	}
	return trueAmong(f.Variables), nil
}

func (f *formula) validate(candidate []int) (falsified float64, err error) {
	value, broken := membership(f.Variables, candidate), 0
	for i, clause := range f.Clauses {
		if slices.ContainsFunc(clause, func(l int32) bool { return l > 0 && value[l-1] || l < 0 && !value[-l-1] }) {
			continue
		}
		if falsified += f.Weights[i]; f.Hard[i] {
			broken++
		}
	}
	if broken > 0 {
		return 0, fmt.Errorf("it falsifies %d of %d clauses", broken, len(f.Clauses))
	}
	return falsified, nil
}

func (f *formula) describe(candidate []int) Solution {
	s := Solution{Assignment: assigned(numbered("", f.Variables), candidate).Assignment}
	words := make([]string, f.Variables)
	for v, literal := range s.Assignment {
		words[v] = strconv.Itoa(literal)
	}
	s.lines = []string{listLine("assignment", words)}
	return s
}
