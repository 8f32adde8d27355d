package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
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

func (d *decodeCommand) Run(c *console) error {
	if d.File == "-" && d.Raw == "-" {
		return usagef("only one of the two files can be standard input")
	}
	d.stored = c.kindOf(d.Raw)
	j, err := d.encode(c)
	r := infeasibleResult(j.Instance, err)
	if r == nil {
		if err != nil {
			return err
		}
		run, err := c.readRaw(d.Raw, j.Network.Graph)
		if err != nil {
			return badInput(err)
		}
		r = newResult(j, "")
		r.showOnly(run)
	}
	reported := d.writeResultReport(c, r, &d.hardwareFlags)
	return afterReport(reported, r.print(c, d.printFlags))
}

// kindOf returns the kind of circuit that the title of a deck or a raw file names, if
// any. A file that cannot be read is reported where it is needed.
func (c *console) kindOf(path string) circuitKind {
	const headBytes = 512
	var head []byte
	if path == "-" {
		buffered := bufio.NewReader(c.stdin)
		head, _ = buffered.Peek(headBytes)
		c.stdin = buffered
	} else if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() { // a pipe can be read only once
		if file, err := os.Open(path); err == nil {
			defer file.Close()
			head, _ = bufio.NewReader(file).Peek(headBytes)
		}
	}
	title, _, _ := strings.Cut(string(head), "\n")
	return circuitKind{emit.CouplingOf(title), emit.ClauseKindOf(title), emit.RowKindOf(title), emit.IsStandalone(title)}
}

// readRaw returns a usage error only if the file cannot be opened.
func (c *console) readRaw(path string, g *ir.Graph) (*engine.Run, error) {
	source := c.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, badInput(err)
		}
		defer file.Close()
		source = file
	}
	run, err := engine.Read(source, g)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return run, nil
}
