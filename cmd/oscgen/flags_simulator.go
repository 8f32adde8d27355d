package main

import (
	"cmp"
	"runtime"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/spice/ngspice"
	"github.com/oscgen/oscgen/veriloga"
)

// ngspiceFlags say how to run ngspice.
type ngspiceFlags struct {
	Threads int           `group:"Simulator" placeholder:"N" help:"How many cores to use (default all)."`
	Ngspice string        `group:"Simulator" placeholder:"PATH" env:"OSCGEN_NGSPICE" help:"The ngspice program."`
	Timeout time.Duration `group:"Simulator" placeholder:"10m" help:"Fail if one run of a circuit simulator takes longer."`
}

func (f *ngspiceFlags) check() error {
	if f.Threads < 0 || f.Timeout < 0 {
		return usage.Errorf("--threads and --timeout cannot be negative")
	}
	return nil
}

func (f *ngspiceFlags) threads() int { return cmp.Or(f.Threads, runtime.GOMAXPROCS(0)) }

func (f *ngspiceFlags) ngspice() ngspice.Simulator {
	return ngspice.Simulator{Path: f.Ngspice, Timeout: f.Timeout}
}

// simulatorFlags say how to run either circuit simulator.
type simulatorFlags struct {
	ngspiceFlags
	Vacask      string `group:"Simulator" placeholder:"PATH" env:"OSCGEN_VACASK" help:"The VACASK program."`
	PhaseOnly   bool   `group:"Simulator" help:"Let VACASK run the Verilog-A without the carrier, which is much faster."`
	Transistors bool   `group:"Simulator" help:"Let VACASK run the transistors in place of the Verilog-A, as a second opinion on ngspice."`
}

func (f *simulatorFlags) simulator(name string) (engine.Simulator, error) {
	if f.PhaseOnly && name != engine.Vacask {
		return engine.Simulator{}, usage.Errorf("--phase-only needs --engine vacask")
	}
	if f.Transistors && (name != engine.Vacask || f.PhaseOnly) {
		return engine.Simulator{}, usage.Errorf("--transistors needs --engine vacask, and no --phase-only")
	}
	return engine.Simulator{
		Name: name, Ngspice: f.ngspice(), Vacask: simulator.Vacask{Path: f.Vacask, Timeout: f.Timeout},
		VerilogA: veriloga.Options{PhaseOnly: f.PhaseOnly}, Transistors: f.Transistors,
	}, f.check()
}
