package bundle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/report"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
)

func (b *Bundle) dataSheet(f figures) *chart.Page {
	c, process := b.Circuit, b.Circuit.Profile.Process
	cost := chart.Fact{Name: "Power and energy", Value: "not simulated", Detail: "add --simulate"}
	if b.Simulated != nil {
		cost = chart.Fact{Name: "Power", Value: chart.Quantity(f.Power, "W"), Detail: chart.Quantity(f.Energy, "J") + " a run, from vdd"}
	}
	run := chart.Fact{Name: "One run", Value: chart.Quantity(f.Duration, "s"), Detail: fmt.Sprintf("%d cycles", f.Cycles)}
	diagrams := []chart.Panel{{Title: "Block diagram: one oscillator", Width: chart.Full, Figure: oscillatorDiagram(c)}}
	ideal, schedule := "The pump, clock and noise generators", ""
	pins := chart.Panel{Title: "Pins of subcircuit network, in order", Table: b.pins(f), Caption: "A phase is φ in sin(2πft + φ), with one t for all pins. The network works only with these relations."}
	var cells []chart.Panel
	if search := SearchOf(f.Clauses, f.Rows); search != nil {
		run, pins.Width = search.runFact(f.Frequency), chart.Full
		ideal = "The pump and noise generators, which follow stop, the clock, the two waves, the sample pulse and the timers of armed and limit"
		if f.Rows != nil {
			cells, ideal = b.rowPanels(f.Rows), strings.Replace(ideal, "the clock, ", "the clock, "+emit.MiddleNet+", ", 1)
			diagrams = append(diagrams, chart.Panel{Title: "Block diagram: the rows, and the end of the search", Width: chart.Full, Figure: rowDiagram(f.Rows)})
		} else {
			cells = b.clausePanels(f.Clauses)
			diagrams = append(diagrams, chart.Panel{Title: "Block diagram: the clauses, and the end of the search", Width: chart.Full, Figure: clauseDiagram()})
		}
		schedule = "For the longest run. The step comes when stop rises."
		if b.Simulated != nil {
			cost.Detail = fmt.Sprintf("%s in a run of %d cycles, from vdd", chart.Quantity(f.Energy, "J"), f.SimulatedCycles)
		}
	}
	return &chart.Page{
		Title: "Data sheet: " + chart.Shorten(cmp.Or(c.Title, b.Problem+", "+b.File), 60), OneSheet: true,
		Subtitle: fmt.Sprintf("A %d-phase Potts machine with %s outputs, in profile %s at %s, %g V and %g °C.",
			c.Cell.Phases, c.Cell.Output, c.Profile.Name, cmp.Or(process.Corner, "its only corner"), process.Supply, process.Temperature),
		Facts: []chart.Fact{
			{Name: "Oscillators", Value: fmt.Sprint(f.Oscillators), Detail: fmt.Sprintf("%d transistors in all", f.Network.Transistors)},
			{Name: "f0", Value: chart.Quantity(f.Frequency, "Hz"), Detail: "pump at " + chart.Quantity(float64(c.Cell.Phases)*f.Frequency, "Hz")},
			{Name: "Lock range", Value: "±" + percent(f.LockRange), Detail: "of f0, at the read-out"},
			run, cost,
		},
		Notes: b.Warnings,
		Sections: []chart.Section{{Heading: "The network", Text: b.introduction(), Panels: slices.Concat(diagrams, []chart.Panel{
			pins,
			{Title: "Characteristics", Table: b.characteristics(f)},
		}, cells, []chart.Panel{
			{Title: "Pump schedule", Figure: b.pumpSchedule(f.mostCycles()), Caption: schedule},
			{Title: "Noise schedule", Figure: b.noiseSchedule(f.mostCycles()), Caption: schedule},
			{Title: "Files", Width: chart.Full, Table: b.fileTable(), Caption: "Schematic level: no layout, wiring or parasitics. " +
				ideal + " are ideal sources in the test bench, outside the counts and the power."},
		})}},
		Footer: "Made by: " + b.Command,
	}
}

func (b *Bundle) introduction() string {
	return sentences(b.purpose(), b.howToRead(), b.modelsNote(), readmeFile+" says how to run the circuit, and defines the terms of this sheet.")
}

func (b *Bundle) fileTable() *chart.Table {
	tables := []string{netsFile + ", " + resistorsFile, "What each oscillator stands for; each resistor with its weight"}
	switch {
	case b.Circuit.HasRows():
		tables = []string{tables[0] + ", " + rowsFile + ", " + rowPartsFile, "What each oscillator stands for; each resistor on a summing node; each row cell; its resistors and its capacitor"}
	case b.Circuit.Switching != nil:
		tables = []string{tables[0] + ", " + clauseResistorsFile, "What each oscillator stands for; each resistor on a summing node; each one of a clause, with its push"}
	}
	return &chart.Table{Rows: [][]string{
		{spice.LibraryFile + ", " + spice.NetworkFile + ", " + spice.ModelsFile, "The cells with their sizes, the network subcircuit and the transistor models, in plain SPICE"},
		{spice.TestBenchFile, "ngspice -b -r net.raw " + spice.TestBenchFile + " prints each state. With the problem file, which is not in this folder, and its flags, oscgen decode " + b.File + " net.raw validates the answer"},
		tables,
		{schematicFolder + "/, macro/", "The cells for xschem and as SVG; any stand-alone macro, with its netlists and its cells"},
		{verilogFolder + "/, " + profileFile + ", " + manifestFile, "Verilog-A models with the same pins; the process and its calibration; these figures as JSON"},
	}}
}

func degrees(radians float64) string {
	return chart.Number(math.Round(math.Remainder(radians, 2*math.Pi)*180/math.Pi), 3) + "°"
}

func percent(share float64) string { return chart.Number(100*share, 2) + " %" }

func (b *Bundle) pins(f figures) *chart.Table {
	c := b.Circuit
	shared, cells := spice.NetworkPins(c)
	if c.Switching != nil {
		shared = shared[:slices.Index(shared, "wave_true")]
	}
	fast := chart.Quantity(float64(c.Cell.Phases)*f.Frequency, "Hz")
	table, load := &chart.Table{}, ""
	if c.Cell.Phases%2 == 0 && c.Profile.Subcircuit == nil {
		load = ". It must sink the current of one stage of every ring"
	}
	var waves []string
	for state := range c.Network(netlist.Ground).Sources() {
		waves = append(waves, degrees(c.SourcePhase(state)))
	}
	for _, group := range [][2]string{
		{"v", fmt.Sprintf("Supply of %g V, and ground", c.Profile.Process.Supply)},
		{"clk", "The clock that samples the outputs, and its complement. It runs rail to rail at " + fast + ", and is high while a sine of phase −90° is positive"},
		{"pump", "The pump, shared by the rings: a sine at " + fast + " of phase " + degrees(c.Cell.PumpPhase-c.Tilt) + " about 0 V, up to " + chart.Quantity(f.PumpAmplitude, "V") + " peak" + load},
		{"wave", "The sources' references, each a rail-to-rail sine at f0, of phase " + strings.Join(waves, ", ")},
	} {
		if pins := slices.DeleteFunc(slices.Clone(shared), func(pin string) bool { return !strings.HasPrefix(pin, group[0]) }); len(pins) > 0 {
			table.Rows = append(table.Rows, []string{strings.Join(pins, " "), group[1]})
		}
	}
	if c.Switching != nil {
		table.Rows = append(table.Rows, b.searchPins(f)...)
	}
	perCell := "For each oscillator: its noise input, and its ring, to probe but not to load, whose phase is the answer"
	if cells == nil {
		perCell = "These are too many for pins, so use their hierarchical names. " + perCell
	}
	states := make([]string, c.Cell.Phases)
	for s := range states {
		states[s] = fmt.Sprintf("%s at %d°", ir.State(s).Name(len(states)), 360*s/len(states))
	}
	table.Rows = append(table.Rows, []string{strings.TrimSuffix(c.InjectionNet(0), "0") + "<i> ring<i>", perCell + " (" + strings.Join(states, ", ") + " ahead of a sine at f0 of phase " + degrees(c.CarrierPhase()) + ")"})
	return table
}

func devices(d spice.Devices) string {
	return fmt.Sprintf("%d MOS, %d R, %d C", d.Transistors, d.Resistors, d.Capacitors)
}

func (p Parts) text(unit string) string {
	span := slices.Compact([]string{chart.Quantity(p.Smallest, unit), chart.Quantity(p.Largest, unit)})
	return fmt.Sprintf("%s (%d in all)", strings.Join(span, " to "), p.Count)
}

func (b *Bundle) characteristics(f figures) *chart.Table {
	design, cell, weakest := b.Circuit.Profile.Design, "Each oscillator", "link"
	if b.Circuit.Switching != nil {
		cell, weakest = "Oscillator with latch", "link or push"
	}
	trim := "none"
	if design.TrimBits > 0 {
		trim = fmt.Sprintf("%d bits over ±%s of the load, drawn here as one ideal capacitor", design.TrimBits, percent(design.TrimRange))
	}
	searchPump := "The pump is off"
	if f.SearchLockRange > 0 {
		searchPump = "The pump locks over only ±" + percent(f.SearchLockRange) + " of f0"
	}
	if last := b.Circuit.Envelope[len(b.Circuit.Envelope)-1].Pump; f.Rows != nil && len(b.Circuit.Pumps) > 0 && last > b.Circuit.Envelope[0].Pump {
		searchPump = fmt.Sprintf("The pump locks over ±%s of f0 at first, and later over ±%s",
			percent(f.SearchLockRange), percent(b.Circuit.Cell.LockRangeAt(last*slices.Min(b.Circuit.Pumps))))
	}
	rows := [][]string{{cell, devices(f.Cell)}, {"Network", devices(f.Network)}}
	if f.Gain > 0 {
		setting := b.Circuit.AmplifierSetting()
		rows = append(rows, []string{"Amplifier", fmt.Sprintf("Gain %s, set by %s and %s. It can pull a ring by at most about %s of f0", chart.Number(f.Gain, 3),
			chart.Quantity(setting.Feedback, "Ω"), chart.Quantity(setting.Capacitance, "F"), percent(f.PullLimit))})
	}
	for _, kind := range []emit.ResistorKind{emit.Coupling, emit.Bias, emit.RowPush, emit.Pad} {
		if r := f.Resistors[kind]; r.Count > 0 {
			rows = append(rows, []string{"Resistors, " + string(kind), r.text("Ω")})
		}
	}
	return &chart.Table{Rows: append(rows,
		[]string{"Largest fan-in", fmt.Sprintf("%d, counting the resistors into a summing node. Each node is padded to %s in all", f.FanIn, chart.Quantity(design.SummingResistance, "Ω"))},
		[]string{"Largest fan-out", fmt.Sprintf("%d resistors on an oscillator's output, and %d on a source's. The largest driver is ×%d", f.FanOut, f.SourceFanOut, f.Drive)},
		[]string{"During the search", fmt.Sprintf("%s. A ring's frequency error acts as a bias, so keep it well below %s, the pull of the weakest %s",
			searchPump, percent(f.WeakestPull), weakest)},
		[]string{"Trim of each ring", trim},
		[]string{"Simulated run", cmp.Or(b.Simulated, &Simulated{Outcome: "none"}).Outcome},
	)}
}

func (b *Bundle) pumpSchedule(cycles int) chart.Figure {
	lines := b.scheduleAxes("Amplitude", "V")
	for i := range b.Circuit.Pumps {
		series := report.PumpEnvelope(b.Circuit, cycles, i)
		series.Name, series.Pen = emit.PumpNet(i), chart.Style(i).Plain()
		lines.Series = append(lines.Series, series)
		if b.Circuit.HasRows() {
			// Their pump is never off, and the axis should still start at 0 V.
			lines.Y.Max = max(lines.Y.Max, 1.1*slices.Max(series.Y))
		}
	}
	return lines
}

func (b *Bundle) noiseSchedule(cycles int) chart.Figure {
	strongest := 0.0
	for _, o := range b.Circuit.Oscillators {
		strongest = max(strongest, o.Noise)
	}
	series := report.Envelope(b.Circuit, cycles, func(l emit.Level) float64 { return strongest * l.Noise })
	series.Name = fmt.Sprintf("noisiest cell, %d draws a cycle", b.Circuit.Cell.NoiseSamples())
	lines := b.scheduleAxes("Rms current", "A")
	lines.Series = []chart.Series{series}
	return lines
}

func (b *Bundle) scheduleAxes(label, unit string) chart.Lines {
	return chart.Lines{X: chart.Axis{Label: "Time", Unit: "s", Prefixed: true}, Y: chart.Axis{Label: label, Unit: unit, Prefixed: true}, Height: 120}
}
