package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

// BenchmarkRead decodes, detects and parses graphs with ten edges to a vertex,
// and clauses of three literals.
func BenchmarkRead(b *testing.B) {
	for _, format := range []struct{ name, header, line string }{
		{"dimacs", "p edge %d %d\n", "e %d %d\n"},
		{"rudy", "%d %d\n", "%d %d -1\n"},
		{"edges", "# %d %d\n", "%d %d\n"},
		{"csv", "# %d %d\nsource,target,weight\n", "v%d,v%d,1.5\n"},
		{"cnf", "p cnf %d %d\n", "%d -%d 7 0\n"},
	} {
		for _, lines := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", format.name, lines), func(b *testing.B) {
				var content strings.Builder
				vertices := lines / 10
				fmt.Fprintf(&content, format.header, vertices, lines)
				for i := range lines {
					from := i * 7919 % vertices // a prime stride scatters the edges
					fmt.Fprintf(&content, format.line, from+1, (from+1+i/vertices*397)%vertices+1)
				}
				b.ReportAllocs()
				for b.Loop() {
					data, err := readString("f", content.String(), scan.Options{Want: named(format.name).Kind})
					if err != nil || data.Format != format.name {
						b.Fatal(data, err)
					}
				}
			})
		}
	}
}
