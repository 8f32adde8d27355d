package tests

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// looseFormula has clauses that share no variable, so that any search soon satisfies them.
func looseFormula(t *testing.T, clauses int) string {
	text := fmt.Sprintf("p cnf %d %d\n", 3*clauses, clauses)
	for i := range clauses {
		text += fmt.Sprintf("%d -%d %d 0\n", 3*i+1, 3*i+2, 3*i+3)
	}
	return saved(t, "loose.cnf", text)
}

// falseFormula has no answer, so that every search goes on to its limit.
func falseFormula(t *testing.T) string {
	return saved(t, "false.cnf", "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n")
}

type clauseSummary struct {
	Kind                                           string
	Cells, Hard, Soft, Literals, Longest, Memories int
	FewestCycles                                   int `json:"fewest_cycles"`
	MostCycles                                     int `json:"most_cycles"`
	Pushes                                         []struct{ Count int }
}

func inspectedClauses(t *testing.T, args ...string) clauseSummary {
	t.Helper()
	var facts struct{ Clauses clauseSummary }
	oscgenJSON(t, &facts, append([]string{"inspect"}, args...)...)
	return facts.Clauses
}

func TestInspectDescribesClauseCells(t *testing.T) {
	mixed := inspectedClauses(t, saved(t, "mixed.wcnf", "p wcnf 5 4 100\n100 1 2 0\n100 1 -2 3 -4 5 0\n3 -1 -2 4 0\n1 -4 0\n"))
	assert.Equal(t, "switched", mixed.Kind)
	assert.Equal(t, []int{3, 2, 1, 10, 5}, []int{mixed.Cells, mixed.Hard, mixed.Soft, mixed.Literals, mixed.Longest}, "a short soft clause has no cell")

	formula := falseFormula(t)
	s, text := inspectedClauses(t, formula), succeed(t, "inspect", formula)
	assert.Contains(t, text, "switched: 4 cells, 4 hard and 0 soft; 8 literals")
	assert.Contains(t, text, fmt.Sprintf("%d to %d cycles", s.FewestCycles, s.MostCycles))
	assert.NotRegexp(t, `(?m)^(weights|degree) `, text, "there are no links")
	assert.Equal(t, float64(s.MostCycles), clauseSweep(t, t.TempDir(), formula, "--runs", "2").Points[0].MeanCycles)

	soft := saved(t, "soft.wcnf", "p wcnf 4 2 100\n2 1 2 3 0\n3 -1 -2 4 0\n")
	assert.Contains(t, succeed(t, "inspect", soft), "no clause is hard")
	assert.Equal(t, float64(inspectedClauses(t, soft).MostCycles), clauseSweep(t, t.TempDir(), soft, "--runs", "2").Points[0].MeanCycles)

	assert.Zero(t, inspectedClauses(t, formula, "--clauses", "oscillator"))
}

func TestBundleWithClauseCellsEndsEarly(t *testing.T) {
	problem := looseFormula(t, 2)
	folder := movedBundle(t, problem, "--simulate")
	decoded, printed := runBundle(t, folder, problem)
	assert.Contains(t, decoded, "all clauses are satisfied")
	var manifest struct {
		Cycles                   int
		Energy, Power, Frequency float64
		LockRange                float64 `json:"lock_range"`
		Simulated                int     `json:"simulated_cycles"`
	}
	require.NoError(t, json.Unmarshal([]byte(fileText(t, folder, "bundle.json")), &manifest))
	assert.Contains(t, printed, fmt.Sprintf("the run took %d cycles", manifest.Simulated))
	assert.Less(t, manifest.Simulated, manifest.Cycles/2)
	assert.InDelta(t, manifest.Simulated, manifest.Energy/manifest.Power*manifest.Frequency, 1, "power is over the run that took place")
	assert.Positive(t, manifest.LockRange, "the pump rises only after the schedule")

	sheet := openInBrowser(t, filepath.Join(folder, "datasheet.html"))
	assert.Empty(t, sheet.Faults)
	assert.Contains(t, sheet.Figures, "Block diagram: the clauses, and the end of the search")
	assert.Contains(t, sheet.Text, fmt.Sprintf("in a run of %d cycles", manifest.Simulated))
	assertDataSheetListsThePins(t, folder)
}

func assertDataSheetListsThePins(t *testing.T, folder string) {
	t.Helper()
	var listed []string
	_, pins, _ := strings.Cut(fileText(t, folder, "datasheet.html"), "Pins of subcircuit")
	pins, _, _ = strings.Cut(pins, "amp&lt;i&gt;")
	for _, row := range regexp.MustCompile(`<tr><td>([^<]+)</td>`).FindAllStringSubmatch(pins, -1) {
		listed = append(listed, row[1])
	}
	assert.Contains(t, fileText(t, folder, "network.spice"), ".subckt network "+strings.Join(listed, " ")+"\n")
}

func TestBundleWithClauseCellsAndTooManyCellsForPinsRuns(t *testing.T) {
	problem := saved(t, "wide.cnf", "p cnf 41 1\n1 -2 3 0\n")
	folder := movedBundle(t, problem)
	require.Contains(t, fileText(t, folder, "network.spice"), "too many")
	decoded, printed := runBundle(t, folder, problem)
	assert.Contains(t, decoded, "all clauses are satisfied")
	assert.Regexp(t, `the run took \d\d cycles`, printed)
}

func TestBundleListsTheClauseResistors(t *testing.T) {
	problem := saved(t, "names.toml", "problem = \"hitting-set\"\nsets = [[\"=1+1\", \"<script>\", \"x;=2\"], [\"<script>\", \"a\\n.end\", \"b\", \"c\", \"d\"]]\n")
	folder := movedBundle(t, problem, "--tolerance", "5%")
	network, rows := fileText(t, folder, "network.spice"), bundleTable(t, folder, "clause_resistors.csv")
	assert.Len(t, regexp.MustCompile(`(?m)^R`).FindAllString(network, -1), len(rows)+len(bundleTable(t, folder, "resistors.csv")))
	scale := regexp.MustCompile(`ohms = (\S+) / push`).FindStringSubmatch(network)[1]
	number := func(text string) float64 {
		value, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		return value
	}
	for _, r := range rows {
		assert.Contains(t, network, "\n"+strings.Join([]string{r[0], r[2], r[3], r[4]}, " ")+"\n")
		if r[1] != "pull-up" {
			assert.InEpsilon(t, number(scale), number(r[4])*number(r[5]), 1e-4, r[0])
			assert.NotRegexp(t, "(^|;)=|\n", r[9])
		}
	}
	assert.Contains(t, rows[0][9], "<script>")
	assert.NotContains(t, fileText(t, folder, "datasheet.html"), "<script>")
}

func TestReportsOfClauseCellsDrawInABrowser(t *testing.T) {
	formula, never := looseFormula(t, 2), falseFormula(t)
	folder := movedBundle(t, formula)
	runBundle(t, folder, formula)
	run := []string{"Phases over time", "False clauses over time", "Energy over time", "Schedule"}
	solved := append([]string{"Runs solved against circuit time"}, run...)
	for name, c := range map[string]struct{ args, figures, text []string }{
		"model":   {[]string{"solve", small("maxsat")}, solved, []string{"search stops", "soft in model", "Cycles to a solution"}},
		"never":   {[]string{"solve", never, "--runs", "3"}, solved, []string{"1 hard clause false", "no valid answer"}},
		"circuit": {[]string{"solve", formula, "--engine", "ngspice", "--runs", "2"}, solved, []string{"counted from the latches", "0 hard clauses false"}},
		"decode":  {[]string{"decode", formula, filepath.Join(folder, "net.raw")}, run, []string{"search stops", "counted from the latches"}},
		"check":   {[]string{"check", formula, "--runs", "2"}, run, []string{"Driven phase error", "Driven error (degrees rms)", "hard in model", "hard in ngspice"}},
		"sweep":   {[]string{"sweep", formula, "--tolerance", "0,5%", "--runs", "4", "--dir", t.TempDir()}, []string{"Cycles against tolerance"}, []string{"switched clauses"}},
	} {
		t.Run(name, func(t *testing.T) {
			page := openInBrowser(t, reportOf(t, name+".html", c.args...))
			assert.Empty(t, page.Faults)
			assert.Subset(t, page.Figures, c.figures)
			for _, text := range c.text {
				assert.Contains(t, page.Text, text)
			}
		})
	}
}

func TestPhasesEndWithTheRunThatEndedEarly(t *testing.T) {
	folder := t.TempDir()
	var answer struct {
		Time float64 `json:"circuit_time_s"`
	}
	oscgenJSON(t, &answer, "solve", looseFormula(t, 2), "--phases-csv", filepath.Join(folder, "phases.csv"))
	rows := bundleTable(t, folder, "phases.csv")
	end, err := strconv.ParseFloat(rows[len(rows)-1][1], 64)
	require.NoError(t, err)
	assert.InEpsilon(t, answer.Time, end, 0.01)
}

type clauseSweepResults struct {
	Clauses, Rows string
	Points        []struct {
		Runs, Successes  int
		Energy           float64
		MeanCycles       float64 `json:"mean_cycles"`
		CyclesToSolution float64 `json:"mean_cycles_to_solution"`
	}
}

func clauseSweep(t *testing.T, folder string, args ...string) (results clauseSweepResults) {
	t.Helper()
	oscgenJSON(t, &results, append([]string{"sweep", "--dir", folder}, args...)...)
	return results
}

func TestSweepSharesAllCyclesAmongTheSuccesses(t *testing.T) {
	folder, args := t.TempDir(), []string{saved(t, "or.cnf", "p cnf 2 1\n1 2 0\n"), "--runs", "3"}
	require.Equal(t, "switched", clauseSweep(t, folder, args...).Clauses)
	tasks, err := filepath.Glob(filepath.Join(folder, "tasks", "*.json"))
	require.NoError(t, err)
	require.Len(t, tasks, 1)
	store := func(runs string) {
		text := regexp.MustCompile(`"runs":\[.*\]`).ReplaceAllString(fileText(t, tasks[0]), `"runs":[`+runs+`]`)
		require.NoError(t, os.WriteFile(tasks[0], []byte(text), 0o600))
	}
	store(`{"states":"10","cycles":20},{"states":"00","cycles":100},{"states":"11","cycles":30}`)
	point := clauseSweep(t, folder, args...).Points[0]
	assert.Equal(t, []float64{50, 75}, []float64{point.MeanCycles, point.CyclesToSolution})
	assert.Regexp(t, `switched clauses(?s:.*) 50\.0 +75\.0\n`, succeed(t, append([]string{"sweep", "--dir", folder}, args...)...))
	rows, err := csv.NewReader(strings.NewReader(fileText(t, folder, "results.csv"))).ReadAll()
	require.NoError(t, err)
	last := len(rows[0]) - 3
	assert.Equal(t, [][]string{{"clauses", "mean_cycles", "mean_cycles_to_solution"}, {"switched", "50.0", "75.0"}}, [][]string{rows[0][last:], rows[1][last:]})

	store(`{"states":"00"},{"states":"00"},{"states":"00"}`)
	assert.Positive(t, clauseSweep(t, folder, args...).Points[0].CyclesToSolution, "runs without their cycles are made again")

	plain := t.TempDir()
	clauseSweep(t, plain, append(args, "--clauses", "oscillator")...)
	assert.NotRegexp(t, "cycles|clauses", strings.Join(sweepResults(t, plain), ""))
}

func TestSweepInNgspiceCountsTheCyclesOfSolve(t *testing.T) {
	args := []string{looseFormula(t, 1), "--engine", "ngspice", "--runs", "2", "--tolerance", "5%", "--weight-bits", "4", "--mismatch", "1%"}
	var solved struct {
		Final struct {
			MeanCycles float64 `json:"mean_cycles_to_solution"`
		}
	}
	require.Zero(t, oscgenJSON(t, &solved, append([]string{"solve"}, args...)...))
	point := clauseSweep(t, t.TempDir(), args...).Points[0]
	assert.Equal(t, solved.Final.MeanCycles, point.CyclesToSolution)
	assert.Positive(t, point.Energy)
}
