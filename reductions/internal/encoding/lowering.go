package encoding

import (
	"errors"
	"fmt"
	"math"

	"github.com/oscgen/oscgen/ir"
)

// FinishGraph returns the Potts graph of the model, or the native one, on the chosen number of phases.
func (e *Encoder) FinishGraph() (*ir.Graph, error) {
	g := e.Graph
	if g == nil {
		model := e.Model
		return ir.Lower(&model, ir.LowerOptions{Encoding: e.Encoding, Phases: e.Phases, SplitBias: e.SplitBias, Limits: e.Limits, Clauses: e.ClauseKind, Counters: e.Counters})
	}
	total := math.Abs(g.Offset)
	for _, l := range g.Links {
		total += math.Abs(l.Weight)
	}
	if !(total < 1<<53) {
		return nil, fmt.Errorf("the weights add up to %.3g, and energies are exact only below 2^53 (9.0e15); scale the weights down", total)
	}
	switch {
	case e.Phases == 0 || e.Phases == g.Q:
		return g, nil
	case e.Phases == 3 && g.Q == 2 && e.Coupling == ir.Amplified:
		return g.LightlyOnThreePhases()
	case e.Phases == 3 && g.Q == 2:
		return g.OnThreePhases()
	}
	return nil, fmt.Errorf("this is a %d-phase network, which cannot run on %d phases", g.Q, e.Phases)
}

// FinishRows lets a model with rows stop at k. Its penalties only rank states, and are not in its circuit.
// sign makes a lower objective better, and is 0 for a yes/no problem.
func (e *Encoder) FinishRows(sign float64) error {
	switch {
	case len(e.Rows) == 0:
		return nil
	case e.Penalty != 0:
		return errors.New("row cells find their own weights; a penalty needs --rows squared")
	case e.K != nil && sign != 0 && len(e.Products) == 0:
		e.Goal = new(sign * *e.K)
	}
	e.Penalties = nil
	return nil
}
