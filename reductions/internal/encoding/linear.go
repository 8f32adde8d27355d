package encoding

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Row is the constraint c·x = b or c·x ≤ b, in whole numbers.
type Row struct {
	Name      string
	C         []float64
	Variables []int
	B         float64
	Equality  bool
	// Price is [ir.Row.Price].
	Price float64
}

func (r Row) reach() (lowest, highest float64) {
	for _, c := range r.C {
		lowest, highest = lowest+min(c, 0), highest+max(c, 0)
	}
	return lowest, highest
}

// Slack returns the coefficients whose subset sums are all that the row can fall short by.
func (r Row) Slack() []float64 {
	lowest, _ := r.reach()
	if r.Equality || r.B == lowest {
		return nil
	}
	return BinarySteps(r.B - lowest)
}

// BinarySteps returns the fewest whole numbers whose subset sums are just those from 0 to span.
func BinarySteps(span float64) []float64 {
	room := uint64(span)
	steps := make([]float64, bits.Len64(room))
	for i := range steps {
		step := min(uint64(1)<<i, room)
		steps[i], room = float64(step), room-step
	}
	return steps
}

// LinearProgram minimises cost·x under the rows, with a variable for each label
// and then the slack variables of any squared errors.
func (e *Encoder) LinearProgram(prefix string, labels []string, cost []float64, rows []Row, penalty float64) (Decoder, error) {
	return e.QuadraticProgram(prefix, labels, cost, 0, rows, penalty)
}

// QuadraticProgram is linearProgram with room for products, which the caller adds.
func (e *Encoder) QuadraticProgram(prefix string, labels []string, cost []float64, products float64, rows []Row, penalty float64) (Decoder, error) {
	planned := Size{Variables: lists.Count(labels), Products: products}
	var binding []Row
	for _, r := range rows {
		switch lowest, highest := r.reach(); {
		case r.B < lowest || r.Equality && r.B > highest:
			return nil, Infeasible("no choice can meet %s", r.Name)
		case r.Equality || highest > r.B:
			binding = append(binding, r)
		}
	}
	for _, r := range binding {
		if e.Multipliers() {
			planned.Terms += lists.Count(r.C)
		} else {
			planned.Variables += lists.Count(r.Slack())
			planned.Products += lists.Pairs(lists.Count(r.C) + lists.Count(r.Slack()))
		}
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	x := e.Variables(prefix, labels)
	for v, c := range cost {
		e.AddLinear(c, x[v])
	}
	for _, r := range binding {
		if e.Multipliers() {
			e.addRow(r, penalty)
			continue
		}
		lits := litsAt(x, r.Variables)
		for _, step := range r.Slack() {
			lits = append(lits, e.NewVar("slack "+answers.FormatNumber(step)+" of "+r.Name))
		}
		e.Equation(penalty, slices.Concat(r.C, r.Slack()), lits, r.B)
	}
	return TrueAmong(len(labels)), nil
}

// addRow hands a row to the model as it is, for a cell of its own.
func (e *Encoder) addRow(r Row, penalty float64) {
	coefficients := make(map[int]float64, len(r.C))
	for i, v := range r.Variables {
		coefficients[v] += r.C[i]
	}
	added := ir.Row{Label: r.Name, Bound: r.B, Equality: r.Equality, Weight: penalty, Price: r.Price}
	for _, v := range slices.Sorted(maps.Keys(coefficients)) {
		if c := coefficients[v]; c != 0 {
			added.Terms = append(added.Terms, ir.Term{Var: int32(v), Coefficient: c})
		}
	}
	if len(added.Terms) > 0 {
		e.Rows = append(e.Rows, tightened(added))
	} else if d := added.Violation(nil); d > 0 {
		e.Constant += penalty * d * d
	}
}

// tightened cuts an inequality's coefficients to the most that it can be broken by. The same choices meet
// it, and a "big M" no longer drowns the other terms.
func tightened(r ir.Row) ir.Row {
	worst := -r.Bound
	for _, t := range r.Terms {
		worst += max(t.Coefficient, 0)
	}
	if r.Equality || worst <= 0 {
		return r
	}
	for i, t := range r.Terms {
		r.Bound -= max(t.Coefficient-worst, 0)
		r.Terms[i].Coefficient = math.Copysign(min(math.Abs(t.Coefficient), worst), t.Coefficient)
	}
	return r
}
