package problems

import (
	"fmt"
	"math"
	"slices"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// leg is an edge or an arc that a tour may take.
type leg struct {
	from, to int
	length   float64
}

// legs lists them, with one for both directions if all lengths are the same both ways. A path
// becomes a cycle through one more vertex, which has a leg to and from every other.
func (t *Tour) legs() (legs []leg, symmetric bool) {
	n := len(t.Labels)
	add := func(from, to int) {
		if length := t.length(from, to); from != to && !math.IsNaN(length) {
			if t.hamilton {
				length = 0
			}
			legs = append(legs, leg{from, to, length})
		}
	}
	for _, arc := range t.listed {
		add(arc[0], arc[1])
	}
	for pair := 0; t.listed == nil && pair < n*n; pair++ {
		add(pair/n, pair%n)
	}
	symmetric = !slices.ContainsFunc(legs, func(l leg) bool { return t.length(l.to, l.from) != t.length(l.from, l.to) })
	for v := 0; t.open && v < n; v++ {
		legs = append(legs, leg{v, n, 0}, leg{n, v, 0})
	}
	return slices.DeleteFunc(legs, func(l leg) bool { return symmetric && l.from > l.to }), symmetric
}

// encodeLegs has a variable for each leg, a row for the legs at each city, and asks that they join all cities.
func (t *Tour) encodeLegs(e *encoding.Encoder) (encoding.Decoder, error) {
	// The lengths are not looked at before this, since there may be too many.
	if err := e.Limits.Allow(t.arcs/2, t.arcs); err != nil {
		return nil, err
	}
	legs, symmetric := t.legs()
	names := t.Labels
	if t.open {
		names = append(slices.Clip(names), "the path's end")
	}
	labels, lengths, ends := make([]string, len(legs)), make([]float64, len(legs)), make([][2]int32, len(legs))
	shortest, longest := math.Inf(1), math.Inf(-1)
	for _, l := range legs {
		shortest, longest = min(shortest, l.length), max(longest, l.length)
	}
	for i, l := range legs {
		legs[i].length -= shortest // which shifts all tours alike
		labels[i], lengths[i], ends[i] = answers.Word(names[l.from])+" to "+answers.Word(names[l.to]), legs[i].length, [2]int32{int32(l.from), int32(l.to)}
	}
	rows := degreeRows(names, legs, symmetric)
	if longest > shortest {
		rows = append(rows, subtourRows(names, legs, symmetric)...)
	}
	penalty := lists.Count(names)*max(longest-shortest, 0) + encoding.Margin(lengths)
	if _, err := e.LinearProgram("leg ", labels, lengths, rows, penalty); err != nil {
		return nil, err
	}
	e.Constant, e.Connected = lists.Count(names)*shortest, &ir.Connectivity{Vertices: len(names), Edges: ends, Weight: penalty}
	return followLegs(names, legs, symmetric, t.open), nil
}

func degreeRows(names []string, legs []leg, symmetric bool) []encoding.Row {
	n := len(names)
	rows, arriving := make([]encoding.Row, n), 0
	if !symmetric {
		rows, arriving = make([]encoding.Row, 2*n), n
	}
	for v, name := range names {
		if rows[v] = (encoding.Row{Name: "the two legs at " + answers.Word(name), B: 2, Equality: true}); !symmetric {
			rows[v], rows[n+v] = encoding.Row{Name: "the one leg from " + answers.Word(name), B: 1, Equality: true}, encoding.Row{Name: "the one leg to " + answers.Word(name), B: 1, Equality: true}
		}
	}
	for i, l := range legs {
		for _, r := range []*encoding.Row{&rows[l.from], &rows[arriving+l.to]} {
			r.C, r.Variables = append(r.C, 1), append(r.Variables, i)
		}
	}
	return rows
}

// followLegs walks along the chosen legs. It never has a choice, but for the direction.
func followLegs(names []string, legs []leg, symmetric, open bool) encoding.Decoder {
	start, wanted := 0, 1
	if open {
		start = len(names) - 1
	}
	if symmetric {
		wanted = 2
	}
	return func(states []ir.State) ([]int, error) {
		next := make([][]int, len(names))
		for i, l := range legs {
			if states[i] != ir.T {
				continue
			}
			if next[l.from] = append(next[l.from], l.to); symmetric {
				next[l.to] = append(next[l.to], l.from)
			}
		}
		if v := slices.IndexFunc(next, func(to []int) bool { return len(to) != wanted }); v >= 0 {
			return nil, fmt.Errorf("%d chosen legs lead from %s, not %d", len(next[v]), answers.Word(names[v]), wanted)
		}
		order := []int{start}
		for before, at := start, slices.Min(next[start]); at != start && len(order) <= len(names); {
			order = append(order, at)
			if symmetric && next[at][0] == before {
				before, at = at, next[at][1]
			} else {
				before, at = at, next[at][0]
			}
		}
		if len(order) != len(names) {
			return nil, fmt.Errorf("the legs from %s do not form one loop through all vertices", answers.Word(names[start]))
		}
		if open {
			return order[1:], nil
		}
		return order, nil
	}
}
