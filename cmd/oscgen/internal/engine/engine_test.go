package engine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// ngspice was measured at 0.5 s a cycle for a formula of this size.
func TestEstimateAllowsForClauseCells(t *testing.T) {
	c := &emit.Circuit{
		Cycles: 100 - emit.ReadoutCycles, Oscillators: make([]emit.Oscillator, 20),
		Switching: &emit.Switching{Clauses: slices.Repeat([]emit.Clause{{Pushes: make([]ir.Push, 3)}}, 91)},
	}
	assert.InEpsilon(t, 50, Estimate(c).Seconds(), 0.15)
}
