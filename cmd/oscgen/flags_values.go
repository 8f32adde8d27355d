package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
)

// fraction is a flag's value that may be written as 0.01 or as 1%.
type fraction float64

func (f *fraction) UnmarshalText(text []byte) error {
	value, ok := parseWithSuffix(string(text), [][2]string{{"%", "e-2"}})
	if *f = fraction(value); !ok {
		return fmt.Errorf("%q is not a number such as 0.01 or 1%%", text)
	}
	return nil
}

// fractions and numbers are lists with commas, whose items may be negative.
type (
	fractions []float64
	numbers   []float64
)

func (f *fractions) UnmarshalText(text []byte) error {
	for item := range strings.SplitSeq(string(text), ",") {
		var value fraction
		if err := value.UnmarshalText([]byte(item)); err != nil {
			return err
		}
		*f = append(*f, float64(value))
	}
	return nil
}

func (n *numbers) UnmarshalText(text []byte) error {
	for item := range strings.SplitSeq(string(text), ",") {
		value, ok := parseWithSuffix(item, nil)
		if *n = append(*n, value); !ok {
			return fmt.Errorf("%q is not a number", item)
		}
	}
	return nil
}

// scaled is a flag's value that may end in an SI prefix, or in SPICE's meg. A
// lone m is refused: it is milli to SPICE, and mega to many who type it.
type scaled float64

func (s *scaled) UnmarshalText(text []byte) error {
	value, ok := parseWithSuffix(string(text), [][2]string{{"meg", "e6"}, {"Meg", "e6"}, {"MEG", "e6"}, {"M", "e6"}, {"k", "e3"}, {"K", "e3"}, {"G", "e9"}})
	if *s = scaled(value); !ok {
		return fmt.Errorf("%q is not a number such as 5e4, 50k or 2meg", text)
	}
	return nil
}

// farads is a flag's value that may end in f or p, with or without an F after it.
type farads float64

func (f *farads) UnmarshalText(text []byte) error {
	value, ok := parseWithSuffix(string(text), [][2]string{{"fF", "e-15"}, {"f", "e-15"}, {"pF", "e-12"}, {"p", "e-12"}})
	if *f = farads(value); !ok {
		return fmt.Errorf("%q is not a capacitance such as 5e-14, 50f or 0.05p", text)
	}
	return nil
}

// parseWithSuffix swaps a suffix for its exponent, so that 0.7% is exactly 0.007.
func parseWithSuffix(text string, exponents [][2]string) (float64, bool) {
	for _, pair := range exponents {
		if digits, found := strings.CutSuffix(text, pair[0]); found {
			text = digits + pair[1]
			break
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	return value + 0, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func atLeast(flag string, value *float64, least float64, wanted string) error {
	if value != nil && !(*value >= least && *value <= math.MaxFloat64) {
		return usage.Errorf("--%s must be %s, not %g", flag, wanted, *value)
	}
	return nil
}
