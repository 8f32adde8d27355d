package reductions

import (
	"bytes"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// inhibitedClique has the encoding of a large sparse graph, whatever its size.
type inhibitedClique struct{ problems.Clique }

func (c inhibitedClique) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	return c.ByInhibition(e)
}

func TestLongInhibitionFindsACliqueInNgspice(t *testing.T) {
	if os.Getenv("OSCGEN_LONG") == "" {
		t.Skip("a long run; use tests/run.sh --long")
	}
	// The clique is 1 to 4. A triangle and five edges are maximal too.
	const problem = `problem = "clique"
edges = [[1,2], [1,3], [1,4], [2,3], [2,4], [3,4], [4,5], [5,6], [6,7], [7,8], [6,8], [8,9], [9,10], [10,1]]`
	in, err := Read(strings.NewReader(problem), "problem.toml", LoadOptions{})
	require.NoError(t, err)
	in.problem = inhibitedClique{in.problem.(problems.Clique)}
	encoded, err := in.Encode(Settings{Coupling: ir.Amplified, RowKind: ir.MultiplierRows})
	require.NoError(t, err)

	solved := func(seed uint64, opened bool) bool {
		circuit, err := emit.Build(encoded.Network, emit.DefaultProfile(), seed)
		require.NoError(t, err)
		var deck bytes.Buffer
		require.NoError(t, spice.Write(&deck, circuit, spice.Options{}))
		text := deck.Bytes()
		if opened {
			text = regexp.MustCompile(`(?m)^Rrow.*\n`).ReplaceAll(text, nil)
			require.Less(t, len(text), deck.Len())
		}
		plot, err := ngspice.Simulator{}.Run(t.Context(), func(w io.Writer) error {
			_, err := w.Write(text)
			return err
		}, nil)
		require.NoError(t, err)
		result, err := spice.ReadOut(plot, encoded.Network.Graph)
		require.NoError(t, err)
		answer := encoded.Decode(ir.States(result.Final))
		t.Logf("seed %d, row opened %t, %d cycles: %v %s", seed, opened, result.Cycles, answer.Text, answer.Reason)
		return answer.Objective == 4
	}
	assert.False(t, solved(1, true))
	hits := 0
	for seed := range uint64(4) {
		if solved(seed+1, false) {
			hits++
		}
	}
	assert.GreaterOrEqual(t, hits, 2)
}
