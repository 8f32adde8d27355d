// Package usage marks the errors that lie in the user's input or flags. They have an exit status of their own.
package usage

import (
	"errors"
	"fmt"
)

// fault is a fault in the user's input or flags.
type fault struct{ error }

func (e fault) Unwrap() error { return e.error }

// Mark marks an error as the user's. It passes nil on.
func Mark(err error) error {
	if err == nil {
		return nil
	}
	return fault{err}
}

// Errorf is [fmt.Errorf] for a fault of the user's.
func Errorf(format string, args ...any) error { return Mark(fmt.Errorf(format, args...)) }

// Is reports whether err, or an error that it wraps, is marked.
func Is(err error) bool {
	_, marked := errors.AsType[fault](err)
	return marked
}
