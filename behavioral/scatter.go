package behavioral

import (
	"cmp"
	"math"
	"slices"
)

// scatter chooses the candidates for a network with row cells. What suits those varies by a factor of 100 from one
// instance to the next, and far from it no run is valid, so there is no slope to climb. Each round
// repeats the best two candidates of the last, tries settings near them, and some from the whole range.
type scatter struct{ drawn int }

const keptCandidates, nearCandidates, wideCandidates = 2, 4, 4

func (s *scatter) first() []Settings {
	candidates := []Settings{{Noise: 1, Pump: 1}}
	for len(candidates) < keptCandidates+nearCandidates+wideCandidates {
		candidates = append(candidates, s.wide())
	}
	return candidates
}

func (s *scatter) next(candidates []Settings, standings [][]standing) (next []Settings) {
	// Only a search's best run counts in the end, so a candidate is judged by its best few.
	const judged = 4
	order, lead := make([]int, len(candidates)), make([]float64, len(candidates))
	for i, runs := range standings {
		order[i], standings[i] = i, slices.SortedFunc(slices.Values(runs), standing.compare)[:min(len(runs), judged)]
	}
	for i := range candidates {
		for _, others := range standings {
			lead[i] += winningShare(standings[i], others)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lead[b], lead[a]) })
	for _, i := range order[:keptCandidates] {
		next = append(next, candidates[i])
	}
	for i := range nearCandidates {
		next = append(next, next[i%keptCandidates].moved(s.near()))
	}
	for range wideCandidates {
		next = append(next, s.wide())
	}
	return next
}

// draw returns the next point of Halton's sequence, which fills the unit cube evenly.
func (s *scatter) draw() (point [4]float64) {
	s.drawn++
	for axis, base := range []int{2, 3, 5, 7} {
		for rest, digit := s.drawn, 1.0; rest > 0; rest /= base {
			digit /= float64(base)
			point[axis] += digit * float64(rest%base)
		}
	}
	return point
}

// within goes a part of the way from low to high, in equal ratios.
func within(low, high, part float64) float64 { return low * math.Pow(high/low, part) }

// wide returns settings from the whole range. Stiffer rows want more of everything else too.
func (s *scatter) wide() Settings {
	p := s.draw()
	stiffness := within(0.4, 30, p[0])
	return Settings{}.moved(Settings{
		Stiffness: stiffness, Learning: math.Pow(stiffness, 0.6) * within(0.4, 2.5, p[2]),
		Noise: math.Pow(stiffness, 0.2) * within(0.7, 3, p[3]), Pump: within(0.75, 3, p[1]),
	})
}

func (s *scatter) near() Settings {
	p := s.draw()
	around := func(factor, part float64) float64 { return within(1/factor, factor, part) }
	return Settings{Stiffness: around(2, p[0]), Learning: around(2, p[2]), Noise: around(1.6, p[3]), Pump: around(1.3, p[1])}
}
