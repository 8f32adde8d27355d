package reductions

import (
	"fmt"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Answer is what a state of the network means for the problem.
type Answer struct {
	// Valid says that the state is an answer. If not, Reason says why, and the rest is zero.
	Valid  bool
	Reason string
	// Objective is in the problem's own units.
	Objective float64
	// Score ranks valid answers; lower is better.
	Score float64
	// Enough says that there is no point in searching on: the question was yes
	// or no, or the objective is at a bound that is plain from the input.
	Enough   bool
	Solution Solution
	// Text is the answer for a person to read: a headline, then the solution.
	Text []string
}

// Rank returns what places the answer among others.
func (a Answer) Rank() ir.Rank { return ir.Rank{Valid: a.Valid, Score: a.Score} }

// Judge is [Encoded.Decode] without the solution and its text, and much faster.
// Both are safe for concurrent use.
func (e *Encoded) Judge(states []ir.State) Answer {
	answer, _ := e.judge(states)
	return answer
}

// Decode reads the answer in the states of all of the network's nodes, and validates it.
func (e *Encoded) Decode(states []ir.State) Answer {
	answer, candidate := e.judge(states)
	if answer.Valid {
		described := e.instance.problem.Describe(candidate)
		answer.Solution = solutionOf(described)
		ending := "s"
		if answer.Objective == 1 {
			ending = ""
		}
		headline := strings.NewReplacer("%s", answers.FormatNumber(answer.Objective), "(s)", ending).Replace(e.instance.headline)
		answer.Text = append([]string{headline}, described.Text()...)
		if convention := e.instance.Convention; convention != "" {
			answer.Text = append(answer.Text, "convention: "+convention)
		}
	}
	return answer
}

func (e *Encoded) judge(states []ir.State) (Answer, []int) {
	if want := len(e.Network.Graph.Nodes); len(states) != want {
		return Answer{Reason: fmt.Sprintf("the network has %d nodes, not %d", want, len(states))}, nil
	}
	in := e.instance
	candidate, err := e.decode(states)
	if err != nil {
		return Answer{Reason: err.Error()}, nil
	}
	objective, err := in.problem.Validate(candidate)
	if err != nil {
		return Answer{Reason: err.Error()}, nil
	}
	objective = answers.Tidy(objective)
	score := e.rank(objective)
	if e.K != nil && score > e.Score(*e.K) {
		return Answer{Reason: fmt.Sprintf("its objective, %s, does not reach k = %s", answers.FormatNumber(objective), answers.FormatNumber(*e.K))}, nil
	}
	enough := in.goal == reading.Decide || e.K != nil || in.unbeatable != nil && score <= e.Score(*in.unbeatable)
	return Answer{Valid: true, Objective: objective, Score: score, Enough: enough}, candidate
}

// Score returns the [Answer.Score] of an objective. Both are rounded alike, so
// scores can be compared exactly.
func (e *Encoded) Score(objective float64) float64 { return e.rank(answers.Tidy(objective)) }

func (e *Encoded) rank(objective float64) float64 {
	if e.instance.goal == reading.Decide {
		return 0
	}
	return float64(e.instance.goal) * objective
}
