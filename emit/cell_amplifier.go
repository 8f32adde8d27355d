package emit

import (
	"fmt"

	"github.com/oscgen/oscgen/emit/netlist"
)

const amplifierCell = "amplifier"

// amplifier has no capacitor between its stages, so that limiting leaves no charge
// behind. The feedback keeps its output stiff, and so the ring's load steady.
func (c *Circuit) amplifier() *netlist.Subcircuit {
	setting := c.AmplifierSetting()
	pins := "in out vdd vss"
	if c.Switching != nil {
		pins = "in pushes out vdd vss"
	}
	s := c.newSchematic(amplifierCell, pins, "r_gain="+Number(setting.Feedback)+" c_input="+Number(setting.Capacitance)+" k=1")
	s.Comment = fmt.Sprintf(`Limiting amplifier: two inverters, each biased by its feedback resistor. The first
sets the gain, and the second limits softly towards the rails.
  in       summing node; expects %s ohms in all to the outputs and to ground
  out      to the oscillator; the noise current enters here, past the limiter
  r_gain   sets the gain, which is %.3g in all for this network
  c_input  blocks the DC level, and trims the lag for this gain and this network's fields`,
		Number(c.Profile.Design.SummingResistance), c.Gain)
	s.drives("out")
	s.uses("w_gain w_limit l_amp r_between r_limit r_output")
	s.capacitor("Cinput", "in gate1", "c_input")
	if c.Switching != nil {
		s.Comment += "\n  pushes   takes the clauses' currents, and rests at 0 V so that an NMOS can switch them"
		s.capacitor("Cpushes", "pushes gate1", value(c.PushCapacitance()))
		s.resistor("Rpushes", "pushes vss", value(c.PushRestOhms()))
	}
	s.instance("Xgain", "gate1 drain1 vdd vss", "inverter", "wn=w_gain len=l_amp k=k")
	s.resistor("Rgain", "gate1 drain1", "r_gain")
	s.resistor("Rbetween", "drain1 gate2", "r_between")
	s.instance("Xlimit", "gate2 drain2 vdd vss", "inverter", "wn=w_limit len=l_amp k=k")
	s.resistor("Rlimit", "gate2 drain2", "r_limit")
	s.resistor("Routput", "drain2 out", "r_output")
	return s.Subcircuit
}

func (c *Circuit) amplifierSizes() []netlist.Element {
	a, unit := c.Profile.Amplifier, c.Profile.Process.LengthUnit
	return []netlist.Element{
		row(size("w_gain", a.GainWidth/unit), size("w_limit", a.LimiterWidth/unit), size("l_amp", a.Length/unit)),
		row(size("r_between", a.LimiterInput), size("r_limit", a.LimiterFeedback), size("r_output", a.OutputResistor)),
	}
}
