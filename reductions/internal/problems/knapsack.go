package problems

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Knapsack has values and weights. A candidate lists the packed items.
type Knapsack struct {
	Names           []string
	values, weights []float64
	capacity        float64
}

func readKnapsack(in *reading.Input) Problem {
	switch {
	case in.Data == nil:
	case in.Data.Program != nil:
		return knapsackOf(in, programItems(in.Data.Program))
	default:
		return knapsackOf(in, in.Data.Items)
	}
	k := &Knapsack{weights: in.Wholes("weights", 0), capacity: in.Get("capacity").Require("10").Whole(0)}
	k.values, k.Names = in.Amounts("values", len(k.weights)), in.Names("names", len(k.weights))
	return k
}

func knapsackOf(in *reading.Input, items *content.Items) Problem {
	k := &Knapsack{Names: items.Labels, values: items.Values, weights: items.Weights}
	switch key := in.Get("capacity"); {
	case key.Present() && items.Capacity != nil:
		key.Failf("the file has a capacity of its own, %s", answers.FormatNumber(*items.Capacity))
	case key.Present():
		k.capacity = key.Whole(0)
	case items.Capacity == nil:
		in.Stop(source.Errorf(in.File, 0, `the file gives no capacity; add a line such as "# capacity: 50"`))
	default:
		k.capacity = *items.Capacity
	}
	return k
}

// isKnapsack reports whether a program maximises values under one capacity, in whole weights, and has nothing else.
func isKnapsack(p *content.Program) bool {
	if !p.Maximize || len(p.Rows) != 1 || p.Rows[0].Relation != content.AtMost || p.Bounds != nil || len(p.Products) > 0 || p.Constant != 0 {
		return false
	}
	items := programItems(p)
	return len(items.Values) > 0 && slices.Min(items.Values) >= 0 && !slices.ContainsFunc(append(items.Weights, *items.Capacity), func(w float64) bool { return w < 0 || w != math.Trunc(w) })
}

func programItems(p *content.Program) *content.Items {
	items := &content.Items{Labels: p.Variables, Values: p.Objective, Weights: make([]float64, len(p.Variables)), Capacity: &p.Rows[0].RHS}
	for _, term := range p.Rows[0].Terms {
		items.Weights[term.Variable] = term.Coefficient
	}
	return items
}

func (k *Knapsack) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	// An excess of d costs at least P·d², and dropping at most d items removes it.
	penalty := e.PenaltyFor("the square of the excess weight", encoding.AboveLargest(k.values))
	fit := encoding.Row{Name: "the capacity", C: k.weights, Variables: lists.FirstIndexes(len(k.weights)), B: k.capacity}
	return e.LinearProgram("item ", k.Names, lists.Scaled(-1, k.values), []encoding.Row{fit}, penalty)
}

func (k *Knapsack) Validate(candidate []int) (float64, error) {
	if weight := answers.TotalOf(k.weights, candidate); weight > k.capacity {
		return 0, fmt.Errorf("it weighs %s, and the capacity is %s", answers.FormatNumber(weight), answers.FormatNumber(k.capacity))
	}
	return answers.TotalOf(k.values, candidate), nil
}

func (k *Knapsack) Describe(candidate []int) answers.Solution {
	items := lists.Pick(k.Names, candidate)
	weight := fmt.Sprintf("weight: %s of %s", answers.FormatNumber(answers.TotalOf(k.weights, candidate)), answers.FormatNumber(k.capacity))
	return answers.Solution{Items: items, Lines: []string{answers.ListLine("items", items), weight}}
}
