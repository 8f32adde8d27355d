package problems

import (
	"cmp"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Jobs is job sequencing on one machine. A candidate lists all jobs in order.
type Jobs struct {
	Names                           []string
	Durations, Deadlines, Penalties []float64
}

func readJobs(in *reading.Input) Problem {
	j := &Jobs{Durations: in.Wholes("durations", 1), Deadlines: in.Wholes("deadlines", 0)}
	in.ExpectCount(in.Get("deadlines"), len(j.Deadlines), len(j.Durations))
	j.Penalties, j.Names = in.Amounts("penalties", len(j.Durations)), in.Names("names", len(j.Durations))
	in.Unbeatable = new(0.0)
	return j
}

// Encode has a variable for "this job is on time", and a row for each deadline.
func (j *Jobs) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	byDeadline := lists.FirstIndexes(len(j.Names))
	slices.SortStableFunc(byDeadline, func(a, b int) int { return cmp.Compare(j.Deadlines[a], j.Deadlines[b]) })
	var rows []encoding.Row
	var durations []float64
	for i, job := range byDeadline {
		durations = append(durations, j.Durations[job])
		e.Constant += j.Penalties[job]
		if due := j.Deadlines[job]; i+1 == len(byDeadline) || j.Deadlines[byDeadline[i+1]] > due {
			rows = append(rows, encoding.Row{Name: "deadline " + answers.FormatNumber(due), C: durations, Variables: byDeadline[:i+1], B: due})
		}
	}
	penalty := e.PenaltyFor("the square of an overrun", encoding.AboveLargest(j.Penalties))
	_, err := e.LinearProgram("on time: job ", j.Names, lists.Scaled(-1, j.Penalties), rows, penalty)
	return func(states []ir.State) ([]int, error) {
		var chosen, others []int
		for _, job := range byDeadline {
			if states[job] == ir.T {
				chosen = append(chosen, job)
			} else {
				others = append(others, job)
			}
		}
		return append(chosen, others...), nil
	}, err
}

func (j *Jobs) late(order []int) (late []int) {
	clock := 0.0
	for _, job := range order {
		if clock += j.Durations[job]; clock > j.Deadlines[job] {
			late = append(late, job)
		}
	}
	return late
}

func (j *Jobs) Validate(candidate []int) (float64, error) {
	if err := checkPermutation(candidate, j.Names); err != nil {
		return 0, err
	}
	return answers.TotalOf(j.Penalties, j.late(candidate)), nil
}

func (j *Jobs) Describe(candidate []int) answers.Solution {
	order := lists.Pick(j.Names, candidate)
	return answers.Solution{Order: order, Lines: []string{answers.ListLine("order", order), answers.ListLine("late", lists.Pick(j.Names, j.late(candidate)))}}
}
