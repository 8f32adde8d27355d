// Package problems has a file for each problem, and table.go lists them all. A file named like tour_edges.go is a part
// of the problem whose name it starts with. Each problem reads its instance, encodes it, and validates and describes an answer.
package problems
