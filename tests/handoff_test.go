package tests

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func fileText(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

func bundleTable(t *testing.T, folder, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(fileText(t, folder, name))).ReadAll()
	require.NoError(t, err)
	return rows[1:]
}

// movedBundle writes a bundle, and returns another folder that it was moved to.
func movedBundle(t *testing.T, args ...string) string {
	t.Helper()
	made, moved := filepath.Join(t.TempDir(), "made"), filepath.Join(t.TempDir(), "moved here")
	succeed(t, append([]string{"spice", "--bundle", made}, args...)...)
	require.NoError(t, os.Rename(made, moved))
	return moved
}

// runBundle returns what decode prints for the bundle's test bench, and what ngspice printed.
func runBundle(t *testing.T, folder, problem string) (decoded, printed string) {
	t.Helper()
	r := execute(t, folder, "ngspice", "-b", "-r", "net.raw", "testbench.cir")
	require.Zero(t, r.Status, r.Stdout+r.Stderr)
	assert.NotRegexp(t, "(?i)error|warning", r.Stdout+r.Stderr)
	return succeed(t, "decode", problem, filepath.Join(folder, "net.raw")), r.Stdout
}

func TestAMovedBundleRunsAsTheDeckDoes(t *testing.T) {
	problem := pathOfThree(t)
	folder := movedBundle(t, problem, "--simulate", "--weight-bits", "6")
	decoded, printed := runBundle(t, folder, problem)
	headline := strings.TrimPrefix(strings.Split(decoded, "\n")[0], "independent-set: ")
	sheet := fileText(t, folder, "datasheet.html")
	assert.Contains(t, sheet, "seed 1 in ngspice: "+headline, "--simulate ran the single deck")
	assert.Len(t, regexp.MustCompile(`x\d [FT] \d+ locked : vertex`).FindAllString(printed, -1), 3)
	for _, part := range []string{"Block diagram", "Limiting amplifier", "pump0", "MHz", "Lock range", "Pump schedule", "fan-out", "J a run"} {
		assert.Contains(t, sheet, part)
	}
	assert.Contains(t, fileText(t, folder, "veriloga/network.va"), "module network")

	var manifest struct {
		Version       int
		Files         []string
		Energy, Power float64
		Duration      float64
	}
	require.NoError(t, json.Unmarshal([]byte(fileText(t, folder, "bundle.json")), &manifest))
	assert.Equal(t, 1, manifest.Version)
	for _, name := range manifest.Files {
		assert.NotContains(t, fileText(t, folder, name), os.TempDir()+"/", "%s ties the bundle to a folder", name)
	}
	// Five output stages, each feeding at most two summing nodes of 20 kΩ from 1.8 V, their rings, and three amplifiers of about 1 mW.
	assert.InDelta(t, 3.5e-3, manifest.Power, 1.2e-3)
	assert.InEpsilon(t, manifest.Energy, manifest.Power*manifest.Duration, 1e-9)
}

func TestABundleExplainsItsFilesAndSparesTheUsersReadme(t *testing.T) {
	for problem, states := range map[string]string{"clique": "state T stands for", "sat": "state T stands for", "knapsack": "state T stands for", "coloring": "colour of a vertex"} {
		folder := filepath.Dir(saved(t, "README.md", "mine"))
		succeed(t, "spice", small(problem), "--bundle", folder)
		assert.Equal(t, "mine", fileText(t, folder, "README.md"))
		readme := fileText(t, folder, "README-oscgen.md")
		assert.Contains(t, readme, states, problem)
		assert.Contains(t, readme, "no real process", problem)
		assert.Equal(t, problem == "sat" || problem == "knapsack", strings.Contains(readme, "simulation interrupted"), problem)

		named := []string{"README.md", "README-oscgen.md", "datasheet.html"}
		for _, row := range regexp.MustCompile("(?m)^\\| `([^`/]+)/?` ").FindAllStringSubmatch(readme, -1) {
			named = append(named, row[1])
		}
		entries, err := os.ReadDir(folder)
		require.NoError(t, err)
		var written []string
		for _, entry := range entries {
			written = append(written, entry.Name())
		}
		assert.ElementsMatch(t, written, named, problem)
	}
}

func TestABundleWithTooManyCellsForPinsRuns(t *testing.T) {
	edges := ""
	for v := range 45 {
		edges += "[" + strconv.Itoa(v) + ", " + strconv.Itoa(v+1) + "],"
	}
	problem := saved(t, "path.toml", "problem = \"max-cut\"\nedges = ["+edges+"]\n")
	folder := movedBundle(t, problem, "--duration", "0.5")
	require.Contains(t, fileText(t, folder, "network.spice"), "too many")
	decoded, _ := runBundle(t, folder, problem)
	assert.Contains(t, decoded, "max-cut: a cut")
}

func TestTheBundlesTablesDescribeItsNetwork(t *testing.T) {
	problem := saved(t, "names.toml", "problem = \"max-cut\"\nedges = [[\"=1+1\", \"<script>\", 3], [\"<script>\", \"a\\n.end\", 7]]\n")
	folder := movedBundle(t, problem, "--min-resistance", "50k")
	network := fileText(t, folder, "network.spice")
	resistors := bundleTable(t, folder, "resistors.csv")
	assert.Len(t, regexp.MustCompile(`(?m)^R`).FindAllString(network, -1), len(resistors))
	for _, r := range resistors {
		assert.Regexp(t, "(?m)^"+r[0]+" ("+r[2]+" "+r[3]+"|"+r[3]+" "+r[2]+") "+r[4]+"$", network)
		ohms, err := strconv.ParseFloat(r[4], 64)
		require.NoError(t, err)
		assert.GreaterOrEqual(t, ohms, 50e3, r[0])
	}
	nets := bundleTable(t, folder, "nets.csv")
	require.Len(t, nets, 3)
	for _, n := range nets {
		id := strings.TrimPrefix(n[0], "X")
		assert.Contains(t, network, strings.Join([]string{"Xamp" + id, n[2], "amp" + id}, " "))
		assert.Contains(t, network, strings.Join([]string{n[0], "amp" + id, n[5], "clk clkb", n[3], n[4], n[1]}, " "))
		assert.NotRegexp(t, "^=|\n", n[8])
	}
	assert.NotContains(t, fileText(t, folder, "datasheet.html"), "<script>")
	assert.NotContains(t, network, "\n.end\n")
}

func TestABundleReplacesOnlyWhatItCanWriteAgain(t *testing.T) {
	problem := pathOfThree(t)
	folder := movedBundle(t, problem)
	succeed(t, "spice", problem, "--bundle", folder, "--seed", "2")
	assert.Contains(t, oscgen(t, "", "spice", example("clique"), "--bundle", folder).Stderr, "another network")

	require.NoError(t, os.WriteFile(filepath.Join(folder, "models.spice"), []byte("* mine"), 0o600))
	r := oscgen(t, "", "spice", problem, "--bundle", folder)
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr, "models.spice was edited")
	assert.Equal(t, "* mine", fileText(t, folder, "models.spice"))

	wide := saved(t, "cut.toml", "problem = \"max-cut\"\nedges = [[1, 2, 1000], [2, 3, 1]]\n")
	r = oscgen(t, "", "spice", wide, "--bundle", folder, "--force")
	assert.Zero(t, r.Status)
	assert.Contains(t, r.Stderr, "hard to build")
}

func TestGnucapReadsTheLibraryAndTheNetwork(t *testing.T) {
	for _, name := range []string{"clique", "max-cut", "sat", "steiner-tree"} {
		folder := movedBundle(t, small(name), "--mismatch", "1%")
		instance := regexp.MustCompile(`(?m)^Xnet .*(\n\+.*)*`).FindString(fileText(t, folder, "testbench.cir"))
		bench := "second reader\n.include models.spice\n.include cells.spice\n.include network.spice\n" + instance +
			"\nVdd vdd 0 1.8\n.print op v(ring0)\n.op\n.end\n"
		require.NoError(t, os.WriteFile(filepath.Join(folder, "bench.ckt"), []byte(bench), 0o600))
		r := execute(t, folder, "gnucap", "-b", "bench.ckt")
		// gnucap exits with 0 whatever it thinks, so all that it prints is checked. At
		// DC a ring of balanced inverters rests near half the supply.
		_, printed, _ := strings.Cut(r.Stdout+r.Stderr, "second reader")
		assert.Regexp(t, `^# v\(ring0\) 27\. 0\.(89|9)\d*$`, strings.Join(strings.Fields(printed), " "), name)
	}
}

func TestRoundedWeightsReachDeckAndModel(t *testing.T) {
	// The light edge decides the best cut, and two bits lose it.
	problem := saved(t, "cut.toml", "problem = \"max-cut\"\nedges = [[1, 2, 20], [2, 3, 1]]\n")
	r := oscgen(t, "", "spice", problem, "--weight-bits", "2")
	assert.Contains(t, r.Stderr, "with 2-bit weights, 2 weights vanish")
	assert.Contains(t, r.Stderr, "no longer holds")
	assert.Len(t, regexp.MustCompile(`(?m)^Rc\d`).FindAllString(r.Stdout, -1), 2)
	assert.Empty(t, oscgen(t, "", "spice", problem, "--weight-bits", "5").Stderr)

	bestEndings := func(bits string) int {
		var found struct {
			Final struct {
				BestRuns int `json:"best_runs"`
			}
		}
		oscgenJSON(t, &found, "solve", problem, "--weight-bits", bits, "--runs", "200", "--discrete")
		return found.Final.BestRuns
	}
	assert.Equal(t, 200, bestEndings("5"))
	assert.InDelta(t, 100, bestEndings("2"), 30, "vertex 3 is left to chance")
}

// Each flag moves the phases by far more than the check allows, unless both sides get it.
func TestImperfectionsReachCircuitAndModelAlike(t *testing.T) {
	cut := saved(t, "pair.toml", "problem = \"max-cut\"\nedges = [[1, 2], [2, 3]]\n")
	// An amplified ring needs more mismatch to show it.
	for mismatch, plain := range map[string][]string{
		"1%": {cut, "--duration", "4", "--noise", "0", "--coupling", "passive"}, "3%": {pathOfThree(t), "--noise", "0"},
	} {
		for _, flags := range [][]string{{"--mismatch", mismatch, "--trim-bits", "0"}, {"--pump-detuning", "-0.5%", "--pump-error", "-30%", "--tolerance", "2%"}} {
			deck := saved(t, "net.cir", succeed(t, append(append([]string{"spice"}, plain...), flags...)...))
			check := append([]string{"check", "--deck", deck}, plain...)
			succeed(t, append(check, flags...)...)
			assert.Equal(t, 3, oscgen(t, "", check...).Status, "%v did nothing to the deck", flags)
		}
	}
}

func TestRingsAreTrimmedAtACorner(t *testing.T) {
	succeed(t, "check", pathOfThree(t), "--runs", "1", "--duration", "1.5", "--corner", "fs", "--supply", "1.78")
	r := oscgen(t, "", "solve", pathOfThree(t), "--corner", "ss")
	assert.Equal(t, 2, r.Status, "the behavioural search must not ignore a corner")
}

func TestCalibrateADesignersCell(t *testing.T) {
	cell, profile := filepath.Join(root, "docs", "five-stage-ring.spice"), filepath.Join(t.TempDir(), "mine.toml")
	calibrate := []string{"calibrate", "--state", "a,b,c,d", "-o", profile, "--cell"}
	r := oscgen(t, "", append(calibrate, cell)...)
	require.Zero(t, r.Status, r.Stderr)
	assert.Regexp(t, `3-phase retimed .* ±\d\.\d % of 100.MHz`, r.Stderr)
	succeed(t, "check", pathOfThree(t), "--runs", "1", "--duration", "1.5", "--profile", profile)

	before := fileText(t, profile)
	for message, edit := range map[string][2]string{
		"does not oscillate": {"Xring d ring", "Xring c ring"},
		"does not lock":      {"Cb b pump", "Cb b vss"},
		"it needs":           {"in pump clk", "in clk"},
	} {
		broken := saved(t, "broken.spice", strings.Replace(fileText(t, cell), edit[0], edit[1], 1))
		r := oscgen(t, "", append(calibrate, broken)...)
		assert.Equal(t, 2, r.Status, message)
		assert.Contains(t, r.Stderr, message)
	}
	assert.Equal(t, before, fileText(t, profile), "a refusal leaves the old profile")
}
