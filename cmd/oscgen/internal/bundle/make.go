package bundle

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

// Make writes the hand-off of a job into a folder. With simulate, it first runs
// the circuit once in ngspice, and the macro too if the job is for one.
func Make(j *pipeline.Job, folder Folder, simulate bool) error {
	if err := j.Through(pipeline.Build); err != nil {
		return err
	}
	if _, err := j.Circuit.Profile.ModelCards(); err != nil {
		return usage.Mark(err)
	}
	circuit, macro, err := bothKinds(j)
	if err != nil {
		return err
	}
	warnings, err := emit.Warnings(j.Network, circuit.Profile, j.Hardware.Imperfections.WeightBits)
	if err != nil {
		return err
	}
	warnings = slices.Concat(warnings, engine.PrecisionWarnings(j.Network.Graph, circuit.Profile), ResistorWarnings(circuit), j.Warnings)
	j.Console.Warn(warnings)
	b := &Bundle{
		Circuit: circuit, Graph: j.Network.Graph, Problem: j.Problem, File: filepath.Base(j.Input.File),
		Command: j.Console.Command(), Warnings: warnings, Macro: macro,
	}
	if simulate {
		if b.Simulated, _, err = runOnce(j, circuit); err != nil {
			return err
		}
	}
	if simulate && j.Circuit.Standalone {
		if b.Macro.Simulated, b.Macro.Power, err = runOnce(j, macro.Circuit); err != nil {
			return err
		}
	}
	return b.Write(folder)
}

// bothKinds returns the plain circuit and the macro, of which the job has made one.
func bothKinds(j *pipeline.Job) (*emit.Circuit, Macro, error) {
	made, other := j.Circuit, j.From(pipeline.ChooseCells)
	other.Hardware.Realism.Standalone, other.Hardware.Quiet = !made.Standalone, true
	if made.Standalone {
		other.Hardware.Realism.NoRetrim = false
		plain, err := other.CircuitFor(j.Seed)
		return plain, Macro{Circuit: made}, err
	}
	// A macro is held in memory whole, and written three times.
	const mostLinksUnasked = 200_000
	if len(j.Network.Graph.Links)+10*len(made.Oscillators) > mostLinksUnasked {
		return made, Macro{Absent: "a network of this size gets one only with --standalone"}, nil
	}
	macro, err := other.CircuitFor(j.Seed)
	if err != nil {
		return made, Macro{Absent: err.Error()}, j.Console.Context().Err()
	}
	return made, Macro{Circuit: macro}, nil
}

// runOnce also returns the power of a macro's blocks.
func runOnce(j *pipeline.Job, circuit *emit.Circuit) (_ *Simulated, power map[string]float64, _ error) {
	runner := engine.Simulator{Name: engine.Ngspice, Deck: func(w io.Writer, c *emit.Circuit) error {
		return spice.Write(w, c, spice.Options{SupplyCurrent: true, PowerByBlock: true})
	}}
	runner.Ngspice.Path = j.Hardware.Ngspice
	bar := progress.New(j.Console.Stderr, engine.Ngspice, 1)
	defer bar.Close()
	run, err := runner.Run(j.Console.Context(), circuit, j.Network.Graph, func(share float64) { bar.Set(0, share) })
	if err != nil {
		return nil, nil, err
	}
	if circuit.Standalone {
		macro, err := circuit.Macro()
		if err == nil {
			power, err = spice.BlockPower(run.Plot, macro.Blocks)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	outcome := "no valid answer"
	if answer := j.Decode(ir.States(run.Final)); answer.Valid {
		outcome = answer.Text[0]
	}
	energy, err := spice.Energy(run.Plot)
	time := run.Plot.Signal("time")
	return &Simulated{
		Energy: energy, Cycles: run.Cycles, Duration: time[len(time)-1], Outcome: fmt.Sprintf("seed %d in ngspice: %s", circuit.Seed, outcome),
	}, power, err
}
