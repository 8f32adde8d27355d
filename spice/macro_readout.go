package spice

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/internal/wave"
	"github.com/oscgen/oscgen/spice/raw"
)

// macroSignal finds a net of the macro's top cell, by any simulator's separator.
func macroSignal(plot *raw.Plot, net string) ([]float64, error) {
	if other := macroInstance + ":" + net; plot.Signal(other) != nil {
		return signal(plot, other)
	}
	return signal(plot, insideMacro(net))
}

// readMacro takes the states from the read-out register, and checks them against the rings' phases.
func readMacro(plot *raw.Plot, g *ir.Graph) (*Result, error) {
	pins, err := signalsOf(plot, "time", "sclk", "start", "done", "sdo")
	if err != nil {
		return nil, err
	}
	time, high := pins[0], slices.Max(pins[1])/2
	if !slices.IsSorted(time) {
		return nil, errors.New("time runs backwards in the results")
	}
	starts, dones := wave.Rises(time, pins[2], high), wave.Rises(time, pins[3], high)
	if len(starts) == 0 || len(dones) == 0 || dones[len(dones)-1] < starts[len(starts)-1] {
		return nil, errors.New("the results are cut off: done did not rise after start")
	}
	start, done := starts[len(starts)-1], dones[len(dones)-1]
	var bits []bool
	for _, edge := range wave.Rises(time, pins[1], high) {
		if edge > done {
			bits = append(bits, wave.At(time, pins[4], edge) > high)
		}
	}
	meter, err := newMacroMeter(plot, time, high, start, done)
	if err != nil {
		return nil, err
	}
	result := &Result{Frequency: meter.frequency, Cycles: meter.cycles, Phases: make([][]float64, len(g.Nodes)), Final: make([]ir.Reading, len(g.Nodes))}
	for id, node := range g.Nodes {
		if node.Clamp != nil {
			result.Final[id] = ir.Read(node.Clamp.Angle(g.Q), node.Clamp.Angle(g.Q), g.Q)
			continue
		}
		if len(bits) < 2 {
			return nil, errors.New("the results are cut off: the states were not all shifted out")
		}
		ring, err := macroSignal(plot, emit.RingNet(id))
		if err != nil {
			return nil, err
		}
		result.Phases[id], _ = meter.phases(ring)
		if result.Final[id], err = registered(bits[0], bits[1], result.Phases[id]); err != nil {
			return nil, fmt.Errorf("oscillator %d: %w", id, err)
		}
		bits = bits[2:]
	}
	return result, nil
}

// registered returns a ring's reading with the state of its two bits. They may differ from its phases only if it is not locked.
func registered(inT, inF bool, phases []float64) (ir.Reading, error) {
	const stillCycles = 4
	last, state := len(phases)-1, ir.B
	reading := ir.Read(phases[last-stillCycles], phases[last], 3)
	if inT {
		state = ir.T
	} else if inF {
		state = ir.F
	}
	if reading.Locked && (state != reading.State || inT && inF) {
		return reading, fmt.Errorf("the read-out register has the bits T=%t and F=%t, but the ring is locked in %s", inT, inF, reading.State.Name(3))
	}
	reading.State = state
	return reading, nil
}

// newMacroMeter measures phases from start to done. The macro's frequency drifts, so it counts time in the macro's own cycles.
func newMacroMeter(plot *raw.Plot, time []float64, high, start, done float64) (*meter, error) {
	slot, err := macroSignal(plot, emit.SlotNet)
	if err != nil {
		return nil, err
	}
	replica, err := macroSignal(plot, emit.ReplicaNet)
	if err != nil {
		return nil, err
	}
	edges := slices.DeleteFunc(wave.Rises(time, slot, high), func(t float64) bool { return t < start || t > done })
	if len(edges) <= driftCycles {
		return nil, fmt.Errorf("the macro's clock gave only %d cycles from start to done", len(edges))
	}
	first, _ := slices.BinarySearch(time, edges[0])
	end, _ := slices.BinarySearch(time, edges[len(edges)-1])
	counts, cycles, carrier := make([]float64, len(edges)), make([]float64, end-first), make([]float64, end-first)
	for i := range counts {
		counts[i] = float64(i)
	}
	for i := range cycles {
		cycles[i] = wave.At(edges, counts, time[first+i])
		carrier[i] = math.Sin(2 * math.Pi * cycles[i])
	}
	d, err := wave.NewDemodulator(cycles, carrier)
	if err != nil {
		return nil, err
	}
	// The loop holds the replica on the border between F and T, 60° from F.
	border, _ := d.Phases(replica[first:end])
	origin := -math.Pi / 3
	for _, phase := range border[len(border)/2:] {
		origin += phase / float64(len(border)-len(border)/2)
	}
	m := &meter{frequency: counts[len(counts)-1] / (edges[len(edges)-1] - edges[0]), cycles: len(edges)}
	m.phases = func(volts []float64) ([]float64, float64) {
		phases, amplitude := d.Phases(volts[first:end])
		for i := range phases {
			phases[i] -= origin
		}
		return phases, amplitude
	}
	return m, nil
}
