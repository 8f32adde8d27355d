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

// The field that the Keeps give across the axis between F and T must be in proportion to what a flip would save.
func TestSoftCellsKeepByExactlyTheirCost(t *testing.T) {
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
					fields[p.Lit.Var()] += complex(p.Keep, 0) * p.Lit.Direction()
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

// weightedFormula makes the first clauses of a random formula soft. Their weights rise evenly from 1 to the heaviest.
func weightedFormula(variables, soft, hard int, heaviest float64) *Model {
	m := randomFormula(variables, soft+hard, 3)
	for i := range m.Clauses {
		if m.Clauses[i].Weight = 1e9; i < soft {
			m.Clauses[i].Weight, m.Soft = 1+(heaviest-1)*float64(i)/float64(soft), append(m.Soft, i)
		}
	}
	return m
}

// softBoost returns the Boost of the first cell, in Keeps.
func softBoost(t *testing.T, m *Model) float64 {
	t.Helper()
	p := switchedNetwork(t, m).Graph.Cells[0].Pushes[0]
	return p.Boost / p.Keep
}

func TestSoftCellsHaveMemoriesOnlyIfTheirWeightsSpread(t *testing.T) {
	for _, heaviest := range []float64{1, 1.5} {
		m := weightedFormula(40, 180, 0, heaviest)
		assert.Equal(t, typicalCost, m.clauseDefaults())
		assert.Zero(t, softBoost(t, m))
	}
	loose := weightedFormula(40, 180, 0, 1000)
	assert.InDelta(t, looseWeights.softBoost, softBoost(t, loose), 1e-9)
	assert.InDelta(t, tightWeights.softBoost, softBoost(t, weightedFormula(40, 400, 0, 1000)), 1e-9)

	for i := 20; i < len(loose.Clauses); i++ {
		loose.Clauses[i].Lits = loose.Clauses[i].Lits[:2]
	}
	assert.Less(t, softBoost(t, loose), 0.2, "a few cells among many links hardly count")
}

func TestWeightedDefaultsHaveNoJump(t *testing.T) {
	var before []float64
	compare := func(m *Model) {
		n := switchedNetwork(t, m)
		s := n.Schedule.Switching
		now := []float64{1 + softBoost(t, m), s.Cycle, s.Rise, s.Leak, n.Schedule.Points[0].Noise, n.Schedule.Points[1].Noise}
		if before != nil {
			require.InEpsilonSlice(t, before, now, 0.2)
		}
		before = now
	}
	for heaviest := 1.0; heaviest < 1000; heaviest *= 1.02 {
		compare(weightedFormula(40, 160, 0, heaviest))
	}
	for clauses := 160; clauses < 400; clauses += 4 {
		compare(weightedFormula(40, clauses, 0, 1000))
	}
}

func TestHardClausesDoNotDwarfTheFieldOfUnevenSoftOnes(t *testing.T) {
	m := weightedFormula(40, 80, 120, 10)
	m.Clauses[0].Weight = 1000
	g := switchedNetwork(t, m).Graph
	assert.InEpsilon(t, g.Cells[80].Pushes[0].Keep/40, g.typicalClauseField(g.scales()), 1e-9)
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
