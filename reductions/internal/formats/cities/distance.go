package cities

import "math"

// point is a city's coordinates; the third is 0 in the plane.
type point [3]float64

type metric struct {
	axes     int
	distance func(a, b point) float64
}

// metrics are TSPLIB's distance functions. Published tour lengths depend on
// their rounding.
var metrics = map[string]metric{
	"EUC_2D":  {2, euclidean},
	"EUC_3D":  {3, euclidean},
	"MAN_2D":  {2, manhattan},
	"MAN_3D":  {3, manhattan},
	"MAX_2D":  {2, maximum},
	"MAX_3D":  {3, maximum},
	"CEIL_2D": {2, func(a, b point) float64 { return math.Ceil(math.Sqrt(squaredDistance(a, b))) }},
	"ATT":     {2, func(a, b point) float64 { return math.Ceil(math.Sqrt(squaredDistance(a, b) / 10)) }},
	"GEO":     {2, geographical},
	"XRAY1":   {3, diffractometer(1, 1, 1)},
	"XRAY2":   {3, diffractometer(1.25, 1.5, 1.15)},
}

// In this file, float64(x*y) keeps the compiler from fusing a product with a
// sum, which would round differently from one processor to the next.

func squaredDistance(a, b point) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

func euclidean(a, b point) float64 { return math.Round(math.Sqrt(squaredDistance(a, b))) }

func manhattan(a, b point) float64 {
	return math.Round(math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2]))
}

func maximum(a, b point) float64 {
	return math.Round(max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2])))
}

// geographical takes latitude and longitude as degrees.minutes and gives
// kilometres. Both constants are TSPLIB's own, the short π included.
func geographical(a, b point) float64 {
	const pi, earthRadius = 3.141592, 6378.388
	radians := func(x float64) float64 {
		degrees := math.Trunc(x)
		return pi * (degrees + 5*(x-degrees)/3) / 180
	}
	q1 := math.Cos(radians(a[1]) - radians(b[1]))
	q2 := math.Cos(radians(a[0]) - radians(b[0]))
	q3 := math.Cos(radians(a[0]) + radians(b[0]))
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return math.Trunc(float64(earthRadius*math.Acos(max(-1, min(1, cosine)))) + 1)
}

// diffractometer times the slowest of three motors with these speeds, in
// hundredths. The first turns a full circle, so it takes the shorter way.
func diffractometer(phi, chi, twoTheta float64) func(a, b point) float64 {
	return func(a, b point) float64 {
		turn := math.Abs(a[0] - b[0])
		turn = min(turn, math.Abs(turn-360))
		return math.Round(100 * max(turn/phi, math.Abs(a[1]-b[1])/chi, math.Abs(a[2]-b[2])/twoTheta))
	}
}

// matrixLayout is the order in which a file lists a matrix, row by row.
type matrixLayout struct{ full, upper, diagonal bool }

// matrixLayouts treats a triangle listed by columns as the other triangle
// listed by rows, which it is in a symmetric matrix.
var matrixLayouts = map[string]matrixLayout{
	"FULL_MATRIX":    {full: true},
	"UPPER_ROW":      {upper: true},
	"LOWER_COL":      {upper: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true},
	"LOWER_DIAG_COL": {upper: true, diagonal: true},
	"LOWER_ROW":      {},
	"UPPER_COL":      {},
	"LOWER_DIAG_ROW": {diagonal: true},
	"UPPER_DIAG_COL": {diagonal: true},
}

// length returns how many numbers the layout lists for n cities.
func (l matrixLayout) length(n int) int {
	switch {
	case l.full:
		return n * n
	case l.diagonal:
		return n * (n + 1) / 2
	}
	return n * (n - 1) / 2
}

// offset returns where the layout lists the distance between two different cities.
func (l matrixLayout) offset(n, from, to int) int {
	low, high := min(from, to), max(from, to)
	switch {
	case l.full:
		return from*n + to
	case l.upper:
		// The rows from low+1 on form a smaller triangle, and row low ends before it.
		return l.length(n) - l.length(n-low-1) - (n - high)
	}
	return l.length(high) + low
}
