package profiles

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/calibrate"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// Calibrate measures the kinds of cell that the options name, or else those that base
// has. In the second case, a design whose amplifier fails still gets its passive cells.
func Calibrate(c *console.Console, base *emit.Profile, asked calibrate.Options) (*emit.Profile, error) {
	run := func(couplings ...ir.Coupling) (*emit.Profile, error) {
		options := asked
		options.Couplings = couplings
		bar := progress.New(c.Stderr, "calibrating", 1)
		defer bar.Close()
		var done atomic.Int32
		options.Done = func(cells int) { bar.Set(0, float64(done.Add(1))/float64(cells)) }
		options.WithoutRows = func(cause error) { c.Notef("warning: the profile gets no row cell: %v", cause) }
		options.WithoutMacro = func(cause error) { c.Notef("warning: the profile gets no stand-alone macro: %v", cause) }
		profile, err := calibrate.Run(c.Context(), base, options)
		return profile, calibrationError(err)
	}
	if len(asked.Couplings) > 0 || base.Amplifier == nil {
		return run(asked.Couplings...)
	}
	passive, err := run(ir.Passive)
	if err != nil {
		return nil, err
	}
	both, err := run(ir.Amplified)
	switch {
	case err != nil && c.Interrupted():
		return nil, err
	case err != nil:
		c.Notef("warning: the profile gets only passive cells: %v", err)
		return passive, nil
	}
	both.Cells = append(passive.Cells, both.Cells...)
	return both, nil
}

// Retrim returns the profile with the ring of a network's cell trimmed back to f0, under the profile's conditions.
func Retrim(ctx context.Context, ngspicePath string, profile *emit.Profile, network *ir.Network) (*emit.Profile, error) {
	q, output := network.Graph.Q, network.Schedule.Output
	if _, err := profile.Cell(q, output); err != nil {
		return nil, usage.Mark(err)
	}
	profile, err := calibrate.Retrim(ctx, ngspice.Simulator{Path: ngspicePath}, profile, q, output)
	return profile, calibrationError(err)
}

// calibrationError tells a design that does not work from a tool that failed. It passes nil on.
func calibrationError(err error) error {
	if _, refused := errors.AsType[calibrate.Refusal](err); refused {
		return usage.Mark(err)
	}
	return err
}
