package spice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
)

// macroInstance is the test bench's name for the macro.
const macroInstance = "xmacro"

func insideMacro(net string) string { return macroInstance + "." + net }

// macroDeck prints the stand-alone macro on a bench that has only a supply and digital inputs.
func (p *printer) macroDeck(options Options) error {
	m, err := p.Macro()
	if err != nil {
		return err
	}
	if err := m.Library.Check(); err != nil {
		return fmt.Errorf("the macro of profile %q: %w", p.Profile.Name, err)
	}
	p.cells = m.Library
	p.macroHeader(options.Command, m.Bench)
	if p.Profile.HasKitMismatch() {
		p.line("* The seed of the transistors' mismatch.\n.options seed=%d", noiseSeed(p.Seed))
	}
	p.defaultOptions(options)
	p.section("Devices and sizes")
	p.models()
	p.sharedSizes()
	p.section("Cell library")
	if options.PowerByBlock {
		p.addAmmeters(m)
	}
	p.library()
	p.macroBench(m.Bench)
	p.macroAnalysis(m, options)
	p.macroControl(m.Bench, options)
	p.line(".end")
	return nil
}

func (p *printer) macroHeader(command string, bench emit.MacroBench) {
	p.words(p.TitleLine())
	if p.Title != "" {
		p.line("* Title: %s", emit.Comment(p.Title))
	}
	p.line(`*
* A Potts machine of %d ring oscillators as a macro, which makes its own clock, pump and noise.
* The bench shifts in trim codes and a seed, raises start, waits for done, and shifts the states out.
*`, len(p.Oscillators))
	p.origin(command)
	p.line("* Shifted in: %s", bitString(bench.Word))
	p.section("What one tunes")
	p.line(`* The macro follows its supply and its temperature by itself.
.param supply=%s
* Resistance in the supply, and the capacitance of the wires on each summing node.
.param r_supply=%s c_wiring=%s`, number(p.Profile.Process.Supply), number(p.SupplyResistance), number(p.WiringCapacitance))
}

// bitString spells the first few bits of a word.
func bitString(word []bool) string {
	const most = 200
	var text strings.Builder
	for _, bit := range word[:min(len(word), most)] {
		text.WriteString(map[bool]string{false: "0", true: "1"}[bit])
	}
	if len(word) > most {
		text.WriteString("...")
	}
	return text.String()
}

func blockMeter(block string) string { return "vblock_" + block }

// addAmmeters gives each block of the top cell a supply of its own, whose current can be measured.
func (p *printer) addAmmeters(m *emit.Macro) {
	top := m.Library.Subcircuits[len(m.Library.Subcircuits)-1]
	elements := top.Elements
	for _, block := range m.Blocks {
		for _, e := range elements[:block.Elements] {
			for i, net := range e.Nets {
				if net == "vdd" {
					e.Nets[i] = "vdd_" + block.Name
				}
			}
		}
		elements = elements[block.Elements:]
	}
	p.ammeters = map[*netlist.Subcircuit][]emit.MacroBlock{top: m.Blocks}
}

func (p *printer) macroBench(bench emit.MacroBench) {
	p.section("Test bench")
	p.line(`Vdd vdd 0 {supply}
Rsupply vdd chip {max(r_supply, 1e-3)}
Xmacro chip 0 sclk sdi start done sdo oscgen_macro
* A sine spares ngspice a breakpoint at each edge of sclk.
Vsclk sclk 0 sin({supply/2} {supply/2} %s 0 0 -90)`, number(1/bench.ClockPeriod))
	for _, input := range bench.Inputs {
		p.line("V%s %[1]s 0 pwl(0 0", input.Pin)
		levels := [2]string{"0", "{supply}"}
		for i, at := range input.Edges {
			p.line("+ %s %s %s %s", number(at), levels[i%2], number(at+input.EdgeTime), levels[1-i%2])
		}
		p.line("+ )")
	}
	p.line("* The wires on the summing nodes.")
	for _, o := range p.Oscillators {
		p.line("Cwiring%d %s 0 {c_wiring}", o.Node, insideMacro(emit.SummingNet(o.Node)))
	}
	const timerOhms = 1e6
	p.line(`Cwiring_replica %s 0 {c_wiring}
* The simulation ends when done has charged this to 63 %%, and the states have been shifted out.
Rtimer done timer %s
Ctimer timer 0 %s`, insideMacro("in_replica"), number(timerOhms), number(bench.Unload/timerOhms))
}

func (p *printer) macroAnalysis(m *emit.Macro, options Options) {
	p.section("Analysis")
	p.line(`* trtol keeps the time step fixed, and xmu damps the ringing that such a step leaves on fast
* nodes. The others only save time.
.options trtol=100 xmu=0.45 pivrel=1e-9 vntol=1e-3 abstol=1e-7 bypass=1
.tran %s %s 0 %[1]s uic
.save v(sclk) v(sdi) v(start) v(done) v(sdo) v(timer) v(vdd) i(vdd)`, number(m.Bench.Step), number(m.Bench.Stop))
	p.line("* A chip's amplifiers come to these levels within some microseconds. No ring is given a start.")
	for _, level := range m.Bench.Settled {
		p.line(".ic v(%s)={%.4f*supply}", insideMacro(strings.ToLower(level.Net)), level.Share)
	}
	const perLine = 6
	for line := range slices.Chunk(slices.Concat(m.Bench.Save, options.Save), perLine) {
		p.words(".save v(", macroInstance, ".", strings.Join(line, ") v("+macroInstance+"."), ")")
	}
	if options.PowerByBlock {
		for _, block := range m.Blocks {
			p.line(".save i(v.%s)", insideMacro(blockMeter(block.Name)))
		}
	}
}

// macroControl prints the script that runs the deck and reads sdo, as a tester would.
func (p *printer) macroControl(bench emit.MacroBench, options Options) {
	p.section("Run and read-out")
	p.line(`.csparam high={supply/2}
.csparam full={0.632*supply}
.control
%sset num_threads=1
set aborted=1
stop when v(timer) > $&full
run
* ngspice exits with 0 after an aborted run, so judge the run by its data.
if $sim_status = 0
  if v(timer)[length(time)-1] > 0.999*full
    set aborted=0
  end
end
if $?rawfile
  write $rawfile
end
if $aborted = 1
  echo "ERROR: the simulation stopped before the states were shifted out"
  quit 1
end
* sdo is read just before each rising sclk that follows done.
let beats = time/%s-0.25
let first = ceil(vecmax(beats*(v(done) lt high)))
setcs names = ( B F T INVALID )
let n = 0
while n < %d
  let in_t = vecmax(v(sdo)*(abs(beats-first-2*n+0.1) lt 0.1)) gt high
  let in_f = vecmax(v(sdo)*(abs(beats-first-2*n-0.9) lt 0.1)) gt high
  let index = 1+2*in_t+in_f
  setcs state{$&n} = $names[$&index]
  let n = n+1
end
echo
echo "oscillator state : meaning"`, p.resetCommands(options), number(bench.ClockPeriod), len(p.Oscillators))
	for i, o := range p.Oscillators {
		p.line(`echo "%s $state%d : %s"`, cellName(o.Node), i, echoText(o.Label))
	}
	p.line("quit 0\n.endc")
}
