// Package words prints numbers, times and tables for people to read.
package words

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"
)

// Plural counts a noun that takes an s.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Seconds prints a time with three digits and a prefix.
func Seconds(s float64) string {
	units := []string{"s", "ms", "µs", "ns"}
	for len(units) > 1 && s < 0.9995 {
		s, units = 1000*s, units[1:]
	}
	if s >= 999.5 {
		return fmt.Sprintf("%.0f %s", s, units[0])
	}
	return fmt.Sprintf("%.3g %s", s, units[0])
}

// Number prints whole numbers in full, and others to six digits.
func Number(v float64) string {
	if v == math.Trunc(v) && math.Abs(v) < 1e16 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// Degrees converts radians, to a tenth of a degree.
func Degrees(radians float64) float64 { return math.Round(radians*1800/math.Pi) / 10 }

// NewTable lines up the columns that tabs separate, once it is flushed.
func NewTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }
