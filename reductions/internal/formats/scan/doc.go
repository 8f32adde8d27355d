// Package scan walks a text by lines, fields and cells, and keeps the first error.
package scan
