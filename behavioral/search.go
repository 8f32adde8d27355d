package behavioral

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/oscgen/oscgen/behavioral/internal/kernel"
	"github.com/oscgen/oscgen/behavioral/internal/lanes"
	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/ir"
)

// defaultRuns is the number of runs of a search that has neither Runs nor a TimeLimit.
const defaultRuns = 64

// SearchOptions steers [Search].
type SearchOptions struct {
	// Seed is the first run's; run i has Seed + i.
	Seed uint64
	// Runs caps the number of runs. Without a time limit all of them (64 if zero) are made,
	// whatever the judge says, and all with the network's own schedule.
	Runs int
	// TimeLimit, if positive, keeps the search going until then or until the
	// judge has had enough, with ever longer runs and nearby settings.
	TimeLimit time.Duration
	// KeepSchedule makes a search with a time limit use the network's schedule only.
	KeepSchedule bool
	// Threads is the number of cores to use; zero means all.
	Threads int
	Mode    Mode
	// Judge rates states. If nil, every state is valid and its score is its energy.
	Judge Judge
	// StepScale multiplies the rings' longest time step; zero means 1. Use 0.5 to see whether results have converged.
	StepScale float64
	// Kernel is one of [Kernels]; empty means the fastest.
	Kernel string
	// Hardware has the circuit's terms, as in [Simulate]. Its seed, mode, step, duration, start and trace are not used.
	Hardware RunOptions
	// Detuning, if set, returns each node's frequency error in one run, in radians per cycle. It replaces
	// the Hardware's. Like the next two, it is called from several goroutines at once.
	Detuning func(seed uint64) []float64
	// Rebuild, if set, returns the network and the Hardware for settings with another noise, pump, stiffness or learning. A cell
	// takes only so much of either, and the circuit for more is a slower one.
	Rebuild func(Settings) (*ir.Network, RunOptions, error)
	// Each, if set, makes each run in place of the model, with the network's own schedule. So another simulator can have
	// the search's threads, tallies and choice of the winner. It needs to fill in only an outcome's readings and cycles.
	Each func(ctx context.Context, options RunOptions) (*Outcome, error)
	// OnRun, if set, receives each run's record, in the order of the seeds.
	OnRun func(Record)
	// OnEnd is like OnRun, and has the run's final readings too.
	OnEnd func(Record, []ir.Reading)
	// OnProgress, if set, is called a few times a second. All three are called from
	// the goroutine that called [Search].
	OnProgress func(Progress)
}

// Kernels names the versions of the inner loops that this processor can run, the
// fastest first. They all give the same results.
func Kernels() []string {
	var names []string
	for _, k := range kernel.Available() {
		names = append(names, k.Name)
	}
	return names
}

// search is what the threads of one search share.
type search struct {
	SearchOptions
	network *ir.Network
	// program is nil if the runs are made one by one, outside the kernels.
	program *lanes.Program
	kernel  kernel.Kernel
	// The first singles batches have one run each, and the rest have width.
	singles, width int
	plan           *plan
	started        time.Time
	// idle has the workers that are between two batches.
	idle chan *worker
	// leader is the best run that has been tallied.
	leader atomic.Pointer[Record]
}

// Search runs the network many times and returns the best state that the judge
// accepts. If ctx ends, it returns the best so far and no error. Unless the time
// limit comes near, all but the timings are the same for any kernel and any
// number of threads.
func Search(ctx context.Context, network *ir.Network, options SearchOptions) (*Result, error) {
	work, started := ctx, time.Now()
	if options.TimeLimit > 0 {
		var stop func()
		work, stop = context.WithDeadline(ctx, started.Add(options.TimeLimit))
		defer stop()
	}
	s, err := pool.Await(work, func() (*search, error) { return newSearch(network, options) })
	if err != nil && errors.Is(err, work.Err()) {
		return &Result{Ending: earlyEnding(ctx), Elapsed: time.Since(started)}, nil
	} else if err != nil {
		return nil, err
	}
	totals, threads := newTotals(), pool.Pool{Threads: s.Threads}
	if s.OnProgress != nil {
		threads.Tick = func() { s.report(totals) }
	}
	err = pool.InOrder(work, threads, s.batches(), s.runBatch, func(b *batch) bool { return s.tally(totals, b) })
	if err != nil && work.Err() == nil {
		return nil, err
	}
	result := totals.result()
	switch {
	case result.Ending != "":
	case result.Runs == s.Runs:
		result.Ending = EndRuns
	default:
		result.Ending = earlyEnding(ctx)
	}
	result.Elapsed, result.Kernel = time.Since(s.started), s.kernel.Name
	return result, nil
}

// earlyEnding tells whether the caller or the time limit stopped a search.
func earlyEnding(ctx context.Context) Ending {
	if ctx.Err() != nil {
		return EndCanceled
	}
	return EndTimeLimit
}

// memoryBudget caps the threads of a search on a huge network, in bytes.
const memoryBudget = 4 << 30

func newSearch(network *ir.Network, options SearchOptions) (*search, error) {
	s := &search{SearchOptions: options, network: network, width: 1, started: time.Now()}
	s.leader.Store(&Record{})
	s.Hardware.Mode, s.Hardware.Step, s.Hardware.Duration, s.Hardware.Start, s.Hardware.Trace = s.Mode, 0, 0, nil, nil
	if err := s.Hardware.checkFor(network); err != nil {
		return nil, err
	}
	if s.Runs < 0 || s.Threads < 0 || s.TimeLimit < 0 || !(s.StepScale >= 0) || math.IsInf(s.StepScale, 0) {
		return nil, errors.New("the runs, threads, time limit and step scale must be finite and not negative")
	}
	names := Kernels()
	chosen := slices.Index(names, cmp.Or(s.Kernel, names[0]))
	if chosen < 0 {
		return nil, fmt.Errorf("this processor has no kernel %q; it has %s", s.Kernel, strings.Join(names, ", "))
	}
	s.kernel, s.StepScale, s.Threads = kernel.Available()[chosen], cmp.Or(s.StepScale, 1), cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	// Shorter steps than these would move a 16-bit phase by too little.
	const leastStepScale = 1.0 / 16
	if s.Each == nil && s.StepScale >= leastStepScale {
		var err error
		if s.program, err = s.Hardware.compile(network); err != nil {
			return nil, err
		}
	}
	if s.program != nil {
		s.width, s.Threads = lanes.Count, min(s.Threads, int(max(memoryBudget/int64(s.program.RunnerBytes()), 1)))
	}
	if s.varies() {
		s.plan = newPlan(network, s.program.RunsAlone())
		s.singles = s.plan.singles
	}
	switch {
	case s.Runs > 0:
	case s.TimeLimit == 0:
		s.Runs = defaultRuns
	case s.Mode != Discrete && s.Detuning == nil && s.Each == nil && isDeterministic(network):
		s.Runs = 1
	default:
		s.Runs = math.MaxInt - lanes.Count
	}
	s.Threads = min(s.Threads, s.batches())
	s.idle = make(chan *worker, s.Threads)
	return s, nil
}

func (s *search) batches() int {
	return min(s.Runs, s.singles) + (max(s.Runs-s.singles, 0)+s.width-1)/s.width
}

// runsOf returns the number of a batch's first run, and how many it has.
func (s *search) runsOf(batch int) (first, count int) {
	if batch < s.singles {
		return batch, 1
	}
	first = s.singles + (batch-s.singles)*s.width
	return first, min(s.Runs-first, s.width)
}

// isDeterministic reports whether the seed makes no difference to a run.
func isDeterministic(network *ir.Network) bool {
	return !slices.ContainsFunc(network.Schedule.Points, func(p ir.Point) bool { return p.Noise > 0 }) &&
		!slices.ContainsFunc(network.Graph.Nodes, func(n ir.Node) bool { return n.Clamp == nil && n.Start == nil })
}

func (s *search) runOptions(seed uint64) RunOptions {
	options := s.Hardware
	if options.Seed = seed; s.Detuning != nil {
		options.Detuning = scaled(s.Detuning(seed), 1/options.hardware(s.network).Cycle)
	}
	return options
}

// circuit is a network with its hardware, ready for the kernels.
type circuit struct {
	network  *ir.Network
	hardware RunOptions
	program  *lanes.Program
}

func (s *search) circuitFor(ctx context.Context, settings Settings) (circuit, error) {
	c := circuit{&ir.Network{Graph: s.network.Graph, Schedule: settings.Apply(s.network.Schedule)}, s.Hardware, s.program}
	sameCells := c.network.Schedule.Switching.Stiffness == s.network.Schedule.Switching.Stiffness && c.network.Schedule.Switching.Learning == s.network.Schedule.Switching.Learning
	if sameCells && (s.Rebuild == nil || settings.Noise == 1 && settings.Pump == 1) {
		return c, nil
	}
	return pool.Await(ctx, func() (circuit, error) { return s.rebuilt(c, settings) })
}

// rebuilt gives a circuit, which has the settings' schedule, their hardware and their program.
func (s *search) rebuilt(c circuit, settings Settings) (_ circuit, err error) {
	if s.Rebuild != nil {
		if c.network, c.hardware, err = s.Rebuild(settings); err != nil {
			return c, err
		}
	}
	if err := c.hardware.checkFor(c.network); err != nil {
		return c, err
	}
	c.program, err = lanes.Compile(c.network, c.hardware.hardware(c.network))
	return c, err
}

// runAlone makes a run outside the kernels.
func (s *search) runAlone(ctx context.Context, options RunOptions) (*Outcome, error) {
	if s.Each != nil {
		return s.Each(ctx, options)
	}
	options.Step = min(s.StepScale, 1) * options.referenceStep(s.network)
	return Run(ctx, s.network, options)
}

// tally counts a batch, and reports whether the search goes on.
func (s *search) tally(totals *totals, b *batch) bool {
	for _, record := range totals.add(b) {
		if s.OnRun != nil {
			s.OnRun(record)
		}
		if s.OnEnd != nil {
			s.OnEnd(record, b.readings[record.Seed-b.records[0].Seed])
		}
	}
	if totals.Winner != nil {
		s.leader.Store(&totals.Winner.Record)
	}
	if b.enough {
		totals.Ending = EndEnough
	}
	return !b.enough
}

func (s *search) report(totals *totals) {
	done := float64(totals.Runs) / float64(s.Runs)
	if s.TimeLimit > 0 {
		done = max(done, time.Since(s.started).Seconds()/s.TimeLimit.Seconds())
	}
	s.OnProgress(Progress{min(done, 1), totals.Runs, totals.Visited.Best})
}
