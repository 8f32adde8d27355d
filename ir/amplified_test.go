package ir

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// circulantSet is the independent-set model of a ring of variables, each in conflict with the next few.
func circulantSet(t *testing.T, variables, reach int, weight func(int) float64) *Graph {
	m := modelOf(variables)
	for v := range variables {
		m.Linear[v] = -1
		for step := 1; step <= reach; step++ {
			m.AddProduct(weight(v), Lit(v+1), Lit((v+step)%variables+1))
		}
	}
	g, err := Lower(m, LowerOptions{})
	require.NoError(t, err)
	return g
}

// speedOf returns the phase that the confinement turns in a nominal cycle.
func speedOf(g *Graph) float64 {
	return nominalCells[Retimed][3].limit * g.scales().confinement / AmplifiedSchedule(g, "").Limit
}

func TestTheGainFollowsTheStructure(t *testing.T) {
	even := func(int) float64 { return 1.5 }
	sparse, dense := circulantSet(t, 100, 3, even), circulantSet(t, 100, 30, even)
	assert.InDelta(t, 1, sparse.scales().clarity, 1e-4)
	assert.Greater(t, speedOf(sparse), 1.5*speedOf(dense), "many neighbours are freed at once")

	uneven := circulantSet(t, 100, 3, func(v int) float64 { return 1.5 + float64(v%3) })
	assert.Zero(t, uneven.scales().clarity)
	assert.Greater(t, speedOf(sparse), 1.5*speedOf(uneven), "close decisions need a pump that can overcome the confinement")
}

func TestAmplifiedSchedulesHaveNoJumpWithSize(t *testing.T) {
	ring := func(q, variables int) *Graph {
		g := NewGraph(q)
		for v := range variables {
			g.AddNode(Node{})
			g.Couple(v, (v+1)%variables, 1)
			g.Couple(v, (v+2)%variables, 1)
		}
		g.Finish()
		return g
	}
	formula := func(options LowerOptions, cost float64) func(int) (*Graph, error) {
		return func(variables int) (*Graph, error) {
			m := modelOf(variables)
			for c := range 4 * variables {
				v, step := c%variables, 1+c/variables
				m.Linear[v] = cost
				m.AddClause(2, Lit(v+1), -Lit((v+step)%variables+1), Lit((v+2*step)%variables+1))
			}
			return Lower(m, options)
		}
	}
	for name, graph := range map[string]func(variables int) (*Graph, error){
		"independent set":    func(n int) (*Graph, error) { return circulantSet(t, n, 3, func(int) float64 { return 1.5 }), nil },
		"cut":                func(n int) (*Graph, error) { return ring(2, n).LightlyOnThreePhases() },
		"analog cut":         func(n int) (*Graph, error) { return ring(2, n), nil },
		"colouring":          func(n int) (*Graph, error) { return ring(3, n), nil },
		"four phases":        func(n int) (*Graph, error) { return ring(4, n), nil },
		"formula":            formula(LowerOptions{Clauses: SwitchedClauses}, 0),
		"cover":              formula(LowerOptions{Clauses: SwitchedClauses}, 1),
		"clause oscillators": formula(LowerOptions{}, 0),
		"the paper's":        formula(LowerOptions{Encoding: Paper}, 0),
	} {
		var previous []float64
		for variables := 24; variables < 900; variables += 1 + variables/100 {
			g, err := graph(variables)
			require.NoError(t, err)
			s := AmplifiedSchedule(g, "")
			values := []float64{s.Duration(), s.Limit, s.Points[0].Noise, s.Points[1].Noise, s.Points[1].Pump + s.Limit/100}
			if previous != nil {
				require.InEpsilonSlice(t, previous, values, 0.1, "%s, %d variables", name, variables)
			}
			previous = values
		}
	}
}

func TestALightConfinementKeepsTheGroundStatesOutOfB(t *testing.T) {
	const nodes = 7
	rapid.Check(t, func(t *rapid.T) {
		g := NewGraph(2)
		for a := range nodes {
			g.AddNode(Node{})
			for b := range a {
				// Node 0 is a hub.
				g.Couple(a, b, float64(rapid.IntRange(-3, 1).Draw(t, "weight")*(1+8*(1-min(b, 1)))))
			}
		}
		g.Finish()
		confined, err := g.LightlyOnThreePhases()
		require.NoError(t, err)
		least := map[bool]float64{false: math.Inf(1), true: math.Inf(1)}
		eachState(nodes, 3, func(states []State) {
			inB := slices.Contains(states, B)
			if least[inB] = min(least[inB], confined.Energy(states)); !inB {
				require.InDelta(t, g.Energy(states), confined.Energy(states), 1e-9)
			}
		})
		assert.Greater(t, least[true], least[false])
	})
}

func TestEveryAmplifiedScheduleIsSoundAndFitsItsCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, err := Lower(drawModel(t, 5, 4), rapid.SampledFrom(lowerings).Draw(t, "lowering"))
		require.NoError(t, err)
		s := AmplifiedSchedule(g, rapid.SampledFrom([]Output{"", Analog, Retimed}).Draw(t, "output"))
		require.NoError(t, s.Check())
		assert.Equal(t, Amplified, s.Coupling())
		cell, quiet := nominalCells[s.Output][g.Q], s.Points[len(s.Points)-2:]
		assert.Zero(t, quiet[0].Noise+quiet[1].Noise)
		assert.Positive(t, quiet[0].Pump)
		for _, p := range s.Points {
			assert.LessOrEqual(t, p.Pump*cell.limit/s.Limit, cell.pump*(1+1e-9))
		}
	})
}

func TestAnAmplifiedNetworkIsStoredAsVersionTwo(t *testing.T) {
	n := sampleNetwork()
	n.Schedule.Limit, n.Schedule.Field, n.Schedule.Tilt = 3, 2, 0.25
	var text strings.Builder
	require.NoError(t, n.WriteJSON(&text))
	assert.Contains(t, text.String(), `"version":2`)
	read, err := ParseJSON([]byte(text.String()))
	require.NoError(t, err)
	assert.Equal(t, n.Schedule, read.Schedule)
}
