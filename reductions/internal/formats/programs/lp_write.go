package programs

import (
	"bufio"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// WriteLP writes a program without products in CPLEX's LP format. A name that some solver
// would misread is replaced, and a comment gives the original.
func WriteLP(w io.Writer, title string, program *content.Program) error {
	out := &lpWriter{Writer: bufio.NewWriter(w)}
	out.line(`\ ` + strconv.QuoteToASCII(source.Clip(title)))
	out.names = safeNames(program.Variables, "x")
	for v, name := range out.names {
		if name != program.Variables[v] {
			out.line(`\ ` + name + " is " + strconv.QuoteToASCII(program.Variables[v]))
		}
	}
	out.line(map[bool]string{false: "Minimize", true: "Maximize"}[program.Maximize])
	out.word("obj:")
	// Every variable is named here, since a reader numbers them as it meets them.
	for v, coefficient := range program.Objective {
		out.term(coefficient, " "+out.names[v])
	}
	if program.Constant != 0 {
		out.term(program.Constant, "")
	}
	out.line("Subject To")
	out.rows(program.Rows)
	out.domains(program.Bounds)
	out.line("End")
	return out.Flush()
}

type lpWriter struct {
	*bufio.Writer
	names []string
	// column is the length of the open line.
	column int
}

func (w *lpWriter) endLine() {
	if w.column > 0 {
		_ = w.WriteByte('\n') // Flush reports the first error
	}
	w.column = 0
}

func (w *lpWriter) line(text string) {
	w.endLine()
	_, _ = w.WriteString(text + "\n")
}

func (w *lpWriter) word(text string) {
	const width = 100 // CPLEX reads 560 characters of a line
	if w.column+len(text) > width {
		w.endLine()
	}
	n, _ := w.WriteString(" " + text)
	w.column += n
}

func lpText(x float64) string { return source.FormatNumber(x + 0) }

func (w *lpWriter) term(coefficient float64, name string) {
	sign := "+ "
	if coefficient < 0 {
		sign = "- "
	}
	w.word(sign + lpText(math.Abs(coefficient)) + name)
}

func (w *lpWriter) rows(rows []content.Row) {
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = row.Name
	}
	for i, name := range safeNames(names, "c") {
		w.word(name + ":")
		for _, term := range rows[i].Terms {
			w.term(term.Coefficient, " "+w.names[term.Variable])
		}
		if len(rows[i].Terms) == 0 {
			w.term(0, " "+w.names[0])
		}
		w.word(string(rows[i].Relation) + " " + lpText(rows[i].RHS))
		w.endLine()
	}
}

func (w *lpWriter) domains(bounds [][2]float64) {
	var binary, general []string
	w.line("Bounds")
	for v, name := range w.names {
		if bounds == nil || bounds[v] == [2]float64{0, 1} {
			binary = append(binary, name)
		} else {
			general = append(general, name)
			w.line(" " + lpText(bounds[v][0]) + " <= " + name + " <= " + lpText(bounds[v][1]))
		}
	}
	for i, names := range [][]string{binary, general} {
		if len(names) > 0 {
			w.line([]string{"Binary", "General"}[i])
		}
		for _, name := range names {
			w.word(name)
		}
	}
}

var (
	unsafeRun = regexp.MustCompile(`[^A-Za-z0-9_]+`)
	// unsafeStart is what a reader may take for the start of a number.
	unsafeStart = regexp.MustCompile(`(?i)^(\d|e(\d|e|$)|inf|nan|free$|obj$|subject$|such$|$)`)
)

// safeNames returns distinct names of letters, digits and underscores.
func safeNames(labels []string, prefix string) []string {
	const longest = 60
	names, taken := make([]string, len(labels)), map[string]bool{}
	for i, label := range labels {
		name := unsafeRun.ReplaceAllString(label, "_")
		if name = name[:min(len(name), longest)]; name == "" {
			name = strconv.Itoa(i + 1)
		}
		if unsafeStart.MatchString(name) || lpKeywords[strings.ToLower(name)] != noSection {
			name = prefix + name
		}
		for taken[name] {
			name += "_" + strconv.Itoa(i+1)
		}
		names[i], taken[name] = name, true
	}
	return names
}
