package main

import (
	"cmp"
	"math"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/solve"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
)

type solveCommand struct {
	problemFlags
	hardwareFlags
	standaloneFlag
	benchFlags
	simulatorFlags
	seedFlag
	printFlags
	reportFlags
	Engine    string        `enum:"behavioral,ngspice,vacask" default:"behavioral" placeholder:"NAME" help:"behavioral (the default), ngspice or vacask."`
	Runs      *int          `placeholder:"N" help:"How many runs (default 64 in the behavioural model, 1 in a circuit simulator)."`
	TimeLimit time.Duration `placeholder:"10s" help:"Keep running until then, counted from the start, unless the answer cannot be bettered or meets --target."`
	Target    *float64      `placeholder:"VALUE" help:"With --time-limit, stop at an objective this good."`
	Discrete  bool          `help:"Use the paper's Potts-Hopfield update in place of the phase equation."`
	Timing    bool          `help:"Add CPU times to the JSON, which is otherwise the same on every run."`
}

func (*solveCommand) Help() string {
	return `The answer is read from the oscillators' phases and validated against the problem. It is the best that was found: a network proves neither that it is optimal nor that no answer exists. Ctrl-C prints the best so far.

    oscgen solve clique.toml
    oscgen solve G1.txt --problem max-cut --time-limit 10s --json
    oscgen solve clique.toml --engine ngspice --runs 4 --report out.html`
}

func (s *solveCommand) checkFlags() error {
	switch {
	case s.Runs != nil && *s.Runs < 1:
		return usage.Errorf("--runs must be 1 or more")
	case s.TimeLimit < 0:
		return usage.Errorf("--time-limit cannot be negative")
	case s.Standalone && s.Engine != engine.Ngspice && !s.Transistors:
		return usage.Errorf("--standalone is a circuit of transistors; give --engine ngspice, or --engine vacask --transistors")
	case s.Discrete && s.Engine != engine.Behavioral:
		return usage.Errorf("--discrete is a mode of the behavioural engine")
	}
	return nil
}

func (s *solveCommand) Run(c *console.Console) error {
	runner, err := s.simulator(s.Engine)
	if err := cmp.Or(s.checkFlags(), err, atLeast("target", s.Target, -math.MaxFloat64, "a number")); err != nil {
		return err
	}
	hardware := s.hardware(s.Ngspice)
	if err := s.addTo(&hardware, s.Standalone, s.Engine); err != nil {
		return err
	}
	// The model's comparators are exact.
	hardware.NoTransistors, hardware.AnyPrecision = !runner.RunsTransistors(), s.Engine == engine.Behavioral
	j, err := s.job(c, hardware, s.Seed)
	if err != nil {
		return err
	}
	if s.Discrete {
		j.Input.Stored = engine.Kind{Clauses: ir.OscillatorClauses, Rows: ir.SquaredRows} // the paper's update moves nodes, and knows no cells
	}
	best, err := solve.Options{
		Engine: s.Engine, Simulator: runner, Runs: *cmp.Or(s.Runs, new(0)), Threads: s.Threads,
		TimeLimit: s.TimeLimit, Target: s.Target, Discrete: s.Discrete, KeepRuns: s.wanted(),
	}.Run(j)
	if err != nil {
		return err
	}
	reported := s.writeResultReport(c, best)
	spent := best.Timing
	if !s.Timing {
		best.Timing = nil
	}
	err = s.printResult(c, best)
	if spent != nil && !s.JSON && (s.Timing || progress.IsTerminal(c.Stderr)) {
		c.Notef("%s", spent)
	}
	if s.Target != nil && best.Misses(*s.Target) {
		c.Notef("the answer does not meet --target %s; to count only such answers as valid, use --k", words.Number(*s.Target))
	}
	if best.Status == solve.StatusNotFound && s.TimeLimit == 0 && s.Engine == engine.Behavioral && !s.JSON && !c.Interrupted() {
		c.Notef("for longer runs and other settings, add --time-limit 10s")
	}
	return afterReport(reported, err)
}
