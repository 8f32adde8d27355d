// Package simulator runs a circuit simulator for either back end. The simulator is a child
// process in a folder of its own, and neither the process nor the folder is left behind.
package simulator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// Transcript receives a program's standard output and standard error.
type Transcript interface {
	io.Writer
	// Complaints returns the lines that may explain a failure.
	Complaints() []string
}

// Job is one run of a program.
type Job struct {
	// Name is what messages call the program.
	Name string
	// Program is a path, as [exec.LookPath] returns it.
	Program string
	Args    []string
	// Env is the whole environment; nil passes on oscgen's.
	Env []string
	// Inputs are written into the folder first, each under its name.
	Inputs map[string]func(io.Writer) error
	Log    Transcript
	// IgnoreStatus judges the run by its results alone.
	IgnoreStatus bool
	// Timeout, if not zero, limits the run.
	Timeout time.Duration
	// Spent, if not nil, is told the CPU time that the program took.
	Spent func(time.Duration)
}

// ResultFile is the raw file that a job must leave in its folder.
const ResultFile = "net.raw"

// Run runs the job and gives its raw file to read. Cancelling ctx kills the program.
func (j Job) Run(ctx context.Context, read func(io.Reader) error) error {
	program, err := filepath.Abs(j.Program)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "oscgen-"+strings.ToLower(j.Name)+"-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	for name, write := range j.Inputs {
		if err := writeFile(filepath.Join(folder, name), write); err != nil {
			return err
		}
	}
	if j.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, j.Timeout, fmt.Errorf("%s did not finish within %s", j.Name, j.Timeout))
		defer cancel()
	}

	command := exec.CommandContext(ctx, program, j.Args...)
	command.Dir, command.Env, command.Stdout, command.Stderr = folder, j.Env, j.Log, j.Log
	command.WaitDelay = time.Second
	exit := runTiedToParent(command)
	if state := command.ProcessState; state != nil && j.Spent != nil {
		j.Spent(state.UserTime() + state.SystemTime())
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	err = readResults(filepath.Join(folder, ResultFile), read)
	if err != nil || exit != nil && !j.IgnoreStatus {
		return fmt.Errorf("%s failed (%w)%s", j.Name, cmp.Or(exit, err), indented(j.Log.Complaints()))
	}
	return nil
}

func readResults(path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.New("it wrote no results")
	}
	defer file.Close()
	return read(file)
}

func indented(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return ":\n  " + strings.Join(lines, "\n  ")
}

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
