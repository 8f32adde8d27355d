package main

import (
	"math"
	"time"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// search is what it takes to make a behavioural run again, for a report.
type search struct {
	options behavioral.SearchOptions
	*behavioral.Result
	// records are kept only if a report is wanted.
	records []behavioral.Record
	// network is the one that ran, with the hardware's weights.
	network *ir.Network
	spent   spending
}

// spending adds up the lengths of a search's runs.
type spending struct {
	// cycles and longest are those of runs with clause cells, which end when they are done.
	cycles, longest int
	// byDuration counts the other runs.
	byDuration map[float64]int
}

func (s *spending) add(record behavioral.Record) {
	s.cycles, s.longest = s.cycles+record.Cycles, max(s.longest, record.Cycles)
	if s.byDuration == nil {
		s.byDuration = map[float64]int{}
	}
	s.byDuration[record.Settings.Duration]++
}

// totalCycles returns the cycles of all runs, read-outs included, at the circuit's speed.
func (s *spending) totalCycles(c *emit.Circuit) (total float64) {
	if c.Switching != nil {
		return float64(s.cycles)
	}
	for duration, runs := range s.byDuration {
		total += float64(runs) * (math.Ceil(duration/c.TimePerCycle()) + emit.ReadoutCycles)
	}
	return total
}

func (s *solveCommand) solveInModel(c *console, j job, limit time.Duration) (*result, error) {
	network, cell, err := s.modelled(c, j)
	if err != nil {
		return nil, err
	}
	bar := progress.New(c.stderr, "searching", 1)
	run := &search{options: s.searchOptions(j, limit), network: network}
	run.options.Hardware = cell
	options := run.options
	options.OnProgress = func(p behavioral.Progress) {
		bar.Describe(plural(p.Runs, "run"))
		if p.Best.Valid {
			bar.Describe(plural(p.Runs, "run") + ", best " + number(j.Score(p.Best.Score)))
		}
		bar.Set(0, p.Done)
	}
	options.OnRun = func(record behavioral.Record) {
		run.spent.add(record)
		if s.wanted() {
			run.records = append(run.records, record)
		}
	}
	run.Result, err = behavioral.Search(c.context(), network, options)
	bar.Close()
	if err != nil {
		return nil, badInput(err)
	}
	return s.modelResult(c, j, run), nil
}

func (s *solveCommand) searchOptions(j job, limit time.Duration) behavioral.SearchOptions {
	own := j.Settings
	options := behavioral.SearchOptions{
		Seed: s.Seed, TimeLimit: limit, Threads: s.Threads,
		KeepSchedule: own.Duration != 0 || own.Noise != nil || own.Pump != nil || own.Points != nil,
		Judge: func(states []ir.State) behavioral.Verdict {
			answer := j.Judge(states)
			return behavioral.Verdict{Valid: answer.Valid, Score: answer.Score, Enough: s.enough(j, answer)}
		},
	}
	if s.Runs != nil {
		options.Runs = *s.Runs
	}
	if s.Discrete {
		options.Mode = behavioral.Discrete
	}
	return options
}

func (s *solveCommand) modelResult(c *console, j job, run *search) *result {
	r := newResult(j, engine.Behavioral)
	r.search, r.Runs, r.UnlockedRuns, r.ValidRuns, r.BestRuns = run, run.Runs, run.UnlockedRuns, run.Visited.ValidRuns, run.Visited.BestRuns
	r.Timing = &timing{
		Elapsed: run.Elapsed.Seconds(), CPU: run.CPUTime.Seconds(), Kernel: run.Kernel,
		FinalTTS:   stats.TimeToSolution(run.Final.SuccessRate, run.RunTime.Seconds()),
		VisitedTTS: stats.TimeToSolution(run.Visited.SuccessRate, run.RunTime.Seconds()),
	}
	winner := run.Winner
	if winner == nil {
		return r
	}
	if winner.CutShort {
		winner.Readings = nil
	}
	r.show(j.Decode(winner.States), winner.Readings)
	r.Settings = j.ownSettings(winner.Seed)
	r.Settings.Duration, r.Settings.Noise, r.Settings.Pump = winner.Settings.Duration, r.Settings.Noise*winner.Settings.Noise, r.Settings.Pump*winner.Settings.Pump
	// A profile without this kind of cell gives no circuit time, and that is no reason to withhold the answer.
	var runTime, cycles float64
	if circuit, err := s.circuit(c, j.withSchedule(winner.Settings.Apply(j.Network.Schedule)), winner.Seed); err == nil && !s.Discrete && slowdown(j, circuit) <= mostSlowdown {
		r.CircuitTime, runTime, cycles = circuit.Duration(), circuit.Duration(), run.spent.totalCycles(circuit)
		if circuit.Switching != nil {
			r.CircuitTime, runTime = float64(winner.Cycles)/circuit.Frequency(), float64(run.spent.longest)/circuit.Frequency()
		}
	}
	tallyOf := func(t behavioral.Tally) *tally {
		// Score turns a score back into an objective too, unless the question was yes or no.
		best := reductions.Answer{Valid: t.Best.Valid, Objective: j.Score(t.Best.Score)}
		if t.BestRuns > 0 {
			best.Objective = r.answer.Objective
		}
		return &tally{
			Objective: objectiveOf(best), ValidRuns: t.ValidRuns, BestRuns: t.BestRuns,
			SuccessRate: t.SuccessRate, CircuitTTS: stats.TimeToSolution(t.SuccessRate, runTime),
		}
	}
	r.Final, r.Visited = tallyOf(run.Final), tallyOf(run.Visited)
	r.Final.spend(cycles)
	return r
}

func (j job) withSchedule(schedule ir.Schedule) job {
	encoded, network := *j.Encoded, *j.Network
	network.Schedule, encoded.Network = schedule, &network
	return job{j.Instance, &encoded}
}
