package reductions

import (
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// readTSP takes places, a table of distances, or a graph in which arcs may be missing.
func readTSP(in *input) problem {
	t := in.roundTrip()
	if in.Err() == nil && len(t.labels) < t.fewest {
		in.failf("a tour needs at least two cities")
	}
	return t
}

func (in *input) roundTrip() *tour {
	var cities *content.Cities
	given := where(3, func(i int) bool { return in.Get([]string{"cities", "distances", "edges"}[i]).Present() })
	switch {
	case len(given) > 1:
		in.failf(`give just one of the keys "cities", "distances" and "edges"`)
		return nil
	case in.data != nil && in.data.Cities != nil:
		cities = in.data.Cities
	case in.Get("cities").Present():
		cities = in.places()
	case in.Get("distances").Present():
		cities = in.distances()
	default:
		return tourOn(in.graph())
	}
	in.sketch = func() Sketch {
		return Sketch{Labels: cities.Labels, Directed: !cities.Symmetric, Places: cities.Coordinates, Distance: cities.Distance}
	}
	return &tour{labels: cities.Labels, length: cities.Distance, arcs: 2 * pairs(count(cities.Labels)), fewest: 2}
}

func (in *input) places() *content.Cities {
	if vertices := in.Get("vertices"); vertices.Present() {
		vertices.Failf(`the key "cities" already names them`)
	}
	names := indexOf(nil)
	places := document.Each(in.Get("cities"), func(item document.Value) [2]float64 {
		parts := item.Tuple(3, 3, "[name, x, y]")
		if known := len(names.labels); names.add(parts[0].Label()) < known {
			item.Failf("%.60q is listed twice", parts[0].Label())
		}
		return [2]float64{parts[1].Number(), parts[2].Number()}
	})
	return content.InThePlane(names.labels, places)
}

func (in *input) distances() *content.Cities {
	n := len(in.Get("distances").Items())
	rows := document.Each(in.Get("distances"), func(item document.Value) []float64 {
		distances := document.Each(item, document.Value.Number)
		in.expectCount(item, len(distances), n)
		return distances
	})
	cities := &content.Cities{Labels: in.names("vertices", n), Symmetric: true, Distance: func(from, to int) float64 { return rows[from][to] }}
	for from := 0; from < n && in.Err() == nil; from++ {
		for to := range from {
			cities.Symmetric = cities.Symmetric && rows[from][to] == rows[to][from]
		}
	}
	return cities
}
