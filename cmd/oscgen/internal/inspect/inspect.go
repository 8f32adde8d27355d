// Package inspect gathers the size, weights, penalties, area and meanings of a network.
package inspect

import (
	"math"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
	"github.com/oscgen/oscgen/spice"
)

// Facts is what inspect prints.
type Facts struct {
	Problem  string      `json:"problem"`
	Title    string      `json:"title,omitempty"`
	Encoding ir.Encoding `json:"encoding"`
	Phases   int         `json:"phases"`
	ir.Size
	// Degree counts the oscillators that one listens to, and Weight is the size of their links.
	Degree    span                 `json:"degree"`
	Weight    span                 `json:"weight"`
	Penalties []reductions.Penalty `json:"penalties"`
	Schedule  ir.Schedule          `json:"schedule"`
	Circuit   circuitFacts         `json:"circuit"`
	Area      areaFacts            `json:"area"`
	Clauses   *bundle.Clauses      `json:"clauses,omitempty"`
	Rows      *bundle.Rows         `json:"rows,omitempty"`
	Sizes     []reductions.Size    `json:"sizes"`
	Meanings  []meaning            `json:"meanings"`

	// done says in words what ends the search, if the network has cells.
	done string
}

type span struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func spanOf(values []float64) span {
	if len(values) == 0 {
		return span{}
	}
	return span{slices.Min(values), slices.Max(values)}
}

func (s span) String() string { return words.Number(s.Min) + " to " + words.Number(s.Max) }

type circuitFacts struct {
	Profile   string  `json:"profile"`
	Frequency float64 `json:"f0_hz"`
	// With clause cells or row cells, Cycles and Time are the limit. Ohms leaves out the pushes of clauses and the sums of rows.
	Cycles int     `json:"cycles"`
	Time   float64 `json:"time_s"`
	Ohms   span    `json:"resistors_ohm"`
	// Gain is the amplifiers', and is absent from a passive circuit.
	Coupling ir.Coupling `json:"coupling"`
	Gain     float64     `json:"gain,omitzero"`
	// Devices counts the whole network, if it has such cells.
	Devices *spice.Devices `json:"devices,omitempty"`
}

type meaning struct {
	Node  int     `json:"node"`
	Role  ir.Role `json:"role"`
	Label string  `json:"label"`
	Clamp string  `json:"clamp,omitempty"`
}

// Run builds a job's circuit, and measures it and its network.
func Run(j *pipeline.Job) (*Facts, error) {
	err := j.Through(pipeline.Build)
	if err != nil {
		return nil, err
	}
	g := j.Network.Graph
	facts := &Facts{
		Problem: j.Problem, Title: j.Title, Encoding: j.Encoding, Phases: g.Q, Size: g.Size(), Schedule: j.Network.Schedule,
		Penalties: append([]reductions.Penalty{}, j.Penalties...), Sizes: append([]reductions.Size{}, j.CompareSizes(j.Settings)...), Meanings: []meaning{},
	}
	facts.measure(g, j.Circuit)
	if facts.Area, err = areaOf(j.Circuit); err != nil {
		return nil, err
	}
	return facts, nil
}

func (f *Facts) measure(g *ir.Graph, circuit *emit.Circuit) {
	var degrees []float64
	weights, ohms := make([]float64, 0, len(g.Links)), make([]float64, 0, len(g.Links)+2*len(g.Nodes))
	for _, o := range circuit.Oscillators {
		degree := 0.0
		for _, in := range o.Inputs {
			if ohms = append(ohms, math.Round(circuit.Ohms(in.Share))); !in.IsSource {
				degree, weights = degree+1, append(weights, math.Abs(g.Weight(int(in.From), o.Node)))
			}
		}
		degrees = append(degrees, degree)
	}
	f.Degree, f.Weight = spanOf(degrees), spanOf(weights)
	f.Circuit = circuitFacts{
		circuit.Profile.Name, circuit.Frequency(), circuit.Cycles + emit.ReadoutCycles, circuit.Duration(), spanOf(ohms),
		f.Schedule.Coupling(), math.Round(1e3*circuit.Gain) / 1e3, nil,
	}
	if f.Clauses, f.Rows = bundle.ClausesOf(circuit), bundle.RowsOf(circuit, g); circuit.Switching != nil {
		_, network := spice.CountDevices(circuit)
		f.Circuit.Devices, f.done = &network, spice.DoneMeaning(circuit)
	}
	for id, node := range g.Nodes {
		if f.Meanings = append(f.Meanings, meaning{Node: id, Role: node.Role, Label: node.Label}); node.Clamp != nil {
			f.Meanings[id].Clamp = node.Clamp.Name(g.Q)
		}
	}
}
