package regress

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/oscgen/oscgen/ir"
)

// Verdict sums up an [Outcome].
type Verdict string

// The verdicts.
const (
	Passed  Verdict = "pass"
	Updated Verdict = "updated"
	// Fresh means that the deck is up to date, and was not simulated.
	Fresh  Verdict = "not-run"
	Failed Verdict = "fail"
	// Broken means that the case could not be generated or simulated.
	Broken Verdict = "error"
)

// Outcome is how a case fared.
type Outcome struct {
	Name    string  `json:"name"`
	Verdict Verdict `json:"verdict"`
	Message string  `json:"message"`
	// Runs is how many runs were made for a case that has several, and Hits how many of them gave its result.
	Runs int           `json:"runs,omitzero"`
	Hits *int          `json:"hits,omitempty"`
	Took time.Duration `json:"-"`
	// Err is what broke the case.
	Err error `json:"-"`
}

// Generated is a case's deck as oscgen would write it now.
type Generated struct {
	Deck []byte
	// EarlierDeck is the same circuit as releases wrote it before decks undid a .spiceinit.
	// A case that stores it passes.
	EarlierDeck []byte
	Coupling    ir.Coupling
	Clauses     ir.ClauseKind
	Rows        ir.RowKind
	// Simulate runs the deck of a seed. Deck is that of the first.
	Simulate func(ctx context.Context, seed uint64) (Result, error)
}

// Mode says what to do with a case beyond comparing its deck.
type Mode struct {
	Simulate, Update bool
	// Quota replaces the case's own numbers where it is not zero.
	Quota Quota
}

// Run compares a case with what generate makes of it.
func (c *Case) Run(ctx context.Context, mode Mode, generate func() (Generated, error)) Outcome {
	started := time.Now()
	outcome, err := c.run(ctx, mode, generate)
	if err != nil {
		outcome = Outcome{Verdict: Broken, Message: err.Error()}
	}
	outcome.Name, outcome.Took, outcome.Err = c.Name, time.Since(started), err
	return outcome
}

func (c *Case) run(ctx context.Context, mode Mode, generate func() (Generated, error)) (Outcome, error) {
	quota := c.With(mode.Quota)
	if err := cmp.Or(c.broken, quota.check()); err != nil {
		return Outcome{}, err
	}
	generated, err := generate()
	if err != nil {
		return Outcome{}, err
	}
	switch {
	case mode.Update:
		return c.update(ctx, mode.Simulate, quota, generated)
	case !c.isFresh(generated.Deck) && !c.isFresh(generated.EarlierDeck):
		return Outcome{Verdict: Failed, Message: deckFile + " is stale or missing: it is not what oscgen writes now; refresh it with --update"}, nil
	case c.Status == "":
		return Outcome{Verdict: Failed, Message: "no result is recorded; record one with --update"}, nil
	case !mode.Simulate:
		return Outcome{Verdict: Fresh, Message: upToDate}, nil
	}
	got, err := c.simulate(ctx, generated, func(got results) bool { return quota.settled(len(got), got.count(c.Result)) })
	if err != nil {
		return Outcome{}, err
	}
	return quota.judge(c.Result, got), nil
}

const upToDate = "the deck is up to date"

// update rewrites what is out of date. It makes every run, since any of them may be the best.
func (c *Case) update(ctx context.Context, simulate bool, quota Quota, generated Generated) (Outcome, error) {
	outcome, result := Outcome{Verdict: Fresh}, c.Result
	var notes []string
	if simulate {
		got, err := c.simulate(ctx, generated, func(got results) bool { return len(got) == quota.Runs })
		if err != nil {
			return Outcome{}, err
		}
		result = got.best()
		outcome = quota.judge(result, got)
		notes = append(notes, outcome.Message)
	}
	// A case of version 1 keeps its deck, so that it still passes in the release that recorded it.
	stale := !c.isFresh(generated.Deck) && (c.Version != passiveVersion || !c.isFresh(generated.EarlierDeck))
	if stale {
		if err := c.writeDeck(generated.Deck); err != nil {
			return Outcome{}, err
		}
		notes = append(notes, "wrote "+deckFile)
	}
	newResult, newQuota := result.String() != c.String(), quota != c.With(Quota{})
	if newResult && c.Status != "" {
		notes = append(notes, fmt.Sprintf("the record was %s", c.Result))
	}
	if newQuota {
		notes = append(notes, fmt.Sprintf("set runs = %d and hits = %d", quota.Runs, quota.Hits))
	}
	newKind := stale && c.Coupling != "" && (c.Coupling != generated.Coupling || c.Clauses != generated.Clauses || c.Rows != generated.Rows)
	rewrite := newResult || newQuota || newKind || quota.Runs > 1 && c.Version < quotaVersion
	if (stale || rewrite) && outcome.Verdict != Failed {
		outcome.Verdict = Updated
	}
	if outcome.Message = cmp.Or(strings.Join(notes, "; "), upToDate); rewrite {
		return outcome, c.record(result, quota, generated)
	}
	return outcome, nil
}

// simulate runs the case's seeds in order, until there are enough results.
func (c *Case) simulate(ctx context.Context, generated Generated, enough func(results) bool) (got results, err error) {
	for !enough(got) {
		result, err := generated.Simulate(ctx, c.Seed+uint64(len(got)))
		if err != nil {
			return nil, err
		}
		got = append(got, result)
	}
	return got, nil
}
