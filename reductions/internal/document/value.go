package document

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Value is a place in a document. If the file has nothing there, it reads as zero.
type Value struct {
	doc  *Document
	path toml.Key
	key  string
	// item is the index in the key's array, or −1.
	item int
	raw  any
}

// Present reports whether the file gives this value.
func (v Value) Present() bool { return v.raw != nil }

// Get returns the value of a key in a table.
func (v Value) Get(key string) Value {
	path := append(slices.Clone(v.path), key)
	return Value{v.doc, path, path.String(), -1, as[map[string]any](v, "a table")[key]}
}

// Failf records an error at this value.
func (v Value) Failf(format string, args ...any) {
	if v.doc.err != nil {
		return
	}
	cause, line := fmt.Sprintf(format, args...), 0
	if v.Present() && v.key != "" {
		where := v.key
		if v.item >= 0 {
			where += ", item " + strconv.Itoa(v.item+1)
		}
		cause, line = where+": "+cause, v.doc.lineOf(v.path, v.item)
	}
	v.doc.err = source.Errorf(v.doc.name, line, "%s", cause)
}

// Require fails if the value is absent, and shows an example of it.
func (v Value) Require(example string) Value {
	if !v.Present() {
		v.Failf("the key %q is missing; write it as in %[1]s = %s", v.key, example)
	}
	return v
}

func as[T any](v Value, wanted string) T {
	value, ok := v.raw.(T)
	if !ok && v.Present() {
		v.Failf("expected %s, not %s", wanted, v.shown())
	}
	return value
}

func (v Value) shown() string {
	const longest = 40
	switch raw := v.raw.(type) {
	case []any:
		return "a list"
	case map[string]any, []map[string]any:
		return "a table"
	case string:
		return fmt.Sprintf("the text %.*q", longest, raw)
	case float64:
		if text := strconv.FormatFloat(raw, 'g', -1, 64); strings.Trim(text, "-0123456789") == "" {
			return text + ".0"
		}
	}
	return fmt.Sprint(v.raw)
}

// IsList reports whether the value is an array.
func (v Value) IsList() bool { _, ok := v.raw.([]any); return ok }

// IsTable reports whether the value is a table.
func (v Value) IsTable() bool { _, ok := v.raw.(map[string]any); return ok }

// IsBool reports whether the value is true or false.
func (v Value) IsBool() bool { _, ok := v.raw.(bool); return ok }

// Items returns the items of an array.
func (v Value) Items() []Value {
	list := as[[]any](v, "a list")
	items := make([]Value, len(list))
	for i, raw := range list {
		items[i], items[i].raw = v, raw
		if v.item < 0 {
			items[i].item = i
		}
	}
	return items
}

// Tuple returns most items of an array, of which the first least must be present.
func (v Value) Tuple(least, most int, shape string) []Value {
	list, ok := v.raw.([]any)
	items := slices.Repeat([]Value{{doc: v.doc}}, most)
	if !ok || len(list) < least || len(list) > most {
		v.Failf("expected %s", shape)
	} else {
		copy(items, v.Items())
	}
	return items
}

// Text returns a string.
func (v Value) Text() string { return as[string](v, "text in quotes") }

// Bool returns a Boolean.
func (v Value) Bool() bool { return as[bool](v, "true or false") }

// Label returns an integer or a string, as a string.
func (v Value) Label() string {
	if number, ok := v.raw.(int64); ok {
		return strconv.FormatInt(number, 10)
	}
	return as[string](v, "an integer or text in quotes as a label")
}

// Number returns an integer or a float.
func (v Value) Number() float64 {
	const maxExact = 1 << 53
	whole, isWhole := v.raw.(int64)
	number := float64(whole)
	if !isWhole {
		number = as[float64](v, "a number")
	}
	if !(math.Abs(number) < maxExact) {
		v.Failf("%v is not a number below 2^53 (9.0e15), where sums stop being exact", v.raw)
		return 0
	}
	return number
}

// AtLeast returns a number with a lower bound.
func (v Value) AtLeast(least float64) float64 {
	number := v.Number()
	if v.Present() && number < least {
		v.Failf("%s is too small; it must be at least %g", v.shown(), least)
	}
	return number
}

// Whole returns a whole number with a lower bound.
func (v Value) Whole(least float64) float64 {
	number := v.AtLeast(least)
	if number != math.Trunc(number) {
		v.Failf("%s must be a whole number; scale all such numbers up until they are", v.shown())
	}
	return number
}

// Each applies read to the items of an array.
func Each[T any](v Value, read func(Value) T) []T {
	items := v.Items()
	values := make([]T, len(items))
	for i, item := range items {
		values[i] = read(item)
	}
	return values
}
