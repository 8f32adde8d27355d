package engine

import (
	"context"
	"sync"
	"time"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Engine runs a design: [Model] in the behavioural model, and [Simulator] in ngspice or VACASK. All
// go through [behavioral.Search], and so share its threads, its tallies and its choice of the best run.
type Engine interface {
	Search(ctx context.Context, design Design, request Request) (*Result, error)
}

// Design is a network with what it is built from. Each seed is another chip as well as another start.
type Design struct {
	Network *ir.Network
	Profile *emit.Profile
	emit.Imperfections
	// Standalone makes each chip a macro, which only a simulator of transistors can run.
	Standalone bool
}

// Chip builds the design for a seed.
func (d Design) Chip(seed uint64) (*emit.Chip, error) {
	chip, err := emit.Realize(d.Network, d.Profile, seed, d.Imperfections)
	if err == nil && d.Standalone {
		chip.Circuit.Standalone = true
		_, err = chip.Circuit.Macro()
	}
	return chip, err
}

// ChipUnlessEnded is Chip, but does not wait for a large one once ctx has ended.
func (d Design) ChipUnlessEnded(ctx context.Context, seed uint64) (*emit.Chip, error) {
	return pool.Await(ctx, func() (*emit.Chip, error) { return d.Chip(seed) })
}

// Request says which runs to make. The engine fills in the options that describe the hardware.
type Request struct {
	behavioral.SearchOptions
	// KeepLog asks for [Result.Log].
	KeepLog bool
	// Started, if set, is the moment from which the time limit counts.
	Started time.Time
	// OnWaves, if set, has each of a circuit simulator's runs, before OnRun and OnEnd do.
	OnWaves func(behavioral.Record, *Run)
	// OnShare, if set, is told how far a circuit simulator has come with a run. It is called from several goroutines at once.
	OnShare func(seed uint64, share float64)
}

// Result is the outcome of a search in any engine.
type Result struct {
	*behavioral.Result
	// Frequency is the circuit's, in hertz. It is zero if the runs were of no circuit that can be built, and Warning may then say why.
	Frequency float64
	Warning   string
	// Cycles adds up those of all runs, and Longest is the most of one.
	Cycles, Longest int
	Log             Log
	// Replay makes one of the model's runs again; see [behavioral.Replay].
	Replay func(ctx context.Context, record behavioral.Record, trace func(float64, []float64)) ([]ir.Reading, error)
}

func search(ctx context.Context, network *ir.Network, options behavioral.SearchOptions, request Request, result *Result) (_ *Result, err error) {
	if options.TimeLimit > 0 && !request.Started.IsZero() {
		options.TimeLimit = max(options.TimeLimit-time.Since(request.Started), time.Millisecond)
	}
	onRun := options.OnRun
	options.OnRun = func(record behavioral.Record) {
		result.Cycles, result.Longest = result.Cycles+record.Cycles, max(result.Longest, record.Cycles)
		if request.KeepLog {
			result.Log.add(record)
		}
		if onRun != nil {
			onRun(record)
		}
	}
	result.Result, err = behavioral.Search(ctx, network, options)
	return result, err
}

// Search simulates one chip for each seed. Its CPU times are the simulator's.
func (s Simulator) Search(ctx context.Context, design Design, request Request) (*Result, error) {
	first, err := design.ChipUnlessEnded(ctx, request.Seed)
	if err != nil {
		return nil, err
	}
	var waves sync.Map // from a run's end until its turn comes
	options, spent := request.SearchOptions, time.Duration(0)
	options.Each = func(ctx context.Context, each behavioral.RunOptions) (*behavioral.Outcome, error) {
		chip, err := design.ChipUnlessEnded(ctx, each.Seed)
		if err != nil {
			return nil, err
		}
		run, err := s.Run(ctx, chip.Circuit, design.Network.Graph, func(share float64) {
			if request.OnShare != nil {
				request.OnShare(each.Seed, share)
			}
		})
		if err != nil {
			return nil, err
		}
		waves.Store(each.Seed, run)
		return &behavioral.Outcome{Readings: run.Final, Cycles: run.Cycles}, nil
	}
	options.OnRun = func(record behavioral.Record) {
		stored, _ := waves.LoadAndDelete(record.Seed)
		if spent += stored.(*Run).CPUTime; request.OnWaves != nil {
			request.OnWaves(record, stored.(*Run))
		}
		if request.OnRun != nil {
			request.OnRun(record)
		}
	}
	result, err := search(ctx, design.Network, options, request, &Result{Frequency: first.Circuit.Frequency()})
	if err != nil {
		return nil, err
	}
	result.CPUTime, result.RunTime, result.Kernel = spent, spent/time.Duration(max(result.Runs, 1)), ""
	return result, nil
}
