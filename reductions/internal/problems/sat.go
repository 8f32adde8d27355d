package problems

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Formula is SAT, in which every clause is hard, or weighted partial MaxSAT.
// A candidate lists the true variables.
type Formula struct{ content.CNF }

func readSAT(in *reading.Input) Problem {
	f := readFormula(in)
	if slices.Contains(f.Hard, false) {
		in.Failf("the file has soft clauses; use --problem maxsat")
	}
	f.Weights, f.Hard = make([]float64, len(f.Clauses)), slices.Repeat([]bool{true}, len(f.Clauses))
	return f
}

func readMaxSAT(in *reading.Input) Problem {
	f := readFormula(in)
	in.Unbeatable = new(0.0)
	if f.Weights != nil {
		return f
	}
	f.Weights, f.Hard = lists.Ones(len(f.Clauses)), make([]bool, len(f.Clauses))
	if weights := in.Get("weights"); weights.Present() {
		f.Weights = document.Each(weights, func(v document.Value) float64 { return v.AtLeast(0) })
		in.ExpectCount(weights, len(f.Weights), len(f.Clauses))
	}
	for _, clause := range f.readClauses(in, in.Get("hard")) {
		f.Clauses, f.Weights, f.Hard = append(f.Clauses, clause), append(f.Weights, 0), append(f.Hard, true)
	}
	return f
}

func readFormula(in *reading.Input) *Formula {
	if in.Data != nil {
		return &Formula{*in.Data.CNF}
	}
	f := &Formula{content.CNF{Variables: int(in.Get("variables").Whole(0))}}
	f.Clauses = f.readClauses(in, in.Get("clauses").Require("[[1, -2], [2, 3]]"))
	return f
}

func (f *Formula) readClauses(in *reading.Input, list document.Value) [][]int32 {
	declared := in.Get("variables").Present()
	return document.Each(list, func(clause document.Value) []int32 {
		return document.Each(clause, func(item document.Value) int32 {
			literal := item.Whole(reading.AnyNumber)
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

func (f *Formula) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	planned, soft := encoding.Size{Variables: float64(f.Variables)}, 0.0
	for i, clause := range f.Clauses {
		if f.Hard[i] && len(clause) == 0 {
			return nil, encoding.Infeasible("clause %d is empty", i+1)
		}
		if soft += f.Weights[i]; f.Hard[i] || f.Weights[i] > 0 {
			planned.Clauses, planned.Literals = planned.Clauses+1, planned.Literals+lists.Count(clause)
		}
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	var hard float64
	switch {
	case soft == 0:
		hard = e.AnyPenalty("a false clause")
	case slices.Contains(f.Hard, true):
		hard = e.PenaltyFor("a false hard clause", soft+encoding.Margin(f.Weights))
	}
	e.Variables("", lists.Numbered("v", f.Variables))
	var lits []ir.Lit
	for i, clause := range f.Clauses {
		lits = lits[:0]
		for _, literal := range clause {
			lits = append(lits, ir.Lit(literal))
		}
		if f.Hard[i] {
			e.AddClause(hard, lits...)
		} else if f.Weights[i] > 0 {
			e.SoftClause(f.Weights[i], lits...)
		}
	}
	return encoding.TrueAmong(f.Variables), nil
}

func (f *Formula) Validate(candidate []int) (falsified float64, err error) {
	value, broken := answers.Membership(f.Variables, candidate), 0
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

func (f *Formula) Describe(candidate []int) answers.Solution {
	s := answers.Solution{Assignment: answers.Assigned(lists.Numbered("", f.Variables), candidate).Assignment}
	words := make([]string, f.Variables)
	for v, literal := range s.Assignment {
		words[v] = strconv.Itoa(literal)
	}
	s.Lines = []string{answers.ListLine("assignment", words)}
	return s
}
