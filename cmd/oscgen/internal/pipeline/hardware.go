package pipeline

import (
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/profiles"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
)

// Hardware says what the network is built from.
type Hardware struct {
	Profile    profiles.Choice
	Conditions profiles.Conditions
	// TrimBits, if set, replaces the profile's.
	TrimBits      *int
	Imperfections emit.Imperfections
	Realism       engine.Realism
	// Ngspice is the program that trims the rings under other conditions.
	Ngspice string
	// NoTransistors says that the circuit goes to a model, on which the conditions cannot act.
	NoTransistors bool
	// AnyPrecision leaves out the warning of rows that are too fine for the row cell. Quiet leaves out all warnings.
	AnyPrecision, Quiet bool
}

// chooseCells also warns of what rounding does, and of rows that are too fine.
func chooseCells(j *Job) error {
	h := j.Hardware
	if err := h.Imperfections.Check(); err != nil {
		return usage.Mark(err)
	}
	profile, err := j.trimmedProfile()
	if err != nil {
		return err
	}
	if profile, err = h.Realism.Models(profile); err != nil {
		return usage.Mark(err)
	}
	j.Design = engine.Design{Network: j.Network, Profile: profile, Imperfections: h.Imperfections, Standalone: h.Realism.Standalone}
	if h.Quiet {
		return nil
	}
	warnings, err := emit.Warnings(j.Network, profile, h.Imperfections.WeightBits)
	if j.Console.Warn(warnings); !h.AnyPrecision {
		j.Console.Warn(engine.PrecisionWarnings(j.Network.Graph, profile))
	}
	return usage.Mark(err)
}

// trimmedProfile returns the job's profile, with its rings trimmed to f0 under the conditions.
func (j *Job) trimmedProfile() (*emit.Profile, error) {
	h := j.Hardware
	profile, err := h.Profile.LoadFor(j.Network, j.Settings.Profile)
	if err != nil {
		return nil, err
	}
	if h.Realism.Standalone && h.TrimBits == nil {
		h.TrimBits = new(min(profile.Design.TrimBits, emit.MacroTrimBits))
	}
	if profile, err = profile.WithDesign(nil, nil, h.TrimBits); err != nil {
		return nil, usage.Mark(err)
	}
	profile, moved, err := h.Conditions.Apply(profile)
	switch {
	case err != nil || !moved || h.Realism.Standalone:
		return profile, err
	case h.NoTransistors:
		return nil, usage.Errorf("--corner, --supply and --temperature act on transistors; use ngspice, VACASK with --transistors or `oscgen sweep`, or give them to `oscgen calibrate` for a profile of their own")
	case h.Realism.NoRetrim:
		return profile, nil
	}
	return profiles.Retrim(j.Console.Context(), h.Ngspice, profile, j.Network)
}

func build(j *Job) error {
	chip, err := j.Design.Chip(j.Seed)
	if err != nil {
		return usage.Mark(err)
	}
	j.Circuit = chip.Circuit
	return usage.Mark(j.Circuit.CheckValues())
}
