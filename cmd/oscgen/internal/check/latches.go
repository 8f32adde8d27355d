package check

import (
	"fmt"
	"math"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/ir"
)

// latchFaults tests what a driven model takes on trust: that each latch holds what its ring shows.
func latchFaults(measured *engine.Run) []string {
	const (
		// A ring this near to a state is in it, however fast it moves.
		clearly      = 35 * math.Pi / 180
		fewestWrong  = 3
		largestWrong = 0.2 // share of those samples
	)
	if measured.Latched == nil {
		return nil
	}
	for node, phases := range measured.Phases {
		samples, wrong := 0, 0
		for n, phase := range phases {
			if state, offset := ir.Nearest(phase, 3); math.Abs(offset) < clearly {
				if samples++; measured.Latched[n+1][node] != (state == ir.T) {
					wrong++
				}
			}
		}
		if wrong >= fewestWrong && float64(wrong) > largestWrong*float64(samples) {
			return []string{fmt.Sprintf("the latch of x%d does not follow its ring in %d of %d cycles: check its input and the sample pulse", node, wrong, samples)}
		}
	}
	return nil
}
