// Package compare checks the behavioural model against a circuit simulator. The
// model takes its few hardware terms from the calibrated profile; nothing is
// fitted to a network, and no rotation or time shift is removed.
package compare

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Trace is one run, from either simulator.
type Trace struct {
	// Phases[node][n] is a node's phase n+1 cycles into the run, in radians,
	// unwrapped. It is nil for a clamped node.
	Phases [][]float64
	// Final has each node's reading at the end.
	Final []ir.Reading
	// Latched[n][node] is what a circuit's latches held in cycle n, if it has them.
	Latched [][]bool
}

// lengthened returns the trace with its last phases held up to so many cycles. Runs with clause cells or row cells end at different times.
func (t *Trace) lengthened(cycles int) *Trace {
	if t.cycles() >= cycles {
		return t
	}
	long := *t
	long.Phases = slices.Clone(t.Phases)
	for node, phases := range t.Phases {
		long.Phases[node] = slices.Concat(phases, slices.Repeat(phases[len(phases)-1:], cycles-len(phases)))
	}
	return &long
}

func (t *Trace) cycles() int {
	for _, phases := range t.Phases {
		if phases != nil {
			return len(phases)
		}
	}
	return 0
}

// Model is the behavioural model of one circuit.
type Model struct {
	// Circuit was built from Network. Its seed, length and calibrated cell apply.
	Network *ir.Network
	Circuit *emit.Circuit
	// Detuning, if set, is each node's frequency error, in radians per unit of model time.
	Detuning []float64
}

// Run simulates the circuit's run, with the schedule's noise if noisy is set.
func (m Model) Run(ctx context.Context, noisy bool) (*Trace, error) {
	return m.run(ctx, noisy, behavioral.RunOptions{Detuning: m.Detuning})
}

// schedule returns the network's schedule, stretched as the circuit runs it.
func (m Model) schedule(noisy bool) ir.Schedule {
	noise := 0.0
	if noisy {
		noise = 1
	}
	s := m.Network.Schedule
	return m.clocked(s.Scaled(float64(m.Circuit.Cycles)*m.Circuit.TimePerCycle()/s.Duration(), noise, 1))
}

// clocked gives a schedule's switching, if it has any, the circuit's own cycle and locking pump.
func (m Model) clocked(s ir.Schedule) ir.Schedule {
	if c := m.Circuit; c.Switching != nil {
		s.Switching.Cycle, s.Switching.Lock = c.TimePerCycle(), c.Switching.Lock*c.Cell.PumpGain/c.TimePerCycle()
	}
	return s
}

// ForSearch returns the network and the [behavioral.SearchOptions.Hardware] with which
// a search runs the circuit as [Model.Run] does.
func (m Model) ForSearch() (*ir.Network, behavioral.RunOptions) {
	network := *m.Network
	network.Schedule = m.clocked(network.Schedule)
	return &network, m.withCell(behavioral.RunOptions{Detuning: m.Detuning})
}

// withCell adds the calibrated cell's terms to the options.
func (m Model) withCell(options behavioral.RunOptions) behavioral.RunOptions {
	c, cycle := m.Circuit, m.Circuit.TimePerCycle()
	options.Cycle, options.FieldShift, options.PumpShift = cycle, c.Cell.CouplingShift*cycle, c.Cell.PumpShift*cycle
	if c.Cell.Amplified() {
		options.Limit, options.Lag, options.PumpLag = c.Cell.Limit/cycle, c.Cell.CouplingLag+c.Lead, c.Cell.PumpLag-c.Tilt
		options.PumpUnderField = complex(c.Cell.PumpBoost*cycle, c.Cell.PumpTurn*cycle)
	}
	if c.Cell.Phases == 3 && c.Cell.Output == ir.Retimed {
		// A sample that is held for a cycle is half a cycle old on average.
		options.Latency = cmp.Or(options.Latency, (c.Cell.Latency()-0.5)*cycle)
	}
	if c.Switching != nil {
		// A threshold that is given is a disturbance of the calibrated one.
		options.Latency, options.MemoryThreshold = c.Profile.ClauseCell.Latency*cycle, c.Profile.ClauseCell.Threshold+options.MemoryThreshold
	}
	if c.HasRows() {
		options.Latency = c.Profile.RowCell.Latency * cycle
	}
	return options
}

func (m Model) run(ctx context.Context, noisy bool, options behavioral.RunOptions) (*Trace, error) {
	options = m.withCell(options)
	means := windows{cycle: options.Cycle}
	options.Seed, options.FinalOnly, options.Trace = m.Circuit.Seed, true, means.add
	outcome, err := behavioral.Simulate(ctx, &ir.Network{Graph: m.Network.Graph, Schedule: m.schedule(noisy)}, options)
	if err != nil {
		return nil, err
	}
	trace := &Trace{Phases: make([][]float64, len(outcome.Readings)), Final: outcome.Readings}
	for _, o := range m.Circuit.Oscillators {
		phases := means.sums[o.Node][1:outcome.Cycles]
		trace.Phases[o.Node] = phases
		trace.Final[o.Node] = ir.Read(phases[len(phases)-1-(emit.ReadoutCycles-2)], phases[len(phases)-1], m.Network.Graph.Q)
	}
	return trace, nil
}

// Prediction is what the model expects of a run without noise, and how far it
// trusts that. It is made before the circuit is simulated.
type Prediction struct {
	Trace
	// Sensitive says that the run passes so near a saddle that one of its slightly
	// disturbed copies ends elsewhere, or a quarter of them stray by more than [MaxRMS].
	Sensitive bool
	// TrustedCycles is how long all the disturbed copies stay close to the run.
	TrustedCycles int
}

// The disturbances that find sensitive runs, as standard deviations. They are
// the size of the circuit's own errors in start, trim and coupling.
const (
	disturbedCopies   = 16
	startDisturbance  = 1.5 * math.Pi / 180 // radians
	tuningDisturbance = 1e-4                // of f0
	// The pump moves the coupling's strength and phase by about this share, which the model leaves out.
	gainDisturbance = 0.015
	// A retimed network soon forgets its start, so a phase that later grazes a
	// border shows only if that border moves.
	borderDisturbance = 1.2 * math.Pi / 180 // radians
	// An amplifier wakes sooner for some phases than for others, and the model's samples are only near the clock's edges.
	amplifiedStartDisturbance = 3 * math.Pi / 180 // radians
	mostDelay                 = 0.25              // cycles
	// A memory's inverter turns over a range of levels, and its switch with it.
	thresholdDisturbance = 0.02
	// Rings under clause cells are sampled on the move, when the model is this many times as far off.
	switchedDisturbance = 2.5
	// Their waves set in at full strength, which kicks a ring in its first cycle.
	switchedStartDisturbance = 10 * math.Pi / 180 // radians
)

// Predict runs the model without noise, and again slightly disturbed.
func (m Model) Predict(ctx context.Context) (*Prediction, error) {
	trace, err := m.Run(ctx, false)
	if err != nil {
		return nil, err
	}
	p := &Prediction{Trace: *trace, TrustedCycles: trace.cycles()}
	random := rand.New(rand.NewPCG(m.Circuit.Seed, disturbedCopies))
	strays := 0
	for range disturbedCopies {
		disturbed, err := m.run(ctx, false, m.disturbance(random))
		if err != nil {
			return nil, err
		}
		disturbed = disturbed.lengthened(trace.cycles())
		if parted := firstParting(trace, disturbed); parted != nil {
			p.TrustedCycles = min(p.TrustedCycles, parted.Cycle-1)
		}
		if rmsDegrees(trace, disturbed, trace.cycles()) > MaxRMS {
			strays++
		}
		p.Sensitive = p.Sensitive || 4*strays >= disturbedCopies || !slices.Equal(ir.States(trace.Final), ir.States(disturbed.Final))
	}
	return p, nil
}

func (m Model) disturbance(random *rand.Rand) behavioral.RunOptions {
	start := m.Network.Graph.StartingPhases(m.Circuit.Seed)
	d := behavioral.RunOptions{Start: start, Detuning: make([]float64, len(start)), Skew: make([]float64, len(start))}
	copy(d.Detuning, m.Detuning)
	draw, startError := random.NormFloat64, startDisturbance
	if m.Circuit.Switching != nil {
		draw = func() float64 { return switchedDisturbance * random.NormFloat64() }
		startError = switchedStartDisturbance
	} else if m.Circuit.Cell.Amplified() {
		startError, d.Latency = amplifiedStartDisturbance, mostDelay*random.Float64()*m.Circuit.TimePerCycle()
	}
	for i := range start {
		d.Gain = append(d.Gain, complex(1+gainDisturbance*draw(), gainDisturbance*draw()))
		d.Start[i] += startError * random.NormFloat64()
		d.Detuning[i] += 2 * math.Pi * tuningDisturbance * random.NormFloat64() / m.Circuit.TimePerCycle()
		if m.Circuit.Cell.Output == ir.Retimed {
			d.Skew[i] = borderDisturbance * draw()
		}
	}
	if m.Circuit.Switching != nil {
		d.MemoryThreshold = thresholdDisturbance * random.NormFloat64()
	}
	return d
}
