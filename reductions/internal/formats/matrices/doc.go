// Package matrices reads matrices and quadratic models.
package matrices
