package graphs

import (
	"html"
	"iter"
	"regexp"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// gmlReader reads the Graph Modelling Language: pairs of a key and a value, which
// is a number, a quoted string, or a list of pairs in square brackets.
type gmlReader struct {
	*namedGraph
	cursor
}

// ParseGML calls the vertices by their labels if those tell them apart, and else by their ids.
func ParseGML(p *scan.Parser) {
	r := &gmlReader{newNamedGraph(p), cursor{p, p.Unread}}
	r.checkSize()
	r.Line = 1
	graphs := 0
	for key, v := range r.pairs(0) {
		switch {
		case key == "graph" && v == "[":
			if graphs++; graphs > 1 {
				r.Fail(secondGraph)
			}
			r.readGraph()
		case key != "Creator" && key != "Version":
			r.ofGraph.named(key)
			fallthrough
		default:
			r.scalar(v, 1)
		}
	}
	if graphs == 0 {
		r.FailAt(0, `the file has no "graph [ ... ]"`)
	}
	r.checkDeclared()
	if labels, _ := r.ofVertices.find("label"); r.relabel() == "" && labels != nil {
		r.Note("some labels are missing or alike, so the vertices are called by their ids")
	}
	r.finish()
}

// checkSize counts the nodes and edges before any is stored.
func (r *gmlReader) checkSize() {
	whole, vertices, edges := r.text, 0, 0
	r.Line = 1
	for last, token := "", r.token(); token != ""; last, token = token, r.token() {
		if token == "[" && last == "node" {
			vertices++
			r.Grow(vertices, edges)
		} else if token == "[" && last == "edge" {
			edges++
			r.Grow(vertices, edges)
		}
	}
	r.text = whole
}

// token takes a bracket, a word, or a string with its quotes. It returns "" at the end.
func (r *gmlReader) token() string {
	for r.skipSpace() && r.text[0] == '#' {
		r.skipLine()
	}
	if r.text == "" || r.Err != nil {
		return ""
	}
	end := 1
	switch r.text[0] {
	case '[', ']':
	case '"':
		if end = strings.IndexByte(r.text[1:], '"') + 2; end == 1 {
			r.Fail("the quote that opens here is never closed")
		}
	default:
		for end < len(r.text) && !endsGMLWord(r.text[end]) && scan.SpaceAt(r.text, end) == 0 {
			end++
		}
	}
	return r.take(end)
}

func endsGMLWord(c byte) bool { return c == '\n' || c == '[' || c == ']' || c == '"' }

// pairs yields each key of a list with the first token of its value. Depth 0 is the file itself.
func (r *gmlReader) pairs(depth int) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		start := r.Line
		if depth > deepestNesting {
			r.Fail("lists are nested more than %d deep", deepestNesting)
		}
		for r.Err == nil {
			key := r.token()
			switch {
			case key == "" && depth == 0, key == "]" && depth > 0:
				return
			case key == "":
				r.FailAt(start, `the "[" on this line is never closed; the file may be cut off`)
			case !isLetter(key[0]):
				r.Fail("expected a key such as node, edge or id, not %s", source.Quote(key))
			default:
				line := r.Line
				if v := r.token(); v == "" || v == "]" {
					r.FailAt(line, "%s has no value; the file may be cut off", source.Quote(key))
				} else if !yield(key, v) {
					return
				}
			}
		}
	}
}

var htmlEntity = regexp.MustCompile(`&#?\w+;`)

// scalar returns the value that starts with a token. It skips a list.
func (r *gmlReader) scalar(token string, depth int) string {
	switch token[0] {
	case '[':
		for _, v := range r.pairs(depth) {
			r.scalar(v, depth+1)
		}
		return "[...]"
	case '"':
		return htmlEntity.ReplaceAllStringFunc(strings.Trim(token, `"`), html.UnescapeString)
	}
	return token
}

func (r *gmlReader) readGraph() {
	directed := false
	for key, v := range r.pairs(1) {
		switch {
		case key == "node" && v == "[":
			start := r.Line
			r.addNode(start, r.list())
		case key == "edge" && v == "[":
			start := r.Line
			r.addLink(start, r.list())
		case key == "directed":
			if directed = v == "1"; !directed && v != "0" {
				r.Fail("directed must be 0 or 1, not %s", source.Quote(v))
			}
		case key == "multigraph", key == "comment":
			r.scalar(v, 2)
		default:
			r.setAttribute(&r.ofGraph, 0, key, r.scalar(v, 2))
		}
	}
	r.directAll(directed)
}

// list reads the rest of a node or an edge.
func (r *gmlReader) list() (pairs []pair) {
	for key, v := range r.pairs(2) {
		line := r.Line
		pairs = append(pairs, pair{key, value{r.scalar(v, 3), line}})
	}
	return pairs
}
