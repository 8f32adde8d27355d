package reductions

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// matchProblem settles the problem of a standard file, and checks that the file holds its data.
func (in *loader) matchProblem() {
	if in.Data == nil {
		return
	}
	var choices []string
	for i := range problems.All {
		if problems.All[i].Takes(in.Data) {
			choices = append(choices, problems.All[i].Name)
		}
	}
	holds, implied := in.Data.Kind.String(), cmp.Or(in.Data.Problem, problemOfExtension(in.File))
	if model := in.Data.QUBO; model != nil && model.Domain == content.Spin {
		holds, implied = "a model of spins (SPIN)", "ising"
	} else if model != nil && model.Domain == content.Binary {
		holds, implied = "a model of 0-1 variables (BINARY)", "qubo"
	}
	if in.entry == nil {
		in.entry, _ = problems.Lookup(implied)
	}
	switch {
	case in.entry == nil:
		in.Failf("the file holds %s; name the problem with --problem: %s", holds, strings.Join(choices, ", "))
	case len(choices) == 0:
		in.Get("file").Failf("this must name a file in a standard format, not another oscgen document")
	case !in.entry.Takes(in.Data):
		in.Stop(source.Errorf(in.File, 0, "the file holds %s, which is not the input of %s; it suits %s", holds, in.entry.Name, strings.Join(choices, ", ")))
	}
}

// problemOfExtension knows the two DIMACS graph families, which differ only in their names.
func problemOfExtension(name string) string {
	return map[string]string{"clq": "clique", "col": "coloring"}[formats.Extension(strings.TrimSuffix(name, ".b"))]
}

// noteUnusedParts names what a standard file holds and the problem has no use for.
func (in *loader) noteUnusedParts() {
	if in.Data == nil || in.Err() != nil {
		return
	}
	if g := in.Data.Graph; g != nil {
		if g.VertexWeights != nil && !lists.AllOnes(g.VertexWeights) && !slices.Contains(in.Keys, "vertex_weights") {
			in.Notef("%s ignores the weights of vertices", in.entry.Name)
		}
		if g.Terminals != nil && !in.UsedTerminals {
			in.Notef("%s ignores the terminals that the file marks", in.entry.Name)
		}
	}
}
