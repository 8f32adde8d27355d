package regress

import (
	"cmp"
	"fmt"
	"strings"
)

// Quota asks that at least Hits of Runs runs, with consecutive seeds, give the expected result.
// Zero stands for 1.
type Quota struct {
	Runs int `toml:"runs,omitzero"`
	Hits int `toml:"hits,omitzero"`
}

// With returns the quota with the numbers that other sets, and with its defaults filled in.
func (q Quota) With(other Quota) Quota {
	return Quota{Runs: cmp.Or(other.Runs, q.Runs, 1), Hits: cmp.Or(other.Hits, q.Hits, 1)}
}

func (q Quota) check() error {
	if q = q.With(Quota{}); q.Hits > q.Runs {
		return fmt.Errorf("hits is %d, which is more than runs, %d", q.Hits, q.Runs)
	}
	return nil
}

// settled reports whether the runs that are left can no longer change the verdict.
func (q Quota) settled(made, hits int) bool { return hits >= q.Hits || q.Runs-made < q.Hits-hits }

func (q Quota) judge(want Result, got results) Outcome {
	hits := got.count(want)
	outcome := Outcome{Verdict: Passed, Message: want.String()}
	if q.Runs > 1 {
		outcome.Runs, outcome.Hits = len(got), &hits
		outcome.Message += fmt.Sprintf(" in %d of %d runs (it needs %d of %d)", hits, len(got), q.Hits, q.Runs)
	}
	switch {
	case hits >= q.Hits:
	case q.Runs > 1:
		outcome.Verdict, outcome.Message = Failed, fmt.Sprintf("too few hits: %s; the runs gave %s", outcome.Message, got)
	default:
		outcome.Verdict, outcome.Message = Failed, fmt.Sprintf("expected %s, got %s", want, got)
	}
	return outcome
}

// results are those of a case's runs, in the order of their seeds.
type results []Result

func (r results) count(want Result) (hits int) {
	for _, result := range r {
		if result.String() == want.String() {
			hits++
		}
	}
	return hits
}

// best returns the best result. Among equally good ones it is the commonest, and then the first.
func (r results) best() Result {
	best := r[0]
	for _, result := range r[1:] {
		if result.Rank.Beats(best.Rank) || !best.Rank.Beats(result.Rank) && r.count(result) > r.count(best) {
			best = result
		}
	}
	return best
}

func (r results) String() string {
	texts := make([]string, len(r))
	for i, result := range r {
		texts[i] = result.String()
	}
	return strings.Join(texts, ", ")
}
