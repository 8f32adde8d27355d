package ir

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// Output is what an oscillator shows its neighbours.
type Output string

// The kinds of output.
const (
	Analog  Output = "analog"  // its own phase
	Retimed Output = "retimed" // the nearest state
)

// Coupling is how the sum of an oscillator's inputs reaches its ring.
type Coupling string

// The kinds of coupling.
const (
	Amplified Coupling = "amplified" // through a limiting amplifier
	Passive   Coupling = "passive"   // straight from the resistors
)

// Point sets the noise and the pump at one moment.
type Point struct {
	// Time is model time.
	Time float64 `json:"time"`
	// Noise is σ, in radians per square root of model time.
	Noise float64 `json:"noise"`
	// Pump is K, in the units of a weight.
	Pump float64 `json:"pump"`
}

// Schedule says how a graph is run. Noise searches and the pump locks, so a
// schedule ends with the noise off and the pump raised; its last segment is
// the quiet time in which the phases settle for the read-out.
type Schedule struct {
	Output Output `json:"output"`
	// Points start at time 0 and rise strictly in time. Values are linear in between.
	Points []Point `json:"points"`
	// Limit is the field, in the units of a weight, at which an amplifier after each
	// summing node limits. The lower it is, the higher the gain, and the fewer
	// cycles a run takes. Zero means that there are no amplifiers.
	Limit float64 `json:"limit,omitzero"`
	// Field is the size of a typical field, for which an amplified circuit's lag is
	// trimmed. Zero leaves the lag as calibration set it.
	Field float64 `json:"field,omitzero"`
	// Tilt turns an amplified circuit's pump by this many radians, so that it tips a ring on
	// a border into the next state. A field there can be too strong for an even pump to overcome.
	Tilt float64 `json:"tilt,omitzero"`
	// Switching is zero unless [Graph.Switched].
	Switching Switching `json:"switching,omitzero"`
}

// Coupling returns the kind that the schedule is for.
func (s Schedule) Coupling() Coupling {
	if s.Limit > 0 {
		return Amplified
	}
	return Passive
}

// Duration returns the length of a run in model time.
func (s Schedule) Duration() float64 { return s.Points[len(s.Points)-1].Time }

// At returns the noise and pump at time t. After the end they keep their last values.
func (s Schedule) At(t float64) Point {
	next := sort.Search(len(s.Points), func(i int) bool { return s.Points[i].Time > t })
	if next == 0 || next == len(s.Points) {
		p := s.Points[max(next-1, 0)]
		return Point{t, p.Noise, p.Pump}
	}
	a, b := s.Points[next-1], s.Points[next]
	share := (t - a.Time) / (b.Time - a.Time)
	return Point{t, a.Noise + share*(b.Noise-a.Noise), a.Pump + share*(b.Pump-a.Pump)}
}

// Scaled returns the schedule with its times, noise and pump multiplied.
func (s Schedule) Scaled(time, noise, pump float64) Schedule {
	s.Points = slices.Clone(s.Points)
	s.Switching.Lock *= pump
	for i, p := range s.Points {
		s.Points[i] = Point{p.Time * time, p.Noise * noise, p.Pump * pump}
	}
	return s
}

// Check reports the first invariant that the schedule breaks.
func (s Schedule) Check() error {
	if s.Output != Analog && s.Output != Retimed {
		return fmt.Errorf("unknown output %q; use %q or %q", s.Output, Analog, Retimed)
	}
	if len(s.Points) < 2 || s.Points[0].Time != 0 {
		return errors.New("a schedule needs at least two points, the first at time 0")
	}
	switch {
	case !finite(s.Limit, s.Field) || s.Limit < 0 || s.Field < 0:
		return errors.New("a schedule's limit and field must be finite and not negative")
	case !(math.Abs(s.Tilt) <= 1):
		return errors.New("a schedule's tilt must be from -1 to 1")
	case s.Limit == 0 && (s.Field != 0 || s.Tilt != 0):
		return errors.New("a schedule's field and tilt are for amplifiers, and need a limit")
	}
	for i, p := range s.Points {
		if !finite(p.Time, p.Noise, p.Pump) || p.Noise < 0 || p.Pump < 0 {
			return fmt.Errorf("schedule point %d: time, noise and pump must be finite and not negative", i)
		}
		if i > 0 && p.Time <= s.Points[i-1].Time {
			return fmt.Errorf("schedule point %d: time %g must come after %g", i, p.Time, s.Points[i-1].Time)
		}
	}
	return nil
}
