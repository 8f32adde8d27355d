package emit

import (
	"strconv"

	"github.com/oscgen/oscgen/emit/netlist"
)

const (
	latchCell     = "latch"
	sequencerCell = "sequencer"
)

func (c *Circuit) stateLatch() *netlist.Subcircuit {
	s := c.newSchematic(latchCell, "q true false pushes take takeb stop wave_true wave_false vdd vss", "k=1")
	s.Comment = `A variable's latch. take pulses once a cycle, in the clock period in which q is high for
state T. After stop it pulses no more, and the latch pushes its ring to the state that it holds.`
	s.drives("true false")
	s.uses("w_logic l_logic c_latch r_latch")
	s.instance("Xheld", "q held take takeb vdd vss", "sampler", "k=k")
	s.gate("Xfalse", "held", "false", "3*w_logic", "k")
	s.gate("Xtrue", "false", "true", "3*w_logic", "k")
	s.capacitor("Cfalse", "false vss", "k*c_latch")
	s.capacitor("Ctrue", "true vss", "k*c_latch")
	copies := "k=" + strconv.Itoa(switchCopies(c.Switching.Latch))
	s.instance("Xto_true", "wave_true own true vss", sized(stackCell, 1), copies)
	s.instance("Xto_false", "wave_false own false vss", sized(stackCell, 1), copies)
	s.instance("Xstop", "own lock stop vss", sized(stackCell, 1), copies)
	s.resistor("Rlatch", "lock pushes", "r_latch")
	return s.Subcircuit
}

func (c *Circuit) sequencer() *netlist.Subcircuit {
	s := c.newSchematic(sequencerCell, "done armed limit sample sampleb stop stopb take takeb vdd vss", "k=1")
	s.Comment = `Raises stop when done and armed are high, or limit is, and then keeps sample from the
latches. It looks only between two samples. The frozen latches keep done, and so stop, high.`
	s.drives("stop stopb take takeb")
	s.uses("p_ratio w_logic l_logic c_latch")
	s.instance("Xsolved", "solved done armed vdd vss", sized(andCell, 2), "k=k")
	s.nor("solved", "limit", "go", "2*p_ratio*w_logic", "w_logic")
	s.latch("going", "go", "stop", "sampleb sample")
	s.gate("Xstopb", "stop", "stopb", "3*w_logic", "k")
	s.instance("Xtake", "take sample stopb vdd vss", sized(andCell, 2), "k=k")
	s.gate("Xtakeb", "take", "takeb", "w_logic", "k")
	return s.Subcircuit
}
