package pool

import (
	"context"
	"time"
)

// patience lets a small task finish after its context has ended, so that its outcome does not hang on a race.
const patience = 100 * time.Millisecond

// Await returns the result of a task that cannot be interrupted, such as building a large network. If ctx ends and the task is not
// done a tenth of a second later, Await returns ctx's error. The task then runs on by itself, so it must own all that it changes.
func Await[T any](ctx context.Context, task func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := task()
		done <- outcome{value, err}
	}()
	var o outcome
	select {
	case o = <-done:
	case <-ctx.Done():
		select {
		case o = <-done:
		case <-time.After(patience):
			o.err = ctx.Err()
		}
	}
	return o.value, o.err
}
