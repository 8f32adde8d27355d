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
	index   int
	records []Record
	// winner is the batch's best run, or nil if it cannot win the search.
	winner   *Winner
	cutShort bool
	// enough says that the batch ends the search.
	enough  bool
	cpuTime time.Duration
	err     error
}

// worker is one thread of a search.
type worker struct {
	*search
	runner *lanes.Runner
	// stepTime is how long one step of a batch took lately.
	stepTime time.Duration
	// visited holds the best valid state of each lane so far, and energies its energy.
	visited  [lanes.Count][]ir.State
	energies [lanes.Count]float64
	// lowest holds each lane's lowest energy, valid or not.
	lowest [lanes.Count]float64
	states []ir.State
}

func (s *search) newWorker() *worker {
	w := &worker{search: s, states: make([]ir.State, len(s.network.Graph.Nodes))}
	if s.wiring != nil {
		const perNode, perCell = 20 * time.Nanosecond, 2 * time.Nanosecond
		w.stepTime = lanes.Count * (time.Duration(len(w.states))*perNode + time.Duration(len(s.network.Graph.Cells))*perCell)
		return w
	}
	if w.stepTime = s.program.Work(); s.Mode != Discrete {
		w.runner = s.program.NewRunner(s.kernel)
	}
	return w
}

// work makes batches until there are no more or ctx ends. The first batch always
// starts, so that even the shortest search has states to show.
func (s *search) work(ctx context.Context, tickets chan<- struct{}, finished chan<- *batch) {
	w := s.newWorker()
	for ctx.Err() == nil && !s.satisfied.Load() || s.batches.Load() == 0 {
		tickets <- struct{}{}
		index := int(s.batches.Add(1) - 1)
		if index > (s.Runs-1)/lanes.Count {
			return
		}
		settings := s.settings(index, w.stepTime)
		started := time.Now()
		b := &batch{index: index, records: make([]Record, min(s.Runs-index*lanes.Count, lanes.Count))}
		for lane := range b.records {
			b.records[lane] = Record{Seed: s.Seed + uint64(index*lanes.Count+lane), Settings: settings}
		}
		switch {
		case s.Mode == Discrete:
			w.runDiscrete(ctx, b)
		case s.wiring != nil:
			b.err = w.runSwitched(ctx, b)
		default:
			b.err = w.runLanes(ctx, b)
		}
		b.cpuTime = time.Since(started)
		if s.varies() {
			w.stepTime = time.Duration(float64(b.cpuTime) / s.steps(settings))
			s.plan.report(index, w.standings(b))
		}
		b.enough = s.TimeLimit > 0 && slices.ContainsFunc(b.records, func(r Record) bool { return r.Visited.Valid && r.Visited.Enough })
		if b.enough {
			s.satisfied.Store(true)
		}
		finished <- b
	}
}

func (w *worker) standings(b *batch) []standing {
	standings := make([]standing, len(b.records))
	for lane, record := range b.records {
		standings[lane] = standing{record.Visited, w.lowest[lane]}
	}
	return standings
}

func (w *worker) judge(states []ir.State, energy float64) Verdict {
	if w.Judge == nil {
		return Verdict{Valid: true, Score: energy}
	}
	return w.Judge(states)
}

// job describes the runs of the records, which share their settings.
func (w *worker) job(ctx context.Context, records []Record) (lanes.Job, error) {
	job := lanes.Job{
		Seed:      records[0].Seed,
		Schedule:  records[0].Settings.Apply(w.network.Schedule),
		StepScale: w.StepScale,
		Stop:      func() bool { return ctx.Err() != nil },
		Window:    func() { w.judgeWindow(records) },
	}
	for lane := range records {
		w.energies[lane], w.lowest[lane] = math.Inf(1), math.Inf(1)
	}
	return job, job.Schedule.Check()
}

// judgeWindow asks the judge about each lane's lowest state, unless the lane
// already has a valid state that is as low.
func (w *worker) judgeWindow(records []Record) {
	for lane := range records {
		energy := w.runner.LowestEnergy(lane)
		if w.lowest[lane] = min(w.lowest[lane], energy); energy < w.energies[lane] {
			w.runner.Lowest(lane, w.states)
			w.offer(lane, &records[lane], w.judge(w.states, energy), energy)
		}
	}
}

// offer keeps w.states as the lane's best if the verdict says so.
func (w *worker) offer(lane int, record *Record, verdict Verdict, energy float64) {
	if verdict.better(record.Visited) {
		record.Visited, w.energies[lane] = verdict, energy
		w.visited[lane] = append(w.visited[lane][:0], w.states...)
	}
}

func (w *worker) runLanes(ctx context.Context, b *batch) error {
	job, err := w.job(ctx, b.records)
	if err != nil {
		return err
	}
	b.cutShort = !w.runner.Run(job)
	best := 0
	for lane := range b.records {
		record := &b.records[lane]
		if record.CutShort = b.cutShort; !b.cutShort {
			energy := w.runner.Final(lane, w.states)
			record.Final, record.Unlocked = record.Visited, w.runner.Unlocked(lane, w.states)
			if !record.Visited.Valid || !slices.Equal(w.states, w.visited[lane]) {
				record.Final = w.judge(w.states, energy)
				w.offer(lane, record, record.Final, energy)
			}
			if record.Final.matches(record.Visited) {
				copy(w.visited[lane], w.states)
			}
		}
		if record.beats(b.records[best]) {
			best = lane
		}
	}
	if record := b.records[best]; w.mayWin(record) {
		b.winner = &Winner{record, slices.Clone(w.visited[best]), w.runner.Readings(best, !b.cutShort)}
	}
	return nil
}

// mayWin reports whether a run beats those tallied so far, which all came before it.
func (w *worker) mayWin(record Record) bool { return record.beats(*w.leader.Load()) }

func (w *worker) runDiscrete(ctx context.Context, b *batch) {
	g := w.network.Graph
	for i := range b.records {
		record := &b.records[i]
		outcome, err := runDiscrete(ctx, g, g.StartingPhases(record.Seed), RunOptions{Seed: record.Seed})
		if err != nil {
			b.records = b.records[:i]
			return
		}
		w.enter(b, record, outcome)
	}
}

// enter judges a run that was made on its own, and makes it the batch's winner if it is.
func (w *worker) enter(b *batch, record *Record, outcome *Outcome) {
	states := ir.States(outcome.Readings)
	if !record.CutShort {
		record.Final = w.judge(states, w.network.Graph.Cost(states))
		for _, reading := range outcome.Readings {
			if !reading.Locked {
				record.Unlocked++
			}
		}
	}
	record.Visited = record.Final
	if record.CutShort || !slices.Equal(outcome.Best, states) {
		if visited := w.judge(outcome.Best, outcome.BestEnergy); visited.better(record.Final) {
			record.Visited, states = visited, outcome.Best
		}
	}
	if w.mayWin(*record) && (b.winner == nil || record.beats(b.winner.Record)) {
		b.winner = &Winner{*record, states, outcome.Readings}
	}
}
