package solve

import (
	"fmt"
	"io"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// WriteText prints the result for a person to read.
func (r *Result) WriteText(w io.Writer) {
	switch r.Status {
	case StatusInfeasible:
		fmt.Fprintf(w, "%s: infeasible: %s\n", r.Problem, r.Reason)
		return
	case StatusValid:
		fmt.Fprintf(w, "%s: %s\n", r.Problem, strings.Join(r.Answer.Text, "\n"))
	default:
		fmt.Fprintf(w, "%s: not-found: no valid answer in %s, which does not show that there is none\n", r.Problem, words.Plural(r.Runs, "run"))
		if r.Reason != "" {
			fmt.Fprintf(w, "the first run's final state is no answer: %s\n", r.Reason)
		}
	}
	r.writeUnlocked(w)
	if r.Final != nil && r.Status == StatusValid {
		r.writeRuns(w)
	}
}

func (r *Result) writeUnlocked(w io.Writer) {
	const most = 5
	if len(r.Unlocked) == 0 {
		return
	}
	fmt.Fprintf(w, "\nnot locked at the end of that run, and read as the nearest state: %d of %d oscillators\n", len(r.Unlocked), r.Oscillators)
	for _, o := range r.Unlocked[:min(len(r.Unlocked), most)] {
		fmt.Fprintf(w, "  x%d at %.0f degrees: %s\n", o.Node, o.Degrees, emit.Comment(o.Label))
	}
	if len(r.Unlocked) > most {
		fmt.Fprintln(w, "  (--json lists them all)")
	}
}

func (r *Result) writeRuns(w io.Writer) {
	fmt.Fprintf(w, "\n%s of %s (%s)", words.Plural(r.Runs, "run"), words.Plural(r.Oscillators, "oscillator"), r.Engine)
	if r.CircuitTime > 0 {
		fmt.Fprintf(w, "; the best took %s of circuit time", words.Seconds(r.CircuitTime))
	}
	fmt.Fprintln(w)
	for _, row := range []struct {
		name string
		*tally
	}{{"final state: ", r.Final}, {"best visited:", r.Visited}} {
		if row.tally == nil {
			continue
		}
		fmt.Fprintf(w, "  %s %d valid, %d as good as the answer", row.name, row.ValidRuns, row.BestRuns)
		if row.Objective != nil && row.BestRuns == 0 {
			fmt.Fprintf(w, "; the best is %s", words.Number(*row.Objective))
		}
		if row.Trials > 1 {
			fmt.Fprintf(w, "; success rate %s in %d runs with its settings", row.Interval.Percent(), row.Trials)
			if row.CircuitTTS > 0 {
				fmt.Fprintf(w, ", 99 %% sure in %s of circuit time", words.Seconds(row.CircuitTTS))
			}
		}
		fmt.Fprintln(w)
	}
	if r.FirstHit {
		fmt.Fprintln(w, "  the search stopped at its first hit, so it gives no success rate; for one, give --runs without --time-limit")
	}
	if r.Final.MeanCycles > 0 && r.endsEarly() {
		fmt.Fprintf(w, "  %.0f cycles for each run that ended on the answer, failed runs and read-outs included\n", r.Final.MeanCycles)
	}
	s := r.Settings
	fmt.Fprintf(w, "  settings of the best run: --seed %d --duration %s --noise %s --pump %s", s.Seed, words.Number(s.Duration), words.Number(s.Noise), words.Number(s.Pump))
	if s.Stiffness != 0 {
		fmt.Fprint(w, " --stiffness ", words.Number(s.Stiffness), " --learning ", words.Number(s.Learning))
	}
	if s.K != nil {
		fmt.Fprint(w, " --k ", words.Number(*s.K))
	}
	fmt.Fprintln(w)
}

func (t *timing) String() string {
	text := fmt.Sprintf("%s on the clock, %s of CPU time", words.Seconds(t.Elapsed), words.Seconds(t.CPU))
	if t.FinalTTS > 0 {
		text += "; 99 % sure in " + words.Seconds(t.FinalTTS) + " by final states"
	}
	if t.VisitedTTS > 0 {
		text += "; 99 % sure in " + words.Seconds(t.VisitedTTS) + " by visited states"
	}
	return text
}
