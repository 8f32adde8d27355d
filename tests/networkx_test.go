package tests

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// modelsPython returns the Python that has dimod, HiGHS, NetworkX and their like.
func modelsPython(t *testing.T) string {
	t.Helper()
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	python := filepath.Join(cache, "oscgen", "python-models", "bin", "python")
	require.FileExists(t, python, "run tests/setup-models.sh")
	return python
}

func TestCutsAgreeWithNetworkX(t *testing.T) {
	written := execute(t, "", modelsPython(t), filepath.Join(root, "tests", "networkx_files.py"), t.TempDir())
	require.Zero(t, written.Status, written.Stderr)
	var files []struct {
		Path string
		// Directed says that the graph is directed, and that its file does not say so.
		Directed bool
		Vertices []string
		Cuts     []struct {
			Side   []string
			Weight float64
		}
	}
	require.NoError(t, json.Unmarshal([]byte(written.Stdout), &files))
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file.Path), func(t *testing.T) {
			in, err := reductions.Load(file.Path, reductions.LoadOptions{Problem: "max-cut", Directed: file.Directed})
			require.NoError(t, err)
			labels := in.Sketch().Labels
			require.ElementsMatch(t, file.Vertices, labels)
			encoded, err := in.Encode(in.Settings)
			require.NoError(t, err)
			for _, cut := range file.Cuts {
				// The first nodes are the vertices.
				states := slices.Repeat([]ir.State{ir.F}, len(encoded.Network.Graph.Nodes))
				for vertex, label := range labels {
					if slices.Contains(cut.Side, label) {
						states[vertex] = ir.T
					}
				}
				answer := encoded.Judge(states)
				require.True(t, answer.Valid, answer.Reason)
				assert.InDelta(t, cut.Weight, answer.Objective, 1e-9)
			}
		})
	}
}
