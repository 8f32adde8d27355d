package reductions

import (
	"errors"
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

// maze asks for a route from the start to the goal. A candidate lists its cells.
type maze struct {
	drawing drawing
	cells   []spot
	labels  []string
	// open lists the cells that each one opens into.
	open        [][]int
	start, goal int
	// groundState asks for weights that make the route the state of lowest energy,
	// and not just a local minimum. Their margin shrinks with the number of cells.
	groundState bool
}

func readMaze(in *input) problem {
	text := in.Get("maze").Require(`["#####", "#S.G#", "#####"]`)
	m := &maze{drawing: readDrawing(text), groundState: in.Get("ground_state").Bool()}
	m.layOut(text)
	in.sketch = func() Sketch { return Sketch{Maze: m.drawing.lines()} }
	return m
}

func (m *maze) encode(e *encoder) (decoder, error) {
	if m.hasLoop() {
		if !e.paper() {
			return m.encodeCorridors(e)
		}
		e.warnings = append(e.warnings, "this maze has a loop, which the paper's network keeps, so it may single out no route; use the compact encoding")
	}
	return m.encodeCells(e)
}

// encodeCells has an oscillator for each cell. All start true, and a cell with fewer than
// two true neighbours turns false, so dead ends retract. A loop does not.
func (m *maze) encodeCells(e *encoder) (decoder, error) {
	g, err := e.native(3, prefixed("cell ", m.labels), 2*count(m.cells))
	if err != nil {
		return nil, err
	}
	// The weights of the links from a neighbour or a wall, from source T and from source B.
	neighbour, toTrue, toBlue := -1.0, -1.0, 1.0
	if m.groundState {
		toTrue = 1/count(m.cells) - 2
	} else if !e.paper() {
		// This points the field exactly at F or T in the two closest cases, one true
		// neighbour and two. The paper's field is then only 14° from the border.
		toBlue = -2
	}
	for cell, others := range m.open {
		walls := float64(4 - len(others))
		for state, weight := range [3]float64{walls * neighbour, toTrue, toBlue} {
			g.Nodes[cell].Bias = g.Nodes[cell].Bias.Add(complex(-weight, 0) * ir.State(state).Phasor(3))
		}
		g.Nodes[cell].Start = new(ir.T)
		for _, other := range others {
			g.AddLink(other, cell, neighbour)
		}
	}
	g.Nodes[m.start].Clamp, g.Nodes[m.goal].Clamp = new(ir.T), new(ir.T)
	g.Finish()
	e.schedule = func(*ir.Graph) ir.Schedule {
		// A cell turns in about one unit of time, and a dead end has at most all of them.
		retract := 1.25*count(m.cells) + 2
		if m.groundState {
			retract *= 2
		}
		const hold = 1
		return ir.Schedule{Output: ir.Retimed, Points: []ir.Point{{}, {Time: retract}, {Time: retract + 1, Pump: hold}, {Time: retract + 4, Pump: hold}}}
	}
	return m.followRoute, nil
}

// followRoute walks through the true cells. It refuses a state with a dead end or
// a fork, since either would leave the solving to this walk.
func (m *maze) followRoute(states []ir.State) ([]int, error) {
	alive := func(cell int) bool { return states[cell] == ir.T || cell == m.start || cell == m.goal }
	ways := make([][]int, len(m.cells))
	for _, cell := range where(len(m.cells), alive) {
		ways[cell] = slices.DeleteFunc(slices.Clone(m.open[cell]), func(other int) bool { return !alive(other) })
		if len(ways[cell]) < 2 && cell != m.start && cell != m.goal {
			return nil, fmt.Errorf("the dead end at cell %s has not retracted", m.labels[cell])
		}
	}
	route := []int{m.start}
	for before, at := m.start, m.start; ; route = append(route, at) {
		onward := slices.DeleteFunc(ways[at], func(cell int) bool { return cell == before })
		switch {
		case at == m.goal && len(onward) == 0:
			return route, nil
		case len(onward) == 0:
			return nil, errors.New("the true cells do not join the start to the goal")
		case len(onward) > 1 || at == m.goal:
			return nil, m.choiceLeft(at)
		}
		before, at = at, onward[0]
	}
}

func (m *maze) choiceLeft(cell int) error {
	return fmt.Errorf("the phases leave a choice of ways at cell %s", m.labels[cell])
}

// validate walks over the drawing itself.
func (m *maze) validate(candidate []int) (float64, error) {
	if len(candidate) == 0 || candidate[0] != m.start || candidate[len(candidate)-1] != m.goal {
		return 0, errors.New("it does not lead from the start to the goal")
	}
	for i, cell := range candidate[1:] {
		a, b := m.cells[candidate[i]], m.cells[cell]
		blocked := a.line != b.line && a.column != b.column
		for line := min(a.line, b.line); line <= max(a.line, b.line); line++ {
			for column := min(a.column, b.column); column <= max(a.column, b.column); column++ {
				blocked = blocked || m.drawing.isWall(spot{line, column})
			}
		}
		if blocked {
			return 0, fmt.Errorf("no passage leads from cell %s to cell %s", m.labels[candidate[i]], m.labels[cell])
		}
	}
	return count(candidate) - 1, nil
}

func (m *maze) describe(candidate []int) Solution {
	marked := make(drawing, len(m.drawing))
	for i, line := range m.drawing {
		marked[i] = slices.Clone(line)
	}
	for _, cell := range candidate[1 : len(candidate)-1] {
		marked[m.cells[cell].line][m.cells[cell].column] = '*'
	}
	return Solution{Path: pick(m.labels, candidate), Maze: marked.lines(), lines: marked.lines()}
}
