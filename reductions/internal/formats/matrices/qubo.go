package matrices

import (
	"strconv"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

// ParseBiqMac reads one triangle of a symmetric matrix Q. The objective is
// x'Qx, so an entry off the diagonal counts twice.
func ParseBiqMac(p *scan.Parser) {
	r := &graphs.Reader{Parser: p}
	r.FirstLine()
	r.SetSizes(r.Size("the number of variables"), r.Size("the number of entries"))
	r.EndLine("the numbers of variables and entries")
	r.ReadEdgesFromZeroOrOne("variable")
	r.CheckCount(r.HeaderLine, r.Promised, len(r.Graph.Edges), "entry")
	finishQUBO(r, 2)
}

// ParseQbsolv reads terms over variables that are numbered from 0 and may
// leave gaps. Each term counts once.
func ParseQbsolv(p *scan.Parser) {
	r := &graphs.Reader{Parser: p}
	r.ProblemLine("p qubo 0 MAXNODES NODES COUPLERS", "qubo")
	r.Field() // the topology
	span, nodes, couplers := r.Size("the largest number of nodes"), r.Size("the number of nodes"), r.Size("the number of couplers")
	r.SetSizes(span, nodes+couplers)
	r.EndLine("the header")
	diagonal := 0
	for r.NextLine() {
		i, j := r.Whole("variable", 0, r.Vertices-1), r.Whole("variable", 0, r.Vertices-1)
		r.FinishEdge(int32(i), int32(j))
		if i == j {
			diagonal++
		}
	}
	r.CheckCount(r.HeaderLine, int(nodes), diagonal, "node")
	r.CheckCount(r.HeaderLine, int(couplers), len(r.Graph.Edges)-diagonal, "coupler")
	if r.Err == nil {
		labelUsedVariables(r)
	}
	finishQUBO(r, 1)
}

// labelUsedVariables drops the numbers that no term names.
func labelUsedVariables(r *graphs.Reader) {
	used := make([]bool, r.Vertices)
	for _, term := range r.Graph.Edges {
		used[term.From], used[term.To] = true, true
	}
	index := make([]int32, r.Vertices)
	for number := range used {
		if used[number] {
			index[number] = int32(len(r.Graph.Labels))
			r.Graph.Labels = append(r.Graph.Labels, strconv.Itoa(number))
		}
	}
	for i := range r.Graph.Edges {
		term := &r.Graph.Edges[i]
		term.From, term.To = index[term.From], index[term.To]
	}
}

// finishQUBO turns the entries that were read as edges into terms. Only a
// matrix that counts each off-diagonal entry twice may also list its mirror
// image; any other repeat might be meant to add up, and is refused.
func finishQUBO(r *graphs.Reader, offDiagonalFactor float64) {
	entries, labels := r.Graph.Edges, r.Graph.Labels
	if len(entries) > 0 && !r.Graph.Weighted {
		r.FailAt(int(entries[0].Line), "the entry has no value; expected two variables and a number")
	}
	if r.Err != nil {
		return
	}
	qubo := &content.QUBO{Labels: labels, Terms: make([]content.QUBOTerm, 0, len(entries))}
	for i, first := range content.FirstMentions(entries, len(labels), false) {
		entry, earlier := entries[i], entries[first]
		mirrors := offDiagonalFactor == 2 && entry.From != earlier.From
		switch {
		case int(first) == i:
			term := content.QUBOTerm{I: min(entry.From, entry.To), J: max(entry.From, entry.To), Weight: entry.Weight}
			if term.I != term.J {
				term.Weight *= offDiagonalFactor
			}
			qubo.Terms = append(qubo.Terms, term)
		case !mirrors:
			r.FailAt(int(entry.Line), "the entry for %s and %s is already on line %d; list it once", labels[entry.From], labels[entry.To], earlier.Line)
			return
		case entry.Weight != earlier.Weight:
			r.FailAt(int(entry.Line), "the entry for %s and %s differs from its mirror image on line %d; the matrix must be symmetric",
				labels[entry.From], labels[entry.To], earlier.Line)
			return
		}
	}
	r.Data.QUBO = qubo
}
