package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

type setCover struct{ *family }

func readSetCover(in *reading.Input) Problem { return setCover{readFamily(in, "costs")} }

func (c setCover) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	holders, err := c.coverable()
	if err != nil {
		return nil, err
	}
	return e.CheapestCover("set ", c.Names, c.weights, holders, "an element that is not covered")
}

func (f *family) coverable() ([][]int, error) {
	holders := f.holders()
	if element := firstEmpty(holders); element >= 0 {
		return nil, encoding.Infeasible("no set contains %s", answers.Word(f.Elements[element]))
	}
	return holders, nil
}

func (c setCover) Validate(candidate []int) (float64, error) {
	if element := slices.Index(c.timesCovered(candidate), 0); element >= 0 {
		return 0, fmt.Errorf("it does not cover %s", answers.Word(c.Elements[element]))
	}
	return answers.TotalOf(c.weights, candidate), nil
}
