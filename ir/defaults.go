package ir

import (
	"cmp"
	"math"
)

// annealDefaults is a default schedule in a graph's own units: its typical field, which
// the noise must compete with, and a rate, at which phases relax.
type annealDefaults struct {
	// The noise falls from hot to cold, in units of the typical field/√rate.
	hot, cold float64
	// The pump rises from loose to firm, in units of the rate.
	loose, firm float64
	// The search lasts length·√variables, and the pump then rises to its
	// locking level over ramp, both in units of 1/rate.
	length, ramp float64
	// tail is the share of the search in which the noise falls on to half of cold.
	tail float64
}

// family is a kind of graph that needs a default schedule of its own.
type family int

const (
	twoPhases family = iota
	threePhases
	fourPhases
	twoPhaseClauses
	// The rest are Boolean networks on 3 phases, confined to F and T.
	confinedCost
	confinedClauses
	paperClauses
	coveringClauses
)

// The default schedules were fitted to the final states of random instances of several
// problems each, at a fixed number of circuit cycles.
var smallDefaults = map[Output][coveringClauses + 1]annealDefaults{
	Retimed: {
		twoPhases:       {hot: 0.6, cold: 0.25, loose: 0.01, firm: 0.02, length: 8, ramp: 1},
		threePhases:     {hot: 0.57, cold: 0.22, loose: 0.025, firm: 0.03, length: 10, ramp: 2},
		fourPhases:      {hot: 0.5, cold: 0.15, loose: 0.1, firm: 0.7, length: 12, ramp: 4},
		twoPhaseClauses: {hot: 0.45, cold: 0.05, loose: 0.01, firm: 0.04, length: 6, ramp: 0.5},
		confinedCost:    {hot: 1.3, cold: 0.15, loose: 0.015, firm: 0.02, length: 7.5, ramp: 2.5},
		confinedClauses: {hot: 0.45, cold: 0.06, loose: 0.06, firm: 0.72, length: 10, ramp: 2.3},
		paperClauses:    {hot: 0.85, cold: 0.05, loose: 0.015, firm: 0.035, length: 20, ramp: 4},
	},
	Analog: {
		twoPhases:       {hot: 0.2, cold: 0.2, loose: 0.06, firm: 0.25, length: 8, ramp: 1},
		threePhases:     {hot: 0.35, cold: 0.35, loose: 0.1, firm: 0.6, length: 10, ramp: 2},
		fourPhases:      {hot: 0.35, cold: 0.35, loose: 0.1, firm: 0.6, length: 12, ramp: 4},
		twoPhaseClauses: {hot: 0.45, cold: 0.2, loose: 0.1, firm: 0.5, length: 6, ramp: 0.5},
		confinedCost:    {hot: 0.3, cold: 0.1, loose: 0.01, firm: 0.27, length: 9, ramp: 1},
		confinedClauses: {hot: 0.5, cold: 0.05, loose: 0.05, firm: 0.58, length: 11, ramp: 1.5},
		paperClauses:    {hot: 0.78, cold: 0.1, loose: 0.05, firm: 0.4, length: 26, ramp: 2},
	},
}

// smallNetwork is the most variables for which defaults aim at a circuit
// simulator: one short run, judged by its final state.
const smallNetwork = 32

// largeDefaults replace the others above [smallNetwork], where runs can be long.
// They stay near the noise at which the network freezes.
var largeDefaults = map[Output][coveringClauses + 1]annealDefaults{
	Retimed: {
		twoPhases:       {hot: 1, cold: 0.35, loose: 0.03, firm: 0.08, length: 16, ramp: 2},
		threePhases:     {hot: 0.45, cold: 0.3, loose: 0.02, firm: 0.03, length: 20, ramp: 3, tail: 0.1},
		confinedCost:    {hot: 0.92, cold: 0.44, loose: 0.01, firm: 0.02, length: 8, ramp: 3, tail: 0.2},
		confinedClauses: {hot: 0.55, cold: 0.45, loose: 0.62, firm: 0.75, length: 20, ramp: 4},
		paperClauses:    {hot: 0.45, cold: 0.2, loose: 0.05, firm: 0.06, length: 20, ramp: 4},
		coveringClauses: {hot: 0.25, cold: 0.14, loose: 0.25, firm: 0.75, length: 20, ramp: 10},
	},
	Analog: {
		twoPhases:       {hot: 0.7, cold: 0.33, loose: 0.04, firm: 0.38, length: 8, ramp: 2},
		coveringClauses: {hot: 0.25, cold: 0.14, loose: 0.25, firm: 0.75, length: 20, ramp: 10},
	},
}

func (s scales) family(q int) family {
	switch {
	case s.confinement > 0 && s.covering:
		return coveringClauses
	case s.confinement > 0 && s.push == 0:
		return confinedCost
	case s.confinement > 0 && s.paired:
		return paperClauses
	case s.confinement > 0:
		return confinedClauses
	case q == 2 && s.push > 0:
		return twoPhaseClauses
	case q == 2:
		return twoPhases
	case q == 3:
		return threePhases
	default:
		return fourPhases
	}
}

const (
	// leastContrast bounds how much a balance constraint lengthens a run.
	leastContrast = 1.0 / 10
	// longestFor is the number of variables beyond which runs get no longer.
	longestFor = 10_000
)

// freePump is, for each number of phases, the share of the heaviest input up to
// which the pump does not slow the circuit down.
var freePump = [5]float64{2: 0.65, 3: 0.5, 4: 0.17}

// output returns the one that was asked for, or else the one that suits the graph.
func (s scales) output(q int, asked Output) Output {
	if asked == "" && q == 2 && !s.biased && s.push == 0 {
		return Analog
	}
	return cmp.Or(asked, Retimed)
}

// passiveDefaults returns those of a passive circuit, and the typical field that they are counted in.
func (s scales) passiveDefaults(kind family, output Output) (r annealDefaults, typicalField float64) {
	small, large := defaultsOf(kind, output)
	switch {
	case s.variables <= smallNetwork:
		return small, s.typicalField()
	case kind == twoPhases && !s.biased && output == Analog:
		return large, s.typicalCutField()
	}
	return large, s.typicalField()
}

func defaultsOf(kind family, output Output) (small, large annealDefaults) {
	// Schedule.Check reports an unknown output.
	small = cmp.Or(smallDefaults[output][kind], smallDefaults[Retimed][kind])
	return small, cmp.Or(largeDefaults[output][kind], small)
}

// towards goes a part of the way to other defaults, in equal steps.
func (r annealDefaults) towards(other annealDefaults, part float64) annealDefaults {
	mix := func(a, b float64) float64 { return a + part*(b-a) }
	return annealDefaults{
		mix(r.hot, other.hot), mix(r.cold, other.cold), mix(r.loose, other.loose), mix(r.firm, other.firm),
		mix(r.length, other.length), mix(r.ramp, other.ramp), mix(r.tail, other.tail),
	}
}

// along returns how far a value has come from one to another, in equal ratios, from 0 to 1.
func along(value, from, to float64) float64 {
	return min(max(math.Log(value/from)/math.Log(to/from), 0), 1)
}

// between is the inverse of along.
func between(from, to, part float64) float64 { return from * math.Pow(to/from, part) }

// typicalCutField leaves out the repulsion that all pairs share, which only keeps a balance.
func (s scales) typicalCutField() float64 { return max(s.contrast, leastContrast*s.typicalField()) }

// DefaultSchedule derives a passive circuit's schedule from the graph's structure: the noise
// falls, the pump then rises until every phase locks, and the end is quiet.
//
// An empty output lets the structure choose that too: analog for a 2-phase graph
// without biases, such as a cut, and retimed for all others.
func DefaultSchedule(g *Graph, output Output) Schedule {
	s := g.scales()
	output = s.output(g.Q, output)
	r, typicalField := s.passiveDefaults(s.family(g.Q), output)
	return Schedule{Output: output, Points: r.points(s, typicalField, s.passiveLock(g.Q, r, cmp.Or(s.confinement, typicalField)))}
}

// passiveLock returns the pump that ends a run of a passive circuit.
func (s scales) passiveLock(q int, r annealDefaults, rate float64) float64 {
	const mostPump = 5 // times the rate; more would only shorten a simulator's steps
	return max(min(mostPump*rate, freePump[q]*s.heaviest), r.firm*rate)
}

// size is the number of variables that a run's length follows.
func (s scales) size() float64 { return float64(min(max(s.variables, 1), longestFor)) }

// points returns the schedule in a graph's units, ending on the pump lock.
func (r annealDefaults) points(s scales, typicalField, lock float64) []Point {
	const (
		fade   = 0.4 // share of the cold noise that is left when the pump is up
		settle = 4   // time at the full pump, times that pump
	)
	rate := cmp.Or(s.confinement, typicalField)
	noise := typicalField / math.Sqrt(rate)
	searched := r.length * math.Sqrt(s.size()) / rate
	locked := searched + r.ramp/rate
	points := []Point{{0, r.hot * noise, r.loose * rate}, {(1 - r.tail) * searched, r.cold * noise, r.firm * rate}}
	if r.tail > 0 {
		r.cold /= 2
		points = append(points, Point{searched, r.cold * noise, r.firm * rate})
	}
	return append(points,
		Point{locked, fade * r.cold * noise, lock},
		Point{locked + 1/lock, 0, lock},
		Point{locked + settle/lock, 0, lock},
	)
}
