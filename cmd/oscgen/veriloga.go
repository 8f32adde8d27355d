package main

import (
	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/veriloga"
)

type verilogaCommand struct {
	problemFlags
	hardwareFlags
	seedFlag
	unusedThreads
	outFlag
	PhaseOnly bool   `help:"Leave out the carrier, for large networks."`
	Bundle    string `placeholder:"DIR" help:"Write the Verilog-A into this folder, with test benches for VACASK, ngspice with OSDI, and Spectre."`
	Force     bool   `help:"Let the bundle replace edited files, or another network's."`
}

func (*verilogaCommand) Help() string {
	return `The cells have the pins and the names of the transistor deck, and their numbers come from the calibrated profile.

    oscgen veriloga clique.toml > network.va
    oscgen veriloga clique.toml --bundle va && (cd va && vacask vacask.sim)
    oscgen decode clique.toml va/net.raw`
}

func (v *verilogaCommand) Run(c *console.Console) error {
	if v.Bundle != "" && v.Out != "" {
		return usage.Errorf("give either --bundle or --out")
	}
	j, err := v.job(c, v.hardware(""), v.Seed)
	if err != nil {
		return err
	}
	j.Hardware.NoTransistors = true
	options := veriloga.Options{PhaseOnly: v.PhaseOnly, Command: c.Command()}
	if v.Bundle == "" {
		return j.Emit(pipeline.VerilogA(options), v.Out)
	}
	if err := j.Through(pipeline.Build); err != nil {
		return err
	}
	return bundle.WriteVerilogA(bundle.Folder{Path: v.Bundle, Force: v.Force, Allow: c.ProtectInputs}, j.Circuit, options)
}
