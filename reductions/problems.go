package reductions

import (
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// problem is an instance of one problem. Its methods meet in a candidate: a list
// of indexes, such as the chosen vertices or the cities in order.
type problem interface {
	// encode builds the model or the graph, and returns how to read its states.
	encode(e *encoder) (decoder, error)
	// validate judges a candidate by the instance alone. It may use nothing that encode uses.
	validate(candidate []int) (objective float64, err error)
	// describe puts a valid candidate in the user's terms.
	describe(candidate []int) Solution
}

// decoder reads a candidate from the states of a graph's nodes.
type decoder func(states []ir.State) ([]int, error)

// goal is the sign that makes a lower score better. Answers to a yes/no problem are all equal.
type goal float64

const (
	decide   goal = 0
	minimize goal = 1
	maximize goal = -1
)

// entry is a row of the table of problems.
type entry struct {
	name, summary string
	// data is what the problem takes from a standard file; DocumentKind if only TOML holds it.
	data content.Kind
	// keys are its own keys in a problem file.
	keys string
	goal goal
	// headline announces an answer; %s stands for the objective, and (s) for a plural.
	headline string
	read     func(*input) problem
}

const (
	graphKeys    = "edges vertices directed drop_loops"
	weightedKeys = graphKeys + " vertex_weights"
	setKeys      = "sets elements"
)

var table = []entry{
	{"sat", "satisfy a CNF formula with clauses of any length", content.CNFKind, "clauses variables", decide, "all clauses are satisfied", readSAT},
	{"maxsat", "falsify the least weight of soft clauses", content.CNFKind, "clauses weights hard variables", minimize, "falsified weight %s", readMaxSAT},
	{"qubo", "minimise a quadratic function of 0-1 variables", content.QUBOKind, "terms constant maximize off_diagonal", minimize, "value %s", readQUBO},
	{"ising", "minimise the energy of spins with couplings and fields", content.QUBOKind, "couplings fields offset maximize sign off_diagonal", minimize, "energy %s", readIsing},
	{"potts", "minimise the energy of a graph with 2, 3 or 4 phases", content.GraphKind, graphKeys + " phases clamps biases", minimize, "energy %s", readPotts},
	{"integer-program", "optimise over bounded integers under linear constraints", content.ProgramKind, "constraints minimize maximize variables bounds", minimize, "all constraints hold, with objective %s", readProgram},
	{"subset-sum", "pick numbers that add up to a target", content.DocumentKind, "numbers target names", decide, "a subset with sum %s", readSubsetSum},
	{"knapsack", "pack the most value within a capacity", content.ItemsKind, "values weights capacity names", maximize, "a packing of value %s", readKnapsack},
	{"number-partition", "split numbers into two parts of nearest sums", content.DocumentKind, "numbers names", minimize, "two parts that differ by %s", readPartition},
	{"job-sequencing", "order jobs for the least penalty of missed deadlines", content.DocumentKind, "durations deadlines penalties names", minimize, "an order with penalty %s", readJobs},
	{"hamilton-path", "find a path through every vertex", content.GraphKind, graphKeys, decide, "a path through every vertex", readHamiltonPath},
	{"hamilton-cycle", "find a cycle through every vertex", content.GraphKind, graphKeys, decide, "a cycle through every vertex", readHamiltonCycle},
	{"tsp", "find the shortest round trip through all cities", content.CitiesKind, graphKeys + " cities distances", minimize, "a tour of length %s", readTSP},
	{"shortest-path", "find the shortest path from source to target", content.GraphKind, graphKeys + " source target", minimize, "a path of length %s", readShortestPath},
	{"steiner-tree", "find the lightest tree that joins the terminals", content.GraphKind, graphKeys + " terminals", minimize, "a tree of weight %s", readSteiner},
	{"clique", "find the most vertices that are all joined", content.GraphKind, weightedKeys, maximize, "a clique of size %s", readClique},
	{"vertex-cover", "find the fewest vertices that touch every edge", content.GraphKind, weightedKeys, minimize, "a cover of size %s", readVertexCover},
	{"independent-set", "find the most vertices with no edge among them", content.GraphKind, weightedKeys, maximize, "an independent set of size %s", readIndependentSet},
	{"set-packing", "find the most sets that share no element", content.SetsKind, setKeys + " weights", maximize, "a packing of size %s", readSetPacking},
	{"set-cover", "find the cheapest sets that contain every element", content.SetsKind, setKeys + " costs", minimize, "a cover of cost %s", readSetCover},
	{"hitting-set", "find the fewest elements that meet every set", content.SetsKind, setKeys + " costs exact", minimize, "a hitting set of size %s", readHittingSet},
	{"exact-cover", "pick sets that contain every element exactly once", content.SetsKind, setKeys, decide, "an exact cover by %s set(s)", readExactCover},
	{"3d-matching", "pick triples that use every value once in each place", content.DocumentKind, "triples values", decide, "a matching of %s triple(s)", readMatching},
	{"coloring", "give k colours so that neighbours differ", content.GraphKind, graphKeys, decide, "a proper colouring with %s colour(s)", readColoring},
	{"chromatic-number", "colour with the fewest colours", content.GraphKind, graphKeys, minimize, "a proper colouring with %s colour(s)", readChromatic},
	{"clique-cover", "split the vertices into the fewest cliques", content.GraphKind, graphKeys, minimize, "a split into %s clique(s)", readCliqueCover},
	{"feedback-node-set", "remove the fewest vertices to break all directed cycles", content.GraphKind, weightedKeys, minimize, "a feedback set of size %s", readFeedbackNodes},
	{"feedback-arc-set", "remove the lightest arcs to break all directed cycles", content.GraphKind, graphKeys, minimize, "a feedback set of weight %s", readFeedbackArcs},
	{"max-cut", "split the vertices to cut the most weight", content.GraphKind, graphKeys, maximize, "a cut of weight %s", readMaxCut},
	{"min-cut", "split the vertices, or source from target, cutting the least", content.GraphKind, graphKeys + " source target", minimize, "a cut of weight %s", readMinCut},
	{"bisection", "split the vertices into halves, cutting the least", content.GraphKind, graphKeys, minimize, "a bisection that cuts %s", readBisection},
	{"maze", "find the route through a maze drawn as text", content.DocumentKind, "maze ground_state", decide, "a route of %s step(s)", readMaze},
	{"logic", "evaluate a circuit of logic gates", content.DocumentKind, "inputs gates", decide, "every gate agrees with its inputs", readLogic},
}

// Problem describes one of the problems.
type Problem struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Keys are the problem's own keys in a problem file.
	Keys []string `json:"keys"`
}

// Problems lists every problem.
func Problems() []Problem {
	problems := make([]Problem, len(table))
	for i, e := range table {
		problems[i] = Problem{e.name, e.summary, strings.Fields(e.keys)}
	}
	return problems
}

// CheckName returns an error that suggests a near name, unless a problem has this one.
func CheckName(name string) error {
	_, err := lookup(name)
	return err
}

func lookup(name string) (*entry, error) {
	if i := slices.IndexFunc(table, func(e entry) bool { return e.name == name }); i >= 0 {
		return &table[i], nil
	}
	names := make([]string, len(table))
	for i, e := range table {
		names[i] = e.name
	}
	return nil, fmt.Errorf("unknown problem %.60q; %s", name, document.Suggest(name, names))
}

// Format describes a file format that [Load] reads.
type Format struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

// Formats lists every file format.
func Formats() []Format {
	var all []Format
	for _, f := range formats.Formats() {
		all = append(all, Format{f.Name, f.Summary})
	}
	return all
}
