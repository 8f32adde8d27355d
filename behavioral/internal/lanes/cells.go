package lanes

import (
	"github.com/oscgen/oscgen/behavioral/internal/kernel"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// stops keeps the lanes whose search has stopped while others go on. They lock together afterwards.
type stops struct{ phases, x, y, latches []kernel.Vector }

func newStops(n int) stops {
	return stops{alignedVectors(n), alignedVectors(n), alignedVectors(n), alignedVectors(n)}
}

// pairs yields each of the runner's arrays with the one that keeps its stopped lanes.
func (r *Runner) pairs() [4][2][]kernel.Vector {
	a, s := &r.all, &r.stops
	return [...][2][]kernel.Vector{{a.Phases, s.phases}, {a.X, s.x}, {a.Y, s.y}, {a.Plane, s.latches}}
}

// keep copies some lanes into the stops.
func (r *Runner) keep(lanes laneSet) {
	for _, pair := range r.pairs() {
		for lane := range eachLane(lanes) {
			for slot := range pair[0] {
				pair[1][slot][lane] = pair[0][slot][lane]
			}
		}
	}
}

// search runs the cells until each lane's search stops or is cut short. It returns the lanes that stopped.
func (r *Runner) search() (stopped laneSet) {
	cells := kernel.Rows
	if len(r.clauses) > 0 {
		cells = kernel.Clauses
		r.setMemoryRates()
	}
	last, visits := max(r.Cycles-ir.LockCycles, 1), r.visits()
	armed := int(r.Schedule.Switching.Armed * float64(last))
	if r.Latches != nil {
		armed = last
	}
	for cycle, searching := 0, r.lanes(); ; cycle++ {
		r.sample()
		r.driveLatches(cycle)
		r.spread()
		copy(r.all.SumA, r.planes[0].Others)
		r.pass(cells, &r.all)
		holding, cut := searching&^lanesOf(&r.all.Broken[0]), r.stopped(cycle)
		// A search that stops at its first answer ends on its best state.
		due := armed > 0 && (cut || visits.due(cycle))
		if due || cycle >= armed {
			holding = r.confirm(holding)
		}
		if due {
			r.visit(&visits, cycle, holding)
		}
		done := laneSet(0)
		if cycle >= last {
			done = searching
		} else if cycle >= armed {
			done = holding
		}
		if done != 0 {
			r.keep(done)
			r.endAt(cycle+ir.LockCycles+emit.ReadoutCycles, done)
			stopped, searching = stopped|done, searching&^done
			cut = cut || r.anyEnough(done, searching)
		}
		if cut || searching == 0 {
			r.keep(searching)
			r.endAt(cycle, searching)
			return stopped
		}
		r.period(r.Latency/r.Cycle, r.Schedule.At)
	}
}

func (r *Runner) anyEnough(done, searching laneSet) bool {
	if r.Enough == nil || searching == 0 {
		return false
	}
	r.packStates()
	for lane := range eachLane(done) {
		if r.Enough(lane) {
			return true
		}
	}
	return false
}

// driveLatches makes the latches hold what the job gives for a cycle. One that must change takes its ring for F or T.
func (r *Runner) driveLatches(cycle int) {
	if cycle >= len(r.Latches) {
		return
	}
	for slot, node := range r.nodes {
		latched := r.Latches[cycle][node]
		for run := range r.Runs {
			if r.all.Plane[slot][run] = int16(mask(latched)); latched {
				r.all.SecondPlane[slot][run] = 0
			}
		}
	}
}

// lock runs from each lane's last sample to the end of its read-out. Each latch
// pushes its own ring in place of the cells, and only the links still see the rings.
func (r *Runner) lock(stopped laneSet) {
	for _, pair := range r.pairs() {
		copy(pair[0], pair[1])
	}
	if r.finished = stopped; stopped == 0 {
		return
	}
	r.forgetOutputs()
	s := r.Schedule.Switching
	for slot := range r.nodes {
		push, level := int16(r.inUnits(s.Latch*pushLevel(1))), &r.planes[0].Others[slot]
		for lane, latched := range &r.stops.latches[slot] {
			level[lane] -= push * (latched | 1)
		}
	}
	locking := func(float64) ir.Point { return ir.Point{Pump: s.Lock} }
	const end = ir.LockCycles + emit.ReadoutCycles
	latency := r.Latency/r.Cycle + emit.JudgeTime - emit.LatchTime
	for cycle := range end {
		if cycle == end-driftCycles {
			copy(r.before, r.all.Phases)
		}
		r.sample()
		r.spread()
		copy(r.all.SumA, r.planes[0].Others)
		r.period(latency, locking)
		latency = r.Latency / r.Cycle
	}
}
