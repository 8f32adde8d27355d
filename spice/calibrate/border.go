package calibrate

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// inputAt returns the input, as a multiple of the limit, of a ring that rests at an angle
// past the border between F and T: about the strongest from which the pump still tips it.
func (b *bench) inputAt(past float64) complex128 {
	q := float64(b.cell.Phases)
	return cmplx.Rect(min(0.9*q*b.cell.MaxPump/b.cell.Limit, 1), math.Pi/q+past)
}

// holdsOnBorders reports whether the cell's close decisions need care. No source of
// two phases points at their border, so no ring is ever held there.
func (b *bench) holdsOnBorders() bool { return b.cell.Phases > 2 }

// trimBorder turns the pump so that, at its strongest, it tips a ring that is held
// near the border between F and T to the side that its pull points at. The pump's
// frequency shift would otherwise push every close decision the same way.
func (b *bench) trimBorder(ctx context.Context) error {
	const mostLag = 0.9 // radians
	if !b.holdsOnBorders() {
		return nil
	}
	c := &b.cell
	pull := cmplx.Abs(b.pullOf(b.inputAt(0)))
	turn := math.Asin(c.PumpShift*c.MaxPump) / 2
	for _, spacing := range []float64{0.05, 0.015, 0.005} { // radians
		c.PumpLag, c.PumpPhase = c.PumpLag+turn, wrap(c.PumpPhase+turn)
		tipping, err := b.tippingAngle(ctx, spacing)
		if err != nil {
			return err
		}
		turn = -tipping * pull / c.MaxPump
	}
	if c.PumpLag, c.PumpPhase = c.PumpLag+turn, wrap(c.PumpPhase+turn); math.Abs(c.PumpLag) > mostLag {
		return refuse("the pump pushes a ring off its border whatever its phase; lower the amplifier's output_resistor")
	}
	return nil
}

// tippingAngle returns how far past the border a pull must point for its ring to end
// in T under the strongest pump. It tries a few angles, and returns the outermost if all end alike.
func (b *bench) tippingAngle(ctx context.Context, spacing float64) (float64, error) {
	const eachSide = 3
	border := math.Pi / float64(b.cell.Phases)
	var inputs []complex128
	for i := -eachSide; i <= eachSide; i++ {
		inputs = append(inputs, b.inputAt(float64(i)*spacing))
	}
	rests, err := b.rest(ctx, inputs, b.cell.MaxPump)
	if err != nil {
		return 0, err
	}
	steps := float64(eachSide)
	switch first := slices.IndexFunc(rests, func(r resting) bool { return wrap(r.phase-border) > 0 }); {
	case first == 0:
		steps = -eachSide
	case first > 0:
		below, above := wrap(rests[first-1].phase-border), wrap(rests[first].phase-border)
		steps = float64(first-eachSide) - above/(above-below)
	}
	return steps * spacing, nil
}

// measurePumpUnderPull fits how a pull changes the pump's strength and phase, and
// with them the pump's frequency shift, to where rings rest between F and T.
func (b *bench) measurePumpUnderPull(ctx context.Context) error {
	c := &b.cell
	q, pump := float64(c.Phases), c.MaxPump
	// ways are shares of the way from F to T. Two phases offer none between, so there the pump is turned.
	ways, turns := []float64{0, 0.2, 0.4, 0.47, 0.53, 0.6, 0.8}, []float64{0}
	if c.Phases == 2 {
		ways, turns = []float64{0}, []float64{-2, -1, 1, 2}
	}
	inputs := make([]complex128, (len(ways)+1)/2) // rings without a pull tell the shift from the rest
	for _, way := range ways {
		inputs = append(inputs, cmplx.Rect(0.35, way*2*math.Pi/q), cmplx.Rect(0.8, way*2*math.Pi/q))
	}
	var terms, missing []float64
	add := func(r resting, lag, weight float64) {
		size := cmplx.Abs(r.pull)
		sin, cos := math.Sincos(q*r.phase - lag)
		known := imag(r.pull*cmplx.Rect(1, c.CouplingLag-r.phase)) + c.CouplingShift*size*size - pump*sin
		terms, missing = append(terms, weight*pump*pump, -weight*pump*size*sin, weight*pump*size*cos), append(missing, -weight*known)
	}
	for _, turn := range turns {
		turned := *b
		turned.cell.PumpPhase += turn
		rests, err := turned.rest(ctx, inputs, pump)
		if err != nil {
			return err
		}
		for _, r := range rests {
			add(r, c.PumpLag+turn, 1)
		}
	}
	if b.holdsOnBorders() {
		// No ring rests where it tips, and yet that is where the model must be right.
		const spacing, weight = 0.01, 10
		tipping, err := b.tippingAngle(ctx, spacing)
		if err != nil {
			return err
		}
		add(resting{b.pullOf(b.inputAt(tipping)), math.Pi / q}, c.PumpLag, weight)
	}
	var fit mat.VecDense
	if err := fit.SolveVec(mat.NewDense(len(missing), 3, terms), mat.NewVecDense(len(missing), missing)); err != nil {
		return refuse("the cell's response cannot be fitted: %w", err)
	}
	c.PumpShift, c.PumpBoost, c.PumpTurn = fit.AtVec(0), fit.AtVec(1), fit.AtVec(2)
	return nil
}
