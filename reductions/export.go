package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/matrices"
	"github.com/oscgen/oscgen/reductions/internal/formats/programs"
)

// The formats of [Instance.Export].
const (
	// ExportDimod is the JSON of dimod's BinaryQuadraticModel. It is always minimised, and constraints become penalties.
	ExportDimod = "dimod"
	// ExportLP is a linear integer program in CPLEX's LP format. Each product becomes a variable of its own.
	ExportLP = "lp"
)

// Export returns a writer of the instance's model in another solver's format, and notes on how to read its results.
func (in *Instance) Export(format string) (write func(io.Writer) error, notes []string, err error) {
	if in.k != nil && in.exportedK() == nil {
		notes = append(notes, "k is no part of the export, which asks for the best answer")
	}
	if in.Problem == "number-partition" {
		notes = append(notes, "the export's objective is the square of the difference")
	}
	switch format {
	case ExportDimod:
		if in.goal == maximize {
			notes = append(notes, "dimod minimises, so the export's energy is the negative of the objective")
		}
		model, err := in.asQuadratic()
		return func(w io.Writer) error { return matrices.WriteDimodJSON(w, model) }, notes, err
	case ExportLP:
		if in.Problem == "ising" {
			notes = append(notes, "each variable of the export is 1 for spin +1, and 0 for spin -1")
		}
		program, err := in.asProgram()
		if err == nil && len(program.Variables) == 0 {
			err = errors.New("the input leaves nothing to decide, and an LP file needs a variable")
		}
		return func(w io.Writer) error { return programs.WriteLP(w, cmp.Or(in.Title, in.Problem), linearised(program)) }, notes, err
	}
	return nil, nil, fmt.Errorf("unknown format %.60q; a model is exported as %s or %s", format, ExportDimod, ExportLP)
}

// exportedK is k where the model cannot do without it.
func (in *Instance) exportedK() *float64 {
	if in.goal == decide || in.Settings.Encoding == ir.Paper {
		return in.k
	}
	return nil
}

// booleanModel encodes the instance without lowering it. hard says which clauses no answer may break.
func (in *Instance) booleanModel(rows ir.RowKind) (m *ir.Model, hard func(clause int) bool, err error) {
	given := in.Settings
	e := &encoder{question: question{k: in.exportedK()}, Settings: Settings{
		Encoding: cmp.Or(given.Encoding, ir.Compact), Penalty: given.Penalty, Limits: given.Limits, ClauseKind: ir.SwitchedClauses, RowKind: rows,
	}}
	if stored, ok := in.problem.(storedNetwork); ok {
		e.graph = stored.Graph
	} else if _, err := in.problem.encode(e); err != nil {
		return nil, nil, err
	}
	marked := !e.paper()
	switch m = &e.Model; {
	case e.graph != nil && e.graph.Model != nil:
		m, marked = e.graph.Model, len(e.graph.Cells) > 0
	case e.graph != nil:
		if m, err = pottsModel(e.graph); err != nil {
			return nil, nil, err
		}
	}
	if m.Connected != nil && e.graph == nil {
		return in.booleanModel(ir.SquaredRows) // whose tours need no check that they are connected
	} else if m.Connected != nil {
		return nil, nil, errors.New("this network checks its tour with switches, which no solver's format can say; export the problem file")
	}
	soft := membership(len(m.Clauses), m.Soft)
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
