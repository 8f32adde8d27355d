package calibrate

import (
	"math"
	"math/cmplx"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

func TestBuiltInProfileMatchesAFreshCalibration(t *testing.T) {
	builtIn := emit.DefaultProfile()
	fresh, err := Run(t.Context(), builtIn, Options{Threads: runtime.NumCPU(), Couplings: []ir.Coupling{ir.Passive, ir.Amplified}})
	require.NoError(t, err)
	require.Len(t, fresh.Cells, len(builtIn.Cells))
	require.Len(t, fresh.Amplifier.Settings, len(builtIn.Amplifier.Settings))
	for i, want := range builtIn.Amplifier.Settings {
		got := fresh.Amplifier.Settings[i]
		assert.InEpsilonSlice(t, []float64{want.Gain, want.Capacitance}, []float64{got.Gain, got.Capacitance}, 0.01)
	}
	measured := func(d *emit.ClauseDesign) []float64 {
		return []float64{d.WavePhase, d.PushGain, d.Latency, d.Threshold}
	}
	assert.InDeltaSlice(t, measured(builtIn.ClauseCell), measured(fresh.ClauseCell), 0.03)
	// The tolerances allow for another build of ngspice stopping a trim one try sooner.
	for i, want := range builtIn.Cells {
		got := fresh.Cells[i]
		assert.Equal(t, []any{want.Phases, want.Output, want.Coupling, want.InjectInto, want.InvertedRepels, want.StepsPerCycle},
			[]any{got.Phases, got.Output, got.Coupling, got.InjectInto, got.InvertedRepels, got.StepsPerCycle})
		assert.InEpsilon(t, want.RingCapacitance, got.RingCapacitance, 0.002)
		assert.InEpsilon(t, want.SeriesCapacitance, got.SeriesCapacitance, 0.05)
		assert.InDelta(t, want.ShuntCapacitance, got.ShuntCapacitance, 3e-15)
		assert.InEpsilon(t, want.CouplingGain, got.CouplingGain, 0.01)
		assert.InEpsilon(t, want.PumpGain, got.PumpGain, 0.01)
		assert.InEpsilon(t, want.MaxPump, got.MaxPump, 0.1)
		assert.InDelta(t, want.Limit, got.Limit, 0.02)
		assert.InDelta(t, want.PumpLag, got.PumpLag, 0.04)
		assert.InDelta(t, want.Origin, got.Origin, 0.01)
		assert.InDelta(t, want.PumpPhase, got.PumpPhase, 0.04)
		assert.InDelta(t, want.CouplingShift, got.CouplingShift, 0.03)
		for row := range want.LimitCycle {
			assert.InDeltaSlice(t, want.LimitCycle[row], got.LimitCycle[row], 0.01)
		}
	}
}

func TestEveryCellLocksOnItsStates(t *testing.T) {
	profile := emit.DefaultProfile()
	for _, cell := range profile.Cells {
		b := &bench{profile: profile, cell: cell}
		const pump = 0.04
		e := experiment{cycles: 40, pumpVolts: pump / cell.PumpGain}
		e.add(cell.Phases, 0.4, 0.4+2*math.Pi)
		r, err := b.run(t.Context(), e)
		require.NoError(t, err)
		for s := range cell.Phases {
			offset := wrap(r.finalPhase(emit.RingNet(s)) - ir.State(s).Angle(cell.Phases))
			offset -= (cell.PumpLag + math.Asin(pump*cell.PumpShift)) / float64(cell.Phases)
			assert.InDelta(t, 0, offset*180/math.Pi, 4, "%d-phase %s cell, state %d", cell.Phases, cell.Output, s)
		}
	}
}

// The gains here lie between the measured settings, and far from the one that the cell was trimmed at.
func TestTheAmplifierHasItsGainAndLagAtAnySetting(t *testing.T) {
	profile := emit.DefaultProfile().Only(ir.Amplified)
	cell, err := profile.Cell(3, ir.Retimed)
	require.NoError(t, err)
	b, a := &bench{profile: profile, cell: cell}, profile.Amplifier
	gains := []float64{0.5, 5.1, 26}
	var probes []probe
	for _, gain := range gains {
		probes = append(probes, b.smallProbe(a.Setting(gain)))
	}
	require.NoError(t, b.runProbes(t.Context(), probes))
	for i, p := range probes {
		assert.InEpsilon(t, gains[i], cmplx.Abs(p.gain)*(1+a.OutputResistance/a.InjectionResistance), 0.02)
		assert.InDelta(t, a.Lag, -cmplx.Phase(p.gain), 0.015)
	}
}

func TestAnAmplifiedRingRestsWhereTheLimiterPoints(t *testing.T) {
	profile := emit.DefaultProfile().Only(ir.Amplified)
	cell, err := profile.Cell(3, ir.Retimed)
	require.NoError(t, err)
	input := cmplx.Rect(2.2, 74*math.Pi/180)
	rests, err := (&bench{profile: profile, cell: cell}).rest(t.Context(), []complex128{input}, 0)
	require.NoError(t, err)
	const degree = math.Pi / 180
	require.Greater(t, math.Abs(cmplx.Phase(rests[0].pull/input)), 3*degree, "this input must show the limiter")
	assert.InDelta(t, cmplx.Phase(rests[0].pull)+cell.CouplingLag+cell.CouplingShift*cmplx.Abs(rests[0].pull), rests[0].phase, 1.5*degree)
}

func TestThePumpSwaysNoCloseDecision(t *testing.T) {
	profile := emit.DefaultProfile().Only(ir.Amplified)
	cell, err := profile.Cell(3, ir.Retimed)
	require.NoError(t, err)
	b := &bench{profile: profile, cell: cell}
	tipping, err := b.tippingAngle(t.Context(), 0.01)
	require.NoError(t, err)
	assert.InDelta(t, 0, tipping, 0.005)

	b.cell.PumpPhase -= cell.PumpLag
	tipping, err = b.tippingAngle(t.Context(), 0.05)
	require.NoError(t, err)
	assert.Less(t, tipping, -0.05, "without its lag the pump must show a bias")
}

func TestAWeakAmplifierIsRefused(t *testing.T) {
	profile := emit.DefaultProfile()
	profile.Amplifier.GainWidth, profile.Amplifier.LimiterWidth = 1e-8, 1e-8
	_, err := Run(t.Context(), profile, Options{Couplings: []ir.Coupling{ir.Amplified}})
	assert.ErrorContains(t, err, "the amplifier does not reach a gain of 2")
}

func TestADeadRingIsRefused(t *testing.T) {
	profile := emit.DefaultProfile()
	profile.Process.Supply = 0.4
	_, err := Run(t.Context(), profile, Options{Phases: []int{3}, Outputs: []ir.Output{ir.Analog}})
	assert.ErrorContains(t, err, "3-phase analog cell: the ring does not oscillate")
}
