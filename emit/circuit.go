package emit

import (
	"cmp"
	"math"

	"github.com/oscgen/oscgen/ir"
)

// ReadoutCycles is how long a circuit runs on after its schedule, with the pump
// held, while its phases are read.
const ReadoutCycles = 10

// Circuit is a network as hardware.
type Circuit struct {
	// Title is the user's text and may hold anything.
	Title string
	// Fingerprint ties simulation results to the graph; see [Fingerprint].
	Fingerprint string
	// Seed gave the starting phases, and seeds the noise.
	Seed    uint64
	Profile *Profile
	Cell    Cell

	// FullScale is the weight of a link that takes a whole summing node.
	FullScale float64
	// Gain is the amplifiers' voltage gain, or 0 if the cell is passive.
	Gain float64
	// Lead is what the amplifiers' input capacitors add to the cell's coupling lag, in
	// radians, so that a ring rests in the direction of this network's typical field.
	Lead float64
	// Tilt is taken off the cell's pump phase and pump lag; see [ir.Schedule.Tilt].
	Tilt float64
	// Cycles is the length of the schedule; the read-out follows it.
	Cycles      int
	Envelope    []Level
	Oscillators []Oscillator
	// Pumps has, for each pump source, its multiple of the envelope.
	Pumps []float64
	// low is nil except in a macro with a dense network.
	low *lowSums
	// PumpDetuning is how far the pump, and with it the clock, the sources and the
	// carrier, are above their nominal frequencies, as a share of them.
	PumpDetuning float64
	// Switching is nil unless the circuit has clause cells or row cells. A run may then end before Cycles.
	Switching *Switching
	// Standalone makes the circuit's deck that of its [Circuit.Macro].
	Standalone bool
	// SupplyResistance, in ohms, and WiringCapacitance, in farads on each summing node, are for a deck to add.
	SupplyResistance, WiringCapacitance float64

	// typicalPull is that of the schedule's typical field, in radians per cycle, before the limiter.
	typicalPull float64
	// prescribed says that the graph gives a ring its starting phase.
	prescribed bool
	// unsized says why the values cannot be trusted.
	unsized error
}

// CheckValues reports why the circuit cannot be written as a netlist, if its weights are too small to
// give it sound values. The behavioural model can still run such a network.
func (c *Circuit) CheckValues() error { return c.unsized }

// Level is a corner of the piecewise-linear envelope.
type Level struct {
	// Progress is the share of the schedule that has passed.
	Progress float64
	// Pump is an amplitude in volts. Noise is an rms current in amperes.
	Pump, Noise float64
}

// Oscillator is one cell with the resistors into its summing node.
type Oscillator struct {
	// Node is the ID in the graph.
	Node int
	// Label is the user's text and may hold anything.
	Label string
	// Start is the phase at time 0, in radians from state F.
	Start float64
	// Pump indexes [Circuit.Pumps].
	Pump int
	// Noise is a multiple of the envelope.
	Noise  float64
	Inputs []Input

	// LoadError is the relative error of the ring's load, which stands for all that
	// makes its frequency differ from the others'. Trim counts the steps by which
	// its capacitor bank is set above the middle code.
	LoadError float64
	Trim      int
	// Pads, if not nil, has the shares of the pad resistors as they were built.
	Pads []float64
}

// Input is a resistor into a summing node.
type Input struct {
	// Share is its part of the summing node's conductance, in (0, 1].
	Share float64
	// From is the ID of an oscillator's node, or the state of a source.
	From     int32
	IsSource bool
	// Inverted selects output qn instead of q.
	Inverted bool
	// Row, if it is not zero, is 1 more than an index of [Switching.Rows]. The resistor then comes
	// from that row's chopper, which gives the source's wave the size of its multiplier.
	Row int32
}

// Ohms returns the resistance that takes a share of a summing node.
func (c *Circuit) Ohms(share float64) float64 { return c.Profile.Design.SummingResistance / share }

// padShare returns what the inputs leave for the pad resistor, or 0 if that is
// too little to need one.
func (o *Oscillator) padShare() float64 {
	const negligible = 1e-4
	left := 1.0
	for _, in := range o.Inputs {
		left -= in.Share
	}
	if left < negligible {
		return 0
	}
	return left
}

// PadShares returns the share of each of the oscillator's pad resistors.
func (o *Oscillator) PadShares() []float64 {
	if o.Pads != nil {
		return o.Pads
	}
	if share := o.padShare(); share > 0 {
		return []float64{share}
	}
	return nil
}

// Frequency returns that of the carrier, in hertz: f0, unless the pump is detuned.
func (c *Circuit) Frequency() float64 { return c.Profile.Design.Frequency * (1 + c.PumpDetuning) }

// chopperLoad is what a chopper's gates ask of a source, as a share of what its resistors would.
const chopperLoad = 0.1

// Drives returns how many unit drivers each oscillator needs for its fan-out, by
// node ID, and each source, by state. A source that nothing uses needs none.
func (c *Circuit) Drives() (nodes, sources []int) {
	nodeLoads, sourceLoads := c.loads()
	nodes, sources = make([]int, len(nodeLoads)), make([]int, len(sourceLoads))
	for i, load := range nodeLoads {
		nodes[i] = max(c.low.units(load), 1)
	}
	for i, load := range sourceLoads {
		sources[i] = c.low.units(load)
	}
	return nodes, sources
}

// loads returns how many summing nodes' worth of conductance hang on the busier output of each oscillator and source.
func (c *Circuit) loads() (nodes, sources []float64) {
	count := 0
	for _, o := range c.Oscillators {
		count = max(count, o.Node+1)
	}
	loads := make([][2]float64, count+c.Cell.Phases)
	for _, o := range c.Oscillators {
		for _, in := range o.Inputs {
			driver, pin := int(in.From), 0
			if in.IsSource {
				driver += count
			}
			if in.Inverted {
				pin = 1
			}
			if in.Row > 0 {
				in.Share *= chopperLoad
			}
			loads[driver][pin] += in.Share
		}
	}
	busier := make([]float64, len(loads))
	for i, load := range loads {
		busier[i] = max(load[0], load[1])
	}
	return busier[:count], busier[count:]
}

// TimePerCycle returns the model time that passes in one oscillator cycle.
func (c *Circuit) TimePerCycle() float64 {
	return c.Cell.CouplingGain * cmp.Or(c.Gain, 1) / c.FullScale
}

// InjectionPath returns the resistances on either side of [Circuit.InjectionNet]:
// that of what drives it, and that into the ring.
func (c *Circuit) InjectionPath() (source, inject float64) {
	if a := c.Profile.Amplifier; c.Cell.Amplified() {
		return cmp.Or(a.OutputResistance, a.OutputResistor), a.InjectionResistance
	}
	return c.Profile.Design.SummingResistance, c.Profile.Design.InjectionResistance
}

// Duration returns the circuit time of a run, read-out included, in seconds. With clause cells it is the longest.
func (c *Circuit) Duration() float64 {
	return float64(c.Cycles+ReadoutCycles) / c.Frequency()
}

// SourcePhase returns the phase at time 0 of the sine behind a source, in radians.
// The retiming clock first rises a quarter of its period in, and each source's
// sine rises midway between two such edges.
func (c *Circuit) SourcePhase(s ir.State) float64 {
	return s.Angle(c.Cell.Phases) - 1.5*math.Pi/float64(c.Cell.Phases)
}

// CarrierPhase returns the phase at time 0 of a ring in state F, in radians.
func (c *Circuit) CarrierPhase() float64 { return c.SourcePhase(ir.F) + c.Cell.Origin }

// Duty returns the share of a cycle for which output q is high.
func (c Cell) Duty() float64 {
	if c.Output == ir.Retimed && c.Phases == 3 {
		return 1.0 / 3
	}
	return 0.5
}

// Latency returns the mean age, in cycles, of what a ring's neighbours act on. A
// retimer looks at the ring once a cycle. At an amplified cell's speed, the time
// that a push takes to pass round the ring shows too.
func (c Cell) Latency() float64 {
	switch {
	case c.Amplified() && c.Output == ir.Retimed:
		return 0.625
	case c.Amplified():
		return 0.25
	case c.Output == ir.Retimed:
		return 0.5
	}
	return 0
}

// NoiseSamples returns how many fresh noise values each cycle gets. Three or
// more make the diffusion the same at every phase, and a multiple of the number
// of phases keeps the simulator's time steps alike in every clock period.
func (c Cell) NoiseSamples() int {
	if c.Phases == 3 {
		return 3
	}
	return 4
}

// outputFundamental returns the amplitude at f0 of an oscillator's output, in volts.
func (c *Circuit) outputFundamental() float64 {
	return 2 / math.Pi * c.Profile.Process.Supply * math.Sin(math.Pi*c.Cell.Duty())
}

// NoiseGain returns the phase diffusion, in radians per square root of a cycle,
// per ampere of rms noise into [Circuit.InjectionNet]. It follows from the coupling gain,
// since both enter by the same path.
func (c *Circuit) NoiseGain() float64 {
	samples := float64(c.Cell.NoiseSamples())
	sampleAndHoldGain := math.Sin(math.Pi/samples) / (math.Pi / samples)
	source, _ := c.InjectionPath()
	return c.Cell.CouplingGain / c.outputFundamental() * source * math.Sqrt(2/samples) * sampleAndHoldGain
}
