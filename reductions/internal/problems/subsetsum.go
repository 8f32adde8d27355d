package problems

import (
	"fmt"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// numberList holds numbers with their names. A candidate lists the chosen ones.
type numberList struct {
	Names   []string
	numbers []float64
}

func readNumberList(in *reading.Input, least float64) numberList {
	numbers := in.Wholes("numbers", least)
	return numberList{in.Names("names", len(numbers)), numbers}
}

func (l numberList) labels() []string {
	labels := make([]string, len(l.Names))
	for i, name := range l.Names {
		labels[i] = fmt.Sprintf("item %s (%s)", name, answers.FormatNumber(l.numbers[i]))
	}
	return labels
}

// sumLine spells out the sum of the chosen numbers.
func (l numberList) sumLine(name string, chosen []int) string {
	terms := make([]string, len(chosen))
	for i, item := range chosen {
		terms[i] = answers.FormatNumber(l.numbers[item])
	}
	if len(terms) == 0 {
		terms = []string{"nothing"}
	}
	return fmt.Sprintf("%s: %s = %s", name, strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- "), answers.FormatNumber(answers.TotalOf(l.numbers, chosen)))
}

// SubsetSum is the knapsack problem in Karp's sense.
type SubsetSum struct {
	numberList
	target float64
}

func readSubsetSum(in *reading.Input) Problem {
	return &SubsetSum{readNumberList(in, reading.AnyNumber), in.Get("target").Require("11").Whole(reading.AnyNumber)}
}

func (s *SubsetSum) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	target := encoding.Row{Name: "the target", C: s.numbers, Variables: lists.FirstIndexes(len(s.numbers)), B: s.target, Equality: true}
	return e.LinearProgram("", s.labels(), nil, []encoding.Row{target}, e.AnyPenalty("the square of the sum's error"))
}

func (s *SubsetSum) Validate(candidate []int) (float64, error) {
	if sum := answers.TotalOf(s.numbers, candidate); sum != s.target {
		return 0, fmt.Errorf("its sum is %s, not %s", answers.FormatNumber(sum), answers.FormatNumber(s.target))
	}
	return s.target, nil
}

func (s *SubsetSum) Describe(candidate []int) answers.Solution {
	items := lists.Pick(s.Names, candidate)
	return answers.Solution{Items: items, Lines: []string{answers.ListLine("items", items), s.sumLine("sum", candidate)}}
}
