package reductions

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

// row is the constraint c·x = b or c·x ≤ b, in whole numbers.
type row struct {
	name      string
	c         []float64
	variables []int
	b         float64
	equality  bool
	// price is [ir.Row.Price].
	price float64
}

func (r row) reach() (lowest, highest float64) {
	for _, c := range r.c {
		lowest, highest = lowest+min(c, 0), highest+max(c, 0)
	}
	return lowest, highest
}

// slack returns the coefficients whose subset sums are all that the row can fall short by.
func (r row) slack() []float64 {
	lowest, _ := r.reach()
	if r.equality || r.b == lowest {
		return nil
	}
	return binarySteps(r.b - lowest)
}

// binarySteps returns the fewest whole numbers whose subset sums are just those from 0 to span.
func binarySteps(span float64) []float64 {
	room := uint64(span)
	steps := make([]float64, bits.Len64(room))
	for i := range steps {
		step := min(uint64(1)<<i, room)
		steps[i], room = float64(step), room-step
	}
	return steps
}

// linearProgram minimises cost·x under the rows, with a variable for each label
// and then the slack variables of any squared errors.
func (e *encoder) linearProgram(prefix string, labels []string, cost []float64, rows []row, penalty float64) (decoder, error) {
	return e.quadraticProgram(prefix, labels, cost, 0, rows, penalty)
}

// quadraticProgram is linearProgram with room for products, which the caller adds.
func (e *encoder) quadraticProgram(prefix string, labels []string, cost []float64, products float64, rows []row, penalty float64) (decoder, error) {
	planned := size{variables: count(labels), products: products}
	var binding []row
	for _, r := range rows {
		switch lowest, highest := r.reach(); {
		case r.b < lowest || r.equality && r.b > highest:
			return nil, infeasible("no choice can meet %s", r.name)
		case r.equality || highest > r.b:
			binding = append(binding, r)
		}
	}
	for _, r := range binding {
		if e.multipliers() {
			planned.terms += count(r.c)
		} else {
			planned.variables += count(r.slack())
			planned.products += pairs(count(r.c) + count(r.slack()))
		}
	}
	if err := e.plan(planned); err != nil {
		return nil, err
	}
	x := e.variables(prefix, labels)
	for v, c := range cost {
		e.AddLinear(c, x[v])
	}
	for _, r := range binding {
		if e.multipliers() {
			e.addRow(r, penalty)
			continue
		}
		lits := litsAt(x, r.variables)
		for _, step := range r.slack() {
			lits = append(lits, e.NewVar("slack "+formatNumber(step)+" of "+r.name))
		}
		e.equation(penalty, slices.Concat(r.c, r.slack()), lits, r.b)
	}
	return trueAmong(len(labels)), nil
}

// addRow hands a row to the model as it is, for a cell of its own.
func (e *encoder) addRow(r row, penalty float64) {
	coefficients := make(map[int]float64, len(r.c))
	for i, v := range r.variables {
		coefficients[v] += r.c[i]
	}
	added := ir.Row{Label: r.name, Bound: r.b, Equality: r.equality, Weight: penalty, Price: r.price}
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
