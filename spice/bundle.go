package spice

import (
	"io"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
)

// The SPICE files of a bundle. They name each other without a folder, and only
// the models name anything outside.
const (
	ModelsFile    = "models.spice"
	LibraryFile   = "cells.spice"
	NetworkFile   = "network.spice"
	TestBenchFile = "testbench.cir"
)

// groundPin is the lower supply of a bundle's network subcircuit.
const groundPin = "vss"

// Files returns the circuit of [Write] in four parts: the models, the cell
// library, the network as a subcircuit, and a test bench that includes the
// others. Only the test bench has ngspice's own syntax. Each name has a function
// that writes its file.
func Files(c *emit.Circuit, options Options) map[string]func(io.Writer) error {
	file := func(body func(*printer)) func(io.Writer) error {
		return func(w io.Writer) error {
			p, err := newPrinter(w, c, true)
			if err != nil {
				return err
			}
			body(p)
			return p.out.Flush()
		}
	}
	return map[string]func(io.Writer) error{
		ModelsFile: file(func(p *printer) {
			p.line("* The transistors of profile %s. Edit this file if the models move.", emit.Comment(p.Profile.Name))
			p.models()
		}),
		LibraryFile: file(func(p *printer) {
			p.line("* Cell library: a %d-phase oscillator with %s outputs, at %s Hz.", p.Cell.Phases, p.Cell.Output, number(p.Profile.Design.Frequency))
			p.sizeUnits()
			p.library()
		}),
		NetworkFile:   file((*printer).networkSubcircuit),
		TestBenchFile: file(func(p *printer) { p.splitTestBench(options) }),
	}
}

// NetworkPins returns the pins of a bundle's network subcircuit: those that the
// cells share, and then each cell's [emit.Circuit.InjectionNet] and ring. Those of the cells
// are left out where there would be more than some SPICE readers take.
func NetworkPins(c *emit.Circuit) (shared, cells []string) {
	p := &printer{Circuit: c}
	if p.hasCellPins() {
		for _, o := range c.Oscillators {
			cells = append(cells, c.InjectionNet(o.Node), emit.RingNet(o.Node))
		}
	}
	shared = c.Network(groundPin).Pins()
	if c.Switching != nil {
		shared = append(shared, emit.DoneNet, emit.StopNet)
	}
	return shared, cells
}

func (p *printer) hasCellPins() bool {
	// gnucap takes 100 pins, and ngspice about 1000.
	const mostPins, mostFixedPins, switchingPins = 98, 8, 8
	pins := mostFixedPins
	if p.Switching != nil {
		pins += switchingPins
	}
	if p.HasRows() {
		pins++ // middle
	}
	return pins+len(p.Pumps)+2*len(p.Oscillators) <= mostPins
}

// inner returns the test bench's name for something inside the network.
func (p *printer) inner(name string) string {
	if p.split {
		return "xnet." + name
	}
	return name
}

// cellNet returns the test bench's name for a cell's injection net or ring.
func (p *printer) cellNet(name string) string {
	if p.hasCellPins() {
		return name
	}
	return p.inner(name)
}

// pinLines prints a statement with the network's pins in it.
func (p *printer) pinLines(before, ground, after string) {
	const perLine = 12
	shared, cells := NetworkPins(p.Circuit)
	shared[slices.Index(shared, groundPin)] = ground
	lines := []string{before + " " + strings.Join(shared, " ")}
	for pins := range slices.Chunk(cells, perLine) {
		lines = append(lines, strings.Join(pins, " "))
	}
	p.words(strings.Join(lines, "\n+ "), after)
}

func (p *printer) networkSubcircuit() {
	p.line("* Network %s, of the cells in %s.", p.Fingerprint, LibraryFile)
	if p.Title != "" {
		p.line("* Title: %s", emit.Comment(p.Title))
	}
	injection := "in<i>     summing node of oscillator i"
	if p.Cell.Amplified() {
		injection = "amp<i>    output of oscillator i's amplifier"
	}
	p.line(`*   pump<n>   sine at %d*f0 about 0 V, whose amplitude follows the schedule
*   wave_<s>  rail-to-rail sine at f0, in state s
*   %s, which takes its noise current
*   ring<i>   its ring, whose phase is the answer; to probe and not to load`, p.Cell.Phases, injection)
	if p.Switching != nil {
		switches := "clauses"
		if p.HasRows() {
			switches = "latches"
		}
		p.line(`*   wave_true, wave_false  opposite sines at f0 about 0 V, of %s V, which the %s switch
*   sample, sampleb        a pulse in each cycle that opens the latches, and its complement
*   armed, limit           while armed is high, done stops the search; limit stops it in any case
*   done, stop             outputs: %s; the search has stopped`, number(p.WaveVolts()), switches, DoneMeaning(p.Circuit))
	}
	if p.HasRows() {
		p.line("*   %-22s half the supply, about which the rows work; it must source and sink current", emit.MiddleNet)
	}
	if !p.hasCellPins() {
		p.line("* There are too many of the nets with <i> for pins: reach them by their hierarchical names.")
	}
	p.pinLines(".subckt network", groundPin, "")
	p.sources()
	p.network()
	p.line(".ends network")
}

func (p *printer) splitTestBench(options Options) {
	p.header(options.Command)
	p.runParameters()
	p.defaultOptions(options)
	p.section("The circuit under test")
	if len(p.Profile.Process.NgspiceSettings) > 0 {
		p.words(p.cards[0]) // the comment that lists them
	}
	for _, file := range []string{ModelsFile, LibraryFile, NetworkFile} {
		p.line(".include %s", file)
	}
	p.pinLines("Xnet", netlist.Ground, " network")
	p.testBench()
	for i := range p.Oscillators {
		p.noiseSource(&p.Oscillators[i])
	}
	p.line("\n* The sines behind the sources.")
	for state, source := range p.wiring.Sources() {
		p.sourceWave(state, source)
	}
	if !p.hasCellPins() {
		p.line("\n* Probes, which give the rings the names that the read-out looks for.")
		for _, o := range p.Oscillators {
			p.line("E%s %[1]s 0 %s 0 1", emit.RingNet(o.Node), p.inner(emit.RingNet(o.Node)))
		}
	}
	if p.Switching != nil {
		p.line("\n* Probes for the latches, and for any multipliers.")
		for _, net := range append(p.latchNets(), p.levelNets()...) {
			p.line("E%s %[1]s 0 %s 0 1", net, p.inner(net))
		}
	}
	p.startingPhases()
	p.analysis(options)
	p.control(options)
	p.line(".end")
}
