package reductions

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/ir"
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
		answer.Solution = e.instance.problem.describe(candidate)
		ending := "s"
		if answer.Objective == 1 {
			ending = ""
		}
		headline := strings.NewReplacer("%s", formatNumber(answer.Objective), "(s)", ending).Replace(e.instance.headline)
		answer.Text = append([]string{headline}, answer.Solution.text()...)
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
	objective, err := in.problem.validate(candidate)
	if err != nil {
		return Answer{Reason: err.Error()}, nil
	}
	objective = tidy(objective)
	score := e.rank(objective)
	if e.K != nil && score > e.Score(*e.K) {
		return Answer{Reason: fmt.Sprintf("its objective, %s, does not reach k = %s", formatNumber(objective), formatNumber(*e.K))}, nil
	}
	enough := in.goal == decide || e.K != nil || in.unbeatable != nil && score <= e.Score(*in.unbeatable)
	return Answer{Valid: true, Objective: objective, Score: score, Enough: enough}, candidate
}

// tidy rounds a sum of fractions to 13 digits, so that 0.1 + 0.2 meets a bound of 0.3.
func tidy(v float64) float64 {
	if v == float64(int64(v)) {
		return float64(int64(v)) // which is never −0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 13, 64), 64)
	return rounded
}

// Score returns the [Answer.Score] of an objective. Both are rounded alike, so
// scores can be compared exactly.
func (e *Encoded) Score(objective float64) float64 { return e.rank(tidy(objective)) }

func (e *Encoded) rank(objective float64) float64 {
	if e.instance.goal == decide {
		return 0
	}
	return float64(e.instance.goal) * objective
}

// membership turns a list of indexes into a flag for each of n things. It is for validators.
func membership(n int, chosen []int) []bool {
	member := make([]bool, n)
	for _, i := range chosen {
		member[i] = true
	}
	return member
}

// totalOf adds up the weights at the indexes. It is for validators.
func totalOf(weights []float64, chosen []int) (total float64) {
	for _, i := range chosen {
		total += weights[i]
	}
	return total
}
