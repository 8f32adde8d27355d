package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// shape sums up a file of numbers, whose first line may be a header.
type shape struct {
	header     []string
	headerLine int
	// first and second are the header's first two numbers.
	first, second float64
	// lines counts the later lines, and byWidth those with 0 to 3 and more fields.
	lines   int
	byWidth [5]int
	// largest is the highest number in the first two columns of those lines,
	// and worded says that something else stands there.
	largest int
	worded  bool
	// diagonal says that some line starts with the same number twice.
	diagonal bool
	// triples says that each line has three different numbers from 1 to first.
	triples bool
}

// measureHeader moves past the first line, and returns false if that is not two to four whole numbers.
func measureHeader(p *scan.Parser) (shape, bool) {
	p.CommentMarks = "#%"
	for p.NextLine() && p.Peek() == "c" {
		p.CommentMarks = scan.DIMACSComments
	}
	s := shape{headerLine: p.Line, triples: true}
	for p.More() && p.Rest[0] != '#' && len(s.header) <= 4 {
		s.header = append(s.header, p.Field())
	}
	if len(s.header) < 2 || len(s.header) > 4 || slices.ContainsFunc(s.header, func(field string) bool { return !source.IsDigits(field) }) {
		return s, false
	}
	s.first, _ = strconv.ParseFloat(s.header[0], 64)
	s.second, _ = strconv.ParseFloat(s.header[1], 64)
	return s, true
}

func measure(text source.Text) (shape, bool) {
	p := scan.NewParser(text, scan.Options{}, nil)
	s, numeric := measureHeader(p)
	if !numeric {
		return s, false
	}
	for p.NextLine() {
		var numbers [4]int
		width := 0
		for ; width < len(numbers) && p.More() && p.Rest[0] != '#'; width++ {
			number, ok := source.ParseDigits(p.Field())
			numbers[width], s.worded = number, s.worded || !ok && width < 2
		}
		i, j, k := numbers[0], numbers[1], numbers[2]
		s.lines++
		s.byWidth[width]++
		s.largest = max(s.largest, i, j)
		s.diagonal = s.diagonal || i == j
		s.triples = s.triples && width == 3 && i != j && j != k && i != k && min(i, j, k) > 0 && float64(max(i, j, k)) <= s.first
	}
	return s, true
}

func (s shape) allOfWidth(width int) bool    { return s.byWidth[width] == s.lines }
func (s shape) mostlyOfWidth(width int) bool { return 2*s.byWidth[width] > s.lines }

// couldCountVertices reports whether no later vertex is beyond the first number.
func (s shape) couldCountVertices() bool { return !s.worded && float64(s.largest) <= s.first }

// unmarkedFormats returns the formats without a keyword that the text fits,
// and notes to show if one of them is chosen. For a text that fits none it
// returns the nearest, whose reader will then say what is wrong.
func unmarkedFormats(text source.Text, want content.Kind, directed bool) (fits []string, doubts map[string]string) {
	if fits := clauseFormats(text, want); fits != nil {
		return fits, nil
	}
	s, numeric := measure(text)
	if !numeric {
		if scan.FindSeparator(text.Content) == scan.Spaces {
			return []string{"edges"}, nil
		}
		return []string{"csv"}, nil
	}
	doubts = map[string]string{}
	if len(s.header) == 2 {
		fits = s.fitsWithTwoCounts(want, doubts)
	} else if s.allOfWidth(3) && len(s.header) == 3 {
		fits = []string{"edges"}
	}
	// A whole list of weighted edges is never also one of these by accident.
	// PACE's lists of arcs, in METIS's layout, have three numbers in their header.
	if len(fits) == 0 || fits[0] == "edges" || want == content.SetsKind {
		for _, name := range []string{"metis", "scp", "rail"} {
			if (name == "metis" || len(s.header) == 2) && parses(text, name, directed && len(s.header) == 3) {
				fits = append(fits, name)
			}
		}
	}
	if len(s.header) == 3 && len(fits) > 0 {
		if slices.Contains(fits, "metis") {
			fits = []string{"metis"} // neighbours that all answer each other are no accident
		} else if graphs.IsMETISCode(s.header[2]) && s.couldCountVertices() && s.second > s.first && s.lines > 0 && 2*s.second == 3*s.first {
			fits = append(fits, "metis") // a cubic graph that is cut off
		}
	}
	holdsWanted := slices.ContainsFunc(fits, func(name string) bool { return named(name).Kind == want })
	if len(fits) == 0 || !holdsWanted && (want == content.SetsKind || want == content.QUBOKind) && s.lines > 0 && len(s.header) == 2 && fits[0] == "edges" {
		fits = []string{s.nearest(want)}
	}
	return fits, doubts
}

// fitsWithTwoCounts lists the formats of an item to a line that suit a first
// line of two numbers.
func (s shape) fitsWithTwoCounts(want content.Kind, doubts map[string]string) []string {
	switch {
	case s.allOfWidth(3) && s.second == float64(s.lines):
		fits := []string{"rudy", "biqmac"}
		if s.diagonal {
			doubts["rudy"] = "the graph has self-loops, which suggests a Biq Mac QUBO; if it is one, use --problem qubo"
			if want != content.GraphKind {
				fits = fits[1:]
			}
		}
		if s.triples && s.lines > 0 {
			fits = append(fits, "triples")
		}
		return fits
	case !s.allOfWidth(2):
		return nil
	case s.couldCountVertices() && s.second >= float64(s.lines):
		return []string{"edges", "rudy"}
	case s.couldCountVertices():
		doubts["edges"] = fmt.Sprintf("line %d was read as an edge; as a header it would promise %s, and %d follow",
			s.headerLine, source.Plural(int(s.second), "edge"), s.lines)
	}
	return []string{"edges"}
}

// nearest returns the format that a file which fits none was most likely meant to have.
func (s shape) nearest(want content.Kind) string {
	counts := len(s.header) == 2
	switch {
	case want == content.QUBOKind:
		return "biqmac"
	case want == content.SetsKind && s.mostlyOfWidth(3):
		return "triples"
	case want == content.SetsKind:
		return "scp"
	case counts && s.mostlyOfWidth(3) && (s.second >= float64(s.lines) || s.couldCountVertices()):
		return "rudy"
	case !counts && !graphs.IsMETISCode(s.header[2]), s.worded, !s.couldCountVertices() && s.mostlyOfWidth(len(s.header)):
		return "edges"
	case counts && want != content.GraphKind && float64(s.lines) > s.first:
		return "scp"
	}
	return "metis"
}

// parses reports whether the text is valid in a format. No count in a valid
// file of these formats exceeds its length, which bounds the cost of trying.
func parses(text source.Text, name string, directed bool) bool {
	limits := ir.Limits{Oscillators: len(text.Content), Links: len(text.Content)}
	_, err := named(name).read(text, scan.Options{Directed: directed, Limits: limits})
	return err == nil
}

// clauseFormats recognises clauses without a header: lines of integers that
// each end in their only 0. An "h" marks WCNF, and a negative first number rules it out.
func clauseFormats(text source.Text, want content.Kind) []string {
	p := scan.NewParser(text, scan.Options{}, nil)
	p.CommentMarks = "c#"
	hard, negative, edges, lines := false, false, true, 0
	for ; p.NextLine(); lines++ {
		first, last, width := p.Field(), "", 1
		for ; p.More(); width++ {
			if last = p.Field(); !source.IsDigits(source.TrimSign(last)) || last == "0" && p.More() {
				return nil
			}
			edges = edges && !strings.HasPrefix(last, "-")
		}
		if last != "0" || first != "h" && !source.IsNumber(first) {
			// The last line may be cut off.
			if !hard && want != content.CNFKind || lines == 0 || p.NextLine() {
				return nil
			}
		}
		hard, negative, edges = hard || first == "h", negative || first[0] == '-', edges && width == 3
	}
	switch {
	case lines == 0, !hard && (edges || !negative) && want != content.AnyKind && want != content.CNFKind:
		return nil
	case hard:
		return []string{"wcnf"}
	case negative:
		return []string{"cnf"}
	case edges:
		return []string{"cnf", "wcnf", "edges"}
	}
	return []string{"cnf", "wcnf"}
}

// hasCounts reports whether a text starts with two counts, and so is not a plain list of entries.
func hasCounts(text source.Text) bool {
	s, numeric := measureHeader(scan.NewParser(text, scan.Options{}, nil))
	return numeric && len(s.header) == 2
}

// mayBeMatrixMarket reports whether the first line is "n n entries", and the rest agrees with it.
func mayBeMatrixMarket(text source.Text) bool {
	if s, numeric := measureHeader(scan.NewParser(text, scan.Options{}, nil)); !numeric || len(s.header) != 3 || s.first != s.second {
		return false
	}
	s, _ := measure(text)
	return s.header[2] == strconv.Itoa(s.lines) && s.lines > 0 && s.couldCountVertices() && (s.allOfWidth(2) || s.allOfWidth(3))
}
