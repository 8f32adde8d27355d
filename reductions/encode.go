package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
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
	decode   decoder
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

func infeasible(format string, args ...any) error {
	return &InfeasibleError{fmt.Sprintf(format, args...)}
}

// encoder collects a Boolean model, or a native graph.
type encoder struct {
	Settings
	ir.Model
	// graph is set by an encoding that needs no Boolean model.
	graph *ir.Graph
	// schedule, if set, replaces the derived one.
	schedule func(*ir.Graph) ir.Schedule
	// counters is [ir.LowerOptions.Counters].
	counters int
	question
	planned   size
	penalties []Penalty
	warnings  []string
}

// question picks one of the networks of a method that needs several.
type question struct {
	k *float64
	// sink is the vertex that a cut must part from vertex 0; zero leaves it open.
	sink int
}

// Encode builds the network; pass [Instance.Settings] or a changed copy. The error
// is an [*InfeasibleError] if the input itself shows that there is no answer.
func (in *Instance) Encode(settings Settings) (*Encoded, error) {
	return in.encode(&encoder{Settings: settings, question: question{k: in.k}})
}

func (in *Instance) encode(e *encoder) (*Encoded, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	e.Encoding = cmp.Or(e.Encoding, ir.Compact)
	decode, err := in.problem.encode(e)
	if err != nil {
		return nil, err
	}
	if err := e.finishRows(in.goal); err != nil {
		return nil, err
	}
	g, err := e.finishGraph()
	if err != nil {
		return nil, err
	}
	if e.schedule == nil {
		e.schedule = func(g *ir.Graph) ir.Schedule { return e.derive(g, e.Output) }
	}
	if e.Penalty != 0 && len(e.penalties) == 0 {
		e.warnings = append(e.warnings, "this encoding has no penalty to set")
	}
	network := &ir.Network{Title: in.Title, Graph: g, Schedule: e.adjust(g, e.schedule(g))}
	if e.Gain != 0 && network.Schedule.Coupling() == ir.Passive {
		e.warnings = append(e.warnings, "a passive circuit has no gain to set")
	}
	if e.ClauseKind == ir.SwitchedClauses && e.paper() && len(e.Clauses) > 0 {
		e.warnings = append(e.warnings, "the paper's encoding keeps its clause oscillators; only the compact one has switched clauses")
	}
	if e.RowKind == ir.MultiplierRows && e.paper() {
		e.warnings = append(e.warnings, "the paper's encoding has no row cells; only the compact one does")
	}
	if (e.Stiffness != 0 || e.Learning != 0) && len(g.Rows) == 0 {
		e.warnings = append(e.warnings, "this network has no row cells, and so no stiffness or learning to set")
	}
	if err := network.Check(); err != nil {
		return nil, err
	}
	return &Encoded{network, e.Encoding, e.penalties, e.warnings, e.k, in, decode}, nil
}

func (e *encoder) finishGraph() (*ir.Graph, error) {
	g := e.graph
	if g == nil {
		model := e.Model
		return ir.Lower(&model, ir.LowerOptions{Encoding: e.Encoding, Phases: e.Phases, SplitBias: e.SplitBias, Limits: e.Limits, Clauses: e.ClauseKind, Counters: e.counters})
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

func (e *encoder) paper() bool { return e.Encoding == ir.Paper }

// multipliers reports whether linear constraints become rows of the model, and not squared errors.
func (e *encoder) multipliers() bool { return e.RowKind == ir.MultiplierRows && !e.paper() }

// finishRows lets a model with rows stop at k. Its penalties only rank states, and are not in its circuit.
func (e *encoder) finishRows(direction goal) error {
	switch {
	case len(e.Rows) == 0:
		return nil
	case e.Penalty != 0:
		return errors.New("row cells find their own weights; a penalty needs --rows squared")
	case e.k != nil && direction != decide && len(e.Products) == 0:
		e.Goal = new(float64(direction) * *e.k)
	}
	e.penalties = nil
	return nil
}

// softClause adds a clause that an answer may break. The mark would change the stored form of a network that has no use for it.
func (e *encoder) softClause(weight float64, lits ...ir.Lit) {
	if e.ClauseKind == ir.SwitchedClauses && !e.paper() {
		e.Soft = append(e.Soft, len(e.Clauses))
	}
	e.AddClause(weight, lits...)
}

// size is an encoding's size as its formulas give it. The products are an upper bound.
type size struct{ variables, products, clauses, literals, terms float64 }

func pairs(n float64) float64 { return n * (n - 1) / 2 }

func count[T any](items []T) float64 { return float64(len(items)) }

// plan checks a model's size against the limits, before anything is allocated.
func (e *encoder) plan(s size) error {
	e.planned = s
	oscillators := s.variables
	if e.paper() {
		oscillators = 2*s.variables + s.clauses
	}
	if err := e.Limits.Allow(oscillators, 2*s.products+s.literals+s.terms); err != nil {
		return err
	}
	e.Products, e.Clauses = make([]ir.Product, 0, int(s.products)), make([]ir.Clause, 0, int(s.clauses))
	return nil
}

// native starts a graph with a node for each label, if it and its couplings are within the limits.
func (e *encoder) native(q int, labels []string, couplings float64) (*ir.Graph, error) {
	if err := e.Limits.Allow(count(labels), 2*couplings); err != nil {
		return nil, err
	}
	e.graph = ir.NewGraph(q)
	e.graph.Nodes, e.graph.Links = make([]ir.Node, 0, len(labels)), make([]ir.Link, 0, int(2*couplings))
	for _, label := range labels {
		e.graph.AddNode(ir.Node{Label: label})
	}
	return e.graph, nil
}

// penalty returns the weight of a kind of constraint: the user's, or else the sound one.
func (e *encoder) penalty(charged string, sound float64) float64 {
	value := cmp.Or(e.Penalty, sound)
	if value < sound {
		e.warnings = append(e.warnings, fmt.Sprintf("penalty %s is below the default, %s, so the lowest energy may break a constraint", formatNumber(value), formatNumber(sound)))
	}
	e.penalties = append(e.penalties, Penalty{charged, value, sound})
	return value
}

// anyPenalty is for yes/no encodings, in which any positive weight is sound.
func (e *encoder) anyPenalty(charged string) float64 {
	value := cmp.Or(e.Penalty, 1)
	e.penalties = append(e.penalties, Penalty{charged, value, 1})
	return value
}

// margin is how far a penalty must exceed what breaking its constraint could
// gain: 1, or the smallest weight if that is less.
func margin(weights []float64) float64 {
	least := 1.0
	for _, w := range weights {
		if w != 0 {
			least = min(least, math.Abs(w))
		}
	}
	return least
}

// aboveLargest returns a penalty that exceeds every weight.
func aboveLargest(weights []float64) float64 {
	largest := 0.0
	for _, w := range weights {
		largest = max(largest, w)
	}
	return largest + margin(weights)
}

var errPaperWeights = errors.New("the paper's encoding of this problem has no weights; use the compact encoding")

func allOnes(weights []float64) bool {
	return !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 })
}

// trueAmong reads which of the first n nodes are in state T.
func trueAmong(n int) decoder {
	return func(states []ir.State) ([]int, error) {
		chosen := make([]int, 0, n)
		for v, state := range states[:n] {
			if state == ir.T {
				chosen = append(chosen, v)
			}
		}
		return chosen, nil
	}
}

// statesOf reads the states of the first n nodes.
func statesOf(n int) decoder {
	return func(states []ir.State) ([]int, error) {
		colors := make([]int, n)
		for v := range colors {
			colors[v] = int(states[v])
		}
		return colors, nil
	}
}

func isTrue(states []ir.State, variable ir.Lit) bool { return states[variable.Var()] == ir.T }

// where lists the indexes below n that pass a test.
func where(n int, test func(int) bool) []int {
	passing := []int{}
	for i := range n {
		if test(i) {
			passing = append(passing, i)
		}
	}
	return passing
}
