package solve

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/report"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// Page returns the result's report, or nil if there is nothing to show. The answer is drawn only on request, since that can take long.
func (r *Result) Page(drawAnswer bool) (*report.Report, error) {
	if r.job.Encoded == nil && r.Status != StatusInfeasible {
		r.job.Console.Notef("no report is written, since there is no network to show")
		return nil, nil
	}
	page := report.New(r.job)
	r.describe(&page.Head)
	if drawAnswer {
		page.Answer = report.AnswerPanels(r.job.Instance, r.Answer)
	}
	page.Spread, page.Endings = r.spread(), r.endings()
	switch {
	case r.modelled():
		if err := r.replay(page); err != nil {
			return nil, err
		}
	case r.shown != nil:
		var circuit *emit.Circuit
		// Results that someone else simulated have no settings, and their deck may have been edited.
		if r.Settings != nil {
			circuit, _ = r.job.CircuitFor(r.Settings.Seed)
			page.RunText = runText(r.Settings.Seed, r.Answer.Valid)
		}
		page.ShowMeasured(r.Engine, r.shown, circuit)
	}
	return page, nil
}

func runText(seed uint64, best bool) string {
	if best {
		return fmt.Sprintf("The run that gave the answer, with seed %d.", seed)
	}
	return fmt.Sprintf("The first run, with seed %d.", seed)
}

func (r *Result) describe(head *chart.Page) {
	switch head.Good = r.Answer.Valid; r.Status {
	case StatusInfeasible:
		head.Verdict, head.Notes = "infeasible", append(head.Notes, "There is no answer: "+r.Reason+".")
		return
	case StatusValid:
		head.Verdict = r.Answer.Text[0]
	default:
		head.Verdict, head.Notes = "no valid answer found", append(head.Notes, "That none was found does not show that there is none.")
		if r.Reason != "" {
			head.Notes = append(head.Notes, "The final state is no answer: "+r.Reason+".")
		}
	}
	if len(r.Unlocked) > 0 {
		head.Notes = append(head.Notes, fmt.Sprintf("Not locked at the end, and read as the nearest state: %d of %d oscillators.", len(r.Unlocked), r.Oscillators))
	}
	if r.Engine != "" {
		head.Facts = append(head.Facts, chart.Fact{Name: "Runs", Value: fmt.Sprint(r.Runs), Detail: "engine: " + r.Engine})
	}
	if r.Final != nil && r.Runs > 1 {
		head.Facts = append(head.Facts, chart.Fact{
			Name: "Ended as good as the answer", Value: fmt.Sprint(r.Final.BestRuns), Detail: fmt.Sprintf("%d ended in a valid state", r.Final.ValidRuns),
		})
	}
	if r.CircuitTime > 0 {
		which := "one run"
		if r.endsEarly() {
			which = map[bool]string{true: "the best run", false: "the first run"}[r.Answer.Valid]
		}
		head.Facts = append(head.Facts, chart.Fact{Name: "Circuit time", Value: words.Seconds(r.CircuitTime), Detail: "for " + which + ", with its read-out"})
	}
	if r.endsEarly() && r.Runs > 1 && r.Final != nil && r.Final.MeanCycles > 0 {
		head.Facts = append(head.Facts, chart.Fact{Name: "Cycles to a solution", Value: fmt.Sprintf("%.0f", r.Final.MeanCycles), Detail: "mean, failed runs included"})
	}
}

// endsEarly reports whether the runs differ in length, as they do with clause cells or row cells.
func (r *Result) endsEarly() bool { return r.job.Encoded != nil && r.job.Network.Graph.Switched() }

// modelled reports whether the behavioural model made the runs.
func (r *Result) modelled() bool { return r.found != nil && r.found.Replay != nil }

func (r *Result) endings() (endings []report.Ending) {
	if !r.endsEarly() {
		return nil
	}
	for _, record := range r.records {
		// A discrete update has no cycles, and a run that was cut short no ending.
		if final := record.Final; record.Cycles > 0 && !record.CutShort {
			endings = append(endings, report.Ending{Cycles: record.Cycles, Valid: final.Valid, Best: final.Rank().Matches(r.Answer.Rank())})
		}
	}
	return endings
}

// replay makes the best run of a search again, or else the first, and keeps its phases.
func (r *Result) replay(page *report.Report) error {
	c, run := r.job.Console, r.found
	first := slices.IndexFunc(r.records, func(record behavioral.Record) bool { return !record.CutShort })
	if first < 0 || c.Interrupted() {
		page.Head.Notes = append(page.Head.Notes, "The search was cut short, so no run's phases are shown.")
		return nil
	}
	record, best := r.records[first], run.Winner != nil && !run.Winner.CutShort
	if best {
		record = run.Winner.Record
	}
	var recorder report.Recorder
	final, err := run.Replay(c.Context(), record, recorder.Record)
	if err != nil {
		return err
	}
	if page.RunText = runText(record.Seed, best); best && record.Final != record.Visited {
		page.RunText += " The answer is the best state that it passed through, and not the one in which it ended."
	}
	scale := 1.0
	circuit, err := r.job.WithSchedule(record.Settings.Apply(r.job.Network.Schedule)).CircuitFor(record.Seed)
	switch {
	case r.discrete:
		page.Clock = report.Sweeps
	case err != nil || run.Frequency == 0:
		page.Clock = report.ModelTime
	default:
		page.Circuit, page.Frequency, scale = circuit, circuit.Frequency(), 1/(circuit.TimePerCycle()*circuit.Frequency())
	}
	page.Model = recorder.Trace(scale, final)
	if r.endsEarly() {
		page.Model.Cycles = record.Cycles
	}
	return nil
}

func (r *Result) spread() *report.Spread {
	if r.Runs < 2 {
		return nil
	}
	// Score is the objective times 1, times −1, or for a yes/no problem times 0.
	sign := r.job.Score(1)
	spread := &report.Spread{Quantity: "Objective", Maximize: sign < 0, YesNo: sign == 0}
	final, visited := report.Outcomes{Name: "final state"}, report.Outcomes{Name: "best state visited"}
	value := func(v behavioral.Verdict) float64 {
		if !v.Valid {
			return math.NaN()
		}
		return v.Score * sign
	}
	for _, record := range r.records {
		if !record.CutShort {
			final.Values = append(final.Values, value(record.Final))
		}
		visited.Values = append(visited.Values, value(record.Visited))
	}
	if r.modelled() {
		spread.Text = "Hardware that is read once shows a run's final state. The model also keeps the best state on the way."
	}
	if log := r.found.Log; log.Stride() > 1 {
		spread.Runs = r.Runs
		spread.Text += fmt.Sprintf(" Of the %d runs, the charts count one in every %d; only the best so far follows them all.", r.Runs, log.Stride())
		for _, lead := range log.Final {
			final.Leads = append(final.Leads, report.Lead{Run: lead.Run, Value: value(lead.Verdict)})
		}
		for _, lead := range log.Visited {
			visited.Leads = append(visited.Leads, report.Lead{Run: lead.Run, Value: value(lead.Verdict)})
		}
	}
	if spread.Groups = []report.Outcomes{final}; r.modelled() {
		spread.Groups = append(spread.Groups, visited)
	}
	return spread
}
