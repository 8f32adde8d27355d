package behavioral

import (
	"context"

	"github.com/oscgen/oscgen/ir"
)

// thinned passes on the first and the last moment of a run, and about a thousand between. Call last after the run.
func thinned(trace func(float64, []float64), length float64) (each func(float64, []float64), last func()) {
	const traces = 1000
	var due, pendingTime float64
	var pending []float64
	each = func(time float64, phases []float64) {
		if pendingTime, pending = time, phases; time >= due {
			due, pending = time+length/traces, nil
			trace(time, phases)
		}
	}
	return each, func() {
		if pending != nil {
			trace(pendingTime, pending)
		}
	}
}

// Replay makes one run of a search again, bit for bit, and returns its final
// readings. It calls trace at the start, at the end and up to about a thousand
// times between, with phases that may be wrapped. Give it the search's options.
func Replay(ctx context.Context, network *ir.Network, options SearchOptions, record Record, trace func(time float64, phases []float64)) ([]ir.Reading, error) {
	s, err := newSearch(network, options)
	if err != nil {
		return nil, err
	}
	run := s.runOptions(record.Seed)
	if run.FinalOnly = true; trace != nil {
		length := record.Settings.Duration
		if record.Cycles > 0 {
			length = float64(record.Cycles) * s.Hardware.hardware(network).Cycle
		}
		if s.Mode == Discrete {
			length = 0
		}
		var last func()
		run.Trace, last = thinned(trace, length)
		defer last()
	}
	var outcome *Outcome
	if s.program == nil {
		outcome, err = s.runAlone(ctx, run)
	} else {
		outcome, err = s.runInLane(ctx, record, run)
	}
	if err != nil {
		return nil, err
	}
	return outcome.Readings, nil
}

func (s *search) runInLane(ctx context.Context, record Record, options RunOptions) (*Outcome, error) {
	job, program, err := s.job(ctx, []Record{record})
	if err != nil {
		return nil, err
	}
	return simulate(ctx, program.NewRunner(s.kernel, 1), s.network.Graph, job, options)
}
