package formats

import (
	"strings"
	"testing"
)

var opbCases = []fileCase{
	{name: "competition", content: "* #variable= 3 #constraint= 2\n* x\nmin: +2 x3 -1 x1 ;\n+1 x3 +4 x1 >= +2 ;\n-1 x1 = -1;\n",
		want: "opb [x1 x2 x3] min [-1 0 2]+0 [{0 4} {2 1}]>=2 [{0 -1}]=-1"},
	{name: "complements", content: "min: 3 ~x1 ;\n2 ~x1 +1 x1 +1 x2 >= 1 ;\n", want: "opb [x1 x2] min [-3 0]+3 [{0 -1} {1 1}]>=-1"},
	{name: "loose style", content: "max:a - 1.5e+1*b;\na+\n2 b<=2; b=0;\n", want: "opb [a b] max [1 -15]+0 [{0 1} {1 2}]<=2 [{1 1}]=0"},
	{name: "no objective", content: "x1 = 1;\n", want: "opb [x1] min [0]+0 [{0 1}]=1"},
	{name: "cut off", content: "* #variable= 1 #constraint= 2\n1 x1 >= 1;\n", want: "f:1: the header promises 2 constraints, but the file has 1"},
	{name: "cut inside a statement", content: "min: 1 x1;\n1 x1 >= 1", want: `f:2: the statement that starts here does not end in ";"`},
	{name: "too many variables", content: "* #variable= 1 #constraint= 1\n1 x1 1 x2 >= 1;\n", want: "f:1: the header promises 1 variable, but the file has 2"},
	{name: "lost semicolon", content: "min: 1 x1\n1 x1 >= 1;\n", want: `f:2: expected the ";" that ends the statement on line 1, not ">="`},
	{name: "product", content: "min: 1 x1 x2;\n", want: `f:1: the term with "x1" is a product of variables`},
	{name: "strict inequality", content: "min: 1 x1;\n1 x1 > 0;\n", want: `f:2: expected a term such as "+2 x1", or >=, <= or =, not ">"`},
	{name: "soft", content: "soft: 3;\n", want: "f:1: soft constraints (WBO) are not supported"},
	{name: "big integer", content: "min: 12345678901234567890 x1;\n", want: `f:1: the coefficient "12345678901234567890" is too large to stay exact`},
	{name: "big sum", content: "min: 9000000000000000 x1 9000000000000000 x1;\n", want: "f:1: the coefficients add up to 2^53"},
	{name: "huge", content: "* #variable= 1000000000000 #constraint= 0\n", want: "f:1: too large"},
}

func TestOPB(t *testing.T) { runCases(t, opbCases) }

// oneRow is a free MPS file whose tail starts on line 7.
func oneRow(kind, tail string) string {
	return "NAME t\nROWS\n N c\n " + kind + " r\nCOLUMNS\n x c 2 r 3\n" + tail + "ENDATA\n"
}

const (
	binaryX = "BOUNDS\n BV B x\n"
	ranged  = "RHS\n r 5\nRANGES\n R r -2\n" + binaryX
	fixed   = `NAME          SPACES
ROWS
 N  THE COST
 L  ROW 1
COLUMNS
    M         'MARKER'                 'INTORG'
    X 1       THE COST             2
              ROW 1                3
    M         'MARKER'                 'INTEND'
RHS
              ROW 1                4
BOUNDS
 UP B         X 1                  1
ENDATA
`
)

var mpsCases = []fileCase{
	{name: "free", content: oneRow("G", "RHS\n R r 1 c 7\n"+binaryX), want: "mps [x] min [2]-7 r[{0 3}]>=1", note: "on line 8 adds -7 to the objective"},
	{name: "comments", content: oneRow("L", " $ a line\n y r 0 $empty column\nRHS\n R r 1 $ c 7\n"+binaryX+" BV B y $ last\n"), want: "mps [x y] min [2 0]+0 r[{0 3} {1 0}]<=1"},
	{name: "fixed with comments", content: strings.NewReplacer(" L  ROW 1", " L  ROW 1     $ a limit", " 4\n", " 4   $ ROW 1\n").Replace(fixed), want: "mps [X 1] min [2]+0 ROW 1[{0 3}]<=4"},
	{name: "names with a dollar", content: "ROWS\n N $c\n L $r\nCOLUMNS\n $x $c 2 $r 3\nBOUNDS\n BV B $x\nENDATA\n", want: "mps [$x] min [2]+0 $r[{0 3}]<=0"},
	{name: "OBJNAME", content: "OBJSENSE\n MAX\nOBJNAME\n r\n" + oneRow("N", binaryX), want: "mps [x] max [3]+0", note: "constrain nothing and were not used"},
	{name: "OBJNAME on one line", content: "OBJNAME r\n" + oneRow("N", binaryX), want: "mps [x] min [3]+0", note: "constrain nothing and were not used"},
	{name: "OBJNAME of a constraint", content: "OBJNAME r\n" + oneRow("L", binaryX), want: `f:1: OBJNAME names "r", which is not an N row`},
	{name: "late OBJNAME", content: oneRow("N", "OBJNAME r\n"), want: "f:7: OBJNAME must come before ROWS"},
	{name: "text after the end", content: oneRow("N", binaryX) + "* x\nQUADOBJ\n x x 1\n", want: "mps [x] min [2]+0", note: "from line 11 on, was ignored"},
	{name: "fixed", content: fixed, want: "mps [X 1] min [2]+0 ROW 1[{0 3}]<=4"},
	{name: "unindented", content: "ROWS\nN c\nN spare\nCOLUMNS\nx c 1 spare 9\nBOUNDS\nBV x\nENDATA\n", want: "mps [x] min [1]+0", note: "constrain nothing and were not used"},
	{name: "OBJSENSE", content: "OBJSENSE\n    MAX\n" + oneRow("E", binaryX), want: "mps [x] max [2]+0 r[{0 3}]=0"},
	{name: "OBJSENSE on one line", content: "OBJSENSE MAXIMIZE\n" + oneRow("E", "BOUNDS\n BV B x 1\n"), want: "mps [x] max [2]+0 r[{0 3}]=0"},
	{name: "PuLP's sense", content: "*SENSE:Maximize\n" + oneRow("E", binaryX), want: "mps [x] max [2]+0 r[{0 3}]=0", note: "maximising"},
	{name: "range on L", content: oneRow("L", ranged), want: "mps [x] min [2]+0 r[{0 3}]<=5 r (range)[{0 3}]>=3"},
	{name: "range on G", content: oneRow("G", ranged), want: "mps [x] min [2]+0 r[{0 3}]>=5 r (range)[{0 3}]<=7"},
	{name: "negative range on E", content: oneRow("E", ranged), want: "mps [x] min [2]+0 r[{0 3}]<=5 r (range)[{0 3}]>=3"},
	{name: "positive range on E", content: oneRow("E", "RANGES\n r 2\n"+binaryX), want: "mps [x] min [2]+0 r[{0 3}]>=0 r (range)[{0 3}]<=2"},
	{name: "fixed variable", content: oneRow("L", "BOUNDS\n FX B x 1\n"), want: "mps [x] min [2]+0 r[{0 3}]<=0 x (fixed)[{0 1}]=1"},
	{name: "integer without bounds", content: "ROWS\n N c\nCOLUMNS\n M 'MARKER' 'INTORG'\n x c 1\nENDATA\n", want: "mps [x] min [1]+0", note: "1 integer variable without bounds"},
	{name: "continuous", content: oneRow("L", "BOUNDS\n UP B x 1\n"), want: `f:8: variable "x" is continuous`},
	{name: "general integer", content: oneRow("L", "BOUNDS\n UI B x 1e30\n"), want: `f:8: variable "x" runs from 0 to infinity`},
	{name: "bounded integer", content: oneRow("N", "BOUNDS\n LI B x -2\n UI B x 5\n"), want: "mps [x] min [2]+0 bounds [[-2 5]]", note: "constrain nothing"},
	{name: "no value within the bounds", content: oneRow("L", "BOUNDS\n LI B x 3\n UI B x 2\n"), want: `f:9: variable "x" has no whole value from 3 to 2`},
	{name: "cut off", content: fixed[:len(fixed)-len("ENDATA\n")], want: "f:13: the file does not end in ENDATA"},
	{name: "unknown row", content: oneRow("L", " y s 1\n"), want: `f:7: row "s" is not in the ROWS section`},
	{name: "unknown column", content: oneRow("L", "BOUNDS\n BV B y\n"), want: `f:8: column "y" is not in the COLUMNS section`},
	{name: "entry twice", content: oneRow("L", " x r 1\n"), want: `f:7: column "x" has a second entry for row "r"`},
	{name: "split column", content: oneRow("L", " y r 1\n x r 1\n"), want: `f:8: column "x" started on line 6`},
	{name: "two right-hand sides", content: oneRow("L", "RHS\n A r 1\n B r 2\n"), want: "f:9: RHS has a second vector"},
	{name: "one triangle of products", content: twoColumns + "QUADOBJ\n x x 4\n y x 3\nENDATA\n", want: "mps [x y] min [1 1]+0 products [{0 0 2} {0 1 3}]"},
	{name: "both triangles of products", content: twoColumns + "QMATRIX\n x y 3\n y x 3\nENDATA\n", want: "mps [x y] min [1 1]+0 products [{0 1 3}]"},
	{name: "both triangles in QUADOBJ", content: twoColumns + "QUADOBJ\n x y 3\n y x 3\nENDATA\n", want: "f:11: QUADOBJ has a second value"},
	{name: "quadratic row", content: oneRow("L", "QCMATRIX r\n x x 1\n"), want: `f:7: section "QCMATRIX" is not supported`},
}

func TestMPS(t *testing.T) { runCases(t, mpsCases) }

const twoColumns = "ROWS\n N c\nCOLUMNS\n x c 1\n y c 1\nBOUNDS\n BV B x\n BV B y\n"
