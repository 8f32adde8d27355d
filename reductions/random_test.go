package reductions

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// dice writes random problem files.
type dice struct {
	*rand.Rand
	// plain leaves out weights, which most of the paper's encodings lack.
	plain bool
}

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }
func (d dice) oneIn(n int) bool          { return d.IntN(n) == 0 }

func list(n int, item func() string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item()
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (d dice) numbers(n, low, high int) string {
	return list(n, func() string { return fmt.Sprint(d.between(low, high)) })
}

// weights are sometimes quarters, which add up exactly.
func (d dice) weights(key string, n, low, high int) string {
	if d.plain || d.oneIn(2) {
		return ""
	}
	unit := []float64{1, 1, 0.25}[d.IntN(3)]
	return fmt.Sprintf("%s = %s\n", key, list(n, func() string { return fmt.Sprint(unit * float64(d.between(low, high))) }))
}

func (d dice) maybe(text string) string {
	if d.oneIn(2) {
		return text + "\n"
	}
	return ""
}

// graph has weights from low to high, and now and then a loop.
func (d dice) graph(n int, directed bool, low, high int) string {
	var edges []string
	density, unit := 0.25+0.75*d.Float64(), []float64{1, 1, 0.25}[d.IntN(3)]
	if low == high {
		unit = 1
	}
	for u := 1; u <= n; u++ {
		for v := 1; v <= n; v++ {
			if u == v && d.oneIn(30) || (u < v || directed && u != v) && d.Float64() < density {
				edges = append(edges, fmt.Sprintf("[%d, %d, %g]", u, v, unit*float64(d.between(low, high))))
			}
		}
	}
	return fmt.Sprintf("vertices = %d\ndirected = %t\nedges = [%s]\n", n, directed, strings.Join(edges, ", "))
}

func (d dice) weightedUnlessPlain(n int, directed bool) string {
	if d.plain {
		return d.graph(n, directed, 1, 1)
	}
	return d.graph(n, directed, 0, 6)
}

func (d dice) clauses(key string, count, variables int) string {
	return key + " = " + list(count, func() string {
		return list(d.between(1, 4), func() string { return fmt.Sprint(d.between(1, variables) * (2*d.IntN(2) - 1)) })
	}) + "\n"
}

func (d dice) sets(sets, elements int) string {
	return fmt.Sprintf("elements = %d\nsets = %s\n", elements, list(sets, func() string { return d.numbers(d.between(0, 3)+d.IntN(2), 1, elements) }))
}

func (d dice) k(low, high int) string { return d.maybe(fmt.Sprint("k = ", d.between(low, high))) }

// size is smaller for the paper's encodings, which have more variables.
func (d dice) size(compact, paper int) int {
	if d.plain {
		return d.between(1, paper)
	}
	return d.between(1, compact)
}

func (d dice) vertexProblem() string {
	n := d.size(7, 4)
	return d.graph(n, d.oneIn(4), 1, 1) + d.weights("vertex_weights", n, -1, 5) + d.k(0, n+1)
}

var generators = map[string]func(d dice) string{
	"sat": func(d dice) string { return d.clauses("clauses", d.between(0, 16), d.between(1, 5)) },
	"maxsat": func(d dice) string {
		count, variables := d.between(1, 10), d.between(1, 5)
		return d.clauses("clauses", count, variables) + d.clauses("hard", d.IntN(6), variables) + dice{Rand: d.Rand}.weights("weights", count, 0, 5)
	},
	"qubo": func(d dice) string {
		return "constant = 3\nterms = " + list(d.between(1, 12), func() string {
			return fmt.Sprintf("[%d, %d, %d]", d.between(1, 6), d.between(1, 6), d.between(-5, 5))
		}) + "\n" + d.maybe("maximize = true") + d.k(-6, 6)
	},
	"ising": func(d dice) string {
		return fmt.Sprintf("offset = 3\nfields = [[%d, %d]]\ncouplings = ", d.between(1, 6), d.between(-5, 5)) + list(d.between(1, 12), func() string {
			i := d.between(1, 5)
			return fmt.Sprintf("[%d, %d, %d]", i, d.between(i+1, 6), d.between(-5, 5))
		}) + "\n" + d.maybe("maximize = true") + d.maybe(`sign = "minus"`) + d.k(-90, 90)
	},
	"potts": func(d dice) string {
		return d.graph(d.between(2, 5), d.oneIn(3), -3, 3) + fmt.Sprintln("phases =", d.between(2, 4)) + d.maybe(`clamps = {1 = 1}`) + d.maybe(`biases = {2 = [1, 2]}`)
	},
	"integer-program": func(d dice) string {
		n, bounds := d.between(1, 5), ""
		if n < 4 && d.oneIn(2) {
			bounds = "bounds = " + list(n, func() string {
				least := d.between(-2, 1)
				return fmt.Sprintf("[%d, %d]", least, least+d.between(0, 3))
			}) + "\n"
		}
		return bounds + d.maybe([]string{"minimize = ", "maximize = "}[d.IntN(2)]+d.numbers(n, -4, 4)) + "constraints = " + list(d.between(1, 3), func() string {
			return fmt.Sprintf("[%s, %q, %g]", d.numbers(n, -2, 3), []string{"=", "<=", ">="}[d.IntN(3)], float64(d.between(-1, 3))+0.5*float64(d.IntN(9)/8))
		})
	},
	"subset-sum": func(d dice) string {
		return fmt.Sprintf("numbers = %s\ntarget = %d", d.numbers(d.between(1, 6), -6, 12), d.between(-3, 20))
	},
	"knapsack": func(d dice) string {
		n := d.between(1, 6)
		return fmt.Sprintf("values = %s\nweights = %s\ncapacity = %d\n", d.numbers(n, 0, 9), d.numbers(n, 0, 6), d.IntN(14)) + d.k(0, 25)
	},
	"number-partition": func(d dice) string { return "numbers = " + d.numbers(d.between(1, 7), 1, 15) + "\n" + d.k(0, 2) },
	"job-sequencing": func(d dice) string {
		n := d.between(1, 4)
		return fmt.Sprintf("durations = %s\ndeadlines = %s\npenalties = %s\n", d.numbers(n, 1, 3), d.numbers(n, 0, 5), d.numbers(n, 0, 7)) + d.k(0, 6)
	},
	"hamilton-path":  func(d dice) string { return d.graph(d.size(4, 4), d.oneIn(2), 1, 1) },
	"hamilton-cycle": func(d dice) string { return d.graph(d.size(5, 4), d.oneIn(2), 1, 1) },
	"tsp": func(d dice) string {
		n := d.size(4, 3) + 1
		if d.oneIn(2) {
			return d.graph(n, d.oneIn(2), -2, 9)
		}
		return "distances = " + list(n, func() string { return d.numbers(n, 0, 20) }) + "\n" + d.k(10, 40)
	},
	"shortest-path": func(d dice) string {
		n := d.between(2, 4)
		return d.weightedUnlessPlain(n, d.oneIn(2)) + fmt.Sprintf("source = %d\ntarget = %d\n", d.between(1, n), d.between(1, n)) + d.k(0, 4)
	},
	"steiner-tree": func(d dice) string {
		n := d.between(1, 4)
		return d.graph(n, false, 0, 6) + "terminals = " + d.numbers(d.between(1, 4), 1, n) + "\n" + d.k(0, 8)
	},
	"clique":          dice.vertexProblem,
	"vertex-cover":    dice.vertexProblem,
	"independent-set": dice.vertexProblem,
	"set-packing": func(d dice) string {
		sets := d.size(7, 4)
		return d.sets(sets, 6) + d.weights("weights", sets, -1, 5) + d.k(0, 4)
	},
	"set-cover": func(d dice) string {
		sets := d.between(1, 7)
		return d.sets(sets, d.between(1, 5)) + dice{Rand: d.Rand}.weights("costs", sets, -1, 6) + d.k(1, 4)
	},
	"hitting-set": func(d dice) string {
		if d.oneIn(3) {
			return d.sets(d.between(1, 5), 5) + "exact = true"
		}
		return d.sets(d.between(1, 5), 6) + dice{Rand: d.Rand}.weights("costs", 6, 0, 6) + d.k(1, 3)
	},
	"exact-cover": func(d dice) string { return d.sets(d.between(1, 7), d.between(1, 5)) },
	"3d-matching": func(d dice) string {
		values := d.size(3, 2)
		return d.maybe(fmt.Sprint("values = ", values)) + "triples = " + list(d.between(1, 7), func() string { return d.numbers(3, 1, values) })
	},
	"coloring": func(d dice) string {
		return d.graph(d.between(1, 4), false, 1, 1) + fmt.Sprint("k = ", d.between(1, 5))
	},
	"chromatic-number": func(d dice) string { return d.graph(d.between(1, 4), false, 1, 1) + d.k(0, 3) },
	"clique-cover":     func(d dice) string { return d.graph(d.between(1, 4), false, 1, 1) + d.k(1, 3) },
	"feedback-node-set": func(d dice) string {
		n := d.size(4, 3)
		return d.graph(n, true, 1, 1) + d.weights("vertex_weights", n, 0, 5) + d.k(0, 2)
	},
	"feedback-arc-set": func(d dice) string { return d.weightedUnlessPlain(d.size(4, 3), true) + d.k(0, 3) },
	"max-cut":          func(d dice) string { return d.graph(d.between(1, 6), d.oneIn(4), -3, 5) + d.k(0, 12) },
	"min-cut": func(d dice) string {
		if d.oneIn(2) {
			return d.graph(d.between(1, 6), false, 0, 5) + d.k(0, 4)
		}
		return d.graph(d.between(3, 6), d.oneIn(3), 0, 5) + "source = 3\ntarget = 1"
	},
	"bisection": func(d dice) string {
		if d.oneIn(2) {
			return d.graph(d.between(1, 7), false, 1, 1) + d.k(0, 5)
		}
		return d.graph(d.between(1, 7), false, -2, 5)
	},
}
