package formats

import (
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/cities"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/matrices"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// tableFormats returns the formats without a keyword that a text may have, given what the
// problem wants, and notes to show if one of them is chosen.
func tableFormats(text source.Text, options scan.Options) (fits []string, doubts map[string]string) {
	want, extension := options.Want, byExtension(text)
	switch {
	case want == content.ItemsKind, want == content.AnyKind && extension == "knapsack":
		return []string{"knapsack"}, nil
	case matrices.DeclaresDomain(text.Content) && extension != "biqmac" && !hasCounts(text):
		return []string{"coo"}, nil
	case (want == content.AnyKind || want == content.QUBOKind) && (extension == "coo" && !hasCounts(text) || extension == "biqmac"):
		return []string{extension}, nil
	}
	fits, doubts = listFormats(text, options)
	if want == content.CNFKind || want == content.SetsKind || want == content.ProgramKind {
		return fits, doubts
	}
	if mayBeMatrixMarket(text) {
		if want == content.QUBOKind {
			return []string{"mtx", "coo"}, nil
		}
		return []string{"mtx"}, nil
	}
	if shape, square := matrices.ShapeOf(text); square && !strings.HasPrefix(text.Content, "%") {
		return matrixOrList(shape, fits, doubts, want)
	}
	if options.Weight == "" && nearlySquare(text, want) && !parses(text, fits[0], options.Directed) {
		return []string{"matrix"}, nil // whose reader says what is wrong with it
	}
	if want == content.CitiesKind && (fits[0] == "edges" || fits[0] == "csv" || len(fits) == 1 && !parses(text, fits[0], options.Directed)) {
		const doubt = "the rows were read as places, with x and y in the last two columns; if they are edges, use --format csv"
		if places, edges := cities.MayBePlaces(text); places && edges {
			return fits, map[string]string{fits[0]: "the rows were read as edges; if they are places with x and y, use --format coordinates"}
		} else if places {
			return []string{"coordinates"}, map[string]string{"coordinates": doubt}
		}
	}
	return fits, doubts
}

// listFormats returns the formats of an item to a line that fit a text, or only those of the wanted kind if any does.
func listFormats(text source.Text, options scan.Options) ([]string, map[string]string) {
	want := options.Want
	if want == content.CitiesKind {
		want = content.GraphKind
	}
	fits, doubts := unmarkedFormats(text, want, options.Directed)
	if wanted := slices.DeleteFunc(slices.Clone(fits), func(name string) bool { return named(name).Kind != want }); len(wanted) > 0 {
		fits = wanted
	}
	switch {
	case want == content.QUBOKind && startsWithInstanceCount.MatchString(text.Content):
		fits = []string{"biqmac"}
	case want == content.QUBOKind && (fits[0] == "edges" || fits[0] == "biqmac" && !hasCounts(text)) && mostlyTriples(text):
		return []string{"coo"}, nil
	}
	if !options.Spins && options.OffDiagonal == "" && slices.Contains(fits, "biqmac") {
		doubt := "read as a Biq Mac QUBO, in which an entry off the diagonal counts twice; --off-diagonal once counts it once"
		if want == content.AnyKind {
			doubt += ", and --problem ising reads spins, couplings and fields"
		}
		doubts = map[string]string{"biqmac": doubt, "rudy": doubts["rudy"]}
	}
	return fits, doubts
}

// startsWithInstanceCount matches OR-Library's QUBO files.
var startsWithInstanceCount = regexp.MustCompile(`^\s*\d+[ \t]*\n\s*\d+[ \t]+\d+[ \t]*\n\s*\d+[ \t]+\d+[ \t]+\S`)

func firstRows(text source.Text) []scan.Row {
	return scan.OpenTable(scan.NewParser(text, scan.Options{}, &content.Data{})).Sample()
}

// nearlySquare reports whether most rows are numbers, of one length, and too long for a list.
func nearlySquare(text source.Text, want content.Kind) bool {
	rows := firstRows(text)
	if len(rows) == 0 {
		return false
	}
	width := len(rows[len(rows)/2].Cells)
	full := scan.Share(rows, func(cells []string) bool { return len(cells) == width && scan.LooksNumeric(cells[width-1]) })
	return full > 0.5 && len(rows) <= 2*width && (width > 4 || width == 4 && want == content.QUBOKind && scan.AllNumbers(rows[0].Cells))
}

func mostlyTriples(text source.Text) bool {
	rows := firstRows(text)
	return scan.Share(rows, func(cells []string) bool { return len(cells) == 3 && scan.AllNumbers(cells[:2]) }) > 0.5
}

// matrixOrList chooses for a square block of numbers. One of three rows is also a list of three weighted edges.
func matrixOrList(s matrices.Shape, lists []string, doubts map[string]string, want content.Kind) ([]string, map[string]string) {
	matrix, either := []string{"matrix"}, []string{"matrix", lists[0]}
	switch {
	case named(lists[0]).Kind == content.CNFKind:
		return lists, map[string]string{lists[0]: "the rows were read as clauses; if they are a matrix, name its problem with --problem"}
	case !s.MayBeList:
		return matrix, nil
	case want == content.QUBOKind && s.Size == 3 && s.Indexes:
		return either, nil
	case want == content.QUBOKind, s.Size == 3 && !s.Indexes && (s.Symmetric || s.ZeroDiagonal):
		return matrix, nil
	case s.Size == 3 && s.ZeroDiagonal && s.Symmetric:
		return matrix, map[string]string{"matrix": "the three rows were read as a matrix; if they are edges, use --format csv"}
	case s.Size == 3 && s.ZeroDiagonal:
		return either, nil
	case s.Size == 3 && s.Symmetric:
		return lists, map[string]string{lists[0]: "the three rows were read as edges; if they are a matrix, use --format matrix"}
	}
	return lists, doubts
}
