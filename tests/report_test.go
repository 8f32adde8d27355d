package tests

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// markupLabel would add an element to the page, were it not kept as text.
const markupLabel = `<script>`

// markupProblem has markup in its title and labels.
func markupProblem(t *testing.T) string {
	return saved(t, "markup.toml", `problem = "max-cut"
title = "</title><img src=x onerror=alert(1)>"
edges = [["`+markupLabel+`", "</svg>"], ["</svg>", "\"'&amp;"]]`)
}

// reportOf runs a command that may or may not find an answer, and returns the path of its report.
func reportOf(t *testing.T, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	r := oscgen(t, "", append(args, "--report", path)...)
	require.Contains(t, []int{0, 3}, r.Status, r.Stderr)
	return path
}

func TestReportsDrawInABrowser(t *testing.T) {
	var ring strings.Builder
	for v := range 2000 {
		fmt.Fprintf(&ring, "[%d, %d], [%[1]d, %[3]d],\n", v, (v+1)%2000, (v+45)%2000)
	}
	markup, large := markupProblem(t), saved(t, "large.toml", "problem = \"max-cut\"\nedges = ["+ring.String()+"]")
	run := []string{"Phases over time", "Energy over time", "Rings and pump at the end", "Schedule"}
	solved := append([]string{"The answer on the problem", "How the runs came out"}, run...)
	for name, c := range map[string]struct{ args, figures, text []string }{
		"graph.html": {[]string{"solve", markup}, solved, []string{markupLabel, "</svg>", `"'&amp;`, "<img src=x", "a cut of weight 2"}},
		"tour.html":  {[]string{"solve", small("tsp")}, solved, []string{"a tour of length"}},
		"maze.html":  {[]string{"solve", small("maze")}, solved, []string{"a route of"}},
		"large.html": {[]string{"solve", large, "--runs", "2"}, solved, []string{"all 2000 oscillators", "adjacency matrix"}},
		"check.html": {
			[]string{"check", markup, "--runs", "1"}, append([]string{"Phase error over time", "In ngspice: a cut of weight 2"}, run...),
			[]string{markupLabel, "Thin lines are ngspice", "The voltages in ngspice"},
		},
		"noisy.html": {
			vacaskArgs(t, verilogAForms[1], "check", markup, "--noisy", "--runs", "2"), append([]string{"How the runs came out"}, run...),
			[]string{"Success rate: vacask"},
		},
		"chart.svg": {[]string{"solve", markup}, []string{"max-cut: oscillator phases in the behavioural model"}, []string{markupLabel}},
	} {
		t.Run(name, func(t *testing.T) {
			path := reportOf(t, name, c.args...)
			page := openInBrowser(t, path)
			assert.Empty(t, page.Faults)
			assert.Subset(t, page.Figures, c.figures)
			for _, text := range c.text {
				assert.Contains(t, page.Text, text)
			}
			info, err := os.Stat(path)
			require.NoError(t, err)
			assert.Less(t, info.Size(), int64(500_000))
		})
	}
}

func TestTheBrowserFindsABrokenPage(t *testing.T) {
	page := openInBrowser(t, saved(t, "broken.html", `<script></script><svg class="figure" aria-label="x"><path d="M NaN"/></svg>`))
	assert.Regexp(t, `element SCRIPT.*blank: x.*CONSOLE`, strings.Join(page.Faults, " "))
}

func TestReportIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	var pages [2][]byte
	for i := range pages {
		var err error
		pages[i], err = os.ReadFile(reportOf(t, "out.html", "solve", example("clique"), "--threads", fmt.Sprint(i+1)))
		require.NoError(t, err)
	}
	assert.Equal(t, string(pages[0]), string(pages[1]))
}

// lastPhases returns the last row of a file of phases, in degrees.
func lastPhases(t *testing.T, path string) (source string, degrees []float64) {
	t.Helper()
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	last := rows[len(rows)-1]
	for _, cell := range last[2:] {
		value, err := strconv.ParseFloat(cell, 64)
		require.NoError(t, err)
		degrees = append(degrees, value)
	}
	return last[0], degrees
}

func TestPhasesEndInTheAnswerThatIsPrinted(t *testing.T) {
	triangle := saved(t, "triangle.toml", "problem = \"coloring\"\nk = 3\nedges = [[1, 2], [2, 3], [3, 1]]")
	for source, args := range map[string][]string{
		"model":   {"solve", triangle, "--seed", "5"},
		"circuit": {"decode", triangle, runVacaskBench(t, strings.Clone, triangle)},
	} {
		folder := t.TempDir()
		var answer struct {
			Solution struct{ Colors map[string]int }
		}
		args = append(args, "--phases-csv", filepath.Join(folder, "phases.csv"), "--report", filepath.Join(folder, "out.html"))
		require.Zero(t, oscgenJSON(t, &answer, args...))
		name, degrees := lastPhases(t, filepath.Join(folder, "phases.csv"))
		assert.Equal(t, source, name)
		require.Len(t, degrees, 3)
		for v, phase := range degrees {
			assert.InDelta(t, 0, math.Remainder(phase-120*float64(answer.Solution.Colors[fmt.Sprint(v+1)]), 360), 15, source)
		}
		assert.FileExists(t, filepath.Join(folder, "out.html"))
	}
}

func TestReportWithoutARun(t *testing.T) {
	folder := filepath.Dir(saved(t, "empty.cnf", "p cnf 1 1\n0\n"))
	r := oscgen(t, folder, "solve", "empty.cnf", "--report", "out.html", "--phases-csv", "out.csv")
	assert.Equal(t, 3, r.Status)
	assert.Contains(t, r.Stderr, "out.csv is not written")
	page, err := os.ReadFile(filepath.Join(folder, "out.html"))
	require.NoError(t, err)
	assert.Contains(t, string(page), "infeasible")
}

func TestBadReportPathIsRefused(t *testing.T) {
	problem := markupProblem(t)
	for path, cause := range map[string]string{"missing/out.html": "there is no folder", ".": "not the name of a file", problem: "is the input"} {
		r := oscgen(t, t.TempDir(), "solve", problem, "--report", path)
		assert.Equal(t, 2, r.Status)
		assert.Contains(t, r.Stderr, cause)
	}
}
