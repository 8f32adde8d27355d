package bundle

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/emit"
)

func (b *Bundle) clausePanels(s *Clauses) []chart.Panel {
	c, design := b.Circuit, b.Circuit.Profile.ClauseCell
	cells := [][]string{
		{"Cells", fmt.Sprintf("%d hard and %d soft, with %d literals; the longest has %d", s.Hard, s.Soft, s.Literals, s.Longest)},
		{"All clause cells", devices(s.Devices)},
		{"Busiest ring", fmt.Sprintf("It is in %d of the clauses, which the fan-in and fan-out do not count", mostUses(c))},
	}
	for _, p := range s.Pushes {
		cells = append(cells, []string{"Resistors, " + p.Part, Parts{p.Count, p.Smallest, p.Largest}.text("Ω")})
	}
	if s.Memories > 0 {
		cells = append(cells, []string{"Memories", fmt.Sprintf("%d, of %s. They rise through %s and leak through %s, with time constants of %s and %s cycles",
			s.Memories, chart.Quantity(design.MemoryCapacitance, "F"), chart.Quantity(c.MemoryOhms(s.Rise), "Ω"), chart.Quantity(c.MemoryOhms(s.Leak), "Ω"),
			chart.Number(s.Rise, 3), chart.Number(s.Leak, 3))})
	}
	stops := s.stops(c)
	if s.Hard == 0 {
		stops = fmt.Sprintf("In cycle %d, since no clause is hard", s.ArmedCycle)
	}
	return []chart.Panel{{Title: "Clause cells", Table: &chart.Table{Rows: cells}}, b.searchPanel(&s.Search, "Done line, sequencer", stops)}
}

func mostUses(c *emit.Circuit) int {
	uses := make([]int, len(c.Oscillators))
	for _, clause := range c.Switching.Clauses {
		for _, p := range clause.Pushes {
			uses[p.Lit.Var()]++
		}
	}
	return slices.Max(uses)
}

func clauseDiagram() chart.Figure {
	return searchDiagram(diagram{
		{"Switches of a literal", "on if the rest are false", "wave_true or wave_false", "keep"},
		{"Three resistors", "keep, make and boost", "false for make; memory for boost", "pushes"},
		{"Its ring's amplifier", "adds all the pushes", "", "amp"},
	}, block{"Each hard clause", "pulls a line low if false", "true, false", "line"}, "high if none is false")
}
