package reductions

import (
	"cmp"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// Size is a row of [Instance.CompareSizes]. Counts are floats because a row that
// is too large to build still has them.
type Size struct {
	// Encoding is "compact", "paper", or "3-sat": the paper's with each clause
	// split into clauses of exactly three literals.
	Encoding string `json:"encoding"`
	// Variables, Clauses and Literals describe the Boolean model as generated.
	// They are zero for a native graph.
	Variables float64 `json:"variables"`
	Clauses   float64 `json:"clauses"`
	Literals  float64 `json:"literals"`
	// Nodes and Links are counted as by [ir.Graph.Size]. They are zero if the network was not built.
	Nodes float64 `json:"nodes"`
	Links float64 `json:"links"`
	// Note says why the network was not built.
	Note string `json:"note,omitempty"`
}

// CompareSizes returns the size of each encoding, as the paper's tables do.
func (in *Instance) CompareSizes(settings Settings) []Size {
	if _, stored := in.problem.(problems.StoredNetwork); stored {
		return nil
	}
	var rows []Size
	for _, kind := range []ir.Encoding{ir.Compact, ir.Paper} {
		tried := Settings{Encoding: kind, SplitBias: settings.SplitBias, Limits: settings.Limits}
		if kind == cmp.Or(settings.Encoding, ir.Compact) {
			tried = settings
		} else if tried.Limits.Links == 0 {
			// A comparison is not worth gigabytes.
			tried.Limits.Links = 5_000_000
		}
		e := tried.encoder(encoding.Question{K: in.k})
		encoded, err := in.draft(tried, e).finish()
		row := Size{Encoding: string(kind), Variables: e.Planned.Variables, Clauses: e.Planned.Clauses, Literals: e.Planned.Literals}
		if err != nil {
			row.Note = err.Error()
			rows = append(rows, row)
			continue
		}
		built := encoded.Network.Graph.Size()
		row.Nodes, row.Links = float64(built.Nodes), float64(built.Links)
		if rows = append(rows, row); kind == ir.Paper && row.Clauses > 0 {
			rows = append(rows, splitIntoThrees(row, &e.Model, settings.SplitBias))
		}
	}
	return rows
}

// splitIntoThrees works out the size of the paper's network after the plain split into 3-SAT.
func splitIntoThrees(whole Size, model *ir.Model, splitBias bool) Size {
	split := Size{Encoding: "3-sat", Variables: whole.Variables}
	for _, c := range model.Clauses {
		switch length := lists.Count(c.Lits); length {
		case 0:
		case 1, 2:
			split.Variables, split.Clauses = split.Variables+3-length, split.Clauses+4/length
		default:
			split.Variables, split.Clauses = split.Variables+length-3, split.Clauses+length-2
		}
	}
	split.Literals = 3 * split.Clauses
	biasLinks := 1.0
	if splitBias {
		biasLinks = 3
	}
	variables, clauses := split.Variables-whole.Variables, split.Clauses-whole.Clauses
	split.Nodes = whole.Nodes + 2*variables + clauses
	split.Links = whole.Links + 3*variables + split.Literals - whole.Literals + biasLinks*clauses
	return split
}
