package main

import (
	"path/filepath"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/spice"
)

type spiceCommand struct {
	problemFlags
	hardwareFlags
	standaloneFlag
	benchFlags
	seedFlag
	unusedThreads
	outFlag
	bundleFlags
	Dialect spice.Dialect `enum:"ngspice,spectre,hspice" default:"ngspice" placeholder:"NAME" help:"The netlist's language: ngspice (the default), or spectre or hspice, which imply --standalone."`
}

// bundleFlags ask for the hand-off in place of a deck.
type bundleFlags struct {
	Bundle   string `placeholder:"DIR" help:"Write the hand-off: netlists, the macro, Verilog-A, schematics, tables and a data sheet."`
	Force    bool   `help:"Let the bundle replace edited files, or another network's."`
	Simulate bool   `help:"Run the bundle once in ngspice, for the power and energy on its data sheet; with --standalone, the macro too."`
	Ngspice  string `placeholder:"PATH" env:"OSCGEN_NGSPICE" help:"The ngspice program, for --simulate and to trim the rings at another corner."`
}

func (*spiceCommand) Help() string {
	return `The deck is self-contained. ngspice prints each oscillator's final state beside its meaning.

    oscgen spice clique.toml > net.cir
    ngspice -b -r net.raw net.cir
    oscgen decode clique.toml net.raw

An amplifier before each ring makes dense networks fast. --coupling passive leaves it out.
--standalone writes a macro for a chip, which makes its own clock, pump and noise.

For an analog designer, in a real process and with resistors that can be built:

    oscgen spice clique.toml --bundle handoff --simulate
    oscgen spice clique.toml --profile gf180mcu --models DIR --corner ss > net.cir
    oscgen spice clique.toml --weight-bits 4 --max-resistance 2meg > net.cir
    oscgen spice clique.toml --dialect spectre > net.scs`
}

func (s *spiceCommand) Run(c *console.Console) error {
	switch {
	case s.Bundle != "" && s.Out != "":
		return usage.Errorf("--bundle writes a folder, so it takes no -o")
	case s.Bundle == "" && s.Simulate:
		return usage.Errorf("--simulate goes with --bundle; to run a deck, use `oscgen solve --engine ngspice`")
	case (s.KitMismatch || s.ExactParts) && (s.Bundle != "" || s.Dialect != spice.Ngspice):
		return usage.Errorf("--kit-mismatch and --exact-parts adapt the kit's models to ngspice, so they go with neither --bundle nor --dialect")
	}
	s.Standalone = s.Standalone || s.Dialect != spice.Ngspice
	hardware := s.hardware(s.Ngspice)
	if err := s.addTo(&hardware, s.Standalone, engine.Ngspice); err != nil {
		return err
	}
	j, err := s.job(c, hardware, s.Seed)
	if err != nil {
		return err
	}
	if err := j.Through(pipeline.Build); err != nil {
		return err
	}
	engine.WarnOfSpiceinit(c, ".", filepath.Dir(s.Out), filepath.Clean(s.Bundle))
	if s.Dialect == spice.Ngspice {
		engine.WarnIfLong(c, j.Circuit, 1, 1)
	}
	if s.Bundle == "" {
		return j.Emit(pipeline.Spice(spice.Options{Command: c.Command(), Dialect: s.Dialect}), s.Out)
	}
	if err := bundle.Make(j, bundle.Folder{Path: s.Bundle, Force: s.Force, Allow: c.ProtectInputs}, s.Simulate); err != nil {
		return err
	}
	c.Notef("wrote the bundle to %s; start with datasheet.html", s.Bundle)
	return nil
}
