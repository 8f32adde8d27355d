package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Model is the behavioural model of the calibrated cells.
type Model struct {
	// Measured, if set, is how the cells behave, while their resistors and sources stay as they were designed.
	Measured *emit.Cell
	// Hurry puts an answer before a true circuit. One that the range of its weights makes very slow gets more
	// gain, and one that cannot be built runs on a typical cell.
	Hurry bool
}

// modelled is a chip as the model runs it.
type modelled struct {
	network  *ir.Network
	hardware behavioral.RunOptions
	circuit  *emit.Circuit
	// hurried says that it runs faster than the chip can.
	hurried bool
}

func (m Model) build(design Design, seed uint64) (modelled, error) {
	const mostSlowdown, manyCycles, manyPassiveCycles = 16, 10_000, 200_000
	chip, err := design.Chip(seed)
	if err != nil {
		return modelled{}, err
	}
	c, s := chip.Circuit, design.Network.Schedule
	built := modelled{circuit: c}
	if m.Measured != nil {
		behaveAs(chip, *m.Measured)
	}
	if m.Hurry && c.Cell.Amplified() && c.Cycles > manyCycles {
		if slowdown := cmp.Or(s.Switching.Cycle, c.Cell.Limit/s.Limit) / c.TimePerCycle(); slowdown > mostSlowdown {
			built.hurried, c.Gain = true, c.Gain*slowdown
		}
	}
	if m.Hurry && !c.Cell.Amplified() && c.Cycles > manyPassiveCycles {
		return modelled{network: chip.Network, circuit: c, hurried: true}, nil
	}
	built.network, built.hardware = compare.Model{Network: chip.Network, Circuit: c, Detuning: chip.Detuning}.ForSearch()
	return built, nil
}

func (m Model) buildUnlessEnded(ctx context.Context, design Design, seed uint64) (modelled, error) {
	return pool.Await(ctx, func() (modelled, error) { return m.build(design, seed) })
}

// behaveAs gives a chip another cell. Model time passes with the coupling's gain, and the noise enters by the same path.
func behaveAs(chip *emit.Chip, measured emit.Cell) {
	c, s := chip.Circuit, chip.Network.Schedule
	designed := c.Cell
	speed := measured.CouplingGain / designed.CouplingGain
	c.Cell = measured
	chip.Network.Schedule = s.Scaled(float64(c.Cycles)*c.TimePerCycle()/s.Duration(), math.Sqrt(speed), measured.PumpGain/designed.PumpGain/speed)
	for i := range chip.Detuning {
		chip.Detuning[i] /= speed
	}
}

// Search runs the chips side by side if they differ in their rings' frequencies alone, and otherwise one by one.
func (m Model) Search(ctx context.Context, design Design, request Request) (*Result, error) {
	network, options, result := design.Network, request.SearchOptions, &Result{}
	switch first, err := m.buildUnlessEnded(ctx, design, request.Seed); {
	case err != nil && errors.Is(err, ctx.Err()):
		return nil, err
	case err != nil && m.Hurry && !network.Graph.Switched() && design.Imperfections == (emit.Imperfections{}):
		result.Warning = fmt.Sprintf("%v; the model runs a typical cell, and gives no circuit time", err)
	case err != nil:
		return nil, err
	default:
		first.hardware.FinalOnly = options.Hardware.FinalOnly
		network, options.Hardware = first.network, first.hardware
		if result.Frequency = first.circuit.Frequency(); first.hurried {
			result.Frequency, result.Warning = 0, fmt.Sprintf("the weights or the noise span too wide a range, and a run of the circuit takes %.3g cycles; "+
				"the model runs with more gain, and gives no circuit time", float64(first.circuit.Cycles))
		}
		m.varyChips(design, &options)
	}
	if options.Mode == behavioral.Discrete {
		result.Frequency = 0
	}
	result.Replay = func(ctx context.Context, record behavioral.Record, trace func(float64, []float64)) ([]ir.Reading, error) {
		return behavioral.Replay(ctx, network, options, record, trace)
	}
	return search(ctx, network, options, request, result)
}

// varyChips tells a search how its runs' chips differ from the first.
func (m Model) varyChips(design Design, options *behavioral.SearchOptions) {
	options.Rebuild = func(settings behavioral.Settings) (*ir.Network, behavioral.RunOptions, error) {
		moved := design
		moved.Network = &ir.Network{Graph: design.Network.Graph, Schedule: settings.Apply(design.Network.Schedule)}
		built, err := m.build(moved, 0)
		return built.network, built.hardware, err
	}
	switch {
	case design.Tolerance > 0:
		options.Each = func(ctx context.Context, each behavioral.RunOptions) (*behavioral.Outcome, error) {
			built, err := m.buildUnlessEnded(ctx, design, each.Seed)
			if err != nil {
				return nil, err
			}
			run := built.hardware
			run.Seed, run.Mode, run.Trace, run.FinalOnly = each.Seed, each.Mode, each.Trace, each.FinalOnly
			return behavioral.Simulate(ctx, built.network, run)
		}
	case design.Mismatch > 0:
		options.Detuning = func(seed uint64) []float64 {
			// Only its draws set a chip apart from the first, so it cannot fail.
			built, _ := m.build(design, seed)
			for node := range built.hardware.Detuning {
				built.hardware.Detuning[node] *= built.hardware.Cycle
			}
			return built.hardware.Detuning
		}
	}
}
