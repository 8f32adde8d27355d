package encoding

import (
	"fmt"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Choices are the user's settings that decide how a problem is encoded.
type Choices struct {
	Encoding   ir.Encoding
	Phases     int
	Penalty    float64
	SplitBias  bool
	Output     ir.Output
	Coupling   ir.Coupling
	ClauseKind ir.ClauseKind
	RowKind    ir.RowKind
	// OwnSchedule says that the user gives the schedule's points.
	OwnSchedule bool
	Limits      ir.Limits
}

// Encoder collects a Boolean model, or a native graph.
type Encoder struct {
	Choices
	ir.Model
	// Graph is set by an encoding that needs no Boolean model.
	Graph *ir.Graph
	// Derive returns the default schedule of a graph.
	Derive func(*ir.Graph, ir.Output) ir.Schedule
	// Schedule, if set, replaces the derived one.
	Schedule func(*ir.Graph) ir.Schedule
	// Counters is [ir.LowerOptions.Counters].
	Counters int
	Question
	Planned   Size
	Penalties []charge
	Warnings  []string
}

// Question picks one of the networks of a method that needs several.
type Question struct {
	K *float64
	// Sink is the vertex that a cut must part from vertex 0; zero leaves it open.
	Sink int
}

// Paper reports whether the paper's encoding is asked for.
func (e *Encoder) Paper() bool { return e.Encoding == ir.Paper }

// Multipliers reports whether linear constraints become rows of the model, and not squared errors.
func (e *Encoder) Multipliers() bool { return e.RowKind == ir.MultiplierRows && !e.Paper() }

// SoftClause adds a clause that an answer may break. The mark would change the stored form of a network that has no use for it.
func (e *Encoder) SoftClause(weight float64, lits ...ir.Lit) {
	if e.ClauseKind == ir.SwitchedClauses && !e.Paper() {
		e.Soft = append(e.Soft, len(e.Clauses))
	}
	e.AddClause(weight, lits...)
}

// Size is an encoding's size as its formulas give it. The products are an upper bound.
type Size struct{ Variables, Products, Clauses, Literals, Terms float64 }

// Plan checks a model's size against the limits, before anything is allocated.
func (e *Encoder) Plan(s Size) error {
	e.Planned = s
	oscillators := s.Variables
	if e.Paper() {
		oscillators = 2*s.Variables + s.Clauses
	}
	if err := e.Limits.Allow(oscillators, 2*s.Products+s.Literals+s.Terms); err != nil {
		return err
	}
	e.Products, e.Clauses = make([]ir.Product, 0, int(s.Products)), make([]ir.Clause, 0, int(s.Clauses))
	return nil
}

// Native starts a graph with a node for each label, if it and its couplings are within the limits.
func (e *Encoder) Native(q int, labels []string, couplings float64) (*ir.Graph, error) {
	if err := e.Limits.Allow(lists.Count(labels), 2*couplings); err != nil {
		return nil, err
	}
	e.Graph = ir.NewGraph(q)
	e.Graph.Nodes, e.Graph.Links = make([]ir.Node, 0, len(labels)), make([]ir.Link, 0, int(2*couplings))
	for _, label := range labels {
		e.Graph.AddNode(ir.Node{Label: label})
	}
	return e.Graph, nil
}

// InfeasibleError says that the input itself shows that there is no answer.
type InfeasibleError struct{ Reason string }

func (e *InfeasibleError) Error() string { return e.Reason }

// Infeasible returns an [infeasibleError].
func Infeasible(format string, args ...any) error {
	return &InfeasibleError{Reason: fmt.Sprintf(format, args...)}
}
