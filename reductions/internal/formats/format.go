package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/cities"
	"github.com/oscgen/oscgen/reductions/internal/formats/clauses"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/families"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/items"
	"github.com/oscgen/oscgen/reductions/internal/formats/matrices"
	"github.com/oscgen/oscgen/reductions/internal/formats/programs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// Format describes one file format.
type Format struct {
	// Name is the value of --format.
	Name    string
	Summary string
	// Kind is the data that the format holds. [Data.Kind] has the last word: a
	// TSPLIB file of type HCP holds a graph.
	Kind content.Kind
	// Problem is the problem that the format implies, or "" if it leaves that
	// open. [Data.Problem] has the last word.
	Problem string

	parse func(*scan.Parser)
}

// The names of the formats that the caller parses.
const (
	TOML = "toml"
	IR   = "ir"
)

// Formats lists every format.
func Formats() []Format {
	return append([]Format{
		{TOML, "oscgen's problem file", content.DocumentKind, "", nil},
		{IR, "oscgen's Potts graph, as JSON", content.DocumentKind, "", nil},
		{"cnf", "DIMACS CNF", content.CNFKind, "sat", clauses.ParseCNF},
		{"wcnf", "weighted CNF, with a header or in the style of 2022", content.CNFKind, "maxsat", clauses.ParseWCNF},
		{"dimacs", "DIMACS graph: col, clq, shortest path, maximum flow", content.GraphKind, "", graphs.ParseDIMACSGraph},
		{"rudy", "Gset and rudy graph: n m, then i j weight", content.GraphKind, "max-cut", graphs.ParseRudy},
		{"pace", "PACE graph: p td n m, then i j", content.GraphKind, "", graphs.ParsePACE},
		{"metis", "METIS and Chaco neighbour lists", content.GraphKind, "", graphs.ParseMETIS},
		{"mtx", "Matrix Market matrix", content.GraphKind, "", matrices.ParseMatrixMarket},
		{"stp", "SteinLib and PACE Steiner tree", content.GraphKind, "steiner-tree", graphs.ParseSTP},
		{"edges", "edge list: two labels and an optional weight to a line", content.GraphKind, "", graphs.ParseEdgeList},
		{"csv", "edge table separated by commas, semicolons or tabs", content.GraphKind, "", graphs.ParseCSV},
		{"tsplib", "TSPLIB: TSP, ATSP and HCP", content.CitiesKind, "tsp", cities.ParseTSPLIB},
		{"coordinates", "places in a plane: an optional name, x and y to a line", content.CitiesKind, "tsp", cities.ParsePlaces},
		{"scp", "OR-Library set cover, row by row", content.SetsKind, "set-cover", families.ParseSCP},
		{"rail", "OR-Library set cover, column by column", content.SetsKind, "set-cover", families.ParseRail},
		{"triples", "Steiner triple covering", content.SetsKind, "set-cover", families.ParseTriples},
		{"hgr", "PACE hitting set: p hs n m, then a set to a line", content.SetsKind, "hitting-set", families.ParseHittingSet},
		{"biqmac", "Biq Mac sparse QUBO: n m, then i j q", content.QUBOKind, "qubo", matrices.ParseBiqMac},
		{"qbsolv", "qbsolv QUBO: p qubo", content.QUBOKind, "qubo", matrices.ParseQbsolv},
		{"coo", "QUBO or Ising model: i j value to a line, as dimod writes it", content.QUBOKind, "", matrices.ParseCOO},
		{"dimod", "dimod's binary quadratic model, as JSON", content.QUBOKind, "", matrices.ParseDimodJSON},
		{"matrix", "square matrix with a row to a line, as text or CSV", content.MatrixKind, "", matrices.ParseText},
		{"npy", "square matrix in NumPy's .npy", content.MatrixKind, "", matrices.ParseNPY},
		{"knapsack", "knapsack: the number of items, the capacity, then value and weight", content.ItemsKind, "knapsack", items.ParseKnapsack},
		{"lp", "integer program in CPLEX's LP format", content.ProgramKind, "integer-program", programs.ParseLP},
		{"opb", "linear pseudo-Boolean constraints", content.ProgramKind, "integer-program", programs.ParseOPB},
		{"mps", "integer program in fixed or free MPS", content.ProgramKind, "integer-program", programs.ParseMPS},
	}, libraryGraphFormats...)
}

// aliases are other names for formats: those of their files and collections.
var aliases = map[string]string{
	"json": IR, "col": "dimacs", "clq": "dimacs", "gset": "rudy", "mc": "rudy", "gr": "pace", "graph": "metis",
	"chaco": "metis", "edgelist": "edges", "tsv": "csv", "tsp": "tsplib", "atsp": "tsplib", "hcp": "tsplib",
	"orlib": "scp", "stein": "triples", "sparse": "biqmac", "bqp": "biqmac", "qs": "biqmac", "bqm": "dimod", "kp": "knapsack",
	"dense": "matrix", "xy": "coordinates",
}

// Lookup returns the format with a name or a usual file extension.
func Lookup(name string) (Format, error) {
	wanted := strings.ToLower(name)
	wanted = cmp.Or(aliases[wanted], libraryGraphAliases[wanted], wanted)
	var names []string
	for _, format := range Formats() {
		if format.Name == wanted {
			return format, nil
		}
		names = append(names, format.Name)
	}
	return Format{}, fmt.Errorf("unknown format %s; the formats are %s", source.Quote(name), strings.Join(names, ", "))
}

// Parse reads text in the format that the options name or the content shows. For
// [TOML] and [IR] it returns only the format's name and [DocumentKind].
func Parse(text source.Text, options scan.Options) (*content.Data, error) {
	if options.Format != "" {
		format, err := Lookup(options.Format)
		if err != nil {
			return nil, err
		}
		return format.read(text, options)
	}
	found, err := detect(text, options)
	if err != nil {
		return nil, err
	}
	data, err := found.read(text, options)
	if fault, ok := errors.AsType[*source.Error](err); ok && found.unmarked {
		fault.Err = fmt.Errorf("%w (read as %s; if it is another format, name it with --format)", fault.Err, found.Name)
	}
	if err == nil && found.doubt != "" {
		data.Notes = append(data.Notes, found.doubt)
	}
	return data, err
}

func (f Format) read(text source.Text, options scan.Options) (*content.Data, error) {
	if err := text.CheckNotEmpty(); err != nil {
		return nil, err
	}
	data := &content.Data{Format: f.Name, Kind: f.Kind, Problem: f.Problem, Notes: slices.Clone(text.Notes)}
	if text.Binary && binaryFormat(text) != f.Name {
		return nil, source.Errorf(text.Name, 0, "this is binary data, not %s; leave out --format", f.Name)
	}
	if f.parse == nil {
		return data, nil
	}
	p := scan.NewParser(text, options, data)
	if f.parse(p); p.Err == nil {
		f.interpret(p, text)
	}
	if fault, ok := errors.AsType[*source.Error](p.Err); ok && data.Kind == content.GraphKind && options.Want == content.QUBOKind && (f.Name == "edges" || f.Name == "csv") {
		fault.Err = fmt.Errorf(`%w. A list of terms has rows "i j value", with a field or linear term as "i i value"; a square matrix takes --format matrix`, fault.Err)
	}
	if p.Err != nil {
		return nil, p.Err
	}
	return data, nil
}

// interpret makes what the problem wants of a graph or a matrix, and reads what its comments add.
func (f Format) interpret(p *scan.Parser, text source.Text) {
	switch data := p.Data; {
	case data.Kind == content.GraphKind && p.Options.Want == content.QUBOKind:
		data.Problem = ""
		matrices.AsQuadratic(p)
	case f.Kind == content.MatrixKind && p.Options.Want == content.AnyKind:
		data.Kind, data.Graph = content.MatrixKind, nil
	}
	if p.Err == nil && !text.Binary && (p.Data.QUBO != nil || p.Data.Graph != nil) {
		matrices.ReadComments(p, text.Content)
	}
}
