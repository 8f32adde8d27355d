package veriloga

import (
	"iter"
	"slices"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
)

// A deck makes a clause of trees of gates, which would cost a Newton iteration for each
// level. Here its literals add their truth on one net instead, whatever their number.

// switchingPins are what the stimulus drives for the clause cells, under the deck's names.
var switchingPins = []string{"wave_true", "wave_false", "sample", "sampleb", "armed", "limit"}

func (m *model) Switched() bool      { return m.Switching != nil }
func (m *model) LockCycles() int     { return ir.LockCycles }
func (m *model) TrueAngle() float64  { return ir.T.Angle(m.Cell.Phases) }
func (m *model) ClausePins() string  { return m.On("holding, memory, done") }
func (m *model) LiteralPins() string { return m.On("own, holding, memory, wave, stop, pushes") }

// On adds the lower supply to some nets. The phase-only form has none.
func (m *model) On(nets string) string {
	if m.PhaseOnly {
		return nets
	}
	return nets + ", vss"
}

// Module returns the name of a module that both forms have.
func (m *model) Module(name string) string {
	if m.PhaseOnly {
		return "phase_" + name
	}
	return name
}

// switchingNets names what the results keep of the clause cells.
func (m *model) switchingNets(latches bool) []string {
	if !m.Switched() {
		return nil
	}
	nets := []string{emit.DoneNet, emit.StopNet}
	if latches {
		for _, o := range m.Oscillators {
			nets = append(nets, emit.LatchNet(ir.Lit(o.Node+1)))
		}
	}
	return nets
}

// clauseSite is to a clause what a [site] is to an oscillator.
type clauseSite struct {
	*model
	N, Label, Hard string
	pushes         []ir.Push
}

// literalSite is the same for one of a clause's literals.
type literalSite struct {
	*model
	// N names the literal, and Clause and Node end the names of the nets that it shares.
	N, Clause, Node   string
	Own, Wave         string
	Keep, Make, Boost string
}

func (m *model) GenericClause() clauseSite { return clauseSite{model: m, Hard: "hard"} }

func (m *model) GenericLiteral() literalSite {
	return literalSite{model: m, Own: "own", Wave: "wave", Keep: "keep", Make: "make", Boost: "boost"}
}

// Clauses yields the network's clause cells, if it has any.
func (m *model) Clauses() iter.Seq[clauseSite] {
	return func(yield func(clauseSite) bool) {
		if !m.Switched() {
			return
		}
		for i, clause := range m.Switching.Clauses {
			s := clauseSite{m, itoa(i), emit.Comment(clause.Label), "0.0", clause.Pushes}
			if clause.Hard {
				s.Hard = "1.0"
			}
			if !yield(s) {
				return
			}
		}
	}
}

func (s clauseSite) Literals() []literalSite {
	literals := make([]literalSite, len(s.pushes))
	for i, p := range s.pushes {
		node, wave := itoa(p.Lit.Var()), "wave_true"
		if p.Lit < 0 {
			wave = "wave_false"
		}
		literals[i] = literalSite{
			model: s.model, N: s.N + "_" + node, Clause: s.N, Node: node, Own: emit.LatchNet(p.Lit), Wave: wave,
			Keep: realLiteral(p.Keep), Make: realLiteral(p.Make), Boost: realLiteral(p.Boost),
		}
	}
	return literals
}

// Instances returns a clause and its literals.
func (s clauseSite) Instances() []instance {
	holding, memory := "holding"+s.N, "memory"+s.N
	instances := []instance{{"xclause" + s.N, s.Module("clause"), s.grounded(holding, memory, emit.DoneNet), "hard=" + s.Hard}}
	for _, l := range s.Literals() {
		instances = append(instances, instance{
			"xliteral" + l.N, s.Module("literal"), s.grounded(l.Own, holding, memory, l.Wave, emit.StopNet, "pushes"+l.Node),
			"keep=" + l.Keep + " make=" + l.Make + " boost=" + l.Boost,
		})
	}
	return instances
}

func (m *model) grounded(nets ...string) []string {
	if m.PhaseOnly {
		return nets
	}
	return append(nets, netlist.Ground)
}

// Sequencer returns the instance that ends the search.
func (m *model) Sequencer() instance {
	if m.PhaseOnly {
		return instance{"xsequencer", "phase_sequencer", []string{emit.DoneNet, "armed", "limit", "sample", "sampleb", emit.StopNet, "take"}, ""}
	}
	control := m.wiring.Control()
	return macromodelOf(control[slices.IndexFunc(control, func(e netlist.Element) bool { return e.Of == "sequencer" })], "")
}

func (s site) phaseLatch() instance {
	l := ir.Lit(s.oscillator.Node + 1)
	return instance{"xlatch" + s.N, "phase_latch", []string{
		emit.PhaseNet(l.Var()), emit.LatchNet(l), emit.LatchNet(-l), "pushes" + s.N, "take", "sampleb", emit.StopNet, "wave_true", "wave_false",
	}, "start=" + s.Start}
}
