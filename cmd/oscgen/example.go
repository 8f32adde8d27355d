package main

import (
	"io"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	decks "github.com/oscgen/oscgen/ngspice-decks"
	"github.com/oscgen/oscgen/reductions"
)

type exampleCommand struct {
	Name string `arg:"" help:"A problem; see oscgen problems."`
	outFlag
}

func (*exampleCommand) Help() string { return `    oscgen example clique > clique.toml` }

func (e *exampleCommand) Run(c *console.Console) error {
	if err := reductions.CheckName(e.Name); err != nil {
		return usage.Mark(err)
	}
	text, err := decks.Example(e.Name)
	if err != nil {
		return err
	}
	return e.write(c, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}
