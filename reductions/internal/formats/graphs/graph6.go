package graphs

import (
	"math/bits"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// The formats of nauty put a graph on one line, with six bits in each character
// from "?" to "~". Gonum's decoders are not used: they check the whole line again
// for each edge, leave out the loops of digraph6, and lack sparse6.

// The marks that start a line. That of graph6 has none.
const (
	sparse6Mark  = ':'
	digraph6Mark = '&'
)

// sixBits is a string of bits, the highest of each character first.
type sixBits string

func (s sixBits) len() int { return 6 * len(s) }

func (s sixBits) at(i int) int { return int(s[i/6]-'?') >> (5 - i%6) & 1 }

func (s sixBits) number(start, width int) (n int) {
	for i := range width {
		n = n<<1 | s.at(start+i)
	}
	return n
}

func (s sixBits) ones() (count int) {
	for i := range len(s) {
		count += bits.OnesCount8(s[i] - '?')
	}
	return count
}

// graph6Line is a line split into its parts.
type graph6Line struct {
	mark     byte
	vertices int
	body     sixBits
}

// splitGraph6 returns the line's parts, or what is wrong with it.
func splitGraph6(text string) (line graph6Line, fault string) {
	for _, header := range []string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		text = strings.TrimPrefix(text, header)
	}
	if text != "" && (text[0] == sparse6Mark || text[0] == digraph6Mark) {
		line.mark, text = text[0], text[1:]
	}
	for _, c := range text {
		if c < '?' || c > '~' {
			return line, source.Quote(string(c)) + ` cannot be part of a graph6 line, whose characters go from "?" to "~"`
		}
	}
	// The number of vertices takes 1 character, or 3 after "~", or 6 after "~~".
	start, end := 0, 1
	if strings.HasPrefix(text, "~~") {
		start, end = 2, 8
	} else if strings.HasPrefix(text, "~") {
		start, end = 1, 4
	}
	if len(text) < end {
		return line, "the line ends before its number of vertices; it may be cut off"
	}
	line.vertices, line.body = sixBits(text).number(6*start, 6*(end-start)), sixBits(text[end:])
	return line, ""
}

// matrixLength is the number of characters that the adjacency matrix takes.
func (l graph6Line) matrixLength() float64 {
	n := float64(l.vertices)
	if l.mark == digraph6Mark {
		return float64(int64(min(n*n+5, source.MaxExact)) / 6)
	}
	return float64(int64(min(n*(n-1)/2+5, source.MaxExact)) / 6)
}

// IsGraph6 reports whether a text has a header of these formats, or starts with whole lines of them.
func IsGraph6(text source.Text) bool {
	p := scan.NewParser(text, scan.Options{}, nil)
	for lines := 0; lines < scan.SampleSize && p.NextLine(); lines++ {
		field := p.Field()
		if strings.HasPrefix(field, ">>") && strings.Contains(field, "6<<") {
			return true
		}
		line, fault := splitGraph6(field)
		if fault != "" || p.More() || line.mark != sparse6Mark && float64(len(line.body)) != line.matrixLength() {
			return false
		}
	}
	return true
}

// ParseGraph6 reads graph6, digraph6 or sparse6, and numbers the vertices from 0.
func ParseGraph6(p *scan.Parser) {
	r := NewReader(p)
	r.NextLine()
	text := r.Field()
	if strings.HasSuffix(text, "<<") && r.NextLine() {
		text = r.Field()
	}
	line, fault := splitGraph6(text)
	if fault != "" {
		r.Fail("%s", fault)
	}
	r.EndLine("the graph")
	start := r.Line
	if r.NextLine() {
		r.Fail(secondGraph)
	}
	r.Line = start
	if line.mark == sparse6Mark {
		r.readSparse6(line)
	} else {
		r.readGraph6Matrix(line)
	}
	if r.applyWeightOption(); r.Err != nil {
		return
	}
	r.Graph.Labels = scan.NumberLabels(0, r.Vertices)
	if line.mark == digraph6Mark {
		r.Graph.Directed = true
	} else {
		r.mirror(everyEdge)
	}
	r.mergeParallel()
}

// readGraph6Matrix reads the upper triangle by columns or, for digraph6, the whole matrix by rows.
func (r *Reader) readGraph6Matrix(line graph6Line) {
	r.SetSizes(float64(line.vertices), float64(line.body.ones()))
	if float64(len(line.body)) != line.matrixLength() {
		r.Fail("a graph of %s needs %.0f characters after its size, but the line has %d; it may be cut off or wrapped",
			source.Plural(line.vertices, "vertex"), line.matrixLength(), len(line.body))
	}
	bit := 0
	for v := 0; v < r.Vertices && r.Err == nil; v++ {
		others := v
		if line.mark == digraph6Mark {
			others = r.Vertices
		}
		for other := range others {
			switch {
			case line.body.at(bit+other) == 0:
			case line.mark == digraph6Mark:
				r.AddEdge(int32(v), int32(other), 1, false)
			default:
				r.AddEdge(int32(other), int32(v), 1, false)
			}
		}
		bit += others
	}
	if len(r.Graph.Edges) != r.Promised {
		r.Fail("the line has bits set beyond its matrix; it is damaged")
	}
}

// readSparse6 reads pairs of a bit and a vertex. The bit moves the current vertex on by
// one. A later vertex then becomes the current one, and any other is joined to it.
func (r *Reader) readSparse6(line graph6Line) {
	width := max(bits.Len(uint(max(line.vertices-1, 0))), 1)
	// At most one pair for each vertex is no edge, and a few are padding.
	r.SetSizes(float64(line.vertices), float64(max(line.body.len()/(width+1)-line.vertices-3, 0)))
	current := 0
	for bit := 0; bit+width < line.body.len() && r.Err == nil; bit += width + 1 {
		current += line.body.at(bit)
		switch other := line.body.number(bit+1, width); {
		case max(current, other) >= r.Vertices:
			if line.body.len()-bit >= 6 { // or else it pads the last character
				r.Fail("the line names a vertex beyond its %s; it is damaged", source.Plural(r.Vertices, "vertex"))
			}
			return
		case other > current:
			current = other
		default:
			r.AddEdge(int32(other), int32(current), 1, false)
		}
	}
}
