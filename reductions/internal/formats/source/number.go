package source

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MaxExact is the magnitude from which float64 cannot hold every integer.
const MaxExact = 1 << 53

// longestExact is the number of decimal digits that always stay below maxExact.
const longestExact = 15

// ParseDigits reads a short run of digits, the common case, without strconv.
func ParseDigits(s string) (int, bool) {
	if s == "" || len(s) > longestExact {
		return 0, false
	}
	n := 0
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int(digit)
	}
	return n, true
}

// IsDigits reports whether s is a whole number without a sign, of any length.
func IsDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return s != ""
}

// IsNumber reports whether s is a decimal number, of any size. Unlike strconv
// it refuses "NaN", "Inf", hexadecimal and underscores.
func IsNumber(s string) bool {
	s = TrimSign(s)
	if IsDigits(s) {
		return true
	}
	if at := strings.IndexAny(s, "eE"); at >= 0 {
		if !IsDigits(TrimSign(s[at+1:])) {
			return false
		}
		s = s[:at]
	}
	whole, fraction, _ := strings.Cut(s, ".")
	return (whole == "" || IsDigits(whole)) && (fraction == "" || IsDigits(fraction)) && len(whole)+len(fraction) > 0
}

// TrimSign removes a plus or a minus from the start of s.
func TrimSign(s string) string {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:]
	}
	return strings.TrimPrefix(s, "\u2212")
}

// ParseShortDecimal reads a plain number of up to 15 characters. Its digits and
// its power of ten are both exact, so one division rounds it correctly.
func ParseShortDecimal(s string) (float64, bool) {
	unsigned, negative := strings.CutPrefix(s, "-")
	if unsigned == "" || unsigned == "." || len(unsigned) > longestExact {
		return 0, false
	}
	digits, decimals := 0, -1
	for i := range len(unsigned) {
		switch c := unsigned[i]; {
		case c-'0' <= 9:
			digits = 10*digits + int(c-'0')
		case c == '.' && decimals < 0:
			decimals = len(unsigned) - i - 1
		default:
			return 0, false
		}
	}
	if negative {
		digits = -digits
	}
	return float64(digits) / math.Pow10(max(decimals, 0)), true
}

// ParseNumber reads a finite number small enough to stay exact. Its errors are
// phrased to follow the name of the quantity.
func ParseNumber(s string) (float64, error) {
	if x, ok := ParseShortDecimal(s); ok {
		return x, nil
	}
	if s == "" {
		return 0, errors.New("is missing")
	}
	if !IsNumber(s) {
		return 0, fmt.Errorf("must be a finite number, not %s", Quote(s))
	}
	// The syntax is sound, so the only error left is overflow, which gives Inf.
	x, _ := strconv.ParseFloat(strings.Replace(s, "\u2212", "-", 1), 64)
	if math.Abs(x) >= MaxExact {
		return 0, fmt.Errorf("%s is too large to stay exact; scale the numbers to below 2^53 (9.0e15)", Quote(s))
	}
	return x, nil
}

// FormatNumber writes x in full, without an exponent.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
