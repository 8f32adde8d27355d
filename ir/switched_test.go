package ir

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func randomFormula(variables, clauses, length int) *Model {
	m, random := &Model{}, rand.New(rand.NewPCG(uint64(variables), uint64(clauses)))
	for range variables {
		m.NewVar("x")
	}
	for range clauses {
		var lits []Lit
		for _, v := range random.Perm(variables)[:length] {
			lits = append(lits, Lit(v+1)*Lit(1-2*random.IntN(2)))
		}
		m.AddClause(1, lits...)
	}
	return m
}

func switchedNetwork(t *testing.T, m *Model) *Network {
	t.Helper()
	g, err := Lower(m, LowerOptions{Clauses: SwitchedClauses})
	require.NoError(t, err)
	n := &Network{Graph: g, Schedule: AmplifiedSchedule(g, "")}
	require.NoError(t, n.Check())
	return n
}

func TestEveryHardClauseGetsACellAndShortSoftOnesFold(t *testing.T) {
	m := randomFormula(4, 0, 0)
	for _, lits := range [][]Lit{{1}, {2, -1, 2}, {1, -1, 3}, {-4}, {3, 4}, {4, -3, 2}} {
		m.AddClause(2, lits...)
	}
	m.Soft = []int{3, 4, 5}
	g := switchedNetwork(t, m).Graph
	require.Len(t, g.Cells, 3)
	for i, want := range []struct {
		origin, literals int
		hard             bool
	}{{0, 1, true}, {1, 2, true}, {5, 3, false}} {
		assert.Equal(t, want.origin, g.Cells[i].Origin)
		assert.Len(t, g.Cells[i].Pushes, want.literals)
		assert.Equal(t, want.hard, g.Cells[i].Hard)
	}
	assert.Equal(t, Size{Nodes: 4, Oscillators: 4, Links: 4 + 1 + 6, Couplings: 2, ClauseCells: 3, Literals: 6}, g.Size())
}

// The field across the axis between F and T must be in proportion to what a flip would save.
func TestSoftCellsPullByExactlyTheirCost(t *testing.T) {
	const variables = 5
	m := randomFormula(variables, 12, 3)
	for i := range m.Clauses {
		m.Clauses[i].Weight, m.Soft = float64(1+i%4), append(m.Soft, i)
	}
	m.AddLinear(1.5, 2)
	m.AddProduct(-2, 1, -3)
	g := switchedNetwork(t, m).Graph
	for bits := range 1 << variables {
		states := make([]State, variables)
		for v := range states {
			states[v] = State(bits >> v & 1)
		}
		x, fields := m.Assignment(states), g.Pulls()
		for _, l := range g.Links {
			fields[l.To] -= complex(l.Weight, 0) * states[l.From].Phasor(3)
		}
		for _, cell := range g.Cells {
			for _, p := range cell.Pushes {
				decisive := true
				for _, other := range cell.Pushes {
					decisive = decisive && (other.Lit == p.Lit || !other.Lit.Holds(x))
				}
				if decisive {
					fields[p.Lit.Var()] += complex(p.Keep+p.Make+p.Boost, 0) * p.Lit.Direction()
				}
			}
		}
		for v := range variables {
			x := m.Assignment(states)
			x[v] = false
			saved := m.Energy(x)
			x[v] = true
			require.InDelta(t, math.Sqrt(3)*(saved-m.Energy(x)), dot(fields[v], towardsT), 1e-9)
		}
	}
}

func TestAHardClausePushesNoHarderThanTheCostNeeds(t *testing.T) {
	m := randomFormula(3, 0, 0)
	m.AddLinear(-2, 1)
	m.AddProduct(3, 1, 2)
	m.AddClause(4, 1, 3)
	m.AddClause(1e9, 2, 3)
	cells := switchedNetwork(t, m).Graph.Cells
	assert.InDeltaSlice(t, []float64{4 * exactKeep, 10 * exactKeep}, []float64{cells[0].Pushes[0].Keep, cells[1].Pushes[0].Keep}, 1e-9)
}

func TestOnlyAFormulaMayStopAtOnce(t *testing.T) {
	m := randomFormula(20, 91, 3)
	assert.Zero(t, switchedNetwork(t, m).Schedule.Switching.Armed)
	m.AddLinear(0.5, 1)
	assert.Greater(t, switchedNetwork(t, m).Schedule.Switching.Armed, 0.5)
}

func TestAFormulasDefaultsHaveNoJump(t *testing.T) {
	const variables = 200
	var before []float64
	for clauses := 200; clauses < 2400; clauses += clauses / 50 {
		n := switchedNetwork(t, randomFormula(variables, clauses, 3))
		s, p := n.Schedule.Switching, n.Graph.Cells[0].Pushes[0]
		now := []float64{s.Cycle, s.Rise, s.Leak, s.Latch, p.Make, p.Boost, n.Schedule.Points[0].Noise, n.Schedule.Duration()}
		if before != nil {
			require.InEpsilonSlice(t, before, now, 0.2, "%d clauses", clauses)
		}
		before = now
	}
}

func TestClauseCellsSurviveJSONAndAreChecked(t *testing.T) {
	n := switchedNetwork(t, randomFormula(4, 3, 3))
	var text bytes.Buffer
	require.NoError(t, n.WriteJSON(&text))
	read, err := ParseJSON(text.Bytes())
	require.NoError(t, err)
	assert.Equal(t, n, read)

	for _, c := range [][3]string{
		{`"version":3`, `"version":2`, `needs "version": 3`},
		{`"literal":`, `"literal":9`, ""},
		{`"keep":`, `"keep":-`, "must be numbers from 0"},
		{`"origin":1,"hard"`, `"origin":7,"hard"`, "clause 7, does not exist"},
		{`"rise":`, `"rise":-`, "must be positive"},
		{`"armed":0`, `"armed":2`, "from 0 to 1"},
		{`"retimed"`, `"analog"`, "retimed outputs"},
	} {
		require.Contains(t, text.String(), c[0])
		_, err := ParseJSON([]byte(strings.Replace(text.String(), c[0], c[1], 1)))
		assert.ErrorContains(t, err, c[2], c[1])
	}
	n.Graph.Cells = nil
	assert.ErrorContains(t, n.Check(), "is for a graph with clause cells")
}
