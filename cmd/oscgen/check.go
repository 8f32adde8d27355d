package main

import (
	"cmp"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/check"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
)

type checkCommand struct {
	problemFlags
	hardwareFlags
	simulatorFlags
	seedFlag
	printFlags
	reportFlags
	Engine string `enum:"ngspice,vacask" default:"ngspice" placeholder:"NAME" help:"ngspice (the default) or vacask."`
	Runs   *int   `placeholder:"N" help:"How many seeds (default 3, or 30 with --noisy)."`
	Noisy  bool   `xor:"source" help:"Leave the noise on, and compare success rates and energies."`
	Deck   string `xor:"source" placeholder:"FILE" help:"Check this edited deck, from the seed in its header."`
	Raw    string `xor:"source" placeholder:"FILE" help:"Check the results of a deck that was written with --noise 0 and the same flags."`
}

func (*checkCommand) Help() string {
	return `Both start from the same phases, without noise. The check passes if the median phase error is at most 5 degrees rms, and at least 95 % of the oscillators end in the same state. Starts that the model alone finds sensitive are reported apart. With clause cells or row cells, the error must also stay within that bar when the circuit's latches drive the model; if all starts are sensitive, that decides. With row cells, that error counts from the band of models whose stiffness and learning are within 10 %.

    oscgen check clique.toml --report check.html
    oscgen check clique.toml --deck edited.cir
    oscgen check clique.toml --noisy --runs 30`
}

func (k *checkCommand) Run(c *console.Console) error {
	runner, err := k.simulator(k.Engine)
	switch {
	case err != nil:
		return err
	case k.Runs != nil && (*k.Runs < 1 || *k.Runs < 2 && k.Noisy || *k.Runs > 1e6):
		return usage.Errorf("--runs must be from 1, or with --noisy from 2, to a million")
	case k.Deck != "" && k.Engine != engine.Ngspice:
		return usage.Errorf("--deck needs --engine ngspice")
	case k.Deck+k.Raw != "" && k.Runs != nil && *k.Runs > 1:
		return usage.Errorf("a deck has one set of starting phases, so it gives one run")
	}
	stored := engine.KindOf(c, k.Deck+k.Raw)
	if stored.Standalone {
		return usage.Errorf("%s is of a stand-alone macro, whose start and noise the model cannot repeat; check takes a plain deck, and decode reads a macro's results", k.Deck+k.Raw)
	}
	j, err := k.job(c, k.hardware(k.Ngspice), k.Seed)
	if err != nil {
		return err
	}
	j.Input.Stored, j.Hardware.NoTransistors = stored, !runner.RunsTransistors()
	checked, err := check.Options{Simulator: runner, Runs: *cmp.Or(k.Runs, new(0)), Threads: k.threads(), Noisy: k.Noisy, Deck: k.Deck, Raw: k.Raw}.Run(j)
	if err != nil {
		return err
	}
	var reported error
	if k.wanted() {
		reported = k.writeReport(c, check.Page(j, checked))
	}
	if err = k.print(c, checked, checked.WriteText); err == nil && !checked.Pass {
		err = errNoAnswer
	}
	return afterReport(reported, err)
}
