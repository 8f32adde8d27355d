// Package content has the plain data that a file holds: graphs, clauses, distances, sets, quadratic models and programs.
package content
