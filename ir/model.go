package ir

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Lit is a literal as DIMACS writes it: v+1 for variable v, −(v+1) for its negation.
type Lit int32

// Var returns the index of the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) - 1 }

// Holds reports whether the literal is true under the assignment x.
func (l Lit) Holds(x []bool) bool { return x[l.Var()] == (l > 0) }

// Product is the cost term Weight·x[I]·x[J], with I < J.
type Product struct {
	I      int32   `json:"i"`
	J      int32   `json:"j"`
	Weight float64 `json:"weight"`
}

// Clause costs Weight, which is positive, when none of its literals is true.
type Clause struct {
	Lits   []Lit   `json:"literals"`
	Weight float64 `json:"weight"`
}

// Model is a function of 0/1 variables to minimise: a quadratic cost plus the
// weight of each violated clause or row. The zero value is an empty model.
type Model struct {
	// Labels says what each variable stands for, in the user's terms.
	Labels   []string  `json:"labels"`
	Constant float64   `json:"constant"`
	Linear   []float64 `json:"linear"`
	// Products may name a pair more than once; such terms add up.
	Products []Product `json:"products,omitempty"`
	Clauses  []Clause  `json:"clauses,omitempty"`
	// Soft has the indexes of the clauses that an answer may break. Only clause cells tell them from the others.
	Soft []int `json:"soft,omitempty"`
	// Rows are linear constraints. A model that has them has no clauses, and only it may have the next two.
	Rows      []Row         `json:"rows,omitempty"`
	Connected *Connectivity `json:"connected,omitempty"`
	// Goal is the cost at or below which a search may stop. It adds nothing to the energy.
	Goal *float64 `json:"goal,omitempty"`
}

// NewVar adds a variable and returns its positive literal.
func (m *Model) NewVar(label string) Lit {
	m.Labels = append(m.Labels, label)
	m.Linear = append(m.Linear, 0)
	return Lit(len(m.Labels))
}

// AddLinear adds weight to the cost when a is true.
func (m *Model) AddLinear(weight float64, a Lit) {
	if a < 0 {
		m.Constant += weight
		weight = -weight
	}
	m.Linear[a.Var()] += weight
}

// AddProduct adds weight to the cost when a and b are both true.
func (m *Model) AddProduct(weight float64, a, b Lit) {
	switch {
	case weight == 0 || a == -b:
	case a == b:
		m.AddLinear(weight, a)
	case a < 0:
		m.AddLinear(weight, b)
		m.AddProduct(-weight, -a, b)
	case b < 0:
		m.AddProduct(weight, b, a)
	default:
		m.Products = append(m.Products, Product{int32(min(a, b)) - 1, int32(max(a, b)) - 1, weight})
	}
}

// AddClause adds weight to the energy when none of lits is true. It copies lits.
func (m *Model) AddClause(weight float64, lits ...Lit) {
	m.Clauses = append(m.Clauses, Clause{slices.Clone(lits), weight})
}

// Energy returns the cost of x plus the weights of the clauses and rows that x violates.
func (m *Model) Energy(x []bool) float64 {
	energy := m.Constant
	for v, h := range m.Linear {
		if x[v] {
			energy += h
		}
	}
	for _, p := range m.Products {
		if x[p.I] && x[p.J] {
			energy += p.Weight
		}
	}
	for _, c := range m.Clauses {
		if !slices.ContainsFunc(c.Lits, func(l Lit) bool { return l.Holds(x) }) {
			energy += c.Weight
		}
	}
	return energy + m.RowPenalty(x)
}

// Assignment reads the model's variables from the states of its graph. A
// variable is true when its oscillator is in T.
func (m *Model) Assignment(states []State) []bool {
	x := make([]bool, len(m.Labels))
	for v := range x {
		x[v] = states[v] == T
	}
	return x
}

// maxExact is the magnitude up to which float64 adds integers without rounding.
const maxExact = 1 << 53

// Check reports the first broken invariant, or weights so large that the energy
// would be rounded.
func (m *Model) Check() error {
	n := len(m.Labels)
	if len(m.Linear) != n {
		return fmt.Errorf("the model has %d variables but %d linear terms", n, len(m.Linear))
	}
	total := math.Abs(m.Constant)
	for _, h := range m.Linear {
		total += math.Abs(h)
	}
	for i, p := range m.Products {
		if p.I < 0 || p.I >= p.J || int(p.J) >= n {
			return fmt.Errorf("product %d joins variables %d and %d; it needs 0 ≤ i < j < %d", i, p.I, p.J, n)
		}
		total += math.Abs(p.Weight)
	}
	for i, c := range m.Clauses {
		if !(c.Weight > 0) {
			return fmt.Errorf("clause %d has weight %g; it must be positive", i, c.Weight)
		}
		for _, l := range c.Lits {
			if v := l.Var(); v < 0 || v >= n {
				return fmt.Errorf("clause %d has literal %d, but there are %d variables", i, l, n)
			}
		}
		total += c.Weight
	}
	for _, i := range m.Soft {
		if i < 0 || i >= len(m.Clauses) {
			return fmt.Errorf("clause %d is marked as soft, but there are %d clauses", i, len(m.Clauses))
		}
	}
	if !(total < maxExact) {
		return fmt.Errorf("the weights add up to %.3g, and energies are exact only below 2^53 (9.0e15); scale the weights down", total)
	}
	return m.checkRows()
}

// simplified returns a model of equal energy in which like products are merged,
// no clause names a variable twice, and clauses of at most foldUpTo literals
// (2 at most) have become cost terms. origins maps its clauses to those of m.
func (m *Model) simplified(foldUpTo int) (out *Model, origins []int) {
	return m.simplifiedBy(func(_, literals int) bool { return literals <= foldUpTo })
}

// simplifiedBy is simplified with a choice for each clause.
func (m *Model) simplifiedBy(fold func(clause, literals int) bool) (out *Model, origins []int) {
	out = &Model{Labels: m.Labels, Constant: m.Constant, Linear: slices.Clone(m.Linear), Products: slices.Clone(m.Products)}
	out.Clauses, origins = slices.Grow(out.Clauses, len(m.Clauses)), slices.Grow(origins, len(m.Clauses))
	for i, c := range m.Clauses {
		lits, tautology := distinctLiterals(c.Lits)
		switch {
		case tautology:
		case !fold(i, len(lits)):
			out.Clauses = append(out.Clauses, Clause{lits, c.Weight})
			origins = append(origins, i)
		case len(lits) == 0:
			out.Constant += c.Weight
		default:
			out.AddProduct(c.Weight, -lits[0], -lits[len(lits)-1])
		}
	}
	slices.SortFunc(out.Products, func(a, b Product) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) })
	merged := out.Products[:0]
	for _, p := range out.Products {
		if last := len(merged) - 1; last >= 0 && merged[last].I == p.I && merged[last].J == p.J {
			merged[last].Weight += p.Weight
		} else {
			merged = append(merged, p)
		}
	}
	out.Products = slices.DeleteFunc(merged, func(p Product) bool { return p.Weight == 0 })
	return out, origins
}

func distinctLiterals(lits []Lit) (distinct []Lit, tautology bool) {
	distinct = slices.Clone(lits)
	slices.SortFunc(distinct, func(a, b Lit) int { return cmp.Or(cmp.Compare(a.Var(), b.Var()), cmp.Compare(a, b)) })
	distinct = slices.Compact(distinct)
	for i := 1; i < len(distinct); i++ {
		if distinct[i] == -distinct[i-1] {
			return nil, true
		}
	}
	return distinct, false
}
