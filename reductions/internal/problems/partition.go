package problems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Partition splits numbers in two. A candidate lists one part. The energy is the squared difference.
type Partition struct{ numberList }

func readPartition(in *reading.Input) Problem {
	p := &Partition{readNumberList(in, 1)}
	in.Unbeatable = new(math.Mod(floats.Sum(p.numbers), 2))
	return p
}

func (p *Partition) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	n := len(p.numbers)
	if e.Paper() {
		// Doubling keeps an odd total whole.
		half := encoding.Row{Name: "the balance", C: lists.Scaled(2, p.numbers), Variables: lists.FirstIndexes(n), B: floats.Sum(p.numbers), Equality: true}
		return e.LinearProgram("", p.labels(), nil, []encoding.Row{half}, 1)
	}
	g, err := e.Native(2, p.labels(), lists.Pairs(float64(n)))
	if err != nil {
		return nil, err
	}
	g.Scale, g.Offset = 2, floats.Dot(p.numbers, p.numbers)
	for i, a := range p.numbers {
		for j, b := range p.numbers[:i] {
			g.Couple(j, i, a*b)
		}
	}
	g.Finish()
	return encoding.TrueAmong(n), nil
}

func (p *Partition) Validate(candidate []int) (difference float64, err error) {
	for i, chosen := range answers.Membership(len(p.numbers), candidate) {
		if chosen {
			difference += p.numbers[i]
		} else {
			difference -= p.numbers[i]
		}
	}
	return math.Abs(difference), nil
}

func (p *Partition) Describe(candidate []int) answers.Solution {
	items := lists.Pick(p.Names, candidate)
	rest := lists.Where(len(p.numbers), func(i int) bool { return !slices.Contains(candidate, i) })
	return answers.Solution{Items: items, Lines: []string{answers.ListLine("items", items), p.sumLine("their sum", candidate), p.sumLine("the others", rest)}}
}
