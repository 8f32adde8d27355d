package ir

import (
	"bufio"
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLongListsAreWrittenAsShortOnesAre(t *testing.T) {
	var m Model
	first := m.NewVar(`"links":[{"products":[`)
	for range 5000 {
		next := m.NewVar("x")
		m.AddProduct(1.5, first, next)
		m.AddClause(1, first, -next)
	}
	g, err := Lower(&m, LowerOptions{Clauses: SwitchedClauses})
	require.NoError(t, err)
	_, lists := g.withoutLongLists()
	require.Len(t, lists, 5)
	network := &Network{Title: `"nodes":[`, Graph: g, Schedule: AmplifiedSchedule(g, "")}

	var got, want bytes.Buffer
	require.NoError(t, network.WriteJSON(&got))
	version, _ := network.version()
	whole, err := compactJSON(document{header{formatName, version}, network.Title, network.Schedule, g})
	require.NoError(t, err)
	out := bufio.NewWriter(&want)
	writeRecordLines(out, whole)
	require.NoError(t, out.Flush())
	require.True(t, bytes.Equal(want.Bytes(), got.Bytes()))
}
