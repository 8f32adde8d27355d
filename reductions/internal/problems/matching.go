package problems

import (
	"fmt"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// matching is three-dimensional matching: an exact cover of the values in all
// three places. A candidate lists the chosen triples.
type matching struct {
	exactCover
	triples [][]string
	// size is the number of values in the place that has most.
	size int
}

func readMatching(in *reading.Input) Problem {
	m := &matching{exactCover: exactCover{&family{}}}
	triples := document.Each(in.Get("triples").Require("[[1, 2, 1], [2, 1, 2]]"), func(item document.Value) []document.Value {
		return item.Tuple(3, 3, "three labels")
	})
	m.Names, m.members, m.triples = lists.Numbered("", len(triples)), make([][]int, len(triples)), make([][]string, len(triples))
	for place := range 3 {
		uses := make([]document.Value, len(triples))
		for i, triple := range triples {
			uses[i] = triple[place]
		}
		values := in.Labels("values", uses)
		for i, use := range uses {
			m.members[i], m.triples[i] = append(m.members[i], len(m.Elements)+values.Of(use)), append(m.triples[i], use.Label())
		}
		for _, value := range values.Labels {
			m.Elements = append(m.Elements, fmt.Sprintf("%s in place %d", value, place+1))
		}
		m.size = max(m.size, len(values.Labels))
	}
	return m
}

func (m *matching) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if len(m.Elements) != 3*m.size {
		return nil, encoding.Infeasible("the three places do not have equally many values")
	}
	if !e.Paper() {
		return m.exactCover.Encode(e)
	}
	overlaps, err := m.overlaps(e)
	if err != nil {
		return nil, err
	}
	return e.FreeSetInSlots(overlaps, m.size)
}

func (m *matching) Describe(candidate []int) answers.Solution {
	s := m.exactCover.Describe(candidate)
	for _, i := range candidate {
		s.Lines = append(s.Lines, answers.ListLine("triple "+m.Names[i], m.triples[i]))
	}
	return s
}
