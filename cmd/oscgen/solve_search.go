package main

import (
	"cmp"
	"math"
	"time"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// search runs one network in the chosen engine.
func (s *solveCommand) search(c *console, j job, limit time.Duration) (*result, error) {
	started := time.Now()
	design, err := s.design(c, j)
	if err != nil {
		return nil, err
	}
	r, request := newResult(j, s.Engine), s.request(j, limit)
	chosen, err := s.engine(c, design, &request)
	if err != nil {
		return nil, err
	}
	bar := s.showProgress(c, j, &request)
	request.OnWaves = r.addWaves
	request.KeepLog, request.Started = s.wanted(), started
	r.found, err = chosen.Search(c.context(), design, request)
	switch bar.Close(); {
	case gaveUp(c.context(), err):
		return nil, err
	case err != nil && s.Engine == engine.Behavioral:
		return nil, badInput(err)
	case err != nil:
		return nil, err
	case r.found.Warning != "":
		c.notef("warning: %s", r.found.Warning)
	case r.found.Runs > 0 || s.Engine == engine.Behavioral && c.interrupted():
	case c.interrupted():
		return nil, c.context().Err()
	default:
		c.notef("no run ended within the time limit")
	}
	r.discrete, r.records = s.Discrete, r.found.Log.Sample
	r.sumUp()
	return r, nil
}

// engine returns the one that the flags name, and fits the request to it.
func (s *solveCommand) engine(c *console, design engine.Design, request *engine.Request) (engine.Engine, error) {
	if s.Engine == engine.Behavioral {
		c.fitSearch(design.Network.Graph, request)
		return engine.Model{Hurry: true}, nil
	}
	first, err := design.ChipUnlessEnded(c.context(), s.Seed)
	if err != nil {
		return nil, badInput(err)
	}
	if request.TimeLimit == 0 {
		if request.Runs = max(request.Runs, 1); s.Engine == engine.Ngspice {
			c.warnIfLong(first.Circuit, request.Runs, s.threads())
		}
	}
	simulator, err := s.simulator(s.Engine)
	simulator.VerilogA.SaveEndOnly, simulator.SupplyCurrent = !s.wanted(), true
	return simulator, err
}

func (s *solveCommand) request(j job, limit time.Duration) engine.Request {
	own := j.Settings
	options := behavioral.SearchOptions{
		Seed: s.Seed, Runs: *cmp.Or(s.Runs, new(0)), TimeLimit: limit, Threads: s.Threads,
		KeepSchedule: own.Duration != 0 || own.Noise != nil || own.Pump != nil || own.Points != nil || own.Stiffness != 0 || own.Learning != 0,
		Judge: func(states []ir.State) behavioral.Verdict {
			answer := j.Judge(states)
			return behavioral.Verdict{Valid: answer.Valid, Score: answer.Score, Enough: s.enough(j, answer)}
		},
	}
	if s.Discrete {
		options.Mode = behavioral.Discrete
	}
	return engine.Request{SearchOptions: options}
}

func (s *solveCommand) showProgress(c *console, j job, request *engine.Request) *progress.Bar {
	if s.Engine != engine.Behavioral && request.TimeLimit == 0 {
		bar := progress.New(c.stderr, s.Engine, request.Runs)
		request.OnShare = func(seed uint64, share float64) { bar.Set(int(seed-s.Seed), share) }
		return bar
	}
	bar := progress.New(c.stderr, "searching", 1)
	if !progress.IsTerminal(c.stderr) {
		return bar
	}
	request.OnProgress = func(p behavioral.Progress) {
		bar.Describe(plural(p.Runs, "run"))
		if p.Best.Valid {
			bar.Describe(plural(p.Runs, "run") + ", best " + number(j.Score(p.Best.Score)))
		}
		bar.Set(0, p.Done)
	}
	return bar
}

// sumUp fills in the result from its search.
func (r *result) sumUp() {
	found, j := r.found, r.job
	r.Runs, r.UnlockedRuns, r.ValidRuns, r.BestRuns = found.Runs, found.UnlockedRuns, found.Visited.ValidRuns, found.Visited.BestRuns
	r.FirstHit, r.Timing = found.Ending == behavioral.EndEnough, &timing{Elapsed: found.Elapsed.Seconds(), CPU: found.CPUTime.Seconds(), Kernel: found.Kernel}
	best := r.shownRecord
	if winner := found.Winner; winner != nil {
		if best = winner.Record; winner.CutShort {
			winner.Readings = nil
		}
		r.show(j.Decode(winner.States), winner.Readings)
	} else if r.shown == nil {
		return
	}
	r.Settings = j.ownSettings(best.Seed)
	r.Settings.Duration, r.Settings.Noise, r.Settings.Pump = best.Settings.Duration, r.Settings.Noise*best.Settings.Noise, r.Settings.Pump*best.Settings.Pump
	r.Settings.Stiffness, r.Settings.Learning = r.Settings.Stiffness*cmp.Or(best.Settings.Stiffness, 1), r.Settings.Learning*cmp.Or(best.Settings.Learning, 1)
	cycle := 0.0
	if found.Frequency > 0 {
		cycle = 1 / found.Frequency
		r.CircuitTime = float64(best.Cycles) / found.Frequency
	}
	if found.Winner == nil {
		return
	}
	runTime := r.CircuitTime
	if r.endsEarly() {
		runTime = float64(found.Longest) * cycle
	}
	r.Final, r.Timing.FinalTTS = r.tally(found.Final, runTime)
	if r.shown == nil {
		r.Visited, r.Timing.VisitedTTS = r.tally(found.Visited, runTime)
	}
	if found.Final.BestRuns > 0 && cycle > 0 {
		r.Final.MeanCycles = float64(found.Cycles) / float64(found.Final.BestRuns)
	}
}

// tally returns the counts of final or of visited states, and their time to solution in CPU time.
func (r *result) tally(t behavioral.Tally, runTime float64) (*tally, float64) {
	// Score turns a score back into an objective too, unless the question was yes or no.
	best := reductions.Answer{Valid: t.Best.Valid, Objective: r.job.Score(t.Best.Score)}
	if t.BestRuns > 0 {
		best.Objective = r.answer.Objective
	}
	counts := &tally{Objective: objectiveOf(best), ValidRuns: t.ValidRuns, BestRuns: t.BestRuns}
	if r.FirstHit {
		return counts, 0
	}
	trials := r.found.Trials
	counts.SuccessRate, counts.CircuitTTS = &t.SuccessRate, stats.TimeToSolution(t.SuccessRate, runTime)
	counts.Trials, counts.Interval = trials, new(stats.Rate(int(math.Round(t.SuccessRate*float64(trials))), trials))
	return counts, stats.TimeToSolution(t.SuccessRate, r.found.RunTime.Seconds())
}

func (j job) withSchedule(schedule ir.Schedule) job {
	encoded, network := *j.Encoded, *j.Network
	network.Schedule, encoded.Network = schedule, &network
	return job{j.Instance, &encoded}
}
