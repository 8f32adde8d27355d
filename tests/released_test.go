package tests

import (
	"encoding/json"
	"flag"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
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
