package bundle

import (
	"fmt"
	"math"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

func (s *Search) runFact(frequency float64) chart.Fact {
	longest := chart.Quantity(float64(s.MostCycles)/frequency, "s")
	if s.FewestCycles == s.MostCycles {
		return chart.Fact{Name: "One run", Value: longest, Detail: fmt.Sprintf("%d cycles", s.MostCycles)}
	}
	return chart.Fact{Name: "Longest run", Value: longest, Detail: fmt.Sprintf("a run takes %d to %d cycles", s.FewestCycles, s.MostCycles)}
}

// searchPins returns the lines for the pins that only a network with clause cells or row cells has.
func (b *Bundle) searchPins(f figures) [][]string {
	c, s := b.Circuit, SearchOf(f.Clauses, f.Rows)
	at := func(cycle int) string { return chart.Quantity((float64(cycle)+emit.JudgeTime)/f.Frequency, "s") }
	use := "which the clause cells switch into the rings"
	if f.Rows != nil {
		use = "with which the latches drive their rings after stop"
	}
	pins := [][]string{
		{"wave_true wave_false", fmt.Sprintf("Sines at f0 about 0 V, of %s peak and of phase %s and %s, %s",
			chart.Quantity(c.WaveVolts(), "V"), degrees(c.WavePhase()), degrees(c.WavePhase()+math.Pi), use)},
		{"sample sampleb", fmt.Sprintf("A rail-to-rail pulse that opens the latches, about a sixth of a cycle long, at the peak of a sine at f0 of phase %s; its complement",
			degrees(math.Pi/2-2*math.Pi*emit.LatchTime))},
		{"armed limit", fmt.Sprintf("Logic inputs that rise at %s and at %s. While armed is high, done stops the search; limit stops it in any case",
			at(s.ArmedCycle), at(s.LimitCycle))},
	}
	if f.Rows != nil {
		pins = append(pins, []string{emit.MiddleNet, fmt.Sprintf("Half the supply, %s, about which the rows work. It must source and sink current, and follow vdd/2 to well within %s",
			chart.Quantity(c.Profile.Process.Supply/2, "V"), chart.Quantity(f.Rows.MiddleError, "V"))})
	}
	return append(pins, []string{emit.DoneNet + " " + emit.StopNet, "Logic outputs. done is high while " + spice.DoneMeaning(c) + ", and stop once the search has stopped. On stop, end the noise and raise the pump"})
}

func (s *Search) stops(c *emit.Circuit) string {
	return fmt.Sprintf("In the first cycle from %d on in which %s, or else in cycle %d", s.ArmedCycle, spice.DoneMeaning(c), s.LimitCycle)
}

// searchPanel describes the latches and the sequencer. control names what [Search.Control] counts.
func (b *Bundle) searchPanel(s *Search, control, stops string) chart.Panel {
	c := b.Circuit
	return chart.Panel{Title: "Latches and sequencer", Width: chart.Full, Table: &chart.Table{Rows: [][]string{
		{"Latches", "One in each oscillator's cell. After stop, it pushes its ring to the stored state, through " + chart.Quantity(c.PushOhms(c.Switching.Latch), "Ω")},
		{control, devices(s.Control) + "; pull-ups of " + chart.Quantity(c.Profile.ClauseCell.PullUp, "Ω")},
		{"The search stops", stops + ". Cycles count from 0"},
		{"After stop", fmt.Sprintf("The pump has %d cycles to lock the rings, and the read-out takes %d", ir.LockCycles, emit.ReadoutCycles)},
	}}}
}

// searchDiagram draws the way from a latch through a cell, and that from the cell's check to the end of the search.
func searchDiagram(cell diagram, check block, done string) chart.Figure {
	return chart.Stack{
		append(diagram{{"Latch of each ring", "is q in state T?", "take", "true, false"}}, cell...),
		diagram{
			check,
			{"Pull-ups, AND gates", done, "", emit.DoneNet},
			{"Sequencer", "passes sample as take", "sample, armed, limit", emit.StopNet},
			{"Latches freeze", "and drive their rings", "", "ring"},
		},
	}
}
