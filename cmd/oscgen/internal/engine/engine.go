// Package engine runs a design in the behavioural model, ngspice or VACASK, and reads its phases.
package engine

import (
	"context"
	"io"
	"math"
	"time"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/spice/ngspice"
	"github.com/oscgen/oscgen/spice/raw"
	"github.com/oscgen/oscgen/spice/vacask"
	"github.com/oscgen/oscgen/veriloga"
)

// The names of the engines.
const (
	Behavioral = "behavioral"
	Ngspice    = "ngspice"
	Vacask     = "vacask"
)

// Simulator is a circuit simulator.
type Simulator struct {
	// Name is [Ngspice] or [Vacask].
	Name    string
	Ngspice ngspice.Simulator
	Vacask  simulator.Vacask
	// VerilogA chooses the form that VACASK runs.
	VerilogA veriloga.Options
	// Transistors makes VACASK run ngspice's deck in place of the Verilog-A.
	Transistors bool
	// SupplyCurrent makes a deck keep what [spice.Energy] needs.
	SupplyCurrent bool
	// Deck, if set, is what ngspice runs in place of the circuit's own deck.
	Deck func(io.Writer, *emit.Circuit) error
}

// RunsTransistors reports whether the simulator runs a deck, and not a model of one.
func (s Simulator) RunsTransistors() bool { return s.Name == Ngspice || s.Transistors }

// Run is one finished simulation.
type Run struct {
	*spice.Result
	Plot *raw.Plot
	// CPUTime is the simulator's. It is zero for results from a file.
	CPUTime time.Duration
}

// Run simulates a circuit of the graph g. progress, if not nil, is told the share that is done.
func (s Simulator) Run(ctx context.Context, c *emit.Circuit, g *ir.Graph, progress func(share float64)) (*Run, error) {
	var spent time.Duration
	s.Ngspice.Spent = func(d time.Duration) { spent = d }
	s.Vacask.Spent = s.Ngspice.Spent
	plot, err := s.plot(ctx, c, progress)
	if err != nil {
		return nil, err
	}
	if progress != nil && c.Switching != nil {
		progress(1) // it may have ended early
	}
	return readOut(plot, g, spent)
}

func (s Simulator) plot(ctx context.Context, c *emit.Circuit, progress func(float64)) (*raw.Plot, error) {
	if s.Name == Vacask && !s.Transistors {
		plot := new(raw.Plot)
		return plot, s.Vacask.Run(ctx, veriloga.Files(c, s.VerilogA), veriloga.VacaskBench, plot.Load)
	}
	deck := func(w io.Writer) error {
		if s.Deck != nil {
			return s.Deck(w, c)
		}
		return spice.Write(w, c, spice.Options{SupplyCurrent: s.SupplyCurrent})
	}
	if s.Name == Vacask {
		return vacask.Simulator(s.Vacask).RunDeck(ctx, deck)
	}
	return s.Ngspice.Run(ctx, deck, func(seconds float64) {
		if progress != nil {
			progress(min(seconds/c.Duration(), 1)) // a macro takes longer
		}
	})
}

// Read takes the results of a simulation of the graph g from a raw file.
func Read(r io.Reader, g *ir.Graph) (*Run, error) {
	plot, err := raw.ReadTransient(r)
	if err != nil {
		return nil, err
	}
	return readOut(plot, g, 0)
}

func readOut(plot *raw.Plot, g *ir.Graph, spent time.Duration) (*Run, error) {
	result, err := spice.ReadOut(plot, g)
	if err != nil {
		return nil, err
	}
	return &Run{result, plot, spent}, nil
}

// Estimate returns a rough lower bound on ngspice's time for a circuit, on one core.
// With clause cells or row cells it is for a run that goes on to its limit.
func Estimate(c *emit.Circuit) time.Duration {
	// In the generic profile an oscillator's cost grows as the root of their number,
	// as far as it was measured. Real device models take longer.
	const perOscillatorCycle, perResistorCycle = 1e-3, 3e-5 // seconds
	const largestMeasured = 111
	growth, perCycle := math.Sqrt(float64(min(len(c.Oscillators), largestMeasured))), 0.0
	for _, o := range c.Oscillators {
		perCycle += growth*perOscillatorCycle + perResistorCycle*float64(len(o.Inputs))
	}
	if c.Cell.Amplified() {
		perCycle *= 0.4 // it takes fewer steps, and its matrix fills in less
	}
	if c.Switching != nil {
		// A cycle of 20 variables and 91 clauses of three literals takes 0.5 s.
		const perLiteralCycle = 1.6e-3 // seconds
		for _, clause := range c.Switching.Clauses {
			perCycle += perLiteralCycle * float64(len(clause.Pushes))
		}
	}
	if c.HasRows() {
		// Fitted to decks of 16 to 36 variables and 1 to 12 rows. A cycle of 16 variables in 8 rows of 4 takes 0.08 s.
		const perLatchCycle, perRowCycle, perTapCycle = 1.2e-3, 3e-3, 4e-4 // seconds
		perCycle += perLatchCycle * float64(len(c.Oscillators))
		for _, row := range c.Switching.Rows {
			perCycle += perRowCycle + perTapCycle*float64(len(row.Taps))
		}
	}
	cycles := float64(c.Cycles + emit.ReadoutCycles)
	if c.Standalone {
		// Fitted to macros of 2 to 8 rings. Loading takes some three cycles for each ring.
		const perMacroCycle, perSupportCycle, loadingCycles = 0.1, 0.03, 3 // seconds, seconds, cycles
		rings := float64(len(c.Oscillators))
		perCycle, cycles = perCycle+perMacroCycle+perSupportCycle*rings, cycles+loadingCycles*rings
	}
	const century = 100 * 365 * 24 * time.Hour
	return time.Duration(min(perCycle*cycles, century.Seconds()) * float64(time.Second))
}
