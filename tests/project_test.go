package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestImportsPointOneWay(t *testing.T) {
	const module = "github.com/oscgen/oscgen/"
	allowed := map[string][]string{
		"ir": nil, "ngspice-decks": nil, "reductions": {"ir"}, "emit": {"ir"},
		"spice": {"ir", "emit"}, "veriloga": {"ir", "emit"}, "behavioral": {"ir", "emit"},
	}
	top := func(path string) string { return strings.Split(strings.TrimPrefix(path, module), "/")[0] }
	r := execute(t, root, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	require.Zero(t, r.Status, r.Stderr)
	for line := range strings.Lines(r.Stdout) {
		paths := strings.Fields(line)
		own := top(paths[0])
		if own == "cmd" || own == "tests" {
			continue
		}
		require.Contains(t, allowed, own)
		for _, path := range paths[1:] {
			if strings.HasPrefix(path, module) && top(path) != own {
				assert.Contains(t, allowed[own], top(path), "%s imports %s", paths[0], path)
			}
		}
	}
}

func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	for _, path := range append(pages, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, string(text)) })
	}
}

func fenced(language, text string) (blocks []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(text, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

// A page's sh blocks run in order, in a copy of the repository. Its console blocks take too long.
func TestTheCommandsInTheDocsRun(t *testing.T) {
	eachPage(t, func(t *testing.T, _, text string) {
		t.Parallel()
		lines := slices.DeleteFunc(strings.Split(strings.Join(fenced("sh", text), ""), "\n"), func(line string) bool {
			return strings.HasPrefix(line, "tests/run.sh") // which is running this
		})
		folder := t.TempDir()
		for _, part := range []string{"behavioral", "cmd", "docs", "emit", "ir", "ngspice-decks", "reductions", "spice", "tests", "veriloga", "go.mod", "go.sum"} {
			require.Zero(t, execute(t, root, "cp", "-R", part, folder).Status)
		}
		path := searchPath() + ":" + filepath.Dir(verilogATool(t, "vacask"))
		r := execute(t, folder, "env", "PATH="+path, "GOBIN="+t.TempDir(), "bash", "-euxc", strings.Join(lines, "\n"))
		assert.Zero(t, r.Status, r.Stderr)
	})
}

func TestTheProblemFilesInTheDocsLoad(t *testing.T) {
	eachPage(t, func(t *testing.T, _, text string) {
		for _, block := range fenced("toml", text) {
			if strings.HasPrefix(block, "problem =") {
				succeed(t, "inspect", saved(t, "p.toml", block))
			}
		}
	})
}

func TestTheLinksInTheDocsLeadSomewhere(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(text, -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(path), link[1]))
			assert.NoError(t, err)
		}
	})
}
