package formats

import (
	"regexp"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// libraryGraphFormats are those that graph libraries write.
var libraryGraphFormats = []Format{
	{Name: "graphml", Summary: "GraphML", Kind: content.GraphKind, parse: graphs.ParseGraphML},
	{Name: "gml", Summary: "GML, the Graph Modelling Language", Kind: content.GraphKind, parse: graphs.ParseGML},
	{Name: "dot", Summary: "Graphviz DOT", Kind: content.GraphKind, parse: graphs.ParseDOT},
	{Name: "graph6", Summary: "nauty's graph6, sparse6 and digraph6", Kind: content.GraphKind, parse: graphs.ParseGraph6},
	{Name: "node-link", Summary: "node-link JSON of NetworkX and D3", Kind: content.GraphKind, parse: graphs.ParseNodeLink},
	{Name: "adjlist", Summary: "NetworkX adjacency list: a vertex, then its neighbours", Kind: content.GraphKind, parse: graphs.ParseAdjacencyList},
	{Name: "dimacs-binary", Summary: "DIMACS binary graph: clq.b, col.b", Kind: content.GraphKind, parse: graphs.ParseDIMACSBinary},
}

var libraryGraphAliases = map[string]string{
	"gv": "dot", "g6": "graph6", "s6": "graph6", "d6": "graph6", "sparse6": "graph6", "digraph6": "graph6", "konect": "edges",
}

const (
	dotComments = `(?:\s|//.*\n|#.*\n|/\*(?s:.*?)\*/)*`
	dotName     = `(?:[^\s{"]+|"(?:[^"\\]|\\.)*")?`
)

// graphStarts tell the formats by how they begin.
var graphStarts = []struct {
	name  string
	start *regexp.Regexp
}{
	{"graphml", regexp.MustCompile(`^\s*(?:<[?!](?s:.*?)>\s*)*<(?:\w+:)?graphml\b`)},
	{"gml", regexp.MustCompile(`^(?:\s|#.*\n|[A-Za-z]\w*\s+(?:"[^"]*"|[\d.]+\s))*graph\s*\[`)},
	// "graph a {}" and "graph a {'weight': 1}" are edges of NetworkX.
	{"dot", regexp.MustCompile(`^` + dotComments + `(?i:strict\s+)?(?i:(?:di)?graph)\b` + dotComments + dotName + dotComments + `\{(?:[^'}]|$|\}\s*$)`)},
	// The keys of oscgen's IR and of dimod's models are others.
	{"node-link", regexp.MustCompile(`^(?:\s|//.*\n)*\{\s*"(?:directed|multigraph|nodes|links|edges|adjacency)"\s*:`)},
	{"adjlist", regexp.MustCompile(`^#.*\n# GMT \w{3} \w{3} `)},
	{"edges", graphs.KONECTHeader},
}

// libraryGraphFormat returns the name of the one of them that a text has, or "".
func libraryGraphFormat(text source.Text) string {
	if text.Binary {
		if _, _, found := source.DIMACSBinary(text.Content); found {
			return "dimacs-binary"
		}
		return ""
	}
	const headSize = 16 << 10
	head := text.Content[:min(len(text.Content), headSize)]
	for _, format := range graphStarts {
		if format.start.MatchString(head) {
			return format.name
		}
	}
	// A damaged start still deserves its own format's error, but a table keeps its reader under any name.
	name := byExtension(text)
	switch word := strings.Fields(head); {
	case graphs.IsGraph6(text), name == "graph6" && len(word) == 1:
		return "graph6"
	case name == "adjlist", name == "graphml" && strings.Contains(head, "<graph"),
		name == "gml" && strings.Contains(head, "["), name == "dot" && strings.Contains(head, "graph"):
		return name
	}
	return ""
}
