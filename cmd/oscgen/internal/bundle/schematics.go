package bundle

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/schematic"
	"github.com/oscgen/oscgen/emit/netlist"
)

const schematicFolder = "schematics"

// addSchematics puts a book into a folder, and into a section of the data sheet with each cell before those that it is made of.
func addSchematics(files map[string]func(io.Writer) error, sheet *chart.Page, heading, folder string, book *schematic.Book, shown *netlist.Library) {
	for name, write := range book.Files() {
		files[folder+"/"+name] = write
	}
	// A larger cell would fill pages.
	const mostElements = 80
	section := chart.Section{Heading: heading, Text: heading + " follow, each with its sizes below it. " + folder + "/ has them for xschem and as SVG. An NMOS has its bulk on vss and a PMOS on vdd, unless it says otherwise."}
	for _, cell := range slices.Backward(book.Sheets) {
		switch {
		case cell.IsIn(shown):
		case cell.Elements > mostElements:
			section.Text += fmt.Sprintf(" %s has %d parts, and is only in that folder.", cell.Name, cell.Elements)
		default:
			section.Panels = append(section.Panels, chart.Panel{Title: "Schematic: " + cell.Name, Width: cell.PanelWidth(), Figure: cell})
		}
	}
	if len(book.Undrawn) > 0 {
		section.Text += fmt.Sprintf(" These have a symbol only, since they are not oscgen's or have over %d parts: %s.", schematic.MostElements, strings.Join(book.Undrawn, ", "))
	}
	// Wide ones first, so that the narrow ones pair up.
	slices.SortStableFunc(section.Panels, func(a, b chart.Panel) int { return int(b.Width - a.Width) })
	sheet.Sections = append(sheet.Sections, section)
}
