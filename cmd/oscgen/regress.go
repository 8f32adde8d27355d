package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/regress"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
)

type regressCommand struct {
	Dir string `arg:"" optional:"" default:"ngspice-decks" help:"The folder of cases, or one case (default ngspice-decks)."`
	hardwareFlags
	ngspiceFlags
	printFlags
	Coupling string `enum:"amplified,passive," default:"" placeholder:"KIND" help:"With --update, move the cases to amplified or passive cells. Each otherwise keeps those that it was recorded with."`
	Clauses  string `enum:"switched,oscillator," default:"" placeholder:"KIND" help:"With --update, move the cases to switched or oscillator clauses. Each otherwise keeps those that it was recorded with."`
	Rows     string `enum:"multiplier,squared," default:"" placeholder:"KIND" help:"Likewise the kind of row: multiplier or squared."`
	Quick    bool   `help:"Simulate only the cases marked quick. All decks are still compared."`
	NoRun    bool   `help:"Simulate nothing; only compare the decks, or with --update rewrite them."`
	Update   bool   `help:"Rewrite each deck, and record what ngspice gives as the expected result."`
	Runs     *int   `placeholder:"N" help:"With --update, give each case N runs, with consecutive seeds."`
	Hits     *int   `placeholder:"N" help:"With --update, set how many of a case's runs must give its result."`
	JUnit    string `name:"junit" placeholder:"FILE" help:"Also write JUnit XML."`
}

func (*regressCommand) Help() string {
	return `A case is a folder with problem.toml, its deck net.cir, and expected.toml. It fails if the deck is not what oscgen writes now, or if ngspice gives another result.

    mkdir -p cases/mine && cp clique.toml cases/mine/problem.toml
    oscgen regress cases --update
    oscgen regress cases --update --runs 8 --hits 3
    oscgen regress cases --junit results.xml`
}

func (r *regressCommand) Run(c *console) error {
	if err := r.check(); err != nil {
		return err
	}
	quota, err := r.quota()
	if err != nil {
		return err
	}
	cases, err := regress.Find(r.Dir)
	if err != nil {
		return badInput(err)
	}
	if r.Quick && !slices.ContainsFunc(cases, func(k regress.Case) bool { return k.Quick }) {
		return usagef("no case in %s has quick = true in its expected.toml", r.Dir)
	}
	outcomes, err := r.runAll(c, cases, quota)
	if err != nil {
		return err
	}
	if r.JUnit != "" {
		if err := atomicfile.Write(r.JUnit, func(w io.Writer) error { return regress.WriteJUnit(w, outcomes) }); err != nil {
			return err
		}
	}
	counts := map[regress.Verdict]int{}
	for _, o := range outcomes {
		counts[o.Verdict]++
	}
	failed := counts[regress.Failed] + counts[regress.Broken]
	err = r.print(c, map[string]any{"pass": failed == 0, "cases": outcomes}, func(w io.Writer) {
		for _, o := range outcomes {
			fmt.Fprintf(w, "%-8s %-18s %s\n", strings.ToUpper(string(o.Verdict)), emit.Comment(o.Name), o.Message)
		}
		fmt.Fprintf(w, "%d passed, %d failed, %d updated, %d not run\n", counts[regress.Passed], failed, counts[regress.Updated], counts[regress.Fresh])
	})
	if err == nil && failed > 0 {
		return errNoAnswer
	}
	return err
}

// quota returns the numbers that the flags set; the others are zero.
func (r *regressCommand) quota() (regress.Quota, error) {
	quota := regress.Quota{Runs: *cmp.Or(r.Runs, new(0)), Hits: *cmp.Or(r.Hits, new(0))}
	switch {
	case (r.Runs != nil || r.Hits != nil) && !r.Update:
		return quota, usagef("--runs and --hits change what a case records, so they need --update")
	case r.Runs != nil && quota.Runs < 1, r.Hits != nil && quota.Hits < 1:
		return quota, usagef("--runs and --hits must be at least 1")
	case r.Runs != nil && quota.Hits > quota.Runs:
		return quota, usagef("--hits cannot be more than --runs")
	}
	return quota, nil
}

func (r *regressCommand) runAll(c *console, cases []regress.Case, quota regress.Quota) (outcomes []regress.Outcome, err error) {
	bar := progress.New(c.stderr, "regress", len(cases))
	defer bar.Close()
	err = pool.InOrder(c.context(), pool.Pool{Threads: r.threads()}, len(cases), func(ctx context.Context, i int) (regress.Outcome, error) {
		k := &cases[i]
		mode := regress.Mode{Simulate: !r.NoRun && (k.Quick || !r.Quick), Update: r.Update, Quota: quota}
		runs := float64(k.Quota.With(quota).Runs)
		outcome := k.Run(ctx, mode, func() (regress.Generated, error) {
			return r.generate(c, k, func(runsDone float64) { bar.Set(i, runsDone/runs) })
		})
		bar.Set(i, 1)
		if ctx.Err() != nil || errors.Is(outcome.Err, ngspice.ErrNotInstalled) {
			return outcome, outcome.Err
		}
		return outcome, nil
	}, func(o regress.Outcome) bool {
		outcomes = append(outcomes, o)
		return true
	})
	return outcomes, err
}

func (r *regressCommand) generate(c *console, k *regress.Case, progress func(runsDone float64)) (regress.Generated, error) {
	stored := circuitKind{coupling: k.Coupling, clauses: k.Clauses, rows: k.Rows}
	if r.Coupling == string(ir.Passive) {
		stored.clauses = ir.OscillatorClauses
	}
	j, err := (&problemFlags{File: filepath.Join(k.Folder, regress.ProblemFile), Coupling: r.Coupling, Clauses: r.Clauses, Rows: r.Rows, stored: stored}).encode(c)
	if err != nil {
		return regress.Generated{}, err
	}
	design, err := r.design(c, j)
	if err != nil {
		return regress.Generated{}, err
	}
	first, err := design.Chip(k.Seed)
	if err != nil {
		return regress.Generated{}, badInput(err)
	}
	var deck, earlier bytes.Buffer
	command := fmt.Sprintf("oscgen spice %s --seed %d", regress.ProblemFile, k.Seed)
	err = cmp.Or(spice.Write(&deck, first.Circuit, spice.Options{Command: command}), spice.Write(&earlier, first.Circuit, spice.Options{Command: command, InheritSettings: true}))
	return regress.Generated{Deck: deck.Bytes(), EarlierDeck: earlier.Bytes(), Coupling: j.Network.Schedule.Coupling(), Clauses: j.Network.Graph.ClauseKind(), Rows: j.Network.Graph.RowKind(), Simulate: func(ctx context.Context, seed uint64) (regress.Result, error) {
		chip, err := design.Chip(seed)
		if err != nil {
			return regress.Result{}, badInput(err)
		}
		simulator := engine.Simulator{Name: engine.Ngspice, Ngspice: r.ngspice()}
		run, err := simulator.Run(ctx, chip.Circuit, j.Network.Graph, func(share float64) { progress(float64(seed-k.Seed) + share) })
		if err != nil {
			return regress.Result{}, err
		}
		result := newResult(j, engine.Ngspice)
		result.showOnly(run)
		return regress.Result{Status: result.Status, Objective: result.Objective, Rank: result.answer.Rank()}, nil
	}}, err
}
