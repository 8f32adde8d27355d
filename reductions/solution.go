package reductions

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Solution holds an answer in the input's labels. Each problem sets the fields that suit it.
type Solution struct {
	// Vertices is a chosen set, or one side of a cut.
	Vertices []string `json:"vertices,omitzero"`
	// Colors count from 0.
	Colors map[string]int `json:"colors,omitzero"`
	// Tour visits every vertex once; Path leads from a source to a target.
	Tour  []string    `json:"tour,omitzero"`
	Path  []string    `json:"path,omitzero"`
	Edges [][2]string `json:"edges,omitzero"`
	// Sets, Elements and Items are the chosen ones. Order lists jobs.
	Sets     []string `json:"sets,omitzero"`
	Elements []string `json:"elements,omitzero"`
	Items    []string `json:"items,omitzero"`
	Order    []string `json:"order,omitzero"`
	// Assignment has a signed DIMACS literal for each variable.
	Assignment []int `json:"assignment,omitzero"`
	// Values has the value of each named variable or signal: 0 or 1, or an integer within its bounds.
	Values map[string]int `json:"values,omitzero"`
	// Spins has 1 or −1 for each spin.
	Spins map[string]int `json:"spins,omitzero"`
	// Maze is the drawing, with a * on each cell of the route.
	Maze []string `json:"maze,omitzero"`

	// lines, if set, say it better than the lists above.
	lines []string
}

func (s Solution) text() []string {
	if s.lines != nil {
		return s.lines
	}
	var lines []string
	for _, part := range []struct {
		name   string
		labels []string
	}{{"vertices", s.Vertices}, {"tour", s.Tour}, {"path", s.Path}, {"sets", s.Sets}, {"elements", s.Elements}, {"items", s.Items}} {
		if part.labels != nil {
			lines = append(lines, listLine(part.name, part.labels))
		}
	}
	for _, e := range s.Edges {
		lines = append(lines, listLine("edge", e[:]))
	}
	return lines
}

func listLine(name string, labels []string) string {
	words := []string{name + ":"}
	for _, label := range labels {
		words = append(words, word(label))
	}
	return strings.Join(words, " ")
}

// word quotes a label that would not read as one word, or that could steer a terminal.
func word(label string) string {
	if label == "" || strings.ContainsFunc(label, func(r rune) bool { return r == ' ' || r == '"' || !unicode.IsPrint(r) }) {
		return strconv.Quote(label)
	}
	return label
}

func formatNumber(v float64) string { return strconv.FormatFloat(tidy(v), 'f', -1, 64) }

// pick returns the labels at the indexes.
func pick(labels []string, indexes []int) []string {
	picked := make([]string, len(indexes))
	for i, index := range indexes {
		picked[i] = labels[index]
	}
	return picked
}

// grouped describes a colour for each label, with a line for each colour.
func grouped(labels []string, colors []int, name func(color int) string) Solution {
	s, members := Solution{Colors: make(map[string]int, len(labels))}, map[int][]string{}
	for v, color := range colors {
		s.Colors[labels[v]], members[color] = color, append(members[color], labels[v])
	}
	for _, color := range slices.Sorted(maps.Keys(members)) {
		s.lines = append(s.lines, listLine(name(color), members[color]))
	}
	return s
}

// assigned describes the true variables among those with these labels. A variable
// is numbered by its label if all labels are positive integers, and else by its position.
func assigned(labels []string, chosen []int) Solution {
	s := Solution{Values: make(map[string]int, len(labels)), Assignment: make([]int, len(labels))}
	numbers, byLabel := asIntegers(labels)
	byLabel = byLabel && !slices.ContainsFunc(numbers, func(n int) bool { return n < 1 })
	for v, label := range labels {
		if s.Values[label], s.Assignment[v] = 0, -(v + 1); byLabel {
			s.Assignment[v] = -numbers[v]
		}
	}
	for _, v := range chosen {
		s.Values[labels[v]], s.Assignment[v] = 1, -s.Assignment[v]
	}
	s.lines = []string{listLine("variables at 1", pick(labels, chosen))}
	return s
}
