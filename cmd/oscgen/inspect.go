package main

import (
	"io"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/inspect"
)

type inspectCommand struct {
	problemFlags
	hardwareFlags
	standaloneFlag
	printFlags
	unusedThreads
	unusedSeed
	All bool `help:"List every node, not just the first 40. JSON always does."`
}

func (*inspectCommand) Help() string {
	return `    oscgen inspect clique.toml
    oscgen inspect clique.toml --k 4 --encoding paper --json`
}

func (i *inspectCommand) Run(c *console.Console) error {
	j, err := i.job(c, i.hardware(""), 1)
	if err != nil {
		return err
	}
	// The facts have a line for the rows' precision.
	j.Hardware.Realism.Standalone, j.Hardware.AnyPrecision = i.Standalone, true
	facts, err := inspect.Run(j)
	if err != nil {
		return err
	}
	return i.print(c, facts, func(w io.Writer) { facts.WriteText(w, i.All) })
}
