// Package source turns the bytes of a file into clean text, and has the numbers and errors that all readers share.
package source
