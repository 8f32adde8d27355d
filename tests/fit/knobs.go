package main

import (
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
)

// knobs multiply the values of a default schedule, under the names that package ir gives them.
type knobs map[string]float64

var (
	annealingKnobs = []string{"speed", "confinement", "hot", "cold", "loose", "firm", "tail", "end"}
	cellKnobs      = []string{"confinement", "keep", "make", "boost", "rise", "leak", "hot", "cold"}
	softCellKnobs  = append([]string{"softMake", "softBoost"}, cellKnobs...)
)

func (k knobs) of(name string) float64 {
	if factor, set := k[name]; set {
		return factor
	}
	return 1
}

// turned returns an amplified network with its defaults multiplied, and about so many cycles long. With none it keeps its cycles.
func (k knobs) turned(network *ir.Network, cycle, cycles float64) *ir.Network {
	s := network.Schedule
	s.Points = slices.Clone(s.Points)
	p := s.Points
	p[0].Noise *= k.of("hot")
	p[1].Noise *= k.of("cold")
	if cycles == 0 {
		cycles = s.Duration() / cycle
	}
	if len(network.Graph.Cells) > 0 {
		s.Switching.Rise, s.Switching.Leak = s.Switching.Rise*k.of("rise"), s.Switching.Leak*k.of("leak")
		return &ir.Network{Graph: k.turnedGraph(network.Graph, s.Field), Schedule: s.Scaled(cycles*cycle/s.Duration(), 1, 1)}
	}
	// The points are the start, the end of the cooling and the end of the tail; the rest lock the phases.
	g, speed, noise := network.Graph, k.of("speed"), 1.0
	if confinement := k.of("confinement"); g.Q == 3 && g.Nodes[0].Bias != (ir.Bias{}) {
		// Speed and noise count in units of the confinement.
		g, speed, noise = knobs{"confinement": confinement}.turnedGraph(g, s.Field), speed/confinement, 1/math.Sqrt(confinement)
		s.Field *= confinement
	}
	s.Limit /= speed
	p[0].Pump *= k.of("loose")
	p[1].Time = p[2].Time - min(k.of("tail")*(p[2].Time-p[1].Time), 0.9*p[2].Time)
	p[2].Noise *= k.of("cold") * k.of("end")
	for i := range p[1:] {
		if point := &p[1+i]; i < 3 {
			point.Pump *= k.of("firm")
		} else {
			point.Pump /= speed
		}
	}
	// More noise or pump than a cell takes slows the circuit, and so costs cycles.
	return &ir.Network{Graph: g, Schedule: s.Scaled(cycles*cycle*speed/s.Duration(), noise, 1)}
}

func (k knobs) turnedGraph(original *ir.Graph, confinement float64) *ir.Graph {
	g := *original
	g.Nodes, g.Links, g.Cells = slices.Clone(g.Nodes), slices.Clone(g.Links), slices.Clone(g.Cells)
	// A cost keeps its weight against the clauses.
	keep, awayFromB := k.of("keep"), -ir.B.Phasor(3)
	for i, node := range g.Nodes {
		pull := node.Bias.Pull() - complex(confinement, 0)*awayFromB
		g.Nodes[i].Bias = ir.Bias{}.Add(pull*complex(keep, 0) + complex(confinement*k.of("confinement"), 0)*awayFromB)
	}
	for i := range g.Links {
		g.Links[i].Weight *= keep
	}
	for c := range g.Cells {
		pushes, mend, boost := slices.Clone(g.Cells[c].Pushes), k.of("make"), k.of("boost")
		if !g.Cells[c].Hard {
			mend, boost = k.of("softMake"), k.of("softBoost")
		}
		for i, p := range pushes {
			pushes[i] = ir.Push{Lit: p.Lit, Keep: keep * p.Keep, Make: keep * mend * p.Make, Boost: keep * boost * p.Boost}
		}
		g.Cells[c].Pushes = pushes
	}
	return &g
}
