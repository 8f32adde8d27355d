package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alecthomas/kong"
)

// console is what a command has of the outside world.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	parsed         *kong.Context

	// ctx ends at a signal or a closed pipe, and watched says that the command has asked for it.
	ctx     context.Context
	cancel  context.CancelCauseFunc
	watched atomic.Bool
	// limited is ctx with a deadline, while there is one.
	limited context.Context

	mutex sync.Mutex
	noted map[string]bool
}

func newConsole(stdin io.Reader, stdout, stderr io.Writer, parsed *kong.Context) *console {
	ctx, cancel := context.WithCancelCause(context.Background())
	return &console{stdin: stdin, stdout: pipeWatcher{stdout, cancel}, stderr: stderr, parsed: parsed, ctx: ctx, cancel: cancel}
}

// context makes Ctrl-C, SIGTERM and SIGHUP end the context and not the program.
// Until this is called, and at a second Ctrl-C, they end the program.
func (c *console) context() context.Context {
	c.watched.Store(true)
	return cmp.Or(c.limited, c.ctx)
}

// limitTime makes the context end after a while, until lift is called. That does not count as an interruption.
func (c *console) limitTime(limit time.Duration) (lift func()) {
	ctx, cancel := context.WithTimeout(c.ctx, limit)
	c.limited = ctx
	return func() {
		cancel()
		c.limited = nil
	}
}

func (c *console) interrupted() bool { return c.ctx.Err() != nil }

// notef prints a message, unless it has been printed before.
func (c *console) notef(format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.noted == nil {
		c.noted = map[string]bool{}
	}
	if text := fmt.Sprintf(format, args...); !c.noted[text] {
		c.noted[text] = true
		fmt.Fprintln(c.stderr, "oscgen:", text)
	}
}

// flagText returns the value of one of the command's flags, or "" if it has no such flag.
func (c *console) flagText(name string) string {
	for _, flag := range c.parsed.Flags() {
		if flag.Name == name {
			return fmt.Sprint(flag.Target.Interface())
		}
	}
	return ""
}
