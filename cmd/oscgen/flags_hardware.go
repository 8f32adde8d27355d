package main

import (
	"cmp"
	"os"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/profiles"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/sweep"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
)

// profileFlags choose the process and the resistors that it offers.
type profileFlags struct {
	Profile       string   `group:"Hardware" placeholder:"NAME|FILE" help:"generic (the default), gf180mcu, sky130, or a file from oscgen calibrate."`
	Models        string   `group:"Hardware" placeholder:"DIR" help:"The folder of the process kit's model files."`
	NgspiceSet    []string `group:"Hardware" placeholder:"SETTING" help:"A setting that ngspice needs to read the models, such as ngbehavior=hsa or ng_nomodcheck."`
	MinResistance *scaled  `group:"Hardware" placeholder:"OHMS" help:"The smallest resistor on a summing node, such as 50k; 0 for no limit."`
	MaxResistance *scaled  `group:"Hardware" placeholder:"OHMS" help:"The largest, such as 2meg. Weaker weights are rounded."`
}

func (f *profileFlags) choice() profiles.Choice {
	return profiles.Choice{
		Name: f.Profile, Models: f.Models, NgspiceSettings: f.NgspiceSet,
		MinResistance: (*float64)(f.MinResistance), MaxResistance: (*float64)(f.MaxResistance),
	}
}

// conditionFlags say where and how the transistors work.
type conditionFlags struct {
	Corner      string   `group:"Hardware" placeholder:"NAME" help:"The process corner, such as ss."`
	Supply      *float64 `group:"Hardware" placeholder:"VOLTS" help:"The supply voltage."`
	Temperature *float64 `group:"Hardware" placeholder:"CELSIUS" help:"The temperature."`
}

func (f *conditionFlags) conditions() profiles.Conditions {
	return profiles.Conditions{Corner: f.Corner, Supply: f.Supply, Temperature: f.Temperature}
}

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

// hardware takes the command's --ngspice, or "" if it has no such flag.
func (f *hardwareFlags) hardware(ngspicePath string) pipeline.Hardware {
	return pipeline.Hardware{
		Profile: f.choice(), Conditions: f.conditions(), TrimBits: f.TrimBits, Ngspice: cmp.Or(ngspicePath, os.Getenv("OSCGEN_NGSPICE")),
		Imperfections: emit.Imperfections{
			WeightBits: f.WeightBits, Tolerance: float64(f.Tolerance), Mismatch: float64(f.Mismatch),
			PumpDetuning: float64(f.PumpDetuning), PumpError: float64(f.PumpError),
		},
	}
}

type standaloneFlag struct {
	Standalone bool `group:"Hardware" help:"The macro, with its own clock, pump, noise and registers, in place of ideal sources."`
}

// realismFlags take away a deck's idealisations. A sweep has them too.
type realismFlags struct {
	Retrim      *bool `group:"Hardware" help:"Trim the rings back to f0 at another corner, supply or temperature (the default, except for the macro). --retrim=false leaves them as they are."`
	KitMismatch bool  `group:"Hardware" help:"Let each transistor vary by the kit's own mismatch models, drawn from the seed."`
	ExactParts  bool  `group:"Hardware" help:"Give the macro the kit's own resistor and capacitor subcircuits, in place of their faster linear equivalents."`
}

// realism checks the flags against each other, and against the engine that is to run the circuit.
func (f realismFlags) realism(standalone bool, simulator string) (engine.Realism, error) {
	r := engine.Realism{Standalone: standalone, NoRetrim: standalone || !*cmp.Or(f.Retrim, new(true)), KitMismatch: f.KitMismatch, ExactParts: f.ExactParts}
	switch {
	case standalone && f.Retrim != nil && *f.Retrim:
		return r, usage.Errorf("the stand-alone macro follows its conditions by itself, and is never retrimmed; leave out --retrim")
	case f.ExactParts && !standalone:
		return r, usage.Errorf("--exact-parts goes with --standalone; the plain deck has ideal resistors and capacitors")
	case (f.KitMismatch || f.ExactParts) && simulator != engine.Ngspice:
		return r, usage.Errorf("--kit-mismatch and --exact-parts need --engine ngspice")
	}
	return r, nil
}

// benchFlags give one deck the settings of a sweep that only transistors feel.
type benchFlags struct {
	realismFlags
	SupplyResistance  scaled `group:"Hardware" placeholder:"OHMS" help:"A resistance in series with the supply."`
	WiringCapacitance farads `group:"Hardware" placeholder:"50f" help:"A capacitance to ground on each summing node."`
}

// addTo completes the hardware, which an engine of that name is to run.
func (f benchFlags) addTo(hardware *pipeline.Hardware, standalone bool, engineName string) (err error) {
	hardware.Imperfections.SupplyResistance, hardware.Imperfections.WiringCapacitance = float64(f.SupplyResistance), float64(f.WiringCapacitance)
	if hardware.Imperfections.NeedTransistors() && engineName != engine.Ngspice {
		return usage.Mark(sweep.ErrNeedsNgspice)
	}
	hardware.Realism, err = f.realism(standalone, engineName)
	return err
}
