package ir

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sampleNetwork has one of everything: a pair, a one-way link, a bias, a clamp and a start.
func sampleNetwork() *Network {
	g := NewGraph(3)
	a := g.AddNode(Node{Label: `a "quoted" \ ,{ <label>`, Bias: Bias{X: 0.1, Y: 1.0 / 3}})
	b := g.AddNode(Node{Label: "b\nc", Start: new(B)})
	source := g.AddNode(Node{Label: "source", Role: RoleSource, Clamp: new(T)})
	g.Couple(b, a, 1)
	g.Couple(a, b, 1)
	g.AddLink(source, b, -3)
	g.Couple(a, source, 5)
	g.Couple(a, source, -5)
	g.Finish()
	return &Network{"title", g, Schedule{Output: Retimed, Points: []Point{{0, 1, 0}, {10, 0, 2}}}}
}

func TestFinishMergesSortsAndDropsLinks(t *testing.T) {
	g := sampleNetwork().Graph
	assert.Equal(t, []Link{{1, 0, 2}, {0, 1, 2}, {2, 1, -3}}, g.Links)
	assert.Equal(t, Size{Nodes: 3, Oscillators: 2, Links: 3, Couplings: 2}, g.Size())
	assert.Equal(t, 3*T.Phasor(3), g.Pulls()[1])
}

func TestEnergyCountsPairsOnceAndObeysClamps(t *testing.T) {
	g := sampleNetwork().Graph
	assert.InDelta(t, -0.1+2*-0.5-3, g.Energy([]State{F, T, F}), 1e-12)
	assert.InDelta(t, -0.1+2+1.5, g.Energy([]State{F, F, B}), 1e-12)
}

func TestStartingPhasesFollowTheSeedAlone(t *testing.T) {
	g := sampleNetwork().Graph
	phases := g.StartingPhases(1)
	assert.Equal(t, []float64{B.Angle(3), T.Angle(3)}, phases[1:])
	assert.NotEqual(t, phases[0], g.StartingPhases(2)[0])
	g.Links, g.Nodes[0].Bias = nil, Bias{X: 9}
	assert.Equal(t, phases, g.StartingPhases(1))
}

func TestCheckNamesTheFault(t *testing.T) {
	require.NoError(t, sampleNetwork().Check())
	for want, spoil := range map[string]func(*Network){
		"5 phases":                func(n *Network) { n.Graph.Q = 5 },
		"must point at F or T":    func(n *Network) { n.Graph.Q = 2 },
		"class 1 does not exist":  func(n *Network) { n.Graph.Nodes[0].Class = 1 },
		"bias must be a number":   func(n *Network) { n.Graph.Nodes[0].Bias.X = math.NaN() },
		"not one of the 3 states": func(n *Network) { n.Graph.Nodes[0].Clamp = new(State(3)) },
		"must be clamped":         func(n *Network) { n.Graph.Nodes[2].Clamp = nil },
		"unknown role":            func(n *Network) { n.Graph.Nodes[0].Role = "other" },
		"only 3 nodes":            func(n *Network) { n.Graph.Links[2].From = 3 },
		"listen to itself":        func(n *Network) { n.Graph.Links[0].From = 0 },
		"non-zero":                func(n *Network) { n.Graph.Links[0].Weight = 0 },
		"without repeats":         func(n *Network) { n.Graph.Links[2] = n.Graph.Links[1] },
		"stand for variable 1":    func(n *Network) { n.Graph.Model = &Model{Labels: []string{"a", "b"}, Linear: []float64{0, 0}} },
		"unknown output":          func(n *Network) { n.Schedule.Output = "" },
		"must come after 0":       func(n *Network) { n.Schedule.Points[1].Time = 0 },
		"not negative":            func(n *Network) { n.Schedule.Points[1].Noise = -1 },
	} {
		n := sampleNetwork()
		spoil(n)
		assert.ErrorContains(t, n.Check(), want)
	}
}

func TestScheduleInterpolatesAndKeepsItsLastPoint(t *testing.T) {
	s := sampleNetwork().Schedule
	assert.Equal(t, Point{2.5, 0.75, 0.5}, s.At(2.5))
	assert.Equal(t, Point{99, 0, 2}, s.At(99))
	assert.Equal(t, Point{10, 1.5, 4}, s.Scaled(2, 3, 4).At(10))
	assert.Equal(t, 10.0, s.Duration())
}

func TestReadReportsWhatHasNotLocked(t *testing.T) {
	read := func(before, after float64) Reading { return Read(before*math.Pi/180, after*math.Pi/180, 3) }
	assert.Equal(t, B, read(-110, -112).State)
	assert.True(t, read(359, 1).Locked)
	assert.False(t, read(55, 55).Locked, "on a border")
	assert.False(t, read(100, 120).Locked, "still moving")
}

func TestLimitsNameTheSizeNeeded(t *testing.T) {
	assert.NoError(t, Limits{}.Allow(defaultMaxOscillators, defaultMaxLinks))
	assert.ErrorContains(t, Limits{}.Allow(1e12, 0), "needs 1000000000000 oscillators")
	assert.ErrorContains(t, Limits{Links: 5}.Allow(1, 6), "--max-links")
}

func TestJSONReadsBackUnchanged(t *testing.T) {
	m := &Model{}
	m.AddClause(2, m.NewVar("a"), -m.NewVar("b"), m.NewVar("c"))
	m.AddProduct(0.1, 1, 2)
	lowered, err := Lower(m, LowerOptions{Encoding: Paper})
	require.NoError(t, err)
	for _, n := range []*Network{sampleNetwork(), {"", lowered, DefaultSchedule(lowered, "")}} {
		var text bytes.Buffer
		require.NoError(t, n.WriteJSON(&text))
		back, err := ParseJSON(text.Bytes())
		require.NoError(t, err)
		assert.Equal(t, n, back)
	}
}

// versionOne must open in every later release. Never edit it.
const versionOne = `{"format":"oscgen-ir","version":1,"title":"t","schedule":{"output":"analog","points":[
{"time":0,"noise":1,"pump":0},
{"time":2,"noise":0,"pump":1}
]},"graph":{"phases":2,"nodes":[
{"label":"a","role":"variable","bias":{"x":1,"y":0},"start":1},
{"label":"r","role":"clause","class":1},
{"label":"s","role":"source","clamp":1}
],"links":[
{"from":2,"to":0,"weight":-2}
],"classes":[
{"name":"main","pump":1,"noise":1},
{"name":"clause","pump":2,"noise":0.5}
],"scale":0.25,"offset":3,"model":{"labels":["a"],"constant":1,"linear":[2],"clauses":[
{"literals":[-1],"weight":4}
]}}}
`

// The same goes for these, which each have what their version added.
const (
	versionTwo = `{"format":"oscgen-ir","version":2,"title":"","schedule":{"output":"retimed","points":[
{"time":0,"noise":1,"pump":0},
{"time":2,"noise":0,"pump":1}
],"limit":16,"field":9},"graph":{"phases":2,"nodes":[
{"label":"a","role":"variable"}
],"links":null,"classes":[
{"name":"main","pump":1,"noise":1}
],"scale":1,"offset":0}}
`
	versionThree = `{"format":"oscgen-ir","version":3,"title":"","schedule":{"output":"retimed","points":[
{"time":0,"noise":0.2,"pump":0},
{"time":9,"noise":0.2,"pump":0}
],"limit":16,"field":9,"switching":{"cycle":0.075,"rise":4,"leak":30,"armed":0,"latch":15,"lock":2.5}},"graph":{"phases":3,"nodes":[
{"label":"a","role":"variable","bias":{"x":5,"y":8.5}}
],"links":null,"classes":[
{"name":"main","pump":1,"noise":1}
],"clause_cells":[
{"origin":0,"hard":true,"pushes":[
{"literal":-1,"keep":1.5,"make":2,"boost":6}
]}
],"scale":0.25,"offset":3,"model":{"labels":["a"],"constant":0,"linear":[0],"clauses":[
{"literals":[-1],"weight":1}
]}}}
`
	versionFour = `{"format":"oscgen-ir","version":4,"title":"","schedule":{"output":"retimed","points":[
{"time":0,"noise":2,"pump":1},
{"time":1.5,"noise":0,"pump":5}
],"limit":60,"field":9,"switching":{"cycle":0.02,"stiffness":1.5,"learning":20,"armed":0,"latch":58,"lock":9}},"graph":{"phases":3,"nodes":[
{"label":"a","role":"variable","bias":{"x":6,"y":7}}
],"links":null,"classes":[
{"name":"main","pump":1,"noise":1}
],"row_cells":[
{"origin":0,"taps":[
{"variable":0,"sense":1,"push":1}
],"bound":1,"equality":true,"margin":0.5,"unit":1,"reach":6},
{"origin":-1,"taps":[
{"variable":0,"sense":2}
],"bound":4,"margin":1,"unit":2}
],"scale":0.25,"offset":4,"model":{"labels":["a"],"constant":0,"linear":[2],"rows":[
{"label":"one","terms":[
{"variable":0,"coefficient":1}
],"bound":1,"equality":true,"weight":10,"price":2}
],"connected":{"vertices":2,"edges":[[0,1]],"weight":7},"goal":5}}}
`
)

var everyVersion = []string{versionOne, versionTwo, versionThree, versionFour}

func TestEveryVersionOpensWhole(t *testing.T) {
	for _, stored := range everyVersion {
		n, err := ParseJSON([]byte(stored))
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, n.WriteJSON(&text))
		assert.Equal(t, stored, text.String())
	}
}

func TestParseJSONExplainsBadFiles(t *testing.T) {
	for want, edit := range map[string][2]string{
		"has version 5":          {`"version":1`, `"version":5`},
		`needs "version": 2`:     {`"points"`, `"limit":2,"points"`},
		"need a limit":           {`"points"`, `"tilt":0.1,"points"`},
		"is not oscgen's IR":     {"oscgen-ir", "other"},
		"line 9: ":               {`"weight":-2`, `"weight":"x"`},
		`unknown field "wieght"`: {`"weight":-2`, `"wieght":-2`},
		"link 0 (7 → 0)":         {`"from":2`, `"from":7`},
	} {
		_, err := ParseJSON([]byte(strings.Replace(versionOne, edit[0], edit[1], 1)))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzParseJSON(f *testing.F) {
	for _, stored := range everyVersion {
		f.Add([]byte(stored))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		n, err := ParseJSON(data)
		if err != nil {
			return
		}
		n.Graph.Energy(make([]State, len(n.Graph.Nodes)))
		var text bytes.Buffer
		require.NoError(t, n.WriteJSON(&text))
		_, err = ParseJSON(text.Bytes())
		require.NoError(t, err)
	})
}
