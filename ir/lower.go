package ir

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
)

// Encoding chooses between the paper's constructions and oscgen's smaller ones.
type Encoding string

// The encodings.
const (
	Compact Encoding = "compact"
	Paper   Encoding = "paper"
)

// LowerOptions steers [Lower]. The zero value gives the compact 3-phase graph.
type LowerOptions struct {
	Encoding Encoding
	// Phases is 3, or 2 for a compact graph. Zero means 3.
	Phases int
	// SplitBias gives each of the paper's clause gadgets three links, to the
	// sources F, T and B, in place of one merged bias source.
	SplitBias bool
	Limits    Limits
	// Clauses chooses how a compact graph realises them. Empty means [OscillatorClauses].
	Clauses ClauseKind
	// Counters is how many of the last variables only count the others, through the model's one row. That
	// row's cell then inhibits all variables alike, and the graph and its schedule are sized for this.
	Counters int
}

// Lower turns a model into a Potts graph whose first nodes are its variables.
//
// The compact encoding folds clauses of one or two literals into the cost and
// gives each longer one a threshold gadget; with [SwitchedClauses], it gives a
// cell to those and to every hard clause. The paper's gives each variable a
// complement and each clause the paper's gadget. Rows always get cells. Without gadgets or cells, the ground
// states of the graph are exactly the minimisers of the model.
func Lower(m *Model, options LowerOptions) (*Graph, error) {
	if err := m.Check(); err != nil {
		return nil, err
	}
	switch encoding, phases := cmp.Or(options.Encoding, Compact), cmp.Or(options.Phases, 3); {
	case encoding != Compact && encoding != Paper:
		return nil, fmt.Errorf("unknown encoding %q; use %q or %q", encoding, Compact, Paper)
	case phases != 2 && phases != 3:
		return nil, fmt.Errorf("a Boolean model runs on 2 or 3 phases, not %d", phases)
	case encoding == Paper && phases == 2:
		return nil, errors.New("the paper's Boolean network needs 3 phases")
	case options.Clauses != "" && options.Clauses != SwitchedClauses && options.Clauses != OscillatorClauses:
		return nil, fmt.Errorf("unknown kind of clause %q; use %q or %q", options.Clauses, SwitchedClauses, OscillatorClauses)
	case len(m.Rows) > 0:
		return lowerRows(m, options)
	case encoding == Paper:
		return lowerPaper(m, options)
	case options.Clauses == SwitchedClauses:
		return lowerSwitched(m, options)
	default:
		g, err := lowerCompact(m, options.Limits)
		if err != nil || phases == 2 {
			return g, err
		}
		return g.confinedOnThreePhases(g.scales().neededConfinement()), nil
	}
}

// variableGraph starts a graph with one node for each variable of m.
func variableGraph(m *Model, q int) *Graph {
	g := NewGraph(q)
	g.Model = m
	g.reserve(len(m.Labels), 0)
	for v, label := range m.Labels {
		g.AddNode(Node{Label: label, Origin: v})
	}
	return g
}

// trueSourceWeights returns each variable's link to source T: 2h for the
// Weighted Sum, plus q for each Energy AND that it takes part in.
func trueSourceWeights(m *Model) []float64 {
	weights := make([]float64, len(m.Linear))
	for v, h := range m.Linear {
		weights[v] = 2 * h
	}
	for _, p := range m.Products {
		weights[p.I] += p.Weight
		weights[p.J] += p.Weight
	}
	return weights
}

func (m *Model) literalCount() int {
	count := 0
	for _, c := range m.Clauses {
		count += len(c.Lits)
	}
	return count
}

// clauseLabel spells out a clause, or the start of a long one.
func (m *Model) clauseLabel(index int) string {
	const shown = 4
	lits := m.Clauses[index].Lits
	words := make([]string, 0, shown+1)
	for _, l := range lits[:min(len(lits), shown)] {
		if word := m.Labels[l.Var()]; l > 0 {
			words = append(words, word)
		} else {
			words = append(words, "not "+word)
		}
	}
	if len(lits) > shown {
		words = append(words, fmt.Sprintf("%d more", len(lits)-shown))
	}
	return fmt.Sprintf("clause %d: %s", index+1, strings.Join(words, " or "))
}

// anchorEnergy sets the offset so that the given states have the given energy.
func (g *Graph) anchorEnergy(states []State, energy float64) {
	g.Offset = 0
	g.Offset = energy - g.Energy(states)
}
