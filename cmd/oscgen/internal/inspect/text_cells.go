package inspect

import (
	"fmt"
	"math"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/spice"
)

// lineFunc prints one named line of a summary.
type lineFunc func(name, format string, args ...any)

// brief is String, without a range whose ends are equal.
func (s span) brief() string {
	if words.Number(s.Min) == words.Number(s.Max) {
		return words.Number(s.Min)
	}
	return s.String()
}

// writeSearch stands for the schedule's line, which would give a limit as the length of a run.
func (f *Facts) writeSearch(line lineFunc, s *bundle.Search) {
	megahertz, longest := words.Number(f.Circuit.Frequency/1e6), words.Seconds(float64(s.MostCycles)/f.Circuit.Frequency)
	if f.Clauses != nil && f.Clauses.Hard == 0 {
		line("search", "stops in cycle %d, since no clause is hard", s.ArmedCycle)
		line("run", "%d cycles at %s MHz with the lock and the read-out, or %s", s.MostCycles, megahertz, longest)
	} else {
		line("search", "stops once %s, from cycle %d on, or else in cycle %d", f.done, s.ArmedCycle, s.LimitCycle)
		line("run", "%d to %d cycles at %s MHz with the lock and the read-out, or at most %s", s.FewestCycles, s.MostCycles, megahertz, longest)
	}
	line("schedule", "%s of model time, which sets the limit", words.Number(f.Schedule.Duration()))
}

// writeParts covers a network whose cells are of that name, "clause" or "row".
func (f *Facts) writeParts(line lineFunc, s *bundle.Search, cells string) {
	var places []string
	if f.Circuit.Ohms.Max > 0 {
		places = append(places, f.Circuit.Ohms.brief()+" ohms into the summing nodes")
	}
	if ohms, purpose := f.cellResistors(); len(ohms) > 0 {
		places = append(places, spanOf(ohms).brief()+" ohms for "+purpose)
	}
	line("resistors", "%s", strings.Join(append(places, "in profile "+emit.Comment(f.Circuit.Profile)), ", "))
	devices := func(d spice.Devices) string {
		return fmt.Sprintf("%d MOS, %d R, %d C", d.Transistors, d.Resistors, d.Capacitors)
	}
	line("devices", "%s; of these, %s in the %s cells", devices(*f.Circuit.Devices), devices(s.Devices), cells)
}

// cellResistors returns the extremes of the resistors by which cells tap or push their variables.
func (f *Facts) cellResistors() (ohms []float64, purpose string) {
	if f.Rows != nil {
		senses := f.Rows.Parts[bundle.Sense]
		return []float64{math.Round(senses.Smallest), math.Round(senses.Largest)}, "the taps"
	}
	for _, p := range f.Clauses.Pushes {
		ohms = append(ohms, math.Round(p.Smallest), math.Round(p.Largest))
	}
	return ohms, "the pushes"
}

func (f *Facts) writeClauses(line lineFunc) {
	s := f.Clauses
	line("clauses", "%s: %s, %d hard and %d soft; %s, at most %d in a cell", s.Kind, words.Plural(s.Cells, "cell"), s.Hard, s.Soft, words.Plural(s.Literals, "literal"), s.Longest)
	var pushes []string
	for _, p := range s.Pushes {
		pushes = append(pushes, p.Part+" "+span{p.Weakest, p.Strongest}.brief())
	}
	if len(pushes) > 0 {
		line("pushes", "%s, in the units of a weight", strings.Join(pushes, ", "))
	}
	if s.Memories > 0 {
		line("memories", "%d, with time constants of %s cycles to rise and %s to leak", s.Memories, words.Number(s.Rise), words.Number(s.Leak))
	}
	line("links", "%d, counting a pair, a bias or a literal once; %d coupling resistors", f.Links, f.Couplings)
}

func (f *Facts) writeRows(line lineFunc) {
	s := f.Rows
	line("rows", "%s: %s, for %s; %s, at most %d in a cell", s.Kind, words.Plural(s.Cells, "cell"), s.Kinds(), words.Plural(s.Taps, "tap"), s.Longest)
	if joined := s.Connectivity; joined != nil {
		line("connectivity", "a switch for each of %s; the chosen ones must join all %d vertices", words.Plural(joined.Edges, "edge"), joined.Vertices)
	}
	line("multipliers", "stiffness %.3g, and learning %.3g a cycle, in the units of a weight for each unit of excess", s.Stiffness, s.Learning)
	verdict := ""
	if s.Precision > s.ProfilePrecision {
		verdict = ", which is too coarse"
	}
	line("precision", "1 part in %s, for \"%s\"; the profile's row cell has 1 in %s%s", words.Number(s.Precision), emit.Comment(s.FinestRow), words.Number(s.ProfilePrecision), verdict)
	line("links", "%d, counting a pair, a bias or a tap once; %d coupling resistors", f.Links, f.Couplings)
}
