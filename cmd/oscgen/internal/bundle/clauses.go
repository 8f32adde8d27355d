package bundle

import (
	"cmp"
	"iter"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

// Clauses sums up a circuit's clause cells, for its data sheet and for inspect.
type Clauses struct {
	Kind     ir.ClauseKind `json:"kind"`
	Cells    int           `json:"cells"`
	Hard     int           `json:"hard"`
	Soft     int           `json:"soft"`
	Literals int           `json:"literals"`
	Longest  int           `json:"longest"`
	// Pushes has an entry for each of keep, make and boost that occurs.
	Pushes []Pushes `json:"pushes"`
	// Memories counts the cells that have one. Rise and Leak are their time constants.
	Memories int     `json:"memories"`
	Rise     float64 `json:"rise_cycles,omitzero"`
	Leak     float64 `json:"leak_cycles,omitzero"`
	// ArmedCycle and LimitCycle are the first and the last in which the search can stop, counted from 0.
	ArmedCycle int `json:"armed_cycle"`
	LimitCycle int `json:"limit_cycle"`
	// FewestCycles and MostCycles bound a run, with its lock and read-out.
	FewestCycles int `json:"fewest_cycles"`
	MostCycles   int `json:"most_cycles"`
	// Devices are those of all clause cells, and Control those of the done line, the sequencer and the waves' switches.
	Devices spice.Devices `json:"devices"`
	Control spice.Devices `json:"control_devices"`
}

// Pushes sums up the resistors of one part of the pushes, as they are built.
type Pushes struct {
	Part  string `json:"part"`
	Count int    `json:"count"`
	// Weakest and Strongest are in the units of a weight.
	Weakest   float64 `json:"weakest"`
	Strongest float64 `json:"strongest"`
	Smallest  float64 `json:"smallest_ohm"`
	Largest   float64 `json:"largest_ohm"`
}

var pushParts = [...]string{"keep", "make", "boost"}

func sharesOf(p ir.Push) [len(pushParts)]float64 { return [...]float64{p.Keep, p.Make, p.Boost} }

// ClausesOf returns nil for a circuit without clause cells.
func ClausesOf(c *emit.Circuit) *Clauses {
	if c.Switching == nil {
		return nil
	}
	const afterSearch = ir.LockCycles + emit.ReadoutCycles
	s := &Clauses{
		Kind: ir.SwitchedClauses, Cells: len(c.Switching.Clauses), Pushes: pushesOf(c),
		ArmedCycle: c.ArmedCycle(), LimitCycle: c.Cycles - ir.LockCycles,
	}
	for _, clause := range c.Switching.Clauses {
		s.Literals, s.Longest = s.Literals+len(clause.Pushes), max(s.Longest, len(clause.Pushes))
		if clause.Hard {
			s.Hard++
		}
		if clause.Remembers() {
			s.Memories, s.Rise, s.Leak = s.Memories+1, c.Switching.Rise, c.Switching.Leak
		}
	}
	s.Soft, s.FewestCycles, s.MostCycles = s.Cells-s.Hard, s.ArmedCycle+afterSearch, s.LimitCycle+afterSearch
	if s.Hard == 0 {
		s.MostCycles = s.FewestCycles // nothing can hold done low
	}
	s.Devices, s.Control = clauseDevices(c)
	return s
}

func pushesOf(c *emit.Circuit) []Pushes {
	all := []Pushes{}
	if c.Switching == nil {
		return all
	}
	for i, part := range pushParts {
		count, least, most := 0, 0.0, 0.0
		for _, clause := range c.Switching.Clauses {
			for _, p := range clause.Pushes {
				if share := sharesOf(p)[i]; share > 0 {
					count, least, most = count+1, min(cmp.Or(least, share), share), max(most, share)
				}
			}
		}
		if count > 0 {
			all = append(all, Pushes{
				part, count, asInDeck(least * c.FullScale), asInDeck(most * c.FullScale), asInDeck(c.PushOhms(most)), asInDeck(c.PushOhms(least)),
			})
		}
	}
	return all
}

// asInDeck rounds to the digits that a netlist has.
func asInDeck(v float64) float64 {
	rounded, _ := strconv.ParseFloat(emit.Number(v), 64)
	return rounded
}

func clauseDevices(c *emit.Circuit) (cells, control spice.Devices) {
	library, wiring := c.Library(), c.Network(netlist.Ground)
	count := func(elements iter.Seq[netlist.Element]) spice.Devices {
		n := library.Count(elements)
		return spice.Devices{Transistors: n[netlist.MOS], Resistors: n[netlist.Resistor], Capacitors: n[netlist.Capacitor]}
	}
	return count(func(yield func(netlist.Element) bool) {
		for i := range c.Switching.Clauses {
			for _, e := range wiring.Clause(i) {
				if !yield(e) {
					return
				}
			}
		}
	}), count(slices.Values(wiring.Control()))
}
