package behavioral

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral/internal/lanes"
	"github.com/oscgen/oscgen/ir"
)

type runFunc func(context.Context, *ir.Network, RunOptions) (*Outcome, error)

// cellTerms are of the sizes that calibration finds, and none is zero.
func cellTerms(network *ir.Network) RunOptions {
	h := RunOptions{}.hardware(network)
	terms := RunOptions{Cycle: h.Cycle, Limit: h.Limit, Lag: -0.05, FieldShift: 0.1 * h.Cycle, PumpShift: h.Cycle, PumpLag: 0.2, PumpUnderField: complex(0.3*h.Cycle, 0.2*h.Cycle)}
	if network.Graph.Switched() {
		terms.Latency = 0.27 * h.Cycle
	} else if network.Graph.Q == 3 && network.Schedule.Output == ir.Retimed && h.Limit > 0 {
		terms.Latency = 0.125 * h.Cycle
	}
	return terms
}

// phasesAt returns a run's phases at the first steps from the given cycles on.
func phasesAt(t *testing.T, run runFunc, network *ir.Network, options RunOptions, cycles ...float64) (phases []float64) {
	options.Trace = func(time float64, now []float64) {
		if len(cycles) > 0 && time >= (cycles[0]+firstSample(network, options.Limit)-1e-6)*options.Cycle {
			phases, cycles = append(phases, now...), cycles[1:]
		}
	}
	_, err := run(t.Context(), network, options)
	require.NoError(t, err)
	require.Empty(t, cycles)
	return phases
}

// A sample on a border parts two runs, so the median over some seeds is judged.
func assertFollowsReference(t *testing.T, network *ir.Network, options RunOptions, cycles ...float64) {
	var errors []float64
	for options.Seed = range uint64(9) {
		want, got := phasesAt(t, Run, network, options, cycles...), phasesAt(t, Simulate, network, options, cycles...)
		squares := 0.0
		for i := range want {
			squares += (got[i] - want[i]) * (got[i] - want[i])
		}
		errors = append(errors, math.Sqrt(squares/float64(len(want)))*180/math.Pi)
	}
	slices.Sort(errors)
	t.Logf("degrees rms: %.2f", errors)
	assert.Less(t, errors[len(errors)/2], 1.5)
}

func TestTheKernelsFollowTheReferenceWithoutNoise(t *testing.T) {
	for q := 2; q <= 4; q++ {
		for _, output := range []ir.Output{ir.Analog, ir.Retimed} {
			for _, limit := range []float64{0, 3} {
				t.Run(fmt.Sprint(q, output, limit), func(t *testing.T) {
					g, random := repelling(q, 6, 8), rand.New(rand.NewPCG(5, 6))
					g.Classes = append(g.Classes, ir.Class{Name: "other", Pump: 0.5})
					g.Nodes[1].Clamp, g.Nodes[2].Class = new(ir.T), 1
					network := &ir.Network{Graph: g, Schedule: ir.Schedule{Output: output, Limit: limit, Points: []ir.Point{{Pump: 0.1}, {Time: 1.5, Pump: 0.3}}}}
					var detuning []float64
					for i := range g.Nodes {
						g.Nodes[i].Bias.X, detuning = 2*random.NormFloat64(), append(detuning, 0.1*random.NormFloat64())
					}
					options := cellTerms(network)
					options.Detuning = detuning
					assertFollowsReference(t, network, options, 2, 5, 12)
				})
			}
		}
	}
	t.Run("clause cells", func(t *testing.T) {
		network := plantedFormula(t, 5, true)
		network.Schedule = network.Schedule.Scaled(1, 0, 1)
		assertFollowsReference(t, network, cellTerms(network), 2, 5, 12)
	})
}

func TestTheKernelsHaveTheReferencesSuccessRates(t *testing.T) {
	for name, network := range families(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			options := cellTerms(network)
			// The reference is slow, and so are circuits without amplifiers.
			runs := 300
			if options.Limit == 0 {
				runs, options.Step = 200, options.Cycle/float64(lanes.Samples(network.Graph, network.Schedule.Output))
			}
			whole := finalEnergies(t, network, SearchOptions{Runs: 2048, Hardware: options})
			half := finalEnergies(t, network, SearchOptions{Runs: 2048, Hardware: options, StepScale: 0.5})
			var reference []float64
			options.Step, options.FinalOnly = cmp.Or(options.Step, options.Cycle/24), true
			for options.Seed = range uint64(runs) {
				outcome, err := Run(t.Context(), network, options)
				require.NoError(t, err)
				reference = append(reference, network.Graph.Cost(ir.States(outcome.Readings)))
			}
			least := slices.Min(whole)
			rate := shareAt(least, whole)
			t.Logf("step %.3f, half step %.3f, reference %.3f", rate, shareAt(least, half), shareAt(least, reference))
			assert.Greater(t, rate, 0.2)
			assert.InDelta(t, rate, shareAt(least, half), 0.05)
			assert.InDelta(t, rate, shareAt(least, reference), 0.09)
		})
	}
}

func TestTheKernelsTakeTheReferencesCyclesToASolution(t *testing.T) {
	network := plantedFormula(t, 40, false)
	options, means := cellTerms(network), [2]float64{}
	const runs = 600
	for i, run := range []runFunc{Run, Simulate} {
		for options.Seed = range uint64(runs) {
			outcome, err := run(t.Context(), network, options)
			require.NoError(t, err)
			means[i] += float64(outcome.Cycles) / runs
		}
	}
	t.Logf("reference %.1f, kernels %.1f", means[0], means[1])
	assert.InEpsilon(t, means[0], means[1], 0.1)
}

// A biased ring's phase has the variance σ²/2k, and a free one's grows as σ²t.
func TestTheKernelsNoiseHasTheRightStrength(t *testing.T) {
	const rings, noise, duration = 4000, 0.1, 20.0
	for bias, variance := range map[float64]float64{0: noise * noise * duration, 0.2: noise * noise / 0.4, 1: noise * noise / 2} {
		g := ir.NewGraph(3)
		g.Nodes = slices.Repeat([]ir.Node{{Role: ir.RoleVariable, Bias: ir.Bias{X: bias}, Start: new(ir.F)}}, rings)
		network := &ir.Network{Graph: g, Schedule: ir.Schedule{Output: ir.Retimed, Points: []ir.Point{{Noise: noise}, {Time: duration, Noise: noise}}}}
		var mean, squares float64
		for _, phase := range phasesAt(t, Simulate, network, RunOptions{Cycle: 1}, duration) {
			phase = math.Remainder(phase, 2*math.Pi)
			mean, squares = mean+phase/rings, squares+phase*phase/rings
		}
		assert.InEpsilon(t, variance, squares, 0.07, "bias %g", bias)
		assert.InDelta(t, 0, mean, 4*math.Sqrt(variance/rings), "bias %g", bias)
	}
}
