package problems

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// StoredNetwork is oscgen's IR. The problem behind it is gone, so an answer is a
// state and its energy. A candidate has each node's state.
type StoredNetwork struct{ *ir.Network }

func (n StoredNetwork) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if e.Paper() || e.SplitBias {
		return nil, errors.New("oscgen's IR is already encoded; choose the encoding when you write it")
	}
	if kind := n.Graph.ClauseKind(); e.ClauseKind != "" && e.ClauseKind != kind && n.hasClauses() {
		return nil, fmt.Errorf("oscgen's IR is already encoded, with %s clauses; choose their kind when you write it", kind)
	}
	if len(n.Graph.Rows) > 0 && e.RowKind == ir.SquaredRows {
		return nil, errors.New("oscgen's IR is already encoded, with row cells; choose the kind of row when you write it")
	}
	e.Graph, e.Schedule = n.Graph, func(*ir.Graph) ir.Schedule { return n.Schedule }
	return encoding.StatesOf(len(n.Graph.Nodes)), nil
}

func (n StoredNetwork) hasClauses() bool {
	return len(n.Graph.Cells) > 0 || slices.ContainsFunc(n.Graph.Nodes, func(node ir.Node) bool { return node.Role == ir.RoleClause })
}

func (n StoredNetwork) Validate(candidate []int) (float64, error) {
	states := make([]ir.State, len(candidate))
	for i, state := range candidate {
		if states[i] = ir.State(state); state >= n.Graph.Q {
			return 0, fmt.Errorf("node %d is in neither F nor T", i)
		}
	}
	for _, cell := range n.Graph.Cells {
		if cell.Hard && !slices.ContainsFunc(cell.Pushes, func(p ir.Push) bool { return (states[p.Lit.Var()] == ir.T) == (p.Lit > 0) }) {
			return 0, fmt.Errorf("it falsifies hard clause %d", cell.Origin+1)
		}
	}
	if model := n.Graph.Model; model != nil {
		x := model.Assignment(states)
		if model.RowPenalty(x) > 0 {
			return 0, errors.New("it breaks a row, or leaves vertices unconnected")
		}
		return model.Energy(x), nil
	}
	return answers.WithoutRounding(n.Graph.Energy(states)), nil
}

func (n StoredNetwork) Describe(candidate []int) answers.Solution {
	labels, taken := make([]string, len(n.Graph.Nodes)), map[string]bool{}
	for i, node := range n.Graph.Nodes {
		labels[i] = node.Label
		for taken[labels[i]] {
			labels[i] += " #" + strconv.Itoa(i)
		}
		taken[labels[i]] = true
	}
	model := n.Graph.Model
	if model == nil {
		return describeStates(labels, candidate, n.Graph.Q)
	}
	variables := len(model.Labels)
	return answers.Assigned(labels[:variables], lists.Where(variables, func(v int) bool { return ir.State(candidate[v]) == ir.T }))
}
