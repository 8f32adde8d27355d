package reductions

import (
	"github.com/oscgen/oscgen/reductions/internal/answers"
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
}

func solutionOf(s answers.Solution) Solution {
	return Solution{
		Vertices: s.Vertices, Colors: s.Colors, Tour: s.Tour, Path: s.Path, Edges: s.Edges, Sets: s.Sets, Elements: s.Elements,
		Items: s.Items, Order: s.Order, Assignment: s.Assignment, Values: s.Values, Spins: s.Spins, Maze: s.Maze,
	}
}
