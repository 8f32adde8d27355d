package cities

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// A table of places has a row for each city: x and y, after an optional name.

var (
	xNames    = []string{"x", "xcoord", "x_coord", "xcoord.", "x-coordinate"}
	yNames    = []string{"y", "ycoord", "y_coord", "ycoord.", "y-coordinate"}
	edgeNames = []string{"source", "from", "src", "weight", "cost", "distance", "length"}
	// onTheGlobe are the columns of places whose distances are not those of a plane.
	onTheGlobe = []string{"lat", "latitude", "lon", "lng", "long", "longitude"}
)

func column(cells, names []string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return slices.Contains(names, strings.ToLower(cell)) })
}

func isPlace(cells []string) bool {
	return (len(cells) == 2 || len(cells) == 3) && scan.LooksNumeric(cells[len(cells)-2]) && scan.LooksNumeric(cells[len(cells)-1])
}

// MayBePlaces reports whether a table can be one of places, and whether it can also be the edges of a graph with a tour.
func MayBePlaces(text source.Text) (places, edges bool) {
	table := scan.OpenTable(scan.NewParser(text, scan.Options{}, &content.Data{}))
	degrees, names, width, rows := map[string]int{}, map[string]bool{}, 0, 0
	for table.NextRow() {
		switch cells := table.Cells; {
		case width == 0 && !isPlace(cells) && (column(cells, xNames) >= 0 && column(cells, yNames) >= 0 && column(cells, edgeNames) < 0 || column(cells, onTheGlobe) >= 0):
			return true, false
		case width == 0 && !isPlace(cells) && column(cells, edgeNames) < 0 && table.RowLine < scan.SampleSize:
		case !isPlace(cells) || width != 0 && len(cells) != width || len(cells) == 3 && names[cells[0]]:
			return false, true
		default:
			width, names[cells[0]], rows = len(cells), true, rows+1
			degrees[cells[0]]++
			degrees[cells[1]]++
		}
	}
	// A tour enters and leaves every vertex.
	edges = !slices.Contains(slices.Collect(maps.Values(degrees)), 1)
	return rows > 2 && (width == 3 || width == 2 && !edges), edges
}

// ParsePlaces reads points in a plane. Their distances are exact, not rounded as TSPLIB's are.
func ParsePlaces(p *scan.Parser) {
	table := scan.OpenTable(p)
	numbers := scan.Decimals{Parser: p, Separator: table.Separator, Noun: "coordinate"}
	var (
		labels      []string
		places      [][2]float64
		x, y, width int
		name        = -1
		seen        = map[string]int{}
	)
	for table.NextRow() {
		cells := table.Cells
		switch {
		case width > 0:
		case column(cells, onTheGlobe) >= 0:
			p.Fail("these are places on the globe; give them in a TSPLIB file of type GEO, or give their distances as a matrix")
		case column(cells, xNames) >= 0 && column(cells, yNames) >= 0:
			x, y, width = column(cells, xNames), column(cells, yNames), len(cells)
			name = nameColumn(p, cells, x, y)
			continue
		case isPlace(cells):
			x, y, width, name = len(cells)-2, len(cells)-1, len(cells), len(cells)-3
		default:
			p.Note("line %d was skipped as a title or header", table.RowLine)
			continue
		}
		if len(cells) > width || len(cells) <= max(x, y, name) {
			p.Fail("expected %d columns for a city, as in the first row, not %s", width, source.Quote(strings.Join(cells, " ")))
		}
		if p.Err != nil {
			return
		}
		label := strconv.Itoa(len(places) + 1)
		if name >= 0 {
			label = cells[name]
		}
		if line, again := seen[label]; again {
			p.Fail("the name %s is already on line %d", source.Quote(label), line)
		} else if label == "" {
			p.Fail("this city has no name; remove the row if it holds units or a remark")
		}
		p.RefuseTotal(table.RowLine, label)
		seen[label], labels, places = table.RowLine, append(labels, label), append(places, [2]float64{numbers.Read(cells[x]), numbers.Read(cells[y])})
		p.Grow(len(places), 0)
	}
	if numbers.Check(); len(places) == 0 {
		p.Fail("the file has no cities; expected a name, x and y on each line")
	}
	p.Data.Cities = content.InThePlane(labels, places)
}

// nameColumn returns the last column before the coordinates, or else the first other one, and names those that are left.
func nameColumn(p *scan.Parser, header []string, x, y int) int {
	name := min(x, y) - 1
	for i, cell := range header {
		switch {
		case i == x || i == y || i == name:
		case strings.EqualFold(cell, "z"):
			p.Fail("these places have three coordinates; give them in a TSPLIB file of type EUC_3D")
		case name < 0:
			name = i
		default:
			p.Note("column %d, %s, was not used", i+1, source.Quote(cell))
		}
	}
	return name
}
