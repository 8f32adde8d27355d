package calibrate

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// The clause cell is measured as a formula uses it. Pulls are in radians per cycle.
const (
	clauseBenchGain   = 10
	clauseConfinement = 0.72
	// searchCycles is how long an experiment's clauses act.
	searchCycles = 22
)

// hasClauseCell reports whether a cell is the one that clause cells work with.
func hasClauseCell(c emit.Cell) bool { return c.Amplified() && c.Phases == 3 && c.Output == ir.Retimed }

// clauseBench is a calibrated cell with the clause cell that is being measured.
type clauseBench struct {
	*bench
	design *emit.ClauseDesign
	gain   float64
}

// measureClauseCell returns the profile's clause cell, or a first design of one, as it works with the bench's cell.
func (b *bench) measureClauseCell(ctx context.Context) (*emit.ClauseDesign, error) {
	// A sixth of the supply stays below a threshold voltage, and the capacitor keeps the leak under 10 MΩ.
	design := emit.ClauseDesign{WaveShare: 0.16, MemoryCapacitance: 500e-15, PullUp: 3 * b.profile.Design.SummingResistance}
	if own := b.profile.ClauseCell; own != nil {
		design = emit.ClauseDesign{WaveShare: own.WaveShare, MemoryCapacitance: own.MemoryCapacitance, PullUp: own.PullUp}
	}
	design.PushGain = 1
	profile, settings := *b.profile, b.profile.Amplifier.Settings
	profile.ClauseCell = &design
	k := clauseBench{&bench{simulator: b.simulator, profile: &profile, cell: b.cell}, &design, min(clauseBenchGain, settings[len(settings)-1].Gain)}
	if err := k.take(ctx, k.trimWavePhase, k.trimWavePhase, k.trimPushGain, k.trimPushGain, k.measureLatency, k.measureThreshold); err != nil {
		return nil, err
	}
	for _, measured := range []*float64{&design.WavePhase, &design.PushGain, &design.Latency, &design.Threshold} {
		*measured = fourDecimals(*measured)
	}
	return &design, nil
}

func (k clauseBench) share(pull float64) float64 { return pull / (k.gain * k.cell.CouplingGain) }

// ring is an oscillator of an experiment: its pull from the sources, and its phase at the start.
type ring struct {
	pull  complex128
	start float64
}

// border points between F and T.
var border = cmplx.Rect(1, math.Pi/3)

// search runs rings under clauses whose pushes are pulls, and keeps the nets named.
func (k clauseBench) search(ctx context.Context, rings []ring, clauses [][]ir.Push, save ...string) (*recording, error) {
	const rise, leak = 7, 65 // cycles
	e := experiment{cycles: searchCycles + ir.LockCycles + emit.ReadoutCycles, gain: k.gain, save: save}
	e.switching = &emit.Switching{Rise: rise, Leak: leak, Armed: 1, Latch: k.share(1)}
	for _, r := range rings {
		e.add(1, r.start, 0, k.circuit().SourceInputs(r.pull*complex(k.share(1), 0))...)
	}
	for _, pushes := range clauses {
		for i, p := range pushes {
			pushes[i].Keep, pushes[i].Boost = k.share(p.Keep), k.share(p.Boost)
		}
		e.switching.Clauses = append(e.switching.Clauses, emit.Clause{Hard: true, Pushes: pushes})
	}
	return k.run(ctx, e)
}

// searched returns a ring's phase after 1, 2, … cycles, up to the end of the search.
func (r *recording) searched(node int) []float64 {
	phases, _ := r.demodulator.Phases(r.Signal(emit.RingNet(node)))
	return phases[:searchCycles-1]
}

func (r *recording) rested(node int) float64 { return r.searched(node)[searchCycles-2] }

// trimWavePhase turns the waves until a push alone holds a ring where an equal pull from the sources does.
func (k clauseBench) trimWavePhase(ctx context.Context) error {
	const push = 0.6
	up, down := ir.Lit(1).Direction(), ir.Lit(-1).Direction()
	rings := []ring{{0, cmplx.Phase(up)}, {0, cmplx.Phase(down)}, {push * up, cmplx.Phase(up)}, {push * down, cmplx.Phase(down)}}
	r, err := k.search(ctx, rings, [][]ir.Push{{{Lit: 1, Keep: push}}, {{Lit: -2, Keep: push}}})
	if err != nil {
		return err
	}
	ahead := cmplx.Rect(1, r.rested(0)-r.rested(2)) + cmplx.Rect(1, r.rested(1)-r.rested(3))
	k.design.WavePhase = wrap(k.design.WavePhase - cmplx.Phase(ahead))
	return nil
}

// trimPushGain scales the resistors until opposite pushes part two confined rings as far as the model says.
func (k clauseBench) trimPushGain(ctx context.Context) error {
	const push = 0.3
	r, err := k.search(ctx, []ring{confinedRing, confinedRing}, [][]ir.Push{{{Lit: 1, Keep: push}}, {{Lit: -2, Keep: push}}})
	if err != nil {
		return err
	}
	wanted := cmplx.Phase(k.cell.Limited(confinedRing.pull+push*ir.Lit(1).Direction()) / border)
	ratio := math.Tan(wrap(r.rested(0)-r.rested(1))/2) / math.Tan(wanted)
	if !(ratio > 0.3 && ratio < 3) {
		return refuse("a clause pushes its ring %.2g times as hard as it should; its switches may not open or close at this supply", ratio)
	}
	k.design.PushGain *= ratio
	return nil
}

// In an experiment on a step, ring 0 drifts from T to F. Its cells then push confined rings 1 and 2 apart.
var driftingRing, confinedRing = ring{0.25 * ir.Lit(-1).Direction(), 2 * math.Pi / 3}, ring{clauseConfinement * border, math.Pi / 3}

// settlingAfterStep is in cycles.
const settlingAfterStep = 8

// fallingCycle returns that in which ring 0's latch falls.
func (b *bench) fallingCycle(r *recording) (int, error) {
	fell := slices.IndexFunc(r.Signal(emit.LatchNet(1)), func(volts float64) bool { return volts < b.profile.Process.Supply/4 })
	cycle := int(r.Signal("time")[max(fell, 0)] * r.demodulator.Frequency)
	if cycle < 2 || cycle+settlingAfterStep >= searchCycles {
		return 0, refuse("a latch does not follow its ring")
	}
	return cycle, nil
}

// stepResponse has the cycle of a step, how far apart the confined rings are before and after it, and the latency.
type stepResponse struct {
	cycle                    int
	before, settled, latency float64
}

// stepIn reads a step of a push. How far the rings have come a little later tells when they began.
func (b *bench) stepIn(r *recording, push float64) (s stepResponse, err error) {
	const later = 2 // cycles after the sample
	if s.cycle, err = b.fallingCycle(r); err != nil {
		return s, err
	}
	apart := func(cycle int) float64 { return wrap(r.searched(1)[cycle-1] - r.searched(2)[cycle-1]) }
	s.before, s.settled = apart(s.cycle-1), apart(s.cycle+settlingAfterStep)
	left := (s.settled - apart(s.cycle+later)) / (s.settled - s.before)
	constant := 1 / cmplx.Abs(b.cell.Limited(confinedRing.pull+complex(push, 0)*ir.Lit(1).Direction()))
	// A phase is measured in a triangular window, which raises an exponential by this factor.
	window := math.Pow(2*constant*math.Sinh(0.5/constant), 2)
	s.latency = max(later-emit.SampleTime+constant*math.Log(left/window), 0)
	return s, nil
}

func (k clauseBench) measureLatency(ctx context.Context) error {
	const push = 0.15
	clauses := [][]ir.Push{{{Lit: 1}, {Lit: 2, Keep: push}}, {{Lit: 1}, {Lit: -3, Keep: push}}}
	r, err := k.search(ctx, []ring{driftingRing, confinedRing, confinedRing}, clauses)
	if err != nil {
		return err
	}
	step, err := k.stepIn(r, push)
	if k.design.Latency = step.latency; err == nil && !(step.latency < 1) {
		return refuse("a clause takes %.2g cycles to act on a sample, and must act within one", step.latency)
	}
	return err
}

// measureThreshold holds a clause false, and notes its memory's level when that sets.
func (k clauseBench) measureThreshold(ctx context.Context) error {
	const level, strong = "xmemory0.level", "strong0"
	r, err := k.search(ctx, []ring{{clauseConfinement, 0}}, [][]ir.Push{{{Lit: 1, Boost: 0.1}}}, level, strong)
	if err != nil {
		return err
	}
	supply := k.profile.Process.Supply
	set := slices.IndexFunc(r.Signal(strong), func(volts float64) bool { return volts > supply/2 })
	if set < 0 {
		return refuse("a clause's memory does not set")
	}
	k.design.Threshold = 1 - r.Signal(level)[set]/supply
	return nil
}
