package solve

import (
	"errors"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/stats"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
	"github.com/oscgen/oscgen/spice"
)

// The statuses of a result.
const (
	StatusValid      = "valid"
	StatusNotFound   = "not-found"
	StatusInfeasible = "infeasible"
)

// Result is what solve and decode print.
type Result struct {
	Problem   string               `json:"problem"`
	Status    string               `json:"status"`
	Objective *float64             `json:"objective"`
	Solution  *reductions.Solution `json:"solution"`
	// Convention states the objective of an Ising model.
	Convention string `json:"convention,omitempty"`
	Runs       int    `json:"runs"`
	// ValidRuns and BestRuns count the best state that each run visited; a circuit simulator shows only its last.
	ValidRuns int `json:"valid_runs"`
	BestRuns  int `json:"best_runs"`
	// FirstHit says that the search stopped at its first answer that was good enough, and so has no success rate.
	FirstHit bool `json:"stopped_at_first_hit,omitempty"`
	// Reason says why there is no answer.
	Reason      string `json:"reason,omitempty"`
	Engine      string `json:"engine,omitempty"`
	Oscillators int    `json:"oscillators"`
	// Unlocked lists the oscillators that had not locked at the end of the run that is shown.
	Unlocked     []unlocked `json:"unlocked"`
	UnlockedRuns int        `json:"unlocked_runs"`
	// Settings give the best run again.
	Settings *runSettings `json:"settings,omitempty"`
	// Final counts the states in which the runs ended, and Visited the best ones on the way.
	Final   *tally `json:"final,omitempty"`
	Visited *tally `json:"visited,omitempty"`
	// CircuitTime is the length of the best run, in seconds.
	CircuitTime float64 `json:"circuit_time_s,omitempty"`
	// EachRun is for the circuit simulators.
	EachRun []runSummary `json:"each_run,omitempty"`
	Timing  *timing      `json:"timing,omitempty"`

	Answer reductions.Answer `json:"-"`

	job *pipeline.Job
	// shown is the best run, or else the first, if a circuit simulator made it.
	shown       *engine.Run
	shownRecord behavioral.Record
	// found is set if there was a search. Its records are kept only if a report is wanted.
	found    *engine.Result
	records  []behavioral.Record
	discrete bool
}

type unlocked struct {
	Node    int     `json:"node"`
	Label   string  `json:"label"`
	Degrees float64 `json:"phase_deg"`
}

type runSettings struct {
	Seed     uint64  `json:"seed"`
	Duration float64 `json:"duration"`
	Noise    float64 `json:"noise"`
	Pump     float64 `json:"pump"`
	// Stiffness and Learning are absent without row cells.
	Stiffness float64  `json:"stiffness,omitzero"`
	Learning  float64  `json:"learning,omitzero"`
	K         *float64 `json:"k,omitempty"`
}

type tally struct {
	Objective *float64 `json:"objective"`
	ValidRuns int      `json:"valid_runs"`
	BestRuns  int      `json:"best_runs"`
	// SuccessRate is the share of the Trials, the runs with the best run's settings, that matched it.
	SuccessRate *float64        `json:"success_rate"`
	Interval    *stats.Interval `json:"success_interval,omitempty"`
	Trials      int             `json:"trials,omitempty"`
	// CircuitTTS is the circuit time that matches the best run with 99 % confidence, in seconds.
	CircuitTTS float64 `json:"tts99_circuit_s,omitempty"`
	// MeanCycles is the cycles of all runs, failed ones included, for each run that ended on the answer.
	MeanCycles float64 `json:"mean_cycles_to_solution,omitempty"`
}

type runSummary struct {
	Seed      uint64   `json:"seed"`
	Objective *float64 `json:"objective"`
	Reason    string   `json:"reason,omitempty"`
	Unlocked  int      `json:"unlocked"`
	// Cycles includes the read-out. Energy is what ngspice's run drew from the supply, in joules.
	Cycles int     `json:"cycles"`
	Energy float64 `json:"energy_j,omitempty"`
}

// timing is in seconds. It is the one part of a result that differs between two runs of a command.
type timing struct {
	Elapsed    float64 `json:"elapsed_s"`
	CPU        float64 `json:"cpu_s"`
	FinalTTS   float64 `json:"final_tts99_cpu_s,omitempty"`
	VisitedTTS float64 `json:"visited_tts99_cpu_s,omitempty"`
	Kernel     string  `json:"kernel,omitempty"`
}

func newResult(j *pipeline.Job, engineName string) *Result {
	oscillators := 0
	for _, node := range j.Network.Graph.Nodes {
		if node.Clamp == nil {
			oscillators++
		}
	}
	return &Result{Problem: j.Problem, Convention: j.Convention, Status: StatusNotFound, Engine: engineName, Oscillators: oscillators, Unlocked: []unlocked{}, job: j}
}

// Infeasible turns the error of an instance that has no answer into a result. For other errors it returns nil.
func Infeasible(j *pipeline.Job, err error) *Result {
	proof, proved := errors.AsType[*reductions.InfeasibleError](err)
	if !proved {
		return nil
	}
	return &Result{Problem: j.Problem, Status: StatusInfeasible, Reason: proof.Reason, Unlocked: []unlocked{}, job: j}
}

func objectiveOf(answer reductions.Answer) *float64 {
	if !answer.Valid {
		return nil
	}
	return &answer.Objective
}

// show makes an answer, and the readings at the end of its run, the result's.
func (r *Result) show(answer reductions.Answer, readings []ir.Reading) {
	r.Answer, r.Objective, r.Reason, r.Unlocked = answer, objectiveOf(answer), answer.Reason, unlockedAmong(r.job.Network.Graph, readings)
	if answer.Valid {
		r.Status, r.Solution = StatusValid, &answer.Solution
	}
}

// OfRun returns the result of a single run that was simulated outside any search.
func OfRun(j *pipeline.Job, engineName string, run *engine.Run) *Result {
	r := newResult(j, engineName)
	r.show(j.Decode(ir.States(run.Final)), run.Final)
	if r.shown, r.Runs, r.UnlockedRuns = run, 1, min(len(r.Unlocked), 1); r.Answer.Valid {
		r.ValidRuns, r.BestRuns = 1, 1
	}
	return r
}

// Misses reports whether the answer is valid, but worse than a target.
func (r *Result) Misses(target float64) bool {
	return r.Answer.Valid && r.Answer.Score > r.job.Score(target)
}

// addWaves lists a circuit simulator's run, and shows it if it is the first or the best.
func (r *Result) addWaves(record behavioral.Record, run *engine.Run) {
	answer := r.job.Decode(ir.States(run.Final))
	summary := runSummary{Seed: record.Seed, Objective: objectiveOf(answer), Reason: answer.Reason, Unlocked: record.Unlocked, Cycles: run.Cycles}
	summary.Energy, _ = spice.Energy(run.Plot) // not all results have the supply's current
	if r.EachRun = append(r.EachRun, summary); r.shown == nil || record.Beats(r.shownRecord) {
		r.shown, r.shownRecord = run, record
		r.show(answer, run.Final)
	}
}

func unlockedAmong(g *ir.Graph, readings []ir.Reading) []unlocked {
	list := []unlocked{}
	for node, reading := range readings {
		if !reading.Locked {
			list = append(list, unlocked{node, g.Nodes[node].Label, words.Degrees(reading.Phase)})
		}
	}
	return list
}
