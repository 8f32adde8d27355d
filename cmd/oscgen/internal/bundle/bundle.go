// Package bundle writes what an analog designer needs to take a network over:
// the netlists, the Verilog-A, the tables and a data sheet.
package bundle

import (
	"io"
	"maps"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/schematic"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/veriloga"
)

const (
	dataSheetFile       = "datasheet.html"
	netsFile            = "nets.csv"
	resistorsFile       = "resistors.csv"
	clauseResistorsFile = "clause_resistors.csv"
	rowsFile            = "rows.csv"
	rowPartsFile        = "row_parts.csv"
	profileFile         = "profile.toml"
	verilogFolder       = "veriloga"
)

// Bundle is a circuit with what its data sheet says about it.
type Bundle struct {
	Circuit *emit.Circuit
	// Graph is the ideal one that the circuit was built from.
	Graph *ir.Graph
	// Problem names the problem, and File the file that it was read from.
	Problem, File string
	// Command is the command line that made the bundle.
	Command  string
	Warnings []string
	// Simulated is nil if the circuit was not simulated.
	Simulated *Simulated
	Macro     Macro
}

// Simulated is what one run in ngspice showed.
type Simulated struct {
	// Energy is what the run drew from the supply, in joules.
	Energy float64
	// Cycles is its length in whole cycles, and Duration in seconds. With clause cells or row cells it may have ended early.
	Cycles   int
	Duration float64
	// Outcome is the run's answer, in a few words.
	Outcome string
}

// Write puts the hand-off into a folder.
func (b *Bundle) Write(folder Folder) error {
	manifest := struct {
		contents
		Warnings []string `json:"warnings"`
		figures
		Macro *macroFigures `json:"macro,omitempty"`
	}{contents{Format: "oscgen-bundle", Command: b.Command, Network: b.Circuit.Fingerprint}, append([]string{}, b.Warnings...), b.figures(), nil}
	sheet := b.dataSheet(manifest.figures)
	files := map[string]func(io.Writer) error{
		netsFile: b.writeNets, resistorsFile: b.writeResistors,
		profileFile: b.Circuit.Profile.WriteTOML, dataSheetFile: sheet.Write, readmeFile: b.writeReadme,
	}
	switch {
	case manifest.Rows != nil:
		files[rowsFile], files[rowPartsFile] = b.writeRows, b.writeRowParts
	case manifest.Clauses != nil:
		files[clauseResistorsFile] = b.writeClauseResistors
	}
	maps.Copy(files, spice.Files(b.Circuit, spice.Options{Command: b.Command, SupplyCurrent: true}))
	for name, write := range veriloga.Files(b.Circuit, veriloga.Options{Command: b.Command}) {
		files[verilogFolder+"/"+name] = write
	}
	cells := b.Circuit.Library()
	addSchematics(files, sheet, "The network's cells", schematicFolder, schematic.Draw(cells, b.Circuit.Profile.Process), &netlist.Library{})
	var err error
	if manifest.Macro, err = b.addMacro(files, sheet, cells); err != nil {
		return err
	}
	return folder.write(files, &manifest.contents, &manifest)
}

// WriteVerilogA puts the Verilog-A and its test benches alone into a folder.
func WriteVerilogA(folder Folder, c *emit.Circuit, options veriloga.Options) error {
	manifest := &contents{Format: "oscgen-veriloga-bundle", Command: options.Command, Network: c.Fingerprint}
	return folder.write(veriloga.Files(c, options), manifest, manifest)
}
