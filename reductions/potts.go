package reductions

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// potts is a graph given as it is to be built. A candidate has each vertex's state.
type potts struct {
	*graph
	q      int
	clamps map[int]ir.State
	biases []ir.Bias
}

func readPotts(in *input) problem {
	if in.data != nil && in.data.QUBO != nil {
		return in.spinsAsPotts()
	}
	p := &potts{graph: in.graph(), clamps: map[int]ir.State{}}
	p.q = cmp.Or(int(in.Get("phases").Whole(2)), in.Settings.Phases, 3)
	if p.q < 2 || p.q > 4 {
		in.Get("phases").Failf("the number of phases must be 2, 3 or 4")
	}
	if in.Err() != nil {
		return nil
	}
	vertices, clamps, biases := vertexSet(p.graph), in.Get("clamps"), in.Get("biases")
	for _, label := range clamps.Keys() {
		p.clamps[vertices.find(label, clamps.Get(label))] = p.readState(clamps.Get(label))
	}
	p.biases = make([]ir.Bias, len(p.Labels))
	for _, label := range biases.Keys() {
		parts := biases.Get(label).Tuple(2, 2, "[state, strength]")
		pull := p.readState(parts[0]).Phasor(p.q) * complex(parts[1].Number(), 0)
		p.biases[vertices.find(label, biases.Get(label))] = ir.Bias{}.Add(pull)
	}
	return p
}

// spinsAsPotts reads a file that declares spins. With its fields it is the problem ising, which has two states.
func (in *input) spinsAsPotts() problem {
	if phases := cmp.Or(int(in.Get("phases").Whole(2)), in.Settings.Phases, 2); phases != 2 || in.Get("clamps").Present() || in.Get("biases").Present() {
		in.failf("the file holds spins with their fields, which take no other phases, clamps or biases; use --problem ising, or --format edges to read only a graph")
	}
	in.notef("the file declares spins, so it was read as the problem ising, with its fields")
	in.entry = &entry{name: "ising", data: content.QUBOKind}
	return readIsing(in)
}

func (p *potts) readState(v document.Value) ir.State {
	var names []string
	for s := range ir.State(p.q) {
		if label := v.Label(); label == s.Name(p.q) || label == strconv.Itoa(int(s)) {
			return s
		}
		names = append(names, s.Name(p.q))
	}
	v.Failf("the states of %d phases are %s", p.q, strings.Join(names, ", "))
	return ir.F
}

func (p *potts) encode(e *encoder) (decoder, error) {
	g, err := e.native(p.q, p.Labels, count(p.Edges))
	if err != nil {
		return nil, err
	}
	for v := range g.Nodes {
		g.Nodes[v].Bias = p.biases[v]
		if state, clamped := p.clamps[v]; clamped {
			g.Nodes[v].Clamp = &state
		}
	}
	for _, link := range p.Edges {
		switch from, to := int(link.From), int(link.To); {
		case from == to:
		case p.Directed:
			g.AddLink(from, to, link.Weight)
		default:
			g.Couple(from, to, link.Weight)
		}
	}
	g.Finish()
	return func(states []ir.State) ([]int, error) {
		candidate, _ := statesOf(len(p.Labels))(states)
		for v, state := range p.clamps {
			candidate[v] = int(state)
		}
		return candidate, nil
	}, nil
}

// validate returns the Hamiltonian without its constant terms: those that move no
// oscillator. A one-way link between two oscillators counts half.
func (p *potts) validate(candidate []int) (energy float64, err error) {
	angle := func(v int32) float64 { return 2 * math.Pi * float64(candidate[v]) / float64(p.q) }
	for v, state := range candidate {
		if state >= p.q {
			return 0, fmt.Errorf("vertex %s is in neither F nor T", word(p.Labels[v]))
		}
		if _, clamped := p.clamps[v]; !clamped {
			energy -= p.biases[v].X*math.Cos(angle(int32(v))) + p.biases[v].Y*math.Sin(angle(int32(v)))
		}
	}
	for _, link := range p.Edges {
		_, fromFixed := p.clamps[int(link.From)]
		_, toFixed := p.clamps[int(link.To)]
		// The cosines are multiples of a half.
		term := link.Weight * math.Round(2*math.Cos(angle(link.From)-angle(link.To))) / 2
		switch {
		case link.From == link.To || toFixed && (fromFixed || p.Directed):
		case p.Directed && !fromFixed:
			energy += term / 2
		default:
			energy += term
		}
	}
	return withoutRounding(energy), nil
}

// withoutRounding clears the last digits of a sum of cosines.
func withoutRounding(v float64) float64 {
	if half := math.Round(2*v) / 2; math.Abs(v-half) < 1e-12*math.Abs(v)+1e-14 {
		return half
	}
	return v
}

func (p *potts) describe(candidate []int) Solution { return describeStates(p.Labels, candidate, p.q) }

func describeStates(labels []string, states []int, q int) Solution {
	return grouped(labels, states, func(s int) string { return "state " + ir.State(s).Name(q) })
}
