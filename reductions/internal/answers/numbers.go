package answers

import (
	"math"
	"strconv"
)

// Tidy rounds a sum of fractions to 13 digits, so that 0.1 + 0.2 meets a bound of 0.3.
func Tidy(v float64) float64 {
	if v == float64(int64(v)) {
		return float64(int64(v)) // which is never −0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 13, 64), 64)
	return rounded
}

// WithoutRounding clears the last digits of a sum of cosines.
func WithoutRounding(v float64) float64 {
	if half := math.Round(2*v) / 2; math.Abs(v-half) < 1e-12*math.Abs(v)+1e-14 {
		return half
	}
	return v
}

// FormatNumber writes a number in full, without the dust of its sum.
func FormatNumber(v float64) string { return strconv.FormatFloat(Tidy(v), 'f', -1, 64) }
