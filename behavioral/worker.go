package behavioral

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/oscgen/oscgen/behavioral/internal/lanes"
	"github.com/oscgen/oscgen/ir"
)

// batch is the outcome of up to [lanes.Count] runs with consecutive seeds.
type batch struct {
	records []Record
	// readings has each run's, if the search is to pass them on.
	readings [][]ir.Reading
	// winner is the batch's best run, or nil if it cannot win the search.
	winner *Winner
	// enough says that the batch ends the search, and interrupted that something else did before its runs ended.
	enough, interrupted bool
	cpuTime             time.Duration
}

// worker is the memory for one batch at a time.
type worker struct {
	*search
	runner *lanes.Runner
	// single says that the runner was made for one run.
	single bool
	// cycleTime is how long one cycle of a batch took lately.
	cycleTime time.Duration
	// visited holds the best valid state of each lane so far, and energies its energy.
	visited  [lanes.Count][]ir.State
	energies [lanes.Count]float64
	// lowest holds each lane's lowest energy, valid or not.
	lowest [lanes.Count]float64
	states []ir.State
	// judged holds the last state of each lane that the judge saw, and verdicts what it said.
	judged   [lanes.Count][]ir.State
	verdicts [lanes.Count]Verdict
}

func (s *search) takeWorker() *worker {
	select {
	case w := <-s.idle:
		return w
	default:
	}
	w := &worker{search: s, states: make([]ir.State, len(s.network.Graph.Nodes))}
	if s.program != nil {
		w.cycleTime = s.program.Work()
	}
	return w
}

func (s *search) runBatch(ctx context.Context, index int) (b *batch, err error) {
	w := s.takeWorker()
	defer func() { s.idle <- w }()
	settings := s.settings(index, w.cycleTime)
	started := time.Now()
	first, count := s.runsOf(index)
	b = &batch{records: make([]Record, count)}
	for lane := range b.records {
		b.records[lane] = Record{Seed: s.Seed + uint64(first+lane), Settings: settings}
	}
	run := w.runLanes
	if s.program == nil {
		run = w.runOne
	}
	b.cpuTime = cpuTimeOf(func() { err = run(ctx, b) })
	b.enough = slices.ContainsFunc(b.records, func(r Record) bool { return s.ends(r.Visited) })
	if s.varies() {
		longest := slices.MaxFunc(b.records, func(a, b Record) int { return a.Cycles - b.Cycles })
		if index >= s.singles {
			w.cycleTime = time.Since(started) / time.Duration(longest.Cycles+1)
		}
		s.plan.report(index, w.standings(b))
	}
	return b, err
}

// ends reports whether a verdict ends the search.
func (s *search) ends(v Verdict) bool { return s.TimeLimit > 0 && v.Valid && v.Enough }

func (w *worker) standings(b *batch) []standing {
	standings := make([]standing, len(b.records))
	for lane, record := range b.records {
		standings[lane] = standing{record.Visited.Rank(), w.lowest[lane], record.Cycles}
	}
	return standings
}

func (w *worker) judge(states []ir.State, energy float64) Verdict {
	if w.Judge == nil {
		return Verdict{Valid: true, Score: energy}
	}
	return w.Judge(states)
}

// judgeLane judges w.states, which are a lane's. A run often ends on the state that was judged last.
func (w *worker) judgeLane(lane int, energy float64) Verdict {
	if w.Judge == nil || w.judged[lane] == nil || !slices.Equal(w.states, w.judged[lane]) {
		w.judged[lane], w.verdicts[lane] = append(w.judged[lane][:0], w.states...), w.judge(w.states, energy)
	}
	return w.verdicts[lane]
}

// job describes the runs of the records, which share their settings.
func (s *search) job(ctx context.Context, records []Record) (lanes.Job, *lanes.Program, error) {
	c, err := s.circuitFor(ctx, records[0].Settings)
	if err != nil {
		return lanes.Job{}, nil, err
	}
	job, err := kernelJob(ctx, c.network, c.program, c.hardware)
	if job.Seed, job.Runs, job.StepScale = records[0].Seed, len(records), min(s.StepScale, 1); s.Detuning != nil {
		job.Detuning = s.Detuning
	}
	return job, c.program, err
}

// watch has the judge look at the runs of a job on their way.
func (w *worker) watch(job *lanes.Job, records []Record) {
	if !w.Hardware.FinalOnly {
		job.Window = func() { w.judgeWindow(records) }
	}
	if w.TimeLimit > 0 && w.Judge != nil {
		job.Enough = func(lane int) bool {
			w.runner.Sampled(lane, w.states)
			verdict := w.Judge(w.states)
			w.offer(lane, &records[lane], verdict, w.energies[lane])
			return w.ends(verdict)
		}
	}
	for lane := range records {
		w.energies[lane], w.lowest[lane] = math.Inf(1), math.Inf(1)
	}
}

// judgeWindow asks the judge about each lane's lowest state, unless the lane
// already has a valid state that is as low.
func (w *worker) judgeWindow(records []Record) {
	for lane := range records {
		energy := w.runner.LowestEnergy(lane)
		if w.lowest[lane] = min(w.lowest[lane], energy); energy < w.energies[lane] {
			w.runner.Lowest(lane, w.states)
			w.offer(lane, &records[lane], w.judgeLane(lane, energy), energy)
		}
	}
}

// offer keeps w.states as the lane's best if the verdict says so.
func (w *worker) offer(lane int, record *Record, verdict Verdict, energy float64) {
	if verdict.Rank().Beats(record.Visited.Rank()) {
		record.Visited, w.energies[lane] = verdict, energy
		w.visited[lane] = append(w.visited[lane][:0], w.states...)
	}
}

func (w *worker) runLanes(ctx context.Context, b *batch) error {
	job, program, err := w.job(ctx, b.records)
	if err != nil {
		return err
	}
	if single := job.Runs == 1; w.runner == nil || w.runner.Program != program || single != w.single {
		w.runner, w.single = program.NewRunner(w.kernel, job.Runs), single
	}
	w.watch(&job, b.records)
	w.runner.Run(job)
	best := 0
	for lane := range b.records {
		record := &b.records[lane]
		if record.Cycles, record.CutShort = w.runner.CyclesOf(lane), !w.runner.Finished(lane); !record.CutShort {
			w.judgeFinal(lane, record)
		}
		if b.interrupted = b.interrupted || record.CutShort && ctx.Err() != nil; record.Beats(b.records[best]) {
			best = lane
		}
		if w.OnEnd != nil {
			b.readings = append(b.readings, w.runner.Readings(lane))
		}
	}
	if record := b.records[best]; w.mayWin(record) {
		b.winner = &Winner{record, slices.Clone(w.visited[best]), w.runner.Readings(best)}
	}
	return nil
}

func (w *worker) judgeFinal(lane int, record *Record) {
	w.runner.Sampled(lane, w.states)
	energy := w.runner.FinalEnergy(lane)
	record.Final, record.Unlocked = w.judgeLane(lane, energy), w.runner.Unlocked(lane)
	w.offer(lane, record, record.Final, energy)
	if record.Final.Rank().Matches(record.Visited.Rank()) {
		copy(w.visited[lane], w.states)
	}
}

// mayWin reports whether a run beats those tallied so far, which all came before it.
func (w *worker) mayWin(record Record) bool { return record.Beats(*w.leader.Load()) }

// runOne makes and judges a batch of one run, outside the kernels.
func (w *worker) runOne(ctx context.Context, b *batch) error {
	record := &b.records[0]
	outcome, err := w.runAlone(ctx, w.runOptions(record.Seed))
	if err != nil {
		return err
	}
	states := ir.States(outcome.Readings)
	record.Final, record.Cycles, b.readings = w.judge(states, w.network.Graph.Cost(states)), outcome.Cycles, [][]ir.Reading{outcome.Readings}
	for _, reading := range outcome.Readings {
		if !reading.Locked {
			record.Unlocked++
		}
	}
	if record.Visited = record.Final; outcome.Best != nil && !slices.Equal(outcome.Best, states) {
		if visited := w.judge(outcome.Best, outcome.BestEnergy); visited.Rank().Beats(record.Final.Rank()) {
			record.Visited, states = visited, outcome.Best
		}
	}
	if w.mayWin(*record) {
		b.winner = &Winner{*record, states, outcome.Readings}
	}
	return nil
}
