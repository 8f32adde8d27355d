// Package clauses reads CNF formulas.
package clauses
