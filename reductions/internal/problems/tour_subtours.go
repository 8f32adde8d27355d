package problems

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// subtourRows keeps close-knit groups of cities from closing a loop of their own: s cities have at most s − 1 legs
// among them. Every tour meets these rows, so they only steer. The groups follow from the distances alone.
func subtourRows(names []string, legs []leg, symmetric bool) (rows []encoding.Row) {
	const termsPerLeg, fewestTerms = 8, 4096
	n, byLength := len(names), lists.FirstIndexes(len(legs))
	slices.SortStableFunc(byLength, func(a, b int) int { return cmp.Compare(legs[a].length, legs[b].length) })
	legsAt := make([][]int, n)
	for _, i := range byLength {
		legsAt[legs[i].from], legsAt[legs[i].to] = append(legsAt[legs[i].from], i), append(legsAt[legs[i].to], i)
	}
	seen, terms := map[string]bool{}, 0
	add := func(groups [][]int, room int) {
		for _, group := range smallerSides(n, groups) {
			key := fmt.Sprint(group)
			if seen[key] || len(group) < 2 || symmetric && len(group) < 3 {
				continue
			}
			r := subtourRow(names, legs, legsAt, group)
			if terms+len(r.C) > room {
				return
			}
			rows, seen[key], terms = append(rows, r), true, terms+len(r.C)
		}
	}
	add(slices.Concat(neighbourhoods(legs, legsAt), clusters(n, legs, byLength, 0), clusters(n, legs, byLength, 0.5)), max(termsPerLeg*len(legs), fewestTerms))
	if terms < fewestTerms {
		add(grownGroups(legs, legsAt), fewestTerms)
	}
	return rows
}

// smallerSides replaces a group of most cities by the rest, which give the same row with fewer legs. It sorts the groups by size.
func smallerSides(n int, groups [][]int) [][]int {
	for i, group := range groups {
		if member := answers.Membership(n, group); 2*len(group) > n || 2*len(group) == n && !member[0] {
			groups[i] = lists.Where(n, func(v int) bool { return !member[v] })
		}
		slices.Sort(groups[i])
	}
	slices.SortFunc(groups, func(a, b []int) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return groups
}

func subtourRow(names []string, legs []leg, legsAt [][]int, group []int) encoding.Row {
	const shown = 6
	r, member := encoding.Row{B: lists.Count(group) - 1}, answers.Membership(len(names), group)
	var ways []float64 // each city's shortest one out of the group
	for _, v := range group {
		left := false
		for _, i := range legsAt[v] {
			if l := legs[i]; member[l.from] != member[l.to] && !left {
				ways, left = append(ways, l.length), true
			} else if l.from == v && member[l.to] {
				r.C, r.Variables = append(r.C, 1), append(r.Variables, i)
			}
		}
	}
	if slices.Sort(ways); len(ways) > 0 {
		r.Price = ways[min(1, len(ways)-1)]
	}
	words := lists.Pick(names, group[:min(len(group), shown)])
	for i := range words {
		words[i] = answers.Word(words[i])
	}
	if r.Name = "no loop within " + strings.Join(words, ", "); len(group) > shown {
		r.Name += fmt.Sprintf(" and %d more", len(group)-shown)
	}
	return r
}

// neighbourhoods returns each city with its few nearest ones, in several sizes.
func neighbourhoods(legs []leg, legsAt [][]int) (groups [][]int) {
	const largest = 6
	for v, nearest := range legsAt {
		group := []int{v}
		for _, i := range nearest {
			if other := legs[i].from + legs[i].to - v; len(group) < largest && !slices.Contains(group, other) {
				group = append(group, other)
				groups = append(groups, slices.Clone(group))
			}
		}
	}
	return groups
}

// grownGroups starts from each city, and adds one city after another: that whose two shortest legs into the group are the shortest.
func grownGroups(legs []leg, legsAt [][]int) (groups [][]int) {
	const largest = 32
	n := len(legsAt)
	for first := range n {
		group, ties := []int{first}, map[int][]float64{}
		for len(group) < min(n-2, largest) {
			newest := group[len(group)-1]
			delete(ties, newest)
			for _, i := range legsAt[newest] {
				if other := legs[i].from + legs[i].to - newest; !slices.Contains(group, other) {
					ties[other] = append(ties[other], legs[i].length)
					slices.Sort(ties[other])
				}
			}
			if len(ties) == 0 {
				break
			}
			way := func(v int) float64 { return ties[v][0] + ties[v][min(1, len(ties[v])-1)] }
			group = append(group, slices.MinFunc(slices.Collect(maps.Keys(ties)), func(a, b int) int { return cmp.Or(cmp.Compare(way(a), way(b)), a-b) }))
			groups = append(groups, slices.Clone(group))
		}
	}
	return groups
}

// clusters goes through the legs from the shortest on, and joins two clusters once it has seen a share of
// the pairs between them. A share of 0 is single linkage. It returns every cluster that it made.
func clusters(n int, legs []leg, byLength []int, share float64) (all [][]int) {
	clusterOf, members, seen := lists.FirstIndexes(n), make([][]int, n), make([]map[int]int, n)
	for v := range n {
		members[v], seen[v] = []int{v}, map[int]int{}
	}
	// Larger ones are too costly to list, and have too many legs for a row.
	const largest = 256
	for _, i := range byLength {
		a, b := clusterOf[legs[i].from], clusterOf[legs[i].to]
		if a == b || len(members[a])+len(members[b]) > largest {
			continue
		}
		seen[a][b]++
		if seen[b][a]++; float64(seen[a][b]) < share*lists.Count(members[a])*lists.Count(members[b]) {
			continue
		}
		for other, pairs := range seen[b] {
			seen[a][other] += pairs
			seen[other][a] += pairs
			delete(seen[other], b)
		}
		delete(seen[a], a)
		for _, v := range members[b] {
			clusterOf[v] = a
		}
		members[a] = slices.Concat(members[a], members[b])
		all = append(all, slices.Clone(members[a]))
	}
	return all
}
