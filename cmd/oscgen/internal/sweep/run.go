package sweep

import (
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Run does the tasks that the folder has no results of yet: on a cluster if one is given, and otherwise on so many threads.
func (s *Sweep) Run(c *console.Console, tasks []Task, threads int, cluster *Slurm) error {
	pending, err := s.Pending(tasks)
	if err != nil {
		return err
	}
	if len(pending) < len(tasks) {
		c.Notef("resuming: %d of %s are done", len(tasks)-len(pending), words.Plural(len(tasks), "task"))
	}
	return s.runPending(c, pending, threads, cluster)
}

func (s *Sweep) runPending(c *console.Console, tasks []Task, threads int, cluster *Slurm) error {
	if len(tasks) == 0 {
		return nil
	}
	if s.Engine == engine.Ngspice {
		c.Warn(engine.PrecisionWarnings(s.Network.Graph, s.Profile))
	}
	if cluster == nil && s.Engine == engine.Ngspice {
		if circuit, err := emit.Build(s.Network, s.Profile, tasks[0].Seed); err == nil {
			engine.WarnIfLong(c, circuit, len(tasks), threads)
		}
	}
	bar := progress.New(c.Stderr, words.Plural(len(tasks), "task"), 1)
	defer bar.Close()
	show := func(done int) { bar.Set(0, float64(done)/float64(len(tasks))) }
	if cluster == nil {
		var done atomic.Int32
		return s.RunLocally(c.Context(), tasks, threads, func() { show(int(done.Add(1))) })
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	slurm := *cluster
	slurm.Worker, slurm.Notef, slurm.Done = []string{program, "sweep-task"}, c.Notef, show
	return s.RunOnSlurm(c.Context(), tasks, slurm)
}

// OpenFor is [Open] for an encoded job, with the job's profile and realism.
func OpenFor(j *pipeline.Job, folder string, e Experiment) (_ *Sweep, err error) {
	e.Network, e.Realism = j.Network, j.Hardware.Realism
	if e.Profile, err = j.Hardware.Profile.LoadFor(j.Network, j.Settings.Profile); err != nil {
		return nil, err
	}
	if e.Standalone {
		e.Profile.Design.TrimBits = min(e.Profile.Design.TrimBits, emit.MacroTrimBits)
	}
	if strings.ContainsRune(e.Ngspice.Path, filepath.Separator) {
		// A job on a cluster starts in another folder.
		if e.Ngspice.Path, err = filepath.Abs(e.Ngspice.Path); err != nil {
			return nil, err
		}
	}
	s, err := Open(folder, e)
	if err != nil {
		return nil, err
	}
	s.Unmarked = j.Input.Stored.Coupling != "" && j.Network.Schedule.Coupling() == ir.Passive
	return s, nil
}
