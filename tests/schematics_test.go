package tests

import (
	"cmp"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// xschemNetlist returns the cells in xschem's netlist of a schematic: its own, and all below it.
func xschemNetlist(t *testing.T, folder, name string) map[string]*cell {
	t.Helper()
	_, err := exec.LookPath("xschem")
	require.NoError(t, err, "run tests/setup-xschem.sh")
	// xschem keeps files in the home folder, and exits with 0 whatever it thinks.
	r := execute(t, folder, "env", "HOME="+t.TempDir(), "xschem", "-x", "-r", "-q", "-n", "-s", name+".sch")
	require.NotRegexp(t, "(?i)error|missing|short|not found|unmatched|failed", r.Stdout+r.Stderr, name)
	return readCells("title\n" + fileText(t, folder, name+".spice"))
}

// assertSchematicsAreTheDeck has xschem netlist each cell of a deck, either by itself or below another.
func assertSchematicsAreTheDeck(t *testing.T, folder, deck string, want ...string) {
	t.Helper()
	cells, checked := readCells(deck), map[string]bool{}
	heads := regexp.MustCompile(`(?m)^\.subckt (\w+)`).FindAllStringSubmatch(deck, -1)
	for _, head := range slices.Backward(heads) {
		top := head[1]
		if checked[top] || top == "noise" { // which is the plain deck's bench
			continue
		}
		drawn := xschemNetlist(t, folder, top)
		delete(drawn, "")
		require.Contains(t, drawn, top)
		for name, got := range drawn {
			written := cells[name]
			require.NotNil(t, written, name)
			require.NotEmpty(t, written.Devices, name)
			assert.Equal(t, written.Pins, got.Pins, name)
			assert.Equal(t, written.withDefaults(cells), got.withDefaults(cells), name)
			assert.Subset(t, got.Sizes, written.Sizes, name)
			for size, value := range got.Sizes {
				assert.Equal(t, cmp.Or(written.Sizes[size], cells[""].Sizes[size]), value, "%s in %s", size, name)
			}
			if name != top {
				assert.Equal(t, written.Defaults, got.Defaults, name)
			}
			assert.FileExists(t, filepath.Join(folder, name+".svg"))
			checked[name] = true
		}
	}
	assert.Subset(t, slices.Collect(maps.Keys(checked)), want)
}

func TestXschemNetlistsEachSchematicAsTheDeckHasIt(t *testing.T) {
	subcircuits, _ := wrappedKit(t)
	formula := saved(t, "f.toml", "problem = \"sat\"\nclauses = [[1, 2], [-1, 2, 3], [-2, -3]]\n")
	for name, c := range map[string]struct {
		args        []string
		folder, has string
	}{
		"plain":       {[]string{example("clique")}, "", "oscillator amplifier output_stage"},
		"passive":     {[]string{small("max-cut"), "--coupling", "passive", "--output", "analog"}, "", "oscillator"},
		"subcircuits": {[]string{pathOfThree(t), "--profile", subcircuits}, "", "oscillator"},
		"clauses":     {[]string{small("sat")}, "", "latch sequencer memory3"},
		"rows":        {[]string{small("tsp")}, "", "multiplier comparator chopper vertex"},
		"macro":       {[]string{formula, "--standalone"}, "macro", "oscgen_macro clock_ring trim_bank latch"},
		"kit macro":   {inKit(t, "gf180mcu", pathOfThree(t), "--standalone"), "macro", "oscgen_macro"},
	} {
		t.Run(name, func(t *testing.T) {
			folder := movedBundle(t, c.args...)
			deck := succeed(t, append([]string{"spice"}, c.args...)...)
			assertSchematicsAreTheDeck(t, filepath.Join(folder, c.folder, "schematics"), deck, strings.Fields(c.has)...)
		})
	}
}

func TestLabelsStayTextInSchematicsAndDialects(t *testing.T) {
	label := `} 0 0 0 0 1 1 {} C {oscgen_resistor.sym} 0 0 0 0 {name=Revil} <script> @name [x] \\ \nRevil a b 1 \\`
	problem := saved(t, "p.toml", "problem = \"independent-set\"\nedges = [[\""+label+"\", \"b\"]]\n")
	folder := filepath.Join(t.TempDir(), "bundle")
	succeed(t, "spice", problem, "--standalone", "--bundle", folder)
	schematics := filepath.Join(folder, "macro", "schematics")
	assertSchematicsAreTheDeck(t, schematics, succeed(t, "spice", problem, "--standalone"), "oscgen_macro")
	assert.Contains(t, fileText(t, schematics, "oscgen_macro.svg"), "&lt;script&gt;")
	for file, comment := range map[string]string{"net.scs": "//", "net.sp": "*", "schematics/oscgen_macro.sch": "T {"} {
		lines := regexp.MustCompile(`.*Revil.*`).FindAllString(fileText(t, folder, "macro", file), -1)
		assert.NotEmpty(t, lines, file)
		for _, line := range lines {
			assert.True(t, strings.HasPrefix(line, comment), line)
			assert.NotContains(t, line, `\\`)
			assert.False(t, strings.HasSuffix(line, `\`), line)
		}
	}
	sheet := openInBrowser(t, filepath.Join(folder, "datasheet.html"))
	assert.Empty(t, sheet.Faults)
	assert.Subset(t, sheet.Figures, []string{"Schematic: oscillator", "Schematic: clock_ring"})
}
