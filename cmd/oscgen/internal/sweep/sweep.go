package sweep

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/oscgen/oscgen/behavioral/pool"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/ngspice"
)

// Experiment is what all tasks of a sweep share.
type Experiment struct {
	// Program is oscgen's version. Results of two versions are never mixed.
	Program string
	// Engine is [engine.Behavioral] or [engine.Ngspice].
	Engine  string
	Ngspice ngspice.Simulator
	Network *ir.Network
	Profile *emit.Profile
	engine.Realism
}

// Task is some seeds in a row at one point.
type Task struct {
	Point Point  `json:"point"`
	Seed  uint64 `json:"seed"`
	Runs  int    `json:"runs"`
}

// Sweep is an experiment with its folder.
type Sweep struct {
	Experiment
	// Folder is an absolute path.
	Folder string
	// Unmarked keeps the coupling out of the results, so that [PredatesAmplifiers] still holds afterwards.
	Unmarked bool

	// network and profile are in their stored forms, and identity hashes all that tasks share.
	network, profile []byte
	identity         string
	// cells has a function for each [emit.Conditions], which trims once for all threads.
	cells sync.Map
}

// Open starts or resumes a sweep in a folder. It writes nothing.
func Open(folder string, e Experiment) (*Sweep, error) {
	if !e.Standalone && !e.KitMismatch {
		// Tables that no task reads would only part the sweep from its stored results.
		plain := *e.Profile
		plain.Macro, plain.Parts, e.Profile = nil, nil, &plain
	}
	var network, profile bytes.Buffer
	folder, err := filepath.Abs(folder)
	if err := errors.Join(err, e.Network.WriteJSON(&network), e.Profile.WriteTOML(&profile)); err != nil {
		return nil, err
	}
	s := &Sweep{Experiment: e, Folder: folder, network: network.Bytes(), profile: profile.Bytes()}
	s.identity = hash(version, e.Program, e.Engine, s.network, s.profile, modelHashes(e.Profile))
	// Tasks reports models that the profile lacks.
	if varied, err := e.Models(e.Profile); err == nil && e.Realism != (engine.Realism{}) {
		s.identity = hash(s.identity, e.Realism, modelHashes(varied))
	}
	return s, nil
}

// modelHashes lets an edit to the model files, in any corner, start a sweep afresh.
// Files that are missing matter only to the tasks that need them, which say so.
func modelHashes(profile *emit.Profile) map[string]string {
	hashes := map[string]string{}
	for _, corner := range append([]string{profile.Process.Corner}, profile.Process.Corners...) {
		moved := *profile
		moved.Process.Corner = corner
		files, _ := moved.ModelFiles()
		for _, file := range files {
			if hashes[file] == "" {
				data, _ := os.ReadFile(file)
				hashes[file] = hash(data)
			}
		}
	}
	return hashes
}

// ErrNeedsNgspice refuses the settings that only transistors feel.
var ErrNeedsNgspice = errors.New("--supply-resistance and --wiring-capacitance need --engine ngspice")

// Tasks cuts the runs at each point into tasks. It fails on a point that cannot be built.
func (s *Sweep) Tasks(points []Point, seed uint64, runs int) ([]Task, error) {
	const mostTasks = 1_000_000
	var tasks []Task
	for _, point := range points {
		if point.NeedTransistors() && s.Engine != engine.Ngspice {
			return nil, ErrNeedsNgspice
		}
		design, err := s.design(s.Profile, point)
		if err != nil {
			return nil, err
		}
		chip, err := design.Chip(seed)
		if err != nil {
			return nil, err
		}
		if s.simulates(point) {
			if _, err := chip.Circuit.Profile.ModelCards(); err != nil {
				return nil, err
			}
		}
		size := s.taskSize(chip)
		if len(tasks)+runs/size > mostTasks {
			return nil, fmt.Errorf("the sweep has more than %d tasks; give fewer points or --runs", mostTasks)
		}
		for done := 0; done < runs; done += size {
			tasks = append(tasks, Task{point, seed + uint64(done), min(size, runs-done)})
		}
	}
	return tasks, nil
}

// simulates reports whether a point needs ngspice.
func (s *Sweep) simulates(p Point) bool {
	return s.Engine == engine.Ngspice || p.Conditions != s.Profile.Conditions()
}

// taskSize keeps a task to one run of ngspice, or to whole batches of the model that take a few seconds.
func (s *Sweep) taskSize(chip *emit.Chip) int {
	const budget, batch, mostBatches, linksPerNode = 1e9, 32, 8, 20
	if s.Engine == engine.Ngspice {
		return 1
	}
	g, c := chip.Network.Graph, chip.Circuit
	cycles := c.Cycles
	if c.Switching != nil {
		// Most runs stop long before their limit. A task in which none does takes at most this many times as long.
		const limitPerRun = 4
		cycles = c.ArmedCycle() + (c.Cycles-c.ArmedCycle())/limitPerRun
	}
	size := g.Size()
	work := float64(cycles+1) * float64(len(g.Links)+size.Literals+size.Taps+linksPerNode*len(g.Nodes)+1)
	return batch * int(min(max(budget/work, 1), mostBatches))
}

// Pending makes the folder ready, and returns the tasks that have not finished.
// It forgets their failures, so that they are tried again.
func (s *Sweep) Pending(tasks []Task) (pending []Task, err error) {
	if err := os.MkdirAll(filepath.Join(s.Folder, tasksFolder), 0o777); err != nil {
		return nil, err
	}
	for _, task := range tasks {
		if outcome := s.load(task); outcome == nil || outcome.Error != "" {
			if err := os.Remove(s.path(task)); err != nil && !os.IsNotExist(err) {
				return nil, err
			}
			pending = append(pending, task)
		}
	}
	return pending, nil
}

// RunLocally runs tasks on this machine, and calls done after each, from any
// goroutine. A task that fails is recorded and stops nothing.
func (s *Sweep) RunLocally(ctx context.Context, tasks []Task, threads int, done func()) error {
	return cmp.Or(pool.InOrder(ctx, pool.Pool{Threads: threads}, len(tasks), func(ctx context.Context, i int) (struct{}, error) {
		defer done()
		return struct{}{}, s.runTask(ctx, tasks[i])
	}, func(struct{}) bool { return true }), ctx.Err())
}

func (s *Sweep) runTask(ctx context.Context, task Task) error {
	runs, err := s.simulate(ctx, task)
	switch {
	case err == nil:
		return s.save(task, outcome{Runs: runs})
	case ctx.Err() != nil, errors.Is(err, ngspice.ErrNotInstalled):
		return err
	}
	return s.save(task, outcome{Error: err.Error()})
}
