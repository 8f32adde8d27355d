package spice

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/finite"
	"github.com/oscgen/oscgen/emit/netlist"
)

// printer writes one circuit. Its writer keeps the first error for Flush, so
// that the code that prints a deck reads like the deck.
type printer struct {
	*emit.Circuit
	out    *bufio.Writer
	cells  *netlist.Library
	wiring *emit.Network
	// cards define the transistors, and modelOptions names the simulator options that they set.
	cards, modelOptions []string
	// split is set for the files of a bundle, in which the network is a subcircuit.
	split bool
	// ammeters has the blocks of a cell whose supplies are to be measured.
	ammeters map[*netlist.Subcircuit][]emit.MacroBlock
}

func newPrinter(w io.Writer, c *emit.Circuit, split bool) (*printer, error) {
	cards, modelOptions, err := c.Profile.ModelCardsAndOptions()
	if err := cmp.Or(c.CheckValues(), err); err != nil {
		return nil, err
	}
	cells := c.Library()
	if err := cells.Check(); err != nil {
		return nil, fmt.Errorf("the cell library of profile %q: %w", c.Profile.Name, err)
	}
	ground := netlist.Ground
	if split {
		ground = groundPin
	}
	return &printer{Circuit: c, out: bufio.NewWriterSize(finite.NewWriter(w), 1<<16), cells: cells, wiring: c.Network(ground), cards: cards, modelOptions: modelOptions, split: split}, nil
}

func (p *printer) line(format string, args ...any) {
	fmt.Fprintf(p.out, format, args...)
	_ = p.out.WriteByte('\n')
}

// words prints the parts as they are and ends the line. It is line without
// the cost of formatting, for what a deck has a million of.
func (p *printer) words(parts ...string) {
	line := p.out.AvailableBuffer()
	for _, part := range parts {
		line = append(line, part...)
	}
	_, _ = p.out.Write(append(line, '\n'))
}

func (p *printer) section(title string) {
	p.line("\n* ---- %s %s", title, strings.Repeat("-", max(70-len(title), 4)))
}

func number(v float64) string { return emit.Number(v) }

func degrees(radians float64) string {
	return strconv.FormatFloat(math.Remainder(radians, 2*math.Pi)*180/math.Pi, 'f', 2, 64)
}
