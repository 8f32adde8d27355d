package graphs

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// value is a piece of text and its line. Line 0 says that there is none.
type value struct {
	text string
	line int
}

// attribute has a value for some of the vertices or edges, by their index.
type attribute struct {
	values   []value
	fallback value
}

func (a *attribute) of(item int) value {
	if item < len(a.values) && a.values[item].line > 0 {
		return a.values[item]
	}
	return a.fallback
}

// hasNumbers is false for an attribute whose values were not kept.
func (a *attribute) hasNumbers() bool {
	isNumber := func(v value) bool { return v.line > 0 && scan.LooksNumeric(v.unwrapped()) }
	return a != nil && (isNumber(a.fallback) || slices.ContainsFunc(a.values, isNumber))
}

func (a *attribute) set(item int, v value) {
	if missing := item + 1 - len(a.values); missing > 0 {
		a.values = append(a.values, make([]value, missing)...)
	}
	a.values[item] = v
}

// attributes are those of all vertices, of all edges, or of the graph. It keeps
// the values of the useful ones, and the names of all for a note.
type attributes struct {
	// useful names are compared without regard to case.
	useful []string
	names  []string
	byName map[string]*attribute
}

func edgeAttributes(options scan.Options) attributes {
	if options.Weight != "" {
		return attributes{useful: []string{options.Weight}}
	}
	return attributes{useful: weightNames}
}

// named records a name. It returns nil if the attribute's values are not needed.
func (s *attributes) named(name string) *attribute {
	a, known := s.byName[name]
	if known {
		return a
	}
	if s.byName == nil {
		s.byName = map[string]*attribute{}
	}
	if indexFold(s.useful, name) >= 0 {
		a = &attribute{}
	}
	s.names, s.byName[name] = append(s.names, name), a
	return a
}

// indexFold finds a name as it is spelled or, failing that, in another case.
func indexFold(names []string, name string) int {
	if at := slices.Index(names, name); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// find returns a useful attribute and its name in the file, or nil.
func (s *attributes) find(name string) (*attribute, string) {
	if at := indexFold(s.names, name); at >= 0 {
		return s.byName[s.names[at]], s.names[at]
	}
	return nil, ""
}

// markUsed keeps an attribute out of the note on those that were ignored.
func (s *attributes) markUsed(name string) {
	s.names = slices.DeleteFunc(s.names, func(other string) bool { return other == name })
}

// setAttribute gives an item a value from the current line, and refuses a second one.
func (r *Reader) setAttribute(s *attributes, item int, name, text string) {
	a := s.named(name)
	if a == nil {
		return
	}
	if item < len(a.values) && a.values[item].line > 0 && a.values[item].text != text {
		r.Fail("%s has two values, %s and %s; give it one", source.Quote(name), source.Quote(a.values[item].text), source.Quote(text))
	}
	a.set(item, value{text, r.Line})
}

// listOf quotes the first few names.
func listOf(names []string) string {
	const most = 8
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = source.Quote(names[i])
	}
	return joinSome(quoted, len(names))
}

// joinSome lists the first items out of a total.
func joinSome(items []string, total int) string {
	if total > len(items) {
		return fmt.Sprintf("%s and %d more", strings.Join(items, ", "), total-len(items))
	}
	if total > 1 {
		return strings.Join(items[:total-1], ", ") + " and " + items[total-1]
	}
	return strings.Join(items, "")
}

// noteIgnored names what was not used, as in `the column "a" was ignored`.
func (r *Reader) noteIgnored(noun string, names []string, advice string) {
	if len(names) == 1 {
		r.Note("the %s %s was ignored%s", noun, listOf(names), advice)
	} else if len(names) > 1 {
		r.Note("the %ss %s were ignored%s", noun, listOf(names), advice)
	}
}

// weightAdvice ends a note on ignored columns or attributes, unless the user has chosen.
func (r *Reader) weightAdvice() string {
	if r.Options.Weight != "" {
		return ""
	}
	return "; --weight NAME chooses the weights"
}

// chooseWeight returns the attribute of the edges that holds their weights, or nil.
func (r *Reader) chooseWeight(s *attributes) (*attribute, string) {
	if r.Options.Weight == scan.NoWeight {
		return nil, ""
	}
	if a, name := s.find(cmp.Or(r.Options.Weight, "weight")); a != nil {
		return a, name
	}
	likely := slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return !s.byName[name].hasNumbers() })
	switch {
	case r.Options.Weight != "":
		r.FailAt(0, "--weight names %s, but the edges have no such attribute; they have %s", source.Quote(r.Options.Weight), cmp.Or(listOf(s.names), "none"))
	case len(likely) > 1:
		r.FailAt(0, "the edges have the attributes %s; say which holds the weights with --weight NAME, or use --weight none", listOf(likely))
	case len(likely) == 1:
		r.Note("the edge attribute %s was taken to hold the weights", source.Quote(likely[0]))
		return s.byName[likely[0]], likely[0]
	}
	return nil, ""
}

// weighEdges gives the edges, which are not yet merged, their weights. A missing
// "weight" is 1 in NetworkX, Graphviz and Gephi; other attributes have no such rule.
func (r *Reader) weighEdges(s *attributes) {
	if weights, name := r.chooseWeight(s); weights != nil && r.Err == nil {
		r.Graph.Weighted = true
		missing := 0
		for i := range r.Graph.Edges {
			edge := &r.Graph.Edges[i]
			switch v := weights.of(i); {
			case v.line > 0:
				edge.Weight = r.numberIn(v, "the weight")
			case strings.EqualFold(name, "weight"):
				missing++
			default:
				r.FailAt(int(edge.Line), "this edge has no %s; give every edge one, or use --weight none", source.Quote(name))
			}
			if r.Err != nil {
				return
			}
		}
		r.noteMissingWeights(missing, "edge")
		s.markUsed(name)
	}
	r.noteIgnored("edge attribute", s.names, r.weightAdvice())
}

func (r *Reader) noteMissingWeights(missing int, noun string) {
	if missing > 0 {
		r.Note("%s without a weight got the weight 1", source.Plural(missing, noun))
	}
}

// wrappedNumber matches how NumPy, PyTorch and decimal print a number, as in
// "np.float64(3.0)". NetworkX passes that on, in GML as capitals.
var wrappedNumber = regexp.MustCompile(`(?i)^(?:(?:np|numpy)\.\w+|array|tensor|Decimal)\('?([^(),']*)'?(?:, *dtype=[\w.]+)?\)$`)

func (v value) unwrapped() string {
	text := strings.TrimSpace(v.text)
	if strings.HasSuffix(text, ")") {
		return wrappedNumber.ReplaceAllString(text, "$1")
	}
	return text
}

func (r *Reader) numberIn(v value, what string) float64 {
	r.Line = v.line
	return r.ToNumber(v.unwrapped(), what)
}

// applyWeightOption serves --weight in the formats whose edges have at most one number, without a name.
func (r *Reader) applyWeightOption() {
	switch name := r.Options.Weight; {
	case name == scan.NoWeight:
		r.Graph.Weighted = false
		for i := range r.Graph.Edges {
			r.Graph.Edges[i].Weight = 1
		}
	case name == "":
	case !r.Graph.Weighted:
		r.FailAt(0, "--weight names %s, but the edges of this file have no weights", source.Quote(name))
	case name != "3" && !strings.EqualFold(name, "weight"):
		r.FailAt(0, `--weight names %s, but the edges of this file have one number, "weight"; leave the flag out, or use --weight none`, source.Quote(name))
	}
}
