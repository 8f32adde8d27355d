package formats

import (
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var documentCases = []fileCase{
	{name: "TOML", content: "# x\n\nproblem = \"clique\"\n", want: "toml"},
	{name: "TOML table first", content: "[circuit] # x\n", want: "toml"},
	{name: "TOML with a quoted key", content: "\"problem\"='sat'\n", want: "toml"},
	{name: "TOML with a bad first line", content: "my problem\nproblem = \"sat\"\n", want: "toml"},
	{name: "TOML key that TSPLIB has", content: "name = \"dimension\"\n", want: "toml"},
	{name: "TOML in a code fence", content: "```toml\nk = 3\n```\n", want: "toml"},
	{name: "TOML array of tables first", content: "[[gate]]\n", want: "toml"},
	{name: "IR", content: " {\"version\": 1}\n", want: "ir"},
	{name: "empty", content: " \n\n", want: "f: the file is empty"},
	{name: "GraphML", content: "<?xml version=\"1.0\"?>\n", want: "f:1: oscgen does not read files that start with"},
	{name: "Git LFS pointer", content: "version https://git-lfs.github.com/spec/v1\nsize 5\n", want: "f:1: oscgen does not read files that start with"},
}

func TestDocuments(t *testing.T) { runCases(t, documentCases) }

func TestExtensionOnlyBreaksTies(t *testing.T) {
	const cycle = "4 4\n2 4\n1 3\n2 4\n1 3\n"
	for _, c := range []struct{ name, content, format string }{
		{"a.graph", cycle, "metis"},
		{"a.EDGELIST.gz", cycle, "edges"},
		{"a.wcnf", "2 1 0\n", "wcnf"},
		{"a.sparse", "2 1\n1 2 4\n", "biqmac"},
		{"a.col", "p cnf 1 0\n", "cnf"},
		{"a.csv", "p edge 1 0\n", "dimacs"},
	} {
		format, err := detect(source.Text{Name: c.name, Content: c.content}, scan.Options{})
		require.NoError(t, err, c.name)
		assert.Equal(t, c.format, format.Name, c.name)
	}
}

func TestLookup(t *testing.T) {
	for alias, name := range aliases {
		assert.Equal(t, name, named(alias).Name)
	}
	_, err := Parse(source.Text{Content: "x"}, as("xls"))
	assert.ErrorContains(t, err, `unknown format "xls"; the formats are toml, ir, cnf`)
}
