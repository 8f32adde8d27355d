package problems

import (
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// QUBO optimises a quadratic function. A candidate lists the variables at 1.
type QUBO struct {
	content.QUBO
	direction reading.Goal
}

func readQUBO(in *reading.Input) Problem {
	q := &QUBO{}
	switch {
	case in.Data == nil:
		q.QUBO = readTerms(in, in.Get("terms").Require("[[1, 1, -3], [1, 2, 2]]"), "[i, j, weight], with i = j for a linear term", nil)
		q.Offset = in.Get("constant").Number()
	case in.Data.Program != nil:
		p := in.Data.Program
		q.QUBO = content.QUBO{Labels: p.Variables, Terms: p.Products, Offset: p.Constant}
		for v, weight := range p.Objective {
			q.Terms = append(q.Terms, content.QUBOTerm{I: int32(v), J: int32(v), Weight: weight})
		}
		if p.Maximize {
			in.Goal = reading.Maximize
		}
	default:
		q.QUBO = *in.Data.QUBO
	}
	q.direction = readDirection(in)
	return q
}

// isQUBO reports whether a program has only 0-1 variables and an objective.
func isQUBO(p *content.Program) bool { return len(p.Rows) == 0 && p.Bounds == nil }

// readDirection settles whether a quadratic model is minimised or maximised.
func readDirection(in *reading.Input) reading.Goal {
	if in.Get("maximize").Bool() || in.Maximize {
		in.Goal = reading.Maximize
	}
	return in.Goal
}

// readTerms reads a list of [i, j, weight], and then linear terms as [i, weight].
func readTerms(in *reading.Input, list document.Value, shape string, linear []document.Value) (q content.QUBO) {
	var factors []document.Value
	add := func(i, j, weight document.Value) {
		factors, q.Terms = append(factors, i, j), append(q.Terms, content.QUBOTerm{Weight: weight.Number()})
	}
	for _, item := range list.Items() {
		parts := item.Tuple(3, 3, shape)
		add(parts[0], parts[1], parts[2])
	}
	for _, item := range linear {
		parts := item.Tuple(2, 2, "[i, h]")
		add(parts[0], parts[0], parts[1])
	}
	variables := in.Labels("variables", factors)
	q.Labels = variables.Labels
	for i := range q.Terms {
		q.Terms[i].I, q.Terms[i].J = int32(variables.Of(factors[2*i])), int32(variables.Of(factors[2*i+1]))
	}
	return q
}

func (q *QUBO) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if err := e.Plan(encoding.Size{Variables: lists.Count(q.Labels), Products: lists.Count(q.Terms)}); err != nil {
		return nil, err
	}
	x := e.Variables("variable ", q.Labels)
	e.Constant = float64(q.direction) * q.Offset
	for _, term := range q.Terms {
		e.AddProduct(float64(q.direction)*term.Weight, x[term.I], x[term.J])
	}
	return encoding.TrueAmong(len(x)), nil
}

func (q *QUBO) Validate(candidate []int) (float64, error) {
	one, value := answers.Membership(len(q.Labels), candidate), q.Offset
	for _, term := range q.Terms {
		if one[term.I] && one[term.J] {
			value += term.Weight
		}
	}
	return value, nil
}

func (q *QUBO) Describe(candidate []int) answers.Solution {
	return answers.Assigned(q.Labels, candidate)
}
