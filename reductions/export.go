package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/export"
	"github.com/oscgen/oscgen/reductions/internal/formats/matrices"
	"github.com/oscgen/oscgen/reductions/internal/formats/programs"
	"github.com/oscgen/oscgen/reductions/internal/reading"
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
	model := export.Subject{Problem: in.problem, Goal: in.goal, Limits: in.Settings.Limits, NewEncoder: func(rows ir.RowKind) *encoding.Encoder {
		// Only a model for clause cells marks its soft clauses.
		s := Settings{Encoding: in.Settings.Encoding, Penalty: in.Settings.Penalty, Limits: in.Settings.Limits, ClauseKind: ir.SwitchedClauses, RowKind: rows}
		return s.encoder(encoding.Question{K: in.exportedK()})
	}}
	switch format {
	case ExportDimod:
		if in.goal == reading.Maximize {
			notes = append(notes, "dimod minimises, so the export's energy is the negative of the objective")
		}
		quadratic, err := model.AsQuadratic()
		return func(w io.Writer) error { return matrices.WriteDimodJSON(w, quadratic) }, notes, asPublic(err)
	case ExportLP:
		if in.Problem == "ising" {
			notes = append(notes, "each variable of the export is 1 for spin +1, and 0 for spin -1")
		}
		program, err := model.AsProgram()
		if err == nil && len(program.Variables) == 0 {
			err = errors.New("the input leaves nothing to decide, and an LP file needs a variable")
		}
		return func(w io.Writer) error {
			return programs.WriteLP(w, cmp.Or(in.Title, in.Problem), export.Linearised(program))
		}, notes, asPublic(err)
	}
	return nil, nil, fmt.Errorf("unknown format %.60q; a model is exported as %s or %s", format, ExportDimod, ExportLP)
}

// exportedK is k where the model cannot do without it.
func (in *Instance) exportedK() *float64 {
	if in.goal == reading.Decide || in.Settings.Encoding == ir.Paper {
		return in.k
	}
	return nil
}
