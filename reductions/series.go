package reductions

import (
	"errors"
	"math"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// Solve calls run with each network that the encoding needs, and returns the best
// of the answers that run returns. Most encodings need one network. Those of the
// paper that take a k, where none is given, get one for each k until a run fails,
// and so does a search for the fewest colours on more than a few vertices.
// A run with a time limit should take 1/left of what remains of it.
func (in *Instance) Solve(settings Settings, run func(e *Encoded, left int) (Answer, error)) (best Answer, err error) {
	return in.SolveDrafts(settings, func(d *Draft, left int) (Answer, error) {
		encoded, err := d.finish()
		if err != nil {
			return Answer{}, err
		}
		return run(encoded, left)
	})
}

// SolveDrafts is [Instance.Solve] for a caller that finishes each network itself.
// run must return the error of a draft's step, since some errors steer the series.
func (in *Instance) SolveDrafts(settings Settings, run func(d *Draft, left int) (Answer, error)) (best Answer, err error) {
	s := &series{in: in, settings: settings, run: run}
	if c, ok := in.problem.(problems.Coloring); ok && in.k == nil && settings.Encoding != ir.Paper && c.NeedsGuesses() {
		err = s.guessColors(c)
	} else {
		err = s.askAsGiven()
	}
	if cut, ok := errors.AsType[encoding.NeedsSink](err); ok {
		err = s.askEachSink(cut.Vertices)
	}
	if bound, ok := errors.AsType[encoding.NeedsK](err); ok {
		err = s.tighten(bound.First)
	}
	return s.best, err
}

// series runs networks for one instance, and keeps the best answer.
type series struct {
	in       *Instance
	settings Settings
	run      func(d *Draft, left int) (Answer, error)
	best     Answer
}

func (s *series) ask(q encoding.Question, left int) (Answer, error) {
	draft := s.in.draft(s.settings, s.settings.encoder(q))
	answer, err := s.run(draft, left)
	if draft.finished && (!s.best.Valid || answer.Rank().Beats(s.best.Rank())) {
		s.best = answer
	}
	return answer, err
}

// askAsGiven runs the network that [Instance.Encode] builds.
func (s *series) askAsGiven() error {
	_, err := s.ask(encoding.Question{K: s.in.k}, 1)
	return err
}

// askEachSink finds the least cut, which parts vertex 0 from some other.
func (s *series) askEachSink(vertices int) error {
	for sink := 1; sink < vertices; sink++ {
		if _, err := s.ask(encoding.Question{K: s.in.k, Sink: sink}, vertices-sink); err != nil {
			return err
		}
	}
	return nil
}

// tighten asks for first, and then for one better than the best until a run fails.
func (s *series) tighten(first float64) error {
	for k := first; k >= 0; k = s.best.Objective - float64(s.in.goal) {
		answer, err := s.ask(encoding.Question{K: new(k)}, 1)
		if _, proved := errors.AsType[*InfeasibleError](err); proved && s.best.Valid {
			return nil
		}
		if err != nil || !answer.Valid {
			return err
		}
	}
	return nil
}

// guessColors starts from the single network, which finds a colouring at once but seldom
// empties a colour. Bold guesses at k follow.
func (s *series) guessColors(c problems.Coloring) error {
	// Each guess gets a small share of the time, since one of them will fail.
	const share, bold = 10, 0.75
	answer, err := s.ask(encoding.Question{}, share)
	fewest := answer.Enough
	for err == nil && answer.Valid && s.best.Objective > 4 {
		answer, err = s.ask(encoding.Question{K: new(math.Floor(bold * s.best.Objective))}, share)
	}
	switch {
	case err != nil || fewest:
		return err
	case s.best.Valid:
		return encoding.NeedsK{First: s.best.Objective - 1}
	}
	return encoding.NeedsK{First: float64(c.EnoughColors())}
}
