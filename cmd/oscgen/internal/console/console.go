// Package console is a command's contact with the outside world: its streams, messages, output files and signals.
package console

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

// Console is what a command has of the outside world.
type Console struct {
	Stdin  io.Reader
	Stderr io.Writer
	// Command returns the command line for the header of a generated file.
	Command func() string
	// Inputs are the files that no output may replace.
	Inputs []string

	stdout io.Writer

	// ctx ends at a signal or a closed pipe, and watched says that the command has asked for it.
	ctx     context.Context
	cancel  context.CancelCauseFunc
	watched atomic.Bool
	// limited is ctx with a deadline, while there is one.
	limited context.Context

	mutex sync.Mutex
	noted map[string]bool
}

// New returns a console on three streams.
func New(stdin io.Reader, stdout, stderr io.Writer) *Console {
	ctx, cancel := context.WithCancelCause(context.Background())
	return &Console{Stdin: stdin, stdout: pipeWatcher{stdout, cancel}, Stderr: stderr, ctx: ctx, cancel: cancel}
}

// Context makes Ctrl-C, SIGTERM and SIGHUP end the context and not the program.
// Until this is called, and at a second Ctrl-C, they end the program.
func (c *Console) Context() context.Context {
	c.watched.Store(true)
	return cmp.Or(c.limited, c.ctx)
}

// LimitTime makes the context end after a while, until lift is called. That does not count as an interruption.
func (c *Console) LimitTime(limit time.Duration) (lift func()) {
	ctx, cancel := context.WithTimeout(c.ctx, limit)
	c.limited = ctx
	return func() {
		cancel()
		c.limited = nil
	}
}

// Interrupted reports whether a signal or a closed pipe has ended the context.
func (c *Console) Interrupted() bool { return c.ctx.Err() != nil }

// Notef prints a message, unless it has been printed before.
func (c *Console) Notef(format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.noted == nil {
		c.noted = map[string]bool{}
	}
	if text := fmt.Sprintf(format, args...); !c.noted[text] {
		c.noted[text] = true
		fmt.Fprintln(c.Stderr, "oscgen:", text)
	}
}

// Warn prints each warning as a message.
func (c *Console) Warn(warnings []string) {
	for _, warning := range warnings {
		c.Notef("warning: %s", warning)
	}
}
