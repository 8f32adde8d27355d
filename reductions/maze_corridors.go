package reductions

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/oscgen/oscgen/ir"
)

// corridor lists the cells from one junction to the next, both included. A junction is the
// start, the goal, or any cell without exactly two open sides, and so may be a dead end.
type corridor []int

func (c corridor) first() int { return c[0] }
func (c corridor) last() int  { return c[len(c)-1] }

func (m *maze) isJunction(cell int) bool {
	return len(m.open[cell]) != 2 || cell == m.start || cell == m.goal
}

// hasLoop reports whether a loop can be reached from the start. One that is walled off leaves no choice of route.
func (m *maze) hasLoop() bool {
	cameFrom := map[int]int{m.start: m.start}
	for queue := []int{m.start}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for _, next := range m.open[at] {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next], queue = at, append(queue, next)
			} else if next != cameFrom[at] {
				return true
			}
		}
	}
	return false
}

// corridors lists each corridor once for each direction. It leaves out those that enter the
// start, leave the goal or end where they begin. Dead ends stay, for the network to reject.
func (m *maze) corridors() (all []corridor) {
	for _, junction := range where(len(m.cells), m.isJunction) {
		for _, next := range m.open[junction] {
			c := corridor{junction, next}
			for !m.isJunction(c.last()) {
				sides := m.open[c.last()]
				c = append(c, sides[1-slices.Index(sides, c[len(c)-2])])
			}
			if c.last() != m.start && junction != m.goal && c.last() != junction {
				all = append(all, c)
			}
		}
	}
	return all
}

// encodeCorridors has a variable for each corridor, and asks for one unit of flow from the start to the goal.
func (m *maze) encodeCorridors(e *encoder) (decoder, error) {
	corridors := m.corridors()
	labels, lengths := make([]string, len(corridors)), make([]float64, len(corridors))
	leaving, entering := make([][]int, len(m.cells)), make([][]int, len(m.cells))
	for i, c := range corridors {
		labels[i] = fmt.Sprintf("from %s by %s to %s", m.labels[c.first()], m.labels[c[1]], m.labels[c.last()])
		lengths[i], leaving[c.first()], entering[c.last()] = count(c)-1, append(leaving[c.first()], i), append(entering[c.last()], i)
	}
	junctions := where(len(m.cells), m.isJunction)
	supply, rows := map[int]float64{m.start: 1, m.goal: -1}, make([]row, len(junctions))
	// A multiplier stands for a junction's distance from the middle of the route, which may wind through all of them.
	price := count(junctions) / 2 * floats.Sum(lengths) / max(count(corridors), 1)
	for i, cell := range junctions {
		rows[i] = row{
			name: "the flow through cell " + m.labels[cell], b: supply[cell], equality: true, price: price,
			c: slices.Concat(ones(len(leaving[cell])), scaled(-1, ones(len(entering[cell])))), variables: slices.Concat(leaving[cell], entering[cell]),
		}
	}
	if e.multipliers() {
		// The lengths make the flow take one route. The penalty only ranks states.
		_, err := e.linearProgram("corridor ", labels, lengths, rows, floats.Sum(lengths)+1)
		return m.followCorridors(corridors, false), err
	}
	// A penalty that outweighed the lengths would drown them, so a second way out of a junction is charged instead.
	penalty := e.anyPenalty("the square of a junction's imbalance, or two ways into or out of it")
	if _, err := e.linearProgram("corridor ", labels, nil, rows, penalty); err != nil {
		return nil, err
	}
	for _, rivals := range slices.Concat(leaving, entering) {
		for i, a := range rivals {
			for _, b := range rivals[:i] {
				e.AddProduct(penalty, ir.Lit(a+1), ir.Lit(b+1))
			}
		}
	}
	return m.followCorridors(corridors, true), nil
}

// followCorridors accepts a state only if one chosen corridor leaves the start, and one leaves each junction
// that one enters. That is a single route, and perhaps closed loops that share no cell with it. Those leave
// no choice, and are allowed where nothing charges for them.
func (m *maze) followCorridors(corridors []corridor, loopsAreFree bool) decoder {
	return func(states []ir.State) ([]int, error) {
		onward, entered := make([]corridor, len(m.cells)), make([]bool, len(m.cells))
		for i, c := range corridors {
			switch {
			case states[i] != ir.T:
			case onward[c.first()] != nil:
				return nil, m.choiceLeft(c.first())
			case entered[c.last()]:
				return nil, m.choiceLeft(c.last())
			default:
				onward[c.first()], entered[c.last()] = c, true
			}
		}
		for cell := range m.cells {
			if (entered[cell] || cell == m.start) != (onward[cell] != nil || cell == m.goal) {
				return nil, fmt.Errorf("the chosen corridors break off at cell %s", m.labels[cell])
			}
		}
		route := []int{m.start}
		for at := m.start; at != m.goal; at = route[len(route)-1] {
			route, onward[at] = append(route, onward[at][1:]...), nil
		}
		if stray := slices.IndexFunc(onward, func(c corridor) bool { return c != nil }); stray >= 0 && !loopsAreFree {
			return nil, fmt.Errorf("the corridor chosen at cell %s is not on the route", m.labels[stray])
		}
		return route, nil
	}
}
