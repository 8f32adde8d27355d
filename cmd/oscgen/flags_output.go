package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/report"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/solve"
)

// outFlag is the destination of a command's data.
type outFlag struct {
	Out string `short:"o" placeholder:"FILE" help:"Write to this file, not to standard output."`
}

func (f outFlag) write(c *console.Console, write func(io.Writer) error) error {
	return c.Write(f.Out, write)
}

// printFlags choose between text for people and JSON for programs.
type printFlags struct {
	outFlag
	JSON bool `name:"json" help:"Print one JSON object."`
}

// print writes value as JSON, or calls text. The writer keeps its first error, so text need not check.
func (f printFlags) print(c *console.Console, value any, text func(w io.Writer)) error {
	return f.write(c, func(w io.Writer) error {
		if !f.JSON {
			text(w)
			return nil
		}
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// printResult returns errNoAnswer unless the result is valid.
func (f printFlags) printResult(c *console.Console, r *solve.Result) error {
	if err := f.print(c, r, r.WriteText); err != nil || r.Status == solve.StatusValid {
		return err
	}
	return errNoAnswer
}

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

func (f *reportFlags) writeReport(c *console.Console, page *report.Report) error {
	write := func(path reportPath, needsPhases bool, content func(io.Writer) error) error {
		switch {
		case path == "":
			return nil
		case needsPhases && !page.HasPhases():
			c.Notef("%s is not written: there are no phases to show", path)
			return nil
		}
		return c.Write(string(path), content)
	}
	err := write(f.PhasesCSV, true, page.WriteCSV)
	if strings.EqualFold(filepath.Ext(string(f.Report)), ".svg") {
		return errors.Join(err, write(f.Report, true, page.WriteSVG))
	}
	return errors.Join(err, write(f.Report, false, page.WriteHTML))
}

func (f *reportFlags) writeResultReport(c *console.Console, r *solve.Result) error {
	if !f.wanted() {
		return nil
	}
	page, err := r.Page(f.Report != "")
	if page == nil {
		return err
	}
	return f.writeReport(c, page)
}
