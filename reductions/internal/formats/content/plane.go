package content

import "math"

// InThePlane returns cities whose distances are Euclidean, and not rounded.
func InThePlane(labels []string, places [][2]float64) *Cities {
	return &Cities{Labels: labels, Symmetric: true, Coordinates: places, Distance: func(from, to int) float64 {
		dx, dy := places[from][0]-places[to][0], places[from][1]-places[to][1]
		return math.Sqrt(float64(dx*dx) + float64(dy*dy))
	}}
}
