package reductions

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
)

// settle moves nodes, in random order, to the state nearest their field until none moves.
func settle(g *ir.Graph, random *rand.Rand) []ir.State {
	states := make([]ir.State, len(g.Nodes))
	for i, phase := range g.StartingPhases(random.Uint64()) {
		states[i], _ = ir.Nearest(phase, g.Q)
	}
	for moved := true; moved; {
		moved = false
		for _, i := range random.Perm(len(states)) {
			field := g.Nodes[i].Bias.Pull()
			for from, state := range states {
				field -= complex(g.Weight(from, i), 0) * state.Phasor(g.Q)
			}
			if next, _ := ir.Nearest(cmplx.Phase(field), g.Q); next != states[i] && g.Nodes[i].Clamp == nil {
				states[i], moved = next, true
			}
		}
	}
	return states
}

func TestEveryGateHasItsTruthTable(t *testing.T) {
	// Bit i of a table is the output for the inputs that spell i in binary.
	tables := map[string][]int{
		"buffer": {1: 0b10}, "not": {1: 0b01}, "and": {2: 0b1000, 0x80}, "nand": {2: 0b0111, 0x7f},
		"or": {2: 0b1110, 0xfe}, "nor": {2: 0b0001, 0x01}, "xor": {2: 0b0110, 0x96}, "xnor": {2: 0b1001, 0x69},
	}
	random := rand.New(rand.NewPCG(5, 6))
	for kind, byInputs := range tables {
		for inputs, truth := range byInputs {
			for i := 0; truth != 0 && i < int(math.Exp2(float64(inputs))); i++ {
				in := parse(t, fmt.Sprintf("problem = 'logic'\ninputs = {a = %d, b = %d, c = %d}\ngates = [['z', 'not', 'y'], ['y', %q, '%s']]",
					i&1, i>>1&1, i>>2, kind, strings.Join([]string{"a", "b", "c"}[:inputs], "', '")))
				for _, settings := range []Settings{{}, {Phases: 2}, {Encoding: ir.Paper}, {Encoding: ir.Paper, Phases: 3}} {
					e, err := in.Encode(settings)
					require.NoError(t, err)
					states := settle(e.Network.Graph, random)
					answer := e.Decode(states)
					require.True(t, answer.Valid, answer.Reason)
					assert.Equal(t, truth>>i&1, answer.Solution.Values["y"], "%s of %b", kind, i)
					states[4] = 1 - states[4]
					assert.False(t, e.Decode(states).Valid)
				}
			}
		}
	}
}
