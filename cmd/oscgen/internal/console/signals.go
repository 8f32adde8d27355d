package console

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
)

// ErrHungUp is the cause with which a context ends when the terminal has gone. Nobody has asked for the jobs to stop then.
var ErrHungUp = errors.New("the terminal hung up")

// CatchSignals lets no signal that asks the program to end leave a temporary file or folder. It returns what undoes that.
func (c *Console) CatchSignals() (release func()) {
	// With SIGPIPE caught, a write to a closed pipe fails and does not end the program.
	signals, pipes := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(pipes, syscall.SIGPIPE)
	// A shell's background jobs ignore Ctrl-C, and nohup's the hang-up.
	background := signal.Ignored(os.Interrupt)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for s := range signals {
			c.onSignal(s, background && s == os.Interrupt)
		}
	}()
	return func() {
		signal.Stop(pipes)
		signal.Stop(signals)
		close(signals)
	}
}

// onSignal ends the context if the command watches it, and otherwise the program.
func (c *Console) onSignal(s os.Signal, ignorable bool) {
	// Some senders signal both a process and its group, so even after a second signal the first has a moment to take effect.
	const patience = time.Second
	switch watched := c.watched.Load(); {
	case !watched && ignorable:
	case !watched:
		dieOf(s)
	case s == syscall.SIGHUP:
		c.cancel(ErrHungUp)
	case c.Interrupted():
		time.AfterFunc(patience, func() { dieOf(s) })
	default:
		c.cancel(nil)
	}
}

// dieOf removes the files that are half written. It then ends the program by the signal, which tells a shell to stop its script.
func dieOf(s os.Signal) {
	atomicfile.Abandon()
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}
