package formats

import (
	"testing"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

const annBob = "csv [Ann|Bob|Cy] Ann-Bob:1.5 Bob-Cy:2"

var edgeListCases = []fileCase{
	{name: "numbers", content: "# x\n% y\n1 10\n10\t2 # z\n\n0 1\n", want: "edges [0|1|2|10] 1-10 10-2 0-1"},
	{name: "star around 0", content: "1 0\n2 0\n", options: wantGraph, want: "edges [0|1|2] 1-0 2-0"},
	{name: "weights", content: "1 2 0\n2 3 -1.5\n", want: "edges [1|2|3] 1-2:0 2-3:-1.5"},
	{name: "letters that are keywords elsewhere", content: "c d\np q\ne c\nh p\n", want: "edges [c|d|p|q|e|h] c-d p-q e-c h-p"},
	{name: "u and v are vertices", content: "u v\nv w\n", want: "edges [u|v|w] u-v v-w"},
	{name: "u, v and w are a header", content: "u v w\nx y 2\n", want: "edges [x|y] x-y:2"},
	{name: "quoted labels", content: "\"New York\" Boston 2\n", want: "edges [New York|Boston] New York-Boston:2"},
	{name: "decimal commas", content: "a b 1,5\nb c 2,25\n", want: "edges [a|b|c] a-b:1.5 b-c:2.25"},
	{name: "NetworkX", content: "a b {'weight': 2, 'x': 1}\nb c {'x': 1, 'weight': 0.5}\n", want: "edges [a|b|c] a-b:2 b-c:0.5"},
	{name: "NetworkX without weights", content: "0 1 {}\n1 2 {}\n", want: "edges [0|1|2] 0-1 1-2"},
	{name: "title", content: "Karate club, 1977 edition\n1 2\n2 3\n", want: "edges [1|2|3] 1-2 2-3", note: "line 1 was skipped"},
	{name: "title with a number", content: "Graph 5\n1 2\n2 3\n", want: "edges [Graph|5|1|2|3] Graph-5 1-2 2-3", note: "line 1 was read as an edge"},
	{name: "arcs", content: "a b 1\nb a 2\n", options: asArcs, want: "edges [a|b] a>b:1 b>a:2"},
	{name: "SNAP count", content: "# Nodes: 9 Edges: 5\n1\t2\n2\t3\n", want: "edges [1|2|3] 1-2 2-3", note: "promises 5 edges"},
	{name: "header or edge", content: "3 2\n1 2\n2 3\n", options: wantGraph, want: "f: the format is ambiguous: it could be edges ("},
	{name: "header of a cut-off list, or edge", content: "4 6\n1 2\n2 3\n", options: wantGraph, want: "f: the format is ambiguous"},
	{name: "edge, on request", content: "3 2\n1 2\n1 3\n", options: as("edges"), want: "edges [1|2|3] 3-2 1-2 1-3"},
	{name: "edge that starts at the top", content: "3 1\n1 2\n2 3\n", options: wantGraph, want: "edges [1|2|3] 3-1 1-2 2-3", note: "as a header it would promise 1 edge, and 2 follow"},
	{name: "cut inside a line", content: "1 2\n2 3\n3 4\n4", want: `f:4: an edge needs two labels, but this row has only "4"`},
	{name: "too many columns", content: "a b 1 2\n", want: "f:1: this row has 4 columns"},
	{name: "only comments", content: "# nothing\n", want: "f:1: the file has no edges"},
	{name: "too many vertices", content: "a b\nb c\n", options: scan.Options{Limits: ir.Limits{Oscillators: 2}}, want: "f:2: too large"},

	{name: "header", content: "source,target,weight\nAnn,Bob,1.5\nBob,Cy,2\n", want: annBob},
	{name: "no header", content: "Ann, Bob, 1.5\nBob,\tCy,\t2\n", want: annBob},
	{name: "unknown header", content: "von;nach;km\nAnn;Bob;1,5\nBob;Cy;2\n", want: annBob, note: "line 1 was skipped"},
	{name: "unknown header over numbers", content: "a,b\n1,2\n2,3\n", want: "csv [1|2|3] 1-2 2-3", note: "line 1 was skipped"},
	{name: "unknown header over names", content: "who,whom\nAnn,Bob\n", want: "csv [who|whom|Ann|Bob] who-whom Ann-Bob", note: "line 1 was read as an edge"},
	{name: "titles", content: "Roads, 2024;;\nExported;5\n;;\nFrom;To;Cost (EUR)\nAnn;Bob;1,5\n;;\nBob;Cy;2\n", want: annBob, note: "lines 1 to 2 were skipped"},
	{name: "title without a header", content: "Roads\nAnn,Bob,1.5\nBob,Cy,2\n", want: annBob, note: "line 1 was skipped"},
	{name: "columns in any order", content: ",Weight,Target,kind,Source\n0,1.5,Bob,x,Ann\n1,2,Cy,y,Bob\n", want: annBob},
	{name: "weights under another name", content: "from,to,km\nAnn,Bob,1.5\nBob,Cy,2\n", want: annBob, note: `column "km" was taken to hold the weights`},
	{name: "years are no weights", content: "from,to,year\nAnn,Bob,1999\n", want: "csv [Ann|Bob] Ann-Bob"},
	{name: "numbered ends", content: "node_1,node_2\nAnn,Bob\n", want: "csv [Ann|Bob] Ann-Bob"},
	{name: "start and end are vertices", content: "start,end\nstart,a\n", want: "csv [start|end|a] start-end start-a", note: "line 1 was read as an edge"},
	{name: "repeated header", content: "source,target\nAnn,Bob\nsource,target\nBob,Cy\n", want: "csv [Ann|Bob|Cy] Ann-Bob Bob-Cy"},
	{name: "quotes and padding", content: "\"Ann\" , \"Bob\",\"1,5\",\n\"Bob\",Cy,2,\n", want: annBob},
	{name: "tabs and spaces in labels", content: "Main Road\t66\nRoute\tMain Road\n", want: "csv [Main Road|66|Route] Main Road-66 Route-Main Road"},
	{name: "awkward labels", content: "source,target\n\"a,\"\"b\"\"\n$c\",#tag\n#tag,5\" `x`\n", want: "csv [a,\"b\"\n$c|#tag|5\" `x`] a,\"b\"\n$c-#tag #tag-5\" `x`"},
	{name: "case matters", content: "A,a\na,gnd\n", want: "csv [A|a|gnd] A-a a-gnd", note: `"a" and "A" are different vertices`},
	{name: "spelling of numbers matters", content: "1,2\n1.0,2\n", want: "csv [1|2|1.0] 1-2 1.0-2", note: `"1" and "1.0" are different vertices`},
	{name: "accents stored either way", content: "Zo\u00e9,Bob\nZoe\u0301,Zoe\n", want: "csv [Zoé|Bob|Zoe] Zoé-Bob Zoé-Zoe"},
	{name: "Excel's separator line", content: "sep=;\nAnn;Bob;1.5\nBob;Cy;2\n", want: annBob},
	{name: "three decimals", content: "a;b;1,250\nb;c;0,5\n", want: "csv [a|b|c] a-b:1.25 b-c:0.5"},
	{name: "thousands or decimals", content: "a;b;1,250\nb;c;2\n", want: "f:1: the comma in this weight may be a decimal mark or part thousands"},
	{name: "two decimal marks", content: "a;b;1.250\nb;c;2,5\n", want: "f:2: this weight has a decimal comma, but the one on line 1 has a point"},
	{name: "unquoted decimal comma", content: "source,target,weight\na,b,1,5\n", want: "f:2: this row has 4 columns, but the header has 3"},
	{name: "bad first weight", content: "a,b,n/a\nb,c,2\n", want: `f:1: the weight must be a finite number, not "n/a"`},
	{name: "infinite weight", content: "x,y,Inf\nb,c,2\n", want: `f:1: the weight must be a finite number, not "Inf"`},
	{name: "empty weight", content: "a,b,1\nb,c,\n", want: "f:2: this edge has no weight, but the one on line 1 has"},
	{name: "total in two columns", content: "1,2\nTotal,2\n", want: "csv [1|2|Total] 1-2 Total-2", note: "remove it if it is a sum"},
	{name: "row numbers", content: "0,5,6\n1,6,7\n", want: "csv [0|1|5|6] 0-5:6 1-6:7", note: "it counts the rows"},
	{name: "NetworkX with commas", content: "0,1,{'x': 1, 'weight': 2}\n", want: "csv [0|1] 0-1:2"},
	{name: "point that may part thousands", content: "a;b;1.250\nb;c;2\n", want: "csv [a|b|c] a-b:1.25 b-c:2", note: "the point in 1.250 on line 1"},
	{name: "matrix of numbers", content: "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n", want: "f:1: this row has 4 columns"},
	{name: "total", content: "a,b,1\nTotal,,1\n", want: `f:2: an edge needs two labels, but this row has only "Total 1"`},
	{name: "line after a line break in a label", content: "a,\"b\nc\",1\na,d,x\n", want: "f:3: the weight must be"},
	{name: "open quote", content: "a,b\na,\"c\n", want: "f:2: the quote that opens here is never closed"},
	{name: "open quote in the first row", content: "Ann Lee,\"Bob\n", want: "f:1: the quote that opens here is never closed"},
	{name: "lost column", content: "source,weight\nAnn,2\n", want: "f:1: the header has a weight, but no two columns for the ends"},
	{name: "header alone", content: "source,target\n", want: "f:1: the file has no edges"},
	{name: "coordinates", content: "city,x,y\nA,1,2\nB,3,4\n", want: "f:1: this is a table of coordinates"},
	{name: "matrix", content: ",A,B\nA,0,1\nB,1,0\n", want: "f:1: an edge needs two labels"},
}

func TestEdgeLists(t *testing.T) { runCases(t, edgeListCases) }
