package vacask

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheDeprecatedNamesStillWork(t *testing.T) {
	path := filepath.Join(t.TempDir(), "vacask")
	_, err := Simulator{Path: path}.Run(t.Context(), nil, "a.sim")
	require.ErrorIs(t, err, ErrNotInstalled)

	script := `printf 'Title: bench\nNo. Variables: 1\nNo. Points: 1\nVariables:\n0 time time\nValues:\n0 0\n' > net.raw`
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o755))
	plot, err := Simulator{Path: path}.Run(t.Context(), nil, "a.sim")
	require.NoError(t, err)
	assert.Equal(t, "bench", plot.Title)
}

func TestADeckThatVacaskWouldMisreadIsRefused(t *testing.T) {
	for message, deck := range map[string]string{
		"no .tran":                    "R1 a 0 1",
		"cannot work out {missing}":   ".tran 1e-9 {missing}",
		"cannot work out {a}":         ".param a={a+1}\n.tran 1e-9 {a}",
		"cannot give VACASK":          ".subckt s a\nV1 a 0 sin(0 1 1e6)\n.ends",
		"only outside a subcircuit":   ".subckt s a\n.model n nmos (vto=1)\n.ends",
		"pairs of a time and a value": "V1 a 0 pwl(0 0 1)",
		"absent.lib":                  `.lib "absent.lib" tt`,
	} {
		_, err := Simulator{}.RunDeck(t.Context(), func(w io.Writer) error {
			_, err := io.WriteString(w, "title\n"+deck+"\n")
			return err
		})
		assert.ErrorContains(t, err, message)
	}
}
