package programs

import (
	"cmp"
	"math"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// exact refuses a sum that has left the range in which integers are exact.
func exact(p *scan.Parser, sum float64) float64 {
	if math.Abs(sum) >= source.MaxExact {
		p.Fail("the coefficients add up to 2^53 (9.0e15) or more and cannot stay exact; scale them down")
	}
	return sum
}

// collect sorts terms in place, and adds up those that share a variable.
func collect(p *scan.Parser, terms []content.Term) []content.Term {
	slices.SortStableFunc(terms, func(a, b content.Term) int { return cmp.Compare(a.Variable, b.Variable) })
	collected := terms[:0]
	for _, term := range terms {
		if last := len(collected) - 1; last >= 0 && collected[last].Variable == term.Variable {
			collected[last].Coefficient = exact(p, collected[last].Coefficient+term.Coefficient)
		} else {
			collected = append(collected, term)
		}
	}
	return collected
}
