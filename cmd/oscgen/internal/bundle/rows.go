package bundle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

// Rows sums up a circuit's row cells, for its data sheet and for inspect.
type Rows struct {
	Kind ir.RowKind `json:"kind"`
	// Cells counts the equalities, the inequalities and any goal.
	Cells        int  `json:"cells"`
	Equalities   int  `json:"equalities"`
	Inequalities int  `json:"inequalities"`
	Goal         bool `json:"goal"`
	Taps         int  `json:"taps"`
	Longest      int  `json:"longest"`
	// Connectivity is absent unless the chosen edges must join all vertices.
	Connectivity *Connectivity `json:"connectivity,omitempty"`
	// Stiffness is the push for a unit of excess, and Learning what that adds to a multiplier in a cycle, in the units of a weight.
	Stiffness float64 `json:"stiffness"`
	Learning  float64 `json:"learning_per_cycle"`
	// Precision is the most steps that a sum has, FinestRow that row's label, and ProfilePrecision the most that a cell tells apart.
	Precision        float64 `json:"precision"`
	FinestRow        string  `json:"finest_row"`
	ProfilePrecision float64 `json:"profile_precision"`
	// Step is the smallest step of any sum. MiddleError is the error of [emit.MiddleNet] that moves one by half a step,
	// or else that takes a multiplier at its range to a rail.
	Step        float64 `json:"smallest_step_v"`
	MiddleError float64 `json:"middle_error_v"`
	// Parts has the resistors in ohms, and the learning capacitors in farads, by their kind.
	Parts map[PartKind]Parts `json:"parts"`
	Search
}

// Connectivity sums up the switches that tell whether the chosen edges join all vertices.
type Connectivity struct {
	Vertices int           `json:"vertices"`
	Edges    int           `json:"edges"`
	Devices  spice.Devices `json:"devices"`
}

// RowsOf returns nil for a circuit without row cells. g is the ideal graph that it was built from.
func RowsOf(c *emit.Circuit, g *ir.Graph) *Rows {
	if !c.HasRows() {
		return nil
	}
	rows, finest := c.Switching.Rows, engine.FinestRow(g)
	s := &Rows{
		Kind: ir.MultiplierRows, Cells: len(rows), Stiffness: asInDeck(c.Switching.Stiffness), Learning: asInDeck(c.Switching.Learning * c.TimePerCycle()),
		Precision: engine.RowSteps(finest), FinestRow: finest.Label(g), ProfilePrecision: c.Profile.RowCell.Precision,
		Step: math.Inf(1), MiddleError: asInDeck((0.5 - c.Profile.RowCell.SpanShare) * c.Profile.Process.Supply),
		Parts: map[PartKind]Parts{}, Search: newSearch(c, len(rows), (*emit.Network).Row),
	}
	for _, r := range rows {
		switch {
		case !r.Steers():
			s.Goal = true
		case r.Equality:
			s.Equalities++
		default:
			s.Inequalities++
		}
		s.Taps, s.Longest, s.Step = s.Taps+len(r.Taps), max(s.Longest, len(r.Taps)), min(s.Step, stepVolts(c, r))
		// The pad's share of a sum follows middle, and the rest follows the rails.
		s.MiddleError = min(s.MiddleError, asInDeck(r.Margin*c.Profile.Process.Supply/(r.Total-r.Pad)))
	}
	for p := range rowParts(c) {
		s.Parts[p.kind] = s.Parts[p.kind].with(p.value)
	}
	if joined := c.Switching.Connected; joined != nil {
		s.Connectivity = &Connectivity{joined.Vertices, len(joined.Edges), spice.DevicesOf(c.Library(), slices.Values(c.Network(netlist.Ground).Connectivity()))}
	}
	return s
}

func stepVolts(c *emit.Circuit, r emit.Row) float64 { return asInDeck(2 * r.Margin * c.SenseVolts(r)) }

// rowResistorWarnings covers the resistors that --max-resistance does not round.
func rowResistorWarnings(c *emit.Circuit) []string {
	limit := c.Profile.Design.MaxResistance
	var largest rowPart
	for p := range rowParts(c) {
		// With a limit, [emit.Warnings] covers the senses.
		if p.kind != Learning && (p.kind != Sense || limit == 0) && p.value > largest.value {
			largest = p
		}
	}
	if largest.value <= cmp.Or(limit, practicalOhms) {
		return nil
	}
	return []string{fmt.Sprintf("a row cell has a resistor of %s (%s), which is hard to build, and which --max-resistance leaves as it is", chart.Quantity(largest.value, "Ω"), largest.name)}
}

// Kinds counts the cells of each kind, in words.
func (s *Rows) Kinds() string {
	var kinds []string
	for i, count := range []int{s.Equalities, s.Inequalities} {
		if noun := [...]string{"equalit", "inequalit"}[i]; count == 1 {
			kinds = append(kinds, "1 "+noun+"y")
		} else if count > 1 {
			kinds = append(kinds, fmt.Sprintf("%d %sies", count, noun))
		}
	}
	if s.Goal {
		kinds = append(kinds, "the goal")
	}
	return strings.Replace(strings.Join(kinds, " and "), " and ", ", ", max(len(kinds)-2, 0))
}
