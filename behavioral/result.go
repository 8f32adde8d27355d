package behavioral

import (
	"cmp"
	"time"

	"github.com/oscgen/oscgen/ir"
)

// Verdict is a [Judge]'s opinion of a state.
type Verdict struct {
	// Valid says that the state is an answer to the problem.
	Valid bool
	// Score ranks valid states; lower is better.
	Score float64
	// Enough ends the search: the answer is known to be optimal, or meets a target.
	Enough bool
}

// Rank returns what places the verdict among others.
func (v Verdict) Rank() ir.Rank { return ir.Rank{Valid: v.Valid, Score: v.Score} }

// Judge rates the states of all of a graph's nodes. It is called from several
// goroutines at once, and must not keep or change the slice.
type Judge func(states []ir.State) Verdict

// Settings say how a run's schedule differs from the network's.
type Settings struct {
	// Duration is the length of the run in model time.
	Duration float64
	// Noise and Pump multiply the schedule's.
	Noise, Pump float64
	// Stiffness and Learning multiply those of any row cells. Zero leaves them as they are.
	Stiffness, Learning float64
}

// Apply returns the schedule stretched and scaled to the settings.
func (s Settings) Apply(schedule ir.Schedule) ir.Schedule {
	schedule.Switching.Stiffness *= cmp.Or(s.Stiffness, 1)
	schedule.Switching.Learning *= cmp.Or(s.Learning, 1)
	return schedule.Scaled(s.Duration/schedule.Duration(), s.Noise, s.Pump)
}

// Record describes one run of a search.
type Record struct {
	Seed     uint64
	Settings Settings
	// Final judges the state at the end, and Visited the best state on the way,
	// which may be the final one.
	Final, Visited Verdict
	// Unlocked counts the oscillators that were not locked at the end.
	Unlocked int
	// CutShort says that the search ended during the run, so it has no final state. If the
	// judge ended it, the run is recorded; otherwise only if it improves on all others.
	CutShort bool
	// Cycles is [Outcome.Cycles].
	Cycles int
}

// Beats reports whether r makes a better winner than other. Among equal
// answers, one that hardware would still show at the end is worth more.
func (r Record) Beats(other Record) bool {
	endsOnBest := func(r Record) bool { return r.Final.Rank().Matches(r.Visited.Rank()) && r.Unlocked == 0 }
	ours, theirs := r.Visited.Rank(), other.Visited.Rank()
	return ours.Beats(theirs) || ours.Matches(theirs) && endsOnBest(r) && !endsOnBest(other)
}

// Winner is the run that found the best answer.
type Winner struct {
	Record
	// States is the answer, which Visited judges.
	States []ir.State
	// Readings show the end of the run, or the moment when it was cut short.
	Readings []ir.Reading
}

// Tally sums up either the final or the best visited states of a search.
type Tally struct {
	// Best is the best verdict among these states.
	Best Verdict
	// ValidRuns counts the runs with a valid state, and BestRuns those that
	// matched the winner's score.
	ValidRuns, BestRuns int
	// SuccessRate is the share of the runs with the winner's settings that matched its score.
	// It is no fair estimate if the search ended with [EndEnough], since it then stopped at its first hit.
	SuccessRate float64
}

// Ending says why a search stopped.
type Ending string

// The endings of a search.
const (
	EndRuns      Ending = "runs"       // all runs are done
	EndEnough    Ending = "enough"     // the judge was satisfied
	EndTimeLimit Ending = "time-limit" // the time is up
	EndCanceled  Ending = "canceled"   // the context ended
)

// Result is the outcome of a search.
type Result struct {
	// Winner is nil if no state was valid.
	Winner *Winner
	// Runs counts the runs made, and UnlockedRuns those that ended with an
	// oscillator that was not locked.
	Runs, UnlockedRuns int
	// Trials counts the runs with the winner's settings.
	Trials         int
	Final, Visited Tally
	Ending         Ending
	// Elapsed is wall-clock time; CPUTime adds up the time of all threads.
	Elapsed, CPUTime time.Duration
	// RunTime is the mean CPU time of a run with the winner's settings.
	RunTime time.Duration
	// Kernel names the code that did the arithmetic: one of [Kernels].
	Kernel string
}

// Progress describes a search under way.
type Progress struct {
	// Done is the share of the runs or of the time limit that is used up, from 0 to 1.
	Done float64
	Runs int
	Best Verdict
}
