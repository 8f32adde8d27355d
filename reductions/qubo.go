package reductions

import (
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// qubo minimises a quadratic function. A candidate lists the variables at 1.
type qubo struct {
	content.QUBO
	constant float64
}

func readQUBO(in *input) problem {
	if in.data != nil {
		return &qubo{QUBO: *in.data.QUBO}
	}
	q := &qubo{constant: in.Get("constant").Number()}
	var factors []document.Value
	for _, item := range in.Get("terms").Require("[[1, 1, -3], [1, 2, 2]]").Items() {
		parts := item.Tuple(3, 3, "[i, j, weight], with i = j for a linear term")
		factors, q.Terms = append(factors, parts[0], parts[1]), append(q.Terms, content.QUBOTerm{Weight: parts[2].Number()})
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
	e.Constant = q.constant
	for _, term := range q.Terms {
		e.AddProduct(term.Weight, x[term.I], x[term.J])
	}
	return trueAmong(len(x)), nil
}

func (q *qubo) validate(candidate []int) (float64, error) {
	one, value := membership(len(q.Labels), candidate), q.constant
	for _, term := range q.Terms {
		if one[term.I] && one[term.J] {
			value += term.Weight
		}
	}
	return value, nil
}

func (q *qubo) describe(candidate []int) Solution { return assigned(q.Labels, candidate) }
