package main

import (
	"context"
	"math"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

// simulated is one run of a circuit simulator.
type simulated struct {
	*engine.Run
	seed uint64
}

func (s *solveCommand) solveInSimulator(c *console, j job, limit time.Duration) (*result, error) {
	simulator, _ := s.simulator(s.Engine)
	simulator.VerilogA.SaveEndOnly, simulator.SupplyCurrent = !s.wanted(), true
	build, err := s.builder(c, j)
	if err != nil {
		return nil, err
	}
	first, err := build(s.Seed)
	if err != nil {
		return nil, err
	}
	ctx, runs := c.context(), 1
	if limit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
		runs = math.MaxInt
	}
	if s.Runs != nil {
		runs = *s.Runs
	}
	if s.Engine == engine.Ngspice && limit == 0 {
		c.warnIfLong(first, runs, s.threads())
	}

	r, started, bar := newResult(j, s.Engine), time.Now(), progress.New(c.stderr, s.Engine, runs)
	r.CircuitTime, r.Timing = first.Duration(), &timing{}
	err = engine.InOrder(ctx, runs, s.threads(), func(ctx context.Context, i int) (simulated, error) {
		circuit, err := build(s.Seed + uint64(i))
		if err != nil {
			return simulated{}, err
		}
		run, err := simulator.Run(ctx, circuit, j.Network.Graph, func(share float64) {
			if runs == math.MaxInt {
				bar.Set(0, float64(runs)*time.Since(started).Seconds()/limit.Seconds())
			} else {
				bar.Set(i, share)
			}
		})
		return simulated{run, circuit.Seed}, err
	}, func(run simulated) bool {
		r.add(run)
		r.Timing.CPU += run.CPUTime.Seconds()
		return limit == 0 || !s.enough(j, r.answer)
	})
	bar.Close()
	switch {
	case err != nil && ctx.Err() == nil, r.Runs == 0 && c.interrupted():
		return nil, err
	case r.Runs == 0:
		c.notef("no run ended within the time limit")
	case r.answer.Valid:
		r.rate(first)
	}
	r.Timing.Elapsed = time.Since(started).Seconds()
	return r, nil
}

// add counts a run, and shows it if it is the first or the best.
func (r *result) add(run simulated) {
	answer := r.job.Decode(ir.States(run.Final))
	summary := runSummary{
		Seed: run.seed, Objective: objectiveOf(answer), Reason: answer.Reason,
		Unlocked: len(unlockedAmong(r.job.Network.Graph, run.Final)), Cycles: run.Cycles,
	}
	summary.Energy, _ = spice.Energy(run.Plot) // not all results have the supply's current
	r.Runs, r.UnlockedRuns, r.EachRun = r.Runs+1, r.UnlockedRuns+min(summary.Unlocked, 1), append(r.EachRun, summary)
	if beats(answer, r.answer) || r.Runs == 1 {
		r.show(answer, run.Final)
		r.shown, r.Settings, r.BestRuns = run.Run, r.job.ownSettings(run.seed), 0
	}
	if answer.Valid {
		if r.ValidRuns++; answer.Score == r.answer.Score {
			r.BestRuns++
		}
	}
}

// rate works out the success rate of a circuit simulator's runs, and their time to solution.
func (r *result) rate(c *emit.Circuit) {
	share, runTime, cycles, longest := float64(r.BestRuns)/float64(r.Runs), r.CircuitTime, 0, 0
	for _, run := range r.EachRun {
		cycles, longest = cycles+run.Cycles, max(longest, run.Cycles)
	}
	if c.Switching != nil {
		r.CircuitTime, runTime = float64(r.shown.Cycles)/c.Frequency(), float64(longest)/c.Frequency()
	}
	r.Final = &tally{Objective: r.Objective, ValidRuns: r.ValidRuns, BestRuns: r.BestRuns, SuccessRate: share, CircuitTTS: stats.TimeToSolution(share, runTime)}
	r.Final.spend(float64(cycles))
	r.Timing.FinalTTS = stats.TimeToSolution(share, r.Timing.CPU/float64(r.Runs))
}
