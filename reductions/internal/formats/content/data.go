package content

// Kind is the sort of data that a format holds or a problem needs.
type Kind int

// The kinds of data. Each but the first two and the last names a field of [Data].
const (
	// AnyKind says that the caller does not know what it needs.
	AnyKind Kind = iota
	// DocumentKind is a TOML problem or oscgen's IR, which the caller parses.
	DocumentKind
	GraphKind
	CNFKind
	CitiesKind
	SetsKind
	QUBOKind
	ProgramKind
	ItemsKind
	// MatrixKind is a matrix that was not read, because its meaning depends on the problem.
	MatrixKind
)

// String names the kind as a noun phrase, for messages.
func (k Kind) String() string {
	return [...]string{"any data", "an oscgen document", "a graph", "clauses", "distances between cities",
		"a family of sets", "a quadratic model", "an integer program", "a list of items", "a matrix"}[k]
}

// Data is the content of a file. The one field that Kind names is set; for
// [DocumentKind], none is.
type Data struct {
	// Format is the name of the format that was read.
	Format string
	Kind   Kind
	// Problem is the problem that the file implies, or "" if it leaves that open.
	Problem string
	// Title is the name that the file gives itself, if any. It is untrusted text.
	Title string
	// Notes tell the user what the reader decided, such as merging repeated edges.
	Notes []string

	Graph   *Graph
	CNF     *CNF
	Cities  *Cities
	Sets    *SetSystem
	QUBO    *QUBO
	Program *Program
	Items   *Items
}

// Graph is a graph without parallel edges. Self-loops are kept.
type Graph struct {
	// Labels name the vertices, isolated ones included, as the file does.
	Labels []string
	// Edges are in the order of their first mention.
	Edges    []Edge
	Directed bool
	// Weighted says that the file gives edge weights; otherwise they are all 1.
	Weighted bool
	// VertexWeights has one weight per vertex, or is nil if the file gives none.
	VertexWeights []float64
	// Terminals are the vertices that the file marks: those a Steiner tree must
	// join, or a flow network's source and then its sink.
	Terminals []int32
}

// Edge joins two vertices, given as indexes into [Graph.Labels].
type Edge struct {
	From, To int32
	// Weight may be zero or negative.
	Weight float64
	// Line is where the file first mentions the edge.
	Line int32
}

// CNF is a formula over the variables 1 to Variables.
type CNF struct {
	Variables int
	// Clauses hold signed DIMACS literals as the file gives them: a clause may
	// be empty, repeat a literal or hold both signs of a variable.
	Clauses [][]int32
	// Weights and Hard have one item per clause, or are both nil for plain CNF.
	// A soft clause has a weight of zero or more; a hard clause has weight zero.
	Weights []float64
	Hard    []bool
}

// Cities is a complete table of distances.
type Cities struct {
	Labels []string
	// Symmetric says that every distance is the same in both directions.
	Symmetric bool
	// Distance takes indexes into Labels, and is 0 from a city to itself.
	// For a file of coordinates it is computed on each call.
	Distance func(from, to int) float64
	// Coordinates place each city for drawing, as x to the right and y upwards.
	// They are nil if the file gives no places.
	Coordinates [][2]float64
}

// SetSystem is a family of subsets of some elements.
type SetSystem struct {
	// Elements are labels; an element need not be in any set.
	Elements []string
	Sets     []Set
}

// Set is one set of a [SetSystem].
type Set struct {
	Label string
	// Cost is 1 where the file gives none.
	Cost float64
	// Members are indexes into [SetSystem.Elements], ascending and distinct.
	Members []int32
}

// Domain is the pair of values that the variables of a [QUBO] take. The names are dimod's.
type Domain string

// The domains.
const (
	Binary Domain = "BINARY" // 0 or 1
	Spin   Domain = "SPIN"   // −1 or 1
)

// QUBO is a quadratic model: Offset plus the sum of Weight·x[I]·x[J] over Terms, in which a
// term with I = J is Weight·x[I]. Any doubling that the format implies is already in the weights.
type QUBO struct {
	// Labels name the variables as the file numbers them.
	Labels []string
	Terms  []QUBOTerm
	Offset float64
	// Domain is "" if the file does not say.
	Domain Domain
}

// QUBOTerm is one product of a [QUBO]. I ≤ J, and no pair comes twice.
type QUBOTerm struct {
	I, J   int32
	Weight float64
}

// Program has integer variables, linear constraints and an objective that may be quadratic.
type Program struct {
	// Variables are names.
	Variables []string
	// Bounds has the least and the greatest value of each variable, or is nil if all are 0 or 1.
	Bounds   [][2]float64
	Maximize bool
	// The objective is Constant, plus the sum of Objective[i]·x[i], plus that of Weight·x[I]·x[J] over
	// Products. Objective has one item per variable, all zero if the file asks only for feasibility.
	Objective []float64
	Products  []QUBOTerm
	Constant  float64
	// Rows include one for each variable that the file's bounds fix at 0 or 1.
	Rows []Row
}

// Row is the constraint "sum of Terms, Relation, RHS".
type Row struct {
	// Name is "" where the format has none.
	Name string
	// Terms name each variable at most once. There may be none.
	Terms    []Term
	Relation Relation
	RHS      float64
	Line     int32
}

// Term is a multiple of a variable, given as an index into [Program.Variables].
type Term struct {
	Variable    int32
	Coefficient float64
}

// Relation compares the two sides of a [Row].
type Relation string

// The relations.
const (
	Equal   Relation = "="
	AtMost  Relation = "<="
	AtLeast Relation = ">="
)

// Items are what a knapsack may hold.
type Items struct {
	Labels []string
	// Values are zero or more, and Weights are also whole.
	Values, Weights []float64
	// Capacity is nil if the file gives none.
	Capacity *float64
}
