package main

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/spice"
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
		return usagef("--threads and --timeout cannot be negative")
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
		return engine.Simulator{}, usagef("--phase-only needs --engine vacask")
	}
	if f.Transistors && (name != engine.Vacask || f.PhaseOnly) {
		return engine.Simulator{}, usagef("--transistors needs --engine vacask, and no --phase-only")
	}
	return engine.Simulator{
		Name: name, Ngspice: f.ngspice(), Vacask: simulator.Vacask{Path: f.Vacask, Timeout: f.Timeout},
		VerilogA: veriloga.Options{PhaseOnly: f.PhaseOnly}, Transistors: f.Transistors,
	}, f.check()
}

// warnIfLong gives an estimate before ngspice is set to a long task.
func (c *console) warnIfLong(circuit *emit.Circuit, runs, threads int) {
	const long = 10 * time.Minute
	switch estimate := engine.Estimate(circuit).Seconds() * float64((runs-1)/threads+1); {
	case estimate <= long.Seconds():
	// Rows with a cost and no goal cool for nearly all of their schedule.
	case circuit.Switching != nil && (!circuit.HasRows() || circuit.Switching.Armed == 0):
		cells := plural(len(circuit.Switching.Clauses), "clause cell")
		if circuit.HasRows() {
			cells = plural(len(circuit.Switching.Rows), "row cell")
		}
		c.notef("warning: ngspice may need %s or more for %s of %d oscillators and %s; that is if each lasts %d cycles, which is only a limit, "+
			"since a run ends early once %s; lower the limit with --duration, or explore with `oscgen solve`",
			roughly(estimate), plural(runs, "run"), len(circuit.Oscillators), cells, circuit.Cycles, spice.DoneMeaning(circuit))
	default:
		c.notef("warning: ngspice will need %s or more for %s of %d oscillators over %d cycles; shorten a run with --duration, or explore with `oscgen solve`",
			roughly(estimate), plural(runs, "run"), len(circuit.Oscillators), circuit.Cycles)
	}
}

func roughly(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f minutes", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.0f hours", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}
