// Package lanes is the model of the circuit: it lays a graph out for the kernels, and
// steps up to [Count] runs of it through their cycles, side by side.
package lanes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/oscgen/oscgen/behavioral/internal/kernel"
	"github.com/oscgen/oscgen/ir"
)

// Count is the most runs in a batch.
const Count = kernel.Lanes

// Hardware has the circuit's terms. They are those of behavioral.RunOptions, in model time.
type Hardware struct {
	Cycle, Limit, Lag, Latency     float64
	FieldShift, PumpShift, PumpLag float64
	PumpUnderField                 complex128
	MemoryThreshold                float64
	// FirstSample is when the outputs are first sampled, in cycles. Until then the rings are free.
	FirstSample float64
}

// Program is a graph laid out for the kernels. It is read-only, so threads share it.
type Program struct {
	Hardware
	graph *ir.Graph
	// samples counts those of the outputs in a cycle.
	samples int
	planes  []plane
	// nodes lists the oscillators by class; slots is its inverse, with −1 for a clamped node.
	nodes, slots []int32

	// summing is how a batch sums its outputs. wirings has the links for each way, and makes them when they are first needed.
	summing  summing
	wirings  [3]func() wiring
	clauses  []kernel.Clause
	literals []kernel.Literal
	rowCells []kernel.Row
	taps     []kernel.Tap
	// roundedRows are those whose sums take more than 16 bits.
	roundedRows []ir.RowCell
	scale
	meter *meter
}

// Compile lays out a checked network.
func Compile(network *ir.Network, hardware Hardware) (*Program, error) {
	g, literals := network.Graph, 0
	for _, cell := range g.Cells {
		literals += len(cell.Pushes)
	}
	if max(len(g.Nodes), len(g.Links), literals) > math.MaxInt32/2 {
		return nil, fmt.Errorf("the simulator cannot index %d nodes, %d links and %d literals", len(g.Nodes), len(g.Links), literals)
	}
	p := &Program{Hardware: hardware, graph: g, planes: planesOf[g.Q]}
	rows := measureRows(g)
	addRowPushes(rows, network)
	p.samples = samples(g, rows, network.Schedule.Output)
	p.summing = p.fastestSumming(rows, network.Schedule.Output)
	p.order(rows)
	p.weigh(rows, network.Schedule.Switching.Latch)
	p.absorbLatency()
	for way := range p.wirings {
		p.wirings[way] = sync.OnceValue(func() wiring { return p.connect(rows, summing(way)) })
	}
	p.addCells(literals)
	p.addRowCells(network.Schedule.Switching)
	p.meter = newMeter(g, p.slots)
	return p, nil
}

// Samples returns how often a network's outputs are sampled in a cycle.
//
// An analog output is a square wave, which has two edges, and on 2 or 4 phases a retimer sees both. On 3
// phases it looks at each border between two states once a cycle. Those are three moments, unless every oscillator is confined
// away from state B: then only the border between F and T matters.
func Samples(g *ir.Graph, output ir.Output) int { return samples(g, measureRows(g), output) }

func samples(g *ir.Graph, rows []row, output ir.Output) int {
	if output == ir.Analog || g.Q != 3 {
		return 2
	}
	for node, r := range rows {
		if !g.Switched() && g.Nodes[node].Clamp == nil && (r.pull == 0 || -r.sum/2 <= along(r.pull, ir.B.Phasor(3))) {
			return 3
		}
	}
	return 1
}

func (p *Program) analog() bool { return p.summing == gathered }

// Work returns a rough upper bound on the time of one cycle of a batch.
func (p *Program) Work() time.Duration {
	const perOscillator, perLink = 100 * time.Nanosecond, 4 * time.Nanosecond
	return time.Duration(p.samples) * (time.Duration(len(p.nodes)+1)*perOscillator + time.Duration(len(p.graph.Links)+2*len(p.literals)+len(p.taps))*perLink)
}

// order puts each class together. Within it, rows of one length follow each other, so
// that the processor foresees where they end.
func (p *Program) order(rows []row) {
	g := p.graph
	p.nodes = make([]int32, 0, len(g.Nodes))
	for node := range int32(len(g.Nodes)) {
		if g.Nodes[node].Clamp == nil {
			p.nodes = append(p.nodes, node)
		}
	}
	slices.SortFunc(p.nodes, func(a, b int32) int {
		return cmp.Or(g.Nodes[a].Class-g.Nodes[b].Class, rows[a].links-rows[b].links, int(a-b))
	})
	p.slots = slices.Repeat([]int32{-1}, len(g.Nodes))
	for slot, node := range p.nodes {
		p.slots[node] = int32(slot)
	}
}

// addCells lists the clause cells by their length, for the same reason as the rows.
func (p *Program) addCells(literals int) {
	cells := slices.Clone(p.graph.Cells)
	slices.SortStableFunc(cells, func(a, b ir.ClauseCell) int { return len(a.Pushes) - len(b.Pushes) })
	p.clauses, p.literals = make([]kernel.Clause, len(cells)), make([]kernel.Literal, 0, literals)
	for c, cell := range cells {
		first := uint32(len(p.literals))
		for _, push := range cell.Pushes {
			level := pushLevel(push.Lit)
			p.literals = append(p.literals, kernel.Literal{
				Node: uint32(p.slots[push.Lit.Var()]), Negated: mask(push.Lit < 0),
				Keep: p.inUnits(level * push.Keep), Make: p.inUnits(level * push.Make), Boost: p.inUnits(level * push.Boost),
			})
		}
		p.clauses[c] = kernel.Clause{First: first, End: uint32(len(p.literals)), Hard: mask(cell.Hard)}
	}
}

func mask(set bool) kernel.Scalar {
	if set {
		return kernel.Whole(-1)
	}
	return 0
}
