package graphs

import (
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

type nodeLinkReader struct {
	*namedGraph
	cursor
	decoder *json.Decoder
	// taken is how many bytes the cursor has passed.
	taken int64
	// nodes counts the nodes, and withoutID those that edges name by their place, as in D3.
	nodes, withoutID int
}

// ParseNodeLink reads the JSON of NetworkX's node_link_data and of D3.
func ParseNodeLink(p *scan.Parser) {
	r := &nodeLinkReader{namedGraph: newNamedGraph(p), cursor: cursor{p, p.Unread}, decoder: json.NewDecoder(strings.NewReader(p.Unread))}
	whole := p.Unread
	// Edges may have ids too.
	edges := min(strings.Count(whole, `"source":`), strings.Count(whole, `"target":`))
	r.Grow(max(strings.Count(whole, `"id":`)-edges, 0), edges)
	r.Line = 1
	r.decoder.UseNumber()
	directed, hasEdges := false, false
	for key := range r.members("the file") {
		switch key {
		case "directed":
			text := r.scalar()
			if directed = text == "true"; !directed && text != "false" {
				r.Fail(`"directed" must be true or false, not %s`, source.Quote(text))
			}
		case "multigraph":
			r.scalar()
		case "graph":
			for name := range r.members(`"graph"`) {
				r.setAttribute(&r.ofGraph, 0, name, r.scalar())
			}
		case "nodes":
			r.readList(key, r.readNode)
		case "edges", "links":
			r.readList(key, r.readEdge)
			hasEdges = true
		case "adjacency", "elements":
			r.Fail("oscgen reads the JSON of node_link_data, not that of adjacency_data or cytoscape_data")
		default:
			r.setAttribute(&r.ofGraph, 0, key, r.scalar())
		}
	}
	if r.catchUp(); r.skipSpace() {
		r.Fail("unexpected %s after the graph; a file holds one", source.Quote(r.text))
	}
	if !hasEdges {
		r.FailAt(0, `the file has no list "edges" or "links"`)
	}
	r.checkDeclared()
	if r.withoutID > 0 {
		r.relabel()
	}
	r.directAll(directed)
	r.finish()
}

// catchUp moves the cursor, and with it the line, to where the decoder is.
func (r *nodeLinkReader) catchUp() {
	r.take(int(r.decoder.InputOffset() - r.taken))
	r.taken = r.decoder.InputOffset()
}

// check follows each call of the decoder.
func (r *nodeLinkReader) check(err error) {
	r.catchUp()
	if err == nil {
		return
	}
	r.skipSpace()
	line, _, _ := strings.Cut(r.text, "\n")
	if _, ok := errors.AsType[*json.SyntaxError](err); ok && line != "" {
		r.Fail("this is not valid JSON, at or after %s", source.Quote(line))
	}
	r.Fail("the JSON ends too soon; the file may be cut off")
}

func (r *nodeLinkReader) token() json.Token {
	if r.Err != nil {
		return nil
	}
	token, err := r.decoder.Token()
	r.check(err)
	return token
}

// members yields the keys of an object. The caller takes each value.
func (r *nodeLinkReader) members(what string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if r.token() != json.Delim('{') {
			r.Fail("%s must be an object in { }", what)
		}
		for r.Err == nil && r.decoder.More() {
			if key, _ := r.token().(string); r.Err != nil || !yield(key) {
				return
			}
		}
		r.token()
	}
}

func (r *nodeLinkReader) readList(key string, readItem func()) {
	if r.token() != json.Delim('[') {
		r.Fail("%q must be a list in [ ]", key)
	}
	for r.Err == nil && r.decoder.More() {
		readItem()
	}
	r.token()
}

// scalar takes any value as text. A list, which is how a tuple is written, reads "(0, 1)".
func (r *nodeLinkReader) scalar() string {
	var v any
	if r.Err == nil {
		r.check(r.decoder.Decode(&v))
	}
	return jsonText(v)
}

func jsonText(v any) string {
	switch v := v.(type) {
	case string:
		return v
	case json.Number:
		return v.String()
	case bool:
		return strconv.FormatBool(v)
	case []any:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = jsonText(item)
		}
		return "(" + strings.Join(items, ", ") + ")"
	case nil:
		return "null"
	}
	return "{...}"
}

// pairs takes an object's members.
func (r *nodeLinkReader) pairs(what string) (pairs []pair) {
	for key := range r.members(what) {
		text := r.scalar()
		pairs = append(pairs, pair{key, value{text, r.Line}})
	}
	return pairs
}

func (r *nodeLinkReader) readNode() {
	pairs := r.pairs("a node")
	if !hasKey(pairs, "id") {
		pairs = append(pairs, pair{"id", value{strconv.Itoa(r.nodes), r.Line}})
		r.withoutID++
	}
	if r.nodes++; r.withoutID > 0 && r.withoutID < r.nodes {
		r.Fail("some nodes have an id and some have none; give each one")
	}
	r.addNode(r.Line, pairs)
}

func (r *nodeLinkReader) readEdge() {
	pairs := r.pairs("an edge")
	r.addLink(r.Line, pairs)
}
