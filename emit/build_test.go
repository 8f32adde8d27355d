package emit

import (
	"bytes"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/oscgen/oscgen/ir"
)

func quietNetwork(g *ir.Graph, output ir.Output) *ir.Network {
	g.Finish()
	return &ir.Network{Graph: g, Schedule: ir.Schedule{Output: output, Points: []ir.Point{{}, {Time: 10}}}}
}

// The field that the resistors deliver must be the field that the graph asks for.
func TestResistorsRealiseTheField(t *testing.T) {
	profile := DefaultProfile()
	rapid.Check(t, func(t *rapid.T) {
		const nodes = 4
		q := rapid.IntRange(2, 4).Draw(t, "q")
		weight := rapid.Map(rapid.IntRange(-9, 9), func(w int) float64 { return float64(w) })
		state := rapid.Map(rapid.IntRange(0, q-1), func(s int) ir.State { return ir.State(s) })
		g, states := ir.NewGraph(q), rapid.SliceOfN(state, nodes, nodes).Draw(t, "states")
		for i := range nodes {
			g.AddNode(ir.Node{Bias: ir.Bias{X: weight.Draw(t, "x"), Y: weight.Draw(t, "y") * float64(min(q-2, 1))}})
			for j := range i {
				g.AddLink(i, j, weight.Draw(t, "w"))
				g.AddLink(j, i, weight.Draw(t, "w"))
			}
		}
		g.Nodes[1].Clamp = &states[1]
		c, err := Build(quietNetwork(g, rapid.SampledFrom([]ir.Output{ir.Analog, ir.Retimed}).Draw(t, "output")), profile, 1)
		require.NoError(t, err)
		require.Len(t, c.Oscillators, nodes-1)
		for _, o := range c.Oscillators {
			want := g.Nodes[o.Node].Bias.Pull()
			for j := range nodes {
				want -= complex(g.Weight(j, o.Node), 0) * states[j].Phasor(q)
			}
			got, total := 0i, o.padShare()
			for _, in := range o.Inputs {
				shown := ir.State(in.From)
				if !in.IsSource {
					shown = states[in.From]
				}
				pull := complex(in.Share*c.FullScale, 0) * shown.Phasor(q)
				if in.Inverted == c.Cell.InvertedRepels {
					pull = -pull
				}
				got, total = got+pull, total+in.Share
			}
			assert.InDelta(t, 0, cmplx.Abs(got-want), 1e-7)
			assert.InDelta(t, 1, total, 1e-4, "every summing node has the same conductance")
		}
	})
}

func TestStrongPumpOrNoiseSlowsTheCircuit(t *testing.T) {
	g := ir.NewGraph(3)
	g.Couple(g.AddNode(ir.Node{}), g.AddNode(ir.Node{}), 2)
	n := quietNetwork(g, ir.Retimed)
	c, err := Build(n, DefaultProfile(), 1)
	require.NoError(t, err)
	assert.Equal(t, 2.0, c.FullScale)
	assert.Equal(t, int(math.Ceil(10*2/c.Cell.CouplingGain)), c.Cycles)

	n.Schedule.Points[1].Pump = 50
	c, err = Build(n, DefaultProfile(), 1)
	require.NoError(t, err)
	assert.InEpsilon(t, c.Cell.MaxPump, c.Envelope[1].Pump*c.Cell.PumpGain, 1e-9)

	n.Schedule.Points[0].Noise = 50
	c, err = Build(n, DefaultProfile(), 1)
	require.NoError(t, err)
	assert.InEpsilon(t, math.Sqrt(passiveDiffusion), c.Envelope[0].Noise*c.NoiseGain(), 1e-9)

	n.Schedule.Points[1].Time = 1e300
	_, err = Build(n, DefaultProfile(), 1)
	assert.ErrorContains(t, err, "shorten it")
}

func TestDriversGrowWithFanOut(t *testing.T) {
	g := ir.NewGraph(3)
	hub := g.AddNode(ir.Node{})
	for range 5 {
		g.AddLink(hub, g.AddNode(ir.Node{Bias: ir.Bias{X: 1}}), 1)
	}
	c, err := Build(quietNetwork(g, ir.Retimed), DefaultProfile(), 1)
	require.NoError(t, err)
	nodes, sources := c.Drives()
	assert.Equal(t, []int{3, 1, 1, 1, 1, 1}, nodes)
	assert.Equal(t, []int{3, 0, 0}, sources)
}

func TestCommentStaysOnOneLine(t *testing.T) {
	assert.Equal(t, `é\r\n.end\u2028\x5c`, Comment("é\r\n.end\u2028\\"))
	assert.Len(t, Comment(strings.Repeat("x", 1e6)), 203)
}

func TestBuiltInProfileIsAsCalibrateWritesIt(t *testing.T) {
	var text bytes.Buffer
	require.NoError(t, DefaultProfile().WriteTOML(&text))
	assert.Equal(t, string(genericText(t)), text.String())
}

func TestParseProfileExplainsBadFiles(t *testing.T) {
	for want, edit := range map[string][2]string{
		"has version 7":                     {"version = 5", "version = 7"},
		"needs `version = 5`":               {"version = 5", "version = 4"},
		"row_cell.span_share must be":       {"span_share = ", "span_share = 0.5 #"},
		"row_cell.sum_resistance is -":      {"sum_resistance = ", "sum_resistance = -"},
		"clause_cell.pull_up is -":          {"pull_up = ", "pull_up = -"},
		"latency from 0 to below 1":         {"latency = ", "latency = 1.0 #"},
		"amplifier.length is -":             {"\nlength = ", "\nlength = -"},
		"in order of rising gain":           {"\ngain = ", "\ngain = 9"},
		"cell 7: coupling must be":          {`coupling = "amplified"`, `coupling = "loud"`},
		"cell 7: an amplified cell needs":   {"\nlimit = ", "\nlimit = -"},
		"cell 7: injection_cycle needs":     {"injection_cycle = [[", "injection_cycle = [[1, "},
		`unknown key "process.suply"`:       {"supply =", "suply ="},
		"process.supply is -1.8":            {"supply = ", "supply = -"},
		"is not a device name":              {`nmos = "nch"`, `nmos = "n\n.end"`},
		"must be one line":                  {`".model nch`, `".model x\n.control\n.model nch`},
		"starts with .model":                {`".model nch`, `".control nch`},
		"cell 1: inject_into":               {`inject_into = "`, `inject_into = "x`},
		"cell 1: coupling_gain is -":        {"coupling_gain = ", "coupling_gain = -"},
		`line 7: "process.supply" has text`: {"supply = 1.8", `supply = "high"`},
	} {
		_, err := ParseProfile(bytes.Replace(genericText(t), []byte(edit[0]), []byte(edit[1]), 1))
		assert.ErrorContains(t, err, want)
	}
}

func genericText(t *testing.T) []byte {
	t.Helper()
	text, err := builtInProfiles.ReadFile("profiles/generic.toml")
	require.NoError(t, err)
	return text
}
