package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/memory"
	"github.com/oscgen/oscgen/ir"
)

// footprint is the memory that some work takes for each oscillator and each one-way link, in bytes.
// The figures are measured peaks; docs/limits.md has the method.
type footprint struct{ oscillator, link float64 }

func (f footprint) of(oscillators, links float64) float64 {
	return f.oscillator*oscillators + f.link*links
}

var (
	// A thread of the model has its runs, and a search with a time limit builds the circuit anew for each trial.
	threadFootprint = footprint{oscillator: 1200}
	trialFootprint  = footprint{oscillator: 400, link: 64}
)

// footprint returns that of the command, with one thread.
func (c *console) footprint() footprint {
	switch command := c.parsed.Selected().Name; {
	case command == "sweep":
		return footprint{1500, 250}
	case command == "inspect":
		return footprint{600, 90}
	case c.flagText("report")+c.flagText("phases-csv") != "":
		return footprint{1200, 90}
	case c.flagText("engine") == engine.Behavioral:
		return footprint{1000, 60}
	case command == "ir" || command == "decode":
		return footprint{400, 36}
	}
	return footprint{450, 60}
}

// smallNeed is the most bytes that are taken without asking the system, which takes longer than a small problem does.
const smallNeed = 16e6

var errNoMemory = errors.New("not enough memory")

// admit refuses a network that will not fit into memory.
func (c *console) admit(oscillators, links float64) error {
	need := c.footprint().of(oscillators, links)
	if need <= smallNeed {
		return nil
	}
	if room := roomFor(need); need > room.Bytes {
		return fmt.Errorf("%w: the network needs about %s more, and %s is available %s", errNoMemory, memory.Text(need), memory.Text(room.Bytes), room.Limit)
	}
	return nil
}

// roomFor returns the memory that is left, with what the heap has free. It also tells the
// garbage collector of the limit, since that would otherwise let the heap grow to twice its need.
func roomFor(need float64) memory.Room {
	const share = 0.8 // the collector learns of a large block only once that is taken
	room := memory.Left(os.DirFS("/"))
	if math.IsInf(room.Bytes, 0) {
		return room
	}
	if need > room.Bytes {
		runtime.GC()
	}
	classes := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(classes)
	held := float64(classes[0].Value.Uint64() - classes[1].Value.Uint64())
	debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(share*(held+room.Bytes))))
	room.Bytes += float64(classes[2].Value.Uint64())
	return room
}

// fitSearch gives a search in the model no more threads than memory holds, and no trials if not even one of those fits.
func (c *console) fitSearch(g *ir.Graph, request *engine.Request) {
	oscillators, links := float64(len(g.Nodes)), float64(len(g.Links))
	for _, cell := range g.Cells {
		links += float64(len(cell.Pushes))
	}
	for _, cell := range g.Rows {
		links += float64(len(cell.Taps))
	}
	threads := float64(request.Threads)
	if threads == 0 {
		threads = float64(runtime.GOMAXPROCS(0))
	}
	// The first circuit is still to be built.
	first, each, trial := trialFootprint.of(oscillators, links)/2, threadFootprint.of(oscillators, links), 0.0
	if request.TimeLimit > 0 && !request.KeepSchedule {
		trial = trialFootprint.of(oscillators, links)
	}
	need := first + threads*(each+trial)
	if need <= smallNeed {
		return
	}
	room := roomFor(need).Bytes - first
	if trial > 0 && each+trial > room {
		c.notef("warning: memory is short, so the search keeps to the network's own schedule")
		request.KeepSchedule, trial = true, 0
	}
	request.Threads = int(max(min(threads, room/(each+trial)), 1))
}
