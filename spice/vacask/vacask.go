// Package vacask runs SPICE decks in VACASK, as a second opinion on ngspice.
// Verilog-A is run by [simulator.Vacask].
package vacask

import (
	"context"
	"io"

	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/spice/raw"
)

// Simulator is a [simulator.Vacask] that takes SPICE decks.
type Simulator simulator.Vacask

// ErrNotInstalled means that the program was not found.
//
// Deprecated: use [simulator.ErrNoVacask], which is the same error.
var ErrNotInstalled = simulator.ErrNoVacask

// Run simulates the file called bench among the files, and returns its transient analysis.
//
// Deprecated: use [simulator.Vacask.Run] with [raw.Plot.Load].
func (s Simulator) Run(ctx context.Context, files map[string]func(io.Writer) error, bench string) (*raw.Plot, error) {
	return s.run(ctx, files, bench)
}

func (s Simulator) run(ctx context.Context, files map[string]func(io.Writer) error, bench string) (*raw.Plot, error) {
	plot := new(raw.Plot)
	if err := simulator.Vacask(s).Run(ctx, files, bench, plot.Load); err != nil {
		return nil, err
	}
	return plot, nil
}
