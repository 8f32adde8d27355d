package tests

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
)

// The files in released/v1 were written by the first release, commit 1772247.
func TestReleasedFilesOpenWhole(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(filepath.Join("released", "v1"))))
	for _, name := range []string{"network.json", "clauses.json"} {
		assert.JSONEq(t, fileText(t, folder, name), succeed(t, "ir", filepath.Join(folder, name)))
	}

	profile, err := emit.ParseProfile([]byte(fileText(t, folder, "profile.toml")))
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, profile.WriteTOML(&text))
	var stored, written map[string]any
	require.NoError(t, toml.Unmarshal([]byte(fileText(t, folder, "profile.toml")), &stored))
	require.NoError(t, toml.Unmarshal([]byte(text.String()), &written))
	assert.Equal(t, stored, written)

	// The outer case has no stored deck. Its profile has no amplifier, so it gets a passive one.
	assert.NotContains(t, succeed(t, "spice", filepath.Join(folder, "problem.toml")), "amplifier")
	assert.Contains(t, succeed(t, "regress", folder, "--update", "--no-run"), "1 updated")
	assert.Contains(t, succeed(t, "regress", folder), "2 passed")
}

func TestPassiveDecksKeepTheirBytes(t *testing.T) {
	t.Parallel()
	stored := filepath.Join("released", "v1", "case")
	assert.Equal(t, fileText(t, stored, "net.cir"), withoutSettings(succeed(t, "spice", filepath.Join(stored, "problem.toml"), "--seed", "1", "--coupling", "passive")))
	assert.NotContains(t, succeed(t, "spice", filepath.Join("released", "v1", "network.json")), "amplifier")
	assert.Contains(t, succeed(t, "spice", filepath.Join("released", "v1", "network.json"), "--coupling", "amplified"), "Xamp0 ")
	r := oscgen(t, "", "spice", filepath.Join("released", "v1", "problem.toml"), "--coupling", "amplified")
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr, "has no amplified 3-phase retimed cell; give --coupling passive")
}

func TestAReleasedCaseMovesToAmplifiedCellsOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(filepath.Join("released", "v1", "case"))))
	assert.Contains(t, succeed(t, "regress", folder, "--update", "--no-run"), "0 updated")
	succeed(t, "regress", folder, "--update", "--no-run", "--coupling", "amplified")
	assert.Contains(t, fileText(t, folder, "net.cir"), "Xamp0 ")
	assert.Regexp(t, `(?s)version = 2.*coupling = "amplified"`, fileText(t, folder, "expected.toml"))
	assert.Contains(t, succeed(t, "regress", folder), "1 passed")
}

func TestReleasedResultsAndDecksAreTakenAsPassive(t *testing.T) {
	t.Parallel()
	stored := filepath.Join("released", "v1", "case")
	problem, raw := filepath.Join(stored, "problem.toml"), unpackedRaw(t, stored+".raw.gz")
	assert.Contains(t, succeed(t, "decode", problem, raw), "vertices: 2")
	succeed(t, "check", problem, "--deck", filepath.Join(stored, "net.cir"))

	check := []string{"check", problem, "--raw", raw, "--noise", "0", "--duration", "0.25", "--seed", "2"}
	succeed(t, check...)
	assert.Equal(t, 3, oscgen(t, "", append(check, "--coupling", "amplified")...).Status)
}

func TestAReleasedSweepStaysPassive(t *testing.T) {
	t.Parallel()
	stored := filepath.Join("released", "v1", "sweep")
	for _, interrupted := range []bool{false, true} {
		folder := t.TempDir()
		require.NoError(t, os.CopyFS(folder, os.DirFS(stored)))
		if interrupted {
			require.NoError(t, os.Remove(filepath.Join(folder, "results.json")))
		}
		sweep := []string{"sweep", filepath.Join("released", "v1", "case", "problem.toml"), "--runs", "40", "--mismatch", "0,3%", "--json", "--dir", folder}
		for range 2 {
			assert.JSONEq(t, fileText(t, stored, "results.json"), succeed(t, sweep...))
		}
		assert.Contains(t, succeed(t, append(sweep, "--coupling", "amplified")...), `"coupling": "amplified"`)
	}
}

func unpackedRaw(t *testing.T, path string) string {
	packed, err := gzip.NewReader(strings.NewReader(fileText(t, path)))
	require.NoError(t, err)
	data, err := io.ReadAll(packed)
	require.NoError(t, err)
	return saved(t, "net.raw", string(data))
}

// Both problems now get another network by default. Each JSON file is what the first release decoded.
func TestReleasedRawFilesDecodeAsTheyDid(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"sat", "max-cut"} {
		stored := filepath.Join("released", "v1", "raw", name)
		assert.JSONEq(t, fileText(t, stored+".json"), succeed(t, "decode", stored+".toml", unpackedRaw(t, stored+".raw.gz"), "--json"), name)
	}
}

func releasedCopy(t *testing.T, name string) string {
	folder := t.TempDir()
	require.NoError(t, os.CopyFS(folder, os.DirFS(filepath.Join("released", "v1", name))))
	return folder
}

func TestAReleasedBundleRunsAndDecodes(t *testing.T) {
	t.Parallel()
	folder, problem := releasedCopy(t, "bundle"), filepath.Join(root, "tests", "released", "v1", "case", "problem.toml")
	decoded, _ := runBundle(t, folder, problem)
	assert.Contains(t, decoded, "vertices: 1 3")
	deck := succeed(t, "spice", problem, "--profile", filepath.Join(folder, "profile.toml"))
	for _, resistor := range regexp.MustCompile(`(?m)^Rc.*$`).FindAllString(fileText(t, folder, "network.spice"), -1) {
		assert.Contains(t, deck, resistor, "the bundle's profile gives the bundle's circuit")
	}
}

func TestAReleasedVerilogABundleRunsAndDecodes(t *testing.T) {
	t.Parallel()
	folder := releasedCopy(t, "veriloga-bundle")
	vacask := verilogATool(t, "vacask")
	r := execute(t, folder, "env", "PATH="+filepath.Dir(vacask)+":"+os.Getenv("PATH"), vacask, "vacask.sim")
	require.Zero(t, r.Status, r.Stdout+r.Stderr)
	results, err := filepath.Glob(filepath.Join(folder, "*.raw"))
	require.NoError(t, err)
	require.Len(t, results, 1)
	assert.Contains(t, succeed(t, "decode", filepath.Join("released", "v1", "case", "problem.toml"), results[0]), "an independent set of size 2")
}

func TestTheManifestsOfReleasedBundlesStillGuardEdits(t *testing.T) {
	t.Parallel()
	problem := filepath.Join("released", "v1", "case", "problem.toml")
	for command, stored := range map[string][2]string{"spice": {"bundle", "cells.spice"}, "veriloga": {"veriloga-bundle", "cells.va"}} {
		succeed(t, command, problem, "--bundle", releasedCopy(t, stored[0]))
		edited := releasedCopy(t, stored[0])
		require.NoError(t, os.WriteFile(filepath.Join(edited, stored[1]), []byte("mine"), 0o600))
		assert.Contains(t, oscgen(t, "", command, problem, "--bundle", edited).Stderr, stored[1]+" was edited")
		assert.Equal(t, "mine", fileText(t, edited, stored[1]))
	}
}
