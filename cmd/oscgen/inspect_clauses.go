package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/spice"
)

// lineFunc prints one named line of a summary.
type lineFunc func(name, format string, args ...any)

// brief is String, without a range whose ends are equal.
func (s span) brief() string {
	if number(s.Min) == number(s.Max) {
		return number(s.Min)
	}
	return s.String()
}

func (f *inspection) writeClauses(line lineFunc) {
	s := f.Clauses
	line("clauses", "%s: %s, %d hard and %d soft; %s, at most %d in a cell", s.Kind, plural(s.Cells, "cell"), s.Hard, s.Soft, plural(s.Literals, "literal"), s.Longest)
	var pushes []string
	for _, p := range s.Pushes {
		pushes = append(pushes, p.Part+" "+span{p.Weakest, p.Strongest}.brief())
	}
	if len(pushes) > 0 {
		line("pushes", "%s, in the units of a weight", strings.Join(pushes, ", "))
	}
	if s.Memories > 0 {
		line("memories", "%d, with time constants of %s cycles to rise and %s to leak", s.Memories, number(s.Rise), number(s.Leak))
	}
	line("links", "%d, counting a pair, a bias or a literal once; %d coupling resistors", f.Links, f.Couplings)
}

// writeSearch stands for the schedule's line, which would give a limit as the length of a run.
func (f *inspection) writeSearch(line lineFunc) {
	s, megahertz := f.Clauses, number(f.Circuit.Frequency/1e6)
	longest := seconds(float64(s.MostCycles) / f.Circuit.Frequency)
	if s.Hard == 0 {
		line("search", "stops in cycle %d, since no clause is hard", s.ArmedCycle)
		line("run", "%d cycles at %s MHz with the lock and the read-out, or %s", s.MostCycles, megahertz, longest)
	} else {
		line("search", "stops once every hard clause holds, from cycle %d on, or else in cycle %d", s.ArmedCycle, s.LimitCycle)
		line("run", "%d to %d cycles at %s MHz with the lock and the read-out, or at most %s", s.FewestCycles, s.MostCycles, megahertz, longest)
	}
	line("schedule", "%s of model time, which sets the limit", number(f.Schedule.Duration()))
}

func (f *inspection) writeParts(line lineFunc) {
	var ohms []float64
	for _, p := range f.Clauses.Pushes {
		ohms = append(ohms, math.Round(p.Smallest), math.Round(p.Largest))
	}
	var places []string
	if f.Circuit.Ohms.Max > 0 {
		places = append(places, f.Circuit.Ohms.brief()+" ohms into the summing nodes")
	}
	if len(ohms) > 0 {
		places = append(places, spanOf(ohms).brief()+" ohms for the pushes")
	}
	line("resistors", "%s", strings.Join(append(places, "in profile "+emit.Comment(f.Circuit.Profile)), ", "))
	devices := func(d spice.Devices) string {
		return fmt.Sprintf("%d MOS, %d R, %d C", d.Transistors, d.Resistors, d.Capacitors)
	}
	line("devices", "%s; of these, %s in the clause cells", devices(*f.Circuit.Devices), devices(f.Clauses.Devices))
}
