// Package check compares the behavioural model with a circuit simulator, run by run.
package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// Check is a network to check.
type Check struct {
	Encoded *reductions.Encoded
	// Model returns the model of the circuit for a seed.
	Model func(seed uint64) (compare.Model, error)
	// Simulate runs a circuit; task counts the runs from 0.
	Simulate func(ctx context.Context, task int, c *emit.Circuit) (*engine.Run, error)
	Threads  int
}

// Report is the verdict with all that led to it.
type Report struct {
	Problem string `json:"problem"`
	Engine  string `json:"engine"`
	Pass    bool   `json:"pass"`
	// Agreement and RMS are the figures behind the verdict: those of the runs that
	// are not sensitive, if there are any. With noise they are null.
	Agreement *float64 `json:"state_agreement"`
	RMS       *float64 `json:"phase_rms_deg"`
	// Causes explain a failure.
	Causes        []string `json:"causes"`
	SensitiveRuns int      `json:"sensitive_runs"`
	*compare.Summary
	Runs  []*Run `json:"runs,omitempty"`
	Noisy *Noisy `json:"noisy,omitempty"`
	// Shown is the run to draw: the first that is not sensitive, or else the first.
	Shown *Traces `json:"-"`
}

// Run is one seed in both simulators.
type Run struct {
	*compare.Run
	ModelAnswer   Answer `json:"model_answer"`
	CircuitAnswer Answer `json:"circuit_answer"`
}

// Answer is what a final state means.
type Answer struct {
	Valid     bool                 `json:"valid"`
	Objective *float64             `json:"objective"`
	Solution  *reductions.Solution `json:"solution"`
	// Text is the answer's headline, or why there is none.
	Text string `json:"text"`
}

// Traces is all that was recorded of one run.
type Traces struct {
	Model     compare.Model
	Predicted *compare.Trace
	Measured  *engine.Run
	// Run is nil with noise, where the two simulators draw different numbers.
	Run *Run
}

func (k Check) answer(final []ir.Reading) Answer {
	answer := k.Encoded.Decode(ir.States(final))
	if !answer.Valid {
		return Answer{Text: "no answer: " + answer.Reason}
	}
	return Answer{true, &answer.Objective, &answer.Solution, answer.Text[0]}
}

// failedReport is the report on a circuit that gave no results to compare.
func failedReport(cause error) *Report {
	return &Report{Agreement: new(0.0), Causes: []string{cause.Error()}}
}

// Seeds returns count seeds from first on. If the model finds them all sensitive,
// it adds the next that is not, so that the final states can be judged too.
func (k Check) Seeds(ctx context.Context, first uint64, count int) ([]uint64, error) {
	const mostTried = 24
	var seeds []uint64
	for i := range max(count, mostTried) {
		model, err := k.Model(first + uint64(i))
		if err != nil {
			return nil, err
		}
		predicted, err := model.Predict(ctx)
		if err != nil {
			return nil, err
		}
		if !predicted.Sensitive {
			seeds = append(seeds, first+uint64(i))
			break
		}
	}
	seeds = append(seeds, sequence(first, count)...)
	slices.Sort(seeds)
	return slices.Compact(seeds), nil
}

// sequence returns count seeds from first on.
func sequence(first uint64, count int) []uint64 {
	seeds := make([]uint64, count)
	for i := range seeds {
		seeds[i] = first + uint64(i)
	}
	return seeds
}

// Quiet compares runs without noise, phase by phase.
func (k Check) Quiet(ctx context.Context, seeds []uint64) (*Report, error) {
	report := &Report{Causes: []string{}}
	var runs []*compare.Run
	var faults, suspects []string
	err := pool.InOrder(ctx, pool.Pool{Threads: k.Threads}, len(seeds), func(ctx context.Context, i int) (*Traces, error) {
		return k.compare(ctx, i, seeds[i])
	}, func(t *Traces) bool {
		runs, report.Runs = append(runs, t.Run.Run), append(report.Runs, t.Run)
		if t.Run.Sensitive {
			report.SensitiveRuns++
		}
		if report.Shown == nil || report.Shown.Run.Sensitive && !t.Run.Sensitive {
			report.Shown = t
		}
		if faults == nil {
			faults = append(frequencyFaults(t.Model.Circuit, t.Measured), latchFaults(t.Measured)...)
		}
		if suspects == nil && !compare.Summarize([]*compare.Run{t.Run.Run}).Pass {
			suspects = t.Model.Diagnose(traceOf(t.Measured))
		}
		return true
	})
	if err != nil {
		return nil, err
	}
	report.conclude(compare.Summarize(runs), faults, suspects)
	return report, nil
}

func traceOf(run *engine.Run) *compare.Trace {
	return &compare.Trace{Phases: run.Phases, Final: run.Final, Latched: run.Latched}
}

func (k Check) compare(ctx context.Context, task int, seed uint64) (*Traces, error) {
	model, err := k.Model(seed)
	if err != nil {
		return nil, err
	}
	// The prediction, and with it the mark "sensitive", comes before the circuit is run.
	predicted, err := model.Predict(ctx)
	if err != nil {
		return nil, err
	}
	quiet := *model.Circuit
	quiet.Envelope = slices.Clone(quiet.Envelope)
	for i := range quiet.Envelope {
		quiet.Envelope[i].Noise = 0
	}
	model.Circuit = &quiet
	measured, err := k.Simulate(ctx, task, &quiet)
	if err != nil {
		return nil, err
	}
	run, err := model.Compare(predicted, traceOf(measured))
	if err != nil {
		return nil, err
	}
	return &Traces{model, &predicted.Trace, measured, &Run{run, k.answer(predicted.Final), k.answer(measured.Final)}}, nil
}

// frequencyFaults measures what the phases may not show: a network with strong
// biases can reach the right states under a pump that locks nothing.
func frequencyFaults(c *emit.Circuit, measured *engine.Run) (faults []string) {
	const tolerance = 1e-3
	if off := measured.Frequency/c.Frequency() - 1; math.Abs(off) > tolerance {
		return []string{fmt.Sprintf("f0, and with it the pump frequency, is %+.1f %% off the %.4g Hz to which the rings are trimmed", 100*off, c.Frequency())}
	}
	if off := measured.PumpFrequency/(float64(c.Cell.Phases)*c.Frequency()) - 1; measured.PumpFrequency > 0 && math.Abs(off) > tolerance {
		faults = append(faults, fmt.Sprintf("the pump frequency is %+.1f %% off %d*f0", 100*off, c.Cell.Phases))
	}
	return faults
}

func (r *Report) conclude(summary compare.Summary, faults, suspects []string) {
	r.Summary, r.Pass = &summary, summary.Pass && len(faults) == 0
	r.Agreement, r.RMS = &summary.Robust.Agreement, &summary.Robust.RMS
	if summary.Robust.Runs == 0 {
		r.Agreement, r.RMS = &summary.All.Agreement, &summary.All.RMS
	}
	switch {
	case r.Pass:
	case len(faults)+len(suspects) > 0:
		r.Causes = slices.Concat(faults, suspects)
	case summary.Robust.Runs+summary.TrustedRuns+summary.DrivenRuns == 0:
		r.Causes = []string{"every start lies so near a saddle that nothing can be judged; try another --seed"}
	default:
		r.Causes = []string{"no one term explains it: look at single resistors and cells, starting with the oscillator that parts first"}
	}
}
