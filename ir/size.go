package ir

import (
	"cmp"
	"fmt"
	"slices"
)

// Size counts the parts of a graph.
type Size struct {
	// Nodes includes clamped nodes; Oscillators does not.
	Nodes       int `json:"nodes"`
	Oscillators int `json:"oscillators"`
	// Links counts as the paper does: a pair of nodes once, even if it carries
	// two weights, and a node's bias as one link to a bias source.
	Links int `json:"links"`
	// Couplings counts one-way links between oscillators: a resistor each.
	Couplings int `json:"couplings"`
	// ClauseCells counts those, and Literals what they push. Links includes the literals.
	ClauseCells int `json:"clause_cells,omitzero"`
	Literals    int `json:"literals,omitzero"`
	// RowCells counts those, and Taps the variables that they name. Links includes the taps.
	RowCells int `json:"row_cells,omitzero"`
	Taps     int `json:"taps,omitzero"`
}

// Size counts the graph's nodes and links.
func (g *Graph) Size() Size {
	size := Size{Nodes: len(g.Nodes)}
	for _, n := range g.Nodes {
		if n.Clamp == nil {
			size.Oscillators++
		}
		if n.Bias != (Bias{}) {
			size.Links++
		}
	}
	for _, l := range g.Links {
		if g.Nodes[l.From].Clamp == nil && g.Nodes[l.To].Clamp == nil {
			size.Couplings++
		}
		if l.From < l.To || g.Weight(int(l.To), int(l.From)) == 0 {
			size.Links++
		}
	}
	for _, cell := range g.Cells {
		size.ClauseCells, size.Literals = size.ClauseCells+1, size.Literals+len(cell.Pushes)
	}
	for _, cell := range g.Rows {
		size.RowCells, size.Taps = size.RowCells+1, size.Taps+len(cell.Taps)
	}
	size.Links += size.Literals + size.Taps
	return size
}

// Weight returns the weight of the link from one node to another, or 0 if there is none.
func (g *Graph) Weight(from, to int) float64 {
	if i, found := slices.BinarySearchFunc(g.Links, Link{From: int32(from), To: int32(to)}, compareLinks); found {
		return g.Links[i].Weight
	}
	return 0
}

// The limits that apply where [Limits] leaves a field at zero.
const (
	defaultMaxOscillators = 2_000_000
	defaultMaxLinks       = 50_000_000
)

// Limits caps the size of a graph, so that a mistake fails at once instead of
// exhausting memory. Zero fields allow 2,000,000 oscillators and 50,000,000 links.
type Limits struct {
	Oscillators int
	// Links counts one-way links.
	Links int
}

// Allow returns an error, naming the size needed, if a graph of this size is
// over the limits. It takes floats so that callers' size formulas cannot overflow.
func (l Limits) Allow(oscillators, links float64) error {
	const maxIndex = 1<<31 - 2 // node IDs are int32
	maxOscillators := min(cmp.Or(l.Oscillators, defaultMaxOscillators), maxIndex)
	maxLinks := cmp.Or(l.Links, defaultMaxLinks)
	if oscillators <= float64(maxOscillators) && links <= float64(maxLinks) {
		return checkMemory(oscillators, links)
	}
	return fmt.Errorf("the network needs %.0f oscillators and %.0f links, and the limits are %d and %d; raise them with --max-oscillators and --max-links",
		oscillators, links, maxOscillators, maxLinks)
}
