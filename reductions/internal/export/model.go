package export

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Subject is an instance to export.
type Subject struct {
	Problem problems.Problem
	Goal    reading.Goal
	// NewEncoder returns an empty encoder that makes rows of this kind.
	NewEncoder func(ir.RowKind) *encoding.Encoder
	Limits     ir.Limits
}

// booleanModel encodes the instance without lowering it. hard says which clauses no answer may break.
func (in Subject) booleanModel(rows ir.RowKind) (m *ir.Model, hard func(clause int) bool, err error) {
	e := in.NewEncoder(rows)
	if stored, ok := in.Problem.(problems.StoredNetwork); ok {
		e.Graph = stored.Graph
	} else if _, err := in.Problem.Encode(e); err != nil {
		return nil, nil, err
	}
	marked := !e.Paper()
	switch m = &e.Model; {
	case e.Graph != nil && e.Graph.Model != nil:
		m, marked = e.Graph.Model, len(e.Graph.Cells) > 0
	case e.Graph != nil:
		if m, err = pottsModel(e.Graph); err != nil {
			return nil, nil, err
		}
	}
	if m.Connected != nil && e.Graph == nil {
		return in.booleanModel(ir.SquaredRows) // whose tours need no check that they are connected
	} else if m.Connected != nil {
		return nil, nil, errors.New("this network checks its tour with switches, which no solver's format can say; export the problem file")
	}
	soft := answers.Membership(len(m.Clauses), m.Soft)
	return m, func(clause int) bool { return marked && !soft[clause] }, m.Check()
}

// exportedLabels returns distinct labels, which are the input's own if the problem is one of variables or spins.
func exportedLabels(m *ir.Model) []string {
	labels, taken := slices.Clone(m.Labels), map[string]bool{}
	for v, label := range labels {
		for _, prefix := range []string{"variable ", "spin "} {
			if own, found := strings.CutPrefix(label, prefix); found && labels[v] == label {
				labels[v] = own
			}
		}
		for taken[labels[v]] {
			labels[v] += " #" + strconv.Itoa(v+1)
		}
		taken[labels[v]] = true
	}
	return labels
}
