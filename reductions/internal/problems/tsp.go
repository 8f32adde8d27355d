package problems

import (
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// readTSP takes places, a table of distances, or a graph in which arcs may be missing.
func readTSP(in *reading.Input) Problem {
	t := readRoundTrip(in)
	if in.Err() == nil && len(t.Labels) < t.fewest {
		in.Failf("a tour needs at least two cities")
	}
	return t
}

func readRoundTrip(in *reading.Input) *Tour {
	var cities *content.Cities
	given := lists.Where(3, func(i int) bool { return in.Get([]string{"cities", "distances", "edges"}[i]).Present() })
	switch {
	case len(given) > 1:
		in.Failf(`give just one of the keys "cities", "distances" and "edges"`)
		return nil
	case in.Data != nil && in.Data.Cities != nil:
		cities = in.Data.Cities
	case in.Get("cities").Present():
		cities = readPlaces(in)
	case in.Get("distances").Present():
		cities = readDistances(in)
	default:
		return tourOn(in.Graph())
	}
	in.Picture.Cities = cities
	return &Tour{Labels: cities.Labels, length: cities.Distance, arcs: 2 * lists.Pairs(lists.Count(cities.Labels)), fewest: 2}
}

func readPlaces(in *reading.Input) *content.Cities {
	if vertices := in.Get("vertices"); vertices.Present() {
		vertices.Failf(`the key "cities" already names them`)
	}
	names := reading.IndexOf(nil)
	places := document.Each(in.Get("cities"), func(item document.Value) [2]float64 {
		parts := item.Tuple(3, 3, "[name, x, y]")
		if known := len(names.Labels); names.Add(parts[0].Label()) < known {
			item.Failf("%.60q is listed twice", parts[0].Label())
		}
		return [2]float64{parts[1].Number(), parts[2].Number()}
	})
	return content.InThePlane(names.Labels, places)
}

func readDistances(in *reading.Input) *content.Cities {
	n := len(in.Get("distances").Items())
	rows := document.Each(in.Get("distances"), func(item document.Value) []float64 {
		distances := document.Each(item, document.Value.Number)
		in.ExpectCount(item, len(distances), n)
		return distances
	})
	cities := &content.Cities{Labels: in.Names("vertices", n), Symmetric: true, Distance: func(from, to int) float64 { return rows[from][to] }}
	for from := 0; from < n && in.Err() == nil; from++ {
		for to := range from {
			cities.Symmetric = cities.Symmetric && rows[from][to] == rows[to][from]
		}
	}
	return cities
}
