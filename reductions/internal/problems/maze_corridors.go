package problems

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Corridor lists the cells from one junction to the next, both included. A junction is the
// start, the goal, or any cell without exactly two open sides, and so may be a dead end.
type Corridor []int

func (c Corridor) first() int { return c[0] }
func (c Corridor) last() int  { return c[len(c)-1] }

func (m *Maze) isJunction(cell int) bool {
	return len(m.Open[cell]) != 2 || cell == m.Start || cell == m.Goal
}

// HasLoop reports whether a loop can be reached from the start. One that is walled off leaves no choice of route.
func (m *Maze) HasLoop() bool {
	cameFrom := map[int]int{m.Start: m.Start}
	for queue := []int{m.Start}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for _, next := range m.Open[at] {
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next], queue = at, append(queue, next)
			} else if next != cameFrom[at] {
				return true
			}
		}
	}
	return false
}

// Corridors lists each corridor once for each direction. It leaves out those that enter the
// start, leave the goal or end where they begin. Dead ends stay, for the network to reject.
func (m *Maze) Corridors() (all []Corridor) {
	for _, junction := range lists.Where(len(m.Cells), m.isJunction) {
		for _, next := range m.Open[junction] {
			c := Corridor{junction, next}
			for !m.isJunction(c.last()) {
				sides := m.Open[c.last()]
				c = append(c, sides[1-slices.Index(sides, c[len(c)-2])])
			}
			if c.last() != m.Start && junction != m.Goal && c.last() != junction {
				all = append(all, c)
			}
		}
	}
	return all
}

// encodeCorridors has a variable for each corridor, and asks for one unit of flow from the start to the goal.
func (m *Maze) encodeCorridors(e *encoding.Encoder) (encoding.Decoder, error) {
	corridors := m.Corridors()
	labels, lengths := make([]string, len(corridors)), make([]float64, len(corridors))
	leaving, entering := make([][]int, len(m.Cells)), make([][]int, len(m.Cells))
	for i, c := range corridors {
		labels[i] = fmt.Sprintf("from %s by %s to %s", m.labels[c.first()], m.labels[c[1]], m.labels[c.last()])
		lengths[i], leaving[c.first()], entering[c.last()] = lists.Count(c)-1, append(leaving[c.first()], i), append(entering[c.last()], i)
	}
	junctions := lists.Where(len(m.Cells), m.isJunction)
	supply, rows := map[int]float64{m.Start: 1, m.Goal: -1}, make([]encoding.Row, len(junctions))
	// A multiplier stands for a junction's distance from the middle of the route, which may wind through all of them.
	price := lists.Count(junctions) / 2 * floats.Sum(lengths) / max(lists.Count(corridors), 1)
	for i, cell := range junctions {
		rows[i] = encoding.Row{
			Name: "the flow through cell " + m.labels[cell], B: supply[cell], Equality: true, Price: price,
			C: slices.Concat(lists.Ones(len(leaving[cell])), lists.Scaled(-1, lists.Ones(len(entering[cell])))), Variables: slices.Concat(leaving[cell], entering[cell]),
		}
	}
	if e.Multipliers() {
		// The lengths make the flow take one route. The penalty only ranks states.
		_, err := e.LinearProgram("corridor ", labels, lengths, rows, floats.Sum(lengths)+1)
		return m.followCorridors(corridors, false), err
	}
	// A penalty that outweighed the lengths would drown them, so a second way out of a junction is charged instead.
	penalty := e.AnyPenalty("the square of a junction's imbalance, or two ways into or out of it")
	if _, err := e.LinearProgram("corridor ", labels, nil, rows, penalty); err != nil {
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
func (m *Maze) followCorridors(corridors []Corridor, loopsAreFree bool) encoding.Decoder {
	return func(states []ir.State) ([]int, error) {
		onward, entered := make([]Corridor, len(m.Cells)), make([]bool, len(m.Cells))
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
		for cell := range m.Cells {
			if (entered[cell] || cell == m.Start) != (onward[cell] != nil || cell == m.Goal) {
				return nil, fmt.Errorf("the chosen corridors break off at cell %s", m.labels[cell])
			}
		}
		route := []int{m.Start}
		for at := m.Start; at != m.Goal; at = route[len(route)-1] {
			route, onward[at] = append(route, onward[at][1:]...), nil
		}
		if stray := slices.IndexFunc(onward, func(c Corridor) bool { return c != nil }); stray >= 0 && !loopsAreFree {
			return nil, fmt.Errorf("the corridor chosen at cell %s is not on the route", m.labels[stray])
		}
		return route, nil
	}
}
