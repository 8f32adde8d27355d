package problems

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Potts is a graph given as it is to be built. A candidate has each vertex's state.
type Potts struct {
	*Graph
	Q      int
	Clamps map[int]ir.State
	biases []ir.Bias
}

func readPotts(in *reading.Input) Problem {
	if in.Data != nil && in.Data.QUBO != nil {
		return spinsAsPotts(in)
	}
	p := &Potts{Graph: in.Graph(), Clamps: map[int]ir.State{}}
	p.Q = cmp.Or(int(in.Get("phases").Whole(2)), in.Phases, 3)
	if p.Q < 2 || p.Q > 4 {
		in.Get("phases").Failf("the number of phases must be 2, 3 or 4")
	}
	if in.Err() != nil {
		return nil
	}
	vertices, clamps, biases := reading.VertexSet(p.Graph), in.Get("clamps"), in.Get("biases")
	for _, label := range clamps.Keys() {
		p.Clamps[vertices.Find(label, clamps.Get(label))] = p.readState(clamps.Get(label))
	}
	p.biases = make([]ir.Bias, len(p.Labels))
	for _, label := range biases.Keys() {
		parts := biases.Get(label).Tuple(2, 2, "[state, strength]")
		pull := p.readState(parts[0]).Phasor(p.Q) * complex(parts[1].Number(), 0)
		p.biases[vertices.Find(label, biases.Get(label))] = ir.Bias{}.Add(pull)
	}
	return p
}

// spinsAsPotts reads a file that declares spins. With its fields it is the problem ising, which has two states.
func spinsAsPotts(in *reading.Input) Problem {
	if phases := cmp.Or(int(in.Get("phases").Whole(2)), in.Phases, 2); phases != 2 || in.Get("clamps").Present() || in.Get("biases").Present() {
		in.Failf("the file holds spins with their fields, which take no other phases, clamps or biases; use --problem ising, or --format edges to read only a graph")
	}
	in.Notef("the file declares spins, so it was read as the problem ising, with its fields")
	in.Name = "ising"
	return readIsing(in)
}

func (p *Potts) readState(v document.Value) ir.State {
	var names []string
	for s := range ir.State(p.Q) {
		if label := v.Label(); label == s.Name(p.Q) || label == strconv.Itoa(int(s)) {
			return s
		}
		names = append(names, s.Name(p.Q))
	}
	v.Failf("the states of %d phases are %s", p.Q, strings.Join(names, ", "))
	return ir.F
}

func (p *Potts) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	g, err := e.Native(p.Q, p.Labels, lists.Count(p.Edges))
	if err != nil {
		return nil, err
	}
	for v := range g.Nodes {
		g.Nodes[v].Bias = p.biases[v]
		if state, clamped := p.Clamps[v]; clamped {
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
		candidate, _ := encoding.StatesOf(len(p.Labels))(states)
		for v, state := range p.Clamps {
			candidate[v] = int(state)
		}
		return candidate, nil
	}, nil
}

// Validate returns the Hamiltonian without its constant terms: those that move no
// oscillator. A one-way link between two oscillators counts half.
func (p *Potts) Validate(candidate []int) (energy float64, err error) {
	angle := func(v int32) float64 { return 2 * math.Pi * float64(candidate[v]) / float64(p.Q) }
	for v, state := range candidate {
		if state >= p.Q {
			return 0, fmt.Errorf("vertex %s is in neither F nor T", answers.Word(p.Labels[v]))
		}
		if _, clamped := p.Clamps[v]; !clamped {
			energy -= p.biases[v].X*math.Cos(angle(int32(v))) + p.biases[v].Y*math.Sin(angle(int32(v)))
		}
	}
	for _, link := range p.Edges {
		_, fromFixed := p.Clamps[int(link.From)]
		_, toFixed := p.Clamps[int(link.To)]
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
	return answers.WithoutRounding(energy), nil
}

func (p *Potts) Describe(candidate []int) answers.Solution {
	return describeStates(p.Labels, candidate, p.Q)
}

func describeStates(labels []string, states []int, q int) answers.Solution {
	return answers.Grouped(labels, states, func(s int) string { return "state " + ir.State(s).Name(q) })
}
