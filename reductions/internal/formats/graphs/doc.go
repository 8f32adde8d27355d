// Package graphs reads the formats of graphs.
package graphs
