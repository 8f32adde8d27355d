package behavioral

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/oscgen/oscgen/behavioral/internal/switched"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// SwitchedSteps is the number of time steps that [Run] takes in a cycle of a network with cells.
// They start at each sample; only a run's first step is shorter.
const SwitchedSteps = 16

// switchedRun is one run of a network with clause cells or row cells. It counts in cycles, and so its pulls are in radians per cycle.
type switchedRun struct {
	RunOptions
	graph    *ir.Graph
	schedule ir.Schedule
	cycle    float64
	logic    *switched.Logic
	random   *rand.Rand
	phases   []float64
	// pulls follow from the last sample, and earlier from the one before, which still acts until the latency has passed.
	// There are none before the first sample, since the amplifiers start at rest.
	pulls, earlier []pull
	// latched has the latches once the search has stopped, which it did in cycle stopped.
	latched []bool
	stopped int

	// meter is nil if the states on the way are not judged. bestHolds says that done was high in best.
	meter      *switched.Meter
	best       []ir.State
	bestEnergy float64
	bestHolds  bool
}

// pull is a field as a ring feels it.
type pull struct {
	x, y, size float64
	// damping makes a step as long as that of an exponential approach.
	damping float64
}

// searchCycles returns the number of the last sample, counted from 0.
func searchCycles(duration float64, s ir.Switching) (int, error) {
	cycles := math.Round(duration / s.Cycle)
	if !(cycles <= maxSteps/SwitchedSteps) {
		return 0, fmt.Errorf("a run of duration %g lasts %.3g cycles, and the limit is %d; shorten the run", duration, cycles, maxSteps/SwitchedSteps)
	}
	return max(int(cycles)-ir.LockCycles, 1), nil
}

func runSwitched(ctx context.Context, network *ir.Network, wiring *switched.Wiring, phases []float64, options RunOptions) (*Outcome, error) {
	s := network.Schedule.Switching
	last, err := searchCycles(cmp.Or(options.Duration, network.Schedule.Duration()), s)
	if err != nil {
		return nil, err
	}
	r := newSwitchedRun(network, wiring, phases, options)
	r.trace(0, phases)
	r.step(0, emit.SampleTime, 0)
	armed, n := int(s.Armed*float64(last)), 0
	if r.Latches != nil {
		armed = last
	}
	for ; ; n++ {
		r.sample(n)
		if n >= last || n >= armed && r.logic.Done() {
			break
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.logic.Remember()
		r.advance(n)
	}
	return r.lock(n), nil
}

func newSwitchedRun(network *ir.Network, wiring *switched.Wiring, phases []float64, options RunOptions) *switchedRun {
	s, states := network.Schedule.Switching, make([]ir.State, len(phases))
	for i, phase := range phases {
		states[i], _ = ir.Nearest(phase, network.Graph.Q)
	}
	r := &switchedRun{
		RunOptions: options, graph: network.Graph, schedule: network.Schedule, cycle: s.Cycle,
		logic:  wiring.NewLogic(states, s, cmp.Or(options.MemoryThreshold, 0.5)),
		random: rand.New(rand.NewPCG(options.Seed, noiseStream)), phases: phases,
		pulls: make([]pull, len(phases)), earlier: make([]pull, len(phases)), bestEnergy: math.Inf(1),
	}
	// A search that stops at its first answer ends on its best state.
	if !options.FinalOnly && s.Armed > 0 {
		r.meter = wiring.NewMeter(states)
	}
	return r
}

// sample reads the rings at the start of cycle n.
func (r *switchedRun) sample(n int) {
	for i, phase := range r.phases {
		if len(r.Skew) > 0 {
			phase += r.Skew[i]
		}
		state, _ := ir.Nearest(phase, r.graph.Q)
		if n < len(r.Latches) && r.Latches[n][i] != (state == ir.T) {
			if state = ir.F; r.Latches[n][i] {
				state = ir.T
			}
		}
		if state != r.logic.States[i] {
			r.logic.Sample(i, state)
			if r.meter != nil {
				r.meter.Set(i, state == ir.T)
			}
		}
	}
	if r.meter == nil || r.latched != nil {
		return
	}
	if holds := r.logic.Done(); holds && !r.bestHolds || holds == r.bestHolds && r.meter.Energy < r.bestEnergy {
		r.best, r.bestEnergy, r.bestHolds = append(r.best[:0], r.logic.States...), r.meter.Energy, holds
	}
}

// follow works out the pulls whose fields have changed.
func (r *switchedRun) follow() {
	copy(r.earlier, r.pulls)
	for i, touched := range r.logic.Touched {
		if !touched && r.latched == nil {
			continue
		}
		r.logic.Touched[i] = false
		field := r.logic.Field(i)
		if r.latched != nil {
			field = r.logic.Latched(i, r.latched[i], r.schedule.Switching.Latch)
		}
		if r.Amplifier != nil {
			field = r.Amplifier(field)
		}
		if len(r.Gain) > 0 {
			field *= r.Gain[i]
		}
		x, y := r.cycle*real(field), r.cycle*imag(field)
		size := math.Sqrt(x*x + y*y)
		r.pulls[i] = pull{x, y, size, 1 / (1 + size/(2*SwitchedSteps))}
	}
}

// advance runs from the sample of cycle n to the next.
func (r *switchedRun) advance(n int) {
	r.follow()
	latency := r.Latency / r.cycle
	if r.latched != nil && n == r.stopped {
		latency += emit.JudgeTime - emit.LatchTime
	}
	for step := range SwitchedSteps {
		stale := min(max(latency*SwitchedSteps-float64(step), 0), 1)
		r.step(float64(n)+emit.SampleTime+float64(step)/SwitchedSteps, 1.0/SwitchedSteps, stale)
	}
}

// step moves every ring on from a time by dt, both in cycles. The earlier pulls act for the stale share of it.
func (r *switchedRun) step(from, dt, stale float64) {
	now := r.schedule.At((from + dt/2) * r.cycle)
	if r.latched != nil {
		now.Noise, now.Pump = 0, r.schedule.Switching.Lock
	}
	noise, shift := now.Noise*math.Sqrt(r.cycle*dt), r.FieldShift/r.cycle
	for i := range r.phases {
		p, class := r.pulls[i], &r.graph.Classes[r.graph.Nodes[i].Class]
		if old := &r.earlier[i]; stale > 0 {
			p = pull{p.x + stale*(old.x-p.x), p.y + stale*(old.y-p.y), p.size + stale*(old.size-p.size), p.damping + stale*(old.damping-p.damping)}
		}
		sin, cos := math.Sincos(r.phases[i])
		rate := p.y*cos - p.x*sin + shift*p.size*p.size
		if now.Pump != 0 {
			rate += r.pumpRate(r.phases[i], r.cycle*now.Pump*class.Pump, p.size)
		}
		if len(r.Detuning) > 0 {
			rate += r.cycle * r.Detuning[i]
		}
		r.phases[i] += rate * dt * p.damping
		if noise != 0 {
			r.phases[i] += noise * class.Noise * p.damping * r.random.NormFloat64()
		}
	}
	r.trace((from+dt)*r.cycle, r.phases)
}

// pumpRate returns the phase per cycle that a pump adds to a ring under a pull of some size.
func (r *switchedRun) pumpRate(phase, pump, size float64) float64 {
	sin, cos := math.Sincos(float64(r.graph.Q)*phase - r.PumpLag)
	strength := complex(pump, 0) * (1 + r.PumpUnderField*complex(size/r.cycle, 0))
	return imag(strength*complex(cos, -sin)) + r.PumpShift/r.cycle*pump*pump
}

// lock runs from the last sample, in cycle n, to the end of the read-out. Only the links still see the rings.
func (r *switchedRun) lock(n int) *Outcome {
	r.latched, r.stopped = r.graph.Model.Assignment(r.logic.States), n
	end, before := n+ir.LockCycles+emit.ReadoutCycles, make([]float64, len(r.phases))
	r.Latches = nil
	for ; n < end; n++ {
		if n == end-emit.ReadoutCycles+1 {
			copy(before, r.phases)
		}
		r.advance(n)
		r.sample(n + 1)
	}
	return r.outcome(before, end)
}

func (r *switchedRun) outcome(before []float64, cycles int) *Outcome {
	o := &Outcome{Readings: make([]ir.Reading, len(r.phases)), Cycles: cycles}
	for i, phase := range r.phases {
		o.Readings[i] = ir.Read(before[i], phase, r.graph.Q)
	}
	if o.Best = r.best; o.Best == nil {
		o.Best = ir.States(o.Readings)
	}
	o.BestEnergy = r.graph.Cost(o.Best)
	return o
}

func checkLatches(latches [][]bool, nodes int) error {
	if slices.ContainsFunc(latches, func(row []bool) bool { return len(row) != nodes }) {
		return fmt.Errorf("each cycle's latches need one value for each of the %d nodes", nodes)
	}
	return nil
}
