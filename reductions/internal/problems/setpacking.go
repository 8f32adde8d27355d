package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

type setPacking struct{ *family }

func readSetPacking(in *reading.Input) Problem {
	p := setPacking{readFamily(in, "weights")}
	in.NameWeights(p.weights)
	return p
}

func (p setPacking) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	overlaps, err := p.overlaps(e)
	if err != nil {
		return nil, err
	}
	return e.FreeSet(overlaps, "set ", p.weights, "two chosen sets that share an element")
}

// overlaps has the pairs of sets that share an element.
func (f *family) overlaps(e *encoding.Encoder) (encoding.Conflicts, error) {
	holders, most := f.holders(), 0.0
	for _, sets := range holders {
		most += lists.Pairs(lists.Count(sets))
	}
	if err := e.Limits.Allow(lists.Count(f.Names), 2*min(most, lists.Pairs(lists.Count(f.Names)))); err != nil {
		return encoding.Conflicts{}, err
	}
	c := encoding.Conflicts{Labels: f.Names, Each: func(yield func(int, int) bool) {
		metBy := make([]int, len(f.Names))
		for set, members := range f.members {
			for _, element := range members {
				for _, other := range holders[element] {
					if other < set && metBy[other] != set {
						if metBy[other] = set; !yield(other, set) {
							return
						}
					}
				}
			}
		}
	}}
	for range c.Each {
		c.Pairs++
	}
	return c, nil
}

func (p setPacking) Validate(candidate []int) (float64, error) {
	if element := slices.IndexFunc(p.timesCovered(candidate), func(times int) bool { return times > 1 }); element >= 0 {
		return 0, fmt.Errorf("two of its sets contain %s", answers.Word(p.Elements[element]))
	}
	return answers.TotalOf(p.weights, candidate), nil
}
