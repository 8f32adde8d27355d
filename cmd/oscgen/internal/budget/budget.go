// Package budget works out the memory that a command needs for a network, and refuses or limits what will not fit.
package budget

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/memory"
	"github.com/oscgen/oscgen/ir"
)

// Footprint is the memory that some work takes for each oscillator and each one-way link, in bytes.
// The figures are measured peaks; docs/limits.md has the method.
type Footprint struct{ oscillator, link float64 }

func (f Footprint) of(oscillators, links float64) float64 {
	return f.oscillator*oscillators + f.link*links
}

// The footprints of the commands, with one thread.
var (
	Sweep   = Footprint{1500, 250}
	Inspect = Footprint{600, 90}
	// Report is that of any command that keeps a run's phases.
	Report = Footprint{1200, 90}
	// Model is that of a search in the behavioural model.
	Model = Footprint{1000, 60}
	// Graph is that of a command that builds no circuit, and Circuit that of one that does.
	Graph   = Footprint{400, 36}
	Circuit = Footprint{450, 60}
)

var (
	// A thread of the model has its runs, and a search with a time limit builds the circuit anew for each candidate setting.
	threadFootprint    = Footprint{oscillator: 1200}
	candidateFootprint = Footprint{oscillator: 400, link: 64}
)

// smallNeed is the most bytes that are taken without asking the system, which takes longer than a small problem does.
const smallNeed = 16e6

// A reader asks again for each line of its file, so one look at the system serves for this long.
const roomLasts = 50 * time.Millisecond

type reading struct {
	bytes float64
	at    time.Time
}

var lastRoom atomic.Pointer[reading]

// ErrNoMemory is in the error of a network that is refused.
var ErrNoMemory = errors.New("not enough memory")

// Admit refuses a network that will not fit into memory.
func (f Footprint) Admit(oscillators, links float64) error {
	need := f.of(oscillators, links)
	if need <= smallNeed {
		return nil
	}
	if last := lastRoom.Load(); last != nil && need <= last.bytes && time.Since(last.at) < roomLasts {
		return nil
	}
	room := roomFor(need)
	if lastRoom.Store(&reading{room.Bytes, time.Now()}); need > room.Bytes {
		return fmt.Errorf("%w: the network needs about %s more, and %s is available %s", ErrNoMemory, memory.Text(need), memory.Text(room.Bytes), room.Limit)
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

// FitSearch gives a search in the model no more threads than memory holds, and no candidates if not even one of those fits.
func FitSearch(c *console.Console, g *ir.Graph, request *engine.Request) {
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
	first, each, candidate := candidateFootprint.of(oscillators, links)/2, threadFootprint.of(oscillators, links), 0.0
	if request.TimeLimit > 0 && !request.KeepSchedule {
		candidate = candidateFootprint.of(oscillators, links)
	}
	need := first + threads*(each+candidate)
	if need <= smallNeed {
		return
	}
	room := roomFor(need).Bytes - first
	if candidate > 0 && each+candidate > room {
		c.Notef("warning: memory is short, so the search keeps to the network's own schedule")
		request.KeepSchedule, candidate = true, 0
	}
	request.Threads = int(max(min(threads, room/(each+candidate)), 1))
}
