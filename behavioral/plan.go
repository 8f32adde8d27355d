package behavioral

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/oscgen/oscgen/ir"
)

// A search with a time limit starts with trial runs: single batches that grow fast, and settle easy
// instances at once. It then goes in rounds, whose runs grow ever more slowly, since on a hard
// instance a wide range of lengths is about equally good.
//
// A round starts with candidates: its centre, which has a factor for each setting, and others.
// The candidates place the next round's. Later rounds then
// repeat their own centre, which keeps threads busy while the candidates end.
const mostRounds = 48

// A step multiplies the settings that it names.
var (
	noiseSteps = []Settings{{Noise: 1.25}, {Noise: 1 / 1.25}}
	pumpSteps  = []Settings{{Pump: 1.25}, {Pump: 1 / 1.25}}
)

// The trial runs' lengths are multiples of the network's own. Where a single run is far quicker than a
// batch, some come first: an easy target needs only a few.
var (
	singleTrials = []float64{0.25, 0.5, 1}
	batchTrials  = []float64{0.25, 0.5}
)

// A network of up to fewOscillators has no trial runs: it may
// go on to a circuit simulator, which wants a run that is likely to succeed. Below manyOscillators,
// single runs save less than their set-up costs.
const fewOscillators, manyOscillators = 32, 256

// stretch returns the length of a round's runs, as a multiple of the network's own.
func (p *plan) stretch(round int) float64 {
	return roundToDigits(math.Pow(float64(round+1), p.growth), 2)
}

func (p *plan) batchesIn(round int) int { return p.candidates + round/2 }

// plan chooses the settings of the batches. Its choices depend on the results of
// earlier batches, but not on the order in which they arrive.
type plan struct {
	duration float64
	// The first singles of the trial runs are single runs.
	trialRuns []float64
	singles   int
	// Each round has so many candidates, and next chooses them from those of the round before.
	candidates int
	next       func(candidates []Settings, standings [][]standing) []Settings
	// A round's runs grow as its number to this power.
	growth float64
	rounds [mostRounds]round
}

type round struct {
	// placed is done once the candidates are known. The first is the centre.
	placed     sync.WaitGroup
	candidates []Settings
	standings  [][]standing
	reported   atomic.Int32
}

// standing is how well one run did.
type standing struct {
	visited ir.Rank
	// energy is the lowest, valid or not, and cycles the run's length. They rank runs that the judge cannot tell apart.
	energy float64
	cycles int
}

func newPlan(network *ir.Network, alone bool) *plan {
	s := network.Schedule
	p := &plan{duration: s.Duration(), trialRuns: batchTrials, growth: 1.6}
	switch {
	case len(network.Graph.Nodes) <= fewOscillators:
		p.trialRuns = nil
	case alone && len(network.Graph.Nodes) >= manyOscillators:
		p.trialRuns, p.singles = slices.Concat(singleTrials, batchTrials), len(singleTrials)
	}
	var first []Settings
	if len(network.Graph.Rows) > 0 {
		scatter := new(scatter)
		first, p.next, p.trialRuns, p.growth = scatter.first(), scatter.next, nil, 1.2
		// A large network has time for only a few batches of its own length.
		p.duration *= roundToDigits(min(max(manyOscillators/float64(len(network.Graph.Nodes)), 0.125), 1), 1)
	} else {
		climb := climber{steps: noiseSteps}
		// A pump that comes on only to lock the phases makes no difference to a search.
		if s.At(s.Duration()/2).Pump > 0 {
			climb.steps = slices.Concat(noiseSteps, pumpSteps)
		}
		first = climb.from(Settings{Noise: 1, Pump: 1})
		p.next = climb.next
	}
	p.candidates = len(first)
	for r := range p.rounds {
		p.rounds[r].placed.Add(1)
		p.rounds[r].standings = make([][]standing, p.candidates)
	}
	p.rounds[0].place(first)
	return p
}

func (r *round) place(candidates []Settings) {
	r.candidates = candidates
	r.placed.Done()
}

// locate returns a batch's round, and its position in that round.
func (p *plan) locate(index int) (r, position int) {
	for ; r < mostRounds-1 && index >= p.batchesIn(r); r++ {
		index -= p.batchesIn(r)
	}
	return r, index
}

// settings returns a batch's settings. It waits for the candidates of the round before.
func (p *plan) settings(index int) Settings {
	if index < len(p.trialRuns) {
		return Settings{Duration: p.duration * p.trialRuns[index], Noise: 1, Pump: 1}
	}
	r, position := p.locate(index - len(p.trialRuns))
	this := &p.rounds[r]
	this.placed.Wait()
	settings := this.candidates[0]
	if position < p.candidates {
		settings = this.candidates[position]
	}
	settings.Duration = p.duration * p.stretch(r)
	return settings
}

func (s Settings) moved(step Settings) Settings {
	by := func(value, factor float64) float64 {
		// Beyond this, a circuit would only grow slower.
		const widest = 1000
		if factor == 0 {
			return value
		}
		return roundToDigits(min(max(cmp.Or(value, 1)*factor, 1.0/widest), widest), 3)
	}
	return Settings{s.Duration, by(s.Noise, step.Noise), by(s.Pump, step.Pump), by(s.Stiffness, step.Stiffness), by(s.Learning, step.Learning)}
}

// report takes a batch's results. Every batch must report, even one that fails.
func (p *plan) report(index int, standings []standing) {
	r, position := p.locate(index - len(p.trialRuns))
	if position < 0 || position >= p.candidates || r == mostRounds-1 {
		return
	}
	this := &p.rounds[r]
	if this.standings[position] = standings; int(this.reported.Add(1)) == p.candidates {
		p.rounds[r+1].place(p.next(this.candidates, this.standings))
	}
}

// climber tries one step from the centre in each round. It keeps to a step for as long as that wins.
type climber struct {
	steps []Settings
	step  int
}

func (c *climber) from(centre Settings) []Settings {
	return []Settings{centre, centre.moved(c.steps[c.step])}
}

func (c *climber) next(candidates []Settings, standings [][]standing) []Settings {
	// Between two sets of 32 runs, chance alone gives this share one time in twenty.
	const clearly = 0.62
	if winningShare(standings[1], standings[0]) > clearly {
		return c.from(candidates[1])
	}
	c.step = (c.step + 1) % len(c.steps)
	return c.from(candidates[0])
}

// compare is negative if s is the better run.
func (s standing) compare(other standing) int {
	switch {
	case s.visited.Beats(other.visited):
		return -1
	case other.visited.Beats(s.visited):
		return 1
	}
	return cmp.Or(cmp.Compare(s.energy, other.energy), cmp.Compare(s.cycles, other.cycles))
}

// winningShare returns the share of all pairings that a's runs win, with ties as halves.
func winningShare(a, b []standing) float64 {
	lead := 0
	for _, x := range a {
		for _, y := range b {
			lead -= x.compare(y)
		}
	}
	return 0.5 + 0.5*float64(lead)/float64(max(len(a)*len(b), 1))
}

// varies reports whether the search tries other settings than the network's own.
func (s *search) varies() bool { return s.TimeLimit > 0 && !s.KeepSchedule && s.program != nil }

// settings returns a batch's planned settings, shortened if its runs would not
// end in time at the given speed.
func (s *search) settings(index int, cycleTime time.Duration) Settings {
	if !s.varies() {
		return Settings{Duration: s.network.Schedule.Duration(), Noise: 1, Pump: 1}
	}
	const (
		margin       = 0.8 // for error in the speed
		fewestCycles = 16
	)
	settings := s.plan.settings(index)
	left := s.TimeLimit - time.Since(s.started)
	affordable := min(max(margin*float64(left)/float64(cycleTime+1), fewestCycles), maxSteps/2)
	if cycles := settings.Duration / s.program.Cycle; cycles > affordable {
		settings.Duration = roundToDigits(settings.Duration*affordable/cycles, 2)
	}
	return settings
}

// roundToDigits makes a number short enough to be typed in again.
func roundToDigits(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return rounded
}
