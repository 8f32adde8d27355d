package scan

import (
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
)

// Options say how to parse a file. The zero value detects everything.
type Options struct {
	// Format names the format; "" detects it.
	Format string
	// Want is the kind of data that the problem needs. It settles which format
	// an ambiguous file has. It is no guarantee: check [Data.Kind].
	Want content.Kind
	// Directed reads "u v" as an arc from u to v, distinct from "v u". Formats
	// that speak of arcs are directed without it.
	Directed bool
	// Weight names the column or attribute that holds the weights of edges, or is
	// [NoWeight]. "" leaves the choice to the reader.
	Weight string
	// Spins says that a quadratic model is wanted as an Ising model.
	Spins bool
	// OffDiagonal is [Once] or [Twice], or "" for the format's own rule.
	OffDiagonal string
	// Limits cap vertices and variables as oscillators, and edges as links.
	Limits ir.Limits
}

// NoWeight as [Options.Weight] gives every edge the weight 1.
const NoWeight = "none"

// How often the value of a pair counts in a quadratic model, whether one triangle of its matrix is listed or both.
const (
	Once  = "once"
	Twice = "twice"
)
