package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const pathProblem = "problem = \"max-cut\"\nedges = [[1, 2], [2, 3]]\n"

var (
	settingsLines = regexp.MustCompile(`(?s)\n\* ---- Independence from \.spiceinit[^\n]*\n\*[^\n]*\n(\.options [^\n]*\n)+|\* Undo what a \.spiceinit.*?\nend\n`)
	stateLines    = regexp.MustCompile(`(?m)^(x\d+ .* : |ERROR).*$`)
)

// withoutSettings returns a deck as releases wrote it before decks undid a .spiceinit.
func withoutSettings(deck string) string { return settingsLines.ReplaceAllString(deck, "") }

// underSpiceinit runs a deck by hand beside a .spiceinit, and returns its states and the numbers in its raw file.
func underSpiceinit(t *testing.T, deck, spiceinit string) (states []string, numbers string) {
	t.Helper()
	folder := folderOf(t, map[string]string{"net.cir": deck, ".spiceinit": spiceinit + "\n"})
	r := execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir")
	raw, _ := os.ReadFile(filepath.Join(folder, "net.raw"))
	_, numbers, _ = strings.Cut(string(raw), "Binary:\n")
	return stateLines.FindAllString(r.Stdout, -1), numbers
}

// folderOf writes files into a new folder. In their text, $DIR stands for that folder.
func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		require.NoError(t, os.WriteFile(path, []byte(strings.ReplaceAll(text, "$DIR", folder)), 0o600))
	}
	return folder
}

func TestADeckGivesTheSameResultUnderAnySpiceinit(t *testing.T) {
	t.Parallel()
	deck := succeed(t, "spice", saved(t, "p.toml", pathProblem), "--duration", "0.1")
	wantStates, wantNumbers := underSpiceinit(t, withoutSettings(deck), "* empty")
	require.Len(t, wantStates, 3)
	require.NotEmpty(t, wantNumbers)
	for _, spiceinit := range []string{
		"* empty", "set units=degrees", "optran 0 0 0 1n 100n 0", "option interp", "set interp\noption interp autostop noopiter",
		"option temp=80 tnom=0 reltol=0.1 abstol=1e-3 chgtol=1 gmin=1e-5 pivtol=1e-3", "option method=gear maxord=1 xmu=0.1 bypass=1 minbreak=1n oldlimit",
		"option scale=1e-6", "set ngbehavior=hsa\noption scale=1e-6", "set scale=1e-6 plainlet strictnumparse", "set ngbehavior=hsa numdgt=2\nsetseed 4",
	} {
		t.Run(spiceinit, func(t *testing.T) {
			states, numbers := underSpiceinit(t, deck, spiceinit)
			assert.Equal(t, wantStates, states)
			assert.True(t, numbers == wantNumbers, "the waveforms differ")
		})
	}
	states, _ := underSpiceinit(t, deck, "option rshunt=1e5")
	assert.Equal(t, []string{"ERROR: option rshunt changes the circuit and cannot be undone. Run ngspice -n to skip .spiceinit"}, states)
}
