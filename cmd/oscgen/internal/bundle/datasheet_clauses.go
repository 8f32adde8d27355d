package bundle

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

func (s *Clauses) runFact(frequency float64) chart.Fact {
	longest := chart.Quantity(float64(s.MostCycles)/frequency, "s")
	if s.FewestCycles == s.MostCycles {
		return chart.Fact{Name: "One run", Value: longest, Detail: fmt.Sprintf("%d cycles", s.MostCycles)}
	}
	return chart.Fact{Name: "Longest run", Value: longest, Detail: fmt.Sprintf("a run takes %d to %d cycles", s.FewestCycles, s.MostCycles)}
}

// clausePins returns the rows for the pins that only a network with clause cells has.
func (b *Bundle) clausePins(f figures) [][]string {
	c := b.Circuit
	at := func(cycle int) string { return chart.Quantity((float64(cycle)+emit.JudgeTime)/f.Frequency, "s") }
	return [][]string{
		{"wave_true wave_false", fmt.Sprintf("Sines at f0 about 0 V, of %s peak and of phase %s and %s, which the clause cells switch",
			chart.Quantity(c.WaveVolts(), "V"), degrees(c.WavePhase()), degrees(c.WavePhase()+math.Pi))},
		{"sample sampleb", fmt.Sprintf("A rail-to-rail pulse that opens the latches, about a sixth of a cycle long, at the peak of a sine at f0 of phase %s; its complement",
			degrees(math.Pi/2-2*math.Pi*emit.LatchTime))},
		{"armed limit", fmt.Sprintf("Logic inputs that rise at %s and at %s. While armed is high, done stops the search; limit stops it in any case",
			at(f.Clauses.ArmedCycle), at(f.Clauses.LimitCycle))},
		{emit.DoneNet + " " + emit.StopNet, "Logic outputs: every hard clause holds; the search has stopped. On stop, end the noise and raise the pump"},
	}
}

func (b *Bundle) clausePanels(s *Clauses) []chart.Panel {
	c, design := b.Circuit, b.Circuit.Profile.ClauseCell
	cells := [][]string{
		{"Cells", fmt.Sprintf("%d hard and %d soft, with %d literals; the longest has %d", s.Hard, s.Soft, s.Literals, s.Longest)},
		{"All clause cells", devices(s.Devices)},
		{"Busiest ring", fmt.Sprintf("In %d of the cells; fan-in and fan-out leave these out", mostUses(c))},
	}
	for _, p := range s.Pushes {
		cells = append(cells, []string{"Resistors, " + p.Part, resistors(resistorRange{p.Count, p.Smallest, p.Largest})})
	}
	if s.Memories > 0 {
		cells = append(cells, []string{"Memories", fmt.Sprintf("%d, of %s. They rise through %s and leak through %s, with time constants of %s and %s cycles",
			s.Memories, chart.Quantity(design.MemoryCapacitance, "F"), chart.Quantity(c.MemoryOhms(s.Rise), "Ω"), chart.Quantity(c.MemoryOhms(s.Leak), "Ω"),
			chart.Number(s.Rise, 3), chart.Number(s.Leak, 3))})
	}
	stops := fmt.Sprintf("In the first cycle from %d on in which every hard clause holds, or else in cycle %d", s.ArmedCycle, s.LimitCycle)
	if s.Hard == 0 {
		stops = fmt.Sprintf("In cycle %d, since no clause is hard", s.ArmedCycle)
	}
	return []chart.Panel{{Title: "Clause cells", Table: &chart.Table{Rows: cells}}, {Title: "Latches and sequencer", Width: chart.Full, Table: &chart.Table{Rows: [][]string{
		{"Latches", "One in each oscillator's cell. After stop, it pushes its ring to the state that it holds, through " + chart.Quantity(c.PushOhms(c.Switching.Latch), "Ω")},
		{"Done line, sequencer", devices(s.Control) + "; pull-ups of " + chart.Quantity(design.PullUp, "Ω")},
		{"The search stops", stops + ". Cycles count from 0"},
		{"Then", fmt.Sprintf("%d cycles to lock, and %d for the read-out", ir.LockCycles, emit.ReadoutCycles)},
	}}}}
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
	return chart.Stack{
		diagram{
			{"Latch of each ring", "is q in state T?", "take", "true, false"},
			{"Switches of a literal", "on if the rest are false", "wave_true or wave_false", "keep"},
			{"Three resistors", "keep, make and boost", "false for make; memory for boost", "pushes"},
			{"Its ring's amplifier", "adds all the pushes", "", "amp"},
		},
		diagram{
			{"Each hard clause", "pulls a line low if false", "true, false", "line"},
			{"Pull-ups, AND gates", "high if none is false", "", emit.DoneNet},
			{"Sequencer", "passes sample as take", "sample, armed, limit", emit.StopNet},
			{"Latches freeze", "and hold their rings", "", "ring"},
		},
	}
}
