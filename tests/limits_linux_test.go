package tests

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// randomGraph has random edges of a mean degree, and a planted clique of every 97th vertex.
type randomGraph struct {
	vertices, degree, planted int
	seed                      uint64
	// weighted gives the vertices weights from 5 to 10.
	weighted bool
}

func (g randomGraph) weight(vertex int) int {
	if g.weighted {
		return 5 + vertex%6
	}
	return 1
}

func (g randomGraph) clique() (vertices []int) {
	for i := range g.planted {
		vertices = append(vertices, 97*(i+1))
	}
	return vertices
}

func (g randomGraph) edges() (edges [][2]int) {
	random, known := rand.New(rand.NewPCG(g.seed, 1)), map[[2]int]bool{}
	add := func(u, v int) {
		if edge := [2]int{min(u, v), max(u, v)}; u != v && !known[edge] {
			edges, known[edge] = append(edges, edge), true
		}
	}
	for len(edges) < g.vertices*g.degree/2 {
		add(1+random.IntN(g.vertices), 1+random.IntN(g.vertices))
	}
	for _, u := range g.clique() {
		for _, v := range g.clique() {
			add(u, v)
		}
	}
	return edges
}

func (g randomGraph) file(t *testing.T) string {
	var text strings.Builder
	edges := g.edges()
	fmt.Fprintln(&text, "p edge", g.vertices, len(edges))
	for _, edge := range edges {
		fmt.Fprintln(&text, "e", edge[0], edge[1])
	}
	for v := 1; v <= g.vertices && g.weighted; v++ {
		fmt.Fprintln(&text, "n", v, g.weight(v))
	}
	return saved(t, "sparse.clq", text.String())
}

// heaviestClique lists all maximal cliques.
func (g randomGraph) heaviestClique() (heaviest int) {
	whole := simple.NewUndirectedGraph()
	for _, edge := range g.edges() {
		whole.SetEdge(simple.Edge{F: simple.Node(edge[0]), T: simple.Node(edge[1])})
	}
	// Each clique lies within the neighbourhood of each of its vertices, and those are small.
	for v := 1; v <= g.vertices; v++ {
		near, part := graph.NodesOf(whole.From(int64(v))), simple.NewUndirectedGraph()
		for i, a := range near {
			part.SetEdge(simple.Edge{F: simple.Node(v), T: a})
			for _, b := range near[:i] {
				if whole.HasEdgeBetween(a.ID(), b.ID()) {
					part.SetEdge(simple.Edge{F: a, T: b})
				}
			}
		}
		for _, clique := range topo.BronKerbosch(part) {
			weight := 0
			for _, node := range clique {
				weight += g.weight(int(node.ID()))
			}
			heaviest = max(heaviest, weight)
		}
	}
	return heaviest
}

// within2GB runs oscgen with that much address space.
func within2GB(t *testing.T, args ...string) result {
	t.Helper()
	if strings.Contains(os.Getenv("OSCGEN_BUILD_FLAGS"), "-race") {
		t.Skip("the race detector maps terabytes")
	}
	// The C library would otherwise map 64 MiB for each thread, and the number of those follows the machine.
	t.Setenv("MALLOC_ARENA_MAX", "1")
	t.Setenv("GOMAXPROCS", "2")
	return execute(t, "", "sh", slices.Concat([]string{"-c", `ulimit -v 2097152 && exec "$@"`, "sh", binary}, args)...)
}

func verticesLine(clique []int) string {
	return "vertices: " + strings.Trim(fmt.Sprint(clique), "[]") + "\n"
}

func TestASparseCliqueOf5000VerticesIsSolvedWithin2GB(t *testing.T) {
	g := randomGraph{vertices: 5000, degree: 10, planted: 10, seed: 1}
	path, clique := g.file(t), g.clique()
	r := within2GB(t, "solve", path, "--problem", "clique", "--runs", "32")
	require.Zero(t, r.Status, "%.300s", r.Stderr)
	assert.Contains(t, r.Stdout, verticesLine(clique))

	control := oscgen(t, "", "solve", path, "--problem", "clique", "--runs", "32", "--duration", "0.000001", "--pump", "0")
	assert.Contains(t, []int{0, 3}, control.Status, control.Stderr)
	assert.NotContains(t, control.Stdout, verticesLine(clique))
}

func TestASparseCliqueTakesWeightsAndK(t *testing.T) {
	g := randomGraph{vertices: 1000, degree: 8, planted: 7, seed: 1, weighted: true}
	path, clique := g.file(t), g.clique()
	assert.Contains(t, succeed(t, "solve", path, "--problem", "clique"), verticesLine(clique))

	g.weighted = false
	path = g.file(t)
	assert.Contains(t, succeed(t, "solve", path, "--problem", "clique", "--k", "6"), "a clique of size 6")
	assert.Equal(t, 3, oscgen(t, "", "solve", path, "--problem", "clique", "--k", "8").Status)
}

func TestACliqueTooDenseForInhibitionGetsItsComplement(t *testing.T) {
	g := randomGraph{vertices: 700, degree: 40, seed: 1}
	var found struct{ Objective float64 }
	oscgenJSON(t, &found, "solve", g.file(t), "--problem", "clique", "--runs", "8")
	assert.GreaterOrEqual(t, found.Objective, 3.0)
}

func TestLongSparseCliques(t *testing.T) {
	long(t)
	for seed := uint64(11); seed <= 13; seed++ {
		for _, g := range []randomGraph{{degree: 10}, {degree: 20}, {degree: 10, planted: 10}, {degree: 20, planted: 10}, {degree: 20, planted: 6}, {degree: 10, weighted: true}} {
			g.vertices, g.seed = 5000, seed
			var found, control struct {
				Objective      float64
				Final, Visited struct {
					BestRuns int `json:"best_runs"`
				}
				Timing struct {
					CPU float64 `json:"cpu_s"`
				}
			}
			args := []string{"solve", g.file(t), "--problem", "clique", "--threads", "1", "--timing"}
			assert.Zero(t, oscgenJSON(t, &found, args...))
			oscgenJSON(t, &control, append(args, "--duration", "0.000001", "--pump", "0")...)
			optimum := float64(g.heaviestClique())
			t.Logf("%+v: optimum %g, found %+v, without dynamics %g", g, optimum, found, control.Objective)
			assert.Less(t, control.Objective, found.Objective)
			if g.planted == 10 {
				assert.InDelta(t, optimum, found.Objective, 0)
			}
		}
	}
}

func TestAStoredSweepOfASparseCliqueKeepsItsNetwork(t *testing.T) {
	path := randomGraph{vertices: 640, degree: 2}.file(t)
	args := []string{"sweep", path, "--problem", "clique", "--runs", "1", "--duration", "0.001", "--dir", t.TempDir()}
	oscgen(t, "", append(args, "--rows", "squared")...)
	assert.Contains(t, oscgen(t, "", args...).Stderr, "resuming: 1 of 1 task")
}

func TestANetworkThatCannotFitIsRefusedWithItsMemory(t *testing.T) {
	path := randomGraph{vertices: 6500, degree: 4}.file(t)
	for _, args := range [][]string{
		{"solve", path, "--problem", "clique-cover", "--k", "3"},
		{"solve", path, "--problem", "clique", "--rows", "squared"},
		{"spice", path, "--problem", "clique", "--rows", "squared"},
	} {
		r := within2GB(t, args...)
		assert.Equal(t, 2, r.Status)
		assert.Regexp(t, `^oscgen: .*not enough memory: the network needs about 2\.\d GB more, and \d+ MB is available under ulimit -v\n$`, r.Stderr[:min(len(r.Stderr), 400)])
	}
}

func TestAReportOfMillionsOfRunsFitsWithin2GB(t *testing.T) {
	r := within2GB(t, "solve", saved(t, "triangle.toml", triangle), "--runs", "3000000", "--duration", "0.01", "--report", filepath.Join(t.TempDir(), "page.html"))
	assert.Zero(t, r.Status, "%.300s", r.Stderr)
}

func TestTheTimeLimitCoversReading(t *testing.T) {
	// The input never ends. The deadline only ends a hang.
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	var stdout, stderr strings.Builder
	command := exec.CommandContext(ctx, binary, "solve", "-", "--problem", "clique", "--time-limit", "10ms")
	command.Stdout, command.Stderr = &stdout, &stderr
	_, err := command.StdinPipe()
	require.NoError(t, err)
	require.Error(t, command.Run())
	assert.Equal(t, 3, command.ProcessState.ExitCode())
	assert.Contains(t, stdout.String(), "clique: not-found: no valid answer in 0 runs")
	assert.Contains(t, stderr.String(), "the time limit ran out before the problem was read")
}

func TestTheTimeLimitCoversBuilding(t *testing.T) {
	// Its 36 million links would take many seconds.
	path := saved(t, "empty.col", "p edge 6000 1\ne 1 2\n")
	r := oscgen(t, "", "solve", path, "--problem", "clique-cover", "--k", "3", "--time-limit", "1ms", "--json")
	assert.Equal(t, 3, r.Status)
	assert.Contains(t, r.Stdout, `"status": "not-found"`)
	assert.Contains(t, r.Stderr, "the time limit ran out before")
}
