package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
)

// fileCase is a file named "f" and what reading it gives.
type fileCase struct {
	name, content string
	options       scan.Options
	// want is the data as describe writes it, or the start of the error.
	want string
	// note is part of a note; "" means that there is none.
	note string
}

var (
	wantGraph   = scan.Options{Want: content.GraphKind}
	wantCNF     = scan.Options{Want: content.CNFKind}
	wantSets    = scan.Options{Want: content.SetsKind}
	wantQUBO    = scan.Options{Want: content.QUBOKind}
	wantSpins   = scan.Options{Want: content.QUBOKind, Spins: true}
	countedOnce = scan.Options{Want: content.QUBOKind, OffDiagonal: scan.Once}
	wantCities  = scan.Options{Want: content.CitiesKind}
	wantItems   = scan.Options{Want: content.ItemsKind}
	asArcs      = scan.Options{Want: content.GraphKind, Directed: true}
)

func as(format string) scan.Options { return scan.Options{Format: format} }

func readString(name, content string, options scan.Options) (*content.Data, error) {
	text, err := source.Read(name, strings.NewReader(content), 0)
	if err != nil {
		return nil, err
	}
	return Parse(text, options)
}

func runCases(t *testing.T, cases []fileCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			data, err := readString("f", c.content, c.options)
			if strings.HasPrefix(c.want, "f:") {
				var fault *source.Error
				require.ErrorAs(t, err, &fault)
				assert.Equal(t, c.want, err.Error()[:min(len(c.want), len(err.Error()))], err.Error())
				return
			}
			require.NoError(t, err)
			checkInvariants(t, data)
			assert.Equal(t, c.want, describe(data))
			if c.note == "" {
				assert.Empty(t, data.Notes)
			} else {
				assert.Contains(t, strings.Join(data.Notes, "\n"), c.note)
			}
			// The way in which a file is saved must not matter.
			resaved, err := readString("f", "\ufeff"+strings.ReplaceAll(strings.TrimSuffix(c.content, "\n"), "\n", " \r\n"), c.options)
			require.NoError(t, err)
			assert.Equal(t, c.want, strings.ReplaceAll(describe(resaved), " \n", "\n"))
		})
	}
}

// describe writes data on one line, after the name of its format.
func describe(data *content.Data) string {
	words := []string{data.Format}
	add := func(format string, args ...any) { words = append(words, fmt.Sprintf(format, args...)) }
	switch data.Kind {
	case content.GraphKind:
		describeGraph(data.Graph, add)
	case content.CNFKind:
		add("%d %v", data.CNF.Variables, data.CNF.Clauses)
		for i, weight := range data.CNF.Weights {
			if data.CNF.Hard[i] {
				add("h")
			} else {
				add("%g", weight)
			}
		}
	case content.CitiesKind:
		for from, label := range data.Cities.Labels {
			add("%s:", label)
			for to := range data.Cities.Labels {
				if from < to || from > to && !data.Cities.Symmetric {
					add("%g", data.Cities.Distance(from, to))
				}
			}
		}
	case content.SetsKind:
		add("[%s]", strings.Join(data.Sets.Elements, "|"))
		for _, set := range data.Sets.Sets {
			add("%s:%g%v", set.Label, set.Cost, set.Members)
		}
	case content.QUBOKind:
		add("%v %v", data.QUBO.Labels, data.QUBO.Terms)
		if data.QUBO.Offset != 0 {
			add("%+g", data.QUBO.Offset)
		}
		if data.QUBO.Domain != "" {
			add("%s", data.QUBO.Domain)
		}
	case content.ItemsKind:
		add("%v %v %v", data.Items.Labels, data.Items.Values, data.Items.Weights)
		if data.Items.Capacity != nil {
			add("%g", *data.Items.Capacity)
		}
	case content.ProgramKind:
		p := data.Program
		add("%v %s %v%+g", p.Variables, map[bool]string{false: "min", true: "max"}[p.Maximize], p.Objective, p.Constant)
		if p.Bounds != nil {
			add("bounds %v", p.Bounds)
		}
		if len(p.Products) > 0 {
			add("products %v", p.Products)
		}
		for _, row := range p.Rows {
			add("%s%v%s%g", row.Name, row.Terms, row.Relation, row.RHS)
		}
	}
	return strings.Join(words, " ")
}

func describeGraph(g *content.Graph, add func(string, ...any)) {
	add("[%s]", strings.Join(g.Labels, "|"))
	for _, e := range g.Edges {
		edge := g.Labels[e.From] + map[bool]string{false: "-", true: ">"}[g.Directed] + g.Labels[e.To]
		if g.Weighted {
			edge += fmt.Sprintf(":%g", e.Weight)
		}
		add("%s", edge)
	}
	if g.VertexWeights != nil {
		add("weights %v", g.VertexWeights)
	}
	if g.Terminals != nil {
		add("terminals %v", g.Terminals)
	}
}
