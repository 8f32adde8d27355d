package formats

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// fuzzLimits keep each input cheap.
var fuzzLimits = ir.Limits{Oscillators: 200, Links: 2000}

// checkOutcome demands sound data or a one-line error that points into the file.
func checkOutcome(t *testing.T, file string, options scan.Options) {
	text, err := source.Read("f", strings.NewReader(file), 1<<16)
	if err != nil {
		return
	}
	options.Limits = fuzzLimits
	data, err := Parse(text, options)
	if err == nil {
		checkInvariants(t, data)
		return
	}
	fault, ok := errors.AsType[*source.Error](err)
	if !ok || fault.Line < 0 || fault.Line > source.LineAt(text.Content, len(text.Content)) || strings.Contains(err.Error(), "\n") {
		t.Fatalf("unsound error %q", err)
	}
}

// fuzzFormats forces each input through some formats, starting from the table tests.
func fuzzFormats(f *testing.F, seeds []fileCase, formats ...string) {
	for _, seed := range seeds {
		f.Add(seed.content, seed.options.Directed)
	}
	f.Fuzz(func(t *testing.T, file string, directed bool) {
		for _, format := range formats {
			checkOutcome(t, file, scan.Options{Format: format, Directed: directed})
		}
	})
}

func FuzzClauses(f *testing.F) { fuzzFormats(f, cnfCases, "cnf", "wcnf") }

func FuzzNumberedGraphs(f *testing.F) {
	fuzzFormats(f, slices.Concat(graphCases, quboCases), "dimacs", "rudy", "pace", "metis", "mtx", "stp", "biqmac", "qbsolv")
}

func FuzzEdgeTables(f *testing.F) { fuzzFormats(f, edgeListCases, "edges", "csv") }

func FuzzTSPLIB(f *testing.F) { fuzzFormats(f, tsplibCases, "tsplib") }

func FuzzSets(f *testing.F) { fuzzFormats(f, setCases, "scp", "rail", "triples", "hgr") }

func FuzzOPB(f *testing.F) { fuzzFormats(f, opbCases, "opb") }

func FuzzMPS(f *testing.F) { fuzzFormats(f, mpsCases, "mps") }

func FuzzLP(f *testing.F) { fuzzFormats(f, lpCases, "lp") }

func FuzzKnapsack(f *testing.F) { fuzzFormats(f, knapsackCases, "knapsack") }

func FuzzCoordinates(f *testing.F) { fuzzFormats(f, placeCases, "coordinates") }

// fuzzMeanings reads each input as a graph, as distances, as a QUBO and as an Ising model.
func fuzzMeanings(f *testing.F, seeds []fileCase, formats ...string) {
	for _, seed := range seeds {
		f.Add(seed.content)
	}
	f.Fuzz(func(t *testing.T, file string) {
		for _, options := range []scan.Options{wantGraph, wantCities, wantQUBO, wantSpins} {
			for _, options.Format = range formats {
				checkOutcome(t, file, options)
			}
		}
	})
}

func FuzzMatrices(f *testing.F) { fuzzMeanings(f, matrixCases, "matrix", "mtx") }

func FuzzNPY(f *testing.F) { fuzzMeanings(f, npyCases, "npy") }

func FuzzTriples(f *testing.F) { fuzzMeanings(f, quboCases, "coo", "biqmac") }

func FuzzDimodJSON(f *testing.F) { fuzzFormats(f, quboCases, "dimod") }

func FuzzXZ(f *testing.F) {
	f.Add(packedWithXZ(f, "p cnf 2 1\n1 -2 0\n"))
	f.Fuzz(func(t *testing.T, file string) {
		_, err := source.Read("f", strings.NewReader(file), 1<<16)
		if err != nil && strings.HasPrefix(file, "\xfd7zXZ\x00") && !regexp.MustCompile(`^f(:\d+)?: (the|this) `).MatchString(err.Error()) {
			t.Fatalf("a library's own words: %q", err)
		}
	})
}

// FuzzDetect covers decoding and detection.
func FuzzDetect(f *testing.F) {
	for _, seed := range slices.Concat(documentCases, cnfCases, graphCases, edgeListCases, tsplibCases, setCases, quboCases, opbCases, mpsCases,
		lpCases, knapsackCases, placeCases, matrixCases, npyCases) {
		f.Add(seed.content, uint8(seed.options.Want))
	}
	for _, file := range encodedTexts {
		f.Add(file, uint8(content.AnyKind))
	}
	f.Fuzz(func(t *testing.T, file string, want uint8) {
		text, _ := source.Read("f", strings.NewReader(file), 1<<16)
		if !text.Binary && (!utf8.ValidString(text.Content) || strings.ContainsAny(text.Content, "\r\x00")) {
			t.Fatalf("unclean text %q", text.Content)
		}
		checkOutcome(t, file, scan.Options{Want: content.Kind(want) % (content.ItemsKind + 1)})
	})
}
