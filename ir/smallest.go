package ir

import (
	"fmt"
	"math"
)

// smallestWeight is where the squares of weights, from which a schedule follows, begin to underflow.
const smallestWeight = 1e-150

// CheckSmallWeights reports a weight that is too close to zero for a circuit to be sized.
func (g *Graph) CheckSmallWeights() error {
	least := math.Inf(1)
	note := func(weights ...float64) {
		for _, w := range weights {
			if w != 0 {
				least = min(least, math.Abs(w))
			}
		}
	}
	for _, l := range g.Links {
		note(l.Weight)
	}
	for _, n := range g.Nodes {
		note(n.Bias.magnitude())
	}
	for _, cell := range g.Cells {
		for _, p := range cell.Pushes {
			note(p.Keep, p.Make, p.Boost)
		}
	}
	if least < smallestWeight {
		return fmt.Errorf("the network has a weight of %.3g, and a circuit cannot be sized for one below %g; multiply all weights by one factor, or leave out those that are too small to matter", least, smallestWeight)
	}
	return nil
}
