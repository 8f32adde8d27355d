package check

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/report"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
)

// Page returns the report of a job's check.
func Page(j *pipeline.Job, checked *Report) *report.Report {
	page := report.New(j)
	page.Head.Good, page.Head.Verdict = checked.Pass, "the model "+map[bool]string{true: "predicts ", false: "does not predict "}[checked.Pass]+checked.Engine
	for _, cause := range checked.Causes {
		page.Head.Notes = append(page.Head.Notes, "Likely cause: "+cause+".")
	}
	if shown := checked.Shown; shown != nil {
		circuit := shown.Model.Circuit
		page.ShowMeasured(checked.Engine, shown.Measured, circuit)
		page.RunText = fmt.Sprintf("The run with seed %d.", circuit.Seed)
		if checked.Noisy != nil {
			showRates(page, checked)
		} else {
			page.Model = report.EachCycle(report.ModelName, circuit.Frequency(), shown.Predicted.Phases, shown.Predicted.Final)
			showErrors(page, checked)
		}
		for _, trace := range []*report.Trace{page.Model, page.Measured} {
			if trace != nil {
				page.Answer = append(page.Answer, report.AnswerOf(trace, j.Instance, j.Decode(ir.States(trace.Final))))
			}
		}
	}
	return page
}

func showErrors(page *report.Report, checked *Report) {
	errorBar, stateBar := fmt.Sprintf("at most %d° passes", compare.MaxRMS), fmt.Sprintf("at least %.0f %% passes", 100*compare.MinAgreement)
	driven := checked.DrivenRuns > 0
	if driven {
		page.Head.Facts = append(page.Head.Facts, chart.Fact{Name: "Driven phase error", Value: fmt.Sprintf("%.1f° rms", checked.DrivenRMS), Detail: "median; " + errorBar})
		page.Head.Notes = append(page.Head.Notes, drivenMeaning(checked)+" "+drivenVerdict(checked.Summary)+" The charts show the model running free.")
		if checked.Robust.Runs == 0 {
			errorBar, stateBar = "running free; not judged", "running free; not judged"
		}
	}
	page.Head.Facts = append(page.Head.Facts,
		chart.Fact{Name: "Median phase error", Value: fmt.Sprintf("%.1f° rms", *checked.RMS), Detail: errorBar},
		chart.Fact{Name: "Same final state", Value: fmt.Sprintf("%.1f %%", 100**checked.Agreement), Detail: stateBar},
		chart.Fact{Name: "Runs", Value: fmt.Sprint(len(checked.Runs)), Detail: fmt.Sprintf("without noise; %d marked sensitive", checked.SensitiveRuns)})
	if checked.Robust.Runs == 0 && !driven {
		page.Head.Notes = append(page.Head.Notes, "Every start is sensitive, so the verdict covers each run only up to its saddle or, if that comes at once, from halfway on. The figures cover the whole runs.")
	}
	run := checked.Shown.Run
	page.Comparison = &report.Comparison{Errors: make([]float64, len(page.Graph.Nodes)), Limit: compare.MaxRMS}
	for _, o := range run.Oscillators {
		page.Comparison.Errors[o.Node] = o.RMS
	}
	if run.Parting != nil {
		page.Comparison.Parting = &report.Parting{Node: run.Parting.Node, Time: float64(run.Parting.Cycle) / page.Frequency}
	}
	page.Head.Sections = []chart.Section{{Heading: "Runs", Panels: []chart.Panel{runTable(checked)}}}
}

func runTable(checked *Report) chart.Panel {
	columns := []string{"Seed", "Error (degrees rms)", "Same state (%)", "Sensitive", "Model", checked.Engine}
	if checked.DrivenRuns > 0 {
		columns = slices.Insert(columns, 1, "Driven error (degrees rms)")
	}
	var rows [][]string
	for _, run := range checked.Runs {
		sensitive := "no"
		if run.Sensitive {
			sensitive = fmt.Sprint("after cycle ", run.TrustedCycles)
		}
		row := []string{
			fmt.Sprint(run.Seed), fmt.Sprintf("%.1f", run.RMS), fmt.Sprintf("%.0f", 100*run.Agreement), sensitive, run.ModelAnswer.Text, run.CircuitAnswer.Text,
		}
		if checked.DrivenRuns > 0 {
			row = slices.Insert(row, 1, "-")
		}
		if run.DrivenRMS != nil {
			row[1] = fmt.Sprintf("%.1f", *run.DrivenRMS)
		}
		rows = append(rows, row)
	}
	table := report.Table("Each run", columns, rows)
	table.Width = chart.Full
	return table
}

func showRates(page *report.Report, checked *Report) {
	page.Spread = &report.Spread{Quantity: "Final energy", Text: "The two simulators draw different noise, so only their statistics compare."}
	for i, sample := range []Sample{checked.Noisy.Model, checked.Noisy.Circuit} {
		name := []string{report.ModelName, checked.Engine}[i]
		page.Head.Facts = append(page.Head.Facts, chart.Fact{
			Name: "Success rate: " + name, Value: sample.Success.Percent(), Detail: words.Plural(sample.Runs, "run") + ", with the 95 % interval",
		})
		page.Spread.Groups = append(page.Spread.Groups, report.Outcomes{Name: name, Values: sample.Energies})
	}
}
