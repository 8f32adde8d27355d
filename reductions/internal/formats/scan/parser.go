package scan

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Parser walks a text by lines and fields without copying it. It keeps its
// first error and then acts as if the text had ended, so a reader can follow
// its format's grammar and need not check each step.
type Parser struct {
	File    string
	Options Options
	Data    *content.Data
	Err     error

	// CommentMarks are the bytes that start a comment line.
	CommentMarks string
	// Unread follows the current line, and rest is what is left of that line.
	Unread, Rest string
	Line         int
	// lastLine is the latest line that nextLine stopped at.
	lastLine int
}

// NewParser starts before the first line of a text. Its readers fill in data.
func NewParser(text source.Text, options Options, data *content.Data) *Parser {
	return &Parser{File: text.Name, Options: options, Data: data, Unread: text.Content}
}

// Fail records a fault on the current line.
func (p *Parser) Fail(format string, args ...any) { p.FailAt(p.Line, format, args...) }

// FailAt records a fault on a line.
func (p *Parser) FailAt(line int, format string, args ...any) {
	p.Stop(source.Errorf(p.File, line, format, args...))
}

// Stop keeps the first error, and ends the text.
func (p *Parser) Stop(err error) {
	if p.Err == nil {
		p.Err, p.Unread, p.Rest = err, "", ""
	}
}

// Note tells the user of something that the reader decided.
func (p *Parser) Note(format string, args ...any) {
	p.Data.Notes = append(p.Data.Notes, fmt.Sprintf(format, args...))
}

// NextLineOrBlank moves to the next line that is not a comment.
func (p *Parser) NextLineOrBlank() bool {
	for p.Unread != "" {
		p.Rest, p.Unread, _ = strings.Cut(p.Unread, "\n")
		p.Line++
		if !p.More() || strings.IndexByte(p.CommentMarks, p.Rest[0]) < 0 {
			return true
		}
	}
	p.Rest = ""
	return false
}

// NextLine moves to the next line that is neither blank nor a comment. At the
// end of the text, errors point at the last such line.
func (p *Parser) NextLine() bool {
	for p.NextLineOrBlank() {
		if p.Rest != "" {
			p.lastLine = p.Line
			return true
		}
	}
	p.Line = p.lastLine
	return false
}

// noBreakSpace stands for a space in text that was pasted from a web page.
const noBreakSpace = "\u00a0"

// SpaceAt returns the length of the white space character at s[i], or 0.
func SpaceAt(s string, i int) int {
	switch c := s[i]; {
	case c <= ' ' && (c == ' ' || c == '\t' || c == '\f' || c == '\v'):
		return 1
	case c == noBreakSpace[0] && strings.HasPrefix(s[i:], noBreakSpace):
		return len(noBreakSpace)
	}
	return 0
}

// isVisibleASCII is the fast way to tell that most bytes are no space.
func isVisibleASCII(c byte) bool { return c-'!' <= '~'-'!' }

// More skips white space and reports whether the line has another field.
func (p *Parser) More() bool {
	for p.Rest != "" {
		if isVisibleASCII(p.Rest[0]) {
			return true
		}
		size := SpaceAt(p.Rest, 0)
		if size == 0 {
			return true
		}
		p.Rest = p.Rest[size:]
	}
	return false
}

// MoreInFile is like more, but goes on to later lines.
func (p *Parser) MoreInFile() bool { return p.More() || p.NextLine() }

// Field takes the next field of the line, or "" if there is none.
func (p *Parser) Field() string {
	p.More()
	s, end := p.Rest, 0
	for end < len(s) && (isVisibleASCII(s[end]) || SpaceAt(s, end) == 0) {
		end++
	}
	p.Rest = s[end:]
	return s[:end]
}

// Peek returns the next field of the line without taking it.
func (p *Parser) Peek() string {
	rest := p.Rest
	field := p.Field()
	p.Rest = rest
	return field
}

// EndLine refuses anything but a comment after the item that was just read.
func (p *Parser) EndLine(item string) {
	if p.More() && p.Rest[0] != '#' {
		p.Fail("unexpected %s after %s", source.Quote(p.Rest), item)
	}
}

// Number takes a finite number that float64 holds exactly if it is whole.
func (p *Parser) Number(what string) float64 { return p.ToNumber(p.Field(), what) }

// ToNumber is [Parser.Number] for a field that has been taken.
func (p *Parser) ToNumber(field, what string) float64 {
	x, err := source.ParseNumber(field)
	if err != nil {
		p.Fail("%s %w", what, err)
	}
	return x
}

// Size takes a count from a header. It is a float, so that a count of any
// length can be compared with the limits and shown.
func (p *Parser) Size(what string) float64 {
	field := p.Field()
	x, _ := strconv.ParseFloat(field, 64)
	switch {
	case field == "":
		p.Fail("%s is missing", what)
	case !source.IsDigits(field):
		p.Fail("%s must be a whole number, 0 or more, not %s", what, source.Quote(field))
	default:
		return x
	}
	return 0
}

// Allow checks sizes against the limits and returns them as integers, or
// zeros after any error. Each node needs an oscillator, and each link a link.
func (p *Parser) Allow(nodes, links float64) (int, int) {
	if err := p.Options.Limits.Allow(nodes, links); err != nil {
		p.Fail("too large: at the least, %w", err)
	} else if links > math.MaxInt32/2 {
		p.Fail("too large: %.0f links are more than oscgen can index", links)
	}
	if p.Err != nil {
		return 0, 0
	}
	return int(nodes), int(links)
}

// Grow checks the sizes of a file that has no header, as they grow.
func (p *Parser) Grow(nodes, links int) { p.Allow(float64(nodes), float64(links)) }

// Room returns how many of the items that a header promises to allocate at
// once: no more than the rest of the file could hold at bytesEach.
func (p *Parser) Room(promised, bytesEach int) int {
	return min(promised, len(p.Unread)/bytesEach+1)
}

// Whole takes a whole number from low to high. After an error it returns low.
func (p *Parser) Whole(what string, low, high int) int {
	field := p.Field()
	n, ok := source.ParseDigits(field)
	if ok && low <= n && n <= high {
		return n
	}
	x, err := source.ParseNumber(field)
	switch {
	case field == "":
		p.Fail("a %s is missing; the line may be cut off", what)
	case !source.IsNumber(field) || x != math.Trunc(x):
		p.Fail("a %s must be a whole number, not %s", what, source.Quote(field))
	case err != nil || x < float64(low) || x > float64(high):
		p.Fail("%s %s is outside the range %d to %d that the header allows", what, source.Clip(field), low, high)
	default:
		return int(x)
	}
	return low
}

// Index takes a number from 1 to count and returns it counted from 0.
func (p *Parser) Index(what string, count int) int32 { return int32(p.Whole(what, 1, count) - 1) }

// CheckCount refuses a number of items that differs from the header's.
func (p *Parser) CheckCount(headerLine, promised, found int, noun string) {
	switch {
	case found < promised:
		p.FailAt(headerLine, "the header promises %s, but the file has %d; it may be cut off, or else correct the header", source.Plural(promised, noun), found)
	case found > promised:
		p.FailAt(headerLine, "the header promises %s, but the file has %d; correct the header", source.Plural(promised, noun), found)
	}
}

// FirstLine moves past any DIMACS comments to the header, and returns its line.
func (p *Parser) FirstLine() int {
	p.CommentMarks = DIMACSComments
	p.NextLine()
	return p.Line
}

// ProblemLine moves past "p KIND" and returns KIND in lower case, which must
// be one of kinds. The example shows the whole line.
func (p *Parser) ProblemLine(example string, kinds ...string) string {
	p.FirstLine()
	line := p.Rest
	if strings.EqualFold(p.Field(), "p") {
		kind := strings.ToLower(p.Field())
		if slices.Contains(kinds, kind) {
			return kind
		}
	}
	p.Fail("expected a header such as %q before any data, not %s", example, source.Quote(line))
	return ""
}

// DIMACSComments holds the standard mark and those that people type instead.
const DIMACSComments = "cC#%"

// NumberLabels returns count labels that go up from first. They share one
// allocation.
func NumberLabels(first, count int) []string {
	var all strings.Builder
	all.Grow(count * len(strconv.Itoa(first+count)))
	labels := make([]string, count)
	var digits [20]byte
	for i := range labels {
		start := all.Len()
		all.Write(strconv.AppendInt(digits[:0], int64(first+i), 10))
		labels[i] = all.String()[start:]
	}
	return labels
}

// Keyword takes the line's keyword and the colon after it, if there is one.
func (p *Parser) Keyword() string {
	line := p.Rest
	key, _, _ := strings.Cut(p.Field(), ":")
	p.Rest = line[len(key):]
	if p.More() && p.Rest[0] == ':' {
		p.Rest = p.Rest[1:]
	}
	return strings.ToUpper(key)
}

// FieldsAhead counts the fields of the later lines, and leaves them unread.
func (p *Parser) FieldsAhead() (fields int) {
	for ahead := *p; ahead.MoreInFile(); ahead.Field() {
		fields++
	}
	return fields
}

// EndList refuses anything after the items that the header promised.
func (p *Parser) EndList(headerLine, promised, found int, noun string) {
	p.CheckCount(headerLine, promised, found, noun)
	if p.MoreInFile() {
		p.Fail("the header promises %s, but the file goes on after them; correct the header", source.Plural(promised, noun))
	}
}
