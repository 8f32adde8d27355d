package emit

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

const (
	// The most noise that a cell is given, in rad² per cycle. It keeps the node that
	// takes the current near the rails, and an amplifier makes that node the stiffer.
	passiveDiffusion, amplifiedDiffusion = 0.06, 0.33
	// maxCycles keeps a mistyped duration from overflowing.
	maxCycles = 1e12
)

// Build sizes the ideal circuit for a network; [Realize] adds the limits and errors
// of real parts. The seed alone gives the starting phases.
//
// The most heavily driven oscillator fills its summing node. In a passive circuit
// that fixes how much model time passes in a cycle; amplifiers get the gain that
// puts their limit at the schedule's. If the schedule would then ask for more pump
// or noise than a ring takes, the whole circuit is slowed until it fits.
func Build(network *ir.Network, profile *Profile, seed uint64) (*Circuit, error) {
	c, err := draft(network, profile, seed)
	if err != nil {
		return nil, err
	}
	return c, c.scale(network.Schedule, 0)
}

// draft returns a circuit whose inputs still have their weights in place of shares.
func draft(network *ir.Network, profile *Profile, seed uint64) (*Circuit, error) {
	if err := network.Check(); err != nil {
		return nil, err
	}
	g := network.Graph
	cell, err := profile.cellFor(g.Q, network.Schedule)
	if err != nil {
		return nil, err
	}
	if profile.Amplifier != nil && !cell.Amplified() {
		profile = profile.Only(ir.Passive) // or a deck would get the models of transistors that it lacks
	}
	c := &Circuit{Title: network.Title, Fingerprint: Fingerprint(g), Seed: seed, Profile: profile, Cell: cell, Tilt: network.Schedule.Tilt}
	c.unsized = g.CheckSmallWeights()
	c.addOscillators(g)
	return c, c.addClauses(network)
}

// scale turns a draft's weights into shares, at a full scale of at least floor.
func (c *Circuit) scale(s ir.Schedule, floor float64) error {
	c.FullScale = cmp.Or(max(c.heaviestInput(exact), c.scheduleFloor(s), floor), 1)
	for in := range c.inputs {
		in.Share /= c.FullScale
	}
	if c.Cell.Amplified() {
		c.setAmplifier(s)
	}
	err := c.setEnvelope(s)
	if c.Switching != nil {
		c.scaleSwitching(s.Switching)
	}
	return err
}

func (c *Circuit) inputs(yield func(*Input) bool) {
	for _, o := range c.Oscillators {
		for i := range o.Inputs {
			if !yield(&o.Inputs[i]) {
				return
			}
		}
	}
}

func (c *Circuit) addOscillators(g *ir.Graph) {
	starts, pulls := g.StartingPhases(c.Seed), g.Pulls()
	inputs := make([]Input, 0, len(g.Links)+2*len(g.Nodes))
	links := g.Links
	for id, node := range g.Nodes {
		first := len(inputs)
		for ; len(links) > 0 && int(links[0].To) == id; links = links[1:] {
			if l := links[0]; node.Clamp == nil && g.Nodes[l.From].Clamp == nil {
				inputs = append(inputs, Input{Share: math.Abs(l.Weight), From: l.From, Inverted: (l.Weight > 0) == c.Cell.InvertedRepels})
			}
		}
		if node.Clamp != nil {
			continue
		}
		inputs, c.prescribed = c.appendSources(inputs, pulls[id]), c.prescribed || node.Start != nil
		class := g.Classes[node.Class]
		if !slices.Contains(c.Pumps, class.Pump) {
			c.Pumps = append(c.Pumps, class.Pump)
		}
		c.Oscillators = append(c.Oscillators, Oscillator{
			Node: id, Label: node.Label, Start: starts[id], Noise: class.Noise,
			Pump: slices.Index(c.Pumps, class.Pump), Inputs: slices.Clip(inputs[first:]),
		})
	}
}

// SourceInputs returns the inputs from sources that make a pull, which is a share of a summing node.
func (c *Circuit) SourceInputs(pull complex128) []Input { return c.appendSources(nil, pull) }

// appendSources makes a pull from the two nearest directions on offer. Each
// source attracts with one output and repels with the other, so three sources
// offer six directions, which halves the conductance that the worst bias takes.
func (c *Circuit) appendSources(inputs []Input, pull complex128) []Input {
	size := cmplx.Abs(pull)
	if size == 0 {
		return inputs
	}
	directions := 4
	if c.Cell.Phases == 3 {
		directions = 6
	}
	sector := 2 * math.Pi / float64(directions)
	below := math.Floor(cmplx.Phase(pull) / sector)
	past := cmplx.Phase(pull) - below*sector
	for i, part := range [2]float64{math.Sin(sector - past), math.Sin(past)} {
		if part < roundingError {
			continue
		}
		state, offset := ir.Nearest((below+float64(i))*sector, c.Cell.Phases)
		repel := math.Abs(offset) > sector/2
		if repel {
			state, _ = ir.Nearest((below+float64(i))*sector+math.Pi, c.Cell.Phases)
		}
		inputs = append(inputs, Input{Share: size * part / math.Sin(sector), From: int32(state), IsSource: true, Inverted: repel == c.Cell.InvertedRepels})
	}
	return inputs
}

func exact(in Input) float64 { return in.Share }

func (c *Circuit) heaviestInput(weight func(Input) float64) float64 {
	heaviest := 0.0
	for _, o := range c.Oscillators {
		sum := 0.0
		for _, in := range o.Inputs {
			sum += weight(in)
		}
		heaviest = max(heaviest, sum)
	}
	return heaviest
}

// scheduleFloor returns the smallest full scale at which the schedule fits.
func (c *Circuit) scheduleFloor(s ir.Schedule) float64 {
	if !c.Cell.Amplified() {
		return c.unitGainScale(s)
	}
	least, _ := c.Profile.Amplifier.gainRange()
	return max(least*c.unitGainScale(s), c.switchingFloor(s))
}

// unitGainScale returns the smallest full scale at which, without gain, the
// pump, the noise and the limit would fit.
func (c *Circuit) unitGainScale(s ir.Schedule) float64 {
	var pump, noise, floor float64
	maxDiffusion := passiveDiffusion
	if c.Cell.Amplified() {
		maxDiffusion, floor = amplifiedDiffusion, s.Limit/c.Cell.Limit
	}
	if c.Switching != nil {
		floor = 1 / s.Switching.Cycle
	}
	for _, o := range c.Oscillators {
		pump, noise = max(pump, c.Pumps[o.Pump]), max(noise, o.Noise)
	}
	for _, p := range s.Points {
		floor = max(floor, pump*p.Pump/c.Cell.MaxPump, noise*noise*p.Noise*p.Noise/maxDiffusion)
	}
	return floor * c.Cell.CouplingGain
}

func (c *Circuit) setEnvelope(s ir.Schedule) error {
	step := c.TimePerCycle()
	cycles := math.Ceil(s.Duration() / step)
	if c.Switching != nil {
		cycles = math.Round(s.Duration() / step) // its schedules are whole cycles, but for rounding errors
	}
	if !(cycles < maxCycles) {
		return fmt.Errorf("the schedule would last %.3g oscillator cycles; shorten it or narrow the range of weights", cycles)
	}
	c.Cycles = int(cycles)
	for _, p := range s.Points {
		c.Envelope = append(c.Envelope, Level{
			Progress: p.Time / s.Duration(),
			Pump:     p.Pump * step / c.Cell.PumpGain,
			Noise:    p.Noise * math.Sqrt(step) / c.NoiseGain(),
		})
	}
	return nil
}
