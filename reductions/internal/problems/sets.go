package problems

import (
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// family is a family of sets.
type family struct {
	Names, Elements []string
	// members has each set's elements, without repeats.
	members [][]int
	// weights has one for each set.
	weights []float64
}

// readFamily reads the sets, with their weights from a key of that name, if there is one.
func readFamily(in *reading.Input, weightKey string) *family {
	f := &family{}
	if in.Data != nil {
		f.Elements = in.Data.Sets.Elements
		for _, set := range in.Data.Sets.Sets {
			members := make([]int, len(set.Members))
			for i, m := range set.Members {
				members[i] = int(m)
			}
			f.Names, f.members, f.weights = append(f.Names, set.Label), append(f.members, members), append(f.weights, set.Cost)
		}
		if weightKey == "" && !lists.AllOnes(f.weights) {
			in.Notes = append(in.Notes, in.Name+" ignores the costs of sets")
		}
		return f
	}
	sets := in.Get("sets").Require("[[1, 2], [2, 3]]")
	var members [][]document.Value
	if sets.IsTable() {
		f.Names = sets.Keys()
		for _, name := range f.Names {
			if set := sets.Get(name); slices.Contains(in.Keys, name) || !set.IsList() && slices.Contains(reading.FileKeys, name) {
				set.Failf("this key would name a set; move it above the line [sets], or give the set another name")
			}
			members = append(members, sets.Get(name).Items())
		}
	} else {
		members = document.Each(sets, document.Value.Items)
		f.Names = lists.Numbered("", len(members))
	}
	elements := in.Labels("elements", slices.Concat(members...))
	f.Elements = elements.Labels
	for _, list := range members {
		set := make([]int, len(list))
		for i, item := range list {
			set[i] = elements.Of(item)
		}
		slices.Sort(set)
		f.members = append(f.members, slices.Compact(set))
	}
	f.weights = weightsOrOnes(in, weightKey, f.Names, "sets")
	return f
}

func weightsOrOnes(in *reading.Input, key string, labels []string, noun string) []float64 {
	set := reading.IndexOf(labels)
	set.ListedIn = noun
	if weights := in.Weights(key, set, reading.AnyNumber); weights != nil {
		return weights
	}
	return lists.Ones(len(labels))
}

// holders lists, for each element, the sets that contain it.
func (f *family) holders() [][]int {
	holders := make([][]int, len(f.Elements))
	for set, members := range f.members {
		for _, element := range members {
			holders[element] = append(holders[element], set)
		}
	}
	return holders
}

// timesCovered counts the chosen sets that contain each element. It is for validators.
func (f *family) timesCovered(chosen []int) []int {
	times := make([]int, len(f.Elements))
	for _, set := range chosen {
		for _, element := range f.members[set] {
			times[element]++
		}
	}
	return times
}

func (f *family) Describe(candidate []int) answers.Solution {
	return answers.Solution{Sets: lists.Pick(f.Names, candidate)}
}

// firstEmpty returns the index of the first empty group, or −1.
func firstEmpty(groups [][]int) int {
	return slices.IndexFunc(groups, func(group []int) bool { return len(group) == 0 })
}
