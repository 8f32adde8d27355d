package bundle

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/schematic"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/spice"
)

const (
	macroDeckFile        = "macro/net.cir"
	spectreFile          = "macro/net.scs"
	hspiceFile           = "macro/net.sp"
	macroSchematicFolder = "macro/schematics"
)

// Macro is the bundle's network as a stand-alone macro.
type Macro struct {
	// Circuit is nil if there is no macro, and Absent then says why.
	Circuit *emit.Circuit
	Absent  string
	// Simulated is nil if the macro was not simulated. Power has that of each block, in watts.
	Simulated *Simulated
	Power     map[string]float64
}

// macroFigures are the macro's numbers on a data sheet, in SI units.
type macroFigures struct {
	Transistors int          `json:"transistors"`
	Area        float64      `json:"area_m2"`
	AreaBasis   string       `json:"area_basis"`
	WordBits    int          `json:"word_bits"`
	Power       float64      `json:"power,omitzero"`
	Blocks      []macroBlock `json:"blocks"`
}

type macroBlock struct {
	Name string `json:"name"`
	emit.Area
	Power float64 `json:"power,omitzero"`
}

// addMacro adds the macro's netlists, its schematics and its section of the data sheet, which leaves out the cells that it has shown.
func (b *Bundle) addMacro(files map[string]func(io.Writer) error, sheet *chart.Page, shown *netlist.Library) (*macroFigures, error) {
	c := b.Macro.Circuit
	if c == nil {
		if b.Macro.Absent != "" {
			sheet.Sections[0].Text += " This bundle has no stand-alone macro, the form with its own clock, pump and noise: " + b.Macro.Absent + "."
		}
		return nil, nil
	}
	macro, err := c.Macro()
	if err != nil {
		return nil, err
	}
	f, err := b.Macro.figures(macro)
	if err != nil {
		return nil, err
	}
	for name, dialect := range map[string]spice.Dialect{macroDeckFile: spice.Ngspice, spectreFile: spice.Spectre, hspiceFile: spice.HSPICE} {
		files[name] = func(w io.Writer) error { return spice.Write(w, c, spice.Options{Command: b.Command, Dialect: dialect}) }
	}
	sheet.Sections = slices.Insert(sheet.Sections, 1, b.macroSection(f))
	addSchematics(files, sheet, "The cells that the macro adds or changes", macroSchematicFolder, schematic.Draw(macro.Library, c.Profile.Process), shown)
	return f, nil
}

func (m Macro) figures(macro *emit.Macro) (*macroFigures, error) {
	plan, err := m.Circuit.Floorplan()
	if err != nil {
		return nil, err
	}
	top := macro.Library.Subcircuits[len(macro.Library.Subcircuits)-1]
	f := &macroFigures{
		Transistors: spice.DevicesOf(macro.Library, slices.Values(top.Elements)).Transistors,
		Area:        plan.Total(), AreaBasis: plan.Basis, WordBits: len(macro.Bench.Word),
	}
	for _, block := range macro.Blocks {
		sum := macroBlock{Name: block.Name, Power: m.Power[block.Name]}
		for _, instance := range plan.Instances {
			if instance.Block == block.Name {
				sum.Add(instance.Area)
			}
		}
		f.Blocks, f.Power = append(f.Blocks, sum), f.Power+sum.Power
	}
	return f, nil
}

func (b *Bundle) macroSection(f *macroFigures) chart.Section {
	c := b.Macro.Circuit
	power := "For the power, add --standalone --simulate."
	if run := b.Macro.Simulated; run != nil {
		power = fmt.Sprintf("Power is the mean from start to done, over %d cycles of %s.", run.Cycles, run.Outcome)
	}
	return chart.Section{
		Heading: "The stand-alone macro",
		Text: fmt.Sprintf("The stand-alone macro is the form for a chip: the same network with its own clock, pump, noise, sequencer and registers, in %d transistors. "+
			"A spare oscillator, the replica, steers the clock, so that it drifts with the rings. Its trim banks have their switches, and by default fewer bits than those above. "+
			"%s has the macro on a test bench for ngspice, %s for Spectre and %s for HSPICE; neither of those two has ever run it.", f.Transistors, macroDeckFile, spectreFile, hspiceFile),
		Panels: []chart.Panel{
			{Title: "Pins of the macro, in order", Width: chart.Full, Table: macroPins(c)},
			{Title: "Timing", Width: chart.Full, Figure: timingDiagram{f.WordBits, 2 * len(c.Oscillators), c.Cycles}, Caption: "Before each run, shift in three things, each with its highest bit first. " +
				"First come any trim codes, from the last ring to the first and then the replica's. Then comes a 15-bit noise seed other than 0 for each 14 rings. " +
				"Last comes the mode bit, which is 0 to solve and 1 to trim. The header of " + macroDeckFile + " has an example."},
			{Title: "Area and power by block", Width: chart.Full, Table: f.blockTable(), Caption: "ring_support is each ring's trim, noise, start and read-out. Area is an estimate from " + f.AreaBasis + ". " + power},
			{Title: "Tolerated surroundings", Table: toleranceTable(c), Caption: "These are the design's targets with no new trim, and were not simulated for this network. docs/figures.md in oscgen's source has results for small ones. " +
				"To test this one, run oscgen sweep " + b.File + " --standalone --engine ngspice, with --supply, --temperature, --supply-resistance and --wiring-capacitance."},
			{Title: "Trim procedure", Table: trimTable(c.Profile.Design)},
		},
	}
}

func macroPins(c *emit.Circuit) *chart.Table {
	return &chart.Table{Rows: [][]string{
		{"vdd vss", fmt.Sprintf("Supply of %g V, and ground. The other pins are digital", c.Profile.Macro.Supply)},
		{"sclk", "Input: the serial clock, at up to " + chart.Quantity(2*c.Frequency(), "Hz") + ". It may stop while low, but must not stay high for more than about 1 µs"},
		{"sdi", "Input: while start is low, each rising edge of sclk shifts in one bit"},
		{"start", "Input: low resets, and high runs. Change it only while sclk is low, and raise it no sooner than 5 µs after the supply"},
		{"done", "Output: rises once the states can be read. Keep sclk running until then"},
		{"sdo", "Output: while done is high, read it at each rising edge of sclk. Each ring gives two bits, from ring 0 on: whether it is in T, and whether it is in F"},
	}}
}

// AreaRow returns a name, and then the transistors', resistors', capacitors' and whole area in µm², rounded up.
func AreaRow(name string, a emit.Area) []string {
	const squareMicrometres = 1e12
	row := []string{name}
	for _, area := range []float64{a.Transistors, a.Resistors, a.Capacitors, a.Total()} {
		row = append(row, fmt.Sprintf("%.0f", math.Ceil(area*squareMicrometres)))
	}
	return row
}

func (f *macroFigures) blockTable() *chart.Table {
	table, total := &chart.Table{Columns: []string{"Block", "Transistors, µm²", "Resistors, µm²", "Capacitors, µm²", "All, µm²", "Power"}}, macroBlock{Name: "total", Power: f.Power}
	for _, block := range f.Blocks {
		total.Add(block.Area)
	}
	for _, block := range append(slices.Clip(f.Blocks), total) {
		power := "not simulated"
		if f.Power > 0 {
			power = chart.Quantity(block.Power, "W")
		}
		table.Rows = append(table.Rows, append(AreaRow(block.Name, block.Area), power))
	}
	return table
}

func toleranceTable(c *emit.Circuit) *chart.Table {
	const swing = 0.05
	supply := c.Profile.Macro.Supply
	return &chart.Table{Rows: [][]string{
		{"Supply", fmt.Sprintf("%.3g V to %.3g V, through up to 10 Ω", supply*(1-swing), supply*(1+swing))},
		{"Temperature", "0 °C to 85 °C"},
		{"Wiring", "Up to 50 fF on each summing node. Give the replica's, in_replica, as much as the others"},
		{"Frequency", "f0 drifts with the surroundings, and the macro's own clock follows it. sclk is independent of f0"},
	}}
}

func trimTable(d emit.Design) *chart.Table {
	if d.TrimBits == 0 {
		return &chart.Table{Rows: [][]string{{"None", "This macro has no trim banks"}}}
	}
	return &chart.Table{Rows: [][]string{
		{"1", fmt.Sprintf("Shift in all codes as %d and the mode bit as 1. Set a single bit of the seeds: bit i of a seed selects the i-th of its rings, and bit 14 of the first seed the replica", d.TrimCode(0))},
		{"2", "Raise start. Only that ring runs, freely. Count its pulses on sdo for 1,000 cycles or more"},
		{"3", fmt.Sprintf("When all are measured, add 1 to a ring's code for each %s by which it is faster than the median; codes go up to %d", percent(d.TrimStep()), 1<<d.TrimBits-1)},
		{"4", "Measure again, and store the codes. Shift them in before every run"},
	}}
}
