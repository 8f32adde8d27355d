package inspect

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// areaFacts is an estimate of a circuit's area.
type areaFacts struct {
	Total float64 `json:"total_m2"`
	emit.Area
	Basis string `json:"basis"`
	// Parts divides a macro by its blocks, and a network by its kinds of cell.
	Parts []areaPart `json:"parts"`
}

type areaPart struct {
	Name string `json:"name"`
	emit.Area
}

func areaOf(circuit *emit.Circuit) (areaFacts, error) {
	plan, err := circuit.Floorplan()
	if err != nil {
		return areaFacts{}, err
	}
	facts := areaFacts{Total: plan.Total(), Area: plan.Area, Basis: plan.Basis}
	for _, instance := range plan.Instances {
		name := cmp.Or(instance.Cell, "between cells")
		if circuit.Standalone {
			name = instance.Block
		}
		i := slices.IndexFunc(facts.Parts, func(p areaPart) bool { return p.Name == name })
		if i < 0 {
			i, facts.Parts = len(facts.Parts), append(facts.Parts, areaPart{Name: name})
		}
		facts.Parts[i].Add(instance.Area)
	}
	return facts, nil
}

func (f areaFacts) write(w io.Writer) {
	fmt.Fprintln(w)
	table := words.NewTable(w)
	fmt.Fprintln(table, "area in µm²\ttransistors\tresistors\tcapacitors\tall")
	for _, part := range slices.Concat(f.Parts, []areaPart{{"total", f.Area}}) {
		fmt.Fprintln(table, strings.Join(bundle.AreaRow(part.Name, part.Area), "\t"))
	}
	_ = table.Flush()
	fmt.Fprintf(w, "The resistors add up to %s ohms. The area is an estimate from %s.\n", emit.Number(f.Ohms), f.Basis)
}
