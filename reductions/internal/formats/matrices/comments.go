package matrices

import (
	"iter"
	"regexp"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

var (
	offsetComment = regexp.MustCompile(`(?i)^[#%c/ \t]+(?:(?:objective|energy|constant)[ _]?)?(?:offset|constant)(?: term)?\s*[:=]?\s*([-+\x{2212}]?[\d.][\d.,e+-]*)\s*$`)
	// offsetRemark is any other comment that may hold one.
	offsetRemark   = regexp.MustCompile(`(?i)(offset|constant)\W{0,4}[-+]?\.?\d`)
	vartypeComment = regexp.MustCompile(`(?i)vartype\s*[=:]\s*(?:Vartype\.)?(\w+)`)
)

// comments yields the comment lines of a text, with their numbers.
func comments(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		const longest = 200
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line[0]-'0' <= 9 {
				continue
			}
			line = strings.TrimSpace(line)
			marked := strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "c ") || strings.HasPrefix(line, "c\t")
			if marked && !yield(number, strings.TrimRight(line[:min(len(line), longest)], ",;")) {
				return
			}
		}
	}
}

// DeclaresDomain reports whether a text has the comment in which dimod says what its variables are.
func DeclaresDomain(text string) bool {
	for _, line := range comments(text[:min(len(text), 4<<10)]) {
		if vartypeComment.MatchString(line) {
			return true
		}
	}
	return false
}

// ReadComments takes the offset and the domain of a quadratic model from the comments of its text.
// For a graph, which has neither, it names an offset as unused.
func ReadComments(p *scan.Parser, text string) {
	model, offsetLine := p.Data.QUBO, 0
	for number, line := range comments(text) {
		p.Line = number
		switch offset, vartype := offsetComment.FindStringSubmatch(line), vartypeComment.FindStringSubmatch(line); {
		case p.Err != nil:
			return
		case model != nil && vartype != nil:
			if model.Domain = content.Domain(strings.ToUpper(vartype[1])); model.Domain != content.Binary && model.Domain != content.Spin {
				p.Fail("the vartype must be SPIN or BINARY, not %s", source.Quote(vartype[1]))
			}
		case model != nil && offset != nil && offsetLine > 0:
			p.Fail("this is a second offset; the first is on line %d", offsetLine)
		case model != nil && offset != nil:
			numbers := scan.Decimals{Parser: p, Noun: "offset"}
			model.Offset, offsetLine = numbers.Read(offset[1]), number
			if numbers.Check(); model.Offset != 0 {
				p.Note("the comment on line %d adds %s to the objective", number, source.FormatNumber(model.Offset))
			}
		case offsetLine == 0 && offsetRemark.MatchString(line):
			offsetLine = -1
			p.Note("the comment on line %d may give an offset, which was not used; a QUBO or an Ising model takes one written as \"# offset: 1.5\"", number)
		}
	}
}
