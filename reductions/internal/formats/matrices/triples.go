package matrices

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// ParseBiqMac reads "n m" and then m entries. As a QUBO they are one triangle of a symmetric
// matrix Q in x'Qx, so an entry off the diagonal counts twice. As an Ising model each counts once.
func ParseBiqMac(p *scan.Parser) {
	r := &graphs.Reader{Parser: p}
	r.FirstLine()
	instances := 1.0
	if ahead := *p; ahead.Field() != "" && !ahead.More() {
		instances = r.Size("the number of instances") // as OR-Library's files start
		r.NextLine()
	}
	r.SetSizes(r.Size("the number of variables"), r.Size("the number of entries"))
	r.EndLine("the numbers of variables and entries")
	if instances > 1 {
		keepFirstInstance(r, instances)
	}
	r.ReadEdgesFromZeroOrOne("variable")
	r.CheckCount(r.HeaderLine, r.Promised, len(r.Graph.Edges), "entry")
	requireValues(r)
	counted := p.Options.OffDiagonal
	if !p.Options.Spins {
		counted = cmp.Or(counted, scan.Twice)
	}
	finishQuadratic(p, &r.Graph, counted, false)
}

func keepFirstInstance(r *graphs.Reader, instances float64) {
	ahead := *r.Parser
	for left := r.Promised; left > 0 && ahead.NextLine(); {
		left--
	}
	r.Unread = r.Unread[:len(r.Unread)-len(ahead.Unread)]
	r.Note("the file holds %.0f instances, and only the first was read; the others follow line %d", instances, ahead.Line)
}

func requireValues(r *graphs.Reader) {
	if entries := r.Graph.Edges; len(entries) > 0 && !r.Graph.Weighted {
		r.FailAt(int(entries[0].Line), "the entry has no value; expected two variables and a number")
	}
}

// ParseQbsolv reads terms over variables that are numbered from 0 and may
// leave gaps. Each term counts once.
func ParseQbsolv(p *scan.Parser) {
	r := &graphs.Reader{Parser: p}
	r.ProblemLine("p qubo 0 MAXNODES NODES COUPLERS", "qubo")
	r.Field() // the topology
	span, nodes, couplers := r.Size("the largest number of nodes"), r.Size("the number of nodes"), r.Size("the number of couplers")
	r.SetSizes(span, nodes+couplers)
	r.EndLine("the header")
	diagonal := 0
	for r.NextLine() {
		i, j := r.Whole("variable", 0, r.Vertices-1), r.Whole("variable", 0, r.Vertices-1)
		r.FinishEdge(int32(i), int32(j))
		if i == j {
			diagonal++
		}
	}
	r.CheckCount(r.HeaderLine, int(nodes), diagonal, "node")
	r.CheckCount(r.HeaderLine, int(couplers), len(r.Graph.Edges)-diagonal, "coupler")
	requireValues(r)
	labelUsedVariables(r)
	finishQuadratic(p, &r.Graph, p.Options.OffDiagonal, false)
}

// ParseCOO reads rows of "i j value" without a header, as dimod writes them.
func ParseCOO(p *scan.Parser) {
	r, dimod := &graphs.Reader{Parser: p}, DeclaresDomain(p.Unread)
	table := scan.OpenTable(p)
	numbers := scan.Decimals{Parser: p, Separator: table.Separator, Noun: "value"}
	for titles := 0; table.NextRow(); {
		switch cells := table.Cells; {
		case len(r.Graph.Edges) == 0 && !source.IsNumber(cells[0]) && (len(cells) != 3 || !scan.LooksNumeric(cells[2])) && titles < mostTitles:
			titles++
			p.Note("line %d was skipped as a title or header", table.RowLine)
		case len(cells) != 3:
			p.Fail("expected two variables and a value, as in \"1 2 -0.5\", or \"1 1 3\" for a linear term, not %s", source.Quote(strings.Join(cells, " ")))
		default:
			r.AddEdge(variableNumber(p, cells[0]), variableNumber(p, cells[1]), numbers.Read(cells[2]), true)
		}
	}
	if numbers.Check(); len(r.Graph.Edges) == 0 {
		p.Fail("the file has no entries; expected two variables and a value on each line")
	}
	labelUsedVariables(r)
	finishQuadratic(p, &r.Graph, p.Options.OffDiagonal, dimod)
}

// variableNumber also takes a whole number that NumPy wrote as a float.
func variableNumber(p *scan.Parser, cell string) int32 {
	x, err := source.ParseNumber(cell)
	if err != nil || x != math.Trunc(x) || x < 0 || x > math.MaxInt32 {
		p.Fail("a variable must be a whole number from 0 to %d, not %s; for names, use --format csv", math.MaxInt32, source.Quote(cell))
		return 0
	}
	return int32(x)
}

// labelUsedVariables makes a variable of each number that an entry names.
func labelUsedVariables(r *graphs.Reader) {
	index := map[int32]int32{}
	for _, entry := range r.Graph.Edges {
		index[entry.From], index[entry.To] = 0, 0
	}
	r.Grow(len(index), len(r.Graph.Edges))
	for i, number := range slices.Sorted(maps.Keys(index)) {
		index[number], r.Graph.Labels = int32(i), append(r.Graph.Labels, strconv.Itoa(int(number)))
	}
	for i := range r.Graph.Edges {
		entry := &r.Graph.Edges[i]
		entry.From, entry.To = index[entry.From], index[entry.To]
	}
}
