package formats

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/encoding/digraph6"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
)

var twoVertices = scan.Options{Limits: ir.Limits{Oscillators: 2}}

// graphML puts the keys on line 2 and the graph's content from line 4 on.
func graphML(keys, edgeDefault, body string) string {
	return "<graphml>\n" + keys + "\n<graph edgedefault=\"" + edgeDefault + "\">\n" + body + "\n</graph></graphml>\n"
}

const (
	nodesABC  = `<node id="a"/><node id="b"/><node id="c"/>`
	weightKey = `<key id="k" for="edge" attr.name="weight"/>`
	edgeAB    = `<edge source="a" target="b"/>`
)

var graphMLCases = []fileCase{
	{name: "weights", content: graphML(weightKey, "undirected", nodesABC+`<edge source="a" target="b"><data key="k"> -2.5 </data></edge>`), want: "graphml [a|b|c] a-b:-2.5"},
	{name: "declared encoding", content: "<?xml version=\"1.0\" encoding=\"UTF-16\"?>\n<!-- x -->\n" + graphML("", "undirected", `<node id="Zoë &amp; co"/>`), want: "graphml [Zoë & co]"},
	{name: "defaults", content: graphML(`<key id="k" attr.name="weight"><default>4</default></key>`, "undirected",
		`<node id="a"><data key="k">2</data></node><node id="b"/>`+edgeAB), want: "graphml [a|b] a-b:4 weights [2 4]", note: `the graph attribute "weight" was ignored`},
	{name: "edges first", content: graphML("", "directed", edgeAB+nodesABC), want: "graphml [a|b|c] a>b"},
	{name: "mixed", content: graphML("", "undirected", nodesABC+edgeAB+`<edge source="b" target="c" directed="true"/>`), want: "graphml [a|b|c] a>b b>c b>a", note: "1 undirected edge became an arc in each direction"},
	{name: "undirected as arcs", content: graphML("", "undirected", nodesABC+edgeAB), options: asArcs, want: "graphml [a|b|c] a>b b>a", note: "in each direction"},
	{name: "multigraph", content: graphML("", "undirected", nodesABC+edgeAB+edgeAB), want: "graphml [a|b|c] a-b", note: "dropped 1 parallel edge"},
	{name: "Gephi", content: graphML(`<key attr.name="label" for="node" id="label"/><key attr.name="Weight" for="edge" id="weight"/>`, "undirected",
		`<node id="0"><data key="label">x</data></node><node id="1"/><edge source="0" target="1"><data key="weight">2.0</data></edge><edge source="1" target="1"/>`),
		want: "graphml [0|1] 0-1:2 1-1:1", note: `the vertex attribute "label" was ignored`},
	{name: "igraph", content: graphML(`<key id="v_name" for="node" attr.name="name"/>`, "undirected",
		`<node id="n0"><data key="v_name">Ann</data></node><node id="n1"><data key="v_name">Bob</data></node><edge source="n0" target="n1"/>`), want: "graphml [Ann|Bob] Ann-Bob", note: `by their attribute "name"`},
	{name: "yEd", content: graphML(`<key for="node" id="d6" yfiles.type="nodegraphics"/><key for="edge" id="d9" yfiles.type="edgegraphics"/>`, "directed",
		`<node id="n0"><data key="d6"><y:ShapeNode><y:Fill/><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>`+
			`<edge id="e0" source="n0" target="n0"><data key="d9"><y:PolyLineEdge><y:EdgeLabel>7</y:EdgeLabel></y:PolyLineEdge></data></edge>`),
		options: weighted("label"), want: "graphml [Ann] Ann>Ann:7", note: `"edgegraphics" was ignored`},
	{name: "ports", content: graphML("", "undirected", `<node id="a"><port name="p"/></node><edge source="a" target="a" sourceport="p"/>`), want: "graphml [a] a-a", note: `"sourceport" was ignored`},
	{name: "parallel weights", content: graphML(weightKey, "undirected", nodesABC+edgeAB+"\n"+`<edge source="a" target="b"><data key="k">2</data></edge>`), want: `f:5: the edge from "a" to "b" has weight 2 here and 1 on line 4`},
	{name: "bad weight", content: graphML(weightKey, "undirected", nodesABC+"<edge source=\"a\" target=\"b\">\n<data key=\"k\">NaN</data></edge>"), want: `f:5: the weight must be a finite number, not "NaN"`},
	{name: "unknown node", content: graphML("", "undirected", "<node id=\"a\"/>\n"+edgeAB), want: `f:5: an edge names "b", but no node has that id`},
	{name: "node twice", content: graphML("", "undirected", nodesABC+nodesABC), want: `f:4: there is already a node with the id "a"`},
	{name: "edge with one end", content: graphML("", "undirected", `<edge source="a"/>`), want: "f:4: this <edge> has no target"},
	{name: "nested", content: graphML("", "undirected", `<node id="a"><graph/></node>`), want: "f:4: this graph is nested"},
	{name: "hyperedge", content: graphML("", "undirected", `<hyperedge/>`), want: "f:4: oscgen reads edges with two ends"},
	{name: "two graphs", content: graphML("", "undirected", `</graph><graph>`), want: "f:4: a second graph starts here"},
	{name: "unknown direction", content: graphML("", "both", ""), want: `f:3: edgedefault is "both"`},
	{name: "cut off", content: "<graphml><graph>\n<node id=\"a", want: "f:2: the file ends inside an element"},
	{name: "bare ampersand", content: graphML("", "undirected", `<node id="R&D"/>`), want: `f:4: this is not well-formed XML: an "&"`},
	{name: "XML 1.1", content: `<?xml version="1.1"?><graphml/>`, want: "f:1: the XML declaration must give version 1.0"},
	{name: "deep", content: "<graphml>" + strings.Repeat("<a>", 200), want: "f:1: elements are nested more than 100 deep"},
	{name: "too large", content: graphML("", "undirected", nodesABC), options: twoVertices, want: "f: too large"},
}

const gmlNodes = "graph [\nnode [ id 1 label \"a\" ] node [ id 2 label \"b\" ]\n"

var gmlCases = []fileCase{
	{name: "labels", content: gmlNodes + "edge [ weight 1.5E+1 source 2 target 1 ] ]\n", want: "gml [a|b] b-a:15"},
	{name: "Newman's style", content: "Creator \"x [y]\"\n# z\ngraph\n[\nnode\n[\nid 7\n]\nedge\n[\nsource 7\ntarget 7\nvalue 3\n]\n]\n", want: "gml [7] 7-7:3", note: `"value" was taken to hold the weights`},
	{name: "entities", content: `graph [ node [ id 0 label "Zo&#235; &quot;R&copy&quot; &amp; #" ] ]`, want: `gml [Zoë "R&copy" & #]`},
	{name: "labels alike", content: `graph [ node [ id 0 label "a" ] node [ id 1 label "a" ] ]`, want: "gml [0|1]", note: "called by their ids"},
	{name: "directed, said last", content: gmlNodes + "edge [ source 1 target 2 ] directed 1 ]", want: "gml [a|b] a>b"},
	{name: "multigraph", content: gmlNodes + "multigraph 1 edge [ source 1 target 2 key 0 ] edge [ source 2 target 1 key 1 ] ]", want: "gml [a|b] a-b", note: "dropped 1 parallel edge"},
	{name: "vertex weights and drawings", content: "graph [ node [ id 0 weight 4 graphics [ weight 9 p [ x 1 ] ] ] node [ id 1 ] ]", want: "gml [0|1] weights [4 1]", note: `"graphics" was ignored`},
	{name: "offset", content: gmlNodes + "offset 3 ]", want: "gml [a|b]", note: `the graph attribute "offset" was ignored`},
	{name: "NumPy's numbers", content: gmlNodes + "edge [ source 1 target 2 weight NP.FLOAT64(2.5) ] ]", want: "gml [a|b] a-b:2.5"},
	{name: "two weights", content: gmlNodes + "edge [ source 1 target 2 weight 1\nweight 2 ] ]", want: `f:4: "weight" has two values`},
	{name: "infinite weight", content: gmlNodes + "edge [ source 1 target 2\nweight +INF ] ]", want: "f:4: the weight must be a finite number"},
	{name: "unknown node", content: gmlNodes + "edge [ source 1 target 3 ] ]", want: `f:3: an edge names "3"`},
	{name: "no target", content: gmlNodes + "edge [\nsource 1\n] ]", want: "f:3: this edge has no target"},
	{name: "cut off", content: gmlNodes + "edge [ source 1 target 2 ]\n", want: `f:1: the "[" on this line is never closed`},
	{name: "open quote", content: gmlNodes + "name \"x ]", want: "f:3: the quote that opens here is never closed"},
	{name: "two graphs", content: gmlNodes + "]\ngraph [ ]", want: "f:4: a second graph"},
	{name: "deep", content: "graph [" + strings.Repeat(" a [", 200), want: "f:1: lists are nested more than 100 deep"},
	{name: "too large", content: gmlNodes + "node [ id 3 ] ]", options: twoVertices, want: "f:3: too large"},
}

var dotCases = []fileCase{
	{name: "chain", content: "graph G {\na--b -- c [weight=2]; d\n}\n", want: "dot [a|b|c|d] a-b:2 b-c:2"},
	{name: "comments", content: "/* x **/\n# 1 \"y\"\nDiGraph // z\n{ a -> b /* c -> d */ }", want: "dot [a|b] a>b"},
	{name: "numbers", content: `graph { -1 -- .5 [weight=1e-05] .5--2 [weight="-3"] }`, want: "dot [-1|.5|2] -1-.5:1e-05 .5-2:-3"},
	{name: "quotes", content: `graph { "a" -- "b \"1\"" + "; }" a -- "node" <<b>x</b>> }`, want: `dot [a|b "1"; }|node|<b>x</b>] a-b "1"; } a-node`},
	{name: "defaults", content: "graph { a -- b; edge [weight=3]; node [weight=2]; b -- c; { edge [weight=4]; c -- d } d -- a }",
		want: "dot [a|b|c|d] a-b:1 b-c:3 c-d:4 d-a:3 weights [1 1 2 2]", note: "1 edge without a weight"},
	{name: "subgraphs as ends", content: "digraph { {a b} -> subgraph s { c {d} } }", want: "dot [a|b|c|d] a>c a>d b>c b>d"},
	{name: "subgraph opened again", content: "graph { subgraph s { a } b -- subgraph s { c } }", want: "dot [a|b|c] b-a b-c"},
	{name: "strict", content: "strict graph { a -- b [weight=2]; b -- a [weight=5]; a -- b }", want: "dot [a|b] a-b:5"},
	{name: "parallel", content: "graph { a -- b; b -- a }", want: "dot [a|b] a-b", note: "dropped 1 parallel edge"},
	{name: "ports", content: "graph { a:p:n -- b:sw }", want: "dot [a|b] a-b", note: "ports were ignored"},
	{name: "drawing", content: "graph { rankdir=LR; a -- b [label=5, color=red] }", want: "dot [a|b] a-b", note: `the edge attributes "label" and "color" were ignored; --weight NAME`},
	{name: "labels as weights", content: "graph { a -- b [label=5] }", options: weighted("label"), want: "dot [a|b] a-b:5"},
	{name: "vertex called graph", content: "graph a {'weight': 2}\na b {'weight': 3}\n", want: "edges [graph|a|b] graph-a:2 a-b:3"},
	{name: "arc in a graph", content: "graph {\na -> b }", want: `f:2: "->" belongs in a digraph`},
	{name: "hyphen", content: "graph {\nx-1 -- b }", want: `f:2: unexpected "-" after "x"`},
	{name: "syntax", content: "graph {\n\"a\nb\" -- c\n[weight 2] }", want: `f:4: unexpected "2"; a DOT file looks like`},
	{name: "bad weight", content: "graph {\na -- b\n[weight=heavy] }", want: `f:3: the weight must be a finite number, not "heavy"`},
	{name: "cut off", content: "graph {\na -- b\n", want: `f:1: the "{" on this line is never closed`},
	{name: "no body", content: "graph", options: as("dot"), want: "f: the graph is not complete"},
	{name: "two graphs", content: "graph { a }\ngraph { b }", want: "f:2: a second graph"},
	{name: "deep", content: "graph " + strings.Repeat("{", 200), want: "f:1: subgraphs are nested more than 100 deep"},
	{name: "too many vertices", content: "graph { a b\nc }", options: twoVertices, want: "f:2: too large"},
	{name: "too many edges between subgraphs", content: "graph { {a b} -- {c d} }", options: scan.Options{Limits: ir.Limits{Links: 3}}, want: "f:1: too large"},
}

// The first three are the examples in nauty's description of the formats.
var graph6Cases = []fileCase{
	{name: "graph6", content: "DQc\n", want: "graph6 [0|1|2|3|4] 0-2 1-3 0-4 3-4"},
	{name: "sparse6", content: ":Fa@x^\n", want: "graph6 [0|1|2|3|4|5|6] 0-1 0-2 1-2 5-6"},
	{name: "digraph6", content: "&DI?AO?\n", want: "graph6 [0|1|2|3|4] 0>2 0>4 3>1 3>4"},
	{name: "header", content: ">>graph6<<A_\n", want: "graph6 [0|1] 0-1"},
	{name: "as arcs", content: "A_\n", options: asArcs, want: "graph6 [0|1] 0>1 1>0", note: "in each direction"},
	{name: "loop in digraph6", content: "&Ao\n", want: "graph6 [0|1] 0>0 0>1"},
	{name: "parallel edges in sparse6", content: ":Ab\n", want: "graph6 [0|1] 0-1", note: "dropped 1 parallel edge"},
	{name: "several graphs", content: "A_\nA?\n", want: "f:2: a second graph"},
	{name: "cut off", content: ">>graph6<<DQ\n", want: "f:1: a graph of 5 vertices needs 2 characters after its size, but the line has 1"},
	{name: "stray bits", content: "A~\n", want: "f:1: the line has bits set beyond its matrix"},
	{name: "stray character", content: ">>graph6<<D1c\n", want: `f:1: "1" cannot be part of a graph6 line`},
	{name: "vertex out of range", content: ":B~~~\n", want: "f:1: the line names a vertex beyond its 3 vertices"},
	{name: "huge", content: ">>graph6<<~~~~~~~~\n", want: "f:1: too large"},
	{name: "huge and sparse", content: ":~~~~~~~~\n", want: "f:1: too large"},
}

const jsonNodes = "{\"nodes\": [{\"id\": \"a\"}, {\"id\": 2}],\n"

var nodeLinkCases = []fileCase{
	{name: "NetworkX", content: `{"directed": true, "multigraph": false, "graph": {"name": "x"}, "nodes": [{"weight": 2, "id": [0, 1]}], "edges": [{"weight": 1e-3, "source": [0, 1], "target": [0, 1]}]}`,
		want: "node-link [(0, 1)] (0, 1)>(0, 1):0.001 weights [2]"},
	{name: "links", content: jsonNodes + `"links": [{"source": "a", "target": 2, "color": {"r": 1}}]}`, want: "node-link [a|2] a-2", note: `"color" was ignored`},
	{name: "D3", content: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 8}]}`, want: "node-link [a|b] b-a:8", note: `"value" was taken`},
	{name: "null weight", content: jsonNodes + `"links": [{"source": "a", "target": 2, "weight": null}]}`, want: `f:2: the weight must be a finite number, not "null"`},
	{name: "NaN", content: jsonNodes + `"links": [{"weight": NaN}]}`, want: `f:2: this is not valid JSON, at or after "NaN}]}"`},
	{name: "unknown node", content: jsonNodes + `"links": [{"source": "a", "target": 3}]}`, want: `f:2: an edge names "3"`},
	{name: "pairs as edges", content: jsonNodes + `"edges": [["a", 2]]}`, want: "f:2: an edge must be an object"},
	{name: "adjacency data", content: jsonNodes + `"adjacency": []}`, want: "f:2: oscgen reads the JSON of node_link_data"},
	{name: "comment", content: "// x\n" + jsonNodes, want: `f:1: this is not valid JSON, at or after "// x"`},
	{name: "no edges", content: `{"nodes": []}`, want: `f: the file has no list "edges"`},
	{name: "cut off", content: jsonNodes + `"links": [{"source": "a"`, want: "f:2: the JSON ends too soon"},
	{name: "two graphs", content: jsonNodes + "\"links\": []}\n{}", want: `f:3: unexpected "{}" after the graph`},
	{name: "too large", content: `{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}]}`, options: twoVertices, want: "f: too large"},
}

const adjacencyHeader = "#write.py\n# GMT Mon Jan  4 10:00:00 2027\n# \n"

var adjacencyListCases = []fileCase{
	{name: "neighbours", content: adjacencyHeader + "1 2 3\n2 3\n3\n4\n", want: "adjlist [1|2|3|4] 1-2 1-3 2-3"},
	{name: "arcs", content: adjacencyHeader + "a b\nb a\n", options: asArcs, want: "adjlist [a|b] a>b b>a"},
	{name: "tuples", content: adjacencyHeader + "(0, 0) (0, 1)\n(0, 1)\n", want: "adjlist [(0, 0)|(0, 1)] (0, 0)-(0, 1)"},
	{name: "commas", content: adjacencyHeader + "a b,c,d\nc\nd\n", want: "adjlist [a b|c|d] a b-c a b-d"},
	{name: "vertex 0 as a neighbour", content: adjacencyHeader + "1 0\n0\n", want: "adjlist [1|0] 1-0"},
	{name: "multiline", content: adjacencyHeader + "c 0\na 2\nb {'weight': 2}\nc {'weight': 3}\nb 0\n", want: "adjlist [c|a|b] a-b:2 a-c:3"},
	{name: "multiline cut off", content: adjacencyHeader + "a 2\nb {}\n", want: "f:4: this vertex promises 2 neighbours"},
	{name: "too large", content: adjacencyHeader + "a\nb\nc\n", options: twoVertices, want: "f:6: too large"},
	{name: "multiline huge", content: adjacencyHeader + "a 999999999999\nb {}\n", want: "f:4: too large"},
}

func dimacsBinary(preamble, matrix string) string {
	return fmt.Sprintf("%d\n%s%s", len(preamble), preamble, matrix)
}

// nineRows joins 2-1, 3-2, 9-1 and 9-8. The ninth row is the first with two bytes.
const nineRows = "\x00\x80\x40\x00\x00\x00\x00\x00\x81\x00"

var dimacsBinaryCases = []fileCase{
	{name: "edges", content: dimacsBinary("c x\np edge 9 4\n", nineRows), want: "dimacs-binary [1|2|3|4|5|6|7|8|9] 2-1 3-2 9-1 9-8"},
	{name: "loop, padding and weights", content: dimacsBinary("p col 2 2\nn 2 5\n", "\xff\x8d"), want: "dimacs-binary [1|2] 1-1 2-1 weights [1 5]"},
	{name: "both directions counted", content: dimacsBinary("p edge 2 2\n", "\x00\x80"), want: "dimacs-binary [1|2] 2-1", note: "count both directions"},
	{name: "wrong count", content: dimacsBinary("p edge 9 5\n", nineRows), want: "f:2: the header promises 5 edges, but the file has 4"},
	{name: "cut off", content: dimacsBinary("p edge 9 4\n", nineRows[:9]), want: "f:2: the matrix of 9 vertices takes 10 bytes, but the file has 9"},
	{name: "huge", content: dimacsBinary("p edge 900000000000 1\n", nineRows), want: "f:2: too large"},
	{name: "text", content: "p edge 2 1\ne 1 2\n", options: as("dimacs-binary"), want: "f:1: expected the length of the preamble"},
}

func TestGraphML(t *testing.T)        { runCases(t, graphMLCases) }
func TestGML(t *testing.T)            { runCases(t, gmlCases) }
func TestDOT(t *testing.T)            { runCases(t, dotCases) }
func TestGraph6(t *testing.T)         { runCases(t, graph6Cases) }
func TestNodeLink(t *testing.T)       { runCases(t, nodeLinkCases) }
func TestAdjacencyLists(t *testing.T) { runCases(t, adjacencyListCases) }

// TestDIMACSBinary is apart from runCases, which also changes the ends of lines.
func TestDIMACSBinary(t *testing.T) {
	for _, c := range dimacsBinaryCases {
		data, err := readString("f", c.content, c.options)
		if strings.HasPrefix(c.want, "f:") {
			assert.ErrorContains(t, err, c.want, c.name)
			continue
		}
		require.NoError(t, err, c.name)
		assert.Equal(t, c.want, describe(data), c.name)
		assert.Equal(t, c.note != "", len(data.Notes) > 0, c.name)
		assert.Contains(t, strings.Join(data.Notes, "\n"), c.note, c.name)
	}
	for name, problem := range map[string]string{"a.clq.b": "clique", "a.COL.b.gz": "coloring", "a.b": ""} {
		data, err := readString(name, dimacsBinaryCases[0].content, scan.Options{})
		require.NoError(t, err)
		assert.Equal(t, problem, data.Problem, name)
	}
}

// TestGraph6AgreesWithGonum has the sizes whose first character is "[" or "{", and those around the longer size field.
func TestGraph6AgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{2, 7, 28, 60, 62, 63, 70} {
		edges, arcs := simple.NewUndirectedGraph(), simple.NewDirectedGraph()
		for v := range n {
			edges.AddNode(simple.Node(v))
			arcs.AddNode(simple.Node(v))
		}
		for range 3 * n {
			if e := (simple.Edge{F: simple.Node(random.IntN(n)), T: simple.Node(random.IntN(n))}); e.F != e.T {
				edges.SetEdge(e)
				arcs.SetEdge(e)
			}
		}
		check := func(line string, count int, has func(from, to int64) bool) {
			data, err := readString("f", line+"\n", scan.Options{})
			require.NoError(t, err)
			require.Equal(t, "graph6", data.Format)
			assert.Len(t, data.Graph.Labels, n)
			assert.Len(t, data.Graph.Edges, count)
			assert.False(t, slices.ContainsFunc(data.Graph.Edges, func(e content.Edge) bool { return !has(int64(e.From), int64(e.To)) }), line)
		}
		check(string(graph6.Encode(edges)), edges.Edges().Len(), edges.HasEdgeBetween)
		check(string(digraph6.Encode(arcs)), arcs.Edges().Len(), arcs.HasEdgeFromTo)
	}
}

// fuzzGraphFormat forces each input through a format and through detection, with any --weight.
func fuzzGraphFormat(f *testing.F, seeds []fileCase, formats ...string) {
	for _, seed := range seeds {
		f.Add(seed.content, seed.options.Weight, seed.options.Directed)
	}
	f.Fuzz(func(t *testing.T, file, weight string, directed bool) {
		for _, format := range append(formats, "") {
			checkOutcome(t, file, scan.Options{Format: format, Want: content.GraphKind, Weight: weight, Directed: directed})
		}
	})
}

func FuzzGraphML(f *testing.F)        { fuzzGraphFormat(f, graphMLCases, "graphml") }
func FuzzGML(f *testing.F)            { fuzzGraphFormat(f, gmlCases, "gml") }
func FuzzDOT(f *testing.F)            { fuzzGraphFormat(f, dotCases, "dot") }
func FuzzGraph6(f *testing.F)         { fuzzGraphFormat(f, graph6Cases, "graph6") }
func FuzzNodeLink(f *testing.F)       { fuzzGraphFormat(f, nodeLinkCases, "node-link") }
func FuzzAdjacencyLists(f *testing.F) { fuzzGraphFormat(f, adjacencyListCases, "adjlist") }
func FuzzDIMACSBinary(f *testing.F)   { fuzzGraphFormat(f, dimacsBinaryCases, "dimacs-binary") }
func FuzzWeightColumns(f *testing.F)  { fuzzGraphFormat(f, edgeListCases, "edges", "csv") }
