package compare

import (
	"context"
	"fmt"
	"math"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/ir"
)

// The bars that a set of runs must meet; see [Summarize].
const (
	// MaxRMS is the largest median phase error, in degrees.
	MaxRMS = 5
	// MinAgreement is the smallest share of oscillators that end in the same state.
	MinAgreement = 0.95
)

const (
	// partingDegrees is the error at which two traces count as having parted.
	partingDegrees = 15
	// settledDegrees is how close to its final phase a settled oscillator stays.
	settledDegrees = 10
	// fewestTrustedCycles is the shortest stretch worth judging.
	fewestTrustedCycles = 5
)

// Run compares one simulation of a circuit with its prediction.
type Run struct {
	Seed      uint64 `json:"seed"`
	Sensitive bool   `json:"sensitive"`
	// RMS is the phase error over all oscillators and cycles, in degrees.
	RMS float64 `json:"phase_rms_deg"`
	// TrustedRMS is the same over the first TrustedCycles.
	TrustedRMS    float64 `json:"trusted_rms_deg"`
	TrustedCycles int     `json:"trusted_cycles"`
	// ResumedRMS is set if an amplified run turns sensitive too soon to be judged. It is the
	// error over its second half, of a model that starts from the circuit's phases at halfway.
	ResumedRMS *float64 `json:"resumed_rms_deg,omitempty"`
	// DrivenRMS is set for a circuit with clause cells or row cells. It is the error over the whole run of a model
	// whose latches are made to hold what the circuit's did, so that one close decision cannot part the two.
	// It leaves out the rings that start in B. With row cells it counts only what lies outside the band of some slightly disturbed models.
	DrivenRMS *float64 `json:"driven_rms_deg,omitempty"`
	// Agreement is the share of oscillators that end in the same state.
	Agreement float64 `json:"state_agreement"`
	// Parting is nil if no phase error ever reaches 15°.
	Parting     *Parting     `json:"parting"`
	Oscillators []Oscillator `json:"oscillators"`
}

// Parting is where two traces first differ by 15°.
type Parting struct {
	Cycle int `json:"cycle"`
	Node  int `json:"node"`
}

// Oscillator compares one oscillator in one run.
type Oscillator struct {
	Node  int     `json:"node"`
	Label string  `json:"label"`
	RMS   float64 `json:"phase_rms_deg"`
	// Model and Circuit are what each simulator shows.
	Model   Ending `json:"model"`
	Circuit Ending `json:"circuit"`
}

// Ending is how an oscillator came to rest.
type Ending struct {
	State   string  `json:"state"`
	Degrees float64 `json:"phase_deg"`
	Locked  bool    `json:"locked"`
	// LockCycle is the cycle from which it stays in its final state, and
	// SettleCycle that from which it stays within 10° of its final phase.
	LockCycle   int `json:"lock_cycle"`
	SettleCycle int `json:"settle_cycle"`
}

// Compare sets a measured run against the prediction for it.
func (m Model) Compare(predicted *Prediction, measured *Trace) (*Run, error) {
	if m.Circuit.Switching != nil {
		return m.compareSwitched(predicted, measured)
	}
	return m.compare(predicted, measured)
}

func (m Model) compare(predicted *Prediction, measured *Trace) (*Run, error) {
	if got, want := measured.cycles(), predicted.cycles(); got != want {
		return nil, fmt.Errorf("the circuit ran for %d cycles and the model for %d", got+1, want+1)
	}
	run := &Run{
		Seed: m.Circuit.Seed, Sensitive: predicted.Sensitive, Agreement: 1,
		RMS:           rmsDegrees(&predicted.Trace, measured, predicted.cycles()),
		TrustedRMS:    rmsDegrees(&predicted.Trace, measured, predicted.TrustedCycles),
		TrustedCycles: predicted.TrustedCycles,
		Parting:       firstParting(&predicted.Trace, measured),
	}
	if m.Circuit.Cell.Amplified() && m.Circuit.Switching == nil && run.Sensitive && run.TrustedCycles < fewestTrustedCycles {
		resumed, err := m.resumedError(measured)
		if err != nil {
			return nil, err
		}
		run.ResumedRMS = &resumed
	}
	differing := 0
	for _, o := range m.Circuit.Oscillators {
		a, b := predicted.Phases[o.Node], measured.Phases[o.Node]
		run.Oscillators = append(run.Oscillators, Oscillator{
			Node: o.Node, Label: o.Label, RMS: math.Sqrt(squaredErrors(a, b) / float64(len(a))),
			Model:   ending(a, predicted.Final[o.Node], m.Circuit.Cell.Phases),
			Circuit: ending(b, measured.Final[o.Node], m.Circuit.Cell.Phases),
		})
		if predicted.Final[o.Node].State != measured.Final[o.Node].State {
			differing++
			run.Agreement = 1 - float64(differing)/float64(len(m.Circuit.Oscillators))
		}
	}
	return run, nil
}

// resumedError tests whether the state that the circuit has reached halfway through its
// schedule is one in which the model rests too, and whether both then lock alike.
func (m Model) resumedError(measured *Trace) (float64, error) {
	halfway := m.Circuit.Cycles / 2
	start, later := make([]float64, len(measured.Phases)), func(t *Trace) *Trace {
		cut := &Trace{Phases: make([][]float64, len(t.Phases))}
		for _, o := range m.Circuit.Oscillators {
			cut.Phases[o.Node] = t.Phases[o.Node][halfway:]
		}
		return cut
	}
	for _, o := range m.Circuit.Oscillators {
		start[o.Node] = measured.Phases[o.Node][halfway]
	}
	resumed, err := m.run(context.Background(), false, behavioral.RunOptions{Start: start, Detuning: m.Detuning})
	if err != nil {
		return 0, err
	}
	return rmsDegrees(later(resumed), later(measured), measured.cycles()-halfway), nil
}

func ending(phases []float64, final ir.Reading, q int) Ending {
	e := Ending{State: final.State.Name(q), Degrees: final.Phase * 180 / math.Pi, Locked: final.Locked}
	for n, phase := range phases {
		if state, _ := ir.Nearest(phase, q); state != final.State {
			e.LockCycle = n + 2
		}
		if math.Abs(errorDegrees(phase, final.Phase)) > settledDegrees {
			e.SettleCycle = n + 2
		}
	}
	return e
}

func errorDegrees(a, b float64) float64 { return math.Remainder(a-b, 2*math.Pi) * 180 / math.Pi }

func squaredErrors(a, b []float64) float64 {
	sum := 0.0
	for n := range a {
		e := errorDegrees(a[n], b[n])
		sum += e * e
	}
	return sum
}

func rmsDegrees(a, b *Trace, cycles int) float64 {
	sum, count := 0.0, 0
	for node, phases := range a.Phases {
		if phases != nil {
			sum, count = sum+squaredErrors(phases[:cycles], b.Phases[node]), count+cycles
		}
	}
	return math.Sqrt(sum / float64(max(count, 1)))
}

func firstParting(a, b *Trace) *Parting {
	for n := range a.cycles() {
		for node, phases := range a.Phases {
			if phases != nil && math.Abs(errorDegrees(phases[n], b.Phases[node][n])) >= partingDegrees {
				return &Parting{Cycle: n + 1, Node: node}
			}
		}
	}
	return nil
}
