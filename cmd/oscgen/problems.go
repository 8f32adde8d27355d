package main

import (
	"fmt"
	"io"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/reductions"
)

type problemsCommand struct {
	printFlags
	Formats bool `help:"List the file formats instead."`
}

func (*problemsCommand) Help() string {
	return `    oscgen problems
    oscgen problems --formats`
}

func (p *problemsCommand) Run(c *console.Console) error {
	problems, formats := reductions.Problems(), reductions.Formats()
	return p.print(c, map[string]any{"problems": problems, "formats": formats}, func(w io.Writer) {
		if p.Formats {
			for _, format := range formats {
				fmt.Fprintf(w, "%-8s %s\n", format.Name, format.Summary)
			}
			return
		}
		for _, problem := range problems {
			fmt.Fprintf(w, "%-18s %s\n", problem.Name, problem.Summary)
		}
	})
}
