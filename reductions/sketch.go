package reductions

import "github.com/oscgen/oscgen/reductions/internal/formats/content"

// Sketch is what it takes to draw an instance. It is zero for a problem without a picture.
type Sketch struct {
	Labels []string
	// Edges is nil where every city is joined to every other.
	Edges    []SketchEdge
	Directed bool
	// Places has an x and a y for each label, with y upwards, or is nil.
	Places [][2]float64
	// Distance is set for cities. It takes indexes into Labels.
	Distance func(from, to int) float64
	// Maze has the lines of a maze as the user drew it.
	Maze []string
}

// SketchEdge joins two indexes into [Sketch.Labels].
type SketchEdge struct {
	From, To int
	Weight   float64
}

// Sketch returns the instance's picture.
func (in *Instance) Sketch() Sketch {
	if cities := in.picture.Cities; cities != nil {
		return Sketch{Labels: cities.Labels, Directed: !cities.Symmetric, Places: cities.Coordinates, Distance: cities.Distance}
	}
	if g := in.picture.Graph; g != nil {
		return sketchOf(g)
	}
	return Sketch{Maze: in.picture.Maze}
}

func sketchOf(g *content.Graph) Sketch {
	sketch := Sketch{Labels: g.Labels, Directed: g.Directed, Edges: make([]SketchEdge, len(g.Edges))}
	for i, e := range g.Edges {
		sketch.Edges[i] = SketchEdge{int(e.From), int(e.To), e.Weight}
	}
	return sketch
}
