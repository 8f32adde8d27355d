package sweep

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
)

func (row *Row) notes() (notes []string) {
	if row.FailedRuns > 0 {
		cause := chart.Printable(strings.Join(strings.Fields(row.Error), " "))
		notes = append(notes, fmt.Sprintf("%d of %d runs failed: %s", row.FailedRuns, row.FailedRuns+row.Runs, cause))
	}
	return append(notes, row.Warnings...)
}

func (r *Results) benchSettings() []setting {
	if slices.ContainsFunc(r.Points, func(row *Row) bool { return row.NeedTransistors() }) {
		return benchSettings
	}
	return nil
}

// varied returns the settings that differ between points, and the others.
func (r *Results) varied() (varied, fixed []setting) {
	for _, s := range slices.Concat(settings, r.benchSettings()) {
		if slices.ContainsFunc(r.Points, func(row *Row) bool { return s.value(row.Point) != s.value(r.Points[0].Point) }) {
			varied = append(varied, s)
		} else {
			fixed = append(fixed, s)
		}
	}
	return varied, fixed
}

func describe(p Point, shown []setting) string {
	var words []string
	for _, s := range shown {
		if text := s.text(p); text != "" {
			words = append(words, s.label+" "+text)
		}
	}
	return strings.Join(words, ", ")
}

// table has the settings that vary, and what came of them.
func (r *Results) table() *chart.Table {
	varied, _ := r.varied()
	hasEnergy := slices.ContainsFunc(r.Points, func(row *Row) bool { return row.Energy > 0 })
	endsEarly, _ := r.cells()
	table := &chart.Table{}
	for _, s := range varied {
		table.Columns = append(table.Columns, s.label)
	}
	table.Columns = append(table.Columns, "success (95 % interval)", "runs", "valid", "unlocked", "failed")
	if endsEarly != "" {
		table.Columns = append(table.Columns, "cycles a run", "cycles to a solution")
	}
	if hasEnergy {
		table.Columns = append(table.Columns, "energy")
	}
	for _, row := range r.Points {
		var cells []string
		for _, s := range varied {
			cells = append(cells, s.text(row.Point))
		}
		rate, energy := "-", "-"
		if row.SuccessRate != nil {
			rate, energy = row.SuccessRate.Percent(), chart.Quantity(row.Energy, "J")
		}
		cells = append(cells, rate, strconv.Itoa(row.Runs), strconv.Itoa(row.ValidRuns), strconv.Itoa(row.UnlockedRuns), strconv.Itoa(row.FailedRuns))
		if endsEarly != "" {
			cells = append(cells, cyclesText(row.MeanCycles, "-"), cyclesText(row.CyclesToSolution, "-"))
		}
		table.Rows = append(table.Rows, append(cells, energy)[:len(table.Columns)])
	}
	return table
}

func cyclesText(cycles float64, none string) string {
	if cycles == 0 {
		return none
	}
	return strconv.FormatFloat(cycles, 'f', 1, 64)
}

const cyclesMeaning = "Cycles to a solution are those of all runs, read-outs included, over the successes."

func (r *Results) criterion() string {
	switch {
	case r.Target == nil:
		return "No run ended in a valid answer."
	case r.TargetGiven:
		return fmt.Sprintf("A run succeeds if its final state is a valid answer that reaches the target, %.12g.", *r.Target)
	}
	return fmt.Sprintf("A run succeeds if its final state is a valid answer as good as the best in this sweep, %.12g, which may not be the optimum.", *r.Target)
}

// notes lists each point's failures, and each warning once.
func (r *Results) notes() (notes []string) {
	varied, _ := r.varied()
	warned := map[int]bool{}
	for _, row := range r.Points {
		if row.FailedRuns > 0 {
			notes = append(notes, strings.TrimPrefix(describe(row.Point, varied)+": "+row.notes()[0], ": "))
		}
		if !warned[row.WeightBits] {
			warned[row.WeightBits], notes = true, append(notes, row.Warnings...)
		}
	}
	return notes
}

// WriteText writes the results for a terminal, to a writer that keeps its first error.
func (r *Results) WriteText(w io.Writer) {
	_, fixed := r.varied()
	fmt.Fprintf(w, "%s, engine %s, profile %s%s", r.Problem, r.Engine, chart.Printable(r.Profile), r.Words())
	if cells, kind := r.cells(); cells != "" {
		fmt.Fprintf(w, ", %s %s\n%s", kind, cells, cyclesMeaning)
	}
	fmt.Fprintf(w, "\n%s\nAt every point: %s\n\n", r.criterion(), describe(r.Points[0].Point, fixed))
	table, out := r.table(), tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, cells := range append([][]string{table.Columns}, table.Rows...) {
		fmt.Fprintln(out, strings.Join(cells, "\t"))
	}
	_ = out.Flush()
	if notes := r.notes(); len(notes) > 0 {
		fmt.Fprintf(w, "\n%s\n", strings.Join(notes, "\n"))
	}
}
