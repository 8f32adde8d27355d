package main

import (
	"path/filepath"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
)

type irCommand struct {
	problemFlags
	outFlag
	unusedThreads
	unusedSeed
	JSON bool   `name:"json" hidden:""`
	To   string `enum:"dimod,lp," default:"" placeholder:"FORMAT" help:"Write the model for another solver instead: dimod (JSON) or lp (CPLEX LP)."`
}

func (*irCommand) Help() string {
	return `Every command reads this form back. It holds the network and its schedule, but not the problem, so its answers are states and energies.

    oscgen ir clique.toml > clique.json
    oscgen spice clique.json > net.cir
    oscgen ir clique.toml --to lp > clique.lp`
}

func (i *irCommand) Run(c *console.Console) error {
	j, err := i.job(c, pipeline.Hardware{}, 0)
	if err != nil {
		return err
	}
	if i.To != "" {
		return i.export(c, j)
	}
	if filepath.Ext(i.Out) == ".lp" {
		c.Notef("warning: %s gets oscgen's own JSON; for an LP file, add --to lp", i.Out)
	}
	return j.Emit(pipeline.IR(), i.Out)
}

func (i *irCommand) export(c *console.Console, j *pipeline.Job) error {
	if err := j.Through(pipeline.Read); err != nil {
		return err
	}
	write, notes, err := j.Export(i.To)
	if err != nil {
		return j.Input.Blame(err)
	}
	for _, note := range notes {
		c.Notef("%s", note)
	}
	return i.write(c, write)
}
