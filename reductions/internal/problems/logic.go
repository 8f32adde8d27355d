package problems

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Logic is a circuit without loops. Its signals are the inputs and then the
// gates' outputs. A candidate lists the signals at 1.
type Logic struct {
	Signals []string
	inputs  []bool
	gates   []gate
	// depth counts the gates on the longest path.
	depth int
}

type gate struct {
	kind   string
	inputs []int
}

var gateKinds = []string{"and", "or", "nand", "nor", "xor", "xnor", "not", "buffer"}

func readLogic(in *reading.Input) Problem {
	l, inputs := &Logic{}, in.Get("inputs").Require("{ a = 1, b = 0 }")
	signals := reading.IndexOf(inputs.Keys())
	signals.ListedIn = "inputs or the outputs of gates"
	for _, name := range signals.Labels {
		l.inputs = append(l.inputs, readBit(inputs.Get(name)))
	}
	gates := in.Get("gates").Require(`[["y", "and", "a", "b"]]`).Items()
	parts := make([][]document.Value, len(gates))
	for i, item := range gates {
		parts[i] = item.Tuple(3, max(len(item.Items()), 3), `[output, gate, input, ...], as in ["y", "and", "a", "b"]`)
		if signals.Add(parts[i][0].Label()) != len(l.inputs)+i {
			item.Failf("signal %.60q is driven twice", parts[i][0].Label())
		}
	}
	for i, item := range gates {
		g := gate{kind: strings.ToLower(parts[i][1].Text())}
		for _, input := range parts[i][2:] {
			g.inputs = append(g.inputs, signals.Of(input))
		}
		if !slices.Contains(gateKinds, g.kind) {
			item.Failf("unknown gate %.60q; %s", g.kind, document.Suggest(g.kind, gateKinds))
		}
		if single := g.kind == "not" || g.kind == "buffer"; single != (len(g.inputs) == 1) {
			item.Failf("not and buffer take one input, and the other gates two or more")
		}
		l.gates = append(l.gates, g)
	}
	if l.Signals = signals.Labels; in.Err() == nil {
		l.measureDepth(gates)
	}
	return l
}

func readBit(v document.Value) bool {
	if v.IsBool() {
		return v.Bool()
	}
	if v.Whole(0) > 1 {
		v.Failf("an input is 0, 1, true or false")
	}
	return v.Number() == 1
}

func (l *Logic) measureDepth(places []document.Value) {
	const underWay = -1
	depths := make([]int, len(l.gates))
	var depthOf func(signal int) int
	depthOf = func(signal int) int {
		g := signal - len(l.inputs)
		switch {
		case g < 0:
			return 0
		case depths[g] == underWay:
			places[g].Failf("signal %.60q depends on itself; for sequential logic, give one stage's outputs as the next run's inputs", l.Signals[signal])
		case depths[g] == 0:
			depths[g] = underWay
			deepest := 0
			for _, input := range l.gates[g].inputs {
				deepest = max(deepest, depthOf(input))
			}
			// A chain of two-input XORs, each of two levels.
			if kind := l.gates[g].kind; kind[0] == 'x' {
				deepest += 2*len(l.gates[g].inputs) - 3
			}
			depths[g] = deepest + 1
		}
		return depths[g]
	}
	for signal := range l.Signals {
		l.depth = max(l.depth, depthOf(signal))
	}
}

// Encode makes each gate a threshold: its output is true when Σ J·s + bias < 0.
func (l *Logic) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	links := 0.0
	for _, g := range l.gates {
		links += 3 * lists.Count(g.inputs)
	}
	graph, err := e.Native(2, lists.Prefixed("signal ", l.Signals), links)
	if err != nil {
		return nil, err
	}
	for i, value := range l.inputs {
		if graph.Nodes[i].Clamp = new(ir.F); value {
			graph.Nodes[i].Clamp = new(ir.T)
		}
	}
	for i, g := range l.gates {
		wiring{graph, e.Paper()}.gate(len(l.inputs)+i, g.kind, g.inputs)
	}
	graph.Finish()
	// On 2 phases a gate that must switch sits opposite its field, where it feels no torque.
	if e.Phases == 0 && !e.Paper() {
		e.Phases = 3
	}
	e.Schedule = func(g *ir.Graph) ir.Schedule {
		const levels = 6 // that settle in a default run
		return e.Derive(g, ir.Retimed).Scaled(max(float64(l.depth)/levels, 1), 1, 1)
	}
	return encoding.TrueAmong(len(l.Signals)), nil
}

// wiring adds gates to a 2-phase graph.
type wiring struct {
	*ir.Graph
	paper bool
}

func (w wiring) gate(output int, kind string, inputs []int) {
	inverted := kind == "nand" || kind == "nor" || kind == "not" || kind == "xnor"
	sign := 1.0
	if inverted {
		sign = -1
	}
	inner := func(kind string, inputs ...int) int {
		node := w.AddNode(ir.Node{Label: kind + " inside " + w.Nodes[output].Label})
		w.gate(node, kind, inputs)
		return node
	}
	switch kind {
	case "or", "nor":
		w.threshold(output, sign, 1-lists.Count(inputs), inputs)
	case "xor", "xnor":
		a, b := inputs[0], inputs[len(inputs)-1]
		for _, next := range inputs[1 : len(inputs)-1] {
			a = inner("xor", a, next)
		}
		if w.paper {
			w.threshold(output, sign, 1, []int{inner("or", a, b), inner("nand", a, b)})
		} else {
			w.threshold(output, sign, 1, []int{a, b})
			w.AddLink(inner("and", a, b), output, 2*sign)
		}
	default:
		w.threshold(output, sign, lists.Count(inputs)-1, inputs)
	}
}

// threshold attracts the output to its inputs and, by bias, to F. A negative sign inverts it.
func (w wiring) threshold(output int, sign, bias float64, inputs []int) {
	w.Nodes[output].Bias.X = sign * bias
	for _, input := range inputs {
		w.AddLink(input, output, -sign)
	}
}

func (l *Logic) Validate(candidate []int) (float64, error) {
	value := answers.Membership(len(l.Signals), candidate)
	if !slices.Equal(value[:len(l.inputs)], l.inputs) {
		return 0, errors.New("it changes an input")
	}
	for i, g := range l.gates {
		high := 0
		for _, input := range g.inputs {
			if value[input] {
				high++
			}
		}
		all := high == len(g.inputs)
		truth := map[string]bool{"and": all, "nand": !all, "buffer": all, "not": !all, "or": high > 0, "nor": high == 0, "xor": high%2 == 1, "xnor": high%2 == 0}
		if output := len(l.inputs) + i; value[output] != truth[g.kind] {
			return 0, fmt.Errorf("signal %s is not the %s of its inputs", answers.Word(l.Signals[output]), g.kind)
		}
	}
	return lists.Count(l.gates), nil
}

func (l *Logic) Describe(candidate []int) answers.Solution {
	s := answers.Solution{Values: answers.Assigned(l.Signals, candidate).Values}
	for _, signal := range l.Signals[len(l.inputs):] {
		s.Lines = append(s.Lines, fmt.Sprintf("%s = %d", answers.Word(signal), s.Values[signal]))
	}
	return s
}
