package clauses

import (
	"math"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// clauseReader reads DIMACS clauses, which end at a 0 and not at a line end.
type clauseReader struct {
	*scan.Parser
	cnf      content.CNF
	weighted bool
	// top is the weight from which a clause is hard, as text because it is often
	// too large for float64; "" if the header gives none.
	top string
	// headerLine is 0 in a file without a header.
	headerLine, promised int
	// literals holds all clauses, and ends says where each stops.
	literals []int32
	ends     []int32
}

// ParseCNF reads DIMACS CNF.
func ParseCNF(p *scan.Parser) { (&clauseReader{Parser: p}).read() }

// ParseWCNF reads weighted CNF, with or without a header.
func ParseWCNF(p *scan.Parser) { (&clauseReader{Parser: p, weighted: true}).read() }

func (r *clauseReader) read() {
	r.CommentMarks = scan.DIMACSComments
	if ahead := *r.Parser; ahead.NextLine() && strings.EqualFold(ahead.Field(), "p") {
		r.readHeader()
	}
	if r.weighted {
		r.cnf.Weights, r.cnf.Hard = []float64{}, []bool{}
	}
	r.CommentMarks = "cC#" // a % now starts SATLIB's trailer
	for r.MoreInFile() {
		if r.Rest[0] == '%' {
			r.skipTrailer()
		} else if !r.atFinalZero() {
			r.readClause()
		}
	}
	if r.headerLine > 0 {
		r.CheckCount(r.headerLine, r.promised, len(r.ends), "clause")
	} else if len(r.ends) == 0 {
		r.Fail("the file has neither a header nor a clause")
	}
	r.cnf.Clauses = make([][]int32, len(r.ends))
	start := int32(0)
	for i, end := range r.ends {
		r.cnf.Clauses[i] = r.literals[start:end:end]
		start = end
	}
	r.Data.CNF = &r.cnf
}

func (r *clauseReader) readHeader() {
	if r.weighted {
		r.ProblemLine("p wcnf VARIABLES CLAUSES TOP", "wcnf")
	} else {
		r.ProblemLine("p cnf VARIABLES CLAUSES", "cnf")
	}
	r.headerLine = r.Line
	r.cnf.Variables, r.promised = r.Allow(r.Size("the number of variables"), r.Size("the number of clauses"))
	if r.weighted && r.More() {
		if r.top = r.Field(); !source.IsDigits(r.top) {
			r.ToNumber(r.top, "the top weight")
		}
	}
	r.EndLine("the header")
	room := r.Room(r.promised, len("0\n"))
	r.ends = make([]int32, 0, room)
	r.literals = make([]int32, 0, r.Room(3*r.promised, len("1 ")))
}

// skipTrailer passes a line that starts with %. SATLIB's files end in a bare %
// and a 0 that is no clause; any other such line is a comment.
func (r *clauseReader) skipTrailer() {
	r.Rest = ""
	if ahead := *r.Parser; ahead.NextLine() && ahead.Field() == "0" && !ahead.MoreInFile() {
		*r.Parser = ahead
	}
}

// atFinalZero passes a 0 that follows all the promised clauses and ends the
// file: what is left of SATLIB's trailer once the % has been deleted.
func (r *clauseReader) atFinalZero() bool {
	if r.headerLine == 0 || len(r.ends) != r.promised {
		return false
	}
	ahead := *r.Parser
	if ahead.Field() != "0" || ahead.MoreInFile() {
		return false
	}
	*r.Parser = ahead
	return true
}

func (r *clauseReader) readClause() {
	line, start := r.Line, len(r.literals)
	if r.weighted {
		r.readWeight()
	}
	closed := false
	for !closed && r.MoreInFile() && r.Rest[0] != '%' {
		if literal := r.literal(); literal != 0 {
			r.literals = append(r.literals, literal)
		} else {
			closed = true
		}
	}
	r.ends = append(r.ends, int32(len(r.literals)))
	r.Grow(r.cnf.Variables, max(len(r.ends), len(r.literals)))
	switch {
	case closed:
		if r.More() && (r.Rest[0] == '#' || r.Peek() == "c") {
			r.Rest = ""
		}
	case len(r.ends) == r.promised && len(r.literals) > start:
		// The DIMACS paper itself leaves out the last 0.
		r.Note("the last clause, on line %d, does not end in 0; check that the file is not cut off", line)
	default:
		r.FailAt(line, "the clause that starts here does not end in 0; the file may be cut off")
	}
}

func (r *clauseReader) readWeight() {
	field := r.Field()
	hard, weight := field == "h" || r.reachesTop(field), 0.0
	if !hard {
		if weight = r.ToNumber(field, "the clause's weight"); weight < 0 {
			r.Fail("the clause's weight must be 0 or more, not %s", source.Clip(field))
		}
	}
	r.cnf.Weights, r.cnf.Hard = append(r.cnf.Weights, weight), append(r.cnf.Hard, hard)
}

// reachesTop compares whole numbers as text, which is exact at any length.
func (r *clauseReader) reachesTop(weight string) bool {
	if r.top == "" {
		return false
	}
	if source.IsDigits(weight) && source.IsDigits(r.top) {
		weight, top := strings.TrimLeft(weight, "0"), strings.TrimLeft(r.top, "0")
		return len(weight) > len(top) || len(weight) == len(top) && weight >= top
	}
	x, weightErr := source.ParseNumber(weight)
	top, topErr := source.ParseNumber(r.top)
	return weightErr == nil && topErr == nil && x >= top
}

func (r *clauseReader) literal() int32 {
	field := r.Field()
	digits := source.TrimSign(field)
	variable, ok := source.ParseDigits(digits)
	if !ok {
		if field == "p" {
			r.Fail("a header must come once, before all clauses")
		}
		if !source.IsDigits(digits) {
			r.Fail("expected a literal such as 3 or -3, or the 0 that ends a clause, not %s", source.Quote(field))
			return 0
		}
		variable = math.MaxInt
	}
	if variable > r.cnf.Variables {
		if r.headerLine > 0 {
			r.Fail("variable %s is beyond the %d that the header declares; correct the header", source.Clip(digits), r.cnf.Variables)
			return 0
		}
		r.cnf.Variables, _ = r.Allow(r.ToNumber(digits, "the variable"), 0)
	}
	if len(digits) < len(field) && field[0] != '+' {
		return int32(-variable)
	}
	return int32(variable)
}
