package calibrate

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// rowBench is a calibrated cell, with its latches, and the row cell that is being measured.
type rowBench struct {
	*bench
	design *emit.RowDesign
}

// measureRowCell returns the profile's row cell, or a first design of one, as it works with the bench's cell.
func (b *bench) measureRowCell(ctx context.Context, latches *emit.ClauseDesign) (*emit.RowDesign, error) {
	profile, d := *b.profile, b.profile.Design
	// The amplifiers' outputs then stay in saturation, and their bandwidth is a few times f0.
	design := emit.RowDesign{
		SpanShare: 0.35, SumResistance: 2 * d.SummingResistance, InputResistance: 8 * d.SummingResistance, BiasResistance: 11 * d.SummingResistance,
		Compensation: sixDigits(0.16 / (d.Frequency * d.SummingResistance)),
	}
	if profile.RowCell != nil {
		design = *profile.RowCell
	}
	design.Bias, design.Drop, design.PushGain = 0.37*profile.Process.Supply, 0.37*profile.Process.Supply, 1
	profile.ClauseCell, profile.RowCell, profile.Cells = latches, &design, []emit.Cell{b.cell}
	k := rowBench{&bench{simulator: b.simulator, profile: &profile, cell: b.cell}, &design}
	if err := k.take(ctx, k.measureStep, k.measureStep, k.measurePrecision); err != nil {
		return nil, err
	}
	for _, measured := range []*float64{&design.Bias, &design.Drop, &design.PushGain, &design.Latency} {
		*measured = fourDecimals(*measured)
	}
	return &design, nil
}

// search runs rings under row cells, without noise or pump. A cycle is one unit of model time, so weights are pulls.
func (k rowBench) search(ctx context.Context, rings []ring, rows []ir.RowCell, stiffness float64, save ...string) (*recording, error) {
	const slowLearning = 1e-5
	g := ir.NewGraph(3)
	g.Rows, g.Model = rows, &ir.Model{Rows: []ir.Row{{Terms: []ir.Term{{Coefficient: 1}}, Weight: 1}}}
	for i, r := range rings {
		g.Model.NewVar("")
		g.AddNode(ir.Node{Origin: i, Bias: ir.Bias{}.Add(r.pull)})
	}
	c, err := emit.Build(&ir.Network{Graph: g, Schedule: ir.Schedule{
		Output: ir.Retimed, Points: []ir.Point{{}, {Time: searchCycles + ir.LockCycles}}, Limit: k.cell.Limit, Field: clauseConfinement,
		Switching: ir.Switching{Cycle: 1, Armed: 1, Latch: 1, Stiffness: stiffness, Learning: slowLearning},
	}}, k.profile, 1)
	if err != nil {
		return nil, err
	}
	for i, r := range rings {
		c.Oscillators[i].Start = r.start
	}
	return k.simulate(ctx, c, save)
}

// measureStep lets ring 0 drift from T to F, which breaks a row. That pushes two confined rings apart: how
// far tells the gain, and how soon the latency.
func (k rowBench) measureStep(ctx context.Context) error {
	// A row listens to all that it pushes, so these have a sense too small to count.
	const push, excess, deaf, first = 0.15, 2, 1e-3, "xmultiplier0.first"
	// The model takes a latency of under a cycle. Rings under rows are slow, and hardly notice a little more.
	const longestModelled, slowest = 0.99, 1.5
	row := ir.RowCell{
		Taps:  []ir.Tap{{Var: 0, Sense: 1}, {Var: 1, Sense: deaf, Push: 1}, {Var: 2, Sense: deaf, Push: -1}},
		Bound: 1, Equality: true, Margin: 0.5, Unit: 1.0 / excess,
	}
	r, err := k.search(ctx, []ring{driftingRing, confinedRing, confinedRing}, []ir.RowCell{row}, push/excess, emit.RowBiasNet, first)
	if err != nil {
		return err
	}
	step, err := k.stepIn(r, push)
	if err != nil {
		return err
	}
	ratio := (math.Tan(step.settled/2) - math.Tan(step.before/2)) / math.Tan(cmplx.Phase(k.cell.Limited(confinedRing.pull+push*ir.Lit(1).Direction())/border))
	if !(ratio > 0.5 && ratio < 2 && step.latency < slowest) {
		return refuse("a row pushes its rings %.2g times as hard as it should, after %.2g cycles; its amplifier or its choppers may not work at this supply", ratio, step.latency)
	}
	early := r.indexAt(float64(step.cycle))
	k.design.Bias, k.design.Drop = r.Signal(emit.RowBiasNet)[early], k.profile.Process.Supply-r.Signal(first)[early]
	k.design.PushGain, k.design.Latency = k.design.PushGain*ratio, min(step.latency, longestModelled)
	return nil
}

// measurePrecision moves ever longer sums by one step, on to their bounds and off them. The comparators must follow before the next sample.
func (k rowBench) measurePrecision(ctx context.Context) error {
	const coarsest, finest = 16, 2048
	var rows []ir.RowCell
	var save []string
	for steps := float64(coarsest); steps <= finest; steps *= 2 {
		taps := []ir.Tap{{Var: 0, Sense: 1}, {Var: 1, Sense: steps / 2}, {Var: 2, Sense: steps/2 - 1}}
		for _, bound := range []float64{steps / 2, steps/2 + 1} {
			save = append(save, fmt.Sprintf("xover%d.broken", len(rows)), fmt.Sprintf("xunder%d.broken", len(rows)))
			rows = append(rows, ir.RowCell{Origin: ir.GoalOrigin, Taps: taps, Bound: bound, Equality: true, Margin: 0.5, Unit: 1})
		}
	}
	inT, inF := ring{clauseConfinement * ir.T.Phasor(3), ir.T.Angle(3)}, ring{clauseConfinement, 0}
	r, err := k.search(ctx, []ring{driftingRing, inT, inF}, rows, 1e-3, save...)
	if err != nil {
		return err
	}
	cycle, err := k.fallingCycle(r)
	if err != nil {
		return err
	}
	broken := func(nets []string, cycle int) (all []bool) {
		for _, net := range nets {
			all = append(all, r.Signal(net)[r.indexAt(float64(cycle))] > k.profile.Process.Supply/2)
		}
		return all
	}
	k.design.Precision = 0
	for nets := range slices.Chunk(save, 4) {
		if !slices.Equal(broken(nets, cycle), []bool{true, false, false, false}) || !slices.Equal(broken(nets, cycle+1), []bool{false, false, false, true}) {
			break
		}
		k.design.Precision = max(2*k.design.Precision, coarsest)
	}
	if k.design.Precision == 0 {
		return refuse("a row's comparators do not resolve 1 part in %d within a cycle", coarsest)
	}
	return nil
}

// indexAt returns that of the first time point from a cycle on.
func (r *recording) indexAt(cycle float64) int {
	index, _ := slices.BinarySearch(r.Signal("time"), cycle/r.demodulator.Frequency)
	return index
}
