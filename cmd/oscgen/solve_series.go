package main

import (
	"context"
	"errors"
	"time"

	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/reductions"
)

// gaveUp reports whether an error only says that the time limit or a signal ended the context.
func gaveUp(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
}

// solve reads the problem and runs its networks, all within the time limit. It returns the best result.
func (s *solveCommand) solve(c *console) (*result, error) {
	if s.TimeLimit > 0 {
		defer c.limitTime(s.TimeLimit)()
	}
	ctx := c.context()
	instance, err := pool.Await(ctx, func() (*reductions.Instance, error) { return s.load(c) })
	if gaveUp(ctx, err) {
		return s.withoutRun(c, &reductions.Instance{Problem: s.Problem}, "the problem was read")
	} else if err != nil {
		return nil, err
	}
	best, err := s.runSeries(c, instance)
	if gaveUp(ctx, err) && best == nil {
		return s.withoutRun(c, instance, "the network was built")
	} else if gaveUp(ctx, err) {
		return best, nil
	}
	return best, err
}

// withoutRun returns the result of a search that was stopped before something was done.
func (s *solveCommand) withoutRun(c *console, instance *reductions.Instance, before string) (*result, error) {
	if c.interrupted() {
		return nil, context.Canceled
	}
	r := &result{Problem: instance.Problem, Status: statusNotFound, Engine: s.Engine, Unlocked: []unlocked{}, job: job{Instance: instance}}
	if r.Problem == "" {
		r.Problem = "unknown"
	}
	c.notef("the time limit ran out before %s, so no run was made", before)
	return r, nil
}

// runSeries runs each network that the encoding needs, and returns the best result so far, even with an error.
func (s *solveCommand) runSeries(c *console, instance *reductions.Instance) (best *result, err error) {
	ctx, networks := c.context(), startSeries(instance)
	defer networks.stop()
	for {
		next, err := pool.Await(ctx, networks.next)
		if proved := infeasibleResult(instance, err); proved != nil {
			return proved, nil
		}
		switch {
		case gaveUp(ctx, err), err == nil && next.Encoded == nil:
			return best, err
		case err != nil && best != nil && best.answer.Valid && errors.Is(err, errNoMemory):
			c.notef("warning: the search for a better answer ends here: %v", err)
			return best, nil
		case err != nil:
			return nil, s.encodingError(err)
		case best != nil && ctx.Err() != nil:
			return best, nil
		}
		var limit time.Duration
		if deadline, limited := ctx.Deadline(); limited {
			limit = max(time.Until(deadline)/time.Duration(next.left), time.Millisecond)
		}
		c.warn(next.Warnings)
		r, err := s.search(c, job{instance, next.Encoded}, limit)
		if err != nil {
			return best, err
		}
		if best == nil || r.answer.Rank().Beats(best.answer.Rank()) {
			best = r
		}
		networks.answers <- r.answer
	}
}

// series has [reductions.Instance.Solve] encode in a goroutine of its own, which can be left behind when the time is up.
type series struct {
	networks chan seriesNetwork
	answers  chan reductions.Answer
	// err is set before networks is closed.
	err error
}

// seriesNetwork should have 1/left of the time that remains.
type seriesNetwork struct {
	*reductions.Encoded
	left int
}

func startSeries(instance *reductions.Instance) *series {
	s := &series{networks: make(chan seriesNetwork, 1), answers: make(chan reductions.Answer)}
	go func() {
		defer close(s.networks)
		_, s.err = instance.Solve(instance.Settings, func(encoded *reductions.Encoded, left int) (reductions.Answer, error) {
			s.networks <- seriesNetwork{encoded, left}
			if answer, open := <-s.answers; open {
				return answer, nil
			}
			return reductions.Answer{}, context.Canceled
		})
	}()
	return s
}

// next returns a network, whose answer must then be sent, or none at the end of the series.
func (s *series) next() (seriesNetwork, error) {
	if network, open := <-s.networks; open {
		return network, nil
	}
	return seriesNetwork{}, s.err
}

func (s *series) stop() { close(s.answers) }
