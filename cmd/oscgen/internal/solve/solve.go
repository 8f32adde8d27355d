// Package solve runs a problem's networks in an engine, and sums up the runs as text, JSON or a page.
package solve

import (
	"context"
	"errors"
	"time"

	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/budget"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/reductions"
)

// Options say which runs to make.
type Options struct {
	// Engine is the name of one. Simulator is used unless that is [engine.Behavioral].
	Engine    string
	Simulator engine.Simulator
	// Runs and Threads are left to the engine if they are zero.
	Runs, Threads int
	// TimeLimit covers all the work. Target, if set, is an objective at which the search may stop before that.
	TimeLimit time.Duration
	Target    *float64
	// Discrete asks for [behavioral.Discrete].
	Discrete bool
	// KeepRuns keeps what [Result.Page] needs.
	KeepRuns bool
}

// Run reads the job's problem and runs its networks, all within the time limit. It returns the best result.
func (s Options) Run(job *pipeline.Job) (*Result, error) {
	if s.TimeLimit > 0 {
		defer job.Console.LimitTime(s.TimeLimit)()
	}
	// A copy is read, since the reading may be left behind.
	ctx, j := job.Console.Context(), job.From(pipeline.Read)
	_, err := pool.Await(ctx, func() (struct{}, error) { return struct{}{}, j.Through(pipeline.Read) })
	if gaveUp(ctx, err) {
		unread := *job
		unread.Instance = &reductions.Instance{Problem: job.Input.Options.Problem}
		return s.withoutRun(&unread, "the problem was read")
	} else if err != nil {
		return nil, err
	}
	best, err := s.runSeries(j)
	if gaveUp(ctx, err) && best == nil {
		return s.withoutRun(j, "the network was built")
	} else if gaveUp(ctx, err) {
		return best, nil
	}
	return best, err
}

// gaveUp reports whether an error only says that the time limit or a signal ended the context.
func gaveUp(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
}

// withoutRun returns the result of a search that was stopped before something was done.
func (s Options) withoutRun(j *pipeline.Job, before string) (*Result, error) {
	if j.Console.Interrupted() {
		return nil, context.Canceled
	}
	r := &Result{Problem: j.Problem, Status: StatusNotFound, Engine: s.Engine, Unlocked: []unlocked{}, job: j}
	if r.Problem == "" {
		r.Problem = "unknown"
	}
	j.Console.Notef("the time limit ran out before %s, so no run was made", before)
	return r, nil
}

// runSeries runs each network that the encoding needs, and returns the best result so far, even with an error.
func (s Options) runSeries(j *pipeline.Job) (best *Result, err error) {
	c := j.Console
	ctx, networks := c.Context(), j.Series()
	defer networks.Stop()
	for {
		next, err := pool.Await(ctx, networks.Next)
		if proved := Infeasible(j, err); proved != nil {
			return proved, nil
		}
		switch {
		case gaveUp(ctx, err), err == nil && next.Job == nil:
			return best, err
		case err != nil && best != nil && best.Answer.Valid && errors.Is(err, budget.ErrNoMemory):
			c.Notef("warning: the search for a better answer ends here: %v", err)
			return best, nil
		case err != nil:
			return nil, j.Input.Blame(err)
		case best != nil && ctx.Err() != nil:
			return best, nil
		}
		var limit time.Duration
		if deadline, limited := ctx.Deadline(); limited {
			limit = max(time.Until(deadline)/time.Duration(next.Left), time.Millisecond)
		}
		c.Warn(next.Job.Warnings)
		r, err := s.search(next.Job, limit)
		if err != nil {
			return best, err
		}
		if best == nil || r.Answer.Rank().Beats(best.Answer.Rank()) {
			best = r
		}
		networks.Answer(r.Answer)
	}
}
