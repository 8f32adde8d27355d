package encoding

import (
	"cmp"
	"fmt"
	"math"

	"github.com/oscgen/oscgen/reductions/internal/answers"
)

// charge is the weight that an encoding gives to a kind of constraint, and the least that is sound.
type charge struct {
	For            string
	Value, Default float64
}

// PenaltyFor returns the weight of a kind of constraint: the user's, or else the sound one.
func (e *Encoder) PenaltyFor(charged string, sound float64) float64 {
	value := cmp.Or(e.Penalty, sound)
	if value < sound {
		e.Warnings = append(e.Warnings, fmt.Sprintf("penalty %s is below the default, %s, so the lowest energy may break a constraint", answers.FormatNumber(value), answers.FormatNumber(sound)))
	}
	e.Penalties = append(e.Penalties, charge{charged, value, sound})
	return value
}

// AnyPenalty is for yes/no encodings, in which any positive weight is sound.
func (e *Encoder) AnyPenalty(charged string) float64 {
	value := cmp.Or(e.Penalty, 1)
	e.Penalties = append(e.Penalties, charge{charged, value, 1})
	return value
}

// Margin is how far a penalty must exceed what breaking its constraint could
// gain: 1, or the smallest weight if that is less.
func Margin(weights []float64) float64 {
	least := 1.0
	for _, w := range weights {
		if w != 0 {
			least = min(least, math.Abs(w))
		}
	}
	return least
}

// AboveLargest returns a penalty that exceeds every weight.
func AboveLargest(weights []float64) float64 {
	largest := 0.0
	for _, w := range weights {
		largest = max(largest, w)
	}
	return largest + Margin(weights)
}
