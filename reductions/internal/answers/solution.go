package answers

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Solution is an answer in the input's labels. The public type of the same name says what each field means.
type Solution struct {
	Vertices, Tour, Path, Sets, Elements, Items, Order, Maze []string
	Colors, Values, Spins                                    map[string]int
	Edges                                                    [][2]string
	Assignment                                               []int
	// Lines, if set, say it better than the lists above.
	Lines []string
}

// Text returns the lines that a person reads.
func (s Solution) Text() []string {
	if s.Lines != nil {
		return s.Lines
	}
	var lines []string
	for _, part := range []struct {
		name   string
		labels []string
	}{{"vertices", s.Vertices}, {"tour", s.Tour}, {"path", s.Path}, {"sets", s.Sets}, {"elements", s.Elements}, {"items", s.Items}} {
		if part.labels != nil {
			lines = append(lines, ListLine(part.name, part.labels))
		}
	}
	for _, e := range s.Edges {
		lines = append(lines, ListLine("edge", e[:]))
	}
	return lines
}

// ListLine writes a name and its labels on one line.
func ListLine(name string, labels []string) string {
	words := []string{name + ":"}
	for _, label := range labels {
		words = append(words, Word(label))
	}
	return strings.Join(words, " ")
}

// Word quotes a label that would not read as one word, or that could steer a terminal.
func Word(label string) string {
	if label == "" || strings.ContainsFunc(label, func(r rune) bool { return r == ' ' || r == '"' || !unicode.IsPrint(r) }) {
		return strconv.Quote(label)
	}
	return label
}

// Grouped describes a colour for each label, with a line for each colour.
func Grouped(labels []string, colors []int, name func(color int) string) Solution {
	s, members := Solution{Colors: make(map[string]int, len(labels))}, map[int][]string{}
	for v, color := range colors {
		s.Colors[labels[v]], members[color] = color, append(members[color], labels[v])
	}
	for _, color := range slices.Sorted(maps.Keys(members)) {
		s.Lines = append(s.Lines, ListLine(name(color), members[color]))
	}
	return s
}

// Assigned describes the true variables among those with these labels. A variable
// is numbered by its label if all labels are positive integers, and else by its position.
func Assigned(labels []string, chosen []int) Solution {
	s := Solution{Values: make(map[string]int, len(labels)), Assignment: make([]int, len(labels))}
	numbers, byLabel := lists.AsIntegers(labels)
	byLabel = byLabel && !slices.ContainsFunc(numbers, func(n int) bool { return n < 1 })
	for v, label := range labels {
		if s.Values[label], s.Assignment[v] = 0, -(v + 1); byLabel {
			s.Assignment[v] = -numbers[v]
		}
	}
	for _, v := range chosen {
		s.Values[labels[v]], s.Assignment[v] = 1, -s.Assignment[v]
	}
	s.Lines = []string{ListLine("variables at 1", lists.Pick(labels, chosen))}
	return s
}
