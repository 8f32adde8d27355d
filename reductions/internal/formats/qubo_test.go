package formats

import (
	"strings"
	"testing"
)

var quboCases = []fileCase{
	{name: "off-diagonal entries count twice", content: "3 2\n1 1 -3\n2 1 4\n", want: "biqmac [1 2 3] [{0 0 -3} {0 1 8}]", note: "an entry off the diagonal counts twice"},
	{name: "both triangles", content: "2 2\n1 2 4\n2 1 4\n", options: wantQUBO, want: "biqmac [1 2] [{0 1 8}]", note: "an entry off the diagonal counts twice"},
	{name: "qbsolv", content: "c x\np qubo 0 9 2 1\n0 0 1.5\n7 7 2\n0 7 -4\n", want: "qbsolv [0 7] [{0 0 1.5} {1 1 2} {0 1 -4}]"},
	{name: "graph or QUBO", content: "2 1\n1 2 4\n", want: "f: the format is ambiguous: it could be rudy (Gset and rudy graph: n m, then i j weight) or " +
		"biqmac (Biq Mac sparse QUBO: n m, then i j q); say which with --format, or name the problem with --problem"},
	{name: "not symmetric", content: "2 2\n1 2 4\n2 1 5\n", options: wantQUBO, want: "f:3: the entry for 2 and 1 differs from its mirror image on line 2"},
	{name: "repeat", content: "2 2\n1 1 4\n1 1 4\n", want: "f:3: the entry for 1 and 1 is already on line 2"},
	{name: "cut off", content: "2 3\n1 1 4\n", options: wantQUBO, want: "f:1: the header promises 3 entries, but the file has 1"},
	{name: "no values", content: "2 1\n1 2\n", options: as("biqmac"), want: "f:2: the entry has no value"},
	{name: "qbsolv cut off", content: "p qubo 0 2 1 1\n0 0 1\n", want: "f:1: the header promises 1 coupler, but the file has 0"},

	{name: "Biq Mac counted once", content: "2 1\n1 2 4\n", options: countedOnce, want: "biqmac [1 2] [{0 1 4}]"},
	{name: "counts above spins", content: "2 2\n1 1 3\n1 2 4\n", options: wantSpins, want: "biqmac [1 2] [{0 0 3} {0 1 4}]"},
	{name: "OR-Library", content: "2\n2 1\n1 2 4\n2 1\n1 1 9\n", options: wantQUBO, want: "biqmac [1 2] [{0 1 8}]", note: "only the first was read; the others follow line 3"},
	{name: "offset above", content: "# ObjectiveOffset -7\n2 1\n1 1 1\n", options: as("qs"), want: "biqmac [1 2] [{0 0 1}] -7", note: "line 1 adds -7"},
	{name: "offset below", content: "p qubo 0 1 1 0\n0 0 1\nc Constant = 2,5\n", want: "qbsolv [0] [{0 0 1}] +2.5", note: "line 3 adds 2.5"},
	{name: "two offsets", content: "# offset 1\n# offset 2\n0 1 1\n", options: wantQUBO, want: "f:2: this is a second offset"},
	{name: "offset among words", content: "# seed 4, offset=3, ok\n0 1 1\n", options: wantQUBO, want: "coo [0 1] [{0 1 1}]", note: "line 1 may give an offset, which was not used"},
	{name: "offset of a graph", content: "# offset: 3\n2 1\n1 2 1\n", options: wantGraph, want: "rudy [1|2] 1-2:1", note: "line 1 may give an offset, which was not used"},

	{name: "spins", content: "# vartype=SPIN\n7 7 3\n2 7 -1\n", want: "coo [2 7] [{1 1 3} {0 1 -1}] SPIN"},
	{name: "spins are no graph", content: "# vartype=SPIN\n7 7 3\n", options: wantGraph, want: "coo [7] [{0 0 3}] SPIN"},
	{name: "unknown vartype", content: "# vartype=REAL\n7 7 3\n", want: `f:1: the vartype must be SPIN or BINARY, not "REAL"`},
	{name: "dimod adds repeats", content: "# vartype=BINARY\n0 1 1\n0 1 2\n", want: "coo [0 1] [{0 1 3}] BINARY", note: "added up 1 repeated entry"},
	{name: "others' repeats", content: "0 1 1\n0 1 2\n", options: wantQUBO, want: "f:2: the entry for 0 and 1 is already on line 1"},
	{name: "triples", content: "#\n1 1 0.5\n1 2 -1\n", options: wantSpins, want: "coo [1 2] [{0 0 0.5} {0 1 -1}]"},
	{name: "triples from NumPy", content: "1.0e+00 2.0e+00 5.0e-01\n", options: wantSpins, want: "coo [1 2] [{0 1 0.5}]"},
	{name: "triples with a title", content: "My model\ni j J\n1 2 0,5\n2 3 1\n3 4 1\n4 5 1\n", options: wantSpins, want: "coo [1 2 3 4 5] [{0 1 0.5} {1 2 1} {2 3 1} {3 4 1}]", note: "line 2 was skipped"},
	{name: "a field without its second index", content: "1 2 1\n2 3 1\n3 4 1\n3 5\n", options: wantSpins, want: "f:4: expected two variables and a value"},
	{name: "fields marked h", content: "h 1 0.5\nh 2 -1\nh 3 2\n1 2 1\n2 3 1\n", options: wantSpins, want: `f: "h" is the one label that is no number`},
	{name: "a dictionary", content: "{(0, 0): -1}\n", want: "f:1: this is a Python dictionary"},
	{name: "named spins", content: "source,target,weight\na,a,2\na,b,-1\n", options: wantSpins, want: "csv [a b] [{0 0 2} {0 1 -1}]"},
	{name: "a graph as spins", content: "p edge 2 1\nn 1 4\ne 1 2\n", options: wantSpins, want: "dimacs [1 2] [{0 1 1} {0 0 4} {1 1 1}]", note: "weights of the vertices were read as linear terms"},
	{name: "mirrored couplings", content: "1 2 4\n2 1 4\n", options: wantSpins, want: "coo [1 2] [{0 1 4}]", note: "each coupling was counted once"},
	{name: "mirrored couplings with a field", content: "1 2 4\n2 1 4\n1 1 1\n2 2 1\n", options: wantSpins, want: "f:2: the matrix is symmetric, so each coupling is listed twice; give --off-diagonal once"},
	{name: "mirrored products", content: "1 2 4\n2 1 4\n", options: wantQUBO, want: "coo [1 2] [{0 1 8}]", note: "as in x'Qx"},
	{name: "mirrored products counted once", content: "1 2 4\n2 1 4\n", options: countedOnce, want: "coo [1 2] [{0 1 4}]"},
	{name: "unequal mirror images", content: "1 2 4\n2 1 1\n", options: wantSpins, want: "coo [1 2] [{0 1 5}]", note: "were added up"},

	{name: "dimod", content: dimodJSON, want: "dimod [a (0, 1)] [{0 0 1} {1 1 -2} {0 1 3}] +0.5 SPIN"},
	{name: "dimod cut off", content: dimodJSON[:len(dimodJSON)-3], want: "f:3: this is not valid JSON"},
	{name: "dimod with a wrong count", content: strings.Replace(dimodJSON, `"num_variables": 2`, `"num_variables": 3`, 1), want: `f:1: "num_variables" is 3, but there are 2 labels`},
	{name: "dimod with a wrong index", content: strings.Replace(dimodJSON, `head": [1]`, `head": [2]`, 1), want: "f:1: interaction 0 joins 2 and 0"},
	{name: "dimod with null", content: strings.Replace(dimodJSON, "[3]", "[null]", 1), want: `f:1: a bias or an index must be a finite number, not "null"`},
	{name: "dimod with bytes", content: strings.Replace(dimodJSON, "[3]", `"AAAA"`, 1), want: `f:3: "quadratic_biases" has the wrong kind of value`},
}

const dimodJSON = `{"type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "num_variables": 2, "num_interactions": 1,
"variable_labels": ["a", [0, 1]], "variable_type": "SPIN", "offset": 0.5, "info": {},
"linear_biases": [1, -2], "quadratic_biases": [3], "quadratic_head": [1], "quadratic_tail": [0]}`

func TestQUBO(t *testing.T) { runCases(t, quboCases) }
