package main

import (
	"cmp"
	"os"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/calibrate"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// hardwareFlags say what the network is built from.
type hardwareFlags struct {
	profileFlags
	conditionFlags
	WeightBits   int      `group:"Hardware" placeholder:"N" help:"Round each weight to N bits and a sign."`
	TrimBits     *int     `group:"Hardware" placeholder:"N" help:"The width of each ring's frequency trim; 0 for none."`
	Mismatch     fraction `group:"Hardware" placeholder:"1%" help:"Scatter the rings' frequencies, before the trim, with this standard deviation."`
	Tolerance    fraction `group:"Hardware" placeholder:"1%" help:"Scatter the resistors with this standard deviation."`
	PumpDetuning fraction `group:"Hardware" placeholder:"1%" help:"The error of the pump's frequency."`
	PumpError    fraction `group:"Hardware" placeholder:"-20%" help:"The error of the pump's amplitude."`
}

// trimmedProfile returns the job's profile, with its rings trimmed to f0 under the flags' conditions.
func (f *hardwareFlags) trimmedProfile(c *console, j job) (*emit.Profile, error) {
	profile, err := f.profileFor(j)
	if err != nil {
		return nil, err
	}
	if profile, err = profile.WithDesign(nil, nil, f.TrimBits); err != nil {
		return nil, badInput(err)
	}
	profile, moved, err := f.apply(profile)
	if err != nil || !moved {
		return profile, err
	}
	if c.parsed.Selected().Name == "veriloga" || cmp.Or(c.flagText("engine"), engine.Ngspice) != engine.Ngspice {
		return nil, usagef("--corner, --supply and --temperature act on transistors; use ngspice or `oscgen sweep`, or give them to `oscgen calibrate` for a profile of their own")
	}
	q, output := j.Network.Graph.Q, j.Network.Schedule.Output
	if _, err := profile.Cell(q, output); err != nil {
		return nil, badInput(err)
	}
	simulator := ngspice.Simulator{Path: cmp.Or(c.flagText("ngspice"), os.Getenv("OSCGEN_NGSPICE"))}
	profile, err = calibrate.Retrim(c.context(), simulator, profile, q, output)
	return profile, calibrationError(err)
}

func (f *hardwareFlags) imperfections() emit.Imperfections {
	return emit.Imperfections{
		WeightBits: f.WeightBits, Tolerance: float64(f.Tolerance), Mismatch: float64(f.Mismatch),
		PumpDetuning: float64(f.PumpDetuning), PumpError: float64(f.PumpError),
	}
}

// chips returns the function that makes a job's chip for a seed, and prints what
// rounding does to the weights.
func (f *hardwareFlags) chips(c *console, j job) (func(seed uint64) (*emit.Chip, error), error) {
	if err := f.imperfections().Check(); err != nil {
		return nil, badInput(err)
	}
	profile, err := f.trimmedProfile(c, j)
	if err != nil {
		return nil, err
	}
	warnings, err := emit.Warnings(j.Network, profile, f.WeightBits)
	c.warn(warnings)
	return func(seed uint64) (*emit.Chip, error) {
		chip, err := emit.Realize(j.Network, profile, seed, f.imperfections())
		return chip, badInput(err)
	}, badInput(err)
}

// builder is chips for those who need only the circuit.
func (f *hardwareFlags) builder(c *console, j job) (func(seed uint64) (*emit.Circuit, error), error) {
	realize, err := f.chips(c, j)
	return func(seed uint64) (*emit.Circuit, error) {
		chip, err := realize(seed)
		if err != nil {
			return nil, err
		}
		return chip.Circuit, nil
	}, err
}

// circuit makes a job's circuit for one seed.
func (f *hardwareFlags) circuit(c *console, j job, seed uint64) (*emit.Circuit, error) {
	build, err := f.builder(c, j)
	if err != nil {
		return nil, err
	}
	return build(seed)
}

// mostSlowdown is how many times its usual cycles the model spends on a circuit with clause cells.
const mostSlowdown = 16

// slowdown returns how many times the cycles that its schedule asks for a circuit with clause cells takes, or 0 for another.
func slowdown(j job, c *emit.Circuit) float64 {
	return j.Network.Schedule.Switching.Cycle / c.TimePerCycle()
}

// modelled returns the network for the behavioural search, with the weights and
// the pump of the hardware. The search shares one network among all runs, so what
// differs from chip to chip is left to sweep. With clause cells, it also runs the cell's own terms.
func (f *hardwareFlags) modelled(c *console, j job) (network *ir.Network, cell behavioral.RunOptions, err error) {
	if f.Mismatch != 0 || f.Tolerance != 0 || f.PumpDetuning != 0 {
		return nil, cell, usagef("the behavioural search runs one ideal chip; for --mismatch, --tolerance and --pump-detuning use `oscgen sweep`, or a circuit simulator")
	}
	profile, err := f.trimmedProfile(c, j)
	switched := j.Network.Graph.ClauseKind() == ir.SwitchedClauses
	if err != nil || !switched && f.imperfections() == (emit.Imperfections{}) && profile.Design.MaxResistance == 0 {
		return j.Network, cell, err
	}
	realize, err := f.chips(c, j)
	if err != nil {
		return nil, cell, err
	}
	chip, err := realize(0)
	if err != nil {
		return nil, cell, err
	}
	if network = chip.Network; switched {
		if slower := slowdown(j, chip.Circuit); slower > mostSlowdown {
			c.notef("warning: the weights or the noise span too wide a range, and slow the circuit %.3g times; the model runs without that limit, and gives no circuit time", slower)
			chip.Circuit.Gain *= slower
		}
		network, cell = compare.Model{Network: chip.Network, Circuit: chip.Circuit}.ForSearch()
	}
	return network, cell, nil
}
