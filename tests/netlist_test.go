package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

func TestEveryExamplesNetlistPassesTheChecker(t *testing.T) {
	eachExample(t, func(t *testing.T, name string) {
		in, err := reductions.Read(strings.NewReader(fileText(t, example(name))), example(name), reductions.LoadOptions{})
		require.NoError(t, err)
		for _, output := range []ir.Output{ir.Retimed, ir.Analog} {
			for _, coupling := range []ir.Coupling{ir.Amplified, ir.Passive} {
				in.Settings.Output, in.Settings.Coupling = output, coupling
				if in.Settings.ClauseKind = ir.OscillatorClauses; in.Settings.AllowSwitching() {
					in.Settings.ClauseKind = ir.SwitchedClauses
				}
				encoded, err := in.Encode(in.Settings)
				require.NoError(t, err)
				c, err := emit.Build(encoded.Network, emit.DefaultProfile(), 1)
				require.NoError(t, err)
				require.Equal(t, coupling == ir.Amplified, c.Cell.Amplified())
				network := c.Network(netlist.Ground)
				assert.NoError(t, c.Library().CheckNetwork(network.Pins(), network.Elements()), "%s, %s", output, coupling)
			}
		}
	})
}
