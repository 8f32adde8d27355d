package pipeline

import (
	"context"

	"github.com/oscgen/oscgen/reductions"
)

// Series yields the networks of an encoding that may need several; see [reductions.Instance.Solve].
// It encodes in a goroutine of its own, which can be left behind when the time is up.
type Series struct {
	turns   chan Turn
	answers chan reductions.Answer
	// err is set before turns is closed.
	err error
}

// Turn is one network of a series. It should have 1/Left of the time that remains.
type Turn struct {
	// Job is nil at the end of the series. Its warnings are not printed yet.
	Job  *Job
	Left int
}

// Series starts to encode a job that has been read. The caller must stop it.
func (j *Job) Series() *Series {
	s := &Series{turns: make(chan Turn, 1), answers: make(chan reductions.Answer)}
	go func() {
		defer close(s.turns)
		_, s.err = j.SolveDrafts(j.Settings, func(draft *reductions.Draft, left int) (reductions.Answer, error) {
			one := j.From(Encode)
			one.draft, one.inSeries = draft, true
			if err := one.Through(Schedule); err != nil {
				return reductions.Answer{}, err
			}
			s.turns <- Turn{one, left}
			if answer, open := <-s.answers; open {
				return answer, nil
			}
			return reductions.Answer{}, context.Canceled
		})
	}()
	return s
}

// Next waits for a network, whose answer must then be given.
func (s *Series) Next() (Turn, error) {
	if turn, open := <-s.turns; open {
		return turn, nil
	}
	return Turn{}, s.err
}

// Answer gives the answer of the last network, on which the next may depend.
func (s *Series) Answer(answer reductions.Answer) { s.answers <- answer }

// Stop lets the goroutine end.
func (s *Series) Stop() { close(s.answers) }
