package export

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// AsQuadratic returns a model without constraints whose lowest energy is that of the instance's Boolean model.
func (in Subject) AsQuadratic() (*content.QUBO, error) {
	if spins, ok := in.Problem.(*problems.Ising); ok {
		model := &content.QUBO{Labels: spins.Labels, Domain: content.Spin, Offset: float64(in.Goal) * spins.Offset}
		for _, term := range spins.Terms {
			term.Weight *= float64(in.Goal) * spins.Sign
			model.Terms = append(model.Terms, term)
		}
		return model, nil
	}
	m, _, err := in.booleanModel(ir.SquaredRows)
	if err != nil {
		return nil, err
	}
	e := &encoding.Encoder{Model: ir.Model{Labels: slices.Clone(m.Labels), Constant: m.Constant, Linear: slices.Clone(m.Linear), Products: slices.Clone(m.Products)}}
	// squared charges for c·lits ≤ b or c·lits = b.
	squared := func(weight float64, r encoding.Row, lits []ir.Lit) error {
		slack := r.Slack()
		if err := in.Limits.Allow(lists.Count(e.Labels), 2*(lists.Count(e.Products)+lists.Pairs(lists.Count(lits)+lists.Count(slack)))); err != nil {
			return err
		}
		for _, step := range slack {
			lits = append(lits, e.NewVar("slack "+answers.FormatNumber(step)+" of "+r.Name))
		}
		e.Equation(weight, slices.Concat(r.C, slack), lits, r.B)
		return nil
	}
	for i, clause := range m.Clauses {
		switch lits := clause.Lits; {
		case len(lits) == 0:
			e.Constant += clause.Weight
		case len(lits) <= 2:
			e.AddProduct(clause.Weight, -lits[0], -lits[len(lits)-1])
		default:
			atLeastOne := encoding.Row{Name: "clause " + strconv.Itoa(i+1), C: lists.Scaled(-1, lists.Ones(len(lits))), B: -1}
			err = cmp.Or(err, squared(clause.Weight, atLeastOne, slices.Clone(lits)))
		}
	}
	for _, stored := range m.Rows {
		r, lits := encoding.Row{Name: stored.Label, B: stored.Bound, Equality: stored.Equality}, []ir.Lit{}
		for _, term := range stored.Terms {
			r.C, lits = append(r.C, term.Coefficient), append(lits, ir.Lit(term.Var+1))
		}
		err = cmp.Or(err, squared(stored.Weight, r, lits))
	}
	model := &content.QUBO{Labels: exportedLabels(&e.Model), Domain: content.Binary, Offset: e.Constant, Terms: productsOf(&e.Model, 1)}
	for v, weight := range e.Linear {
		model.Terms = append(model.Terms, content.QUBOTerm{I: int32(v), J: int32(v), Weight: weight})
	}
	return model, cmp.Or(err, e.Check())
}

func productsOf(m *ir.Model, factor float64) []content.QUBOTerm {
	terms := make([]content.QUBOTerm, len(m.Products))
	for i, p := range m.Products {
		terms[i] = content.QUBOTerm{I: p.I, J: p.J, Weight: factor * p.Weight}
	}
	return terms
}

// pottsModel writes a native graph's energy in 0-1 variables: one for a node of two phases, or else one for each of its states.
func pottsModel(g *ir.Graph) (*ir.Model, error) {
	weightOf := map[[2]int32]float64{}
	for _, l := range g.Links {
		weightOf[[2]int32{l.From, l.To}] = l.Weight
	}
	free := func(node int32) bool { return g.Nodes[node].Clamp == nil }
	oneWay := func(l ir.Link) bool {
		return free(l.From) && free(l.To) && weightOf[[2]int32{l.To, l.From}] != l.Weight
	}
	if slices.ContainsFunc(g.Links, oneWay) || slices.ContainsFunc(g.Nodes, func(n ir.Node) bool { return n.Start != nil }) {
		return nil, errors.New("this network reaches its answer through one-way links or from a prescribed start, not as the minimum of an energy, so it has no model to export")
	}
	m, inState := &ir.Model{Constant: g.Offset}, make([][]ir.Lit, len(g.Nodes))
	along := func(a, b complex128) float64 { return answers.WithoutRounding(real(a)*real(b) + imag(a)*imag(b)) }
	for i, pull := range g.Pulls() {
		if !free(int32(i)) {
			continue
		}
		for s := range ir.State(g.Q) {
			switch {
			case g.Q > 2:
				inState[i] = append(inState[i], m.NewVar(g.Nodes[i].Label+" in state "+s.Name(g.Q)))
			case s == ir.F:
				inState[i] = append(inState[i], -m.NewVar(g.Nodes[i].Label))
			default:
				inState[i] = append(inState[i], -inState[i][0])
			}
			m.AddLinear(-g.Scale*along(pull, s.Phasor(g.Q)), inState[i][s])
		}
	}
	// What a node could gain by being in no state, or in several.
	gains := make([]float64, len(g.Nodes))
	for _, l := range g.Links {
		gains[l.To] += math.Abs(g.Scale*l.Weight) * float64(g.Q)
		for a, from := range inState[l.From] {
			for b, to := range inState[l.To] {
				m.AddProduct(g.Scale*l.Weight/2*along(ir.State(a).Phasor(g.Q), ir.State(b).Phasor(g.Q)), from, to)
			}
		}
	}
	for i, lits := range inState {
		if len(lits) > 2 {
			r := ir.Row{Label: "one state for " + g.Nodes[i].Label, Bound: 1, Equality: true, Weight: gains[i] + 1}
			for _, x := range lits {
				r.Terms, r.Weight = append(r.Terms, ir.Term{Var: int32(x.Var()), Coefficient: 1}), r.Weight+math.Abs(m.Linear[x.Var()])
			}
			m.Rows = append(m.Rows, r)
		}
	}
	return m, nil
}
