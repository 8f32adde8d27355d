package answers

// Membership turns a list of indexes into a flag for each of n things. It is for validators.
func Membership(n int, chosen []int) []bool {
	member := make([]bool, n)
	for _, i := range chosen {
		member[i] = true
	}
	return member
}

// TotalOf adds up the weights at the indexes. It is for validators.
func TotalOf(weights []float64, chosen []int) (total float64) {
	for _, i := range chosen {
		total += weights[i]
	}
	return total
}
