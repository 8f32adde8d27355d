package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/ir"
)

// version covers every file in a sweep's folder.
const version = 1

const tasksFolder, resultsFile, resultsFormat = "tasks", "results.json", "oscgen-sweep"

// run is how one run ended. It holds states and no verdict, so that a task needs
// only the network, and a sweep can be judged against another target.
type run struct {
	// States has a digit for each node.
	States   string `json:"states"`
	Unlocked int    `json:"unlocked"`
	// Energy is in joules, and only ngspice gives it.
	Energy float64 `json:"energy,omitzero"`
	// Cycles includes the read-out. Only a run with clause cells or row cells has it, since all others are equally long.
	Cycles int `json:"cycles,omitzero"`
}

// outcome is a task's file. It has runs or an error.
type outcome struct {
	Version int `json:"version"`
	// Coupling is absent from the files of releases that had only passive cells.
	Coupling ir.Coupling `json:"coupling,omitempty"`
	Task     Task        `json:"task"`
	Runs     []run       `json:"runs,omitempty"`
	Error    string      `json:"error,omitempty"`
}

func hash(parts ...any) string {
	sum := sha256.New()
	// The parts are plain data with finite numbers, and a hash takes any bytes.
	_ = json.NewEncoder(sum).Encode(parts)
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

// path names the file of a task, or of the cells for some conditions.
func (s *Sweep) path(key any) string {
	return filepath.Join(s.Folder, tasksFolder, hash(s.identity, key)+".json")
}

// load returns nil if the task has no file, or a damaged one.
func (s *Sweep) load(task Task) *outcome {
	var o outcome
	if readJSON(s.path(task), &o) != nil || o.Version != version || o.Task != task {
		return nil
	}
	g := s.Network.Graph
	damaged := func(r run) bool {
		return len(r.States) != len(g.Nodes) || strings.Trim(r.States, "0123"[:g.Q]) != "" || g.Switched() && r.Cycles <= 0
	}
	if o.Error == "" && (len(o.Runs) != task.Runs || slices.ContainsFunc(o.Runs, damaged)) {
		return nil
	}
	return &o
}

func (s *Sweep) save(task Task, o outcome) error {
	o.Version, o.Coupling, o.Task = version, s.Network.Schedule.Coupling(), task
	return writeJSON(s.path(task), o)
}

// PredatesAmplifiers reports whether a folder holds a sweep, whole or interrupted,
// that a release with only passive cells began.
func PredatesAmplifiers(folder string) bool {
	var results Results
	if readJSON(filepath.Join(folder, resultsFile), &results) == nil {
		return results.Format == resultsFormat && results.Coupling == ""
	}
	entries, _ := os.ReadDir(filepath.Join(folder, tasksFolder))
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		var o outcome
		return readJSON(filepath.Join(folder, tasksFolder, entry.Name()), &o) == nil && o.Task.Runs > 0 && o.Coupling == ""
	})
}

// IsOfACliqueWithoutRows reports whether a folder holds the results of a clique's network that has no row cell. A large
// sparse graph gets one by default, and its stored runs would then be of another network.
func IsOfACliqueWithoutRows(folder string) bool {
	var results Results
	return readJSON(filepath.Join(folder, resultsFile), &results) == nil && results.Problem == "clique" && results.Rows == ""
}

func readJSON(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, value); err != nil {
		return fmt.Errorf("%s is damaged, or is not a file of a sweep", path)
	}
	return nil
}

func writeJSON(path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, append(data, '\n'))
}
