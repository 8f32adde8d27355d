package problems

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/answers"
	"github.com/oscgen/oscgen/reductions/internal/encoding"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// Coloring gives each vertex a colour, with k colours or with the fewest. For a
// clique cover, the vertices that are not joined must differ. A candidate has each vertex's colour.
type Coloring struct {
	*Graph
	Cliques bool
}

func readColoring(in *reading.Input) Problem {
	if in.K == nil {
		in.K, in.Notes = new(3.0), append(in.Notes, "no k is given, so this asks for 3 colours")
	}
	return readChromatic(in)
}

func readChromatic(in *reading.Input) Problem {
	g := in.PlainGraph()
	in.Unbeatable = new(min(lists.Count(g.Edges), 1) + 1)
	return Coloring{Graph: g}
}

func readCliqueCover(in *reading.Input) Problem {
	in.Unbeatable = new(1.0)
	return Coloring{in.PlainGraph(), true}
}

func (c Coloring) conflicts() encoding.Conflicts {
	if c.Cliques {
		return encoding.GapConflicts(c.Graph)
	}
	return encoding.EdgeConflicts(c.Graph)
}

// fewVertices is the most for which one network reliably finds the fewest colours.
const fewVertices = 8

// NeedsGuesses reports whether the graph is too large for one network to find its fewest colours.
func (c Coloring) NeedsGuesses() bool { return len(c.Labels) > fewVertices }

// EnoughColors is a number of colours that always suffices.
func (c Coloring) EnoughColors() int { return c.conflicts().LargestDegree + 1 }

func (c Coloring) Encode(e *encoding.Encoder) (encoding.Decoder, error) {
	apart := c.conflicts()
	if i := slices.IndexFunc(c.Edges, func(e Edge) bool { return e.From == e.To }); i >= 0 && !c.Cliques {
		return nil, encoding.Infeasible("vertex %s is joined to itself", answers.Word(c.Labels[c.Edges[i].From]))
	}
	if e.K == nil && !e.Paper() {
		return fewestColors(e, apart)
	}
	k, err := e.WholeK(apart.LargestDegree + 1)
	switch {
	case err != nil:
		return nil, err
	case k == 0:
		return nil, encoding.Infeasible("k is 0, and the graph has a vertex")
	case k == 2, k == 3 && e.Phases != 2, k == 4 && e.Phases == 4:
		return colorsAsPhases(e, apart, k)
	}
	return colorsAsVariables(e, apart, k)
}

// colorsAsPhases is the native encoding. Its energy counts the conflicts.
func colorsAsPhases(e *encoding.Encoder, apart encoding.Conflicts, k int) (encoding.Decoder, error) {
	g, err := e.Native(k, lists.Prefixed("vertex ", apart.Labels), apart.Pairs)
	if err != nil {
		return nil, err
	}
	for u, v := range apart.Each {
		g.Couple(u, v, 1)
	}
	g.Finish()
	if k == 4 {
		e.Warnings = append(e.Warnings, "4-phase colouring is a heuristic: cosine coupling prefers opposite phases, so its lowest energy need not be a proper colouring")
	} else {
		unlike := real(ir.T.Phasor(k))
		g.Scale = 1 / (1 - unlike)
		g.Offset = -unlike * g.Scale * apart.Pairs
	}
	return func(states []ir.State) ([]int, error) {
		if v := slices.IndexFunc(states, func(s ir.State) bool { return int(s) >= k }); v >= 0 {
			return nil, fmt.Errorf("vertex %s has no colour", answers.Word(apart.Labels[v]))
		}
		return encoding.StatesOf(len(apart.Labels))(states)
	}, nil
}

const hasColor = " has colour "

func colorsAsVariables(e *encoding.Encoder, apart encoding.Conflicts, k int) (encoding.Decoder, error) {
	n, colors := lists.Count(apart.Labels), float64(k)
	planned := encoding.Size{Variables: n * colors, Products: colors * apart.Pairs}
	if e.Paper() {
		planned.Clauses, planned.Literals = n*(1+lists.Pairs(colors)), n*colors*colors
	} else {
		planned.Products += n * lists.Pairs(colors)
	}
	if err := e.Plan(planned); err != nil {
		return nil, err
	}
	// Only a proper colouring is an answer, so a light penalty, which lets colours change, is sound.
	penalty := e.AnyPenalty("a vertex without exactly one colour")
	x := e.Grid(apart.Labels, hasColor, 0, k)
	for _, colorsOf := range x {
		if e.Paper() {
			e.ExactlyOne(penalty, colorsOf)
		} else {
			e.OneHot(penalty, colorsOf)
		}
	}
	chargeClashes(e, 1, apart, x)
	return lowestColors(x, apart.Labels), nil
}

// fewestColors offers Δ + 1 colours, and charges for each that is used.
func fewestColors(e *encoding.Encoder, apart encoding.Conflicts) (encoding.Decoder, error) {
	k := apart.LargestDegree + 1
	n, colors := lists.Count(apart.Labels), float64(k)
	if err := e.Plan(encoding.Size{Variables: (n + 1) * colors, Products: colors*(apart.Pairs+n) + n*lists.Pairs(colors)}); err != nil {
		return nil, err
	}
	penalty := e.PenaltyFor("a clash, a vertex without exactly one colour, or a colour that is not paid for", 2)
	x := e.Grid(apart.Labels, hasColor, 0, k)
	for color := range k {
		used := e.NewVar("colour " + strconv.Itoa(color) + " is used")
		e.AddLinear(1, used)
		for _, v := range x.Column(color) {
			e.AddProduct(penalty, v, -used)
		}
	}
	for _, colorsOf := range x {
		e.OneHot(penalty, colorsOf)
	}
	chargeClashes(e, penalty, apart, x)
	return lowestColors(x, apart.Labels), nil
}

func chargeClashes(e *encoding.Encoder, weight float64, apart encoding.Conflicts, x encoding.Grid) {
	for u, v := range apart.Each {
		for color := range x[u] {
			e.AddProduct(weight, x[u][color], x[v][color])
		}
	}
}

// lowestColors gives each vertex the lowest of its true colours. The colours in
// use are then renumbered from 0.
func lowestColors(x encoding.Grid, labels []string) encoding.Decoder {
	return func(states []ir.State) ([]int, error) {
		colors := make([]int, len(x))
		for v := range colors {
			if colors[v] = slices.IndexFunc(x[v], func(l ir.Lit) bool { return encoding.IsTrue(states, l) }); colors[v] < 0 {
				return nil, fmt.Errorf("vertex %s has no colour", answers.Word(labels[v]))
			}
		}
		used := slices.Compact(slices.Sorted(slices.Values(colors)))
		for v, color := range colors {
			colors[v], _ = slices.BinarySearch(used, color)
		}
		return colors, nil
	}
}

func (c Coloring) Validate(candidate []int) (float64, error) {
	sizes, inside := make([]int, slices.Max(candidate)+1), 0
	for _, e := range c.Edges {
		if candidate[e.From] == candidate[e.To] && (e.From != e.To || !c.Cliques) {
			inside++
		}
	}
	used, pairsInside := 0.0, 0
	for _, color := range candidate {
		if sizes[color] == 0 {
			used++
		}
		pairsInside += sizes[color]
		sizes[color]++
	}
	switch {
	case c.Cliques && inside < pairsInside:
		return 0, fmt.Errorf("its groups lack %d of the edges of cliques", pairsInside-inside)
	case !c.Cliques && inside > 0:
		return 0, fmt.Errorf("%d of %d edges join equal colours", inside, len(c.Edges))
	}
	return used, nil
}

func (c Coloring) Describe(candidate []int) answers.Solution {
	noun := "colour "
	if c.Cliques {
		noun = "clique "
	}
	return answers.Grouped(c.Labels, candidate, func(color int) string { return noun + strconv.Itoa(color) })
}
