package reductions

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// knapsack has values and weights. A candidate lists the packed items.
type knapsack struct {
	names           []string
	values, weights []float64
	capacity        float64
}

func readKnapsack(in *input) problem {
	switch {
	case in.data == nil:
	case in.data.Program != nil:
		return in.knapsackOf(programItems(in.data.Program))
	default:
		return in.knapsackOf(in.data.Items)
	}
	k := &knapsack{weights: in.wholes("weights", 0), capacity: in.Get("capacity").Require("10").Whole(0)}
	k.values, k.names = in.amounts("values", len(k.weights)), in.names("names", len(k.weights))
	return k
}

func (in *input) knapsackOf(items *content.Items) problem {
	k := &knapsack{names: items.Labels, values: items.Values, weights: items.Weights}
	switch key := in.Get("capacity"); {
	case key.Present() && items.Capacity != nil:
		key.Failf("the file has a capacity of its own, %s", formatNumber(*items.Capacity))
	case key.Present():
		k.capacity = key.Whole(0)
	case items.Capacity == nil:
		in.Stop(source.Errorf(in.file, 0, `the file gives no capacity; add a line such as "# capacity: 50"`))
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

// amounts reads a list of numbers that are not negative.
func (in *input) amounts(key string, length int) []float64 {
	list := in.Get(key).Require("[3, 5, 8]")
	amounts := document.Each(list, func(v document.Value) float64 { return v.AtLeast(0) })
	in.expectCount(list, len(amounts), length)
	return amounts
}

func (k *knapsack) encode(e *encoder) (decoder, error) {
	// An excess of d costs at least P·d², and dropping at most d items cures it.
	penalty := e.penalty("the square of the excess weight", aboveLargest(k.values))
	fit := row{name: "the capacity", c: k.weights, variables: firstIndexes(len(k.weights)), b: k.capacity}
	return e.linearProgram("item ", k.names, scaled(-1, k.values), []row{fit}, penalty)
}

func (k *knapsack) validate(candidate []int) (float64, error) {
	if weight := totalOf(k.weights, candidate); weight > k.capacity {
		return 0, fmt.Errorf("it weighs %s, and the capacity is %s", formatNumber(weight), formatNumber(k.capacity))
	}
	return totalOf(k.values, candidate), nil
}

func (k *knapsack) describe(candidate []int) Solution {
	items := pick(k.names, candidate)
	weight := fmt.Sprintf("weight: %s of %s", formatNumber(totalOf(k.weights, candidate)), formatNumber(k.capacity))
	return Solution{Items: items, lines: []string{listLine("items", items), weight}}
}
