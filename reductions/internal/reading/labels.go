package reading

import (
	"cmp"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// LabelSet numbers the labels of a problem file.
type LabelSet struct {
	Labels []string
	index  map[string]int
	// ListedIn names the key that lists all labels, or is "" if any may turn up.
	ListedIn string
}

// IndexOf numbers labels in their order.
func IndexOf(labels []string) *LabelSet {
	set := &LabelSet{index: make(map[string]int, len(labels))}
	for _, label := range labels {
		set.Add(label)
	}
	return set
}

// Add returns the index of a label, which it adds if it is new.
func (s *LabelSet) Add(label string) int {
	i, known := s.index[label]
	if !known {
		i, s.index[label], s.Labels = len(s.Labels), len(s.Labels), append(s.Labels, label)
	}
	return i
}

// Find returns the index of a label that stands at a value.
func (s *LabelSet) Find(label string, at document.Value) int {
	i, known := s.index[label]
	if !known {
		at.Failf("%.60q is not among the %s", label, s.ListedIn)
	}
	return i
}

// Of returns the index of the label that a value holds.
func (s *LabelSet) Of(v document.Value) int { return s.Find(v.Label(), v) }

// Labels reads the key that lists all labels, or their number. Without that key
// they are the labels of uses: in the order of first use or, if all are integers, by size.
func (in *Input) Labels(key string, uses []document.Value) *LabelSet {
	set := IndexOf(nil)
	switch listed := in.Get(key); {
	case listed.IsList():
		for i, item := range listed.Items() {
			if set.Add(item.Label()) != i {
				item.Failf("%.60q is listed twice", item.Label())
			}
		}
	case listed.Present():
		count := listed.Whole(0)
		if err := in.Limits.Allow(count, 0); err != nil {
			listed.Failf("%v", err)
		} else {
			set = IndexOf(lists.Numbered("", int(count)))
		}
	default:
		for _, use := range uses {
			set.Add(use.Label())
		}
		if numbers, ok := lists.AsIntegers(set.Labels); ok {
			slices.SortFunc(set.Labels, func(a, b string) int { return cmp.Compare(numbers[set.index[a]], numbers[set.index[b]]) })
			set = IndexOf(set.Labels)
		}
	}
	set.ListedIn = key
	return set
}

// Names reads the labels of things that a file lists by position.
func (in *Input) Names(key string, count int) []string {
	if !in.Get(key).Present() {
		return lists.Numbered("", count)
	}
	labels := in.Labels(key, nil).Labels
	in.ExpectCount(in.Get(key), len(labels), count)
	return labels
}

// ExpectCount refuses a list of the wrong length.
func (in *Input) ExpectCount(at document.Value, got, want int) {
	if got != want {
		at.Failf("expected %d items, not %d", want, got)
	}
}

// Weights reads a number for each label: a list in their order, or a table in
// which those left out have 1. It returns nil if the key is absent.
func (in *Input) Weights(key string, set *LabelSet, least float64) []float64 {
	v := in.Get(key)
	if !v.Present() || in.Err() != nil {
		return nil
	}
	if v.IsList() {
		weights := document.Each(v, func(item document.Value) float64 { return item.AtLeast(least) })
		in.ExpectCount(v, len(weights), len(set.Labels))
		return weights
	}
	weights := lists.Ones(len(set.Labels))
	for _, label := range v.Keys() {
		if i := set.Find(label, v.Get(label)); in.Err() == nil {
			weights[i] = v.Get(label).AtLeast(least)
		}
	}
	return weights
}

// RequireOrder refuses a list of weights for labels that have no evident order.
func (in *Input) RequireOrder(key, listedIn string, labels []string) {
	if _, numbers := lists.AsIntegers(labels); in.Get(key).IsList() && in.Data == nil && !numbers && !in.Get(listedIn).Present() {
		in.Get(key).Failf("a list needs the key %q to give its order; or write a table, as in { %s = 2 }", listedIn, answers.Word(labels[0]))
	}
}

// Wholes reads a list of whole numbers, which must be there.
func (in *Input) Wholes(key string, least float64) []float64 {
	list := in.Get(key).Require("[3, 5, 8]")
	numbers := document.Each(list, func(item document.Value) float64 { return item.Whole(least) })
	if len(numbers) == 0 {
		list.Failf("the list is empty")
	}
	return numbers
}

// Amounts reads a list of numbers that are not negative.
func (in *Input) Amounts(key string, length int) []float64 {
	list := in.Get(key).Require("[3, 5, 8]")
	amounts := document.Each(list, func(v document.Value) float64 { return v.AtLeast(0) })
	in.ExpectCount(list, len(amounts), length)
	return amounts
}
