package pipeline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/profiles"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// Input says what the problem is and how it becomes a network.
type Input struct {
	// File is a path, or "-" for standard input.
	File    string
	Options reductions.LoadOptions
	// Stored is the kind of circuit in the deck, results or folder that a command
	// works on. Each part that is set counts unless a flag or the file names one.
	Stored engine.Kind
}

func (in Input) name() string {
	if in.File == "-" {
		return "standard input"
	}
	return in.File
}

// Blame marks an error as a fault of the input, and names the file.
func (in Input) Blame(err error) error {
	return usage.Mark(fmt.Errorf("%s: %w", in.name(), err))
}

func read(j *Job) (err error) {
	in := j.Input
	if in.File == "-" {
		j.Instance, err = reductions.Read(j.Console.Stdin, in.name(), in.Options)
	} else {
		j.Instance, err = reductions.Load(in.File, in.Options)
	}
	if err != nil {
		return usage.Mark(err)
	}
	for _, note := range j.Notes {
		j.Console.Notef("%s: %s", in.name(), note)
	}
	j.chooseKind()
	j.draft = j.Draft(j.Settings)
	return nil
}

// chooseKind settles what the flags and the file leave open: as it was stored, or else as the profile allows.
func (j *Job) chooseKind() {
	settings, stored := &j.Settings, j.Input.Stored
	offered := profiles.NewestKind(cmp.Or(j.Hardware.Profile.Name, settings.Profile))
	if stored.Standalone || j.Hardware.Realism.Standalone {
		settings.Phases, settings.Output, offered.Rows = cmp.Or(settings.Phases, 3), cmp.Or(settings.Output, ir.Retimed), ir.SquaredRows
	}
	settings.Coupling = cmp.Or(settings.Coupling, stored.Coupling, offered.Coupling)
	if !settings.AllowSwitching() {
		offered.Clauses = ir.OscillatorClauses
	}
	settings.ClauseKind = cmp.Or(settings.ClauseKind, stored.Clauses, offered.Clauses)
	if settings.AllowMultipliers() {
		settings.RowKind = cmp.Or(settings.RowKind, stored.Rows, offered.Rows)
	}
}

func (j *Job) encodingError(err error) error {
	if err == nil || j.inSeries {
		return err
	}
	return j.Input.Blame(err)
}

func encode(j *Job) error { return j.encodingError(j.draft.Encode()) }

func lower(j *Job) error { return j.encodingError(j.draft.Lower()) }

func schedule(j *Job) (err error) {
	if j.Encoded, err = j.draft.Schedule(); err != nil || j.inSeries {
		return j.encodingError(err)
	}
	j.Console.Warn(j.Warnings)
	if !slices.ContainsFunc(j.Network.Graph.Nodes, func(n ir.Node) bool { return n.Clamp == nil }) {
		j.Console.Notef("warning: the input leaves nothing to decide, so the network has no oscillators")
	}
	return nil
}
