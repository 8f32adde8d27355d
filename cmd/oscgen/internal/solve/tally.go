package solve

import (
	"cmp"
	"math"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/reductions"
)

// sumUp fills in the result from its search.
func (r *Result) sumUp() {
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
	r.Settings = ownSettings(j, best.Seed)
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
func (r *Result) tally(t behavioral.Tally, runTime float64) (*tally, float64) {
	// Score turns a score back into an objective too, unless the question was yes or no.
	best := reductions.Answer{Valid: t.Best.Valid, Objective: r.job.Score(t.Best.Score)}
	if t.BestRuns > 0 {
		best.Objective = r.Answer.Objective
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

// ownSettings are those of the job's schedule, as flags would give them.
func ownSettings(j *pipeline.Job, seed uint64) *runSettings {
	one := new(1.0)
	s := &runSettings{Seed: seed, Duration: j.Network.Schedule.Duration(), Noise: *cmp.Or(j.Settings.Noise, one), Pump: *cmp.Or(j.Settings.Pump, one), K: j.K}
	if len(j.Network.Graph.Rows) > 0 {
		s.Stiffness, s.Learning = cmp.Or(j.Settings.Stiffness, 1), cmp.Or(j.Settings.Learning, 1)
	}
	return s
}
