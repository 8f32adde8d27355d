package compare

import (
	"context"
	"slices"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

func (m Model) compareSwitched(predicted *Prediction, measured *Trace) (*Run, error) {
	long := *predicted
	long.Trace = *predicted.lengthened(measured.cycles())
	run, err := m.compare(&long, measured.lengthened(predicted.cycles()))
	if err != nil || measured.Latched == nil || !slices.ContainsFunc(m.Circuit.Oscillators, startsClear) {
		return run, err
	}
	driven, err := m.drivenError(measured)
	run.DrivenRMS = &driven
	return run, err
}

// startsClear is false for a ring that starts in B. It sits on top of its confining bias, and may go round either way.
func startsClear(o emit.Oscillator) bool {
	state, _ := ir.Nearest(o.Start, 3)
	return state != ir.B
}

// driven runs the model with its latches made to hold what the circuit's did.
func (m Model) driven(measured *Trace) (*Trace, error) {
	searched, latches := measured.cycles()+1-emit.ReadoutCycles, slices.Clone(measured.Latched)
	// A latch whose ring is on the border may turn late in the cycle of the stop. What it then keeps is what counts.
	if stop := searched - ir.LockCycles; stop >= 0 && stop < len(latches) {
		latches[stop] = latches[len(latches)-1]
	}
	return m.run(context.Background(), false, behavioral.RunOptions{Detuning: m.Detuning, Latches: latches, Duration: float64(searched) * m.Circuit.TimePerCycle()})
}

// drivenError returns [Run.DrivenRMS].
func (m Model) drivenError(measured *Trace) (float64, error) {
	driven, err := m.driven(measured)
	if err == nil && m.Circuit.HasRows() {
		err = m.moveWithinBand(driven, measured)
	}
	if err != nil {
		return 0, err
	}
	cycles := min(driven.cycles(), measured.cycles())
	for _, o := range m.Circuit.Oscillators {
		if !startsClear(o) {
			driven.Phases[o.Node] = nil
		}
	}
	return rmsDegrees(driven, measured, cycles), nil
}

// withPushes returns the model with each push changed.
func (m Model) withPushes(change func(*ir.Push)) Model {
	g := *m.Network.Graph
	g.Cells = slices.Clone(g.Cells)
	for i := range g.Cells {
		g.Cells[i].Pushes = slices.Clone(g.Cells[i].Pushes)
		for n := range g.Cells[i].Pushes {
			change(&g.Cells[i].Pushes[n])
		}
	}
	m.Network = &ir.Network{Graph: &g, Schedule: m.Network.Schedule}
	return m
}

// suspect is a fault, with the model of a circuit that has it.
type suspect struct {
	cause string
	model Model
}

func (m Model) clauseSuspects() []suspect {
	scaled := func(by float64) Model {
		return m.withPushes(func(p *ir.Push) { p.Keep, p.Make, p.Boost = by*p.Keep, by*p.Make, by*p.Boost })
	}
	return []suspect{
		{"the clauses do not push: their resistors may be open, or their waves missing", scaled(0)},
		{"the clauses push too weakly: their resistors may be too large, or their waves too small", scaled(0.5)},
		{"the clauses push too hard: their resistors may be too small, or their waves too large", scaled(2)},
		{"a clause does not keep its only true literal: the Rkeep resistors may be open", m.withPushes(func(p *ir.Push) { p.Keep = 0 })},
		{"a false clause pushes no harder than a true one: the Rmake resistors may be open", m.withPushes(func(p *ir.Push) { p.Make = 0 })},
		{"the memories do not strengthen their clauses: the Rboost resistors may be open", m.withPushes(func(p *ir.Push) { p.Boost = 0 })},
	}
}

// diagnoseSwitched names the fault of the cells that explains the measured phases far better than none does.
func (m Model) diagnoseSwitched(measured *Trace) []string {
	causes := m.startFaults(measured)
	if measured.Latched == nil || len(causes) > 0 {
		return causes
	}
	const farBetter = 0.6
	least, _ := m.drivenError(measured)
	least *= farBetter
	suspects := m.clauseSuspects
	if m.Circuit.HasRows() {
		// Rows have many more ways to fail than are tried, so a suspect must also meet the bar.
		least, suspects = min(least, MaxRMS), m.rowSuspects
	}
	for _, s := range suspects() {
		if rms, err := s.model.drivenError(measured); err == nil && rms < least {
			least, causes = rms, []string{s.cause}
		}
	}
	return causes
}
