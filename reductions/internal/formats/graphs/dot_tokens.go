package graphs

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Gonum's DOT parser keeps no positions, has no limits, and splits 1e-05 into three
// IDs. So it gets a copy of the text in which each ID is its index in a list of
// values with their lines, made only after the sizes have been checked.

// mostDOTTokens bounds the syntax tree's memory. An edge with a weight has nine tokens.
const mostDOTTokens = 10_000_000

// dotToken is an ID without its quotes, a keyword in lower case, or punctuation.
type dotToken struct {
	value
	isID bool
}

func (t dotToken) is(texts ...string) bool { return !t.isID && slices.Contains(texts, t.text) }

var dotKeywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}

// tokens walks the whole text, and says of each token whether it names a vertex.
func (r *dotReader) tokens() iter.Seq2[dotToken, bool] {
	return func(yield func(dotToken, bool) bool) {
		whole := r.text
		defer func() { r.text = whole }()
		var last dotToken
		inList := false
		r.Line = 1
		for token := r.token(); token.line > 0 && r.Err == nil; {
			next := r.token()
			inList = token.is("[") || inList && !token.is("]")
			isVertex := token.isID && !inList && !last.is("=", ":", "graph", "digraph", "subgraph") && !next.is("=")
			ahead := r.Line
			if r.Line = token.line; !yield(token, isVertex) {
				return
			}
			r.Line, last, token = ahead, token, next
		}
	}
}

// checkSize refuses what is too large, too deep, or more than one graph.
func (r *dotReader) checkSize() {
	vertices := newTally(r.text)
	var opened []int
	tokens, edges, directed, closed := 0, 0, false, false
	for token, isVertex := range r.tokens() {
		switch tokens++; {
		case tokens > mostDOTTokens:
			r.Fail("too large: oscgen reads DOT files of up to %d words and signs; write the graph as an edge list", mostDOTTokens)
		case isVertex:
			r.Grow(vertices.add(token.text), edges)
		case token.isID:
		case closed && token.is("strict", "graph", "digraph"):
			r.Fail(secondGraph)
		case token.text == "digraph":
			directed = true
		case token.text == "{":
			if opened = append(opened, r.Line); len(opened) > deepestNesting {
				r.Fail("subgraphs are nested more than %d deep", deepestNesting)
			}
		case token.text == "}" && len(opened) > 0:
			opened = opened[:len(opened)-1]
			closed = len(opened) == 0
		case token.text == "->" && !directed:
			r.Fail(`"->" belongs in a digraph; write "--", or start the file with "digraph"`)
		case token.is("--", "->"):
			edges++
			r.Grow(vertices.count, edges)
		}
	}
	if len(opened) > 0 {
		r.FailAt(opened[len(opened)-1], `the "{" on this line is never closed; the file may be cut off`)
	}
}

// indexedText fills r.ids, and returns the text for the parser, line for line.
func (r *dotReader) indexedText() []byte {
	var text []byte
	line := 1
	for token := range r.tokens() {
		for ; line < token.line; line++ {
			text = append(text, '\n')
		}
		if token.isID {
			text, r.ids = strconv.AppendInt(text, int64(len(r.ids)), 10), append(r.ids, token.value)
		} else {
			text = append(text, token.text...)
		}
		text = append(text, ' ')
	}
	return text
}

// skipComments reports whether a token follows.
func (r *dotReader) skipComments() bool {
	for r.Err == nil && r.skipSpace() {
		switch {
		case r.text[0] == '#', strings.HasPrefix(r.text, "//"):
			r.skipLine()
		case strings.HasPrefix(r.text, "/*"):
			length := strings.Index(r.text[2:], "*/")
			if length < 0 {
				r.Fail("the comment that opens here is never closed")
				return false
			}
			r.take(length + len("/**/"))
		default:
			return true
		}
	}
	return false
}

// token returns the zero token at the end, and after an error.
func (r *dotReader) token() dotToken {
	if !r.skipComments() {
		return dotToken{}
	}
	token := dotToken{value{line: r.Line}, true}
	switch c := r.text[0]; {
	case c == '"':
		token.text = r.quoted()
	case c == '<':
		token.text = r.htmlString()
	case strings.HasPrefix(r.text, "--"), strings.HasPrefix(r.text, "->"):
		token.text, token.isID = r.take(2), false
	case strings.IndexByte("{}[];,=:", c) >= 0:
		token.text, token.isID = r.take(1), false
	default:
		token.text = r.word()
		if isLetter(c) {
			if at := indexFold(dotKeywords, token.text); at >= 0 {
				token.text, token.isID = dotKeywords[at], false
			}
		}
	}
	return token
}

// word takes a name or a number that has no quotes.
func (r *dotReader) word() string {
	s, end := r.text, 0
	for ; end < len(s) && scan.SpaceAt(s, end) == 0; end++ {
		c := s[end]
		if isLetter(c) || isDigit(c) || c == '.' {
			continue
		}
		beforeDigits := (c == '-' || c == '+') && end+1 < len(s) && (isDigit(s[end+1]) || s[end+1] == '.')
		if !beforeDigits {
			break
		}
		if end > 0 && (s[end-1]|0x20 != 'e' || !source.IsNumber(s[:end-1])) {
			r.Fail("unexpected %q after %s; put a name that holds it in quotes", string(c), source.Quote(s[:end]))
			break
		}
	}
	if end == 0 {
		r.Fail("unexpected %s; put a name that holds it in quotes", source.Quote(s[:1]))
	}
	return r.take(end)
}

var dotEscapes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")

// quoted takes a string in quotes, and any that "+" joins to it.
func (r *dotReader) quoted() string {
	var joined strings.Builder
	for {
		end := 1
		for ; end < len(r.text) && r.text[end] != '"'; end++ {
			if r.text[end] == '\\' {
				end++
			}
		}
		if end >= len(r.text) {
			r.Fail("the quote that opens here is never closed")
			return ""
		}
		joined.WriteString(dotEscapes.Replace(r.take(end + 1)[1:end]))
		if !r.skipComments() || r.text[0] != '+' {
			return joined.String()
		}
		if r.take(1); !r.skipComments() || r.text[0] != '"' {
			r.Fail(`expected a string in quotes after "+"`)
			return ""
		}
	}
}

// htmlString takes a string in angle brackets, which may hold more of them.
func (r *dotReader) htmlString() string {
	depth := 0
	for end := range len(r.text) {
		switch r.text[end] {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return r.take(end + 1)[1:end]
			}
		}
	}
	r.Fail(`the "<" on this line is never closed`)
	return ""
}
