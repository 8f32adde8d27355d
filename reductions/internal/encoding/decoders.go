package encoding

import "github.com/oscgen/oscgen/ir"

// Decoder reads a candidate from the states of a graph's nodes.
type Decoder func(states []ir.State) ([]int, error)

// TrueAmong reads which of the first n nodes are in state T.
func TrueAmong(n int) Decoder {
	return func(states []ir.State) ([]int, error) {
		chosen := make([]int, 0, n)
		for v, state := range states[:n] {
			if state == ir.T {
				chosen = append(chosen, v)
			}
		}
		return chosen, nil
	}
}

// StatesOf reads the states of the first n nodes.
func StatesOf(n int) Decoder {
	return func(states []ir.State) ([]int, error) {
		colors := make([]int, n)
		for v := range colors {
			colors[v] = int(states[v])
		}
		return colors, nil
	}
}

// IsTrue reports whether a variable's oscillator is in state T.
func IsTrue(states []ir.State, variable ir.Lit) bool { return states[variable.Var()] == ir.T }
