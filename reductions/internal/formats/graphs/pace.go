package graphs

import (
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

// ParseRudy reads the output of the rudy generator, as in Gset and Biq Mac.
func ParseRudy(p *scan.Parser) {
	r := NewReader(p)
	r.FirstLine()
	r.readSizes()
	r.EndLine("the numbers of vertices and edges")
	r.ReadEdgesFromZeroOrOne("vertex")
	r.applyWeightOption()
	r.finish()
}

// PACEKinds are the words after "p" in the graphs of the PACE challenges.
var PACEKinds = []string{"td", "tw", "tdp", "vc", "cep", "tww", "ds"}

// ParsePACE reads a "p" line and then an edge to a line.
func ParsePACE(p *scan.Parser) {
	r := NewReader(p)
	r.ProblemLine("p td VERTICES EDGES", PACEKinds...)
	r.readSizes()
	r.EndLine("the header")
	for r.NextLine() {
		r.ReadEdge()
	}
	r.applyWeightOption()
	r.finish()
}
