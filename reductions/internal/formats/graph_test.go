package formats

import (
	"fmt"
	"slices"
	"testing"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

const (
	mtx         = "%%MatrixMarket matrix "
	stpTerminal = "SECTION Terminals\nTerminals 1\nT 1\nEND\n"
	stpGraph    = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 7\nEND\n"
)

var graphCases = []fileCase{
	{name: "isolated vertex", content: "c x\np edge 3 1\ne 1 2\n", want: "dimacs [1|2|3] 1-2"},
	{name: "p col and tabs", content: "p col\t2\t1\n\n  e\t2\t1\n", want: "dimacs [1|2] 2-1"},
	{name: "no edges", content: "p edge 2 0\n", want: "dimacs [1|2]"},
	{name: "no-break spaces", content: "p\u00a0edge 2 1\ne 1\u00a02\n", want: "dimacs [1|2] 1-2"},
	{name: "both directions, both counted", content: "p edge 2 2\ne 1 2\ne 2 1\n", want: "dimacs [1|2] 1-2"},
	{name: "both directions, one counted", content: "p edge 2 1\ne 1 2\ne 2 1\n", want: "dimacs [1|2] 1-2"},
	{name: "one direction, both counted", content: "p edge 3 4\ne 1 2\ne 2 3\n", want: "dimacs [1|2|3] 1-2 2-3", note: "count both directions"},
	{name: "both directions as arcs", content: "p edge 2 2\ne 1 2\ne 2 1\n", options: asArcs, want: "dimacs [1|2] 1>2 2>1"},
	{name: "stray repeat", content: "p edge 3 3\ne 1 2\ne 2 3\ne 1 2\n", want: "dimacs [1|2|3] 1-2 2-3", note: "dropped 1 repeated edge"},
	{name: "self-loop", content: "p edge 1 1\ne 1 1\n", want: "dimacs [1] 1-1"},
	{name: "weights", content: "p edge 3 2\nn 2 2.5\nd 2 EUC\ne 1 2 0\ne 2 3 -1e1\n", want: "dimacs [1|2|3] 1-2:0 2-3:-10 weights [1 2.5 1]", note: `the lines that start with "d"`},
	{name: "shortest path", content: "p sp 2 2\na 1 2 3\na 2 1 4\n", want: "dimacs [1|2] 1>2:3 2>1:4"},
	{name: "flow", content: "p max 2 1\nn 1 t\nn 2 s\na 2 1 4\n", want: "dimacs [1|2] 2>1:4 terminals [1 0]"},
	{name: "cut off", content: "p edge 3 3\ne 1 2\n", want: "f:1: the header promises 3 edges, but the file has 1; it may be cut off"},
	{name: "cut in half", content: "p edge 4 4\ne 1 2\ne 2 3\n", want: "f:1: the header promises 4 edges, but the file has 2"},
	{name: "too many edges", content: "p edge 3 1\ne 1 2\ne 2 3\n", want: "f:1: the header promises 1 edge, but the file has 2"},
	{name: "cut inside a line", content: "p edge 3 1\ne 1", want: "f:2: a vertex is missing; the line may be cut off"},
	{name: "vertex 0", content: "p edge 2 1\ne 0 1\n", want: "f:2: vertex 0 is outside the range 1 to 2"},
	{name: "fractional vertex", content: "p edge 2 1\ne 1.5 1\n", want: `f:2: a vertex must be a whole number, not "1.5"`},
	{name: "no header", content: "c x\ne 1 2\ne 2 3\n", want: `f:2: expected a header such as "p edge VERTICES EDGES"`},
	{name: "two headers", content: "p edge 2 0\np edge 2 0\n", want: "f:2: this is a second header"},
	{name: "unknown line", content: "p edge 2 1\n1 2\n", want: `f:2: expected an edge such as "e 1 2"`},
	{name: "unknown kind", content: "p min 2 1\n", want: `f:1: oscgen does not read DIMACS files of the kind "min"`},
	{name: "flow without a sink", content: "p max 2 0\nn 1 s\n", want: "f:1: a flow network needs a source and a sink"},
	{name: "two vertex weights", content: "p edge 1 0\nn 1 2\nn 1 3\n", want: "f:3: vertex 1 already has the weight 2"},
	{name: "conflicting weights", content: "p edge 2 2\ne 1 2 3\ne 2 1 4\n", want: `f:3: the edge from "2" to "1" has weight 4 here and 3 on line 2; list it once`},
	{name: "lost weight", content: "p edge 3 2\ne 1 2 3\ne 2 3\n", want: "f:3: this edge has no weight, but the one on line 2 has"},
	{name: "NaN", content: "p edge 2 1\ne 1 2 NaN\n", want: `f:2: the weight must be a finite number, not "NaN"`},
	{name: "overflow", content: "p edge 2 1\ne 1 2 1e999\n", want: `f:2: the weight "1e999" is too large to stay exact`},
	{name: "largest exact weight", content: "p edge 2 1\ne 1 2 -9007199254740991\n", want: "dimacs [1|2] 1-2:-9.007199254740991e+15"},
	{name: "huge header", content: "p edge 1000000000000 1\ne 1 2\n", want: "f:1: too large: at the least, the network needs 1000000000000 oscillators and 1 links"},
	{name: "weights turned off", content: "p edge 2 2\ne 1 2 3\ne 2 1 4\n", options: weighted("none"), want: "dimacs [1|2] 1-2"},
	{name: "unknown weight", content: "p edge 2 1\ne 1 2 3\n", options: weighted("km"), want: `f: --weight names "km", but the edges of this file have one number`},
	{name: "weight that is not there", content: "p td 2 1\n1 2\n", options: weighted("weight"), want: `f: --weight names "weight", but the edges of this file have no weights`},
	{name: "METIS weights turned off", content: "2 1 1\n2 7\n1 7\n", options: scan.Options{Format: "metis", Weight: "none"}, want: "metis [1|2] 1-2"},
	{name: "rudy weights turned off", content: "3 2\n1 2 5\n2 3 6\n", options: weighted("none"), want: "rudy [1|2|3] 1-2 2-3"},
	{name: "lowered limit", content: "p edge 3 2\n", options: scan.Options{Limits: ir.Limits{Links: 1}}, want: "f:1: too large"},

	{name: "rudy", content: "3 2 \n1 2 -1\n2 3 0\n", options: wantGraph, want: "rudy [1|2|3] 1-2:-1 2-3:0"},
	{name: "rudy from 0", content: "3 2\n0 1 1\n1 2 1\n", options: wantGraph, want: "rudy [0|1|2] 0-1:1 1-2:1"},
	{name: "rudy without weights", content: "3 2\n1 2\n2 3\n", options: as("gset"), want: "rudy [1|2|3] 1-2 2-3"},
	{name: "rudy without edges", content: "2 0\n", options: as("rudy"), want: "rudy [1|2]"},
	{name: "rudy with loops", content: "2 1\n1 1 5\n", options: wantGraph, want: "rudy [1|2] 1-1:5", note: "suggests a Biq Mac QUBO"},
	{name: "rudy from both 0 and 1", content: "2 2\n0 1 1\n1 2 1\n", options: wantGraph, want: "f:2: vertex 0 here and vertex 2 on line 3 do not both fit"},
	{name: "rudy cut off", content: "4 3\n1 2 1\n2 3 1\n", options: wantGraph,
		want: "f:1: the header promises 3 edges, but the file has 2; it may be cut off, or else correct the header (read as rudy; if it is another format, name it with --format)"},
	{name: "rudy huge", content: "1000000000000 1\n1 2 1\n", options: wantGraph, want: "f:1: too large"},

	{name: "PACE", content: "c x\np td 3 2\n1 2\nc y\n3 2\n", want: "pace [1|2|3] 1-2 3-2"},
	{name: "PACE cut off", content: "p tw 3 2\n1 2\n", want: "f:1: the header promises 2 edges"},

	{name: "METIS", content: "% x\n4 2\n2\n1 4\n% y\n\n2\n", want: "metis [1|2|3|4] 1-2 2-4"},
	{name: "METIS ending in a lone vertex", content: "3 1\n2\n1\n\n", want: "metis [1|2|3] 1-2"},
	{name: "METIS weights", content: "3 2 011\n4 2 7\n5 1 7 3 8\n6 2 8\n", want: "metis [1|2|3] 1-2:7 2-3:8 weights [4 5 6]"},
	{name: "METIS sizes and constraints", content: "2 1 110 2\n9 4 1 2\n9 5 1 1\n", want: "metis [1|2] 1-2 weights [4 5]", note: "only the first"},
	{name: "METIS cubic", content: "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", options: wantGraph, want: "metis [1|2|3|4] 1-2 1-3 1-4 2-3 2-4 3-4"},
	{name: "METIS cubic with a code", content: "4 6 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", want: "metis [1|2|3|4] 1-2 1-3 1-4 2-3 2-4 3-4"},
	{name: "METIS arcs", content: "4 5 0\n2 3\n3\n4\n1\n", options: asArcs, want: "metis [1|2|3|4] 1>2 1>3 2>3 3>4 4>1"},
	{name: "METIS arcs, three to a line", content: "4 12 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", options: asArcs,
		want: "metis [1|2|3|4] 1>2 1>3 1>4 2>1 2>3 2>4 3>1 3>2 3>4 4>1 4>2 4>3"},
	{name: "METIS with no constraints", content: "2 1 0 0\n2\n1\n", want: "metis [1|2] 1-2"},
	{name: "METIS with the default constraint", content: "2 1 10 0\n4 2\n5 1\n", want: "metis [1|2] 1-2 weights [4 5]"},
	{name: "METIS sizes", content: "2 1 100\n9 2\n9 1\n", want: "metis [1|2] 1-2", note: `the sizes of the vertices were ignored`},
	{name: "METIS loop", content: "3 3 100\n1 2\n1\n\n", want: "metis [1|2|3] 1-1 1-2"},
	{name: "METIS parallel edges", content: "2 4 100\n2 2\n1 1\n", want: "metis [1|2] 1-2", note: "more than once"},
	{name: "METIS repeated neighbour", content: "2 2 0\n2 2\n1 1\n", want: "metis [1|2] 1-2", note: "more than once"},
	{name: "METIS constraints without weights", content: "2 1 1 2\n2 7\n1 7\n", want: "f:1: the header gives a number of vertex weights"},
	{name: "METIS cubic cut off", content: "4 6 0\n2 3 4\n1 3 4\n", options: wantGraph, want: "f: the format is ambiguous"},
	{name: "METIS cut off", content: "4 3 0\n2\n1 3\n", want: "f:1: the header promises 4 vertices, but the file has 2"},
	{name: "METIS one-sided", content: "3 1\n2\n3\n\n", options: as("metis"), want: "f:2: vertex 1 lists 2 as a neighbour, but 2 does not list 1"},
	{name: "METIS stray blank line", content: "2 1\n\n2\n1\n", options: wantGraph, want: "f:4: the header promises 2 vertices, and this line would be one more"},
	{name: "METIS wrong count", content: "2 3\n2\n1\n", options: wantGraph, want: "f:1: the header promises 3 edges, each listed at both ends, but the file has 2 neighbours"},

	{name: "Matrix Market", content: "%%MatrixMarket matrix coordinate real symmetric\n% x\n3 3 1\n2 1 .5\n", want: "mtx [1|2|3] 2-1:0.5"},
	{name: "Matrix Market as arcs", content: "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", options: asArcs, want: "mtx [1|2] 2>1 1>2"},
	{name: "Matrix Market oblong", content: "%%MatrixMarket matrix coordinate real general\n2 3 0\n", want: "f:2: the matrix has 2 rows and 3 columns"},
	{name: "Matrix Market double", content: mtx + "coordinate double general\n2 2 1\n1 2 3\n", want: "mtx [1|2] 1-2:3"},
	{name: "Matrix Market diagonal", content: mtx + "coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n", want: "mtx [1|2] 2-1 2-2", note: "as on line 4, were read as self-loops"},
	{name: "Matrix Market skew arcs", content: mtx + "coordinate integer skew-symmetric\n2 2 1\n2 1 3\n", options: asArcs, want: "mtx [1|2] 2>1:3 1>2:-3"},
	{name: "Matrix Market dense", content: mtx + "array real general\n2 2\n0\n5\n7\n0\n", options: asArcs, want: "mtx [1|2] 2>1:5 1>2:7"},
	{name: "Matrix Market dense symmetric", content: mtx + "array real symmetric\n3 3\n0\n4\n0\n0\n6\n0\n", want: "mtx [1|2|3] 2-1:4 3-2:6"},
	{name: "Matrix Market dense skew", content: mtx + "array real skew-symmetric\n3 3\n0\n4\n0\n", options: asArcs, want: "mtx [1|2|3] 3>1:4 1>3:-4"},
	{name: "Matrix Market dense cut off", content: mtx + "array real general\n2 2\n0\n5\n", want: "f:2: the header promises 4 entries, but the file has 2"},
	{name: "Matrix Market dense too long", content: mtx + "array real symmetric\n2 2\n0\n5\n5\n0\n", want: "f:6: the header promises 3 entries, but the file goes on"},
	{name: "Matrix Market skew edges", content: mtx + "coordinate real skew-symmetric\n2 2 0\n", want: "f:1: the matrix is skew-symmetric"},
	{name: "Matrix Market complex", content: mtx + "coordinate complex hermitian\n2 2 0\n", want: "f:1: the matrix is complex"},
	{name: "Matrix Market dense pattern", content: mtx + "array pattern general\n1 1\n", want: "f:1: a pattern has no values"},
	{name: "Matrix Market vector", content: "%%MatrixMarket vector coordinate real general\n2 2 0\n", want: `f:1: expected "%%MatrixMarket matrix"`},
	{name: "Matrix Market lost values", content: mtx + "coordinate real general\n2 2 1\n1 2\n", want: "f:3: the entry has no value"},
	{name: "Matrix Market pattern with values", content: mtx + "coordinate pattern general\n2 2 1\n1 2 3\n", want: "f:3: the entry has a value"},

	{name: "SteinLib", content: "33D32945 STP File, STP Format Version 1.0\nSECTION Comment\nName \"x\"\nEND\n" + stpGraph +
		"SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n", want: "stp [1|2|3] 1-2:5 2-3:7 terminals [0 2]"},
	{name: "Steiner with parallel edges", content: "SECTION Graph\nNodes 2\nEdges 2\nE 1 2 5\nE 2 1 3\nEND\n" + stpTerminal,
		want: "stp [1|2] 1-2:3 terminals [0]", note: "parallel edges were reduced to the lightest"},
	{name: "Steiner with comments", content: "SECTION Graph\nNodes 2# x\nEdges 1\nE 1 2 5#y\nEND#z\n" + stpTerminal, want: "stp [1|2] 1-2:5 terminals [0]"},
	{name: "Steiner presolved", content: stpGraph + stpTerminal + "SECTION Presolve\nFixed 12\nEND\n", want: "stp [1|2|3] 1-2:5 2-3:7 terminals [0]", note: `fixed, "12" on line 12`},
	{name: "Steiner with a decomposition", content: stpGraph + stpTerminal + "SECTION Tree Decomposition\ns td 1 3 3\nb 1 1 2 3\nEND\n", want: "stp [1|2|3] 1-2:5 2-3:7 terminals [0]", note: `the section "tree" was ignored`},
	{name: "Steiner with text after its end", content: stpGraph + stpTerminal + "EOF\nE 1 3 1\n", want: "stp [1|2|3] 1-2:5 2-3:7 terminals [0]", note: "after EOF, from line 12"},
	{name: "Steiner with two counts on a line", content: "SECTION Graph\nNodes 2 1\n", want: `f:2: unexpected "1" after the number of nodes`},
	{name: "Steiner without weights", content: stpGraph + stpTerminal, options: weighted("none"), want: "stp [1|2|3] 1-2 2-3 terminals [0]"},
	{name: "Steiner in the plane", content: "SECTION Graph\nNodes 2\nEND\n", want: "f:3: the Graph section has no Edges line"},
	{name: "Steiner cut off", content: stpGraph + "SECTION Terminals\nTerminals 2\nT 1\n", want: "f:7: the section that starts here has no END"},
	{name: "Steiner without terminals", content: stpGraph, want: "f:6: the file has no Terminals section"},
	{name: "Steiner with prizes", content: stpGraph + "SECTION Terminals\nTP 1 4\nEND\n", want: `f:8: expected Terminals, Root or T, not "tp"`},
}

func TestGraphs(t *testing.T) { runCases(t, graphCases) }

func TestMergeRepeatsKeepsFirstMentions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := content.Graph{Labels: scan.NumberLabels(1, 5), Directed: rapid.Bool().Draw(t, "directed")}
		var want []content.Edge
		for line, ends := range rapid.SliceOf(rapid.Int32Range(0, 24)).Draw(t, "edges") {
			edge := content.Edge{From: ends / 5, To: ends % 5, Weight: 1, Line: int32(line)}
			g.Edges = append(g.Edges, edge)
			if !slices.ContainsFunc(want, func(e content.Edge) bool {
				return e.From == edge.From && e.To == edge.To || !g.Directed && e.From == edge.To && e.To == edge.From
			}) {
				want = append(want, edge)
			}
		}
		listed := len(g.Edges)
		removed, err := g.MergeRepeats("f")
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprint(want), fmt.Sprint(g.Edges))
		assert.Equal(t, listed-len(want), removed)
	})
}
