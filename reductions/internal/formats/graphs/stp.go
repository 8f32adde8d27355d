package graphs

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// STPMagic starts a SteinLib file. PACE's files leave that line out.
const STPMagic = "33d32945"

// ParseSTP reads a Steiner tree problem: sections that each close with END.
func ParseSTP(p *scan.Parser) {
	r := NewReader(p)
	r.CommentMarks = "#"
	seen := map[string]bool{}
	var skipped []string
	for r.NextLine() {
		keyword := strings.ToLower(r.Field())
		if keyword == "eof" {
			if r.MoreInFile() {
				r.Note("the text after EOF, from line %d on, was ignored", r.Line)
			}
			break
		}
		if keyword == STPMagic {
			continue
		}
		section := strings.ToLower(r.Field())
		switch {
		case keyword != "section":
			r.Fail("expected SECTION or EOF, not %s", source.Quote(keyword))
		case seen[section] || section == "terminals" && !seen["graph"]:
			r.Fail("expected one Graph section and then one Terminals section")
		case section == "graph":
			r.readSTPGraph()
		case section == "terminals":
			r.readSTPTerminals()
		case section == "comment" || section == "comments":
			r.readSTPRemarks()
		case slices.Contains([]string{"coordinates", "tree", "presolve"}, section):
			skipped = append(skipped, section)
			r.readSTPRemarks()
		default:
			r.Fail("section %s is not supported: oscgen reads plain Steiner tree problems", source.Quote(section))
		}
		seen[section] = true
	}
	if !seen["terminals"] {
		r.Fail("the file has no Terminals section; it may be cut off")
	}
	r.noteIgnored("section", skipped, "")
	r.applyWeightOption()
	r.finishNetwork("edge", "reduced to the lightest", math.Min)
}

// readSTPRemarks reads a section that does not change which tree is best.
func (r *Reader) readSTPRemarks() {
	for keyword := range r.stpLines() {
		switch keyword {
		case "name":
			r.Data.Title = strings.Trim(r.Rest, " \t\"")
		case "fixed":
			r.Note("the weight that presolving fixed, %s on line %d, is not part of the objective", source.Quote(r.Field()), r.Line)
		}
	}
}

// stpLines yields the keyword of each line of a section, in lower case.
func (r *Reader) stpLines() iter.Seq[string] {
	return func(yield func(string) bool) {
		start := r.Line
		for r.NextLine() {
			r.Rest, _, _ = strings.Cut(r.Rest, "#")
			keyword := "e" // spares the commonest line an allocation
			if field := r.Field(); field != "E" {
				keyword = strings.ToLower(field)
			}
			if keyword == "end" || !yield(keyword) {
				return
			}
		}
		r.FailAt(start, "the section that starts here has no END; the file may be cut off")
	}
}

func (r *Reader) readSTPGraph() {
	vertices, edgeMark := 0.0, ""
	for keyword := range r.stpLines() {
		switch {
		case keyword == edgeMark:
			r.ReadEdge()
		case keyword == "nodes" && edgeMark == "":
			vertices = r.Size("the number of nodes")
			r.EndLine("the number of nodes")
		case (keyword == "edges" || keyword == "arcs") && edgeMark == "":
			r.SetSizes(vertices, r.Size("the number of "+keyword))
			r.EndLine("the number of " + keyword)
			edgeMark = keyword[:1]
			r.Graph.Directed = r.Graph.Directed || keyword == "arcs"
		default:
			r.Fail("expected Nodes, then Edges and E lines or Arcs and A lines, not %s", source.Quote(keyword))
		}
	}
	if edgeMark == "" {
		r.Fail("the Graph section has no Edges line; oscgen reads graphs, not points in the plane")
	}
}

// readSTPTerminals puts the root first, if there is one.
func (r *Reader) readSTPTerminals() {
	headerLine, promised := r.Line, 0
	var root, listed []int32
	for keyword := range r.stpLines() {
		switch keyword {
		case "terminals":
			headerLine, promised = r.Line, r.Whole("number of terminals", 0, r.Vertices)
		case "t":
			listed = append(listed, r.Vertex())
		case "root":
			root = []int32{r.Vertex()}
		default:
			r.Fail("expected Terminals, Root or T, not %s; oscgen reads plain Steiner tree problems", source.Quote(keyword))
		}
		r.EndLine("the number")
	}
	r.CheckCount(headerLine, promised, len(listed), "terminal")
	seen := map[int32]bool{}
	for _, terminal := range append(root, listed...) {
		if !seen[terminal] {
			r.Graph.Terminals = append(r.Graph.Terminals, terminal)
		}
		seen[terminal] = true
	}
}
