package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/report"
	"github.com/oscgen/oscgen/emit"
)

// reportFlags ask for pages to look at.
type reportFlags struct {
	Report    reportPath `group:"Report" placeholder:"FILE" help:"Write a self-contained HTML page, or to FILE.svg just the chart of the phases."`
	PhasesCSV reportPath `group:"Report" name:"phases-csv" placeholder:"FILE" help:"Write the phases of the run that a report shows, as CSV."`
}

type reportPath string

// Validate finds a mistyped path before the runs, and not after them.
func (p reportPath) Validate() error {
	if info, err := os.Stat(string(p)); p == "-" || err == nil && info.IsDir() {
		return fmt.Errorf("%s is not the name of a file", p)
	}
	if info, err := os.Stat(filepath.Dir(string(p))); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %s", filepath.Dir(string(p)))
	}
	return nil
}

// wanted reports whether runs must be kept for a report.
func (f *reportFlags) wanted() bool { return f.Report+f.PhasesCSV != "" }

func (f *reportFlags) writeReport(c *console, page *report.Report) error {
	write := func(path reportPath, needsPhases bool, content func(io.Writer) error) error {
		switch {
		case path == "":
			return nil
		case needsPhases && !page.HasPhases():
			c.notef("%s is not written: there are no phases to show", path)
			return nil
		}
		return outFlag{string(path)}.write(c, content)
	}
	err := write(f.PhasesCSV, true, page.WriteCSV)
	if strings.EqualFold(filepath.Ext(string(f.Report)), ".svg") {
		return errors.Join(err, write(f.Report, true, page.WriteSVG))
	}
	return errors.Join(err, write(f.Report, false, page.WriteHTML))
}

// newReport starts the page of a job, which has no network if the input was infeasible.
func newReport(c *console, j job) *report.Report {
	page := &report.Report{Head: chart.Page{Title: j.Problem, Footer: "Made by: " + c.command()}}
	page.Head.Subtitle = chart.Shorten(j.Title, 300)
	if j.Encoded != nil {
		page.Graph, page.Head.Notes = j.Network.Graph, append(page.Head.Notes, j.Warnings...)
		page.Head.Facts = []chart.Fact{{
			Name: "Oscillators", Value: fmt.Sprint(page.Graph.Size().Oscillators),
			Detail: fmt.Sprintf("%d phases, %s, %s, %s", page.Graph.Q, j.Network.Schedule.Output, j.Network.Schedule.Coupling(), j.Encoding),
		}}
		if size := page.Graph.Size(); size.ClauseCells > 0 {
			page.Head.Facts = append(page.Head.Facts, chart.Fact{Name: "Clause cells", Value: fmt.Sprint(size.ClauseCells), Detail: "switched, with " + plural(size.Literals, "literal")})
		} else if size.RowCells > 0 {
			page.Head.Facts = append(page.Head.Facts, chart.Fact{Name: "Row cells", Value: fmt.Sprint(size.RowCells), Detail: "with " + plural(size.Taps, "tap")})
		}
	}
	return page
}

// showMeasured puts a circuit simulator's run on the page. circuit is nil if it is not known.
func showMeasured(page *report.Report, simulator string, run *engine.Run, circuit *emit.Circuit) {
	page.Measured = report.EachCycle(cmp.Or(simulator, report.CircuitName), run.Frequency, run.Phases, run.Final)
	page.Frequency, page.Circuit, page.Measured.Latched = run.Frequency, circuit, run.Latched
	if page.Graph.Switched() && run.Cycles > page.Measured.Cycles+1 {
		page.Measured.Cycles = 0 // only the end was saved, so the stop cannot be placed
	}
	if circuit != nil {
		for _, warning := range bundle.PrecisionWarnings(page.Graph, circuit.Profile) {
			page.Head.Notes = append(page.Head.Notes, "Warning: "+warning+".")
		}
	}
	if run.Plot.Signal(emit.CarrierNet) != nil {
		page.Waveforms = run.Plot
	}
}
