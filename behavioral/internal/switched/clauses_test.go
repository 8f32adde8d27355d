package switched

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
)

func lowered(t *testing.T, m *ir.Model) *ir.Graph {
	t.Helper()
	g, err := ir.Lower(m, ir.LowerOptions{Clauses: ir.SwitchedClauses})
	require.NoError(t, err)
	return g
}

func TestRunningSumsMatchTheDefinition(t *testing.T) {
	const variables = 6
	m, random := &ir.Model{}, rand.New(rand.NewPCG(1, 2))
	literal := func() ir.Lit { return ir.Lit(1+random.IntN(variables)) * ir.Lit(1-2*random.IntN(2)) }
	for range variables {
		m.AddLinear(random.NormFloat64(), m.NewVar("x"))
	}
	for c := range 30 {
		m.AddProduct(random.NormFloat64(), literal(), literal())
		if m.AddClause(1+random.Float64(), []ir.Lit{literal(), literal(), literal(), literal()}[:1+c%4]...); c%3 == 0 {
			m.Soft = append(m.Soft, c)
		}
	}
	g, states := lowered(t, m), make([]ir.State, variables)
	wiring := NewWiring(g)
	logic, meter, boosted := wiring.NewLogic(states, ir.Switching{Rise: 2, Leak: 5}, 0.5), wiring.NewMeter(states), 0
	for range 2000 {
		node, state := random.IntN(variables), ir.State(random.IntN(3))
		logic.Sample(node, state)
		meter.Set(node, state == ir.T)
		logic.Remember()

		x, fields, falseHard := m.Assignment(states), g.Pulls(), 0
		for _, l := range g.Links {
			fields[l.To] -= complex(l.Weight, 0) * states[l.From].Phasor(3)
		}
		for c, cell := range g.Cells {
			if cell.Hard && !slices.ContainsFunc(cell.Pushes, func(p ir.Push) bool { return p.Lit.Holds(x) }) {
				falseHard++
			}
			for _, p := range cell.Pushes {
				if slices.ContainsFunc(cell.Pushes, func(other ir.Push) bool { return other.Lit != p.Lit && other.Lit.Holds(x) }) {
					continue
				}
				push := p.Keep
				if !p.Lit.Holds(x) {
					push += p.Make
				}
				if logic.cells[c].strong {
					push, boosted = push+p.Boost, boosted+1
				}
				fields[p.Lit.Var()] += complex(push, 0) * p.Lit.Direction()
			}
		}
		require.Equal(t, falseHard, logic.FalseHard)
		require.InDelta(t, m.Energy(x), meter.Energy, 1e-9)
		for v, field := range fields {
			require.Less(t, cmplx.Abs(field-logic.Field(v)), 1e-9)
		}
	}
	assert.Positive(t, boosted)
}

func TestAMemorySetsAndClearsWhenItsCapacitorWould(t *testing.T) {
	const rise, leak = 10.0, 50.0
	m := &ir.Model{}
	m.AddClause(1, m.NewVar("x"))
	logic := NewWiring(lowered(t, m)).NewLogic([]ir.State{ir.F}, ir.Switching{Rise: rise, Leak: leak}, 0.5)
	until := func(strong bool) (cycles float64) {
		for logic.Remember(); logic.cells[0].strong != strong; logic.Remember() {
			cycles++
		}
		return cycles
	}
	full := leak / (rise + leak)
	assert.InDelta(t, -rise*full*math.Log(1-0.5/full), until(true), 0.5)
	for range 500 {
		logic.Remember()
	}
	logic.Sample(0, ir.T)
	assert.InDelta(t, leak*math.Log(full/0.5), until(false), 0.5)
}
