package regress

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/solve"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// Suite says how to run a folder of cases.
type Suite struct {
	// Job has the console, the hardware and any kind of circuit that the cases move to. Each case gets a copy.
	Job     *pipeline.Job
	Ngspice ngspice.Simulator
	Threads int
	Mode
	// Quick simulates only the cases that are marked so.
	Quick bool
}

// Run returns the outcomes in the order of the cases.
func (s Suite) Run(cases []Case) (outcomes []Outcome, err error) {
	c := s.Job.Console
	bar := progress.New(c.Stderr, "regress", len(cases))
	defer bar.Close()
	err = pool.InOrder(c.Context(), pool.Pool{Threads: s.Threads}, len(cases), func(ctx context.Context, i int) (Outcome, error) {
		k := &cases[i]
		mode := Mode{Simulate: s.Simulate && (k.Quick || !s.Quick), Update: s.Update, Quota: s.Quota}
		runs := float64(k.Quota.With(s.Quota).Runs)
		outcome := k.Run(ctx, mode, func() (Generated, error) {
			return s.generate(k, func(runsDone float64) { bar.Set(i, runsDone/runs) })
		})
		bar.Set(i, 1)
		if ctx.Err() != nil || errors.Is(outcome.Err, ngspice.ErrNotInstalled) {
			return outcome, outcome.Err
		}
		return outcome, nil
	}, func(o Outcome) bool {
		outcomes = append(outcomes, o)
		return true
	})
	return outcomes, err
}

func (s Suite) generate(k *Case, progress func(runsDone float64)) (Generated, error) {
	j := s.Job.From(pipeline.Read)
	j.Input.File, j.Input.Stored = filepath.Join(k.Folder, ProblemFile), engine.Kind{Coupling: k.Coupling, Clauses: k.Clauses, Rows: k.Rows}
	if j.Input.Options.Settings.Coupling == ir.Passive {
		j.Input.Stored.Clauses = ir.OscillatorClauses
	}
	if err := j.Through(pipeline.ChooseCells); err != nil {
		return Generated{}, err
	}
	first, err := j.Design.Chip(k.Seed)
	if err != nil {
		return Generated{}, usage.Mark(err)
	}
	var deck, earlier bytes.Buffer
	command := fmt.Sprintf("oscgen spice %s --seed %d", ProblemFile, k.Seed)
	err = cmp.Or(spice.Write(&deck, first.Circuit, spice.Options{Command: command}), spice.Write(&earlier, first.Circuit, spice.Options{Command: command, InheritSettings: true}))
	simulate := func(ctx context.Context, seed uint64) (Result, error) {
		chip, err := j.Design.Chip(seed)
		if err != nil {
			return Result{}, usage.Mark(err)
		}
		runner := engine.Simulator{Name: engine.Ngspice, Ngspice: s.Ngspice}
		run, err := runner.Run(ctx, chip.Circuit, j.Network.Graph, func(share float64) { progress(float64(seed-k.Seed) + share) })
		if err != nil {
			return Result{}, err
		}
		result := solve.OfRun(j, engine.Ngspice, run)
		return Result{Status: result.Status, Objective: result.Objective, Rank: result.Answer.Rank()}, nil
	}
	return Generated{
		Deck: deck.Bytes(), EarlierDeck: earlier.Bytes(), Simulate: simulate,
		Coupling: j.Network.Schedule.Coupling(), Clauses: j.Network.Graph.ClauseKind(), Rows: j.Network.Graph.RowKind(),
	}, err
}
