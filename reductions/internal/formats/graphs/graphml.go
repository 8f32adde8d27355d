package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

type graphMLReader struct {
	*namedGraph
	decoder *xml.Decoder
	// keyNames maps the ID of a key to the name of its attribute.
	keyNames map[string]string
	depth    int
}

// ParseGraphML reads one flat graph.
func ParseGraphML(p *scan.Parser) {
	r := &graphMLReader{namedGraph: newNamedGraph(p), decoder: xml.NewDecoder(strings.NewReader(p.Unread)), keyNames: map[string]string{}}
	// The text is UTF-8 by now, whatever it declares.
	r.decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	r.Grow(strings.Count(p.Unread, "<node "), strings.Count(p.Unread, "<edge "))
	graphs := 0
	for root := range r.children(nil) {
		if root.Name.Local != "graphml" {
			r.Fail("expected <graphml>, not the element %s", source.Quote(root.Name.Local))
		}
		for element := range r.children(nil) {
			switch element.Name.Local {
			case "key":
				r.readKey(element)
			case "graph":
				if graphs++; graphs > 1 {
					r.Fail(secondGraph)
				}
				r.readGraph(element)
			default:
				r.readAttribute(element, &r.ofGraph, 0)
			}
		}
	}
	if graphs == 0 {
		r.FailAt(0, "the file has no <graph> element")
	}
	r.checkDeclared()
	if r.hasSerialIDs() {
		if name := r.relabel(); name != "" {
			r.Note("the vertices are called by their attribute %s, not by their ids", source.Quote(name))
		}
	}
	r.finish()
}

// children yields the elements within the current one, each of which the caller
// must read to its end. It adds the text between them to text, unless that is nil.
func (r *graphMLReader) children(text *strings.Builder) iter.Seq[xml.StartElement] {
	return func(yield func(xml.StartElement) bool) {
		for r.Err == nil {
			r.Line, _ = r.decoder.InputPos()
			token, err := r.decoder.Token()
			if err != nil {
				r.failXML(err)
				return
			}
			switch token := token.(type) {
			case xml.StartElement:
				if r.depth++; r.depth > deepestNesting {
					r.Fail("elements are nested more than %d deep", deepestNesting)
				} else if !yield(token) {
					return
				}
			case xml.EndElement:
				r.depth--
				return
			case xml.CharData:
				if text != nil {
					text.Write(token)
				}
			}
		}
	}
}

func (r *graphMLReader) failXML(err error) {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
	case !ok:
		r.Fail("the XML declaration must give version 1.0")
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		r.FailAt(syntax.Line, "the file ends inside an element; it may be cut off")
	case strings.HasPrefix(syntax.Msg, "invalid character entity"):
		r.FailAt(syntax.Line, `this is not well-formed XML: an "&" starts no known entity; write it as "&amp;"`)
	default:
		r.FailAt(syntax.Line, "this is not well-formed XML: %.100s", strings.Join(strings.Fields(syntax.Msg), " "))
	}
}

func xmlAttribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *graphMLReader) required(element xml.StartElement, name string) string {
	text := xmlAttribute(element, name)
	if text == "" {
		r.Fail("this <%s> has no %s", element.Name.Local, name)
	}
	return text
}

// content reads an element to its end. It returns its own text, and that of the
// first label that yEd has drawn within it.
func (r *graphMLReader) content() (text, label string) {
	var own strings.Builder
	for child := range r.children(&own) {
		childText, childLabel := r.content()
		if child.Name.Local == "NodeLabel" || child.Name.Local == "EdgeLabel" {
			childLabel = childText
		}
		label = cmp.Or(label, childLabel)
	}
	return strings.TrimSpace(own.String()), label
}

func (r *graphMLReader) readKey(key xml.StartElement) {
	id, domain := r.required(key, "id"), cmp.Or(xmlAttribute(key, "for"), "all")
	name := cmp.Or(xmlAttribute(key, "attr.name"), xmlAttribute(key, "yfiles.type"), id)
	if earlier, again := r.keyNames[id]; again && earlier != name {
		r.Fail("there is already a key with the id %s", source.Quote(id))
	}
	r.keyNames[id] = name
	for child := range r.children(nil) {
		line := r.Line
		text, _ := r.content()
		if child.Name.Local != "default" || text == "" {
			continue
		}
		for owner, s := range map[string]*attributes{"graph": &r.ofGraph, "node": &r.ofVertices, "edge": &r.ofEdges} {
			if domain != owner && domain != "all" {
				continue
			}
			if a := s.named(name); a != nil {
				a.fallback = value{text, line}
			}
		}
	}
}

func (r *graphMLReader) readGraph(graph xml.StartElement) {
	arcs := r.isDirected(graph, "edgedefault", false)
	r.Graph.Directed = r.Graph.Directed || arcs
	for element := range r.children(nil) {
		switch element.Name.Local {
		case "node":
			r.readAttributes(element, &r.ofVertices, r.declare(r.required(element, "id")))
		case "edge":
			from, to := r.vertex(r.required(element, "source")), r.vertex(r.required(element, "target"))
			r.readAttributes(element, &r.ofEdges, r.edge(from, to, r.isDirected(element, "directed", arcs)))
		default:
			r.readAttribute(element, &r.ofGraph, 0)
		}
	}
}

func (r *graphMLReader) isDirected(element xml.StartElement, name string, otherwise bool) bool {
	switch text := xmlAttribute(element, name); strings.ToLower(text) {
	case "directed", "true", "1":
		return true
	case "undirected", "false", "0":
		return false
	case "":
	default:
		r.Fail("%s is %s, which says neither directed nor undirected", name, source.Quote(text))
	}
	return otherwise
}

// readAttributes reads the rest of a node or an edge.
func (r *graphMLReader) readAttributes(element xml.StartElement, s *attributes, item int) {
	for _, a := range element.Attr {
		switch a.Name.Local {
		case "id", "source", "target", "directed":
		default:
			r.setAttribute(s, item, a.Name.Local, a.Value)
		}
	}
	for child := range r.children(nil) {
		r.readAttribute(child, s, item)
	}
}

// readAttribute reads <data>. Any other element but a description counts as an attribute of its name.
func (r *graphMLReader) readAttribute(element xml.StartElement, s *attributes, item int) {
	name, line := element.Name.Local, r.Line
	switch name {
	case "graph":
		r.Fail("this graph is nested in a node or an edge; oscgen reads flat graphs, so ungroup it")
	case "hyperedge":
		r.Fail("oscgen reads edges with two ends, not hyperedges")
	case "locator":
		r.Fail("<locator> points to another document, which oscgen does not open; put the whole graph in this file")
	case "node", "edge":
		r.Fail("this <%s> is not directly within <graph>", name)
	case "data":
		key := r.required(element, "key")
		name = cmp.Or(r.keyNames[key], key)
	}
	text, label := r.content()
	r.Line = line
	switch {
	case element.Name.Local == "desc":
	case text != "":
		r.setAttribute(s, item, name, text)
	default:
		s.named(name)
	}
	if label == "" {
		return
	}
	if a := s.named("label"); a != nil && a.of(item).line == 0 {
		a.set(item, value{label, line})
	}
}
