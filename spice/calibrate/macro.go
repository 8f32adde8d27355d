package calibrate

import (
	"context"
	"io"
	"math"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/internal/wave"
	"github.com/oscgen/oscgen/spice/raw"
)

// measureMacro centres the clock's range on the bench's cell, in a macro of one ring. It also measures the noise's mirror.
func (b *bench) measureMacro(ctx context.Context) (*emit.MacroDesign, error) {
	// The clock is centred once its loop rests this near the middle, as a share of the supply.
	const tries, centred = 6, 0.025
	profile := *b.profile
	design := &emit.MacroDesign{Supply: profile.Process.Supply, ClockCapacitance: sixDigits(0.6 * b.cell.RingCapacitance), MirrorDrop: 0.35}
	if profile.Macro != nil {
		design.LockBoost = profile.Macro.LockBoost
	}
	profile.Macro, profile.Cells, profile.Design.TrimBits = design, []emit.Cell{b.cell}, min(profile.Design.TrimBits, emit.MacroTrimBits)
	for range tries {
		plot, err := b.runMacro(ctx, &profile)
		if err != nil {
			return nil, err
		}
		time, high := plot.Signal("time"), design.Supply/2
		inside := func(net string) []float64 { return plot.Signal("xmacro." + net) }
		slots, runs := wave.Rises(time, inside(emit.SlotNet), high), wave.Rises(time, inside("run"), high)
		const fewestSlots, early, late = 24, 3, 12
		if len(slots) < fewestSlots || len(runs) == 0 {
			return nil, refuse("the macro's clock does not run")
		}
		running := runs[len(runs)-1] + early/profile.Design.Frequency
		design.MirrorDrop = fourDecimals(wave.At(time, inside("sink"), running) / design.Supply)
		tuning := inside(emit.TuningNet)
		if math.Abs(tuning[len(tuning)-1]/design.Supply-emit.TuningMiddle) < centred {
			return design, nil
		}
		// The first cycles are at the middle of the range. The replica's last ones are at the pace that is wanted.
		replica := wave.Rises(time, inside(emit.ReplicaNet), high)
		if len(replica) <= late {
			return nil, refuse("the macro's replica does not run")
		}
		atMiddle, wanted := (slots[1+early]-slots[1])/early, (replica[len(replica)-1]-replica[len(replica)-1-late])/late
		const loadSensitivity = 0.85
		design.ClockCapacitance = sixDigits(design.ClockCapacitance * math.Pow(wanted/atMiddle, 1/loadSensitivity))
	}
	return nil, refuse("the macro's clock does not settle in the middle of its range")
}

// runMacro runs one ring, under a typical confinement and typical noise.
func (b *bench) runMacro(ctx context.Context, profile *emit.Profile) (*raw.Plot, error) {
	const cycles, noise = 8, 0.4
	g := ir.NewGraph(3)
	g.AddNode(ir.Node{Bias: ir.Bias{}.Add(-clauseConfinement * ir.B.Phasor(3))})
	c, err := emit.Build(&ir.Network{Graph: g, Schedule: ir.Schedule{
		Output: ir.Retimed, Points: []ir.Point{{Noise: noise}, {Time: cycles, Noise: noise}}, Limit: b.cell.Limit, Field: clauseConfinement,
	}}, profile, 1)
	if err != nil {
		return nil, err
	}
	c.Standalone = true
	return b.simulator.Run(ctx, func(w io.Writer) error { return spice.Write(w, c, spice.Options{Save: []string{"sink"}}) }, nil)
}
