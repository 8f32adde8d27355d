// Package lists has small helpers for slices and counts.
package lists
