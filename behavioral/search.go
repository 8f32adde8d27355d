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
	"sync"
	"sync/atomic"
	"time"

	"github.com/oscgen/oscgen/behavioral/internal/kernel"
	"github.com/oscgen/oscgen/behavioral/internal/lanes"
	"github.com/oscgen/oscgen/behavioral/internal/switched"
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
	// StepScale multiplies the time step; zero means 1. Use 0.5 to see whether results have converged.
	StepScale float64
	// Kernel is one of [Kernels]; empty means the fastest.
	Kernel string
	// Hardware has the circuit's latency, limit and other terms for a network with clause
	// cells, which runs as in [Run]. Its seed, duration and trace are not used.
	Hardware RunOptions
	// OnRun, if set, receives each run's record, in the order of the seeds.
	OnRun func(Record)
	// OnProgress, if set, is called a few times a second. Both are called from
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
	// A network has wiring if it has clause cells, and otherwise a program.
	wiring  *switched.Wiring
	program *lanes.Program
	kernel  kernel.Kernel
	plan    *plan
	started time.Time
	// batches counts the batches handed out.
	batches atomic.Int64
	// satisfied says that some batch will end the search, so no later one need start.
	satisfied atomic.Bool
	// leader is the best run that has been tallied.
	leader atomic.Pointer[Record]
}

// Search runs the network many times and returns the best state that the judge
// accepts. If ctx ends, it returns the best so far and no error. Unless the time
// limit comes near, all but the timings are the same for any kernel and any
// number of threads.
func Search(ctx context.Context, network *ir.Network, options SearchOptions) (*Result, error) {
	s, err := newSearch(network, options)
	if err != nil {
		return nil, err
	}
	work, stop := context.WithCancel(ctx)
	defer stop()
	if s.TimeLimit > 0 {
		timer := time.AfterFunc(s.TimeLimit-time.Since(s.started), stop)
		defer timer.Stop()
	}
	// A thread takes a ticket for each batch, and the tally gives it back. That
	// bounds the batches that wait for a slow one before them.
	const ticketsPerThread = 16
	tickets, finished := make(chan struct{}, ticketsPerThread*s.Threads), make(chan *batch, ticketsPerThread*s.Threads)
	var threads sync.WaitGroup
	for range s.Threads {
		threads.Go(func() { s.work(work, tickets, finished) })
	}
	go func() {
		threads.Wait()
		close(finished)
	}()
	result, err := s.collect(finished, tickets, stop)
	if err != nil {
		return nil, err
	}
	switch {
	case result.Ending != "":
	case result.Runs == s.Runs:
		result.Ending = EndRuns
	case ctx.Err() != nil:
		result.Ending = EndCanceled
	default:
		result.Ending = EndTimeLimit
	}
	result.Elapsed, result.Kernel = time.Since(s.started), s.kernel.Name
	return result, nil
}

// memoryBudget caps the threads of a search on a huge network, in bytes.
const memoryBudget = 4 << 30

func newSearch(network *ir.Network, options SearchOptions) (*search, error) {
	s := &search{SearchOptions: options, network: network, started: time.Now()}
	s.leader.Store(&Record{})
	if err := cmp.Or(network.Check(), s.Mode.check(network.Graph)); err != nil {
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
	s.kernel, s.StepScale = kernel.Available()[chosen], cmp.Or(s.StepScale, 1)
	runnerBytes, err := s.compile()
	if err != nil {
		return nil, err
	}
	duration := network.Schedule.Duration()
	s.plan = newPlan(duration, len(network.Graph.Nodes))
	if _, err := stepCount(duration, duration/s.steps(s.ownSettings())); err != nil && s.Mode != Discrete && !s.varies() {
		return nil, err
	}
	switch {
	case s.Runs > 0:
	case s.TimeLimit == 0:
		s.Runs = defaultRuns
	case s.Mode != Discrete && isDeterministic(network):
		s.Runs = 1
	default:
		s.Runs = math.MaxInt - lanes.Count
	}
	affordable := int(max(memoryBudget/runnerBytes, 1))
	s.Threads = min(cmp.Or(s.Threads, runtime.GOMAXPROCS(0)), (s.Runs-1)/lanes.Count+1, affordable)
	return s, nil
}

// compile prepares the network, and returns the memory that a thread needs, in bytes.
func (s *search) compile() (runnerBytes int64, err error) {
	g := s.network.Graph
	if len(g.Cells) > 0 {
		const perPart = 128
		all := kernel.Available()
		s.wiring, s.kernel = switched.NewWiring(g), all[len(all)-1]
		return perPart * int64(len(g.Nodes)+len(g.Cells)), s.Hardware.check(len(g.Nodes))
	}
	if s.program, err = lanes.Compile(g, s.network.Schedule.Output); err != nil {
		return 0, err
	}
	return int64(s.program.RunnerBytes()), nil
}

// isDeterministic reports whether the seed makes no difference to a run.
func isDeterministic(network *ir.Network) bool {
	return !slices.ContainsFunc(network.Schedule.Points, func(p ir.Point) bool { return p.Noise > 0 }) &&
		!slices.ContainsFunc(network.Graph.Nodes, func(n ir.Node) bool { return n.Clamp == nil && n.Start == nil })
}

// collect tallies the batches in the order of their seeds until all threads are done.
func (s *search) collect(finished <-chan *batch, tickets <-chan struct{}, stop func()) (*Result, error) {
	const progressEvery = 200 * time.Millisecond
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	totals, waiting, next := newTotals(), map[int]*batch{}, 0
	var err error
	for {
		select {
		case <-ticker.C:
			s.report(totals)
		case b, open := <-finished:
			if !open {
				return totals.result(), err
			}
			for waiting[b.index] = b; waiting[next] != nil; next++ {
				b = waiting[next]
				delete(waiting, next)
				<-tickets
				if err = cmp.Or(err, b.err); err == nil && totals.Ending == "" {
					s.tally(totals, b)
				}
				if err != nil || totals.Ending != "" {
					stop()
				}
			}
		}
	}
}

func (s *search) tally(totals *totals, b *batch) {
	for _, record := range totals.add(b) {
		if s.OnRun != nil {
			s.OnRun(record)
		}
	}
	if totals.Winner != nil {
		s.leader.Store(&totals.Winner.Record)
	}
	if b.enough {
		totals.Ending = EndEnough
	}
}

func (s *search) report(totals *totals) {
	if s.OnProgress == nil {
		return
	}
	done := float64(totals.Runs) / float64(s.Runs)
	if s.TimeLimit > 0 {
		done = max(done, time.Since(s.started).Seconds()/s.TimeLimit.Seconds())
	}
	s.OnProgress(Progress{min(done, 1), totals.Runs, totals.Visited.Best})
}
