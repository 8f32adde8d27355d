package main

import (
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/solve"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
)

type decodeCommand struct {
	problemFlags
	Raw string `arg:"" help:"The raw file, from ngspice or VACASK; - is standard input."`
	hardwareFlags
	printFlags
	reportFlags
	unusedThreads
	unusedSeed
}

func (*decodeCommand) Help() string {
	return `Give the problem and the encoding that the deck was written with. Results of another network, or cut-off ones, are refused.

    ngspice -b -r net.raw net.cir
    oscgen decode clique.toml net.raw`
}

func (d *decodeCommand) Run(c *console.Console) error {
	if d.File == "-" && d.Raw == "-" {
		return usage.Errorf("only one of the two files can be standard input")
	}
	j, err := d.job(c, d.hardware(""), 0)
	if err != nil {
		return err
	}
	j.Input.Stored = engine.KindOf(c, d.Raw)
	err = j.Through(pipeline.Schedule)
	r := solve.Infeasible(j, err)
	if r == nil {
		if err != nil {
			return err
		}
		run, err := engine.ReadFile(c, d.Raw, j.Network.Graph)
		if err != nil {
			return usage.Mark(err)
		}
		r = solve.OfRun(j, "", run)
	}
	reported := d.writeResultReport(c, r)
	return afterReport(reported, d.printResult(c, r))
}
