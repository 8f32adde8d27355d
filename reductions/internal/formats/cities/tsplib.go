package cities

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/graphs"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// TSPLIBKeys are the keywords of a TSPLIB file's specification part.
var TSPLIBKeys = []string{"NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
	"EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}

// tsplibReader reads TSPLIB 95: "KEY : value" lines, and then data sections.
type tsplibReader struct {
	*graphs.Reader
	// keys holds the first word of each value, in capitals.
	keys   map[string]string
	cities *content.Cities
	// places are for drawing, by the city's number.
	places map[string][2]float64
	// hasEdges says that an EDGE_DATA_SECTION was read.
	hasEdges bool
}

// ParseTSPLIB reads a file of type TSP, ATSP or HCP.
func ParseTSPLIB(p *scan.Parser) {
	r := &tsplibReader{Reader: &graphs.Reader{Parser: p}, keys: map[string]string{}, places: map[string][2]float64{}}
	r.CommentMarks = "#"
	for r.NextLine() {
		key := r.Keyword()
		if key == "EOF" {
			break
		}
		if _, again := r.keys[key]; again && key != "COMMENT" {
			r.Fail("%s appears twice", key)
		}
		r.keys[key] = strings.ToUpper(r.Peek())
		// TSPLIB's own alb4000 leaves the suffix off FIXED_EDGES.
		if strings.HasSuffix(key, "_SECTION") || key == "FIXED_EDGES" {
			r.readSection(key)
		} else {
			r.readKey(key)
		}
	}
	switch {
	case r.keys["TYPE"] == "HCP" && r.hasEdges:
		r.Graph.Directed = r.Options.Directed
		r.Merge()
		r.Data.Kind, r.Data.Problem, r.Data.Graph = content.GraphKind, "hamilton-cycle", &r.Graph
	case r.keys["TYPE"] == "HCP":
		r.Fail("the file has no EDGE_DATA_SECTION; it may be cut off")
	case r.cities == nil && r.keys["EDGE_WEIGHT_TYPE"] == "EXPLICIT":
		r.Fail("the file has no EDGE_WEIGHT_SECTION; it may be cut off")
	case r.cities == nil:
		r.Fail("the file has no NODE_COORD_SECTION; it may be cut off")
	default:
		r.placeCities()
		r.Data.Cities = r.cities
	}
}

func (r *tsplibReader) readKey(key string) {
	value := r.keys[key]
	switch {
	case key == "NAME":
		r.Data.Title = strings.TrimSpace(r.Rest)
	case key == "TYPE" && value != "TSP" && value != "ATSP" && value != "HCP":
		r.Fail("TYPE %s is not supported; oscgen reads TSP, ATSP and HCP", source.Quote(value))
	case key == "DIMENSION":
		r.HeaderLine = r.Line
		r.Vertices, _ = r.Allow(r.Size("DIMENSION"), 0)
		r.EndLine("DIMENSION")
	case key == "EDGE_WEIGHT_TYPE" && value != "EXPLICIT" && metrics[value].distance == nil:
		r.Fail("EDGE_WEIGHT_TYPE %s is not supported; use EXPLICIT, %s", source.Quote(value), strings.Join(slices.Sorted(maps.Keys(metrics)), ", "))
	case source.IsNumber(key):
		r.Fail("there is more data than DIMENSION %d calls for; correct DIMENSION", r.Vertices)
	case !slices.Contains(TSPLIBKeys, key):
		r.Fail("%s is not a TSPLIB keyword; put remarks after \"COMMENT :\"", source.Quote(key))
	}
}

func (r *tsplibReader) readSection(name string) {
	explicit, cycle := r.keys["EDGE_WEIGHT_TYPE"] == "EXPLICIT", r.keys["TYPE"] == "HCP"
	switch {
	case r.HeaderLine == 0:
		r.Fail("DIMENSION must come before %s", source.Clip(name))
	case name == "DISPLAY_DATA_SECTION", name == "NODE_COORD_SECTION" && (explicit || cycle):
		r.readDrawing()
	case name == "NODE_COORD_SECTION":
		r.readCoordinates()
	case name == "EDGE_WEIGHT_SECTION" && explicit:
		r.readMatrix()
	case name == "EDGE_WEIGHT_SECTION":
		r.Fail("\"EDGE_WEIGHT_TYPE : EXPLICIT\" must come before EDGE_WEIGHT_SECTION")
	case name == "EDGE_DATA_SECTION" && cycle:
		r.readEdgeData()
	default:
		r.Fail("%s is not supported in this file, and leaving it out would change the problem; remove it if that is what you want", source.Quote(name))
	}
}

// atNumber moves to the next field and reports whether it starts like a
// number. If that field starts a line and does not, the line stays unread.
func (r *tsplibReader) atNumber() bool {
	if r.More() {
		return true
	}
	before := *r.Parser
	if r.NextLine() && strings.IndexByte("0123456789+-.", r.Rest[0]) >= 0 {
		return true
	}
	*r.Parser = before
	return false
}

// readDrawing reads places that serve only to draw the cities, so a fault in
// them costs the drawing and is no error.
func (r *tsplibReader) readDrawing() {
	for r.atNumber() {
		city := r.Field()
		x, xErr := source.ParseNumber(r.Field())
		y, yErr := source.ParseNumber(r.Field())
		if xErr == nil && yErr == nil && len(r.places) < r.Vertices {
			r.places[city] = [2]float64{x, y}
		}
		r.Rest = ""
	}
}

// placeCities uses the drawing's places if every city has one.
func (r *tsplibReader) placeCities() {
	var coordinates [][2]float64
	for _, label := range r.cities.Labels {
		place, found := r.places[label]
		if !found {
			return
		}
		coordinates = append(coordinates, place)
	}
	r.cities.Coordinates = coordinates
}

func (r *tsplibReader) readCoordinates() {
	metric := metrics[r.keys["EDGE_WEIGHT_TYPE"]]
	if metric.distance == nil {
		r.Fail("a line such as \"EDGE_WEIGHT_TYPE : EUC_2D\" must come before NODE_COORD_SECTION")
	}
	var labels []string
	var points []point
	lineOf := map[int]int{}
	for r.atNumber() {
		if len(points) == r.Vertices {
			r.Fail("there are more cities than DIMENSION %d; correct DIMENSION", r.Vertices)
		}
		number := r.Whole("city", 0, r.Vertices)
		if earlier, again := lineOf[number]; again {
			r.Fail("city %d is already on line %d", number, earlier)
		}
		lineOf[number] = r.Line
		var place point
		for axis := range metric.axes {
			place[axis] = r.Number("a coordinate")
		}
		r.EndLine("the city's coordinates")
		r.Rest = ""
		labels, points = append(labels, strconv.Itoa(number)), append(points, place)
	}
	r.CheckCount(r.HeaderLine, r.Vertices, len(points), "city")
	r.cities = &content.Cities{Labels: labels, Symmetric: true, Distance: func(from, to int) float64 {
		if from == to {
			return 0
		}
		return metric.distance(points[from], points[to])
	}}
	for _, place := range points {
		if r.keys["EDGE_WEIGHT_TYPE"] == "GEO" {
			place[0], place[1] = place[1], place[0] // latitude comes first, and points up
		}
		r.cities.Coordinates = append(r.cities.Coordinates, [2]float64(place[:2]))
	}
}

func (r *tsplibReader) readMatrix() {
	name := r.keys["EDGE_WEIGHT_FORMAT"]
	layout, known := matrixLayouts[name]
	if !known {
		r.Fail("EDGE_WEIGHT_FORMAT must come before this section and be one of %s", strings.Join(slices.Sorted(maps.Keys(matrixLayouts)), ", "))
	}
	n := r.Vertices
	r.Grow(n, n*(n-1))
	needed := layout.length(n)
	values := make([]float64, 0, r.Room(needed, len("1 ")))
	for len(values) <= needed && r.atNumber() {
		values = append(values, r.Number("a distance"))
	}
	if len(values) > needed {
		r.Fail("DIMENSION %d as %s calls for %s, and this is one more; correct DIMENSION or EDGE_WEIGHT_FORMAT", n, name, source.Plural(needed, "distance"))
	} else if len(values) < needed {
		r.Fail("DIMENSION %d as %s calls for %s, but the section ends after %d; the file may be cut off", n, name, source.Plural(needed, "distance"), len(values))
	}
	if r.Err != nil {
		return
	}
	r.cities = &content.Cities{Labels: scan.NumberLabels(1, n), Symmetric: true, Distance: func(from, to int) float64 {
		if from == to {
			return 0
		}
		return values[layout.offset(n, from, to)]
	}}
	for from := 0; from < n && layout.full && r.cities.Symmetric; from++ {
		for to := range from {
			r.cities.Symmetric = r.cities.Symmetric && values[from*n+to] == values[to*n+from]
		}
	}
	if !r.cities.Symmetric && r.keys["TYPE"] == "TSP" {
		r.Note("TYPE is TSP, but the distances differ by direction; they were read as for ATSP")
	}
}

// readEdgeData reads an edge list, or adjacency lists that each end in -1. A
// further -1 ends the section.
func (r *tsplibReader) readEdgeData() {
	layout, start := r.keys["EDGE_DATA_FORMAT"], r.Line
	if layout != "EDGE_LIST" && layout != "ADJ_LIST" {
		r.Fail("EDGE_DATA_FORMAT must come before this section and be EDGE_LIST or ADJ_LIST")
	}
	// next returns the next vertex, or false at a -1.
	next := func() (int32, bool) {
		if !r.atNumber() {
			r.FailAt(start, "the section that starts here does not end in -1; the file may be cut off")
		} else if r.Peek() != "-1" {
			return r.Vertex(), true
		}
		r.Field()
		return 0, false
	}
	for from, ok := next(); ok; from, ok = next() {
		if layout == "EDGE_LIST" {
			r.AddEdge(from, r.Vertex(), 1, false)
			if r.Peek() != "-1" {
				r.EndLine("the edge's two vertices")
				r.Rest = ""
			}
			continue
		}
		for to, ok := next(); ok; to, ok = next() {
			r.AddEdge(from, to, 1, false)
		}
	}
	r.EndLine("the -1 that ends the section")
	r.hasEdges = true
}
