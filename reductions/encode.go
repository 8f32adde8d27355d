package reductions

import (
	"cmp"
	"errors"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
)

// Encoded is an instance as a network.
type Encoded struct {
	Network *ir.Network
	// Encoding is the one in use.
	Encoding  ir.Encoding
	Penalties []Penalty
	// Warnings say where the settings weaken the guarantee that the lowest energy is the best answer.
	Warnings []string
	// K, if not nil, is the bound that an answer must meet: the user's, or one that [Instance.Solve] chose.
	K *float64

	instance *Instance
	decode   encoding.Decoder
}

// Penalty is the weight that an encoding gives to a kind of constraint.
type Penalty struct {
	// For says what is charged.
	For string `json:"for"`
	// Value is the weight in use, or the largest where each constraint has its own.
	Value float64 `json:"value"`
	// Default is what oscgen chooses. With it or more, every state of lowest energy is a best answer.
	Default float64 `json:"default"`
}

// InfeasibleError says that the input itself shows that there is no answer.
type InfeasibleError struct{ Reason string }

func (e *InfeasibleError) Error() string { return "there is no answer: " + e.Reason }

// Encode builds the network; pass [Instance.Settings] or a changed copy. The error
// is an [*InfeasibleError] if the input itself shows that there is no answer.
func (in *Instance) Encode(settings Settings) (*Encoded, error) {
	return in.Draft(settings).finish()
}

func (s Settings) encoder(q encoding.Question) *encoding.Encoder {
	return &encoding.Encoder{Question: q, Derive: s.derive, Choices: encoding.Choices{
		Encoding: cmp.Or(s.Encoding, ir.Compact), Phases: s.Phases, Penalty: s.Penalty, SplitBias: s.SplitBias, Output: s.Output,
		Coupling: s.Coupling, ClauseKind: s.ClauseKind, RowKind: s.RowKind, OwnSchedule: s.Points != nil, Limits: s.Limits,
	}}
}

// asPublic turns an encoding's proof that there is no answer into an [*InfeasibleError].
func asPublic(err error) error {
	if proof, ok := errors.AsType[*encoding.InfeasibleError](err); ok {
		return &InfeasibleError{proof.Reason}
	}
	return err
}

// Draft is a network in the making, for a caller that takes the steps of [Instance.Encode] one by one.
// Call Encode, Lower and Schedule once each, in that order, and stop at an error.
type Draft struct {
	instance *Instance
	settings Settings
	encoder  *encoding.Encoder
	decode   encoding.Decoder
	graph    *ir.Graph
	finished bool
}

// Draft starts the network that [Instance.Encode] builds.
func (in *Instance) Draft(settings Settings) *Draft {
	return in.draft(settings, settings.encoder(encoding.Question{K: in.k}))
}

func (in *Instance) draft(settings Settings, e *encoding.Encoder) *Draft {
	return &Draft{instance: in, settings: settings, encoder: e}
}

// finish takes all three steps.
func (d *Draft) finish() (*Encoded, error) {
	if err := d.Encode(); err != nil {
		return nil, err
	}
	if err := d.Lower(); err != nil {
		return nil, err
	}
	return d.Schedule()
}

// Encode states the problem as a Boolean model, or as a graph if it needs no model.
func (d *Draft) Encode() (err error) {
	if err := d.settings.check(); err != nil {
		return err
	}
	if d.decode, err = d.instance.problem.Encode(d.encoder); err != nil {
		return asPublic(err)
	}
	return d.encoder.FinishRows(float64(d.instance.goal))
}

// Lower turns the model into a Potts graph with the number of phases that was asked for.
func (d *Draft) Lower() (err error) {
	d.graph, err = d.encoder.FinishGraph()
	return err
}

// Schedule gives the graph its schedule, and returns the checked network.
func (d *Draft) Schedule() (*Encoded, error) {
	e, g, settings := d.encoder, d.graph, d.settings
	if e.Schedule == nil {
		e.Schedule = func(g *ir.Graph) ir.Schedule { return settings.derive(g, settings.Output) }
	}
	network := &ir.Network{Title: d.instance.Title, Graph: g, Schedule: settings.adjust(g, e.Schedule(g))}
	if err := network.Check(); err != nil {
		return nil, err
	}
	encoded := &Encoded{Network: network, Encoding: e.Encoding, Warnings: append(e.Warnings, settings.unused(e, network)...), K: e.K, instance: d.instance, decode: d.decode}
	for _, c := range e.Penalties {
		encoded.Penalties = append(encoded.Penalties, Penalty(c))
	}
	*d = Draft{finished: true} // lets go of what only the encoder needed
	return encoded, nil
}

// unused warns of the settings that have no effect on a network.
func (s Settings) unused(e *encoding.Encoder, network *ir.Network) (warnings []string) {
	warnIf := func(holds bool, warning string) {
		if holds {
			warnings = append(warnings, warning)
		}
	}
	warnIf(s.Penalty != 0 && len(e.Penalties) == 0, "this encoding has no penalty to set")
	warnIf(s.Gain != 0 && network.Schedule.Coupling() == ir.Passive, "a passive circuit has no gain to set")
	warnIf(s.ClauseKind == ir.SwitchedClauses && e.Paper() && len(e.Clauses) > 0, "the paper's encoding keeps its clause oscillators; only the compact one has switched clauses")
	warnIf(s.RowKind == ir.MultiplierRows && e.Paper(), "the paper's encoding has no row cells; only the compact one does")
	warnIf((s.Stiffness != 0 || s.Learning != 0) && len(network.Graph.Rows) == 0, "this network has no row cells, and so no stiffness or learning to set")
	return warnings
}
