package report

import (
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
)

// falseClauses counts the model's hard and soft clauses that are false, at moments of one run.
type falseClauses struct{ time, hard, soft []float64 }

func (f *falseClauses) add(m *ir.Model, time float64, values []bool) {
	holds := func(l ir.Lit) bool { return l.Holds(values) }
	all, soft := 0.0, 0.0
	for _, clause := range m.Clauses {
		if !slices.ContainsFunc(clause.Lits, holds) {
			all++
		}
	}
	for _, i := range m.Soft {
		if !slices.ContainsFunc(m.Clauses[i].Lits, holds) {
			soft++
		}
	}
	f.time, f.hard, f.soft = append(f.time, time), append(f.hard, all-soft), append(f.soft, soft)
}

func (r *Report) falseClauses(t *Trace) (f falseClauses) {
	r.eachAssignment(t, func(time float64, values []bool) { f.add(r.Graph.Model, time, values) })
	return f
}

func (r *Report) clauseSection() chart.Section {
	m := r.Graph.Model
	kinds := []string{named("hard", len(m.Soft) < len(m.Clauses)), named("soft", len(m.Soft) > 0)}
	return r.searchSection("Clauses", "False clauses over time", chart.Axis{Label: "False", Unit: "clauses"}, func(t *Trace) breaches {
		f := r.falseClauses(t)
		return breaches{f.time, kinds, [][]float64{f.hard, f.soft}, words.Plural(int(f.hard[len(f.hard)-1]), "hard clause") + " false"}
	})
}
