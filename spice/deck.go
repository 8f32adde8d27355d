package spice

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Options adjusts a deck. The zero value is the ordinary one.
type Options struct {
	// Command is the command line that made the deck, for its header.
	Command string
	// Save names further nets to keep in the results, such as "q0" or "x0.a".
	Save []string
	// SupplyCurrent keeps what [Energy] needs in the results.
	SupplyCurrent bool
	// PowerByBlock puts an ammeter into the supply of each block of a stand-alone macro.
	PowerByBlock bool
	// InheritSettings leaves out the lines that undo a .spiceinit, which decks of earlier releases lack.
	// Under `ngspice -n` the results are the same either way.
	InheritSettings bool
	// Dialect chooses another simulator's language. Such a netlist heeds no other option but Command.
	Dialect Dialect
}

// Write prints a deck that `ngspice -b` runs as it is.
func Write(w io.Writer, c *emit.Circuit, options Options) error {
	if options.Dialect != "" && options.Dialect != Ngspice {
		return writeDialect(w, c, options)
	}
	p, err := newPrinter(w, c, false)
	if err != nil {
		return err
	}
	if c.Standalone {
		if err := p.macroDeck(options); err != nil {
			return err
		}
		return p.out.Flush()
	}
	p.header(options.Command)
	p.runParameters()
	p.defaultOptions(options)
	p.section("Devices and sizes")
	p.models()
	p.sharedSizes()
	p.section("Cell library")
	p.library()
	p.testBench()
	p.sources()
	p.network()
	p.startingPhases()
	p.analysis(options)
	p.control(options)
	p.line(".end")
	return p.out.Flush()
}

func (p *printer) header(command string) {
	q := p.Cell.Phases
	couplings := 0
	for _, o := range p.Oscillators {
		for _, in := range o.Inputs {
			if !in.IsSource {
				couplings++
			}
		}
	}
	states := make([]string, q)
	for s := range states {
		states[s] = ir.State(s).Name(q) + " at " + number(360*float64(s)/float64(q))
	}
	// The user's title stays off this line, which ngspice does not treat as a comment.
	p.words(p.TitleLine())
	if p.Title != "" {
		p.line("* Title: %s", emit.Comment(p.Title))
	}
	p.line(`*
* A Potts machine: %d ring oscillators with %s outputs and %d coupling resistors.
* A pump at %d*f0 lets each ring lock in one of %d phases (degrees ahead of the
* carrier: %s). Noise lets the network search, then
* stops; the phases in which the rings come to rest are the answer.
*`, len(p.Oscillators), p.Cell.Output, couplings, q, q, strings.Join(states, ", "))
	if p.HasRows() {
		p.line(`* Once a cycle, a latch notes whether each ring is in T. Each of %d row cells sums its latches,
* and pushes back by its excess and by a multiplier that integrates it. When every row holds, done
* rises; the search may then stop, the pump locks the rings, and the simulation ends after the read-out.
*`, len(p.Switching.Rows))
	} else if p.Switching != nil {
		p.line(`* Once a cycle, a latch notes whether each ring is in T. From the latches, %d clause
* cells switch resistors that push the rings. When every hard clause holds, done rises;
* the search stops, the pump locks the rings, and the simulation ends after the read-out.
*`, len(p.Switching.Clauses))
	}
	if p.Cell.Amplified() {
		p.line("* An amplifier with a gain of %.3g follows each summing node, and limits large sums.\n*", p.Gain)
	}
	p.origin(command)
}

// origin says what made a deck, and how to run it.
func (p *printer) origin(command string) {
	if command != "" {
		p.line("* Made by:  %s", emit.Comment(command))
	}
	process := p.Profile.Process
	p.line("* Profile:  %s", emit.Comment(strings.TrimSuffix(p.Profile.Name+", corner "+process.Corner, ", corner ")))
	p.line("* Seed:     %d (starting phases and noise)", p.Seed)
	file := "net.cir"
	if p.split {
		file = TestBenchFile
	}
	p.line("* Run:      ngspice -b %s               prints each oscillator's final state", file)
	p.line("*           ngspice -b -r net.raw %s    also saves waveforms for oscgen decode", file)
}

func (p *printer) runParameters() {
	p.section("What one tunes")
	if p.Switching != nil && p.Switching.Armed == 0 {
		p.line("* The most cycles of f0 that the search and the lock may take; at least %d.", ir.LockCycles+1)
	} else {
		p.line("* Length of the schedule in cycles of f0. Longer runs find better answers.")
	}
	p.line(`.param cycles=%d
* Multiples of the scheduled pump amplitude and noise current.
.param pump_scale=1 noise_scale=1
* The rings are trimmed to f0 at this supply; a change to either detunes the pump.
.param supply=%s f0=%s
.param t_schedule={cycles/f0} t_stop={(cycles+%d)/f0}
.options seed=%d`, p.Cycles, number(p.Profile.Process.Supply), number(p.Frequency()), emit.ReadoutCycles, noiseSeed(p.Seed))
}

// noiseSeed maps a seed to the positive 32-bit integers that ngspice accepts.
func noiseSeed(seed uint64) uint64 {
	const seeds = math.MaxInt32
	return (seed%seeds+seeds-1)%seeds + 1
}

func (p *printer) analysis(options Options) {
	p.section("Analysis")
	p.line(`* The rings were trimmed at this time step, and trtol keeps ngspice from changing it.
.param t_step={1/(%d*f0)}
.options trtol=100`, p.Cell.StepsPerCycle)
	if p.Cell.Amplified() {
		p.line(`* pivrel lets the matrix be ordered for the least fill-in. vntol spares the Newton
* iterations that would only polish nodes that rest at 0 V.
.options pivrel=1e-9 vntol=1e-3`)
	}
	p.line(`.tran {t_step} {t_stop} 0 {t_step} uic
.save v(%s) v(%s) v(pump_level) v(noise_level)`, emit.CarrierNet, emit.ProgressNet)
	if options.SupplyCurrent {
		p.line(".save v(vdd) i(vdd)")
	}
	var nets []string
	for i := range p.Pumps {
		nets = append(nets, emit.PumpNet(i))
	}
	for _, o := range p.Oscillators {
		nets = append(nets, emit.RingNet(o.Node))
	}
	const perLine = 8
	for line := range slices.Chunk(slices.Concat(nets, p.switchingNets(), options.Save), perLine) {
		p.words(".save v(", strings.Join(line, ") v("), ")")
	}
}
