package check

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// WriteText prints the check for a person to read.
func (r *Report) WriteText(w io.Writer) {
	fmt.Fprintf(w, "%s: %s, the model against %s\n", map[bool]string{true: "PASS", false: "FAIL"}[r.Pass], r.Problem, r.Engine)
	for _, cause := range r.Causes {
		fmt.Fprintln(w, "likely cause:", cause)
	}
	if r.Noisy != nil {
		r.writeRates(w)
	}
	if r.Summary != nil {
		r.writeFigures(w)
		r.writeRuns(w)
		r.writeOscillators(w, r.Shown.Run)
	}
}

func (r *Report) writeFigures(w io.Writer) {
	table := words.NewTable(w)
	fmt.Fprintln(table, "\n\truns\tmedian phase error\tsame final state")
	row := func(name string, f compare.Figures) {
		if f.Runs > 0 {
			fmt.Fprintf(table, "%s\t%d\t%.1f° rms\t%.1f %%\n", name, f.Runs, f.RMS, 100*f.Agreement)
		}
	}
	row("not sensitive", r.Robust)
	row("all", r.All)
	if r.DrivenRuns > 0 {
		fmt.Fprintf(table, "driven\t%d\t%.1f° rms\t-\n", r.DrivenRuns, r.DrivenRMS)
	} else if r.Robust.Runs == 0 && r.TrustedRuns > 0 {
		fmt.Fprintf(table, "up to their saddles\t%d\t%.1f° rms\t-\n", r.TrustedRuns, r.TrustedRMS)
	}
	if r.Robust.Runs+r.TrustedRuns == 0 && r.ResumedRuns > 0 {
		fmt.Fprintf(table, "resumed at halfway\t%d\t%.1f° rms\t-\n", r.ResumedRuns, r.ResumedRMS)
	}
	fmt.Fprintf(table, "needed\t\tat most %d°\tat least %.0f %%\n", compare.MaxRMS, 100*compare.MinAgreement)
	_ = table.Flush()
	if r.DrivenRuns > 0 {
		fmt.Fprintf(w, "\n%s\n%s\n", drivenMeaning(r), drivenVerdict(r.Summary))
	}
}

func drivenMeaning(r *Report) string {
	meaning := "Driven, the model's latches hold what the circuit's did, so that one close decision cannot part the two. " +
		"Rings that start in B are left out."
	if r.Shown != nil && r.Shown.Model.Circuit.HasRows() {
		meaning += " Only the error outside the band of models with 10 % more or less stiffness and learning counts."
	}
	return meaning
}

// drivenVerdict says which figures a check with latches goes by; see [compare.Summarize].
func drivenVerdict(s *compare.Summary) string {
	meets := map[bool]string{true: "within", false: "outside"}
	driven := meets[s.DrivenRMS <= compare.MaxRMS]
	if s.Robust.Runs == 0 {
		return "Every start is sensitive, so only the driven runs are judged: they are " + driven + " the limit."
	}
	free := meets[s.Robust.RMS <= compare.MaxRMS && s.Robust.Agreement >= compare.MinAgreement]
	return "Two things are judged: the driven runs are " + driven + " the limit, and the free runs that are not sensitive are " + free + " the limits."
}

func (r *Report) writeRuns(w io.Writer) {
	for _, run := range r.Runs {
		fmt.Fprintf(w, "\nseed %d: %.1f° rms, %.0f %% in the same state", run.Seed, run.RMS, 100*run.Agreement)
		if run.Parting != nil {
			fmt.Fprintf(w, "; they first part at cycle %d, in x%d", run.Parting.Cycle, run.Parting.Node)
		}
		if run.Sensitive {
			fmt.Fprintf(w, "; sensitive after cycle %d", run.TrustedCycles)
		}
		if run.DrivenRMS != nil {
			fmt.Fprintf(w, "; %.1f° rms when driven", *run.DrivenRMS)
		}
		fmt.Fprintf(w, "\n  %-8s %s\n  %-8s %s\n", "model:", run.ModelAnswer.Text, r.Engine+":", run.CircuitAnswer.Text)
	}
}

func (r *Report) writeOscillators(w io.Writer, run *Run) {
	fmt.Fprintf(w, "\nEach oscillator with seed %d, as model / %s. Times are in cycles; ! is not locked.\n", run.Seed, r.Engine)
	state := func(e compare.Ending) string { return e.State + map[bool]string{false: "!"}[e.Locked] }
	table := words.NewTable(w)
	fmt.Fprintln(table, "node\terror\tfinal state\tdegrees\tlocks\tsettles\tstands for")
	for _, o := range run.Oscillators {
		a, b := o.Model, o.Circuit
		fmt.Fprintf(table, "x%d\t%.1f°\t%s / %s\t%.0f / %.0f\t%d / %d\t%d / %d\t%s\n", o.Node, o.RMS,
			state(a), state(b), a.Degrees, b.Degrees, a.LockCycle, b.LockCycle, a.SettleCycle, b.SettleCycle, emit.Comment(o.Label))
	}
	_ = table.Flush()
}

func (r *Report) writeRates(w io.Writer) {
	model, circuit := r.Noisy.Model, r.Noisy.Circuit
	table := words.NewTable(w)
	fmt.Fprintf(table, "\nwith 95 %% intervals\tmodel\t%s\nruns\t%d\t%d\n", r.Engine, model.Runs, circuit.Runs)
	fmt.Fprintf(table, "valid\t%s\t%s\n", model.Valid.Percent(), circuit.Valid.Percent())
	if best := r.Noisy.Objective; best != nil {
		fmt.Fprintf(table, "as good as %s\t%s\t%s\n", words.Number(*best), model.Success.Percent(), circuit.Success.Percent())
	}
	fmt.Fprint(table, "mean energy")
	shares := map[float64][2]float64{}
	for side, sample := range []Sample{model, circuit} {
		fmt.Fprintf(table, "\t%.3g (%.3g to %.3g)", sample.Energy.Value, sample.Energy.Low, sample.Energy.High)
		for _, energy := range sample.Energies {
			share := shares[energy]
			share[side] += 100 / float64(sample.Runs)
			shares[energy] = share
		}
	}
	fmt.Fprintln(table)
	const most = 12
	energies := slices.Sorted(maps.Keys(shares))
	for _, energy := range energies[:min(len(energies), most)] {
		fmt.Fprintf(table, "at energy %s\t%.0f %%\t%.0f %%\n", words.Number(energy), shares[energy][0], shares[energy][1])
	}
	_ = table.Flush()
}
