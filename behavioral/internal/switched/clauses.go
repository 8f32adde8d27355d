// Package switched keeps the logic of a graph with clause cells or row cells: the latches, the cells
// and their memories or multipliers. For clauses it works out only what a change of state touches.
package switched

import (
	"math"

	"github.com/oscgen/oscgen/ir"
)

// use is a literal's place in a clause.
type use struct {
	clause int32
	// place indexes the clause's literals.
	place    int32
	positive bool
}

// usesOf lists, for each variable, where the clauses name it.
func usesOf(variables, clauses int, literals func(clause int) []ir.Lit) [][]use {
	uses := make([][]use, variables)
	for c := range clauses {
		for place, l := range literals(c) {
			uses[l.Var()] = append(uses[l.Var()], use{int32(c), int32(place), l > 0})
		}
	}
	return uses
}

// Wiring is what all runs of one graph share.
type Wiring struct {
	graph *ir.Graph
	// cellUses and listeners are by node.
	cellUses  [][]use
	listeners [][]ir.Link
	meter     meterWiring
}

// NewWiring prepares a checked graph that has cells.
func NewWiring(g *ir.Graph) *Wiring {
	w := &Wiring{graph: g, listeners: make([][]ir.Link, len(g.Nodes)), meter: newMeterWiring(g.Model)}
	var lits []ir.Lit
	w.cellUses = usesOf(len(g.Nodes), len(g.Cells), func(c int) []ir.Lit {
		lits = lits[:0]
		for _, p := range g.Cells[c].Pushes {
			lits = append(lits, p.Lit)
		}
		return lits
	})
	for _, l := range g.Links {
		w.listeners[l.From] = append(w.listeners[l.From], l)
	}
	return w
}

// cell is the state of a clause cell.
type cell struct {
	// holding counts the true literals. places is the exclusive or of their places, and so names the only one.
	holding, places int32
	strong          bool
	level           float64
}

// Logic is one run's latches and cells.
type Logic struct {
	*Wiring
	// States has what each ring showed at the last sample. Its latch holds whether that is T.
	States []ir.State
	// FalseHard counts the hard clauses that are false.
	FalseHard int
	// Touched marks the nodes whose field has changed. The caller clears it.
	Touched []bool

	// linked is the field from the biases and the links, and pushed that from the cells, towards T.
	linked      []complex128
	pushed      []float64
	cells       []cell
	multipliers []float64
	switching   ir.Switching
	// In one cycle a memory's level is multiplied by keeps, or while its clause is false
	// by falseKeeps, and then also gains falseGains.
	keeps, falseKeeps, falseGains, threshold float64
}

// NewLogic starts from the given states, with every memory clear.
func (w *Wiring) NewLogic(states []ir.State, s ir.Switching, threshold float64) *Logic {
	g, rate := w.graph, 1/s.Rise+1/s.Leak
	l := &Logic{
		Wiring: w, States: states, multipliers: make([]float64, len(g.Rows)), switching: s, Touched: make([]bool, len(states)),
		linked: make([]complex128, len(states)), pushed: make([]float64, len(states)), cells: make([]cell, len(g.Cells)),
		keeps: math.Exp(-1 / s.Leak), falseKeeps: math.Exp(-rate), falseGains: -math.Expm1(-rate) / (rate * s.Rise), threshold: threshold,
	}
	for i, node := range g.Nodes {
		l.linked[i], l.Touched[i] = node.Bias.Pull(), true
	}
	for _, link := range g.Links {
		l.linked[link.To] -= complex(link.Weight, 0) * states[link.From].Phasor(g.Q)
	}
	for c := range l.cells {
		for place, p := range g.Cells[c].Pushes {
			if (states[p.Lit.Var()] == ir.T) == (p.Lit > 0) {
				l.cells[c].holding++
				l.cells[c].places ^= int32(place)
			}
		}
		l.apply(int32(c), 1)
	}
	return l
}

// apply adds a cell's pushes as it stands, or with sign −1 takes them back.
func (l *Logic) apply(c int32, sign float64) {
	state := &l.cells[c]
	if state.holding > 1 {
		return
	}
	cell := &l.graph.Cells[c]
	pushes := cell.Pushes
	if state.holding == 1 {
		pushes = pushes[state.places:][:1]
	} else if cell.Hard {
		l.FalseHard += int(sign)
	}
	for i := range pushes {
		p := &pushes[i]
		push := p.Keep
		if state.holding == 0 {
			push += p.Make
		}
		if state.strong {
			push += p.Boost
		}
		if p.Lit < 0 {
			push = -push
		}
		l.pushed[p.Lit.Var()] += sign * push
		l.Touched[p.Lit.Var()] = true
	}
}

// Sample gives a node a new state.
func (l *Logic) Sample(node int, state ir.State) {
	old := l.States[node]
	l.States[node] = state
	moved := state.Phasor(l.graph.Q) - old.Phasor(l.graph.Q)
	for _, link := range l.listeners[node] {
		l.linked[link.To] -= complex(link.Weight*real(moved), link.Weight*imag(moved))
		l.Touched[link.To] = true
	}
	if (old == ir.T) == (state == ir.T) {
		return
	}
	for _, u := range l.cellUses[node] {
		l.apply(u.clause, -1)
		c := &l.cells[u.clause]
		if c.places ^= u.place; u.positive == (state == ir.T) {
			c.holding++
		} else {
			c.holding--
		}
		l.apply(u.clause, 1)
	}
}

// Remember lets a cycle pass in the memories. Each counts as set for the cycle if it is so at its middle.
func (l *Logic) Remember() {
	// Lower levels act as 0 does, and subnormal numbers are slow.
	const forgotten = 1e-6
	if len(l.multipliers) > 0 {
		l.learn()
	}
	for c := range l.cells {
		state := &l.cells[c]
		before := state.level
		switch {
		case state.holding == 0:
			state.level = before*l.falseKeeps + l.falseGains
		case before > forgotten:
			state.level = before * l.keeps
		}
		if strong := before+state.level > 2*l.threshold; strong != state.strong {
			l.apply(int32(c), -1)
			state.strong = strong
			l.apply(int32(c), 1)
		}
	}
}

var towardsTrue = ir.Lit(1).Direction()

// Field returns all that acts on a node during the search.
func (l *Logic) Field(node int) complex128 {
	return l.linked[node] + complex(l.pushed[node]*real(towardsTrue), l.pushed[node]*imag(towardsTrue))
}

// Latched returns the field on a node after the search, when its latch pushes it in place of the cells.
func (l *Logic) Latched(node int, latched bool, push float64) complex128 {
	if !latched {
		push = -push
	}
	return l.linked[node] + complex(push, 0)*towardsTrue
}
