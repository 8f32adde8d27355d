package reductions

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

const cliqueHead = "problem = 'clique'\n"

var badFiles = map[string]string{
	"edges = [[1, 2]]":             `p.toml: the key "problem" is missing`,
	"problm = 'clique'":            `p.toml:1: problm: unknown key; did you mean "problem"?`,
	"problem = 'cliqeu'":           `p.toml:1: problem: unknown problem "cliqeu"; did you mean "clique"?`,
	cliqueHead:                     `the key "edges" is missing`,
	cliqueHead + "\negdes = []":    `p.toml:3: egdes: unknown key; did you mean "edges"?`,
	cliqueHead + "edges = [[1, 2]": "p.toml:2: ",
	cliqueHead + "edges = []":      "the graph has no vertices",
	cliqueHead + "edges = [ # ]\n[1, '],'],\n\n[3],\n]":  "p.toml:5: edges, item 2: expected [from, to]",
	cliqueHead + "edges = [[1, 2.0]]":                    "expected an integer or text in quotes as a label, not 2.0",
	cliqueHead + "edges = [[1, 2, nan]]":                 "NaN is not a number below 2^53",
	cliqueHead + "edges = [[1, 2, 9007199254740993]]":    "9007199254740993 is not a number below 2^53",
	cliqueHead + "edges = [[1, 2, 1], [2, 1, 5]]":        "p.toml:2: edges: the edge from",
	cliqueHead + "vertices = 2\nedges = [[1, 3]]":        `p.toml:3: edges, item 1: "3" is not among the vertices`,
	cliqueHead + "vertices = [1, '1']":                   `vertices, item 2: "1" is listed twice`,
	cliqueHead + "vertices = 1000000000000":              "needs 1000000000000 oscillators",
	cliqueHead + "vertices = 2\nvertex_weights = [1]":    "p.toml:3: vertex_weights: expected 2 items, not 1",
	cliqueHead + "vertices = 2\nversion = 2":             "p.toml:3: version: this oscgen reads problem files up to version 1",
	cliqueHead + "vertices = 2\n[schedule]\nnoize = 1":   `p.toml:4: schedule.noize: unknown key; did you mean "noise"?`,
	cliqueHead + "vertices = 2\n[schedule]\nk = 1":       "or move it above the line [schedule]",
	cliqueHead + "vertices = 2\n[shedule]":               `p.toml:3: shedule: unknown key; did you mean "schedule"?`,
	cliqueHead + "vertices = 2\ncircuit = {output='x'}":  `p.toml:3: circuit.output: the output must be`,
	cliqueHead + "vertices = 2\nschedule.points = []":    "p.toml:3: schedule.points: a schedule needs at least two points",
	cliqueHead + "vertices = 2\nfile = 'g.clq'":          `vertices: give either this key or "file"`,
	cliqueHead + "file = 'missing.clq'":                  "p.toml:2: file: missing.clq: no such file",
	cliqueHead + "edges = " + strings.Repeat("[", 1<<20): "p.toml:2: the values or keys are nested too deeply",
	"problem = 'sat'\nclauses = [[1, 2, 0]]":             "0 is not a literal",
	"problem = 'sat'\nclauses = [[1]]\nk = 1":            "p.toml:3: k: sat is a yes/no problem",
	"problem = 'subset-sum'\nnumbers = [1.5]\ntarget=1":  "1.5 must be a whole number",
	"problem = 'shortest-path'\nedges = [[1, 2]]":        "needs two vertices",
	"problem = 'min-cut'\nedges = [[1, 2, -1]]":          "min-cut needs weights of zero or more",
	"problem = 'bisection'\nvertices=2\ndirected=true":   "p.toml:3: directed: bisection is defined on undirected graphs",
	"problem = 'maze'\nmaze = 'S..'":                     "needs one cell marked as its goal",
	"problem = 'maze'\nmaze = 'S?G'":                     "row 1 has '?'",
	"problem = 'potts'\nvertices=1\nclamps = {1 = 'Q'}":  "the states of 3 phases are F, T, B",
	"p edge 2 1\ne 1 2":                                  "the file holds a graph; name the problem with --problem",

	"problem = 'set-cover'\n[sets]\na = [1]\ncosts = [5]":                    "p.toml:4: sets.costs: this key would name a set",
	cliqueHead + "edges = [['c', 'a']]\nvertex_weights = [1, 2]":             `a list needs the key "vertices"`,
	"problem = 'logic'\ninputs = {a = 1}\ngates = [['b', 'and', 'a', 'b']]":  `signal "b" depends on itself`,
	"problem = 'logic'\ninputs = {a = 1}\ngates = [['b', 'xorr', 'a', 'a']]": `did you mean "xor"?`,
}

func TestBadFilesAreExplained(t *testing.T) {
	for text, want := range badFiles {
		_, err := Read(strings.NewReader(text), "p.toml", LoadOptions{Format: map[bool]string{true: "dimacs"}[strings.HasPrefix(text, "p edge")]})
		assert.ErrorContains(t, err, want, "%.80s", text)
	}
}

func TestUnsoundRequestsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"problem = 'subset-sum'\nnumbers = [100000001, 7]\ntarget = 100000008":   "exact only below 2^53",
		"problem = 'number-partition'\nnumbers = [100000001, 100000003]":         "exact only below 2^53",
		"problem = 'integer-program'\nconstraints = [[[0.1234567], '=', 0]]":     "more than 6 decimals",
		"problem = 'sat'\nclauses = [[2000000000]]":                              "needs 2000000000 oscillators",
		"problem = 'sat'\nclauses = [[1], []]":                                   "there is no answer: clause 2 is empty",
		"problem = 'coloring'\nk = 2.5\nvertices = 1":                            "must be a whole number",
		cliqueHead + "vertices = 2\nencoding = 'paper'":                          "give --k",
		cliqueHead + "vertices = 2\nencoding = 'paper'\nvertex_weights = [1, 2]": "has no weights",
		"problem = 'maze'\nmaze = 'S.G'\n[encoding]\nphases = 2":                 "cannot run on 2 phases",
		cliqueHead + "vertices = 1000000":                                        "999999000000 links",
	} {
		in := parse(t, text)
		_, err := in.Encode(in.Settings)
		assert.ErrorContains(t, err, want)
	}
}

func TestOptionsOverrideTheFile(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "g.txt"), []byte("p edge 4 2\ne 1 2\ne 2 3\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "p.toml"), []byte(cliqueHead+`file = "g.txt"
[encoding]
penalty = 0.5
phases = 2
[circuit]
profile = "my.toml"
[schedule]
points = [[0, 1, 0], [4, 0, 2]]
duration = 8
noise = 3`), 0o600))
	in, err := Load(filepath.Join(folder, "p.toml"), LoadOptions{Problem: "independent-set", Settings: Settings{Noise: new(0.0), Output: ir.Analog}})
	require.NoError(t, err)
	e, err := in.Encode(in.Settings)
	require.NoError(t, err)
	assert.Equal(t, filepath.Join(folder, "my.toml"), in.Settings.Profile)
	assert.Equal(t, ir.Schedule{Output: ir.Analog, Points: []ir.Point{{}, {Time: 8, Pump: 2}}}, e.Network.Schedule)
	assert.Equal(t, 2, e.Network.Graph.Q)
	assert.Equal(t, 0.5, e.Penalties[0].Value)
	assert.Contains(t, e.Warnings[0], "below the default")
	assert.Equal(t, []string{"an independent set of size 3", "vertices: 1 3 4"}, e.Decode([]ir.State{ir.T, ir.F, ir.T, ir.T}).Text)
}

func TestAnswersUseTheInputsLabels(t *testing.T) {
	e, err := parse(t, cliqueHead+`edges = [["A", "a"], ["a", "two\nlines"], ["A", "two\nlines"], [0, "gnd"]]`+"\nk = 3").Encode(Settings{})
	require.NoError(t, err)
	answer := e.Decode([]ir.State{ir.T, ir.T, ir.T, ir.B, ir.F})
	assert.Equal(t, []string{"A", "a", "two\nlines"}, answer.Solution.Vertices)
	assert.Equal(t, `vertices: A a "two\nlines"`, answer.Text[1])
	assert.Equal(t, "its objective, 2, does not reach k = 3", e.Decode([]ir.State{ir.F, ir.F, ir.F, ir.T, ir.T}).Reason)
	assert.Equal(t, "the network has 5 nodes, not 0", e.Decode(nil).Reason)
}

func TestASumOfFractionsMeetsItsBound(t *testing.T) {
	e, err := parse(t, "problem = 'max-cut'\nedges = [[1, 2, 0.1], [1, 3, 0.7]]\nk = 0.8").Encode(Settings{})
	require.NoError(t, err)
	assert.Equal(t, 0.8, e.Judge([]ir.State{ir.T, ir.F, ir.F}).Objective)
}

func TestParallelArcsAddUpInAFlowAndNotOnARoad(t *testing.T) {
	const arcs = "a 1 2 9\na 2 3 2\na 2 3 2\na 2 3 3\n"
	for text, want := range map[string]float64{"p max 3 4\nn 1 s\nn 3 t\n" + arcs: 7, "p sp 3 4\n" + arcs: 11} {
		in, err := Read(strings.NewReader(text), "network", LoadOptions{Terminals: []string{"1", "3"}})
		require.NoError(t, err)
		best, _ := optimum(in)
		assert.Equal(t, want, best)
	}
}

func TestASmallMatrixIsNotReadAsEdges(t *testing.T) {
	in, err := Read(strings.NewReader("0,1,1\n1,0,1\n1,1,0\n"), "m.csv", LoadOptions{Problem: "clique"})
	require.NoError(t, err)
	assert.Equal(t, []string{"0", "1", "2"}, in.Sketch().Labels)
}

// The rows are compact, paper and 3-SAT, each with its variables, clauses and literals.
func TestSizesOfTheEncodings(t *testing.T) {
	const triangle = "\nedges = [[1, 2], [2, 3], [1, 3]]"
	for text, want := range map[string][][3]float64{
		"problem = 'hamilton-path'" + triangle:           {{9, 0, 0}, {9, 30, 72}, {27, 48, 144}},
		"problem = 'hamilton-cycle'" + triangle:          {{4, 0, 0}, {9, 33, 81}, {27, 51, 153}},
		cliqueHead + "vertices = 2\nk = 2":               {{2, 0, 0}, {4, 8, 16}, {12, 16, 48}},
		"problem = 'coloring'\nvertices = 2\nk = 5":      {{10, 0, 0}, {10, 22, 50}, {34, 46, 138}},
		"problem = 'exact-cover'\nsets = [[1], [1]]":     {{2, 0, 0}, {2, 2, 4}, {4, 4, 12}},
		"problem = 'feedback-node-set'\nedges = [[1,2]]": {{3, 0, 0}, {4, 2, 4}, {6, 4, 12}},
	} {
		var got [][3]float64
		for _, row := range parse(t, text).CompareSizes(Settings{}) {
			got = append(got, [3]float64{row.Variables, row.Clauses, row.Literals})
			if v, c := row.Variables, row.Clauses; row.Encoding != "compact" && !strings.Contains(text, "feedback") {
				assert.Equal(t, [2]float64{2*v + c + 3, 3*v + row.Literals + c + 3}, [2]float64{row.Nodes, row.Links}, text)
			}
		}
		assert.Equal(t, want, got, text)
	}
}

func TestAHugeEncodingIsRefusedBeforeItIsBuilt(t *testing.T) {
	for _, entry := range problems.All {
		text, sized := "problem = '"+entry.Name+"'\nvertices = 20000\nedges = [[1, 2]]\n", "tsp hamilton-path hamilton-cycle clique clique-cover bisection feedback-node-set feedback-arc-set"
		if !strings.Contains(" "+sized+" ", " "+entry.Name+" ") {
			continue
		}
		for _, encoding := range []ir.Encoding{ir.Compact, ir.Paper} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			in := parse(t, text)
			in.k = new(4.0)
			_, err := in.Encode(Settings{Encoding: encoding})
			runtime.ReadMemStats(&after)
			assert.ErrorContains(t, err, "the network needs", entry.Name)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(100<<20), entry.Name)
		}
	}
}

// FuzzProblemFile follows any file that loads all the way to an answer.
func FuzzProblemFile(f *testing.F) {
	for text := range badFiles {
		f.Add(text[:min(len(text), 200)], uint8(0))
	}
	for i, entry := range problems.All {
		text, err := os.ReadFile("../ngspice-decks/" + entry.Name + "/problem.toml")
		require.NoError(f, err)
		f.Add(string(text), uint8(i))
		e, err := parse(f, string(text)).Encode(Settings{})
		require.NoError(f, err)
		var stored strings.Builder
		require.NoError(f, e.Network.WriteJSON(&stored))
		f.Add(stored.String(), uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		if strings.Contains(strings.ReplaceAll(text, "# file", ""), "file") {
			return // it would read other files
		}
		settings := Settings{Encoding: []ir.Encoding{"", ir.Paper}[choice%2], Limits: ir.Limits{Oscillators: 300, Links: 5000}}
		in, err := Read(strings.NewReader(text), "p", LoadOptions{Settings: settings})
		if err != nil {
			require.NotContains(t, err.Error(), "\n")
			return
		}
		in.Sketch()
		in.CompareSizes(in.Settings)
		done := errors.New("one network is enough")
		_, _ = in.Solve(in.Settings, func(e *Encoded, _ int) (Answer, error) {
			g := e.Network.Graph
			require.NoError(t, g.Check())
			states := make([]ir.State, len(g.Nodes))
			for i, phase := range g.StartingPhases(uint64(choice)) {
				states[i], _ = ir.Nearest(phase, g.Q)
			}
			answer := e.Decode(states)
			require.Equal(t, answer.Valid, answer.Reason == "")
			return answer, done
		})
	})
}
