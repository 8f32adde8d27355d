package report

import (
	"cmp"
	"fmt"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// New starts the page of a job, which has no network if the input was infeasible.
func New(j *pipeline.Job) *Report {
	r := &Report{Head: chart.Page{Title: j.Problem, Footer: "Made by: " + j.Console.Command()}}
	r.Head.Subtitle = chart.Shorten(j.Title, 300)
	if j.Encoded != nil {
		r.Graph, r.Head.Notes = j.Network.Graph, append(r.Head.Notes, j.Warnings...)
		r.Head.Facts = []chart.Fact{{
			Name: "Oscillators", Value: fmt.Sprint(r.Graph.Size().Oscillators),
			Detail: fmt.Sprintf("%d phases, %s, %s, %s", r.Graph.Q, j.Network.Schedule.Output, j.Network.Schedule.Coupling(), j.Encoding),
		}}
		if size := r.Graph.Size(); size.ClauseCells > 0 {
			r.Head.Facts = append(r.Head.Facts, chart.Fact{Name: "Clause cells", Value: fmt.Sprint(size.ClauseCells), Detail: "switched, with " + words.Plural(size.Literals, "literal")})
		} else if size.RowCells > 0 {
			r.Head.Facts = append(r.Head.Facts, chart.Fact{Name: "Row cells", Value: fmt.Sprint(size.RowCells), Detail: "with " + words.Plural(size.Taps, "tap")})
		}
	}
	return r
}

// ShowMeasured puts a circuit simulator's run on the page. circuit is nil if it is not known.
func (r *Report) ShowMeasured(simulator string, run *engine.Run, circuit *emit.Circuit) {
	r.Measured = EachCycle(cmp.Or(simulator, CircuitName), run.Frequency, run.Phases, run.Final)
	r.Frequency, r.Circuit, r.Measured.Latched = run.Frequency, circuit, run.Latched
	if r.Graph.Switched() && run.Cycles > r.Measured.Cycles+1 {
		r.Measured.Cycles = 0 // only the end was saved, so the stop cannot be placed
	}
	if circuit != nil {
		for _, warning := range engine.PrecisionWarnings(r.Graph, circuit.Profile) {
			r.Head.Notes = append(r.Head.Notes, "Warning: "+warning+".")
		}
	}
	if run.Plot.Signal(emit.CarrierNet) != nil {
		r.Waveforms = run.Plot
	}
}
