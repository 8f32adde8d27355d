package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

// RowSteps is [ir.RowCell.Precision] as a whole number, free of the rounding error of costs that are not whole.
func RowSteps(cell ir.RowCell) float64 { return math.Round(cell.Precision()) }

// FinestRow returns the row cell that needs the most precision.
func FinestRow(g *ir.Graph) ir.RowCell {
	return slices.MaxFunc(g.Rows, func(a, b ir.RowCell) int { return cmp.Compare(a.Precision(), b.Precision()) })
}

// PrecisionWarnings says if a graph has a row whose steps are too fine for a profile's row cell.
func PrecisionWarnings(g *ir.Graph, profile *emit.Profile) []string {
	if profile.RowCell == nil {
		return nil
	}
	count := 0
	for _, cell := range g.Rows {
		if RowSteps(cell) > profile.RowCell.Precision {
			count++
		}
	}
	if count == 0 {
		return nil
	}
	finest := FinestRow(g)
	needs := fmt.Sprintf("the row %q needs a precision of 1 part in %.0f", chart.Shorten(finest.Label(g), 60), RowSteps(finest))
	if count > 1 {
		needs = fmt.Sprintf("%d rows are too fine: %s", count, needs)
	}
	return []string{fmt.Sprintf("%s, and the profile's row cell has 1 in %.0f, so done may come late or wrongly; the answer is still validated", needs, profile.RowCell.Precision)}
}

// WarnIfLong gives an estimate before ngspice is set to a long task.
func WarnIfLong(c *console.Console, circuit *emit.Circuit, runs, threads int) {
	const long = 10 * time.Minute
	switch estimate := Estimate(circuit).Seconds() * float64((runs-1)/threads+1); {
	case estimate <= long.Seconds():
	// Rows with a cost and no goal cool for nearly all of their schedule.
	case circuit.Switching != nil && (!circuit.HasRows() || circuit.Switching.Armed == 0):
		cells := words.Plural(len(circuit.Switching.Clauses), "clause cell")
		if circuit.HasRows() {
			cells = words.Plural(len(circuit.Switching.Rows), "row cell")
		}
		c.Notef("warning: ngspice may need %s or more for %s of %d oscillators and %s; that is if each lasts %d cycles, which is only a limit, "+
			"since a run ends early once %s; lower the limit with --duration, or explore with `oscgen solve`",
			roughly(estimate), words.Plural(runs, "run"), len(circuit.Oscillators), cells, circuit.Cycles, spice.DoneMeaning(circuit))
	default:
		c.Notef("warning: ngspice will need %s or more for %s of %d oscillators over %d cycles; shorten a run with --duration, or explore with `oscgen solve`",
			roughly(estimate), words.Plural(runs, "run"), len(circuit.Oscillators), circuit.Cycles)
	}
}

func roughly(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f minutes", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.0f hours", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}
