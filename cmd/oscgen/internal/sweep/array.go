package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/ngspice"
)

const slurmFolder = "slurm"

// array is the file from which each element of a job array learns its task.
type array struct {
	Version  int               `json:"version"`
	Program  string            `json:"program"`
	Identity string            `json:"identity"`
	Engine   string            `json:"engine"`
	Ngspice  ngspice.Simulator `json:"ngspice"`
	Network  json.RawMessage   `json:"network"`
	Profile  string            `json:"profile"`
	Tasks    []Task            `json:"tasks"`
	engine.Realism
}

// writeArray returns the file's path. It is named by its content, so it never
// changes under a job that is still queued.
func (s *Sweep) writeArray(tasks []Task) (string, error) {
	path := filepath.Join(s.Folder, slurmFolder, hash(s.identity, s.Ngspice, tasks)+".json")
	return path, writeJSON(path, array{version, s.Program, s.identity, s.Engine, s.Ngspice, s.network, string(s.profile), tasks, s.Realism})
}

// RunElement runs one task of a job array's file, unless it has finished. program
// is the version of the oscgen that runs it.
func RunElement(ctx context.Context, path string, index int, program string) error {
	var a array
	if err := readJSON(path, &a); err != nil {
		return err
	}
	if a.Version != version || a.Program != program {
		return fmt.Errorf("%s is from oscgen %s, and this is %s", path, a.Program, program)
	}
	if index < 0 || index >= len(a.Tasks) {
		return fmt.Errorf("%s has no task %d", path, index)
	}
	network, err := ir.ParseJSON(a.Network)
	if err != nil {
		return err
	}
	profile, err := emit.ParseProfile([]byte(a.Profile))
	if err != nil {
		return err
	}
	s := &Sweep{Experiment: Experiment{program, a.Engine, a.Ngspice, network, profile, a.Realism}, Folder: filepath.Dir(filepath.Dir(path)), identity: a.Identity}
	if o := s.load(a.Tasks[index]); o != nil && o.Error == "" {
		return nil
	}
	return s.runTask(ctx, a.Tasks[index])
}
