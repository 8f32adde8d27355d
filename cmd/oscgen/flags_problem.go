package main

import (
	"cmp"
	"errors"
	"math"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// problemFlags say what the problem is and how it becomes a network.
type problemFlags struct {
	File string `arg:"" help:"A TOML problem, a standard format or oscgen's IR; - is standard input."`

	Problem     string   `group:"Problem" placeholder:"NAME" help:"The problem, if not the one that the file names; see oscgen problems."`
	K           *float64 `group:"Problem" placeholder:"K" help:"Ask for an answer this good, or for this many colours."`
	Format      string   `group:"Problem" placeholder:"NAME" help:"The file's format, where its content leaves that open."`
	Directed    bool     `group:"Problem" help:"Read each edge as an arc."`
	Weight      string   `group:"Problem" placeholder:"NAME" help:"The column or attribute that holds the weights of edges, or none."`
	DropLoops   bool     `group:"Problem" help:"Leave out each edge from a vertex to itself."`
	Maximize    bool     `group:"Problem" help:"Ask for the greatest value of a QUBO or an Ising model."`
	IsingSign   string   `group:"Problem" enum:"plus,minus," default:"" placeholder:"SIGN" help:"plus (the default) for the energy sum J s s + sum h s; minus for its negative."`
	OffDiagonal string   `group:"Problem" enum:"once,twice," default:"" placeholder:"COUNT" help:"once or twice: how often a pair's value counts in a QUBO or Ising matrix."`
	Terminals   []string `group:"Problem" placeholder:"LABEL" help:"The source and the target, or the terminals of a Steiner tree. A backslash keeps a comma in a label."`

	Encoding  string   `group:"Network" enum:"compact,paper," default:"" placeholder:"NAME" help:"compact (the default) or paper."`
	Phases    int      `group:"Network" placeholder:"Q" help:"2, 3 or 4, where the problem allows a choice. Every problem runs on 3."`
	Penalty   *float64 `group:"Network" placeholder:"P" help:"The weight of the constraints; inspect shows the default."`
	SplitBias bool     `group:"Network" help:"Give the paper's clause gadgets three source links, not one."`
	Output    string   `group:"Network" enum:"analog,retimed," default:"" placeholder:"KIND" help:"What an oscillator shows its neighbours: analog or retimed."`
	Coupling  string   `group:"Network" enum:"amplified,passive," default:"" placeholder:"KIND" help:"amplified (the default, if the profile has an amplifier) or passive."`
	Clauses   string   `group:"Network" enum:"switched,oscillator," default:"" placeholder:"KIND" help:"switched (the default, with compact, amplified, retimed 3-phase networks) or oscillator."`
	Rows      string   `group:"Network" enum:"multiplier,squared," default:"" placeholder:"KIND" help:"Linear constraints: multiplier (the default, where clauses could be switched and no penalty is given) or squared."`
	Gain      *float64 `group:"Network" placeholder:"X" help:"Multiply the amplifiers' gain."`
	Duration  *float64 `group:"Network" placeholder:"T" help:"The length of a run, in model time."`
	Noise     *float64 `group:"Network" placeholder:"X" help:"Multiply the schedule's noise."`
	Pump      *float64 `group:"Network" placeholder:"X" help:"Multiply the schedule's pump."`
	Stiffness *float64 `group:"Network" placeholder:"X" help:"Multiply how hard a row cell pushes for its excess."`
	Learning  *float64 `group:"Network" placeholder:"X" help:"Multiply how fast a row cell's multiplier grows."`

	MaxOscillators int   `group:"Limits" placeholder:"N" help:"The most oscillators (default 2000000)."`
	MaxLinks       int   `group:"Limits" placeholder:"N" help:"The most one-way links (default 50000000)."`
	MaxFileSize    int64 `group:"Limits" placeholder:"BYTES" help:"The largest input, after decompression (default 1073741824)."`
}

// job returns one that has passed no stage yet.
func (f *problemFlags) job(c *console.Console, hardware pipeline.Hardware, seed uint64) (*pipeline.Job, error) {
	options, err := f.options()
	return &pipeline.Job{Console: c, Input: pipeline.Input{File: f.File, Options: options}, Hardware: hardware, Seed: seed}, err
}

func (f *problemFlags) options() (reductions.LoadOptions, error) {
	settings := reductions.Settings{
		Encoding: ir.Encoding(f.Encoding), Phases: f.Phases, SplitBias: f.SplitBias, Output: ir.Output(f.Output),
		Coupling: ir.Coupling(f.Coupling), ClauseKind: ir.ClauseKind(f.Clauses), RowKind: ir.RowKind(f.Rows),
		Noise: f.Noise, Pump: f.Pump, Limits: ir.Limits{Oscillators: f.MaxOscillators, Links: f.MaxLinks},
	}
	const tiny = math.SmallestNonzeroFloat64
	err := errors.Join(
		atLeast("k", f.K, -math.MaxFloat64, "a number"), atLeast("noise", f.Noise, 0, "zero or more"), atLeast("pump", f.Pump, 0, "zero or more"),
		atLeast("penalty", f.Penalty, tiny, "above zero"), atLeast("duration", f.Duration, tiny, "above zero"), atLeast("gain", f.Gain, tiny, "above zero"),
		atLeast("stiffness", f.Stiffness, tiny, "above zero"), atLeast("learning", f.Learning, tiny, "above zero"))
	if min(int64(f.MaxOscillators), int64(f.MaxLinks), f.MaxFileSize) < 0 {
		err = usage.Errorf("a limit cannot be negative")
	}
	orZero := func(flag *float64) float64 { return *cmp.Or(flag, new(0.0)) }
	settings.Penalty, settings.Gain, settings.Duration = orZero(f.Penalty), orZero(f.Gain), orZero(f.Duration)
	settings.Stiffness, settings.Learning = orZero(f.Stiffness), orZero(f.Learning)
	return reductions.LoadOptions{
		Problem: f.Problem, Format: f.Format, K: f.K, Directed: f.Directed, Weight: f.Weight, Terminals: f.Terminals, MaxFileSize: f.MaxFileSize, Settings: settings,
		DropLoops: f.DropLoops, Maximize: f.Maximize, IsingSign: f.IsingSign, OffDiagonal: f.OffDiagonal,
	}, err
}

type seedFlag struct {
	Seed uint64 `default:"1" placeholder:"N" help:"Gives the starting phases and the noise; further runs count up from it (default 1)."`
}

// unusedThreads and unusedSeed let a script give every command the same flags.
type (
	unusedThreads struct {
		Threads int `hidden:""`
	}
	unusedSeed struct {
		Seed uint64 `hidden:""`
	}
)
