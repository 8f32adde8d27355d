package problems

import (
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Ising has spins of ±1. Its terms with I = J are fields. A candidate lists the spins at 1.
type Ising struct {
	content.QUBO
	// Sign multiplies the couplings and the fields, but not the offset.
	Sign      float64
	direction reading.Goal
}

func readIsing(in *reading.Input) Problem {
	m := &Ising{Sign: 1, direction: readDirection(in)}
	if in.Data != nil {
		m.QUBO = *in.Data.QUBO
	} else {
		couplings := in.Get("couplings")
		if !in.Get("fields").Present() {
			couplings.Require("[[1, 2, -1], [2, 3, 1]]")
		}
		m.QUBO = readTerms(in, couplings, "[i, j, J]", in.Get("fields").Items())
		m.Offset = in.Get("offset").Number()
		for i, item := range couplings.Items() {
			if m.Terms[i].I == m.Terms[i].J && in.Err() == nil {
				item.Failf(`a coupling joins two different spins; a field goes under "fields", as [i, h]`)
			}
		}
	}
	energy := "Σ J·s·s + Σ h·s"
	if in.Choice("sign", in.IsingSign, "plus", "minus") == "minus" {
		m.Sign, energy = -1, "−Σ J·s·s − Σ h·s"
	}
	if m.Offset != 0 {
		energy += " + offset"
	}
	in.Convention = map[reading.Goal]string{reading.Minimize: "least ", reading.Maximize: "greatest "}[m.direction] + energy
	return m
}

// Encode substitutes s = 2x − 1.
func (m *Ising) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if err := e.Plan(encoding.Size{Variables: lists.Count(m.Labels), Products: lists.Count(m.Terms)}); err != nil {
		return nil, err
	}
	x := e.Variables("spin ", m.Labels)
	e.Constant = float64(m.direction) * m.Offset
	for _, term := range m.Terms {
		weight := float64(m.direction) * m.Sign * term.Weight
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
	return encoding.TrueAmong(len(x)), nil
}

func (m *Ising) Validate(candidate []int) (float64, error) {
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
	return m.Sign*sum + m.Offset, nil
}

func (m *Ising) Describe(candidate []int) answers.Solution {
	up := answers.Membership(len(m.Labels), candidate)
	s := answers.Solution{Spins: make(map[string]int, len(up))}
	for v, label := range m.Labels {
		if s.Spins[label] = -1; up[v] {
			s.Spins[label] = 1
		}
	}
	down := lists.Where(len(up), func(v int) bool { return !up[v] })
	s.Lines = []string{answers.ListLine("spins at +1", lists.Pick(m.Labels, candidate)), answers.ListLine("spins at -1", lists.Pick(m.Labels, down))}
	return s
}
