package problems

import (
	"fmt"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// HittingSet meets every set; if exact, as Karp has it, in just one element.
// A candidate lists the chosen elements.
type HittingSet struct {
	*family
	costs []float64
	exact bool
}

func readHittingSet(in *reading.Input) Problem {
	h := &HittingSet{family: readFamily(in, ""), exact: in.Get("exact").Bool()}
	in.RequireOrder("costs", "elements", h.Elements)
	h.costs = weightsOrOnes(in, "costs", h.Elements, "elements")
	in.NameWeights(h.costs)
	if h.exact {
		if in.Goal = reading.Decide; in.Get("costs").Present() {
			in.Get("costs").Failf("an exact hitting set is a yes/no problem and takes no costs")
		}
	}
	return h
}

func (h *HittingSet) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if set := firstEmpty(h.members); set >= 0 {
		return nil, encoding.Infeasible("set %s is empty", answers.Word(h.Names[set]))
	}
	if !h.exact {
		return e.CheapestCover("element ", h.Elements, h.costs, h.members, "a set that is not met")
	}
	x, err := e.OneOfEach("element ", h.Elements, h.Names, h.members, e.AnyPenalty("a set that is not met exactly once"))
	return encoding.TrueAmong(len(x)), err
}

func (h *HittingSet) Validate(candidate []int) (float64, error) {
	chosen := answers.Membership(len(h.Elements), candidate)
	for set, members := range h.members {
		hits := 0
		for _, element := range members {
			if chosen[element] {
				hits++
			}
		}
		if hits == 0 || h.exact && hits > 1 {
			return 0, fmt.Errorf("it meets set %s %d times", answers.Word(h.Names[set]), hits)
		}
	}
	return answers.TotalOf(h.costs, candidate), nil
}

func (h *HittingSet) Describe(candidate []int) answers.Solution {
	return answers.Solution{Elements: lists.Pick(h.Elements, candidate)}
}
