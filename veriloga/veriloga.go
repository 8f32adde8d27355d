package veriloga

import (
	"bufio"
	"embed"
	"io"
	"strconv"
	"strings"
	"sync"
	"text/template"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/finite"
)

// Options adjusts the output. The zero value is the form with the carrier.
type Options struct {
	// PhaseOnly selects the form without the carrier.
	PhaseOnly bool
	// SaveEndOnly makes a phase-only bench save just the read-out, which is all
	// that decoding needs. The form with the carrier always saves the whole run. So does
	// a circuit with clause cells or row cells, whose end is not known; it leaves out only its latches and levels.
	SaveEndOnly bool
	// Command is the command line that made the files, for their headers.
	Command string
}

// The names of the files in a bundle.
const (
	// NetworkFile is what [Write] prints.
	NetworkFile = "network.va"
	// CellsFile is NetworkFile without the module that holds the whole network.
	CellsFile = "cells.va"
	// VacaskBench, NgspiceBench and SpectreBench wire the cells together.
	VacaskBench  = "vacask.sim"
	NgspiceBench = "ngspice.cir"
	SpectreBench = "spectre.scs"
	// VacaskFlatBench runs the whole network as one module.
	VacaskFlatBench = "vacask-flat.sim"
)

// Write prints one self-contained Verilog-A file: the cells, and the module
// "network", which holds every oscillator, link and source, and the schedule.
func Write(w io.Writer, c *emit.Circuit, options Options) error {
	return newModel(c, options).render(NetworkFile)(w)
}

// Files returns the files of a bundle: for each name, a function that writes it.
func Files(c *emit.Circuit, options Options) map[string]func(io.Writer) error {
	m := newModel(c, options)
	files := map[string]func(io.Writer) error{}
	for _, name := range []string{NetworkFile, CellsFile, VacaskBench, VacaskFlatBench, NgspiceBench, SpectreBench, "README.md"} {
		files[name] = m.render(name)
	}
	return files
}

//go:embed templates/*.tmpl
var templateFiles embed.FS

// Each form defines the same named parts, which the common templates put together.
var (
	carrierTemplates = sync.OnceValue(func() *template.Template { return parseTemplates("carrier") })
	phaseTemplates   = sync.OnceValue(func() *template.Template { return parseTemplates("phase") })
)

func parseTemplates(form string) *template.Template {
	functions := template.FuncMap{"real": realLiteral, "number": emit.Number, "comment": emit.Comment, "join": strings.Join}
	return template.Must(template.New(form).Funcs(functions).ParseFS(templateFiles,
		"templates/common.tmpl", "templates/switching.tmpl", "templates/clauses.tmpl", "templates/rows.tmpl", "templates/connectivity.tmpl",
		"templates/benches.tmpl", "templates/"+form+".tmpl"))
}

func (m *model) render(name string) func(io.Writer) error {
	templates := carrierTemplates
	if m.PhaseOnly {
		templates = phaseTemplates
	}
	return func(w io.Writer) error {
		if err := m.CheckValues(); err != nil {
			return err
		}
		out := bufio.NewWriterSize(finite.NewWriter(w), 1<<16)
		if err := templates().ExecuteTemplate(out, name, m); err != nil {
			return err
		}
		return out.Flush()
	}
}

// realLiteral always prints a decimal point: 1/2 is 0 in Verilog-A.
func realLiteral(v float64) string { return withPoint(emit.Number(v)) }

// exactLiteral keeps every digit, for numbers whose sums are compared.
func exactLiteral(v float64) string { return withPoint(strconv.FormatFloat(v, 'g', -1, 64)) }

// flagLiteral prints a truth as a factor.
func flagLiteral(set bool) string {
	if set {
		return "1.0"
	}
	return "0.0"
}

func withPoint(number string) string {
	digits, exponent, scaled := strings.Cut(number, "e")
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if scaled {
		return digits + "e" + exponent
	}
	return digits
}

func itoa[T int | int32](n T) string { return strconv.Itoa(int(n)) }
