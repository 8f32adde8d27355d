package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mixedRows has an equality and two inequalities, of which the second has 12 steps.
func mixedRows(t *testing.T) string {
	return saved(t, "mixed.toml", `problem = "integer-program"
variables = ["=a", "<script>", "c"]
minimize = [1, 2, 3]
constraints = [[[1, 1, 1], "=", 2], [[1, -1, 0], "<=", 0], [[6, 8, 10], ">=", 15]]`)
}

// looseRow has one row on two of so many variables, which three states in four meet.
func looseRow(t *testing.T, variables int) string {
	return saved(t, "loose.toml", fmt.Sprintf("problem = \"integer-program\"\nconstraints = [[[1, 1%s], \"<=\", 1]]", strings.Repeat(", 0", variables-2)))
}

// falseRows has no answer, so that every search goes on to its limit.
func falseRows(t *testing.T) string {
	return saved(t, "false.toml", `problem = "integer-program"
constraints = [[[1, 1], "=", 1], [[1, -1], "=", 0]]`)
}

type rowSummary struct {
	Kind                                           string
	Cells, Equalities, Inequalities, Taps, Longest int
	Goal                                           bool
	Connectivity                                   struct{ Vertices, Edges int }
	Stiffness, Precision                           float64
	Learning                                       float64 `json:"learning_per_cycle"`
	ProfilePrecision                               float64 `json:"profile_precision"`
	ArmedCycle                                     int     `json:"armed_cycle"`
	LimitCycle                                     int     `json:"limit_cycle"`
	MostCycles                                     int     `json:"most_cycles"`
	Parts                                          map[string]struct{ Count int }
}

func inspectedRows(t *testing.T, args ...string) rowSummary {
	t.Helper()
	var facts struct{ Rows rowSummary }
	oscgenJSON(t, &facts, append([]string{"inspect"}, args...)...)
	return facts.Rows
}

// lasting returns the arguments for a schedule of about so many cycles, whatever the default one has.
func lasting(t *testing.T, cycles int, args ...string) []string {
	t.Helper()
	duration := regexp.MustCompile(`schedule +(\S+)`).FindStringSubmatch(succeed(t, append([]string{"inspect"}, args...)...))[1]
	return append(args, "--duration", fmt.Sprint(numberIn(t, duration)*float64(cycles)/float64(inspectedRows(t, args...).LimitCycle)))
}

func numberIn(t *testing.T, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}

func TestInspectDescribesRowCells(t *testing.T) {
	problem := mixedRows(t)
	s, text := inspectedRows(t, problem), succeed(t, "inspect", problem)
	assert.Equal(t, "multiplier", s.Kind)
	assert.Equal(t, []int{3, 1, 2, 8, 3}, []int{s.Cells, s.Equalities, s.Inequalities, s.Taps, s.Longest})
	assert.Contains(t, text, "3 cells, for 1 equality and 2 inequalities; 8 taps")
	assert.Contains(t, text, fmt.Sprintf(`1 part in 12, for "constraint 3"; the profile's row cell has 1 in %.0f`+"\n", s.ProfilePrecision))
	assert.Contains(t, text, fmt.Sprintf("stops once every row holds, from cycle %d on, or else in cycle %d", s.ArmedCycle, s.LimitCycle))
	assert.NotRegexp(t, `(?m)^(penalty|clauses|connectivity) |clause cell`, text)
	assert.NotContains(t, succeed(t, "inspect", problem, "--json"), `"clauses": {`)
	assert.Equal(t, 12.0, inspectedRows(t, problem, "--tolerance", "20%").Precision, "it is the problem's, not one chip's")

	tuned := inspectedRows(t, problem, "--stiffness", "2", "--learning", "0.5")
	assert.InEpsilon(t, 2*s.Stiffness, tuned.Stiffness, 1e-4)
	assert.Less(t, tuned.Learning, s.Learning)

	assert.Contains(t, succeed(t, "inspect", problem, "--k", "4"), "1 equality, 2 inequalities and the goal")
	tour := inspectedRows(t, small("tsp"), "--k", "15")
	assert.True(t, tour.Goal)
	assert.Equal(t, []int{4, 6}, []int{tour.Connectivity.Vertices, tour.Connectivity.Edges})
	assert.Regexp(t, `(?m)^connectivity .*6 edges(?s:.*)all vertices are joined and the goal is met`, succeed(t, "inspect", small("tsp"), "--k", "15"))

	assert.Zero(t, inspectedRows(t, problem, "--rows", "squared"))
	assert.Contains(t, succeed(t, "inspect", problem, "--rows", "squared"), "\npenalty ")
}

func TestCircuitsWarnOfRowsThatAreTooFine(t *testing.T) {
	const warning = "done may come late or wrongly"
	most := math.Floor(inspectedRows(t, mixedRows(t)).ProfilePrecision)
	withSteps := func(steps float64) string {
		return saved(t, "fine.toml", fmt.Sprintf("problem = \"subset-sum\"\nnumbers = [1, 1, %.0f]\ntarget = %[1]v", steps-2))
	}
	fine, folder := withSteps(most+1), filepath.Join(t.TempDir(), "bundle")
	warnings := func(args ...string) int { return strings.Count(oscgen(t, "", args...).Stderr, warning) }
	// The warning comes before the simulator is looked for.
	absent := []string{"--ngspice", filepath.Join(t.TempDir(), "absent")}
	for _, command := range [][]string{
		{"spice"}, {"spice", "--bundle", folder}, {"veriloga"}, append([]string{"check"}, absent...),
		append([]string{"solve", "--engine", "ngspice", "--time-limit", "5s"}, absent...),
		append([]string{"sweep", "--engine", "ngspice", "--dir", t.TempDir()}, absent...),
	} {
		assert.Equal(t, 1, warnings(append(command, fine)...), command)
	}
	assert.Contains(t, fileText(t, folder, "bundle.json"), fmt.Sprintf("1 part in %.0f", most+1))
	assert.Contains(t, fileText(t, folder, "datasheet.html"), warning)
	assert.Contains(t, succeed(t, "inspect", fine), "too coarse")

	assert.Zero(t, warnings("spice", withSteps(most)))
	assert.Zero(t, warnings("solve", fine, "--runs", "1", "--report", filepath.Join(t.TempDir(), "page.html")))
	assert.Zero(t, warnings("sweep", fine, "--runs", "1", "--dir", t.TempDir()))
}

func TestALongRunOfRowCellsIsAnnounced(t *testing.T) {
	r := oscgen(t, "", append([]string{"spice"}, lasting(t, 1e6, falseRows(t))...)...)
	assert.Regexp(t, `ngspice may need .* 2 row cells; .* once every row holds;`, r.Stderr)
	r = oscgen(t, "", append([]string{"spice"}, lasting(t, 1e6, mixedRows(t))...)...)
	assert.Contains(t, r.Stderr, "ngspice will need", "a search with a cost cannot end much earlier")
}

// runRowBundle returns what ngspice printed for a bundle's test bench, and the report on its results.
func runRowBundle(t *testing.T, folder string, args ...string) (printed, report string) {
	t.Helper()
	r := execute(t, folder, "ngspice", "-b", "-r", "net.raw", "testbench.cir")
	require.Zero(t, r.Status, r.Stdout+r.Stderr)
	assert.NotRegexp(t, "(?i)error|warning", r.Stdout+r.Stderr)
	return r.Stdout, reportOf(t, "decoded.html", append(append([]string{"decode"}, args...), filepath.Join(folder, "net.raw"))...)
}

func TestBundleWithRowCellsRunsAndIsDrawn(t *testing.T) {
	args := lasting(t, 6, small("tsp"), "--k", "15")
	folder := movedBundle(t, append(args, "--simulate")...)
	printed, report := runRowBundle(t, folder, args...)
	var manifest struct {
		Version   int
		Rows      rowSummary
		Clauses   any
		Simulated int `json:"simulated_cycles"`
	}
	require.NoError(t, json.Unmarshal([]byte(fileText(t, folder, "bundle.json")), &manifest))
	assert.Equal(t, 1, manifest.Version)
	assert.Nil(t, manifest.Clauses)
	assert.Equal(t, inspectedRows(t, args...), manifest.Rows)
	assert.Regexp(t, fmt.Sprintf(`(the goal is met, and the run took|done is still low at the limit of) %d cycles`, manifest.Simulated), printed)
	assert.NoFileExists(t, filepath.Join(folder, "clause_resistors.csv"))
	assertDataSheetListsThePins(t, folder)
	assert.NotContains(t, fileText(t, folder, "network.spice"), "clause")

	sheet := openInBrowser(t, filepath.Join(folder, "datasheet.html"))
	assert.Empty(t, sheet.Faults)
	assert.Contains(t, sheet.Figures, "Block diagram: the rows, and the end of the search")
	assert.Regexp(t, `Resistors, row(?s:.*)6 switches between 4 vertices`, sheet.Text)
	firstPage, _, _ := strings.Cut(sheet.Text, "Schematic: ") // the cells that rows share with clauses say so
	assert.NotContains(t, firstPage, "clause")

	page := openInBrowser(t, report)
	assert.Empty(t, page.Faults)
	assert.Subset(t, page.Figures, []string{"Broken rows over time", "Multipliers over time", "Rows and their variables", "Schedule"})
	for _, text := range []string{"Row cells", "search stops", "counted from the latches", "connectivity in circuit", "goal in circuit", "level3"} {
		assert.Contains(t, page.Text, text)
	}
}

func TestBundleWithRowCellsAndTooManyCellsForPinsRuns(t *testing.T) {
	args := lasting(t, 2, looseRow(t, 41))
	folder := movedBundle(t, args...)
	require.Contains(t, fileText(t, folder, "network.spice"), "too many")
	_, report := runRowBundle(t, folder, args...)
	assert.Contains(t, fileText(t, report), "Multipliers over time")
}

func TestDeckSaysWhetherTheRowsHold(t *testing.T) {
	always := saved(t, "always.toml", "problem = \"integer-program\"\nconstraints = [[[1, 1, 1, 1], \"<=\", 3]]")
	for problem, want := range map[string]string{always: "done: every row holds, and", falseRows(t): "not-found: done is still low"} {
		deck := succeed(t, append([]string{"spice"}, lasting(t, 30, problem)...)...)
		assert.Contains(t, execute(t, "", "ngspice", "-b", saved(t, "net.cir", deck)).Stdout, want)
	}
}

func TestBundleListsThePartsOfTheRows(t *testing.T) {
	folder := movedBundle(t, mixedRows(t), "--k", "4", "--tolerance", "5%")
	network, outside, kinds := fileText(t, folder, "network.spice"), 0, map[string]int{}
	siemensPerUnit := map[string]float64{}
	for _, p := range bundleTable(t, folder, "row_parts.csv") {
		name, kind, from, to, value, coefficient, row := p[0], p[1], p[2], p[3], p[4]+p[5], p[6], p[7]
		kinds[kind]++
		assert.Equal(t, kind == "learning", p[4] == "", name)
		if instance, _, inner := strings.Cut(name, "."); inner {
			setting := map[string]string{"margin": "r_margin", "stiffness": "r_stiff", "learning": "c_learn"}[kind]
			assert.Regexp(t, fmt.Sprintf(`(?m)^%s .* %s=%s\b`, instance, setting, regexp.QuoteMeta(value)), network)
		} else {
			outside++
			assert.Contains(t, network, "\n"+strings.Join([]string{name, from, to, value}, " ")+"\n")
			assert.True(t, strings.HasPrefix(name, "R"+strings.Replace(kind, "pull-up", "line", 1)), name)
		}
		if kind == "sense" {
			assert.Equal(t, strings.HasPrefix(from, "false"), numberIn(t, coefficient) < 0, name)
			unit := 1 / math.Abs(numberIn(t, value)*numberIn(t, coefficient))
			if first, seen := siemensPerUnit[row]; seen {
				assert.InEpsilon(t, first, unit, 1e-4, name)
			}
			siemensPerUnit[row] = unit
		}
	}
	assert.Equal(t, []int{11, 5, 3, 3}, []int{kinds["sense"], kinds["margin"], kinds["stiffness"], kinds["learning"]})
	assert.Len(t, regexp.MustCompile(`(?m)^R`).FindAllString(network, -1), outside+len(bundleTable(t, folder, "resistors.csv")))

	var rows []string
	for _, r := range bundleTable(t, movedBundle(t, mixedRows(t), "--k", "4"), "rows.csv") {
		rows = append(rows, strings.Join([]string{r[0], r[1], r[2], r[4], r[6]}, " "))
	}
	assert.Equal(t, []string{"0 equality 3 3 level0", "1 inequality 2 2 level1", "2 inequality 3 12 level2", "3 goal 3 6 "}, rows)
}

func TestBundleWarnsOfASenseThatIsHardToBuild(t *testing.T) {
	wide := saved(t, "wide.toml", "problem = \"subset-sum\"\nnumbers = [1, 100000, 100000]\ntarget = 100001")
	assert.Regexp(t, `a row cell has a resistor of [^(]+\(R(sense|limit)0`, fileText(t, movedBundle(t, wide), "bundle.json"))
}

func TestReportsOfRowCellsDrawInABrowser(t *testing.T) {
	run := []string{"Phases over time", "Broken rows over time", "Rows and their variables", "Schedule"}
	for name, c := range map[string]struct{ command, args, figures, text []string }{
		"model": {[]string{"solve", "--runs", "3"}, []string{mixedRows(t)}, []string{"Runs solved against circuit time"}, []string{"search stops", "rows in model", "<script>"}},
		"check": {[]string{"check", "--runs", "1"}, lasting(t, 10, falseRows(t)), []string{"Multipliers over time"}, []string{"rows in model", "rows in ngspice", "1 row broken"}},
	} {
		t.Run(name, func(t *testing.T) {
			page := openInBrowser(t, reportOf(t, name+".html", append(c.command, c.args...)...))
			assert.Empty(t, page.Faults)
			assert.Subset(t, page.Figures, append(c.figures, run...))
			for _, text := range c.text {
				assert.Contains(t, page.Text, text)
			}
			assert.NotContains(t, page.Text, "clause")
		})
	}
}

func TestSweepCountsTheCyclesOfRowCells(t *testing.T) {
	folder, args := t.TempDir(), []string{looseRow(t, 2), "--runs", "8", "--tolerance", "0,5%", "--weight-bits", "0,2"}
	results := clauseSweep(t, folder, args...)
	assert.Equal(t, []string{"", "multiplier"}, []string{results.Clauses, results.Rows})
	again := oscgen(t, "", append([]string{"sweep", "--dir", folder}, args...)...)
	assert.Contains(t, again.Stderr, "resuming: 3 of 3 tasks")
	assert.Regexp(t, `multiplier rows(?s:.*)cycles to a solution`, again.Stdout)
	assert.Regexp(t, `,rows,mean_cycles,mean_cycles_to_solution\n.*,multiplier,\d`, fileText(t, folder, "results.csv"))
	assert.Contains(t, fileText(t, folder, "report.html"), "Cycles against tolerance")

	never := lasting(t, 5, falseRows(t))
	for _, flags := range [][]string{{"--runs", "2"}, {"--runs", "1", "--engine", "ngspice", "--corner", "ss", "--tolerance", "1%"}} {
		point := clauseSweep(t, t.TempDir(), append(flags, never...)...).Points[0]
		assert.Equal(t, float64(inspectedRows(t, never...).MostCycles), point.MeanCycles, flags)
	}
}

func TestCompletionOffersTheKindsOfRow(t *testing.T) {
	script := succeed(t, "completion", "bash") + "COMP_WORDS=(oscgen sweep --rows m); COMP_CWORD=3; _oscgen; echo ${COMPREPLY[@]}"
	assert.Equal(t, "multiplier\n", execute(t, "", "bash", "-c", script).Stdout)
}
