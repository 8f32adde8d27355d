package formats

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/cities"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/matrices"
	"github.com/oscgen/oscgen/reductions/internal/formats/programs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

type detection struct {
	Format
	// unmarked says that the format was told by its shape alone, and may be wrong.
	unmarked bool
	// doubt is a note on what else the file might be.
	doubt string
}

// named returns the format with a name, or the zero Format.
func named(name string) Format {
	format, _ := Lookup(name)
	return format
}

// Extension returns a file's extension in lower case, without its dot or that of a compressor.
func Extension(name string) string {
	name = strings.ToLower(name)
	for _, compressor := range []string{".gz", ".bz2", ".xz"} {
		name = strings.TrimSuffix(name, compressor)
	}
	return strings.TrimPrefix(filepath.Ext(name), ".")
}

// byExtension returns the name of the format that the file's name suggests, or "".
func byExtension(t source.Text) string { return named(Extension(t.Name)).Name }

// detect tells the format of text from its content. Where that fits several,
// the wanted kind chooses, and then the file's extension; if neither can, the
// error names the formats and asks for --format.
func detect(text source.Text, options scan.Options) (detection, error) {
	if err := text.CheckNotEmpty(); err != nil {
		return detection{}, err
	}
	if name, err := markedFormat(text); name != "" || err != nil {
		return detection{Format: named(name)}, err
	}
	fits, doubts := tableFormats(text, options)
	if name := byExtension(text); slices.Contains(fits, name) && (name != "csv" || fits[0] != "matrix") {
		fits = []string{name}
	}
	if len(fits) > 1 {
		return detection{}, ambiguous(text, fits, options.Want)
	}
	return detection{Format: named(fits[0]), unmarked: fits[0] != "csv", doubt: doubts[fits[0]]}, nil
}

func ambiguous(text source.Text, fits []string, want content.Kind) error {
	var choices []string
	advice := "say which with --format"
	for _, name := range fits {
		choices = append(choices, name+" ("+named(name).Summary+")")
		if named(name).Kind != named(fits[0]).Kind && want == content.AnyKind {
			advice = "say which with --format, or name the problem with --problem"
		}
	}
	return source.Errorf(text.Name, 0, "the format is ambiguous: it could be %s; %s", strings.Join(choices, " or "), advice)
}

var (
	tomlLine    = regexp.MustCompile(`^(\[\[?\s*[\w."' -]+\]\]?\s*(#.*)?$|[\w."'-]+\s*=($|[^=]))`)
	tomlProblem = regexp.MustCompile(`(?m)^\s*problem\s*=`)
	opbLine     = regexp.MustCompile(`^((?i:min|max|soft):|[-+~\w .*\t]+[<>]?=\s*[-+]?\s*[\d.]+\s*;)`)
	tsplibLine  = regexp.MustCompile(`^[A-Z_]+\s*:`)
	mpsRows     = regexp.MustCompile(`(?mi)^ROWS\s*$`)
	dimacsEdges = regexp.MustCompile(`^([ea][ \t]+\d+[ \t]+\d+.*(\n|$)){2}`)
	// foreignLine starts the files that are most often mistaken for ours.
	foreignLine = regexp.MustCompile(`(?i)^(<([?!]|graphml|gexf|html)|\[\s*(\[\s*[\d"]|\{|$)|(strict\s+)?(di)?graph\b.*[{\[]\s*$|version https://git-lfs|/\*|\*vertices\s+\d+\s*$)`)
)

// markedFormat recognises the formats that have a keyword. It returns "" for the rest.
func markedFormat(text source.Text) (string, error) {
	const headSize = 64 << 10
	if name := libraryGraphFormat(text); name != "" {
		return name, nil
	}
	p := scan.NewParser(text, scan.Options{}, nil)
	p.NextLine()
	switch first := strings.ToLower(p.Peek()); {
	case text.Binary:
		return binaryFormat(text), nil
	case strings.HasPrefix(first, "{("):
		return "", source.Errorf(text.Name, p.Line, `this is a Python dictionary; write each of its items as a row "i j value"`)
	case strings.HasPrefix(first, "{") && matrices.IsDimodJSON(text.Content):
		return "dimod", nil
	case strings.HasPrefix(first, "{"):
		return IR, nil
	case matrices.IsBanner(first):
		return "mtx", nil
	case matrices.IsBracketed(text.Content):
		return "matrix", nil
	case programs.IsLP(text):
		return "lp", nil
	case programs.OPBHeader.MatchString(p.Rest):
		return "opb", nil
	case foreignLine.MatchString(p.Rest[:min(len(p.Rest), headSize)]):
		return "", source.Errorf(text.Name, p.Line, "oscgen does not read files that start with %s; convert it to an edge list or another format that --format lists", source.Quote(p.Rest))
	}
	if name, err := problemLineFormat(text); name != "" || err != nil {
		return name, err
	}
	p = scan.NewParser(text, scan.Options{}, nil)
	p.CommentMarks = "#*"
	p.NextLine()
	line, head := p.Rest[:min(len(p.Rest), headSize)], p.Unread[:min(len(p.Unread), headSize)]
	_, isTable := scan.ExcelSeparator(text.Content)
	key := p.Keyword()
	switch {
	case isTable:
		return "", nil
	case opbLine.MatchString(line):
		return "opb", nil
	case tomlLine.MatchString(line), byExtension(text) == TOML, tomlProblem.MatchString(head):
		return TOML, nil
	case strings.EqualFold(key, graphs.STPMagic), key == "SECTION" && slices.Contains([]string{"graph", "comment"}, strings.ToLower(p.Peek())):
		return "stp", nil
	case key == "ROWS" && !p.More(), (key == "NAME" || key == "OBJSENSE" || key == "OBJNAME") && mpsRows.MatchString(head):
		return "mps", nil
	case slices.Contains(cities.TSPLIBKeys, key) && (tsplibLine.MatchString(line) || strings.Contains(strings.ToUpper(line+head), "DIMENSION")):
		return "tsplib", nil
	}
	// A damaged or unusual start still deserves its own format's error.
	if name := byExtension(text); slices.Contains([]string{"opb", "mps", "tsplib", "stp", "lp"}, name) && (key == "NAME" || !source.IsNumber(key) || name == "opb") {
		return name, nil
	}
	return "", nil
}

// binaryFormat returns the format of a text that is binary.
func binaryFormat(text source.Text) string { return cmp.Or(libraryGraphFormat(text), "npy") }

// problemLineFormat recognises the DIMACS family by its "p" line.
func problemLineFormat(text source.Text) (string, error) {
	p := scan.NewParser(text, scan.Options{}, nil)
	p.CommentMarks = scan.DIMACSComments
	for lines := 0; lines < scan.SampleSize && p.NextLine(); lines++ {
		if lines == 0 && dimacsEdges.MatchString(p.Rest[:min(len(p.Rest), 100)]+"\n"+p.Unread[:min(len(p.Unread), 100)]) {
			return "dimacs", nil
		}
		if !strings.EqualFold(p.Field(), "p") {
			continue
		}
		// "p q" and "p q 3" may be edges between vertices named p and q.
		kind, sized := strings.ToLower(p.Field()), p.Field() != "" && p.More()
		switch {
		case kind == "cnf" || kind == "wcnf":
			return kind, nil
		case kind == "qubo":
			return "qbsolv", nil
		case kind == "hs" && sized:
			return "hgr", nil
		case slices.Contains(graphs.DIMACSKinds, kind) && (sized || lines == 0):
			return "dimacs", nil
		case slices.Contains(graphs.PACEKinds, kind) && (sized || lines == 0):
			return "pace", nil
		case sized && lines == 0 && source.IsDigits(p.Peek()):
			return "", source.Errorf(text.Name, p.Line, "oscgen does not read DIMACS files of the kind %s; it reads cnf, wcnf, qubo, hs, %s",
				source.Quote(kind), strings.Join(slices.Concat(graphs.DIMACSKinds, graphs.PACEKinds), ", "))
		}
	}
	return "", nil
}
