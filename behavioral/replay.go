package behavioral

import (
	"context"

	"github.com/oscgen/oscgen/ir"
)

// traces is about how often a replay shows its phases.
const traces = 1000

// thinned passes on enough of a run's steps to make [traces], and the last.
func thinned(trace func(float64, []float64), steps int) func(float64, []float64) {
	if trace == nil {
		return nil
	}
	left, every := steps+1, steps/traces+1
	return func(time float64, phases []float64) {
		if time == 0 || left%every == 0 {
			trace(time, phases)
		}
		left--
	}
}

// Replay makes one run of a search again, bit for bit, and returns its final
// readings. It calls trace at the start, at the end and up to about a thousand
// times between, with phases that may be wrapped. Give it the search's options.
func Replay(ctx context.Context, network *ir.Network, options SearchOptions, record Record, trace func(time float64, phases []float64)) ([]ir.Reading, error) {
	if options.Mode == Discrete {
		outcome, err := Run(ctx, network, RunOptions{Seed: record.Seed, Mode: Discrete, Trace: trace})
		if err != nil {
			return nil, err
		}
		return outcome.Readings, nil
	}
	s, err := newSearch(network, options)
	if err != nil {
		return nil, err
	}
	if s.wiring != nil {
		outcome, err := s.runOne(ctx, record, thinned(trace, record.Cycles*SwitchedSteps))
		if err != nil {
			return nil, err
		}
		return outcome.Readings, nil
	}
	w := s.newWorker()
	job, err := w.job(ctx, []Record{record})
	if err != nil {
		return nil, err
	}
	due, end := 0.0, job.Schedule.Duration()
	job.Window = func() {}
	job.Watch = func(time float64) {
		if trace != nil && (time >= due || time == end) {
			due = time + end/traces
			trace(time, w.runner.Phases(0))
		}
	}
	if !w.runner.Run(job) {
		return nil, ctx.Err()
	}
	return w.runner.Readings(0, true), nil
}
