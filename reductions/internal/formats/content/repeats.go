package content

import (
	"strconv"

	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// MergeRepeats removes each edge that repeats an earlier one, in either
// direction unless the graph is directed, and returns how many it removed. A
// repeat with another weight is an error, which calls the source file.
func (g *Graph) MergeRepeats(file string) (int, error) {
	first := FirstMentions(g.Edges, len(g.Labels), g.Directed)
	for i, edge := range g.Edges {
		if earlier := g.Edges[first[i]]; earlier.Weight != edge.Weight {
			return 0, g.conflict(file, earlier, edge)
		}
	}
	kept := g.Edges[:0]
	for i, edge := range g.Edges {
		if int(first[i]) == i {
			kept = append(kept, edge)
		}
	}
	removed := len(g.Edges) - len(kept)
	g.Edges = kept
	return removed, nil
}

func (g *Graph) conflict(file string, earlier, later Edge) error {
	where := "earlier"
	if earlier.Line != later.Line {
		where = "on line " + strconv.Itoa(int(earlier.Line))
	}
	advice := "list it once, with the weight that you mean"
	if earlier.From != later.From {
		advice += ", or use --directed if the directions differ"
	}
	return source.Errorf(file, int(later.Line), "the edge from %s to %s has weight %s here and %s %s; %s",
		source.Quote(g.Labels[later.From]), source.Quote(g.Labels[later.To]), source.FormatNumber(later.Weight), source.FormatNumber(earlier.Weight), where, advice)
}

// FirstMentions returns, for each edge, the index of the first edge with the
// same ends. It buckets edges by one end, which takes linear time on any input
// and is several times faster than a map.
func FirstMentions(edges []Edge, vertices int, directed bool) []int32 {
	ends := func(e Edge) (int32, int32) {
		if directed {
			return e.From, e.To
		}
		return min(e.From, e.To), max(e.From, e.To)
	}
	bucketEnd := make([]int32, vertices+1)
	for _, edge := range edges {
		from, _ := ends(edge)
		bucketEnd[from+1]++
	}
	for v := range vertices {
		bucketEnd[v+1] += bucketEnd[v]
	}
	type mention struct{ to, edge int32 }
	mentions := make([]mention, len(edges))
	first := make([]int32, len(edges))
	for i, edge := range edges {
		from, to := ends(edge)
		mentions[bucketEnd[from]] = mention{to, int32(i)}
		bucketEnd[from]++
		first[i] = int32(i)
	}
	// seen[to] is one past the place in mentions where a bucket first met to.
	seen := make([]int32, vertices)
	start := int32(0)
	for _, end := range bucketEnd[:vertices] {
		for at := start; at < end; at++ {
			if m := mentions[at]; seen[m.to] > start {
				first[m.edge] = mentions[seen[m.to]-1].edge
			} else {
				seen[m.to] = at + 1
			}
		}
		start = end
	}
	return first
}
