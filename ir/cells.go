package ir

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ClauseKind is how a graph realises its model's clauses.
type ClauseKind string

// The kinds of clause.
const (
	SwitchedClauses   ClauseKind = "switched"   // a [ClauseCell] each
	OscillatorClauses ClauseKind = "oscillator" // a node of [RoleClause] each
)

// ClauseCell realises a clause without an oscillator. Once a cycle, a latch notes
// whether each variable is in T. From the latches, the cell switches on pushes that
// act across the axis between F and T, towards the side on which a literal is true.
type ClauseCell struct {
	// Origin is the index of the model's clause.
	Origin int `json:"origin"`
	// Hard says that the search may not stop early while the clause is false.
	Hard bool `json:"hard,omitempty"`
	// Pushes has one entry for each literal, in the order of their variables.
	Pushes []Push `json:"pushes"`
}

// Push is what a clause cell does to one literal while all its other literals are
// false. Its three parts are in the units of a weight, and add up.
type Push struct {
	Lit Lit `json:"literal"`
	// Keep acts whether the literal is true or false.
	Keep float64 `json:"keep"`
	// Make acts only while it is false, and so the whole clause is.
	Make float64 `json:"make,omitzero"`
	// Boost acts only while the cell's memory is set; see [Switching].
	Boost float64 `json:"boost,omitzero"`
}

// Direction returns the unit phasor that a push on the literal points along.
func (l Lit) Direction() complex128 {
	if l < 0 {
		return -towardsT
	}
	return towardsT
}

// ClauseKind returns [SwitchedClauses] if the graph has a clause cell.
func (g *Graph) ClauseKind() ClauseKind {
	if len(g.Cells) > 0 {
		return SwitchedClauses
	}
	return OscillatorClauses
}

// LockCycles is how long a network with clause cells or row cells takes from its last sample to its read-out.
const LockCycles = 2

// Switching is the part of a schedule that only a graph with clause cells or row cells has. Its
// points then cover the search. That stops at the first sample, once it is armed, at which
// every hard clause or row holds, and at the latest [LockCycles] before the points end.
type Switching struct {
	// Cycle is the model time between two samples.
	Cycle float64 `json:"cycle"`
	// A memory's level m leaks as dm = −m/Leak, and while its clause is false also rises
	// as dm = (1 − m)/Rise, both in cycles. It is set while m is above about a half.
	Rise float64 `json:"rise,omitzero"`
	Leak float64 `json:"leak,omitzero"`
	// Stiffness and Learning are those of a [RowCell]: a weight, and a weight per unit of model time.
	Stiffness float64 `json:"stiffness,omitzero"`
	Learning  float64 `json:"learning,omitzero"`
	// Armed is the share of the search that must pass before it may stop.
	Armed float64 `json:"armed"`
	// When the search stops, so do the noise and the cells. Each latch then pushes its
	// own ring towards the state that it holds, by Latch, and the pump rises to Lock.
	Latch float64 `json:"latch"`
	Lock  float64 `json:"lock"`
}

func (s Switching) check(rows bool) error {
	needed, names := min(s.Rise, s.Leak), "rise, leak"
	if rows {
		needed, names = min(s.Stiffness, s.Learning), "stiffness, learning"
	}
	switch {
	case !finite(s.Cycle, s.Rise, s.Leak, s.Stiffness, s.Learning, s.Latch, s.Lock) || !(min(s.Cycle, needed, s.Latch) > 0) || s.Lock < 0:
		return fmt.Errorf("the switching's cycle, %s and latch must be positive numbers, and its lock not negative", names)
	case !(s.Armed >= 0 && s.Armed <= 1):
		return errors.New(`the switching's "armed" must be from 0 to 1`)
	}
	return nil
}

// checkSwitching checks the graph's cells against the schedule.
func (n *Network) checkSwitching() error {
	switch s := n.Schedule; {
	case !n.Graph.Switched() && s.Switching != Switching{}:
		return errors.New(`a schedule's "switching" is for a graph with clause cells or row cells`)
	case !n.Graph.Switched():
		return nil
	case s.Coupling() == Amplified && s.Output == Retimed:
	case len(n.Graph.Rows) > 0:
		return errors.New("row cells need amplified coupling and retimed outputs; --rows squared has neither limit")
	default:
		return errors.New("switched clauses need amplified coupling and retimed outputs; --clauses oscillator has neither limit")
	}
	return n.Schedule.Switching.check(len(n.Graph.Rows) > 0)
}

func (g *Graph) checkCells() error {
	if g.Switched() && (g.Q != 3 || g.Model == nil) {
		return errors.New("clause cells and row cells need a 3-phase graph with a model")
	}
	if g.Switched() && (len(g.Nodes) != len(g.Model.Labels) || slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Clamp != nil })) {
		return errors.New("a graph with clause cells or row cells has one node for each variable of its model, and none is clamped")
	}
	for i, cell := range g.Cells {
		if err := g.checkCell(cell); err != nil {
			return fmt.Errorf("clause cell %d: %w", i, err)
		}
	}
	return nil
}

func (g *Graph) checkCell(cell ClauseCell) error {
	if cell.Origin < 0 || cell.Origin >= len(g.Model.Clauses) {
		return fmt.Errorf("its origin, clause %d, does not exist", cell.Origin)
	}
	if len(cell.Pushes) == 0 {
		return errors.New("it has no literals")
	}
	for i, p := range cell.Pushes {
		switch v := p.Lit.Var(); {
		case v < 0 || v >= len(g.Nodes):
			return fmt.Errorf("it has literal %d, but there are %d variables", p.Lit, len(g.Nodes))
		case i > 0 && v <= cell.Pushes[i-1].Lit.Var():
			return errors.New("its literals must be sorted by variable, without repeats")
		case min(p.Keep, p.Make, p.Boost) < 0 || !(math.Abs(p.Keep+p.Make+p.Boost) < maxExact):
			return fmt.Errorf("the pushes on literal %d must be numbers from 0 to 2^53", p.Lit)
		}
	}
	return nil
}

// Label spells out a clause of the graph's model, or the start of a long one.
func (c ClauseCell) Label(g *Graph) string { return g.Model.clauseLabel(c.Origin) }
