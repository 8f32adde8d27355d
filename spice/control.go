package spice

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// control prints the script that runs the deck and reads the phases, by the same
// rule as [ReadOut], so that ngspice alone shows the answer.
func (p *printer) control(options Options) {
	q := p.Cell.Phases
	names := make([]string, q)
	for s := range names {
		names[s] = ir.State(s).Name(q)
	}
	p.section("Run and read-out")
	// A run with clause cells or row cells ends by its progress, and is read up to its last whole cycle.
	setUp, breakpoint, complete := "\n.csparam finish={t_stop}", "", "time[length(time)-1] > 0.999999*finish"
	if p.Switching != nil {
		progress := "v(" + emit.ProgressNet + ")"
		setUp, breakpoint, complete = "", "\nstop when "+progress+" > 1", progress+"[length(time)-1] > 0.999999"
	}
	p.line(`.csparam hertz={f0}%s
.control
%sset num_threads=1
set aborted=1%s
run
* ngspice exits with 0 after an aborted run, so judge the run by its data.
if $sim_status = 0
  if %s
    set aborted=0
  end
end
if $aborted = 1
  echo "ERROR: the simulation stopped before its end"
  quit 1
end
if $?rawfile
  write $rawfile
end`, setUp, p.resetCommands(options), breakpoint, complete)
	if p.Switching != nil {
		broken := "a hard clause is still false"
		if p.HasRows() {
			broken = "done is still low"
		}
		p.line(`let spent = floor(time[length(time)-1]*hertz+0.01)
let finish = spent/hertz
if v(%s)[length(time)-1] > %s
  echo "done: %s, and the run took $&spent cycles"
else
  echo "not-found: %s at the limit of $&spent cycles"
end`, emit.DoneNet, number(p.Profile.Process.Supply/2), DoneMeaning(p.Circuit), broken)
	}
	p.line(`
* A ring's phase is that of its fundamental, in a triangular window two cycles wide.
* It is read at both ends of the read-out, to tell whether it still moves.
let last = length(time)-1
let span = (time[2,last]-time[0,last-2])*hertz
let ago = (finish-time[1,last-1])*hertz
let kernel = span*exp(j(2*pi*ago))
let early = kernel*(1-abs(ago-%d))*(abs(ago-%[1]d) lt 1)
let late = kernel*(1-abs(ago-1))*(abs(ago-1) lt 1)
let origin = mean(late*v(%s)[1,last-1])
setcs names = ( %s )`, 1+driftCycles, emit.CarrierNet, strings.Join(names, " "))
	p.forEachRun(func(first, last int) {
		p.line(`let n = %d
while n <= %d
  let wave = v(ring{$&n})[1,last-1]-mean(v(ring{$&n}))
  let ending = mean(late*wave)
  let turns = ph(ending/origin)/(2*pi)
  let drift = abs(ph(ending/mean(early*wave)))
  let nearest = floor(%d*turns+0.5)
  let index = (nearest+%d)%%%d+1
  let angle = floor(360*turns+360.5)%%360
  setcs name = $names[$&index]
  setcs lock = "locked"
  if abs(%d*turns-nearest) > %s | drift > %.4f
    setcs lock = "NOT-LOCKED"
  end
  setcs state{$&n} = "$name $&angle $lock"
  let n = n+1
end`, first, last, q, q, q, q, number(ir.LockOffset/2), math.Round(ir.LockDrift*1e4)/1e4)
	})
	p.line(`echo
echo "oscillator state degrees lock : meaning"`)
	for _, o := range p.Oscillators {
		p.line(`echo "%s $state%d : %s"`, cellName(o.Node), o.Node, echoText(o.Label))
	}
	p.line("quit 0\n.endc")
}

// DoneMeaning says in words when [emit.DoneNet] is high, in a circuit that has it.
func DoneMeaning(c *emit.Circuit) string {
	if !c.HasRows() {
		return "every hard clause holds"
	}
	joined, goal := c.Switching.Connected != nil, slices.ContainsFunc(c.Switching.Rows, func(r emit.Row) bool { return !r.Steers() })
	switch {
	case joined && goal:
		return "every row holds, all vertices are joined and the goal is met"
	case joined:
		return "every row holds and all vertices are joined"
	case goal:
		return "every row holds and the goal is met"
	}
	return "every row holds"
}

// forEachRun visits each stretch of consecutive node IDs; clamped nodes leave gaps.
func (p *printer) forEachRun(visit func(first, last int)) {
	for i := 0; i < len(p.Oscillators); {
		first := p.Oscillators[i].Node
		last := first - 1
		for ; i < len(p.Oscillators) && p.Oscillators[i].Node == last+1; i++ {
			last++
		}
		visit(first, last)
	}
}

// echoText keeps only what ngspice's shell-like command language prints as it
// is. Any other character is spelt as its code point.
func echoText(label string) string {
	var out strings.Builder
	for _, r := range emit.Comment(label) {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune(" _.,:+-=()[]", r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "[U+%04X]", r)
		}
	}
	return out.String()
}
