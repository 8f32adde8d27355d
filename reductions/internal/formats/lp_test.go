package formats

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/programs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

func lp(objective, rest string) string {
	return "Minimize\n obj: " + objective + "\n" + rest + "Binary\n x y\nEnd\n"
}

var lpCases = []fileCase{
	{name: "plain", content: "\\ a comment\nMaximize\n obj: 3 x + 2y - 1 \\ another\nSubject To\n c: x + y\n   <= 1\nBinary\n x y\nEnd\n", want: "lp [x y] max [3 2]-1 c[{0 1} {1 1}]<=1"},
	{name: "short keywords", content: "min\n-x\nst\n2 x - x + 1 > 1\nbin\nx\nsemi\nend\n", want: "lp [x] min [-1]+0 [{0 1}]>=0"},
	{name: "no objective", content: "Minimize\nSubject To\n x + y = 1\nBinaries\nx y\nEnd\n", want: "lp [x y] min [0 0]+0 [{0 1} {1 1}]=1"},
	{name: "names with marks", content: "Minimize\n x[1,-2] + y_(3,4).a\nBinary\n x[1,-2] y_(3,4).a\nEnd\n", want: "lp [x[1,-2] y_(3,4).a] min [1 1]+0"},
	{name: "a keyword as a name", content: lp("x", "Subject To\n max : x >= 1\n end: y <= 0\n"), want: "lp [x y] min [1 0]+0 max[{0 1}]>=1 end[{1 1}]<=0"},
	{name: "products", content: lp("x - [ 4 x * y - 2 y ^ 2 + 2 y * x ] / 2", ""), want: "lp [x y] min [1 0]+0 products [{0 1 -3} {1 1 1}]"},
	{name: "range", content: lp("x", "st\n r: -1 <= x - y <= 0\n"), want: "lp [x y] min [1 0]+0 r[{0 1} {1 -1}]>=-1 r (range)[{0 1} {1 -1}]<=0"},
	{name: "a row without a limit", content: lp("x", "st\n x + y <= 1e30\n x >= -inf\n"), want: "lp [x y] min [1 0]+0"},
	{name: "integers", content: "min\n a + b + c\nBounds\n -2 <= a <= 3.5\n b <= 4\n 7 = c\nGeneral\n a b\nEnd\n", want: "lp [a b c] min [1 1 1]+0 bounds [[-2 3] [0 4] [7 7]]"},
	{name: "a fixed binary", content: lp("x", "Bounds\n y = 1\n"), want: "lp [x y] min [1 0]+0 y (fixed)[{1 1}]=1"},
	{name: "text after the end", content: lp("x", "") + "more\n", want: "lp [x y] min [1 0]+0", note: "from line 6 on"},

	{name: "cut off", content: "Minimize\n x\nBinary\n x", want: "f:4: expected +, - or a section such as Subject To, but the file ends here without End"},
	{name: "continuous", content: lp("x + z", ""), want: `f:2: variable "z" is continuous`},
	{name: "unbounded", content: lp("z", "Bounds\n z free\nGeneral\n z\n"), want: `f:4: variable "z" runs from minus infinity to infinity`},
	{name: "a lost sign", content: lp("2 x 3 y", ""), want: `f:2: expected +, - or a section such as Subject To, not "3"`},
	{name: "decimal comma", content: lp("2,5 x", ""), want: "f:2: expected +, - or a section such as Subject To, not a comma"},
	{name: "variables on the right", content: lp("x", "st\n x <= 2 y\n + x >= 0\n"), want: "f:4: expected the constraint to end at its number"},
	{name: "a bare product", content: lp("x * y", ""), want: "f:2: a product must stand in brackets"},
	{name: "brackets not halved", content: lp("[ x * y ]", ""), want: `f:3: the brackets of an objective must be followed by "/ 2"`},
	{name: "quadratic row", content: lp("x", "st\n [ x * y ] <= 1\n"), want: "f:4: this constraint is quadratic"},
	{name: "ordered sets", content: lp("x", "SOS\n s1: S1:: x:1 y:2\n"), want: `f:3: the section "sos" is not supported`},
	{name: "lp_solve's own", content: "\\ x\nmax: 3x;\n", want: "f:2: expected Minimize or Maximize"},
	{name: "too many variables", content: lp("x + y", ""), options: scan.Options{Limits: ir.Limits{Oscillators: 1}}, want: "f:3: too large"},
	{name: "an edge from min to max", content: "min max\nmax mid\nmid min\n", want: "edges [min|max|mid] min-max max-mid mid-min"},
}

func TestLP(t *testing.T) { runCases(t, lpCases) }

func TestAWrittenLPFileKeepsHostileNamesInComments(t *testing.T) {
	program := &content.Program{
		Variables: []string{"a\nEnd", "a End", "end", "1", "e5", "inflow", ""}, Objective: []float64{1, -2, 3, 4, 5, 6, 7}, Constant: 0.5, Maximize: true,
		Bounds: [][2]float64{{0, 1}, {-3, 4}, {0, 1}, {0, 1}, {0, 1}, {0, 1}, {0, 1}},
		Rows:   []content.Row{{Name: "x: y", Terms: []content.Term{{Variable: 1, Coefficient: -1.5}}, Relation: content.AtLeast, RHS: -2}},
	}
	var written strings.Builder
	require.NoError(t, programs.WriteLP(&written, "two\nlines", program))
	assert.Contains(t, written.String(), `\ a_End is "a\nEnd"`)
	data, err := readString("f", written.String(), scan.Options{})
	require.NoError(t, err)
	assert.Equal(t, "lp [a_End a_End_2 xend x1 xe5 xinflow x7] max [1 -2 3 4 5 6 7]+0.5 bounds [[0 1] [-3 4] [0 1] [0 1] [0 1] [0 1] [0 1]] x_y[{1 -1.5}]>=-2", describe(data))
}
