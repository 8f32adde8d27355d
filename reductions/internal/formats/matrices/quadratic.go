package matrices

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// A matrix is first read as a graph whose edges are its entries, with repeats kept. This file
// turns such a graph into a quadratic model.

// AsQuadratic turns the graph that the parser has read into a quadratic model.
// Self-loops and the weights of vertices become linear terms.
func AsQuadratic(p *scan.Parser) {
	g := p.Data.Graph
	if p.Err != nil {
		return
	}
	if letter := fieldMark(g.Labels); letter != "" {
		p.FailAt(0, "%s is the one label that is no number, so it may mark the fields; write a field on spin 1 as \"1 1 0.5\", or rename the spin", source.Quote(letter))
	}
	if !g.Weighted && len(g.Edges) > 0 {
		p.Note("the file gives no values, so every entry was taken to be 1")
	}
	if g.VertexWeights != nil {
		p.Note("the weights of the vertices were read as linear terms")
	}
	for v, weight := range g.VertexWeights {
		g.Edges = append(g.Edges, content.Edge{From: int32(v), To: int32(v), Weight: weight, Line: 1})
	}
	finishQuadratic(p, g, p.Options.OffDiagonal, false)
}

// fieldMark returns the label "h" if it stands among numbers.
func fieldMark(labels []string) string {
	words := slices.DeleteFunc(slices.Clone(labels), source.IsNumber)
	if len(words) == 1 && len(labels) > 1 && strings.EqualFold(words[0], "h") {
		return words[0]
	}
	return ""
}

// pair is what a file lists for two variables: the entry that comes first, and any mirror image.
type pair struct {
	content.Edge
	mirror     float64
	mirrorLine int32
}

// finishQuadratic makes terms of the entries. counted is [scan.Once], [scan.Twice], or "" if an entry and its
// mirror image add up. addRepeats is dimod's rule, by which everything adds up.
func finishQuadratic(p *scan.Parser, g *content.Graph, counted string, addRepeats bool) {
	if p.Err != nil {
		return
	}
	pairs := pairEntries(p, g, addRepeats)
	if counted == "" {
		counted = chooseCount(p, pairs, addRepeats)
	}
	model := &content.QUBO{Labels: g.Labels, Terms: make([]content.QUBOTerm, len(pairs))}
	for i, e := range pairs {
		switch {
		case e.From == e.To:
		case counted == "":
			e.Weight += e.mirror
		case e.mirrorLine > 0 && e.mirror != e.Weight:
			p.FailAt(int(e.mirrorLine), "the entry for %s and %s differs from its mirror image on line %d; the matrix must be symmetric for a pair to count %s",
				source.Clip(g.Labels[e.To]), source.Clip(g.Labels[e.From]), e.Line, counted)
		case counted == scan.Twice:
			e.Weight *= 2
		}
		model.Terms[i] = content.QUBOTerm{I: min(e.From, e.To), J: max(e.From, e.To), Weight: e.Weight}
	}
	p.Data.Kind, p.Data.Graph, p.Data.QUBO = content.QUBOKind, nil, model
}

func pairEntries(p *scan.Parser, g *content.Graph, addRepeats bool) []pair {
	pairs, place, repeats := make([]pair, 0, len(g.Edges)), make([]int32, len(g.Edges)), 0
	for i, first := range content.FirstMentions(g.Edges, len(g.Labels), false) {
		entry := g.Edges[i]
		if int(first) == i {
			place[i], pairs = int32(len(pairs)), append(pairs, pair{Edge: entry})
			continue
		}
		switch earlier := &pairs[place[first]]; {
		case entry.From != earlier.From && earlier.mirrorLine == 0:
			earlier.mirror, earlier.mirrorLine = entry.Weight, entry.Line
		case addRepeats:
			earlier.Weight += entry.Weight
			repeats++
		default:
			p.FailAt(int(entry.Line), "the entry for %s and %s is already on line %d; list it once", source.Clip(g.Labels[entry.From]), source.Clip(g.Labels[entry.To]), earlier.Line)
		}
	}
	if repeats > 0 {
		p.Note("added up %s, as dimod does", source.Plural(repeats, "repeated entry"))
	}
	return pairs
}

// chooseCount settles what a matrix with both triangles means. x'Qx is the one convention for a QUBO.
// An Ising sum runs over the pairs or over the whole matrix, and with fields the two have different ground states.
func chooseCount(p *scan.Parser, pairs []pair, addRepeats bool) string {
	line, symmetric, fields := int32(0), true, false
	for _, e := range pairs {
		if line = cmp.Or(line, e.mirrorLine); e.From == e.To {
			fields = fields || e.Weight != 0
		} else {
			symmetric = symmetric && e.mirror == e.Weight
		}
	}
	switch {
	case line == 0:
	case !symmetric:
		p.Note("the entries for i,j and for j,i, as on line %d, were added up", line)
	case !p.Options.Spins || addRepeats:
		p.Note("the matrix is symmetric and both triangles were added up, as in x'Qx; --off-diagonal once counts each pair once")
	case fields:
		p.FailAt(int(line), "the matrix is symmetric, so each coupling is listed twice; give --off-diagonal once if the energy sums over the pairs i < j, or twice if it sums over the whole matrix")
	default:
		p.Note("the matrix is symmetric and each coupling was counted once; --off-diagonal twice doubles the energy")
		return scan.Once
	}
	return ""
}
