package compare

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

// How far a sound circuit's rows are from the model's: in their stiffness and
// their learning, as a share, and in the direction of the pulls, in radians.
const rowGainError, rowTurnError = 0.1, 0.02

// moveWithinBand moves each driven phase towards the measured one, as far as a model with those errors gets.
// Rows keep rings near the border, where the pump magnifies every error. And a multiplier never forgets
// whether it was cleared, which is a close decision that the latches do not show.
func (m Model) moveWithinBand(driven, measured *Trace) error {
	var corners []*Trace
	for bits := range 8 {
		sign := func(bit int) float64 { return float64(2*(bits>>bit&1) - 1) }
		disturbed := m.withRowGains(1+sign(0)*rowGainError, 1+sign(1)*rowGainError)
		disturbed.Circuit = new(*m.Circuit)
		disturbed.Circuit.Lead += sign(2) * rowTurnError
		corner, err := disturbed.driven(measured)
		if err != nil {
			return err
		}
		corners = append(corners, corner)
	}
	for node, phases := range driven.Phases {
		for n, phase := range phases[:min(len(phases), measured.cycles())] {
			var low, high float64
			for _, corner := range corners {
				off := math.Remainder(corner.Phases[node][n]-phase, 2*math.Pi)
				low, high = min(low, off), max(high, off)
			}
			phases[n] += min(max(math.Remainder(measured.Phases[node][n]-phase, 2*math.Pi), low), high)
		}
	}
	return nil
}

// withRowGains returns the model with its stiffness and its learning multiplied.
func (m Model) withRowGains(stiffness, learning float64) Model {
	m.Network = new(*m.Network)
	m.Network.Schedule.Switching.Stiffness *= stiffness
	m.Network.Schedule.Switching.Learning *= learning
	return m
}

// withRows returns the model with each row cell changed.
func (m Model) withRows(change func(row int, cell *ir.RowCell)) Model {
	g := *m.Network.Graph
	g.Rows = slices.Clone(g.Rows)
	for i := range g.Rows {
		g.Rows[i].Taps = slices.Clone(g.Rows[i].Taps)
		change(i, &g.Rows[i])
	}
	m.Network = &ir.Network{Graph: &g, Schedule: m.Network.Schedule}
	return m
}

func (m Model) rowSuspects() []suspect {
	const (
		// A network may not have a gain or a sense of 0.
		none = 1e-6
		// Each suspect takes nine runs of the model, so single resistors are tried only in a small network.
		mostTaps = 64
	)
	scaled := func(by float64) Model {
		return m.withRows(func(_ int, cell *ir.RowCell) {
			for n := range cell.Taps {
				cell.Taps[n].Push *= by
			}
		})
	}
	suspects := []suspect{
		{"the rows do not push: the Rrow resistors may be open, or the choppers still", scaled(0)},
		{"the rows push too weakly: the Rrow resistors may be too large", scaled(0.5)},
		{"the rows push too hard: the Rrow resistors may be too small", scaled(2)},
		{"the rows push the wrong way: the choppers may be on q where they belong on qn, or the reverse", scaled(-1)},
		{"the multipliers do not learn: c_learn may be too large or shorted", m.withRowGains(1, none)},
		{"the rows have no stiffness: r_stiff may be too small or shorted", m.withRowGains(none, 1)},
	}
	taps := 0
	for _, cell := range m.Network.Graph.Rows {
		taps += len(cell.Taps)
	}
	for row, cell := range m.Network.Graph.Rows {
		for n := 0; taps <= mostTaps && cell.Steers() && n < len(cell.Taps); n++ {
			tap := cell.Taps[n]
			suspects = append(suspects, suspect{
				fmt.Sprintf("row %d does not see x%d: Rsense%[1]d_%[2]d may be open", row, tap.Var),
				m.withRows(func(i int, cell *ir.RowCell) {
					// The sum is about half the supply, so the variable then counts as half true.
					if i == row {
						cell.Taps[n].Sense, cell.Bound = none*tap.Sense, cell.Bound-tap.Sense/2
					}
				}),
			})
		}
	}
	return suspects
}
