package ir

import (
	"cmp"
	"math"
)

// pace says how fast a family of networks may run behind amplifiers. Its speeds are
// the phase, in radians, that the default schedule's rate turns in one cycle. Beyond them the
// circuit's latency makes neighbours flip together.
type pace struct {
	// speed applies where close decisions may occur, and clearSpeed, if set, where none can.
	speed, clearSpeed float64
	// A network of this many variables runs at half speed: its cycles go mostly to the read-out.
	halfSpeedAt float64
	// Past slowingRepulsion typical fields on each variable, if that is set, the speed falls as the
	// root of the repulsion: a variable that turns off then frees many neighbours at once.
	slowingRepulsion float64
	// crowding is the most that the repulsion which a variable's neighbours share may
	// turn in a cycle. More would set them all swinging as one.
	crowding float64
	// field is the size of a typical field, in units of the rate.
	field float64
	// tilt is [Schedule.Tilt] where all weights are equal, so that a field near a border is on it.
	tilt float64
	// search, if not nil, replaces the default schedule of the passive circuit.
	search *search
	// large is what the search becomes on large networks. If they are set, largeEven takes its
	// place where the weights are of one size, and largeClear where no decision is close.
	large, largeEven, largeClear growth
}

// growth holds the factors by which a search's values change from small networks to large ones. tests/fit prints them.
type growth struct{ speed, hot, cold, loose, firm, tail, end, length float64 }

// A search stays as it is up to smallFit variables, and has grown in full from largeFit on.
const smallFit, largeFit = 200, 800

// towards goes a part of the way to other factors, in equal ratios.
func (f growth) towards(other growth, part float64) growth {
	return growth{
		between(f.speed, other.speed, part), between(f.hot, other.hot, part), between(f.cold, other.cold, part), between(f.loose, other.loose, part),
		between(f.firm, other.firm, part), between(f.tail, other.tail, part), between(f.end, other.end, part), between(f.length, other.length, part),
	}
}

// growth returns the factors for a graph.
func (p pace) growth(s scales) growth {
	large := p.large.towards(cmp.Or(p.largeEven, p.large), s.evenness).towards(cmp.Or(p.largeClear, p.large), s.clarity)
	return growth{1, 1, 1, 1, 1, 1, 1, 1}.towards(large, along(s.size(), smallFit, largeFit))
}

func (r search) grown(by growth) search {
	r.hot, r.cold, r.loose, r.firm, r.tail, r.end = r.hot*by.hot, r.cold*by.cold, r.loose*by.loose, r.firm*by.firm, r.tail*by.tail, r.end*by.end
	r.least, r.length, r.extra = r.least*by.length, r.length*by.length, r.extra*by.length
	return r
}

// search is a default schedule that was fitted with the circuit's latency and limit.
type search struct {
	// Its length counts as in any other, and the next fields add to it.
	annealDefaults
	// A run lasts least, and up to extra more, half of which it gets at extraHalfAt
	// variables. steepness is the power of their number with which that sets in.
	least, extra, extraHalfAt, steepness float64
	// A run of a tiny network costs so little that it may as well be sure, and lasts up to tinyExtra more.
	tinyExtra float64
	// end is the share of the cold noise that is left after the tail.
	end float64
	// settle is the cycles at the full pump. A ring that rests close to a border leaves
	// it slowly, and up to closeSettle more allow for that.
	settle, closeSettle float64
}

// The paces were fitted to the final states of generated instances, for the fewest
// cycles a success, in a phase model with the generic profile's cells.
var paces = map[Output][coveringClauses + 1]pace{
	Retimed: {
		twoPhases: {speed: 0.45, crowding: 1.3, field: 1},
		threePhases: {speed: 1.05, halfSpeedAt: 3, crowding: 2.4, field: 1.55, tilt: 0.32, search: &search{
			annealDefaults: annealDefaults{hot: 0.53, cold: 0.26, loose: 0.018, firm: 0.022, length: 10, tail: 0.08},
			end:            0.3, extra: 1800, extraHalfAt: 73, steepness: 4, settle: 6,
		}, large: growth{1, 1.27, 1.03, 1.1, 1.2, 0.85, 1, 1}},
		fourPhases:      {speed: 0.1, field: 1},
		twoPhaseClauses: {speed: 0.12, field: 1},
		confinedCost: {speed: 0.64, clearSpeed: 1.65, halfSpeedAt: 3, slowingRepulsion: 3.5, crowding: 1, field: 1, search: &search{
			annealDefaults: annealDefaults{hot: 0.93, cold: 0.5, length: 3, tail: 0.17},
			end:            0.2, least: 30, tinyExtra: 34, extra: 200, extraHalfAt: 150, steepness: 2, settle: 3, closeSettle: 10,
		}, large: growth{1.2, 1.08, 0.5, 1, 1, 1, 1.2, 3}, largeEven: growth{2, 1.1, 0.8, 1, 1, 0.8, 1.2, 3}, largeClear: growth{1.6, 1.18, 0.95, 1, 1, 0.92, 0.9, 1}},
		confinedClauses: {speed: 0.08, field: 1},
		paperClauses:    {speed: 0.4, field: 1},
		coveringClauses: {speed: 0.25, field: 1},
	},
	Analog: {
		twoPhases: {speed: 1.2, halfSpeedAt: 22, crowding: 6.5, field: 1.8, search: &search{
			annealDefaults: annealDefaults{hot: 0.5, cold: 0.3, loose: 0.05, firm: 0.24, length: 6, tail: 0.15},
			end:            0.65, extra: 80, extraHalfAt: 50, steepness: 2, settle: 5,
		}, large: growth{1, 1.4, 1.1, 0.8, 1.58, 1, 1, 1}},
		threePhases:  {speed: 0.3, crowding: 5, field: 1.3},
		confinedCost: {speed: 0.4, crowding: 5, field: 1},
	},
}

// nominalCell is the cell that the paces were fitted for: its limit and its strongest
// pump, in radians per cycle. With another cell, a run takes more or fewer cycles.
type nominalCell struct{ limit, pump float64 }

var nominalCells = map[Output][5]nominalCell{
	Retimed: {2: {1.86, 0.3}, 3: {1.25, 0.2}, 4: {1.75, 0.07}},
	Analog:  {2: {1.35, 0.3}, 3: {1.35, 0.17}, 4: {1.35, 0.05}},
}

// AmplifiedSchedule is [DefaultSchedule] for a circuit with amplifiers. It also derives
// their limit, and so their gain, and the switching of any clause cells or row cells.
func AmplifiedSchedule(g *Graph, output Output) Schedule {
	if len(g.Rows) > 0 && g.inhibited() {
		return inhibitedSchedule(g, output)
	}
	if len(g.Rows) > 0 {
		return rowSchedule(g, output)
	}
	if len(g.Cells) > 0 {
		return switchedSchedule(g, output)
	}
	s := g.scales()
	output = s.output(g.Q, output)
	kind := s.family(g.Q)
	// Schedule.Check reports an unknown output.
	p, cell := cmp.Or(paces[output][kind], paces[Retimed][kind]), cmp.Or(nominalCells[output][g.Q], nominalCells[Retimed][3])
	small, large := defaultsOf(kind, output)
	r, typicalField, speed := small.towards(large, along(s.size(), smallNetwork/2, 2*smallNetwork)), s.typicalField(), 1.0
	if kind == coveringClauses {
		r = large
	}
	refitted := p.search != nil && (output == Retimed || kind == twoPhases && !s.biased)
	var own search
	if refitted {
		by := p.growth(s)
		own, speed = p.search.grown(by), by.speed
		if r = own.annealDefaults; output == Analog || kind == confinedCost && !s.biased && g.Model == nil {
			typicalField = s.typicalCutField()
		}
	}
	rate := cmp.Or(s.confinement, typicalField)
	cycle := min(p.cycle(s, rate, speed), cell.pump/(r.firm*rate))
	schedule := Schedule{Output: output, Limit: cell.limit / cycle, Field: p.field * rate}
	// Far past the limit, a field that is not on a border comes so near that the tilt could tip it too.
	const deepLimiting = 2.6 // heaviest input, in limits
	schedule.Tilt = p.tilt * s.evenness * min(max(deepLimiting-s.heaviest/schedule.Limit, 0), 1)
	if lock := cell.pump / cycle; refitted {
		schedule.Points = own.points(s, typicalField, lock, cycle)
	} else {
		schedule.Points = r.points(s, typicalField, min(lock, s.passiveLock(g.Q, r, rate)))
	}
	return schedule
}

// cycle returns the model time that is to pass in one, and no less than without amplifiers.
func (p pace) cycle(s scales, rate, growth float64) float64 {
	cycle := growth * (p.speed + s.clarity*max(p.clearSpeed-p.speed, 0)) / rate
	if p.slowingRepulsion > 0 {
		cycle /= math.Sqrt(1 + s.repulsion/(p.slowingRepulsion*s.typicalField()))
	}
	if p.crowding > 0 {
		// The amplifiers limit a hub's field, so hubs count by half.
		crowd := s.crowd + along(s.size(), smallFit, largeFit)*max(math.Sqrt(s.crowd*s.hubCrowd)-s.crowd, 0)
		cycle = min(cycle, p.crowding/crowd)
	}
	cycle *= s.size() / (s.size() + p.halfSpeedAt)
	const passiveSpeed = 0.39 // under the heaviest input
	return max(cycle, passiveSpeed/max(s.heaviest, rate))
}

// points lets the noise die away before the pump rises, and that within a cycle. A
// pump that rose slowly would sway the closest decisions.
func (r search) points(s scales, typicalField, lock, cycle float64) []Point {
	const quiet, rise = 2, 1 // cycles
	settle := r.settle + (1-s.clarity)*r.closeSettle
	n, rate := s.size(), cmp.Or(s.confinement, typicalField)
	noise, firm := typicalField/math.Sqrt(rate), r.firm*rate
	const tiny = 24 // variables
	length := r.least + r.length*math.Sqrt(n) + r.extra/(1+math.Pow(r.extraHalfAt/n, r.steepness))
	searched := (length + r.tinyExtra*s.clarity*max(1-n/tiny, 0)) / rate
	return []Point{
		{0, r.hot * noise, r.loose * rate},
		{(1 - r.tail) * searched, r.cold * noise, firm},
		{searched, r.end * r.cold * noise, firm},
		{searched + quiet*cycle, 0, firm},
		{searched + (quiet+rise)*cycle, 0, lock},
		{searched + (quiet+rise+settle)*cycle, 0, lock},
	}
}
