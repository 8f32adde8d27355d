package problems

import (
	"fmt"
	"slices"

	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Problem is an instance of one problem. Its methods meet in a candidate: a list
// of indexes, such as the chosen vertices or the cities in order.
type Problem interface {
	// Encode builds the model or the graph, and returns how to read its states.
	Encode(e *encoding.Encoder) (encoding.Decoder, error)
	// Validate judges a candidate by the instance alone. It may use nothing that encode uses.
	Validate(candidate []int) (objective float64, err error)
	// Describe puts a valid candidate in the user's terms.
	Describe(candidate []int) answers.Solution
}

// Entry is a row of the table of problems.
type Entry struct {
	Name, Summary string
	// Data is what the problem takes from a standard file; DocumentKind if only TOML holds it.
	Data content.Kind
	// Keys are its own keys in a problem file.
	Keys string
	Goal reading.Goal
	// Headline announces an answer; %s stands for the objective, and (s) for a plural.
	Headline string
	Read     func(*reading.Input) Problem
}

const (
	graphKeys    = "edges vertices directed drop_loops"
	weightedKeys = graphKeys + " vertex_weights"
	setKeys      = "sets elements"
)

// All is the table of problems.
var All = []Entry{
	{"sat", "satisfy a CNF formula with clauses of any length", content.CNFKind, "clauses variables", reading.Decide, "all clauses are satisfied", readSAT},
	{"maxsat", "falsify the least weight of soft clauses", content.CNFKind, "clauses weights hard variables", reading.Minimize, "falsified weight %s", readMaxSAT},
	{"qubo", "minimise a quadratic function of 0-1 variables", content.QUBOKind, "terms constant maximize off_diagonal", reading.Minimize, "value %s", readQUBO},
	{"ising", "minimise the energy of spins with couplings and fields", content.QUBOKind, "couplings fields offset maximize sign off_diagonal", reading.Minimize, "energy %s", readIsing},
	{"potts", "minimise the energy of a graph with 2, 3 or 4 phases", content.GraphKind, graphKeys + " phases clamps biases", reading.Minimize, "energy %s", readPotts},
	{"integer-program", "optimise over bounded integers under linear constraints", content.ProgramKind, "constraints minimize maximize variables bounds", reading.Minimize, "all constraints hold, with objective %s", readProgram},
	{"subset-sum", "pick numbers that add up to a target", content.DocumentKind, "numbers target names", reading.Decide, "a subset with sum %s", readSubsetSum},
	{"knapsack", "pack the most value within a capacity", content.ItemsKind, "values weights capacity names", reading.Maximize, "a packing of value %s", readKnapsack},
	{"number-partition", "split numbers into two parts of nearest sums", content.DocumentKind, "numbers names", reading.Minimize, "two parts that differ by %s", readPartition},
	{"job-sequencing", "order jobs for the least penalty of missed deadlines", content.DocumentKind, "durations deadlines penalties names", reading.Minimize, "an order with penalty %s", readJobs},
	{"hamilton-path", "find a path through every vertex", content.GraphKind, graphKeys, reading.Decide, "a path through every vertex", readHamiltonPath},
	{"hamilton-cycle", "find a cycle through every vertex", content.GraphKind, graphKeys, reading.Decide, "a cycle through every vertex", readHamiltonCycle},
	{"tsp", "find the shortest round trip through all cities", content.CitiesKind, graphKeys + " cities distances", reading.Minimize, "a tour of length %s", readTSP},
	{"shortest-path", "find the shortest path from source to target", content.GraphKind, graphKeys + " source target", reading.Minimize, "a path of length %s", readShortestPath},
	{"steiner-tree", "find the lightest tree that joins the terminals", content.GraphKind, graphKeys + " terminals", reading.Minimize, "a tree of weight %s", readSteiner},
	{"clique", "find the most vertices that are all joined", content.GraphKind, weightedKeys, reading.Maximize, "a clique of size %s", readClique},
	{"vertex-cover", "find the fewest vertices that touch every edge", content.GraphKind, weightedKeys, reading.Minimize, "a cover of size %s", readVertexCover},
	{"independent-set", "find the most vertices with no edge among them", content.GraphKind, weightedKeys, reading.Maximize, "an independent set of size %s", readIndependentSet},
	{"set-packing", "find the most sets that share no element", content.SetsKind, setKeys + " weights", reading.Maximize, "a packing of size %s", readSetPacking},
	{"set-cover", "find the cheapest sets that contain every element", content.SetsKind, setKeys + " costs", reading.Minimize, "a cover of cost %s", readSetCover},
	{"hitting-set", "find the fewest elements that meet every set", content.SetsKind, setKeys + " costs exact", reading.Minimize, "a hitting set of size %s", readHittingSet},
	{"exact-cover", "pick sets that contain every element exactly once", content.SetsKind, setKeys, reading.Decide, "an exact cover by %s set(s)", readExactCover},
	{"3d-matching", "pick triples that use every value once in each place", content.DocumentKind, "triples values", reading.Decide, "a matching of %s triple(s)", readMatching},
	{"coloring", "give k colours so that neighbours differ", content.GraphKind, graphKeys, reading.Decide, "a proper colouring with %s colour(s)", readColoring},
	{"chromatic-number", "colour with the fewest colours", content.GraphKind, graphKeys, reading.Minimize, "a proper colouring with %s colour(s)", readChromatic},
	{"clique-cover", "split the vertices into the fewest cliques", content.GraphKind, graphKeys, reading.Minimize, "a split into %s clique(s)", readCliqueCover},
	{"feedback-node-set", "remove the fewest vertices to break all directed cycles", content.GraphKind, weightedKeys, reading.Minimize, "a feedback set of size %s", readFeedbackNodes},
	{"feedback-arc-set", "remove the lightest arcs to break all directed cycles", content.GraphKind, graphKeys, reading.Minimize, "a feedback set of weight %s", readFeedbackArcs},
	{"max-cut", "split the vertices to cut the most weight", content.GraphKind, graphKeys, reading.Maximize, "a cut of weight %s", readMaxCut},
	{"min-cut", "split the vertices, or source from target, cutting the least", content.GraphKind, graphKeys + " source target", reading.Minimize, "a cut of weight %s", readMinCut},
	{"bisection", "split the vertices into halves, cutting the least", content.GraphKind, graphKeys, reading.Minimize, "a bisection that cuts %s", readBisection},
	{"maze", "find the route through a maze drawn as text", content.DocumentKind, "maze ground_state", reading.Decide, "a route of %s step(s)", readMaze},
	{"logic", "evaluate a circuit of logic gates", content.DocumentKind, "inputs gates", reading.Decide, "every gate agrees with its inputs", readLogic},
}

// Lookup returns the problem with a name, or an error that suggests a near one.
func Lookup(name string) (*Entry, error) {
	if i := slices.IndexFunc(All, func(e Entry) bool { return e.Name == name }); i >= 0 {
		return &All[i], nil
	}
	names := make([]string, len(All))
	for i, e := range All {
		names[i] = e.Name
	}
	return nil, fmt.Errorf("unknown problem %.60q; %s", name, document.Suggest(name, names))
}

// Takes reports whether a problem can be read from a file's data.
func (e *Entry) Takes(data *content.Data) bool {
	switch data.Kind {
	case content.DocumentKind:
		return false
	case content.GraphKind, content.MatrixKind:
		// Either is read anew as a quadratic model once that is wanted.
		return e.Data == content.GraphKind || e.Data == content.CitiesKind || e.Data == content.QUBOKind
	case content.QUBOKind:
		domain := data.QUBO.Domain
		return e.Name == "qubo" && domain != content.Spin || e.Name == "ising" && domain != content.Binary || e.Name == "potts" && domain == content.Spin
	case content.ProgramKind:
		return e.Data == content.ProgramKind || e.Name == "qubo" && isQUBO(data.Program) || e.Name == "knapsack" && isKnapsack(data.Program)
	}
	return e.Data == data.Kind
}

type (
	// Graph is what many problems embed.
	Graph = content.Graph
	// Edge is one of its edges.
	Edge = content.Edge
)
