package engine

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Kind is what a stored deck or result cannot be made again without.
type Kind struct {
	Coupling ir.Coupling
	Clauses  ir.ClauseKind
	Rows     ir.RowKind
	// Standalone says that it is a macro.
	Standalone bool
}

// KindOf returns the kind of circuit that the title of a deck or a raw file names, if
// any. A file that cannot be read is reported where it is needed.
func KindOf(c *console.Console, path string) Kind {
	const headBytes = 512
	var head []byte
	if path == "-" {
		buffered := bufio.NewReader(c.Stdin)
		head, _ = buffered.Peek(headBytes)
		c.Stdin = buffered
	} else if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // a pipe can be read only once
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			head, _ = bufio.NewReader(file).Peek(headBytes)
		}
	}
	title, _, _ := strings.Cut(string(head), "\n")
	return Kind{emit.CouplingOf(title), emit.ClauseKindOf(title), emit.RowKindOf(title), emit.IsStandalone(title)}
}

// ReadFile is [Read] for a path, or for "-". It returns a usage error only if the file cannot be opened.
func ReadFile(c *console.Console, path string, g *ir.Graph) (*Run, error) {
	source := c.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, usage.Mark(err)
		}
		defer file.Close()
		source = file
	}
	run, err := Read(source, g)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return run, nil
}
