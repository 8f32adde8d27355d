package reductions

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// takes reports whether a problem can be read from a file's data.
func (e *entry) takes(data *content.Data) bool {
	switch data.Kind {
	case content.DocumentKind:
		return false
	case content.GraphKind, content.MatrixKind:
		// Either is read anew as a quadratic model once that is wanted.
		return e.data == content.GraphKind || e.data == content.CitiesKind || e.data == content.QUBOKind
	case content.QUBOKind:
		domain := data.QUBO.Domain
		return e.name == "qubo" && domain != content.Spin || e.name == "ising" && domain != content.Binary || e.name == "potts" && domain == content.Spin
	case content.ProgramKind:
		return e.data == content.ProgramKind || e.name == "qubo" && isQUBO(data.Program) || e.name == "knapsack" && isKnapsack(data.Program)
	}
	return e.data == data.Kind
}

// matchProblem settles the problem of a standard file, and checks that the file holds its data.
func (in *input) matchProblem() {
	if in.data == nil {
		return
	}
	var choices []string
	for i := range table {
		if table[i].takes(in.data) {
			choices = append(choices, table[i].name)
		}
	}
	holds, implied := in.data.Kind.String(), cmp.Or(in.data.Problem, problemOfExtension(in.file))
	if model := in.data.QUBO; model != nil && model.Domain == content.Spin {
		holds, implied = "a model of spins (SPIN)", "ising"
	} else if model != nil && model.Domain == content.Binary {
		holds, implied = "a model of 0-1 variables (BINARY)", "qubo"
	}
	if in.entry == nil {
		in.entry, _ = lookup(implied)
	}
	switch {
	case in.entry == nil:
		in.failf("the file holds %s; name the problem with --problem: %s", holds, strings.Join(choices, ", "))
	case len(choices) == 0:
		in.Get("file").Failf("this must name a file in a standard format, not another oscgen document")
	case !in.entry.takes(in.data):
		in.Stop(source.Errorf(in.file, 0, "the file holds %s, which is not the input of %s; it suits %s", holds, in.entry.name, strings.Join(choices, ", ")))
	}
}

// problemOfExtension knows the two DIMACS graph families, which differ only in their names.
func problemOfExtension(name string) string {
	return map[string]string{"clq": "clique", "col": "coloring"}[formats.Extension(strings.TrimSuffix(name, ".b"))]
}

func (in *input) notef(format string, args ...any) {
	in.Notes = append(in.Notes, fmt.Sprintf(format, args...))
}

// noteUnusedParts names what a standard file holds and the problem has no use for.
func (in *input) noteUnusedParts() {
	if in.data == nil || in.Err() != nil {
		return
	}
	if g := in.data.Graph; g != nil {
		if g.VertexWeights != nil && !allOnes(g.VertexWeights) && !in.entry.has("vertex_weights") {
			in.notef("%s ignores the weights of vertices", in.entry.name)
		}
		if g.Terminals != nil && !in.usedTerminals {
			in.notef("%s ignores the terminals that the file marks", in.entry.name)
		}
	}
}

// has reports whether a problem has a key.
func (e *entry) has(key string) bool { return slices.Contains(strings.Fields(e.keys), key) }
