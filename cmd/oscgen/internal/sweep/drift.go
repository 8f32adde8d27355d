package sweep

import (
	"github.com/oscgen/oscgen/emit"
)

// drift returns the detuning of the pump that is to a trimmed ring as the true one is to a ring that kept its load.
func drift(kept, trimmed emit.Cell, detuning float64) float64 {
	// No ring locks this far off, and [emit.Imperfections] goes no further.
	const most = 0.2
	period := 1 + trimmed.LoadSensitivity*(kept.RingCapacitance/trimmed.RingCapacitance-1)
	return min(max(period*(1+detuning)-1, -most), most)
}
