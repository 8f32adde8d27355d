package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/reductions"
)

// The exit statuses.
const (
	exitSystem   = 1
	exitUsage    = 2
	exitNoAnswer = 3
	// exitClosedPipe is what a shell reports of any program that wrote to a closed pipe.
	exitClosedPipe = 141
)

// usageError is a fault in the user's input or flags.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// badInput marks an error as the user's. It passes nil on.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

func usagef(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }

// errNoAnswer ends a command whose output already says that it found no answer, or that a check failed.
var errNoAnswer = errors.New("no answer")

// afterReport joins the error of a report with that of the printing that followed. A failed report decides the exit status.
func afterReport(reported, printed error) error {
	if reported != nil && errors.Is(printed, errNoAnswer) {
		return reported
	}
	return errors.Join(reported, printed)
}

// exitStatus prints an error, and returns the status that goes with it.
func (c *console) exitStatus(err error) int {
	switch {
	case errors.Is(context.Cause(c.ctx), errClosedPipe):
		return exitClosedPipe
	case err == nil:
		return 0
	case errors.Is(err, errNoAnswer):
		return exitNoAnswer
	case c.interrupted():
		c.notef("interrupted")
		return exitSystem
	}
	c.notef("%v", err)
	if _, proved := errors.AsType[*reductions.InfeasibleError](err); proved {
		return exitNoAnswer
	}
	if _, usage := errors.AsType[usageError](err); usage || errors.Is(err, emit.ErrNoModels) || errors.Is(err, emit.ErrRefusedModels) || errors.Is(err, bundle.ErrWouldLoseWork) {
		return exitUsage
	}
	return exitSystem
}
