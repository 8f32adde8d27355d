package problems

import (
	"errors"
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Maze asks for a route from the start to the goal. A candidate lists its cells.
type Maze struct {
	drawing drawing
	Cells   []spot
	labels  []string
	// Open lists the cells that each one opens into.
	Open        [][]int
	Start, Goal int
	// groundState asks for weights that make the route the state of lowest energy,
	// and not just a local minimum. Their margin shrinks with the number of cells.
	groundState bool
}

func readMaze(in *reading.Input) Problem {
	text := in.Get("maze").Require(`["#####", "#S.G#", "#####"]`)
	m := &Maze{drawing: readDrawing(text), groundState: in.Get("ground_state").Bool()}
	m.layOut(text)
	in.Picture.Maze = m.drawing.lines()
	return m
}

func (m *Maze) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	if m.HasLoop() {
		if !e.Paper() {
			return m.encodeCorridors(e)
		}
		e.Warnings = append(e.Warnings, "this maze has a loop, which the paper's network keeps, so it may single out no route; use the compact encoding")
	}
	return m.encodeCells(e)
}

// encodeCells has an oscillator for each cell. All start true, and a cell with fewer than
// two true neighbours turns false, so dead ends retract. A loop does not.
func (m *Maze) encodeCells(e *encoding.Encoder) (encoding.Decoder, error) {
	g, err := e.Native(3, lists.Prefixed("cell ", m.labels), 2*lists.Count(m.Cells))
	if err != nil {
		return nil, err
	}
	// The weights of the links from a neighbour or a wall, from source T and from source B.
	neighbour, toTrue, toBlue := -1.0, -1.0, 1.0
	if m.groundState {
		toTrue = 1/lists.Count(m.Cells) - 2
	} else if !e.Paper() {
		// This points the field exactly at F or T in the two closest cases, one true
		// neighbour and two. The paper's field is then only 14° from the border.
		toBlue = -2
	}
	for cell, others := range m.Open {
		walls := float64(4 - len(others))
		for state, weight := range [3]float64{walls * neighbour, toTrue, toBlue} {
			g.Nodes[cell].Bias = g.Nodes[cell].Bias.Add(complex(-weight, 0) * ir.State(state).Phasor(3))
		}
		g.Nodes[cell].Start = new(ir.T)
		for _, other := range others {
			g.AddLink(other, cell, neighbour)
		}
	}
	g.Nodes[m.Start].Clamp, g.Nodes[m.Goal].Clamp = new(ir.T), new(ir.T)
	g.Finish()
	e.Schedule = func(*ir.Graph) ir.Schedule {
		// A cell turns in about one unit of time, and a dead end has at most all of them.
		retract := 1.25*lists.Count(m.Cells) + 2
		if m.groundState {
			retract *= 2
		}
		const lock = 1
		return ir.Schedule{Output: ir.Retimed, Points: []ir.Point{{}, {Time: retract}, {Time: retract + 1, Pump: lock}, {Time: retract + 4, Pump: lock}}}
	}
	return m.followRoute, nil
}

// followRoute walks through the true cells. It refuses a state with a dead end or
// a fork, since either would leave the solving to this walk.
func (m *Maze) followRoute(states []ir.State) ([]int, error) {
	alive := func(cell int) bool { return states[cell] == ir.T || cell == m.Start || cell == m.Goal }
	ways := make([][]int, len(m.Cells))
	for _, cell := range lists.Where(len(m.Cells), alive) {
		ways[cell] = slices.DeleteFunc(slices.Clone(m.Open[cell]), func(other int) bool { return !alive(other) })
		if len(ways[cell]) < 2 && cell != m.Start && cell != m.Goal {
			return nil, fmt.Errorf("the dead end at cell %s has not retracted", m.labels[cell])
		}
	}
	route := []int{m.Start}
	for before, at := m.Start, m.Start; ; route = append(route, at) {
		onward := slices.DeleteFunc(ways[at], func(cell int) bool { return cell == before })
		switch {
		case at == m.Goal && len(onward) == 0:
			return route, nil
		case len(onward) == 0:
			return nil, errors.New("the true cells do not join the start to the goal")
		case len(onward) > 1 || at == m.Goal:
			return nil, m.choiceLeft(at)
		}
		before, at = at, onward[0]
	}
}

func (m *Maze) choiceLeft(cell int) error {
	return fmt.Errorf("the phases leave a choice of ways at cell %s", m.labels[cell])
}

// Validate walks over the drawing itself.
func (m *Maze) Validate(candidate []int) (float64, error) {
	if len(candidate) == 0 || candidate[0] != m.Start || candidate[len(candidate)-1] != m.Goal {
		return 0, errors.New("it does not lead from the start to the goal")
	}
	for i, cell := range candidate[1:] {
		a, b := m.Cells[candidate[i]], m.Cells[cell]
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
	return lists.Count(candidate) - 1, nil
}

func (m *Maze) Describe(candidate []int) answers.Solution {
	marked := make(drawing, len(m.drawing))
	for i, line := range m.drawing {
		marked[i] = slices.Clone(line)
	}
	for _, cell := range candidate[1 : len(candidate)-1] {
		marked[m.Cells[cell].line][m.Cells[cell].column] = '*'
	}
	return answers.Solution{Path: lists.Pick(m.labels, candidate), Maze: marked.lines(), Lines: marked.lines()}
}
