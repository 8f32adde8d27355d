package reductions

import (
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// qubo optimises a quadratic function. A candidate lists the variables at 1.
type qubo struct {
	content.QUBO
	direction goal
}

func readQUBO(in *input) problem {
	q := &qubo{}
	switch {
	case in.data == nil:
		q.QUBO = in.quadraticTerms(in.Get("terms").Require("[[1, 1, -3], [1, 2, 2]]"), "[i, j, weight], with i = j for a linear term", nil)
		q.Offset = in.Get("constant").Number()
	case in.data.Program != nil:
		p := in.data.Program
		q.QUBO = content.QUBO{Labels: p.Variables, Terms: p.Products, Offset: p.Constant}
		for v, weight := range p.Objective {
			q.Terms = append(q.Terms, content.QUBOTerm{I: int32(v), J: int32(v), Weight: weight})
		}
		if p.Maximize {
			in.goal = maximize
		}
	default:
		q.QUBO = *in.data.QUBO
	}
	q.direction = in.direction()
	return q
}

// isQUBO reports whether a program has only 0-1 variables and an objective.
func isQUBO(p *content.Program) bool { return len(p.Rows) == 0 && p.Bounds == nil }

// direction settles whether a quadratic model is minimised or maximised.
func (in *input) direction() goal {
	if in.Get("maximize").Bool() || in.options.Maximize {
		in.goal = maximize
	}
	return in.goal
}

// quadraticTerms reads a list of [i, j, weight], and then linear terms as [i, weight].
func (in *input) quadraticTerms(list document.Value, shape string, linear []document.Value) (q content.QUBO) {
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
	variables := in.labels("variables", factors)
	q.Labels = variables.labels
	for i := range q.Terms {
		q.Terms[i].I, q.Terms[i].J = int32(variables.of(factors[2*i])), int32(variables.of(factors[2*i+1]))
	}
	return q
}

func (q *qubo) encode(e *encoder) (decoder, error) {
	if err := e.plan(size{variables: count(q.Labels), products: count(q.Terms)}); err != nil {
		return nil, err
	}
	x := e.variables("variable ", q.Labels)
	e.Constant = float64(q.direction) * q.Offset
	for _, term := range q.Terms {
		e.AddProduct(float64(q.direction)*term.Weight, x[term.I], x[term.J])
	}
	return trueAmong(len(x)), nil
}

func (q *qubo) validate(candidate []int) (float64, error) {
	one, value := membership(len(q.Labels), candidate), q.Offset
	for _, term := range q.Terms {
		if one[term.I] && one[term.J] {
			value += term.Weight
		}
	}
	return value, nil
}

func (q *qubo) describe(candidate []int) Solution { return assigned(q.Labels, candidate) }
