package sweep

import (
	"cmp"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// Results is a judged sweep. It holds nothing that depends on where or in what order tasks ran.
type Results struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Problem string `json:"problem"`
	Title   string `json:"title,omitempty"`
	Engine  string `json:"engine"`
	Profile string `json:"profile"`
	// Coupling is passive if it is absent.
	Coupling ir.Coupling `json:"coupling,omitempty"`
	// Clauses is absent unless the network has clause cells.
	Clauses ir.ClauseKind `json:"clauses,omitempty"`
	// Rows is absent unless it has row cells.
	Rows ir.RowKind `json:"rows,omitempty"`
	engine.Realism
	Seed uint64 `json:"seed"`
	// Target is the objective that a run must reach: the one given, or else the
	// best in the sweep. It is null if there is neither.
	Target      *float64 `json:"target"`
	TargetGiven bool     `json:"target_given"`
	Points      []*Row   `json:"points"`
}

// Row is the runs at one point, judged by their final states.
type Row struct {
	Point
	// Runs counts those that finished, and FailedRuns those that gave no result.
	Runs         int `json:"runs"`
	FailedRuns   int `json:"failed_runs"`
	ValidRuns    int `json:"valid_runs"`
	Successes    int `json:"successes"`
	UnlockedRuns int `json:"unlocked_runs"`
	// SuccessRate is null if no run finished.
	SuccessRate *stats.Interval `json:"success_rate"`
	// Energy is the mean of a run in ngspice, in joules.
	Energy float64 `json:"energy,omitzero"`
	// With clause cells or row cells, MeanCycles is the mean length of a run, and CyclesToSolution the
	// cycles of all runs over the successes, if there are any. Both include the read-outs.
	MeanCycles       float64  `json:"mean_cycles,omitzero"`
	CyclesToSolution float64  `json:"mean_cycles_to_solution,omitzero"`
	Warnings         []string `json:"warnings,omitempty"`
	// Error is why the first of the failed runs failed.
	Error string `json:"error,omitempty"`

	valid  []ir.Rank
	cycles int
}

// Results judges the tasks' files. A task without one counts as failed.
func (s *Sweep) Results(tasks []Task, problem string, encoded *reductions.Encoded, target *float64) (*Results, error) {
	r := &Results{
		Format: resultsFormat, Version: version, Problem: problem, Title: s.Network.Title, Engine: s.Engine,
		Profile: s.Profile.Name, Realism: s.Realism, Seed: tasks[0].Seed, Target: target, TargetGiven: target != nil,
	}
	if !s.Unmarked {
		r.Coupling = s.Network.Schedule.Coupling()
	}
	if len(s.Network.Graph.Cells) > 0 {
		r.Clauses = ir.SwitchedClauses
	}
	if len(s.Network.Graph.Rows) > 0 {
		r.Rows = ir.MultiplierRows
	}
	var wanted ir.Rank
	if target != nil {
		wanted = ir.Rank{Valid: true, Score: encoded.Score(*target)}
	}
	for _, task := range tasks {
		if len(r.Points) == 0 || r.Points[len(r.Points)-1].Point != task.Point {
			r.Points = append(r.Points, &Row{Point: task.Point})
		}
		row, o := r.Points[len(r.Points)-1], cmp.Or(s.load(task), &outcome{Error: "the task left no result"})
		if o.Error != "" {
			row.FailedRuns, row.Error = row.FailedRuns+task.Runs, cmp.Or(row.Error, o.Error)
			continue
		}
		for _, run := range o.Runs {
			answer := row.add(run, encoded)
			if target == nil && answer.Rank().Beats(wanted) {
				r.Target, wanted = &answer.Objective, answer.Rank()
			}
		}
	}
	for _, row := range r.Points {
		row.conclude(wanted)
	}
	return r, s.addWarnings(r.Points)
}

func (row *Row) add(r run, encoded *reductions.Encoded) reductions.Answer {
	states := make([]ir.State, len(r.States))
	for i := range states {
		states[i] = ir.State(r.States[i] - '0')
	}
	answer := encoded.Judge(states)
	row.Runs, row.UnlockedRuns, row.Energy = row.Runs+1, row.UnlockedRuns+min(r.Unlocked, 1), row.Energy+r.Energy
	row.cycles += r.Cycles
	if answer.Valid {
		row.valid = append(row.valid, answer.Rank())
	}
	return answer
}

func (row *Row) conclude(wanted ir.Rank) {
	for _, rank := range row.valid {
		if !wanted.Beats(rank) {
			row.Successes++
		}
	}
	if row.ValidRuns = len(row.valid); row.Runs > 0 {
		row.SuccessRate, row.Energy = new(stats.Rate(row.Successes, row.Runs)), row.Energy/float64(row.Runs)
		row.MeanCycles = float64(row.cycles) / float64(row.Runs)
	}
	if row.Successes > 0 {
		row.CyclesToSolution = float64(row.cycles) / float64(row.Successes)
	}
}

func (s *Sweep) addWarnings(rows []*Row) (err error) {
	byBits := map[int][]string{}
	for _, row := range rows {
		if _, known := byBits[row.WeightBits]; !known {
			if byBits[row.WeightBits], err = emit.Warnings(s.Network, s.Profile, row.WeightBits); err != nil {
				return err
			}
		}
		row.Warnings = byBits[row.WeightBits]
	}
	return nil
}

// cells returns what ends the runs early, "clauses" or "rows", and their kind. Both are empty if nothing does.
func (r *Results) cells() (name, kind string) {
	switch {
	case r.Rows != "":
		return "rows", string(r.Rows)
	case r.Clauses != "":
		return "clauses", string(r.Clauses)
	}
	return "", ""
}

// FailedPoints counts the points at which a run gave no result.
func (r *Results) FailedPoints() (count int) {
	for _, row := range r.Points {
		count += min(row.FailedRuns, 1)
	}
	return count
}

// AnySuccess reports whether a run at any point met the target.
func (r *Results) AnySuccess() bool {
	return slices.ContainsFunc(r.Points, func(row *Row) bool { return row.Successes > 0 })
}
