// Package cities reads places and the distances between them.
package cities
