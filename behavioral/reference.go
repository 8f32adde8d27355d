package behavioral

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/oscgen/oscgen/behavioral/internal/lanes"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// noiseStream keeps a run's noise apart from its starting phases.
const noiseStream = 0x6e6f697365 // "noise"

func integrate(ctx context.Context, network *ir.Network, phases []float64, options RunOptions) (*Outcome, error) {
	g, schedule := network.Graph, network.Schedule
	duration := cmp.Or(options.Duration, schedule.Duration())
	// Sampled outputs are held for a period, from the first sample on.
	var start, period float64
	cycles, samples := 0, 1
	if options.Cycle > 0 {
		job, err := newJob(ctx, network, options.Cycle, options)
		if err != nil {
			return nil, err
		}
		schedule, cycles = job.Schedule, job.Cycles+emit.ReadoutCycles
		samples = lanes.Samples(g, schedule.Output)
		start, period, duration = firstSample(network, options.Limit)*options.Cycle, options.Cycle/float64(samples), float64(cycles)*options.Cycle
		options.trace(0, phases)
	}
	steps, err := stepCount(duration*(1-1e-12), cmp.Or(options.Step, options.referenceStep(network)))
	if err != nil {
		return nil, err
	}
	dt := duration / float64(steps)
	readFrom, sampleSteps := steps-int(min(max(math.Round(options.driftTime(schedule)/dt), 1), float64(steps))), max(int(math.Round(period/dt)), 1)
	sampled := make([]float64, len(phases))
	random := rand.New(rand.NewPCG(options.Seed, noiseStream))
	outputs := newDelayLine(int(min(math.Round(options.Latency/dt), float64(steps))))
	fields, before := newFields(g, schedule.Output, options.Amplifier), make([]float64, len(phases))
	best := newBestTracker(g)

	for step := range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		options.trace(start+float64(step)*dt, phases)
		if !options.FinalOnly {
			best.visit(phases)
		}
		if step == readFrom {
			copy(before, phases)
		}
		if step%sampleSteps == 0 {
			sample(sampled, phases, options.Skew, step/sampleSteps, samples)
		}
		fields.follow(outputs.pass(sampled, g.Q, schedule.Output))
		now := schedule.At(start + (float64(step)+0.5)*dt)
		for i, node := range g.Nodes {
			if node.Clamp != nil {
				continue
			}
			field := fields.acting(i)
			if cycles > 0 && step < len(outputs.slots)-1 {
				field = 0 // the first sample has yet to act
			}
			if len(options.Gain) > 0 {
				field *= options.Gain[i]
			}
			x, y := real(field), imag(field)
			sin, cos := math.Sincos(phases[i])
			pump := now.Pump * g.Classes[node.Class].Pump
			locking := float64(g.Q)*phases[i] - options.PumpLag
			rate := y*cos - x*sin - pump*math.Sin(locking)
			if options.PumpUnderField != 0 && pump != 0 {
				rate += pump * math.Sqrt(x*x+y*y) * imag(options.PumpUnderField*cmplx.Rect(1, -locking))
			}
			rate += options.FieldShift*(x*x+y*y) + options.PumpShift*pump*pump
			if len(options.Detuning) > 0 {
				rate += options.Detuning[i]
			}
			phases[i] += rate*dt + now.Noise*g.Classes[node.Class].Noise*math.Sqrt(dt)*random.NormFloat64()
		}
	}
	options.trace(start+duration, phases)
	best.visit(phases)
	outcome := best.outcome(before, phases)
	outcome.Cycles = cycles
	return outcome, nil
}

// sample takes the phases that the outputs show from the count-th sample on. With three samples a
// cycle, each but the first sees only who has passed its own border: F|T, then B|F, then T|B.
func sample(shown, phases, skew []float64, count, samples int) {
	unseen := [...]ir.State{ir.B, ir.T, ir.F}[count%3]
	for i, phase := range phases {
		if len(skew) > 0 {
			phase += skew[i]
		}
		if samples == 3 && count > 0 {
			from, _ := ir.Nearest(shown[i], 3)
			if to, _ := ir.Nearest(phase, 3); from == unseen || to == unseen {
				continue
			}
		}
		shown[i] = phase
	}
}

// delayLine holds the outputs of the last few steps.
type delayLine struct {
	slots [][]complex128
	calls int
}

func newDelayLine(steps int) *delayLine { return &delayLine{slots: make([][]complex128, steps+1)} }

// pass takes the present phases and returns the oldest outputs that the line holds.
func (d *delayLine) pass(phases []float64, q int, output ir.Output) []complex128 {
	slot := d.calls % len(d.slots)
	if d.slots[slot] == nil {
		d.slots[slot] = make([]complex128, len(phases))
	}
	for i, phase := range phases {
		if output == ir.Retimed {
			state, _ := ir.Nearest(phase, q)
			d.slots[slot][i] = state.Phasor(q)
		} else {
			sin, cos := math.Sincos(phase)
			d.slots[slot][i] = complex(cos, sin)
		}
	}
	d.calls++
	return d.slots[max(d.calls-len(d.slots), 0)%len(d.slots)]
}

// bestTracker remembers the visited state of lowest energy.
type bestTracker struct {
	graph        *ir.Graph
	states, best []ir.State
	energy       float64
}

func newBestTracker(g *ir.Graph) *bestTracker {
	return &bestTracker{graph: g, states: make([]ir.State, len(g.Nodes)), energy: math.Inf(1)}
}

func (b *bestTracker) visit(phases []float64) {
	changed := math.IsInf(b.energy, 1)
	for i, phase := range phases {
		state, _ := ir.Nearest(phase, b.graph.Q)
		changed = changed || state != b.states[i]
		b.states[i] = state
	}
	if !changed {
		return
	}
	if e := b.graph.Cost(b.states); e < b.energy {
		b.energy, b.best = e, append(b.best[:0], b.states...)
	}
}

func (b *bestTracker) outcome(before, after []float64) *Outcome {
	readings := make([]ir.Reading, len(after))
	for i := range readings {
		readings[i] = ir.Read(before[i], after[i], b.graph.Q)
	}
	return &Outcome{Readings: readings, Best: b.best, BestEnergy: b.energy}
}
