package main

import (
	"cmp"
	"os"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/sweep"
	"github.com/oscgen/oscgen/emit"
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

	// macro is set by a command that has [standaloneFlag].
	macro bool
	// quiet leaves out the warnings, for a second circuit of the same job.
	quiet bool
	// The rest is set by one that has [benchFlags].
	realism                  sweep.Realism
	supplyOhms, wiringFarads float64
}

type standaloneFlag struct {
	Standalone bool `group:"Hardware" help:"The macro, with its own clock, pump, noise and registers, in place of ideal sources."`
}

// apply tells the other flags, since a macro has one kind of cell and is never retrimmed.
func (f standaloneFlag) apply(problem *problemFlags, hardware *hardwareFlags) {
	problem.stored.standalone, hardware.macro = f.Standalone, f.Standalone
}

// trimmedProfile returns the job's profile, with its rings trimmed to f0 under the flags' conditions.
func (f *hardwareFlags) trimmedProfile(c *console, j job) (*emit.Profile, error) {
	profile, err := f.profileFor(j)
	if err != nil {
		return nil, err
	}
	trimBits := f.TrimBits
	if f.macro && trimBits == nil {
		trimBits = new(min(profile.Design.TrimBits, emit.MacroTrimBits))
	}
	if profile, err = profile.WithDesign(nil, nil, trimBits); err != nil {
		return nil, badInput(err)
	}
	profile, moved, err := f.apply(profile)
	if err != nil || !moved || f.macro {
		return profile, err
	}
	if c.parsed.Selected().Name == "veriloga" || cmp.Or(c.flagText("engine"), engine.Ngspice) != engine.Ngspice && c.flagText("transistors") != "true" {
		return nil, usagef("--corner, --supply and --temperature act on transistors; use ngspice, VACASK with --transistors or `oscgen sweep`, or give them to `oscgen calibrate` for a profile of their own")
	}
	if f.realism.NoRetrim {
		return profile, nil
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
		SupplyResistance: f.supplyOhms, WiringCapacitance: f.wiringFarads,
	}
}

// design returns what a job's chips are built from, and warns of what rounding does and of rows that are too fine.
func (f *hardwareFlags) design(c *console, j job) (engine.Design, error) {
	if err := f.imperfections().Check(); err != nil {
		return engine.Design{}, badInput(err)
	}
	profile, err := f.trimmedProfile(c, j)
	if err != nil {
		return engine.Design{}, err
	}
	if profile, err = f.realism.Models(profile); err != nil {
		return engine.Design{}, badInput(err)
	}
	design := engine.Design{Network: j.Network, Profile: profile, Imperfections: f.imperfections(), Standalone: f.macro}
	if f.quiet {
		return design, nil
	}
	if c.parsed.Selected().Name == "spice" {
		c.warnOfSpiceinit()
	}
	warnings, err := emit.Warnings(j.Network, profile, f.WeightBits)
	c.warn(warnings)
	// The model's comparators are exact, and inspect has a line for the precision.
	if c.flagText("engine") != engine.Behavioral && c.parsed.Selected().Name != "inspect" {
		c.warn(bundle.PrecisionWarnings(j.Network.Graph, profile))
	}
	return design, badInput(err)
}

// circuit makes a job's circuit for one seed.
func (f *hardwareFlags) circuit(c *console, j job, seed uint64) (*emit.Circuit, error) {
	design, err := f.design(c, j)
	if err != nil {
		return nil, err
	}
	chip, err := design.Chip(seed)
	if err != nil {
		return nil, badInput(err)
	}
	return chip.Circuit, badInput(chip.Circuit.CheckValues())
}
