package reductions

import (
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// ising has spins of ±1. Its terms with I = J are fields. A candidate lists the spins at 1.
type ising struct {
	content.QUBO
	// sign multiplies the couplings and the fields, but not the offset.
	sign      float64
	direction goal
}

func readIsing(in *input) problem {
	m := &ising{sign: 1, direction: in.direction()}
	if in.data != nil {
		m.QUBO = *in.data.QUBO
	} else {
		couplings := in.Get("couplings")
		if !in.Get("fields").Present() {
			couplings.Require("[[1, 2, -1], [2, 3, 1]]")
		}
		m.QUBO = in.quadraticTerms(couplings, "[i, j, J]", in.Get("fields").Items())
		m.Offset = in.Get("offset").Number()
		for i, item := range couplings.Items() {
			if m.Terms[i].I == m.Terms[i].J && in.Err() == nil {
				item.Failf(`a coupling joins two different spins; a field goes under "fields", as [i, h]`)
			}
		}
	}
	energy := "Σ J·s·s + Σ h·s"
	if in.choice("sign", in.options.IsingSign, "plus", "minus") == "minus" {
		m.sign, energy = -1, "−Σ J·s·s − Σ h·s"
	}
	if m.Offset != 0 {
		energy += " + offset"
	}
	in.Convention = map[goal]string{minimize: "least ", maximize: "greatest "}[m.direction] + energy
	return m
}

// encode substitutes s = 2x − 1.
func (m *ising) encode(e *encoder) (decoder, error) {
	if err := e.plan(size{variables: count(m.Labels), products: count(m.Terms)}); err != nil {
		return nil, err
	}
	x := e.variables("spin ", m.Labels)
	e.Constant = float64(m.direction) * m.Offset
	for _, term := range m.Terms {
		weight := float64(m.direction) * m.sign * term.Weight
		if term.I == term.J {
			e.Constant -= weight
			e.AddLinear(2*weight, x[term.I])
			continue
		}
		e.Constant += weight
		e.AddLinear(-2*weight, x[term.I])
		e.AddLinear(-2*weight, x[term.J])
		e.AddProduct(4*weight, x[term.I], x[term.J])
	}
	return trueAmong(len(x)), nil
}

func (m *ising) validate(candidate []int) (float64, error) {
	spins, sum := slices.Repeat([]float64{-1}, len(m.Labels)), 0.0
	for _, v := range candidate {
		spins[v] = 1
	}
	for _, term := range m.Terms {
		if term.I == term.J {
			sum += term.Weight * spins[term.I]
		} else {
			sum += term.Weight * spins[term.I] * spins[term.J]
		}
	}
	return m.sign*sum + m.Offset, nil
}

func (m *ising) describe(candidate []int) Solution {
	up := membership(len(m.Labels), candidate)
	s := Solution{Spins: make(map[string]int, len(up))}
	for v, label := range m.Labels {
		if s.Spins[label] = -1; up[v] {
			s.Spins[label] = 1
		}
	}
	down := where(len(up), func(v int) bool { return !up[v] })
	s.lines = []string{listLine("spins at +1", pick(m.Labels, candidate)), listLine("spins at -1", pick(m.Labels, down))}
	return s
}
