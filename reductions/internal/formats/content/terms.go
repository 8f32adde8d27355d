package content

import (
	"cmp"
	"slices"
)

// Collected returns the terms in order, with I ≤ J, those of one pair added up, and none of weight 0.
func Collected(terms []QUBOTerm) []QUBOTerm {
	sorted := make([]QUBOTerm, len(terms))
	for i, t := range terms {
		sorted[i] = QUBOTerm{min(t.I, t.J), max(t.I, t.J), t.Weight}
	}
	slices.SortStableFunc(sorted, func(a, b QUBOTerm) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) })
	sums := sorted[:0]
	for _, t := range sorted {
		if last := len(sums) - 1; last >= 0 && sums[last].I == t.I && sums[last].J == t.J {
			sums[last].Weight += t.Weight
		} else {
			sums = append(sums, t)
		}
	}
	return slices.DeleteFunc(sums, func(t QUBOTerm) bool { return t.Weight == 0 })
}
