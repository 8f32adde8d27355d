// Package ngspice runs decks in ngspice, as a child process.
package ngspice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/simulator"
	"github.com/oscgen/oscgen/spice/raw"
)

// Simulator says how to run ngspice. The zero value finds it on the PATH and
// waits for as long as it takes. It is safe for concurrent use.
type Simulator struct {
	// Path is the program to run.
	Path string
	// Timeout limits each run.
	Timeout time.Duration
	// Spent, if not nil, is told each run's CPU time.
	Spent func(time.Duration) `json:"-"`
}

// ErrNotInstalled means that the program was not found.
var ErrNotInstalled = errors.New("ngspice is not installed; install it with `sudo apt-get install ngspice` (Debian, Ubuntu), " +
	"`brew install ngspice` (macOS) or from ngspice.sourceforge.io, or give its path with --ngspice")

// Run simulates a deck and returns its transient analysis. Each run has one
// thread and a folder of its own, and ignores every .spiceinit: it gets only the settings
// that [emit.NgspiceSettingsOf] finds in the deck. Cancelling ctx kills it.
// If progress is not nil, it is told the circuit time reached, in seconds.
//
// ngspice's exit status misleads both ways, so a run succeeds only if it leaves
// a whole raw file. The caller must still check that it reaches the stop time,
// as [spice.ReadOut] does.
func (s Simulator) Run(ctx context.Context, deck func(io.Writer) error, progress func(seconds float64)) (*raw.Plot, error) {
	program, err := s.find(runtime.GOOS)
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", ErrNotInstalled, err)
	}
	var text strings.Builder
	if err := deck(&text); err != nil {
		return nil, err
	}
	settings, err := emit.NgspiceSettingsOf(text.String())
	if err != nil {
		return nil, err
	}
	args := []string{"-n", "-b", "-r", simulator.ResultFile}
	for _, setting := range settings {
		args = append(args, "-D", setting)
	}
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, text.String())
		return err
	}
	job := simulator.Job{
		Name: "ngspice", Program: program, Args: append(args, "net.cir"),
		Env:    slices.DeleteFunc(os.Environ(), func(entry string) bool { return strings.HasPrefix(entry, "SPICE_ASCIIRAWFILE=") }),
		Inputs: map[string]func(io.Writer) error{"net.cir": write},
		Log:    &transcript{progress: progress}, IgnoreStatus: true, Timeout: s.Timeout, Spent: s.Spent,
	}
	plot := new(raw.Plot)
	if err := job.Run(ctx, plot.Load); err != nil {
		return nil, err
	}
	return plot, nil
}

func (s Simulator) find(system string) (string, error) {
	// On Windows, ngspice.exe prints into a window of its own, where its errors and progress are lost.
	if s.Path == "" && system == "windows" {
		if console, err := exec.LookPath("ngspice_con"); err == nil {
			return console, nil
		}
	}
	return exec.LookPath(cmp.Or(s.Path, "ngspice"))
}
