package formats

import (
	"errors"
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

// FuzzDetect covers decoding and detection.
func FuzzDetect(f *testing.F) {
	for _, seed := range slices.Concat(documentCases, cnfCases, graphCases, edgeListCases, tsplibCases, setCases, quboCases, opbCases, mpsCases) {
		f.Add(seed.content, uint8(seed.options.Want))
	}
	for _, file := range encodedTexts {
		f.Add(file, uint8(content.AnyKind))
	}
	f.Fuzz(func(t *testing.T, file string, want uint8) {
		text, _ := source.Read("f", strings.NewReader(file), 1<<16)
		if !utf8.ValidString(text.Content) || strings.ContainsAny(text.Content, "\r\x00") {
			t.Fatalf("unclean text %q", text.Content)
		}
		checkOutcome(t, file, scan.Options{Want: content.Kind(want) % (content.ProgramKind + 1)})
	})
}
