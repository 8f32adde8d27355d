package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// generator writes a random problem file of about the given number of variables.
type generator func(random *rand.Rand, variables int) string

// families has, for each row of the defaults, the kinds of instance that it is fitted on.
var families = map[string]map[string]generator{
	"cut": {
		"sparse": cut(randomPairs(5), ones), "medium": cut(randomPairs(16), ones), "dense": cut(randomPairs(40), ones),
		"medium±": cut(randomPairs(16), signs), "dense±": cut(randomPairs(40), signs),
		"torus±": cut(torus, signs), "planar": cut(twoPlanar, ones), "planar±": cut(twoPlanar, signs),
	},
	"clique":   {"half": clique(0.5), "most": clique(0.9)},
	"qubo":     {"sparse": qubo(0.1), "dense": qubo(0.6)},
	"coloring": {"planted": coloring},
	"formula":  {"3-SAT": formula},
	"cover":    {"few sets each": cover(4, 1), "many sets each": cover(60, 1), "weighted": cover(20, 100)},
	"maxsat": {
		"3-loose": maxsat(3, 4.5, 0, flat), "3-medium": maxsat(3, 5.2, 0, flat), "3-tight": maxsat(3, 8, 0, flat), "4-loose": maxsat(4, 10.5, 0, flat),
		"partial-loose": maxsat(3, 2.6, 2, flat), "partial-medium": maxsat(3, 2, 3.5, flat), "partial-tight": maxsat(3, 5, 2, flat),
		"skewed": maxsat(3, 4.8, 0, skewed), "partial-skewed": maxsat(3, 2, 3, skewed),
	},
}

type pairs func(random *rand.Rand, vertices int) [][]int

func rows[T any](items []T) string { return strings.ReplaceAll(fmt.Sprint(items), " ", ", ") }

func ones(*rand.Rand) int         { return 1 }
func signs(random *rand.Rand) int { return 2*random.IntN(2) - 1 }

func randomPairs(degree float64) pairs {
	return func(random *rand.Rand, vertices int) (edges [][]int) {
		for a := range vertices {
			for b := range a {
				if random.Float64()*float64(vertices) < degree {
					edges = append(edges, []int{a + 1, b + 1})
				}
			}
		}
		return edges
	}
}

func torus(_ *rand.Rand, vertices int) (edges [][]int) {
	width := int(math.Sqrt(float64(vertices) / 2))
	height := vertices / width
	for v := range width * height {
		edges = append(edges, []int{v + 1, v/width*width + (v+1)%width + 1}, []int{v + 1, (v+width)%(width*height) + 1})
	}
	return edges
}

// twoPlanar joins two triangulations, each grown by putting a vertex into a random face. Their degrees vary widely.
func twoPlanar(random *rand.Rand, vertices int) (edges [][]int) {
	seen := map[[2]int]bool{}
	for range 2 {
		faces := [][3]int{{1, 2, 3}, {1, 2, 3}}
		for v := 4; v <= vertices; v++ {
			chosen := random.IntN(len(faces))
			f := faces[chosen]
			faces[chosen], faces = [3]int{f[0], f[1], v}, append(faces, [3]int{f[0], f[2], v}, [3]int{f[1], f[2], v})
			for _, corner := range f {
				if !seen[[2]int{corner, v}] {
					seen[[2]int{corner, v}], edges = true, append(edges, []int{corner, v})
				}
			}
		}
	}
	return edges
}

func cut(graph pairs, weight func(*rand.Rand) int) generator {
	return func(random *rand.Rand, vertices int) string {
		edges := graph(random, vertices)
		for i := range edges {
			edges[i] = append(edges[i], weight(random))
		}
		return "problem = 'max-cut'\nedges = " + rows(edges)
	}
}

func clique(density float64) generator {
	return func(random *rand.Rand, vertices int) string {
		return "problem = 'clique'\nedges = " + rows(randomPairs(density*float64(vertices))(random, vertices))
	}
}

func qubo(density float64) generator {
	return func(random *rand.Rand, variables int) string {
		terms := randomPairs(density*float64(variables))(random, variables)
		for v := range variables {
			terms = append(terms, []int{v + 1, v + 1})
		}
		for i := range terms {
			terms[i] = append(terms[i], signs(random)*(1+random.IntN(100)))
		}
		return "problem = 'qubo'\nterms = " + rows(terms)
	}
}

// coloring hides three colours in a graph of the mean degree at which they are hardest to find.
func coloring(random *rand.Rand, vertices int) string {
	var edges [][]int
	for _, edge := range randomPairs(4.8*1.5)(random, vertices) {
		if edge[0]%3 != edge[1]%3 {
			edges = append(edges, edge)
		}
	}
	return "problem = 'coloring'\nk = 3\nedges = " + rows(edges)
}

func subsets(random *rand.Rand, count, size, of int) (sets [][]int) {
	for range count {
		set := random.Perm(of)[:min(size, of)]
		for i := range set {
			set[i]++
		}
		sets = append(sets, set)
	}
	return sets
}

func randomClauses(random *rand.Rand, count, length, variables int) [][]int {
	clauses := subsets(random, count, length, variables)
	for _, clause := range clauses {
		for i := range clause {
			clause[i] *= signs(random)
		}
	}
	return clauses
}

// formula is a little below the threshold, so that most can be satisfied.
func formula(random *rand.Rand, variables int) string {
	return "problem = 'sat'\nclauses = " + rows(randomClauses(random, variables*42/10, 3, variables))
}

// flat and skewed draw weights from 1 to 1,000: evenly, and evenly in their logarithm.
func flat(random *rand.Rand) int   { return 1 + random.IntN(1000) }
func skewed(random *rand.Rand) int { return int(math.Round(math.Pow(1000, random.Float64()))) }

// maxsat has so many soft and hard clauses for each variable.
func maxsat(length int, soft, hard float64, weight func(*rand.Rand) int) generator {
	return func(random *rand.Rand, variables int) string {
		clauses := func(each float64) [][]int {
			return randomClauses(random, int(each*float64(variables)), length, variables)
		}
		softOnes := clauses(soft)
		weights := make([]int, len(softOnes))
		for i := range weights {
			weights[i] = weight(random)
		}
		return "problem = 'maxsat'\nclauses = " + rows(softOnes) + "\nweights = " + rows(weights) + "\nhard = " + rows(clauses(hard))
	}
}

// cover has elements that are each in so many sets, which cost from 1 to highestCost.
func cover(setsEach, highestCost int) generator {
	return func(random *rand.Rand, sets int) string {
		// A hitting set is a cover with the roles of sets and elements exchanged.
		elements := subsets(random, max(8*sets/setsEach, 40), setsEach, sets)
		text := "problem = 'hitting-set'\nsets = " + rows(elements) + "\n[costs]\n"
		for _, set := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(elements...)))) {
			text += fmt.Sprintf("%d = %d\n", set, 1+random.IntN(highestCost))
		}
		return text
	}
}
