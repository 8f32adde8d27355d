// Package document reads a TOML file value by value. Each complaint names the
// file, the line and the key. A document keeps its first error and then yields
// zero values, so that a reader checks once, at its end.
package document

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/agnivade/levenshtein"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Document is a parsed file.
type Document struct {
	name, text string
	root       map[string]any
	keys       []toml.Key
	err        error
}

// Empty returns a document without keys, whose errors name a file.
func Empty(name string) *Document { return &Document{name: name} }

// goType ends the decoder's message about a number that is out of range.
var goType = regexp.MustCompile(` for (int|float)64$`)

// Parse reads TOML.
func Parse(text source.Text) (*Document, error) {
	d := &Document{name: text.Name, text: text.Content}
	if line := d.tooDeep(); line > 0 {
		return nil, source.Errorf(d.name, line, "the values or keys are nested too deeply")
	}
	meta, err := toml.Decode(text.Content, &d.root)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		return nil, source.Errorf(d.name, syntax.Position.Line, "%s", goType.ReplaceAllString(strings.Join(strings.Fields(syntax.Message), " "), ""))
	}
	if err != nil {
		return nil, source.Errorf(d.name, 0, "%w", err)
	}
	d.keys = meta.Keys()
	return d, nil
}

// Err returns the first error.
func (d *Document) Err() error { return d.err }

// Stop records an error that already says where it is. It ignores nil.
func (d *Document) Stop(err error) {
	if d.err == nil {
		d.err = err
	}
}

// Root returns the top-level table.
func (d *Document) Root() Value { return Value{doc: d, item: -1, raw: d.root} }

// Get returns the value of a top-level key.
func (d *Document) Get(key string) Value { return d.Root().Get(key) }

// Only refuses the keys of a table that are not among the known ones.
func (v Value) Only(known ...string) {
	for _, key := range v.Keys() {
		if !slices.Contains(known, key) {
			hint := Suggest(key, known)
			if v.key != "" && strings.HasPrefix(hint, "choose") {
				hint += fmt.Sprintf(", or move it above the line [%s]", v.key)
			}
			v.Get(key).Failf("unknown key; %s", hint)
		}
	}
}

// Suggest names the choice that a word is nearly, or else all of them.
func Suggest(word string, choices []string) string {
	const longest = 64
	best, least := "", max(len(word)/3, 2)+1
	for _, choice := range choices {
		if d := levenshtein.ComputeDistance(strings.ToLower(word[:min(len(word), longest)]), choice); d < min(least, len(choice)) {
			best, least = choice, d
		}
	}
	if best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "choose from " + strings.Join(choices, ", ")
}

// Keys returns the keys of a table in the order of the file.
func (v Value) Keys() []string {
	table := as[map[string]any](v, "a table")
	depth, place := len(v.path), map[string]int{}
	for i, key := range slices.Backward(v.doc.keys) {
		if len(key) > depth && slices.Equal(key[:depth], v.path) {
			place[key[depth]] = i
		}
	}
	keys := slices.Sorted(maps.Keys(table))
	slices.SortStableFunc(keys, func(a, b string) int { return place[a] - place[b] })
	return keys
}
