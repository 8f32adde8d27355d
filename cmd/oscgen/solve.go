package main

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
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
		return usagef("--runs must be 1 or more")
	case s.TimeLimit < 0:
		return usagef("--time-limit cannot be negative")
	case s.Standalone && s.Engine != engine.Ngspice && !s.Transistors:
		return usagef("--standalone is a circuit of transistors; give --engine ngspice, or --engine vacask --transistors")
	case s.Discrete && s.Engine != engine.Behavioral:
		return usagef("--discrete is a mode of the behavioural engine")
	}
	_, err := s.simulator(s.Engine)
	return cmp.Or(err, atLeast("target", s.Target, -math.MaxFloat64, "a number"))
}

func (s *solveCommand) Run(c *console) error {
	if err := s.checkFlags(); err != nil {
		return err
	}
	if s.Discrete {
		s.stored.clauses, s.stored.rows = ir.OscillatorClauses, ir.SquaredRows // the paper's update moves nodes, and knows no cells
	}
	s.standaloneFlag.apply(&s.problemFlags, &s.hardwareFlags)
	if err := s.benchFlags.apply(&s.hardwareFlags, s.Engine); err != nil {
		return err
	}
	best, err := s.solve(c)
	if err != nil {
		return err
	}
	reported := s.writeResultReport(c, best, &s.hardwareFlags)
	spent := best.Timing
	if !s.Timing {
		best.Timing = nil
	}
	err = best.print(c, s.printFlags)
	if spent != nil && !s.JSON && (s.Timing || progress.IsTerminal(c.stderr)) {
		c.notef("%s", spent)
	}
	if s.Target != nil && best.answer.Valid && best.answer.Score > best.job.Score(*s.Target) {
		c.notef("the answer does not meet --target %s; to count only such answers as valid, use --k", number(*s.Target))
	}
	if best.Status == statusNotFound && s.TimeLimit == 0 && s.Engine == engine.Behavioral && !s.JSON && !c.interrupted() {
		c.notef("for longer runs and other settings, add --time-limit 10s")
	}
	return afterReport(reported, err)
}

// enough reports whether an answer ends a search with a time limit.
func (s *solveCommand) enough(j job, answer reductions.Answer) bool {
	return answer.Valid && (answer.Enough || s.Target != nil && answer.Score <= j.Score(*s.Target))
}

// ownSettings are those of the job's schedule, as flags would give them.
func (j job) ownSettings(seed uint64) *runSettings {
	one := new(1.0)
	s := &runSettings{Seed: seed, Duration: j.Network.Schedule.Duration(), Noise: *cmp.Or(j.Settings.Noise, one), Pump: *cmp.Or(j.Settings.Pump, one), K: j.K}
	if len(j.Network.Graph.Rows) > 0 {
		s.Stiffness, s.Learning = cmp.Or(j.Settings.Stiffness, 1), cmp.Or(j.Settings.Learning, 1)
	}
	return s
}

func (t *timing) String() string {
	text := fmt.Sprintf("%s on the clock, %s of CPU time", seconds(t.Elapsed), seconds(t.CPU))
	if t.FinalTTS > 0 {
		text += "; 99 % sure in " + seconds(t.FinalTTS) + " by final states"
	}
	if t.VisitedTTS > 0 {
		text += "; 99 % sure in " + seconds(t.VisitedTTS) + " by visited states"
	}
	return text
}
