package emit

import (
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
)

// Library returns the cells that the circuit is made of, with their sizes.
func (c *Circuit) Library() *netlist.Library {
	cells := []*netlist.Subcircuit{c.inverter()}
	if c.Cell.Output == ir.Retimed {
		cells = append(cells, c.sampler())
	}
	cells = append(cells, c.outputStage())
	if c.Cell.Amplified() {
		cells = append(cells, c.amplifier())
	}
	if own := c.Profile.Subcircuit; own != nil {
		cells = append(cells, own.cell(c.Profile.Process), c.designersOscillator(own.Name))
	} else {
		cells = append(cells, c.ringOscillator())
	}
	if c.Switching != nil {
		cells = append(cells, c.clauseCells()...)
	}
	return &netlist.Library{Comment: "Throughout, k is a number of copies in parallel.", Globals: c.sizes(), Subcircuits: cells}
}

// sizes returns what the cells share. Widths and lengths are in the process's unit.
func (c *Circuit) sizes() []netlist.Element {
	d, cell, unit := c.Profile.Design, c.Cell, c.Profile.Process.LengthUnit
	_, inject := c.InjectionPath()
	sizes := []netlist.Element{
		row(size("p_ratio", d.PMOSRatio), size("w_ring", d.RingWidth/unit), size("l_ring", d.RingLength/unit)),
		row(size("w_logic", d.LogicWidth/unit), size("w_driver", d.DriverWidth/unit), size("l_logic", d.LogicLength/unit), size("c_latch", d.LatchCapacitance)),
		{Kind: netlist.Comment, Text: "c_ring sets f0. c_series and c_shunt null the phase lag of the coupling."},
		row(size("c_ring", cell.RingCapacitance), size("r_inject", inject),
			size("c_series", cell.SeriesCapacitance), size("c_shunt", cell.ShuntCapacitance), size("trim_step", d.TrimStep())),
	}
	if cell.Amplified() {
		sizes = append(sizes, c.amplifierSizes()...)
	}
	if c.Switching != nil {
		sizes = append(sizes, c.clauseSizes()...)
	}
	return sizes
}

func size(name string, v float64) netlist.Parameter {
	return netlist.Parameter{Name: name, Value: value(v)}
}

func row(sizes ...netlist.Parameter) netlist.Element {
	return netlist.Element{Kind: netlist.Definition, Parameters: sizes}
}

func value(v float64) netlist.Value { return netlist.Value(Number(v)) }

// clockPins has a space at each end, to stand between other pins. Only retimed cells have a clock.
func (c *Circuit) clockPins() string {
	if c.Cell.Output == ir.Retimed {
		return " clk clkb "
	}
	return " "
}
