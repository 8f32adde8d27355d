package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/regress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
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

func (r *regressCommand) Run(c *console.Console) error {
	if err := r.check(); err != nil {
		return err
	}
	quota, err := r.quota()
	if err != nil {
		return err
	}
	cases, err := regress.Find(r.Dir)
	if err != nil {
		return usage.Mark(err)
	}
	if r.Quick && !slices.ContainsFunc(cases, func(k regress.Case) bool { return k.Quick }) {
		return usage.Errorf("no case in %s has quick = true in its expected.toml", r.Dir)
	}
	j, err := (&problemFlags{Coupling: r.Coupling, Clauses: r.Clauses, Rows: r.Rows}).job(c, r.hardware(r.Ngspice), 0)
	if err != nil {
		return err
	}
	mode := regress.Mode{Simulate: !r.NoRun, Update: r.Update, Quota: quota}
	outcomes, err := regress.Suite{Job: j, Ngspice: r.ngspice(), Threads: r.threads(), Mode: mode, Quick: r.Quick}.Run(cases)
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
		return quota, usage.Errorf("--runs and --hits change what a case records, so they need --update")
	case r.Runs != nil && quota.Runs < 1, r.Hits != nil && quota.Hits < 1:
		return quota, usage.Errorf("--runs and --hits must be at least 1")
	case r.Runs != nil && quota.Hits > quota.Runs:
		return quota, usage.Errorf("--hits cannot be more than --runs")
	}
	return quota, nil
}
