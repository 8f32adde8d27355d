package formats

import (
	"testing"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func coordinates(metric, cities string) string {
	return "NAME: x\nTYPE : TSP\nDIMENSION:2\nEDGE_WEIGHT_TYPE : " + metric + "\nNODE_COORD_SECTION\n" + cities
}

func matrix(layout, distances string) string {
	return "TYPE: TSP (someone)\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + distances + "\nEOF\n"
}

func cycle(layout, edges string) string {
	return "TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : " + layout + "\nEDGE_DATA_SECTION\n" + edges
}

// fourCities has a distance that spells the numbers of its two cities.
const fourCities = "tsplib 1: 12 13 14 2: 23 24 3: 34 4:"

var tsplibCases = []fileCase{
	{name: "EUC_2D rounds half up", content: coordinates("EUC_2D", "1 0 0\n2 1.5 2e0\nEOF\n"), want: "tsplib 1: 3 2:"},
	{name: "EUC_2D rounds down", content: coordinates("EUC_2D", "1 0 0\n2 1 1\n"), want: "tsplib 1: 1 2:"},
	{name: "CEIL_2D", content: coordinates("CEIL_2D", "1 0 0\n2 1 1\n"), want: "tsplib 1: 2 2:"},
	{name: "ATT", content: coordinates("ATT", "1 0 0\n2 0 10\n"), want: "tsplib 1: 4 2:"},
	{name: "EUC_3D", content: coordinates("EUC_3D", "1 0 0 0\n2 2 3 6\n"), want: "tsplib 1: 7 2:"},
	{name: "MAN_2D", content: coordinates("MAN_2D", "1 0 0\n2 -1.3 2.3\n"), want: "tsplib 1: 4 2:"},
	{name: "MAN_3D", content: coordinates("MAN_3D", "1 0 0 0\n2 2 3 6\n"), want: "tsplib 1: 11 2:"},
	{name: "MAX_2D", content: coordinates("MAX_2D", "1 0 0\n2 -5.6 2\n"), want: "tsplib 1: 6 2:"},
	{name: "MAX_3D", content: coordinates("MAX_3D", "1 0 0 0\n2 2 3 6\n"), want: "tsplib 1: 6 2:"},
	// 59 minutes either side of Greenwich are 118/60 degrees of 111.32 km.
	{name: "GEO truncates degrees towards 0", content: coordinates("GEO", "1 0 -0.59\n2 0 0.59\n"), want: "tsplib 1: 219 2:"},
	{name: "XRAY1 turns the shorter way", content: coordinates("XRAY1", "1 1 0 0\n2 358 2 1\n"), want: "tsplib 1: 300 2:"},
	{name: "XRAY2", content: coordinates("XRAY2", "1 0 0 0\n2 5 6 5\n"), want: "tsplib 1: 435 2:"},
	{name: "cities keep their numbers", content: coordinates("EUC_2D", "1 0 0\n0 3 4\n"), want: "tsplib 1: 5 0:"},
	{name: "FULL_MATRIX", content: matrix("FULL_MATRIX", "99 12 13 14\n12 99 23 24 13 23 99 34 14 24 34 99"), want: fourCities},
	{name: "UPPER_ROW", content: matrix("UPPER_ROW", "12 13 14 23 24 34"), want: fourCities},
	{name: "LOWER_ROW", content: matrix("LOWER_ROW", "12 13 23 14 24 34"), want: fourCities},
	{name: "UPPER_COL", content: matrix("UPPER_COL", "12 13 23 14 24 34"), want: fourCities},
	{name: "LOWER_COL", content: matrix("LOWER_COL", "12 13 14 23 24 34"), want: fourCities},
	{name: "UPPER_DIAG_ROW", content: matrix("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"), want: fourCities},
	{name: "LOWER_DIAG_ROW", content: matrix("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"), want: fourCities},
	{name: "UPPER_DIAG_COL", content: matrix("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"), want: fourCities},
	{name: "LOWER_DIAG_COL", content: matrix("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"), want: fourCities},
	{name: "drawing", content: matrix("UPPER_ROW", "12 13 14 23 24 34\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 1"), want: fourCities},
	{name: "asymmetric", content: matrix("FULL_MATRIX", "0 12 13 14 21 0 23 24 31 32 0 34 41 42 43 0"),
		want: "tsplib 1: 12 13 14 2: 21 23 24 3: 31 32 34 4: 41 42 43", note: "read as for ATSP"},
	{name: "edge list", content: cycle("EDGE_LIST", "1 2\n2 3\n-1\nEOF\n"), want: "tsplib [1|2|3] 1-2 2-3"},
	{name: "adjacency lists", content: cycle("ADJ_LIST", "1 2 3 -1\n2 1\n3 -1\n-1\n"), want: "tsplib [1|2|3] 1-2 1-3 2-3"},

	{name: "too few cities", content: coordinates("EUC_2D", "1 0 0\nEOF\n"), want: "f:3: the header promises 2 cities, but the file has 1"},
	{name: "too many cities", content: coordinates("EUC_2D", "1 0 0\n2 0 0\n3 0 0\n"), want: "f:8: there are more cities than DIMENSION 2"},
	{name: "city twice", content: coordinates("EUC_2D", "1 0 0\n1 0 0\n"), want: "f:7: city 1 is already on line 6"},
	{name: "lost coordinate", content: coordinates("EUC_2D", "1 0 0\n2 0"), want: "f:7: a coordinate is missing"},
	{name: "unknown metric", content: coordinates("SPECIAL", ""), want: `f:4: EDGE_WEIGHT_TYPE "SPECIAL" is not supported; use EXPLICIT, ATT`},
	{name: "fixed edges", content: coordinates("EUC_2D", "1 0 0\n2 0 1\nFIXED_EDGES_SECTION\n1 2\n-1\n"), want: `f:8: "FIXED_EDGES_SECTION" is not supported`},
	{name: "too few distances", content: matrix("UPPER_ROW", "1 2 3"), want: "f:6: DIMENSION 4 as UPPER_ROW calls for 6 distances, but the section ends after 3"},
	{name: "too many distances", content: matrix("UPPER_ROW", "1 2 3 4 5 6\n7"), want: "f:7: DIMENSION 4 as UPPER_ROW calls for 6 distances, and this is one more"},
	{name: "edges cut off", content: cycle("EDGE_LIST", "1 2\n"), want: "f:4: the section that starts here does not end in -1"},
	{name: "edges with weights", content: cycle("EDGE_LIST", "1 2 3\n2 3 1\n-1\n"), want: `f:5: unexpected "3" after the edge's two vertices`},
	{name: "edge with one end", content: cycle("EDGE_LIST", "1\n2 3\n1\n-1\n"), want: "f:5: a vertex is missing"},
	{name: "fixed edges of a cycle", content: cycle("EDGE_LIST", "1 2\n-1\nFIXED_EDGES :\n1 2\n-1\n"), want: `f:7: "FIXED_EDGES" is not supported`},
	{name: "routing", content: "NAME : x\nTYPE : CVRP\n", want: `f:2: TYPE "CVRP" is not supported`},
	{name: "no data", content: "NAME : x\nDIMENSION : 3\n", want: "f:2: the file has no NODE_COORD_SECTION"},
	{name: "huge dimension", content: "NAME : x\nDIMENSION : 1000000000000\n", want: "f:2: too large: at the least, the network needs 1000000000000 oscillators"},
	{name: "huge matrix", content: "DIMENSION: 100000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n1\n", want: "f:4: too large"},
}

func TestTSPLIB(t *testing.T) { runCases(t, tsplibCases) }

func TestTSPLIBTypeDecidesTheProblem(t *testing.T) {
	tour, err := readString("f", coordinates("EUC_2D", "1 0 0\n2 1 1\n"), scan.Options{})
	require.NoError(t, err)
	assert.Equal(t, []any{"x", "tsp", content.CitiesKind}, []any{tour.Title, tour.Problem, tour.Kind})
	graph, err := readString("f", cycle("EDGE_LIST", "-1\n"), scan.Options{})
	require.NoError(t, err)
	assert.Equal(t, []any{"hamilton-cycle", content.GraphKind}, []any{graph.Problem, graph.Kind})
}

func TestTSPLIBPlacesCities(t *testing.T) {
	for content, want := range map[string][][2]float64{
		coordinates("EUC_2D", "1 0 1\n2 2 3\n"):                                              {{0, 1}, {2, 3}},
		coordinates("GEO", "1 0 1\n2 2 3\n"):                                                 {{1, 0}, {3, 2}},
		matrix("UPPER_ROW", "1 1 1 1 1 1\nDISPLAY_DATA_SECTION\n2 0 2\n1 0 1\n3 0 3\n4 0 4"): {{0, 1}, {0, 2}, {0, 3}, {0, 4}},
		matrix("UPPER_ROW", "1 1 1 1 1 1\nDISPLAY_DATA_SECTION\n1 0 1"):                      nil,
	} {
		data, err := readString("f", content, scan.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, data.Cities.Coordinates)
	}
}
