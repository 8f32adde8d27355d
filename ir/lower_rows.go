package ir

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// lowerRows gives a cell to each row, and one to the goal.
func lowerRows(m *Model, options LowerOptions) (*Graph, error) {
	if options.Phases == 2 || options.Encoding == Paper {
		return nil, errors.New("row cells need the compact encoding on 3 phases; --rows squared has neither limit")
	}
	if options.Counters > 0 {
		return lowerInhibited(m, options)
	}
	folded, _ := m.simplified(0)
	terms := 0
	for _, r := range m.Rows {
		terms += len(r.Terms)
	}
	if err := options.Limits.allowCells(len(m.Labels), len(folded.Products), terms); err != nil {
		return nil, err
	}
	g := costGraph(m, folded)
	g.Finish()
	g.anchorEnergy(make([]State, len(m.Labels)), folded.Constant)

	defaults, s := m.rowDefaults(), g.scales()
	contrast := m.contrast()
	if len(g.Links) > 0 {
		contrast = max(contrast, s.spread/2)
	}
	confinement := max(defaults.confinement/defaults.cost*exactKeep*contrast, confinementPerAttraction*s.attraction)
	for i, r := range m.Rows {
		cell := newRowCell(i, r)
		cell.Reach = exactKeep*cell.Unit*m.price(r, cell.Unit) + confinement*defaults.reach/defaults.confinement
		for n := range cell.Taps {
			cell.Taps[n].Push = cell.Taps[n].Sense / cell.Unit
		}
		g.Rows = append(g.Rows, cell)
	}
	if terms := m.costTerms(); m.Goal != nil && len(terms) > 0 {
		g.Rows = append(g.Rows, newRowCell(GoalOrigin, Row{Terms: terms, Bound: *m.Goal - m.Constant}))
	}
	return g.confinedOnThreePhases(confinement), nil
}

func newRowCell(origin int, r Row) RowCell {
	const finest = 1e-9 // of a typical coefficient
	terms, bound, step := r.Terms, r.Bound, 0.0
	cell := RowCell{Origin: origin, Taps: make([]Tap, len(terms)), Bound: bound, Equality: r.Equality}
	for i, t := range terms {
		cell.Taps[i] = Tap{Var: t.Var, Sense: t.Coefficient}
		cell.Unit += t.Coefficient * t.Coefficient / float64(len(terms))
	}
	cell.Unit = math.Sqrt(cell.Unit)
	for _, t := range terms {
		// Whole numbers have an exact divisor, however large they are.
		noise := min(finest*cell.Unit, 0.5)
		for size := math.Abs(t.Coefficient); size > noise; {
			step, size = size, math.Abs(math.Remainder(step, size))
		}
	}
	// A bound between two sums is as good as the lower one. If that is an equality's, nothing meets it.
	if cell.Margin = step / 2; !r.Equality {
		cell.Bound = step * math.Floor((bound+min(finest*step, 0.25))/step)
	} else if past := bound - step*math.Floor(bound/step); past > 0 {
		cell.Margin = min(past, step-past) / 2
	}
	return cell
}

func (m *Model) costTerms() (terms []Term) {
	for v, h := range m.Linear {
		if h != 0 {
			terms = append(terms, Term{int32(v), h})
		}
	}
	return terms
}

// satisfyingFlip is a flip that brings a row nearer to holding: by its size, for its cost.
type satisfyingFlip struct{ cost, size float64 }

// satisfyingFlips looks at one row alone, with each variable where the cost wants it. It returns the flips that would
// mend the row, and the cost per unit of the last one that it takes. Only sizes follow from this, and no state.
func (m *Model) satisfyingFlips(r Row) (flips []satisfyingFlip, price float64) {
	excess := -r.Bound
	for _, t := range r.Terms {
		if m.Linear[t.Var] < 0 {
			excess += t.Coefficient
		}
	}
	if excess == 0 || excess < 0 && !r.Equality {
		return nil, 0
	}
	for _, t := range r.Terms {
		if h := m.Linear[t.Var]; (t.Coefficient*excess > 0) == (h < 0) {
			flips = append(flips, satisfyingFlip{math.Abs(h), math.Abs(t.Coefficient)})
		}
	}
	slices.SortStableFunc(flips, func(a, b satisfyingFlip) int { return cmp.Compare(a.cost/a.size, b.cost/b.size) })
	left := math.Abs(excess)
	for _, c := range flips {
		if price, left = c.cost/c.size, left-c.size; left <= 0 {
			break
		}
	}
	return flips, price
}

// price returns [Row.Price], or else an estimate. Other rows may make a row as costly as its variables are.
func (m *Model) price(r Row, unit float64) float64 {
	if r.Price != 0 {
		return r.Price
	}
	const room = 1.6
	mean := 0.0
	for _, t := range r.Terms {
		mean += math.Abs(m.Linear[t.Var]) / float64(len(r.Terms))
	}
	_, own := m.satisfyingFlips(r)
	return room * max(own, mean/unit)
}

// contrast returns the difference in cost that the search must resolve: that between the
// closest rivals for a row, at the row's own price. It is far less than a cost, which a multiplier cancels.
func (m *Model) contrast() float64 {
	const rivals, tie = 4, 1e-9
	var contrasts, costs []float64
	for _, r := range m.Rows {
		var gaps []float64
		flips, price := m.satisfyingFlips(r)
		for _, c := range flips {
			if gap := math.Abs(c.cost - price*c.size); gap > tie*c.cost {
				gaps = append(gaps, gap)
			}
		}
		slices.Sort(gaps)
		if gaps = gaps[:min(len(gaps), rivals)]; len(gaps) > 0 {
			mean := 0.0
			for _, gap := range gaps {
				mean += gap / float64(len(gaps))
			}
			contrasts = append(contrasts, mean)
		}
	}
	for _, t := range m.costTerms() {
		costs = append(costs, math.Abs(t.Coefficient))
	}
	// Near ties would otherwise ask for more range than an amplifier has.
	const leastShare = 1.0 / 128
	typical := median(costs)
	return cmp.Or(max(cmp.Or(median(contrasts), typical), leastShare*typical), 1)
}
