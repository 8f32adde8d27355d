package tests

import (
	"compress/gzip"
	"encoding/json"
	"flag"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"

	"github.com/oscgen/oscgen/emit"
)

var promise = flag.Bool("promise", false, "add new exported names, flags and JSON keys to the lists in released")

// keepsPromises holds what oscgen offers against a list of what it has released. Lines are only ever added.
func keepsPromises(t *testing.T, file string, offered []string) {
	path := filepath.Join("released", file)
	promised := slices.DeleteFunc(strings.Split(fileText(t, "released", file), "\n"), func(line string) bool { return line == "" })
	without := func(lines, others []string) []string {
		return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
	}
	assert.Empty(t, without(promised, offered), "these were released, and are gone or changed")
	if !*promise {
		assert.Empty(t, without(offered, promised), "these are new; hide them, or run go test ./tests -run Released -promise")
		return
	}
	all := slices.Compact(slices.Sorted(slices.Values(append(promised, offered...))))
	require.NoError(t, os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o600))
}

func TestReleasedNamesRemain(t *testing.T) {
	t.Parallel()
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	require.NoError(t, err)
	var offered []string
	for _, p := range loaded {
		require.Empty(t, p.Errors)
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			for _, line := range declarations(p.Types.Scope().Lookup(name)) {
				offered = append(offered, strings.TrimPrefix(p.PkgPath, "github.com/oscgen/oscgen/")+": "+line)
			}
		}
	}
	keepsPromises(t, "api.txt", offered)
}

// declarations describes an exported object, with its exported fields and methods.
func declarations(o types.Object) (lines []string) {
	if !o.Exported() {
		return nil
	}
	named, isNamed := o.Type().(*types.Named)
	if _, isType := o.(*types.TypeName); !isType || !isNamed {
		return []string{o.Name() + " " + typeText(o.Type())}
	}
	kind := typeText(named.Underlying())
	if fields, ok := named.Underlying().(*types.Struct); ok {
		kind = "struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, o.Name()+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	}
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, o.Name()+"."+method.Name()+" "+typeText(method.Type()))
		}
	}
	return append(lines, o.Name()+" type "+kind)
}

var parameterName = regexp.MustCompile(`([(,] ?)[#\w]+ `)

func typeText(t types.Type) string {
	return parameterName.ReplaceAllString(types.TypeString(t, (*types.Package).Name), "$1")
}

func TestReleasedFlagsRemain(t *testing.T) {
	t.Parallel()
	var offered []string
	for _, command := range regexp.MustCompile(`(?m)^  (\w+) {2,}[A-Z]`).FindAllStringSubmatch(succeed(t, "--help"), -1) {
		for _, option := range regexp.MustCompile(`(?m)^(?:  -\w, |  | {6})(--[\w-]+)`).FindAllStringSubmatch(succeed(t, command[1], "--help"), -1) {
			offered = append(offered, command[1]+" "+option[1])
		}
	}
	keepsPromises(t, "flags.txt", offered)
}

func TestReleasedJSONKeysRemain(t *testing.T) {
	t.Parallel()
	file, folder := filepath.Join("released", "v1", "problem.toml"), t.TempDir()
	var offered []string
	add := func(source, text string) {
		var value any
		require.NoError(t, json.Unmarshal([]byte(text), &value), source)
		offered = append(offered, keyPaths(source+": ", value)...)
	}
	for _, args := range [][]string{
		{"problems"}, {"inspect", file}, {"solve", file, "--timing"}, {"solve", file, "--engine", "ngspice", "--duration", "2"},
		{"check", file, "--runs", "1", "--duration", "2"}, {"check", file, "--noisy", "--runs", "2", "--duration", "1"},
		{"regress", filepath.Dir(example("clique")), "--no-run"}, {"sweep", file, "--runs", "4", "--dir", folder},
	} {
		add(args[0], oscgen(t, "", append(args, "--json")...).Stdout)
	}
	succeed(t, "spice", file, "--bundle", folder)
	add("bundle.json", fileText(t, folder, "bundle.json"))
	// The stored problem is passive, and the example amplified.
	add("inspect", succeed(t, "inspect", example("clique"), "--json"))
	succeed(t, "spice", example("clique"), "--bundle", folder, "--force")
	add("bundle.json", fileText(t, folder, "bundle.json"))
	keepsPromises(t, "json.txt", offered)
}

func keyPaths(prefix string, value any) (paths []string) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			paths = append(append(paths, prefix+key), keyPaths(prefix+key+".", inner)...)
		}
	case []any:
		for _, inner := range value {
			paths = append(paths, keyPaths(prefix, inner)...)
		}
	}
	// Whether two traces part depends on the run, and which schematics there are on the circuit's cells.
	return slices.DeleteFunc(paths, func(path string) bool {
		return strings.Contains(path, ".parting.") || strings.Contains(path, "schematics/")
	})
}

// The files in released/v1 were written by the release that introduced version 1 of each format.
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
	packed, err := gzip.NewReader(strings.NewReader(fileText(t, stored+".raw.gz")))
	require.NoError(t, err)
	data, err := io.ReadAll(packed)
	require.NoError(t, err)
	problem, raw := filepath.Join(stored, "problem.toml"), saved(t, "net.raw", string(data))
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
