package formats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

const (
	ringOfFour    = "0 1 0 2\n1 0 3 0\n0 3 0 4\n2 0 4 0\n"
	ringFromZero  = "matrix [0|1|2|3] 0-1:1 0-3:2 1-2:3 2-3:4"
	threeAndNames = "matrix [a|b|c] a-b:1 b-c:2.5"
)

var matrixCases = []fileCase{
	{name: "text", content: ringOfFour, options: wantGraph, want: ringFromZero},
	{name: "without a problem", content: ringOfFour, want: "matrix"},
	{name: "under its size", content: "4\n\n" + ringOfFour, options: wantGraph, want: ringFromZero},
	{name: "under a title", content: "My ring\n" + ringOfFour, options: wantGraph, want: ringFromZero, note: "line 1 was skipped"},
	{name: "as NumPy prints it", content: "[[0 1 0 2]\n [1 0 3 0]\n [0 3 0 4]\n [2 0 4 0]]\n", options: wantGraph, want: ringFromZero},
	{name: "as JSON", content: "[[0,1,0,2],[1,0,3,0],[0,3,0,4],[2,0,4,0]]", options: wantGraph, want: ringFromZero},
	{name: "pandas without its index", content: "0,1,2,3\n" + strings.ReplaceAll(ringOfFour, " ", ","), options: wantGraph, want: ringFromZero},
	{name: "pandas with numbers for names", content: ",0,1,2,3\n0,0,1,0,2\n1,1,0,3,0\n2,0,3,0,4\n3,2,0,4,0\n", options: wantGraph, want: ringFromZero},
	{name: "pandas with other numbers", content: ",7,3,9\n7,0,1,0\n3,1,0,2\n9,0,2,0\n", options: wantGraph, want: "matrix [7|3|9] 7-3:1 3-9:2", note: "were read as names"},
	{name: "names", content: ",a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n", options: wantGraph, want: threeAndNames},
	{name: "R", content: "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 2.5\n\"c\" 0 2.5 0\n", options: wantGraph, want: threeAndNames},
	{name: "a German spreadsheet", content: "Ort;a;b;c\na;;1;\nb;1;;2,5\nc;;2,5;\n", options: wantGraph, want: threeAndNames, note: "were read as 0"},
	{name: "names in another order", content: ",a,b,c,d\nb,0,1,0,0\na,1,0,2,0\nc,0,2,0,0\nd,0,0,0,0\n", options: wantGraph, want: "f:2: the rows and the columns have different names"},
	{name: "arcs", content: "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", options: asArcs, want: "matrix [0|1|2|3] 0>1:1 1>2:1 2>3:1 3>0:1"},
	{name: "arcs as edges", content: "0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", options: wantGraph, want: "matrix [0|1|2|3] 0-1:1 1-2:1 2-3:1 3-0:1", note: "not symmetric"},
	{name: "oblong", content: "1 2 3 4 5\n1 2 3 4 5\n1 2 3 4 5\n1 2 3 4 5\n", options: wantQUBO, want: "f:1: the numbers form 4 rows of 5 columns"},
	{name: "short row", content: "0 1 0 2\n1 0 3\n0 3 0 4\n2 0 4 0\n", options: wantQUBO, want: "f:2: this row has 3 entries, and the first has 4"},
	{name: "short row in brackets", content: "[[0,1,2],[1,0],[2,3,0]]", options: wantQUBO, want: "f: row 2: this row has 2 entries"},
	{name: "a word in the corner", content: "n/a,5,4,7,3\n5,0,1,0,0\n4,1,0,7,0\n7,0,7,0,2\n3,0,0,2,0\n", options: wantGraph, want: "f:"},
	{name: "a short row of a table", content: "1,2,0,1\n0,1,2\n0,0,1,2\n0,0,0,4\n", options: wantQUBO, want: "f:2: this row has 3 entries, and the matrix has 4 rows"},
	{name: "an infinite penalty", content: "-1,inf\n0,-1\n", options: wantQUBO, want: "f:1: the entry in row 0 and column 1, counted from 0, is infinite"},
	{name: "four entries with a fourth column", content: "i,j,J,h\n1,2,1,0\n2,3,1,0\n3,4,1,0\n4,1,1,1\n", options: wantSpins, want: "f:"},
	{name: "named columns", content: "a,b,c,d\n" + strings.ReplaceAll(ringOfFour, " ", ","), options: wantGraph, want: "matrix [a|b|c|d] a-b:1 a-d:2 b-c:3 c-d:4", note: "as a 4 by 4 matrix"},
	{name: "a word", content: "0 1 0 2\n1 0 x 0\n0 3 0 4\n2 0 4 0\n", options: wantQUBO, want: `f:2: an entry must be a number, not "x"`},
	{name: "four edges with times", content: "source,target,weight,time\n1,2,5,7\n2,3,5,8\n3,4,5,9\n4,1,5,9\n", options: wantGraph, want: "csv [1|2|3|4] 1-2:5 2-3:5 3-4:5 4-1:5", note: "time"},

	{name: "three rows of a graph", content: "0 1 2\n1 0 3\n2 3 0\n", options: wantGraph, want: "matrix [0|1|2] 0-1:1 0-2:2 1-2:3", note: "if they are edges, use --format csv"},
	{name: "the same as edges", content: "0 1 3\n1 2 1\n3 1 0\n", options: wantGraph, want: "edges [0|1|2|3] 0-1:3 1-2:1 3-1:0", note: "use --format matrix"},
	{name: "three rows of a QUBO", content: "1 2 0\n0 1 2\n0 0 -1\n", options: wantQUBO, want: "f: the format is ambiguous: it could be matrix"},
	{name: "three rows that are no indexes", content: "-1 2 0\n0 -1 0\n0 0 3\n", options: wantQUBO, want: "matrix [0 1 2] [{0 0 -1} {0 1 2} {1 1 -1} {2 2 3}]"},
	{name: "a symmetric QUBO", content: "-1 2\n2 0\n", options: wantQUBO, want: "matrix [0 1] [{0 0 -1} {0 1 4}]", note: "as in x'Qx"},
	{name: "symmetric couplings with fields", content: "-1 2\n2 0\n", options: wantSpins, want: "f:2: the matrix is symmetric, so each coupling is listed twice"},

	{name: "distances", content: ",a,b,c\na,0,1,2\nb,4,0,3\nc,2,3,0\n", options: wantCities, want: "matrix a: 1 2 b: 4 3 c: 2 3"},
	{name: "a triangle of distances", content: ",a,b,c\na,0\nb,1,0\nc,2,3,0\n", options: wantCities, want: "matrix a: 1 2 b: 3 c:", note: "only one triangle"},
	{name: "distances of 0", content: ringOfFour, options: wantCities, want: "matrix 0: 1 0 2 1: 3 0 2: 4 3:", note: "a distance of 0"},
	{name: "missing roads", content: "0 1 inf 2\n1 0 3 inf\ninf 3 0 4\n2 inf 4 0\n", options: wantCities, want: ringFromZero, note: "missing roads"},

	{name: "Matrix Market QUBO", content: mtx + "coordinate real symmetric\n2 2 2\n1 1 -1\n2 1 2\n", options: wantQUBO, want: "mtx [1 2] [{0 0 -1} {0 1 4}]", note: "as in x'Qx"},
	{name: "Matrix Market without a banner", content: "3 3 2\n1 2 5\n2 3 1\n", options: wantGraph, want: "mtx [1|2|3] 1-2:5 2-3:1", note: "without its banner"},
	{name: "a banner or an entry", content: "3 3 3\n1 2 5\n2 3 1\n1 3 1\n", options: wantQUBO, want: "f: the format is ambiguous: it could be mtx"},
	{name: "Matrix Market sizes in a comment", content: mtx + "coordinate real general\n% x\n% 4 4 2\n2 2 1\n3 2 1\n", options: wantQUBO, want: "mtx [1 2 3 4] [{1 1 1} {1 2 1}]", note: "comment on line 3"},
}

func TestMatrices(t *testing.T) { runCases(t, matrixCases) }

func npyFile(dtype, order, shape string, values any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }  \n", dtype, order, shape)
	var byteOrder binary.ByteOrder = binary.LittleEndian
	if dtype[0] == '>' {
		byteOrder = binary.BigEndian
	}
	numbers, _ := binary.Append(nil, byteOrder, values)
	return source.NumPyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + string(numbers)
}

var npyCases = []fileCase{
	{content: npyFile("<f8", "False", "(2, 2)", []float64{0, 1.5, 2, 0}), want: "npy [0|1] 0>1:1.5 1>0:2"},
	{content: npyFile(">i2", "True", "(2, 2)", []int16{0, -1, 2, 0}), want: "npy [0|1] 0>1:2 1>0:-1"},
	{content: npyFile("|b1", "False", "(2, 2)", []bool{false, true, false, false}), want: "npy [0|1] 0>1:1"},
	{content: npyFile("<f8", "False", "(2, 2)", []float64{0, 1}), want: "f: the header promises 32 bytes of numbers, but the file has 16"},
	{content: npyFile("<f8", "False", "(3000000, 3000000)", []float64{}), want: "f: the header promises 72000000000000 bytes"},
	{content: npyFile("<f8", "False", "(4,)", []float64{0, 1, 2, 3}), want: "f: the array has the shape (4,)"},
	{content: npyFile("|O", "False", "(1, 1)", []byte{0}), want: "f: the array is not of booleans, integers, float32 or float64"},
	{content: npyFile("<i8", "False", "(1, 1)", []int64{1 << 60}), want: "f: the entry in row 0 and column 0 is too large"},
	{content: source.NumPyMagic + "\x02\x00\xff\xff\xff\xff", want: "f: this is not a whole .npy file"},
}

func TestNPY(t *testing.T) {
	for _, c := range npyCases {
		if data, err := readString("f", c.content, asArcs); err != nil {
			assert.ErrorContains(t, err, c.want)
		} else {
			assert.Equal(t, c.want, describe(data))
		}
	}
	_, err := readString("f", npyCases[0].content, as("csv"))
	assert.ErrorContains(t, err, "this is binary data, not csv")
}

var placeCases = []fileCase{
	{name: "numbered", content: "1 10 20\n2 10 23\n3 14 23\n4 14 20\n", options: wantCities, want: "coordinates 1: 3 5 4 2: 4 5 3: 3 4:", note: "read as places"},
	{name: "named", content: "city;x;y;size\nA;0;0;1\nB;1,5;2;1\n", options: wantCities, want: "coordinates A: 2.5 B:", note: `column 4, "size", was not used`},
	{name: "bare", content: "0 0\n3 4\n6 8\n", options: wantCities, want: "coordinates 1: 5 10 2: 5 3:", note: "read as places"},
	{name: "a cycle of edges", content: "1 2 5\n2 3 5\n3 4 5\n4 1 7\n", options: wantCities, want: "edges [1|2|3|4] 1-2:5 2-3:5 3-4:5 4-1:7", note: "use --format coordinates"},
	{name: "one road", content: "1 2 5\n", options: wantCities, want: "edges [1|2] 1-2:5"},
	{name: "named roads", content: "u,v,weight\n1,2,5\n2,3,5\n3,4,1\n", options: wantCities, want: "csv [1|2|3|4] 1-2:5 2-3:5 3-4:1"},
	{name: "on the globe", content: "name,lat,lon\nA,1,2\n", options: wantCities, want: "f:1: these are places on the globe"},
	{name: "in space", content: "x,y,z\n1,2,3\n", options: wantCities, want: "f:1: these places have three coordinates"},
	{name: "a name twice", content: "name,x,y\nA,1,2\nA,2,3\n", options: wantCities, want: `f:3: the name "A" is already on line 2`},
	{name: "a total", content: "name,x,y\nA,1,2\nTotal,1,2\n", options: wantCities, want: `f:3: the row "Total" looks like a sum`},
	{name: "from Excel", content: "sep=;\n;name;;x;y\n;A;;0;0\n;B;;3;4\n", options: wantCities, want: "coordinates A: 5 B:", note: "read as places"},
}

func TestPlaces(t *testing.T) { runCases(t, placeCases) }

func packedWithXZ(t testing.TB, text string) string {
	var packed strings.Builder
	w, err := xz.WriterConfig{DictCap: 4096}.NewWriter(&packed)
	require.NoError(t, err)
	_, err = io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return packed.String()
}

func TestXZ(t *testing.T) {
	packed := packedWithXZ(t, "p cnf 2 1\n1 -2 0\n")
	data, err := readString("f", packed, scan.Options{})
	require.NoError(t, err)
	assert.Equal(t, "cnf 2 [[1 -2]]", describe(data))
	for length := len("\xfd7zXZ\x00"); length < len(packed); length++ {
		_, err := readString("f", packed[:length], scan.Options{})
		assert.ErrorContains(t, err, "the file is cut off", length)
	}
	for damaged, cause := range map[string]string{
		packed[:35] + "??" + packed[37:]:   "the compressed data is damaged",
		packed[:16] + "\x28" + packed[17:]: "a dictionary of over 256 MiB",
	} {
		_, err := readString("f", damaged, scan.Options{})
		assert.ErrorContains(t, err, cause)
	}
}

// Each header promises more than any memory holds, so a reader that believed it would not return.
func TestOversizeHeadersAreRefused(t *testing.T) {
	const huge = "900000000000"
	for format, file := range map[string]string{
		"biqmac":   huge + " " + huge + "\n1 1 1\n",
		"mtx":      mtx + "array real general\n" + huge + " " + huge + "\n1\n",
		"dimod":    strings.Replace(dimodJSON, `"num_variables": 2`, `"num_variables": `+huge, 1),
		"coo":      huge + " 1 1\n",
		"matrix":   huge + "\n1 2\n2 1\n",
		"knapsack": huge + " 10\n1 1\n",
		"npy":      npyFile("<f8", "False", "("+huge+", "+huge+")", []float64{1}),
	} {
		_, err := readString("f", file, scan.Options{Format: format, Want: content.QUBOKind})
		assert.Error(t, err, format)
	}
}
