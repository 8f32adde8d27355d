package pipeline

import (
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// Job is a problem on its way through the stages. A command sets the first four fields, and the stages the rest.
type Job struct {
	Console  *console.Console
	Input    Input
	Hardware Hardware
	Seed     uint64

	*reductions.Instance
	*reductions.Encoded
	Design  engine.Design
	Circuit *emit.Circuit

	next  Stage
	draft *reductions.Draft
	// inSeries leaves the errors and warnings of encoding to the caller; see [Job.Series].
	inSeries bool
}

// From returns a copy of a job that has passed a stage, which will run that stage and the later ones again.
func (j *Job) From(stage Stage) *Job {
	again := *j
	again.next = stage
	return &again
}

// WithSchedule returns a copy of an encoded job with another schedule, and so no circuit yet.
func (j *Job) WithSchedule(schedule ir.Schedule) *Job {
	other, encoded, network := j.From(ChooseCells), *j.Encoded, *j.Network
	network.Schedule, encoded.Network, other.Encoded = schedule, &network, &encoded
	return other
}

// CircuitFor returns the circuit of an encoded job for a seed, and leaves the job as it is.
func (j *Job) CircuitFor(seed uint64) (*emit.Circuit, error) {
	other := j.From(min(j.next, Build))
	other.Seed = seed
	if err := other.Through(Build); err != nil {
		return nil, err
	}
	return other.Circuit, nil
}
