package formats

import (
	"testing"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

var cnfCases = []fileCase{
	{name: "plain", content: "c hello\np cnf 3 2\n1 -2 0\n2 3 0\n", want: "cnf 3 [[1 -2] [2 3]]"},
	{name: "SATLIB trailer", content: "p cnf 2  1 \n 1 -2 0\n%\n0\n\n", want: "cnf 2 [[1 -2]]"},
	{name: "trailer without its percent sign", content: "p cnf 2 1\n1 -2 0\n0\n", want: "cnf 2 [[1 -2]]"},
	{name: "percent comment", content: "p cnf 2 2\n1 0\n% remark\n2 0\n", want: "cnf 2 [[1] [2]]"},
	{name: "clauses across lines", content: "p cnf 3 3\n1\nc inside\n-2 0 3 0 +1\t2\n0\n", want: "cnf 3 [[1 -2] [3] [1 2]]"},
	{name: "comment after a clause", content: "p cnf 2 1\n1 2 0 c why\n", want: "cnf 2 [[1 2]]"},
	{name: "empty clause", content: "p cnf 1 2\n1 0\n0\n", want: "cnf 1 [[1] []]"},
	{name: "no clauses", content: "p cnf 4 0\n", want: "cnf 4 []"},
	{name: "last zero left out", content: "p cnf 2 2\n1 0\n-1 2\n", want: "cnf 2 [[1] [-1 2]]", note: "on line 3, does not end in 0"},
	{name: "no header", content: "1 2 0\n-1 3 0\n", want: "cnf 3 [[1 2] [-1 3]]"},
	{name: "old weights with top", content: "p wcnf 2 3 10\n10 1 0\n11 2 0\n9 -1 -2 0\n", want: "wcnf 2 [[1] [2] [-1 -2]] h h 9"},
	{name: "old weights without top", content: "p wcnf 2 2\n100 1 0\n0 2 0\n", want: "wcnf 2 [[1] [2]] 100 0"},
	{name: "huge top", content: "p wcnf 1 2 18446744073709551615\n18446744073709551615 1 0\n3 -1 0\n", want: "wcnf 1 [[1] [-1]] h 3"},
	{name: "new weights", content: "c x\nh 1 2 0\n4 -3 0\n", want: "wcnf 3 [[1 2] [-3]] h 4"},
	{name: "new weights under a ruled comment", content: "c =====\nh 1 0\n", want: "wcnf 1 [[1]] h"},
	{name: "new weights, all soft", content: "2 1 0\n4 -3 0\n", options: as("wcnf"), want: "wcnf 3 [[1] [-3]] 2 4"},

	{name: "soft clauses or plain ones", content: "2 1 0\n4 -3 0\n", options: wantCNF, want: "f: the format is ambiguous: it could be cnf (DIMACS CNF) or wcnf"},
	{name: "too few clauses", content: "c\np cnf 2 3\n1 0\n", want: "f:2: the header promises 3 clauses, but the file has 1; it may be cut off"},
	{name: "too few before the trailer", content: "p cnf 2 2\n1 0\n%\n0\n", want: "f:1: the header promises 2 clauses, but the file has 1"},
	{name: "too many clauses", content: "p cnf 2 1\n1 0\n2 0\n", want: "f:1: the header promises 1 clause, but the file has 2; correct the header"},
	{name: "cut inside a clause", content: "p cnf 2 3\n1 0\n2 -1", want: "f:3: the clause that starts here does not end in 0"},
	{name: "new weights cut off", content: "h 1 0\n2 -1", want: "f:2: the clause that starts here does not end in 0"},
	{name: "variable out of range", content: "p cnf 2 1\n1 -3 0\n", want: "f:2: variable 3 is beyond the 2 that the header declares"},
	{name: "endless variable", content: "p cnf 2 1\n99999999999999999999 0\n", want: "f:2: variable 99999999999999999999 is beyond"},
	{name: "word for a literal", content: "p cnf 2 1\n1 x 0\n", want: `f:2: expected a literal such as 3 or -3, or the 0 that ends a clause, not "x"`},
	{name: "two headers", content: "p cnf 1 1\n1 0\np cnf 1 1\n1 0\n", want: "f:3: a header must come once"},
	{name: "short header", content: "p cnf 2\n", want: "f:1: the number of clauses is missing"},
	{name: "negative count", content: "p cnf -2 1\n", want: `f:1: the number of variables must be a whole number, 0 or more, not "-2"`},
	{name: "weights read as plain", content: "p wcnf 1 1\n2 1 0\n", options: as("cnf"), want: `f:1: expected a header such as "p cnf VARIABLES CLAUSES"`},
	{name: "negative weight", content: "p wcnf 1 1\n-2 1 0\n", want: "f:2: the clause's weight must be 0 or more"},
	{name: "inexact weight", content: "h 1 0\n9007199254740993 1 0\n", want: `f:2: the clause's weight "9007199254740993" is too large to stay exact`},
	{name: "huge header", content: "p cnf 1000000000000 1\n1 0\n", want: "f:1: too large: at the least, the network needs 1000000000000 oscillators"},
	{name: "huge variable without a header", content: "h 1000000000000 0\n", want: "f:1: too large: at the least, the network needs 1000000000000 oscillators"},
	{name: "too many literals", content: "h 1 2 3 0\n", options: scan.Options{Limits: ir.Limits{Links: 2}}, want: "f:1: too large"},
}

func TestCNF(t *testing.T) { runCases(t, cnfCases) }
