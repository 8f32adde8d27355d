package problems

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// spot is a place in a drawing.
type spot struct{ line, column int }

// drawing is a maze as text. It has blocks, where each character is a wall or a
// cell, or thin walls between corners drawn as +.
type drawing [][]rune

const mazeWalls = "#█+-|"

func (d drawing) at(s spot) rune {
	if s.line < 0 || s.line >= len(d) || s.column < 0 || s.column >= len(d[s.line]) {
		return '#'
	}
	return d[s.line][s.column]
}

func (d drawing) isWall(s spot) bool { return strings.ContainsRune(mazeWalls, d.at(s)) }

func (d drawing) lines() []string {
	lines := make([]string, len(d))
	for i, line := range d {
		lines[i] = string(line)
	}
	return lines
}

func readDrawing(v document.Value) drawing {
	var lines []string
	if v.IsList() {
		lines = document.Each(v, document.Value.Text)
	} else {
		lines = strings.Split(v.Text(), "\n")
	}
	lines = slices.DeleteFunc(lines, func(line string) bool { return strings.TrimSpace(line) == "" })
	indent := len(strings.Join(lines, ""))
	for _, line := range lines {
		indent = min(indent, len(line)-len(strings.TrimLeft(line, " ")))
	}
	d := make(drawing, len(lines))
	for i, line := range lines {
		d[i] = []rune(strings.TrimRight(line[indent:], " "))
		if bad := slices.IndexFunc(d[i], func(r rune) bool { return !strings.ContainsRune(mazeWalls+" .SGE", r) }); bad >= 0 {
			v.Failf("row %d has %q; draw walls as # or as + - |, cells as spaces or dots, the start as S and the goal as G", i+1, d[i][bad])
		}
	}
	return d
}

// layOut finds the cells and the open sides between them.
func (m *Maze) layOut(v document.Value) {
	// A cell of a thin-walled maze is pitch characters wide and two lines high.
	pitch, thin := spot{1, 1}, m.drawing.at(spot{}) == '+'
	if thin {
		pitch = spot{2, slices.Index(m.drawing[0][1:], '+') + 1}
		if pitch.column < 2 {
			v.Failf("the top wall needs a + at each corner of a cell, as in +--+--+")
			return
		}
	}
	cellAt := map[spot]int{}
	for line := pitch.line - 1; line < len(m.drawing); line += pitch.line {
		for column := min(pitch.column-1, 1); column < len(m.drawing[line]); column += pitch.column {
			here := spot{line, column}
			if m.drawing.isWall(here) {
				continue
			}
			cell := len(m.Cells)
			cellAt[here], m.Cells, m.Open = cell, append(m.Cells, here), append(m.Open, nil)
			m.labels = append(m.labels, fmt.Sprintf("%d,%d", line/pitch.line+1, column/pitch.column+1))
			for _, side := range [2][2]spot{{{line - pitch.line, column}, {line - 1, column}}, {{line, column - pitch.column}, {line, column - 1}}} {
				if other, exists := cellAt[side[0]]; exists && !m.drawing.isWall(side[1]) {
					m.Open[cell], m.Open[other] = append(m.Open[cell], other), append(m.Open[other], cell)
				}
			}
		}
	}
	width := max(pitch.column-1, 1)
	m.Start, m.Goal = m.marked(v, width, "S", "start, S"), m.marked(v, width, "GE", "goal, G")
}

// marked returns the one cell with a letter in it.
func (m *Maze) marked(v document.Value, width int, letters, name string) int {
	found := lists.Where(len(m.Cells), func(cell int) bool {
		line := m.drawing[m.Cells[cell].line][m.Cells[cell].column:]
		return strings.ContainsAny(string(line[:min(width, len(line))]), letters)
	})
	if len(found) != 1 {
		v.Failf("the maze needs one cell marked as its %s, and it has %d", name, len(found))
		return 0
	}
	return found[0]
}
