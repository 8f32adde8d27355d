package sweep

import (
	"context"
	"math"
	"sync"

	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/calibrate"
)

// chip builds the network at a point. Each seed is another chip as well as another start.
func (s *Sweep) chip(profile *emit.Profile, p Point, seed uint64) (*emit.Chip, error) {
	profile, err := profile.At(p.Conditions)
	if err != nil {
		return nil, err
	}
	if profile, err = profile.WithDesign(nil, nil, &p.TrimBits); err != nil {
		return nil, err
	}
	return emit.Realize(s.Network, profile, seed, p.Imperfections)
}

func (s *Sweep) simulate(ctx context.Context, task Task) ([]run, error) {
	cells, err := s.cellsAt(ctx, task.Point.Conditions)
	if err != nil {
		return nil, err
	}
	profile := *s.Profile
	profile.Cells = []emit.Cell{cells.Trimmed}
	runs := make([]run, task.Runs)
	for i := range runs {
		chip, err := s.chip(&profile, task.Point, task.Seed+uint64(i))
		if err != nil {
			return nil, err
		}
		if s.Engine == engine.Ngspice {
			runs[i], err = s.inNgspice(ctx, chip)
		} else {
			runs[i], err = inModel(ctx, chip, cells.Measured)
		}
		if err != nil {
			return nil, err
		}
	}
	return runs, nil
}

func ending(c *emit.Circuit, final []ir.Reading, cycles int) (r run) {
	if c.Switching != nil {
		r.Cycles = cycles
	}
	states := make([]byte, len(final))
	for i, reading := range final {
		if states[i] = '0' + byte(reading.State); !reading.Locked {
			r.Unlocked++
		}
	}
	r.States = string(states)
	return r
}

func (s *Sweep) inNgspice(ctx context.Context, chip *emit.Chip) (run, error) {
	simulator := engine.Simulator{Name: engine.Ngspice, Ngspice: s.Ngspice, SupplyCurrent: true}
	simulated, err := simulator.Run(ctx, chip.Circuit, s.Network.Graph, nil)
	if err != nil {
		return run{}, err
	}
	r := ending(chip.Circuit, simulated.Final, simulated.Cycles)
	r.Energy, err = spice.Energy(simulated.Plot)
	return r, err
}

// inModel runs a chip whose cells behave as measured, while its resistors and
// sources stay as they were designed. Model time passes with the coupling's gain,
// and the noise enters by the same path.
func inModel(ctx context.Context, chip *emit.Chip, measured emit.Cell) (run, error) {
	designed := chip.Circuit.Cell
	speed := measured.CouplingGain / designed.CouplingGain
	chip.Circuit.Cell = measured
	chip.Network.Schedule = chip.Network.Schedule.Scaled(1, math.Sqrt(speed), measured.PumpGain/designed.PumpGain/speed)
	for i := range chip.Detuning {
		chip.Detuning[i] /= speed
	}
	trace, err := compare.Model{Network: chip.Network, Circuit: chip.Circuit, Detuning: chip.Detuning}.Run(ctx, true)
	if err != nil {
		return run{}, err
	}
	// A trace has a phase between each two cycles.
	cycles := 0
	for _, phases := range trace.Phases {
		cycles = max(cycles, len(phases)+1)
	}
	return ending(chip.Circuit, trace.Final, cycles), nil
}

// cells is the network's cell under some conditions: as it is built, with its
// ring trimmed to f0, and as it then behaves.
type cells struct {
	Version  int       `json:"version"`
	Trimmed  emit.Cell `json:"trimmed"`
	Measured emit.Cell `json:"measured"`
}

func (s *Sweep) cellsAt(ctx context.Context, conditions emit.Conditions) (cells, error) {
	once, _ := s.cells.LoadOrStore(conditions, sync.OnceValues(func() (cells, error) { return s.trim(ctx, conditions) }))
	return once.(func() (cells, error))()
}

func (s *Sweep) trim(ctx context.Context, conditions emit.Conditions) (c cells, err error) {
	q, output := s.Network.Graph.Q, s.Network.Schedule.Output
	if conditions == s.Profile.Conditions() {
		cell, err := s.Profile.Cell(q, output)
		return cells{version, cell, cell}, err
	}
	if readJSON(s.path(conditions), &c) == nil && c.Version == version {
		return c, nil
	}
	profile, err := s.Profile.At(conditions)
	if err != nil {
		return c, err
	}
	if profile, err = calibrate.Retrim(ctx, s.Ngspice, profile, q, output); err != nil {
		return c, err
	}
	c = cells{Version: version, Trimmed: profile.Cells[0]}
	if s.Engine == engine.Behavioral {
		if c.Measured, err = calibrate.Measure(ctx, s.Ngspice, profile, q, output); err != nil {
			return c, err
		}
	}
	return c, writeJSON(s.path(conditions), c)
}
