// Package export rewrites a problem's model for other solvers: without constraints for dimod, and without products for LP files.
package export
