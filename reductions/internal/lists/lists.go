package lists

import (
	"slices"
	"strconv"
)

// Pairs returns how many pairs n things form.
func Pairs(n float64) float64 { return n * (n - 1) / 2 }

// Count is a length as a float, in which sizes cannot overflow.
func Count[T any](items []T) float64 { return float64(len(items)) }

// Where lists the indexes below n that pass a test.
func Where(n int, test func(int) bool) []int {
	passing := []int{}
	for i := range n {
		if test(i) {
			passing = append(passing, i)
		}
	}
	return passing
}

// AllOnes reports whether every weight is 1.
func AllOnes(weights []float64) bool {
	return !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 })
}

// Ones returns so many weights of 1.
func Ones(count int) []float64 { return slices.Repeat([]float64{1}, count) }

// Numbered returns prefix1, prefix2 and so on.
func Numbered(prefix string, count int) []string {
	labels := make([]string, max(count, 0))
	for i := range labels {
		labels[i] = prefix + strconv.Itoa(i+1)
	}
	return labels
}

// AsIntegers returns false unless every label is an integer in its plain spelling.
func AsIntegers(labels []string) ([]int, bool) {
	numbers := make([]int, len(labels))
	for i, label := range labels {
		var err error
		if numbers[i], err = strconv.Atoi(label); err != nil || strconv.Itoa(numbers[i]) != label {
			return nil, false
		}
	}
	return numbers, true
}

// FirstIndexes returns 0 to n−1.
func FirstIndexes(n int) []int { return Where(n, func(int) bool { return true }) }

// Scaled returns a multiple of each number.
func Scaled(factor float64, values []float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = factor * v
	}
	return out
}

// Pick returns the labels at the indexes.
func Pick(labels []string, indexes []int) []string {
	picked := make([]string, len(indexes))
	for i, index := range indexes {
		picked[i] = labels[index]
	}
	return picked
}

// Prefixed puts a prefix before each label.
func Prefixed(prefix string, labels []string) []string {
	out := make([]string, len(labels))
	for i, label := range labels {
		out[i] = prefix + label
	}
	return out
}
