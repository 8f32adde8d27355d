// Package programs reads integer programs.
package programs
