package formats

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func instanceText(t *testing.T, path string) source.Text {
	t.Helper()
	folder := os.Getenv("OSCGEN_INSTANCES")
	if folder == "" {
		t.Skip("OSCGEN_INSTANCES is not set")
	}
	text, err := source.ReadFile(filepath.Join(folder, path), 0)
	require.NoError(t, err)
	text.Name = "instance" // leaves detection only the file
	return text
}

// indexedFormats maps the start of the index's description to a format.
var indexedFormats = map[string]string{
	"DIMACS CNF": "cnf", "DIMACS col": "dimacs", "DIMACS clq": "dimacs", "rudy": "rudy", "TSPLIB": "tsplib", "OR-Library": "scp",
	"Steiner": "triples", "Biq Mac": "biqmac", "MPS": "mps", "OPB": "opb", "PACE": "pace", "METIS": "metis", "edge list": "edges", "WCNF": "wcnf",
}

// forEachInstance calls test with the text, format and sizes of each file in the index.
func forEachInstance(t *testing.T, test func(t *testing.T, text source.Text, format Format, sizes string)) {
	rows := strings.Split(strings.TrimSpace(instanceText(t, "INDEX.tsv").Content), "\n")[1:]
	require.NotEmpty(t, rows)
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			for start, name := range indexedFormats {
				if strings.HasPrefix(cells[2], start) {
					test(t, instanceText(t, cells[0]), named(name), cells[3])
					return
				}
			}
			t.Fatalf("no format for %q", cells[2])
		})
	}
}

// sizesOf words the sizes of data as the index does.
func sizesOf(data *content.Data) string {
	switch data.Kind {
	case content.GraphKind:
		return fmt.Sprintf("%d vertices, %d edges", len(data.Graph.Labels), len(data.Graph.Edges))
	case content.CNFKind:
		return fmt.Sprintf("%d vars, %d clauses", data.CNF.Variables, len(data.CNF.Clauses))
	case content.CitiesKind:
		return fmt.Sprintf("%d cities", len(data.Cities.Labels))
	case content.SetsKind:
		return fmt.Sprintf("%d rows, %d columns", len(data.Sets.Elements), len(data.Sets.Sets))
	case content.QUBOKind:
		return fmt.Sprintf("%d vars, %d entries", len(data.QUBO.Labels), len(data.QUBO.Terms))
	}
	return fmt.Sprintf("%d vars, %d constraints", len(data.Program.Variables), len(data.Program.Rows))
}

func TestInstancesHaveTheirIndexedSizes(t *testing.T) {
	forEachInstance(t, func(t *testing.T, text source.Text, format Format, sizes string) {
		data, err := Parse(text, scan.Options{Want: format.Kind})
		require.NoError(t, err)
		checkInvariants(t, data)
		assert.Equal(t, format.Name, data.Format)
		assert.Regexp(t, `(^|; )`+regexp.QuoteMeta(sizesOf(data)), sizes)
		if strings.Contains(sizes, "nonzeros") {
			entries := 0
			for _, set := range data.Sets.Sets {
				entries += len(set.Members)
			}
			assert.Contains(t, sizes, fmt.Sprintf(", %d nonzeros", entries))
		}
		for _, note := range data.Notes {
			assert.Regexp(t, "repeated edge|off the diagonal counts twice", note)
		}
	})
}

func TestInstancesAreNeverMistakenWithoutAHint(t *testing.T) {
	forEachInstance(t, func(t *testing.T, text source.Text, format Format, _ string) {
		found, err := detect(text, scan.Options{})
		if format.Name == "rudy" || format.Name == "triples" {
			assert.ErrorContains(t, err, format.Name+" (")
		} else {
			require.NoError(t, err)
			assert.Equal(t, format.Name, found.Name)
		}
	})
}

func TestCutOffInstancesAreNeverAcceptedSilently(t *testing.T) {
	forEachInstance(t, func(t *testing.T, text source.Text, format Format, _ string) {
		if format.Name == "edges" {
			return // it has no count to contradict
		}
		whole, err := Parse(text, scan.Options{Want: format.Kind})
		require.NoError(t, err)
		lines := strings.SplitAfter(strings.TrimSpace(text.Content), "\n")
		for tenths := 1; tenths < 10; tenths++ {
			for _, file := range []string{text.Content[:len(text.Content)*tenths/10], strings.Join(lines[:len(lines)*tenths/10], "")} {
				data, err := Parse(source.Text{Content: file}, scan.Options{Want: format.Kind})
				// A cut after the last distance loses only the drawing.
				if err == nil && (data.Kind != content.CitiesKind || sizesOf(data) != sizesOf(whole)) {
					assert.Contains(t, strings.Join(data.Notes, "\n"), "cut off", "%d tenths, read as %s", tenths, data.Format)
				}
			}
		}
	})
}

// shortestTour is the Held-Karp recurrence over subsets of all cities but the last.
func shortestTour(cities *content.Cities) float64 {
	n := len(cities.Labels) - 1
	distance := make([][]float64, n+1)
	for from := range distance {
		for to := range n + 1 {
			distance[from] = append(distance[from], cities.Distance(from, to))
		}
	}
	best, shortest := slices.Repeat([]float64{math.Inf(1)}, n<<n), math.Inf(1)
	for last := range n {
		best[n<<last+last] = distance[n][last]
	}
	for visited := range 1 << n {
		for last := range n {
			length := best[n*visited+last]
			for next := range n {
				if at := n*(visited|1<<next) + next; visited>>next&1 == 0 {
					best[at] = min(best[at], length+distance[last][next])
				}
			}
			if visited == 1<<n-1 {
				shortest = min(shortest, length+distance[last][n])
			}
		}
	}
	return shortest
}

func TestExactSearchGivesThePublishedTours(t *testing.T) {
	for file, optimum := range map[string]float64{"burma14.tsp": 3323, "ulysses16.tsp": 6859, "gr17.tsp": 2085, "br17.atsp": 39} {
		data, err := Parse(instanceText(t, "tsplib/"+file), scan.Options{})
		require.NoError(t, err)
		assert.Equal(t, optimum, shortestTour(data.Cities), file)
	}
}

// These are too large for an exact search, so TSPLIB's optimal tours are measured.
func TestPublishedToursHaveTheirLengths(t *testing.T) {
	for file, published := range map[string]struct {
		length float64
		tour   []int
	}{
		"att48.tsp": {10628, []int{1, 8, 38, 31, 44, 18, 7, 28, 6, 37, 19, 27, 17, 43, 30, 36, 46, 33, 20, 47, 21, 32, 39, 48,
			5, 42, 24, 10, 45, 35, 4, 26, 2, 29, 34, 41, 16, 22, 3, 23, 14, 25, 13, 11, 12, 15, 40, 9}},
		"berlin52.tsp": {7542, []int{1, 49, 32, 45, 19, 41, 8, 9, 10, 43, 33, 51, 11, 52, 14, 13, 47, 26, 27, 28, 12, 25, 4, 6, 15, 5,
			24, 48, 38, 37, 40, 39, 36, 35, 34, 44, 46, 16, 29, 50, 20, 23, 30, 2, 7, 42, 21, 17, 3, 18, 31, 22}},
		"bays29.tsp": {2020, []int{1, 28, 6, 12, 9, 5, 26, 29, 3, 2, 20, 10, 4, 15, 18, 17, 14, 22, 11, 19, 25, 7, 23, 27, 8, 24, 16, 13, 21}},
	} {
		data, err := Parse(instanceText(t, "tsplib/"+file), scan.Options{})
		require.NoError(t, err)
		length := 0.0
		for i, city := range published.tour {
			length += data.Cities.Distance(city-1, published.tour[(i+1)%len(published.tour)]-1)
		}
		assert.Equal(t, published.length, length, file)
	}
}
