package problems

import (
	"fmt"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

type exactCover struct{ *family }

func readExactCover(in *reading.Input) Problem { return exactCover{readFamily(in, "")} }

func (c exactCover) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	holders, err := c.coverable()
	if err != nil {
		return nil, err
	}
	x, err := e.OneOfEach("set ", c.Names, c.Elements, holders, e.AnyPenalty("an element that is not covered exactly once"))
	return encoding.TrueAmong(len(x)), err
}

func (c exactCover) Validate(candidate []int) (float64, error) {
	for element, times := range c.timesCovered(candidate) {
		if times != 1 {
			return 0, fmt.Errorf("it covers %s %d times", answers.Word(c.Elements[element]), times)
		}
	}
	return lists.Count(candidate), nil
}
