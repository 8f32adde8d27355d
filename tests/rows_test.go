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

func TestCheckFindsAFaultInTheRowCells(t *testing.T) {
	t.Parallel()
	args := lasting(t, 50, small("knapsack"), "--learning", "6")
	deck := succeed(t, append([]string{"spice", "--seed", "2"}, args...)...)
	opened := func(resistors string) string {
		return opening(t, deck, regexp.MustCompile(`(?m)^(`+resistors+` \S+ \S+) \S+$`))
	}
	for _, c := range []struct{ deck, cause string }{
		{deck, ""},
		{opened(`Rrow\d\S+`), "the rows do not push"},
		{opened("Rsense0_1"), "Rsense0_1 may be open"},
		{regexp.MustCompile(`(?m)^(Xmultiplier.* c_learn)=\S+`).ReplaceAllString(deck, "$1=1e-9"), "the multipliers do not learn"},
	} {
		var report struct {
			Pass       bool
			Causes     []string
			DrivenRuns int `json:"driven_runs"`
		}
		oscgenJSON(t, &report, append([]string{"check", "--deck", saved(t, "net.cir", c.deck)}, args...)...)
		assert.Equal(t, 1, report.DrivenRuns)
		assert.Equal(t, c.cause == "", report.Pass, c.cause)
		assert.Contains(t, strings.Join(report.Causes, "\n"), c.cause)
	}
}

func TestDecodeNamesTheFlagForResultsOfAnotherKindOfRow(t *testing.T) {
	t.Parallel()
	folder, args := t.TempDir(), lasting(t, 5, small("knapsack"))
	execute(t, folder, "ngspice", "-b", "-r", "net.raw", saved(t, "net.cir", succeed(t, append([]string{"spice"}, args...)...)))
	r := oscgen(t, folder, "decode", small("knapsack"), "net.raw", "--rows", "squared")
	assert.NotZero(t, r.Status)
	assert.Regexp(t, `another network.*--rows`, r.Stderr)
}

func TestACaseKeepsItsKindOfRowUntilAsked(t *testing.T) {
	t.Parallel()
	folder := filepath.Dir(saved(t, "problem.toml", fileText(t, small("knapsack"))))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "expected.toml"), []byte("version = 2\nseed = 1\ncoupling = 'amplified'\nstatus = 'valid'\nobjective = 4.0\n"), 0o600))
	succeed(t, "regress", folder, "--update", "--no-run")
	assert.NotContains(t, fileText(t, folder, "net.cir"), "Rsense")
	succeed(t, "regress", folder, "--update", "--no-run", "--rows", "multiplier")
	assert.Contains(t, fileText(t, folder, "net.cir"), "Rsense")
	assert.Regexp(t, `(?s)version = 4.*rows = "multiplier"`, fileText(t, folder, "expected.toml"))
	succeed(t, "regress", folder, "--no-run")
}
