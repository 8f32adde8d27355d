package graphs

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

type dotReader struct {
	*namedGraph
	cursor
	// ids are the file's names and values. The syntax tree holds indexes into them.
	ids []value
	// strictEdges finds the one edge between two vertices of a strict graph. It is nil for other graphs.
	strictEdges map[[2]int32]int
	// stated counts the edges that the statements give, repeats included.
	stated   int
	hasPorts bool
}

// dotScope is the graph or one of its subgraphs.
type dotScope struct {
	parent *dotScope
	// The defaults apply to the vertices and edges that are new from here on.
	vertexDefaults, edgeDefaults map[*attribute]value
	members                      map[int32]bool
	// A subgraph with a name can be opened again.
	subgraphs map[string]*dotScope
}

func newDOTScope(parent *dotScope) *dotScope {
	s := &dotScope{parent, map[*attribute]value{}, map[*attribute]value{}, map[int32]bool{}, map[string]*dotScope{}}
	if parent != nil {
		maps.Copy(s.vertexDefaults, parent.vertexDefaults)
		maps.Copy(s.edgeDefaults, parent.edgeDefaults)
	}
	return s
}

// ParseDOT reads Graphviz's language. Subgraphs give their vertices and edges to the one graph.
func ParseDOT(p *scan.Parser) {
	r := &dotReader{namedGraph: newNamedGraph(p), cursor: cursor{p, p.Unread}}
	r.checkSize()
	text := r.indexedText()
	if r.Err != nil {
		return
	}
	file, err := dot.ParseBytes(text)
	if err != nil {
		r.failSyntax(err)
		return
	}
	graph := file.Graphs[0]
	r.Graph.Directed = r.Graph.Directed || graph.Directed
	if graph.Strict {
		r.strictEdges = map[[2]int32]int{}
	}
	if graph.ID != "" {
		r.Data.Title = r.id(graph.ID).text
	}
	r.readStatements(graph.Stmts, newDOTScope(nil))
	if r.hasPorts {
		r.Note(`ports were ignored, so "a:p" without its quotes is the vertex "a"`)
	}
	r.finish()
}

var dotSyntaxError = regexp.MustCompile(`^(\d+):\d+: error: .*; got: (?:"(.*)")?`)

// failSyntax rewords the parser's error, whose type is not exported.
func (r *dotReader) failSyntax(err error) {
	const grammar = `a DOT file looks like "graph { a -- b [weight=2]; }"`
	match := dotSyntaxError.FindStringSubmatch(err.Error())
	if match == nil || match[2] == "" {
		r.FailAt(0, "the graph is not complete; %s", grammar)
		return
	}
	line, _ := strconv.Atoi(match[1])
	found := match[2]
	if source.IsDigits(found) {
		found = r.id(found).text
	}
	r.FailAt(line, "unexpected %s; %s", source.Quote(found), grammar)
}

// id looks up an ID of the syntax tree, and moves to its line.
func (r *dotReader) id(index string) value {
	at, _ := strconv.Atoi(index)
	r.Line = r.ids[at].line
	return r.ids[at]
}

func (r *dotReader) readStatements(statements []ast.Stmt, scope *dotScope) {
	for _, statement := range statements {
		if r.Err != nil {
			return
		}
		switch s := statement.(type) {
		case *ast.NodeStmt:
			setAll(r.values(s.Attrs, &r.ofVertices), int(r.readNode(s.Node, scope)))
		case *ast.EdgeStmt:
			r.readEdges(s, scope)
		case *ast.Subgraph:
			r.readSubgraph(s, scope)
		case *ast.Attr:
			r.readDefaults(&ast.AttrStmt{Kind: ast.GraphKind, Attrs: []*ast.Attr{s}}, scope)
		case *ast.AttrStmt:
			r.readDefaults(s, scope)
		}
	}
}

// values returns the useful ones in a list of attributes. Of two with one name the last counts.
func (r *dotReader) values(list []*ast.Attr, s *attributes) map[*attribute]value {
	values := map[*attribute]value{}
	for _, pair := range list {
		if a := s.named(r.id(pair.Key).text); a != nil {
			values[a] = r.id(pair.Val)
		}
	}
	return values
}

// setAll takes an empty value, as Graphviz does, for none.
func setAll(values map[*attribute]value, item int) {
	for a, v := range values {
		if v.text == "" {
			v.line = 0
		}
		a.set(item, v)
	}
}

func (r *dotReader) readDefaults(statement *ast.AttrStmt, scope *dotScope) {
	switch statement.Kind {
	case ast.NodeKind:
		maps.Copy(scope.vertexDefaults, r.values(statement.Attrs, &r.ofVertices))
	case ast.EdgeKind:
		maps.Copy(scope.edgeDefaults, r.values(statement.Attrs, &r.ofEdges))
	default:
		if values := r.values(statement.Attrs, &r.ofGraph); scope.parent == nil {
			setAll(values, 0)
		}
	}
}

func (r *dotReader) readNode(node *ast.Node, scope *dotScope) int32 {
	known := r.Vertices
	vertex := r.vertex(r.id(node.ID).text)
	r.hasPorts = r.hasPorts || node.Port != nil
	if r.Vertices > known {
		setAll(scope.vertexDefaults, int(vertex))
	}
	for ; scope.parent != nil && !scope.members[vertex]; scope = scope.parent {
		scope.members[vertex] = true
	}
	return vertex
}

func (r *dotReader) readSubgraph(subgraph *ast.Subgraph, parent *dotScope) *dotScope {
	scope := newDOTScope(parent)
	if subgraph.ID != "" {
		if name := r.id(subgraph.ID).text; parent.subgraphs[name] == nil {
			parent.subgraphs[name] = scope
		} else {
			scope = parent.subgraphs[name]
		}
	}
	r.readStatements(subgraph.Stmts, scope)
	return scope
}

// readEnd returns the vertices at one end of an edge: one, or all those of a subgraph.
func (r *dotReader) readEnd(end ast.Vertex, scope *dotScope) []int32 {
	if node, ok := end.(*ast.Node); ok {
		return []int32{r.readNode(node, scope)}
	}
	return slices.Sorted(maps.Keys(r.readSubgraph(end.(*ast.Subgraph), scope).members))
}

// readEdges reads a chain such as "a -- b -- {c d}".
func (r *dotReader) readEdges(statement *ast.EdgeStmt, scope *dotScope) {
	values := r.values(statement.Attrs, &r.ofEdges)
	tails := r.readEnd(statement.From, scope)
	for link := statement.To; link != nil; link = link.To {
		heads := r.readEnd(link.Vertex, scope)
		r.stated += len(tails) * len(heads)
		if r.Grow(r.Vertices, r.stated); r.Err != nil {
			return
		}
		for _, from := range tails {
			for _, to := range heads {
				setAll(values, r.edgeBetween(from, to, link.Directed, scope))
			}
		}
		tails = heads
	}
}

func (r *dotReader) edgeBetween(from, to int32, isArc bool, scope *dotScope) int {
	ends := [2]int32{from, to}
	if !isArc {
		ends = [2]int32{-1 - min(from, to), max(from, to)} // apart from any arc
	}
	edge, known := r.strictEdges[ends]
	if !known {
		edge = r.edge(from, to, isArc)
		setAll(scope.edgeDefaults, edge)
	}
	if r.strictEdges != nil {
		r.strictEdges[ends] = edge
	}
	return edge
}
