package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
)

// Write sends data to a file, atomically. A path that is empty or "-" means standard output.
func (c *Console) Write(path string, write func(io.Writer) error) error {
	if path != "" && path != "-" {
		if err := c.ProtectInputs(path); err != nil {
			return err
		}
		return atomicfile.Write(path, write)
	}
	out := bufio.NewWriterSize(c.stdout, 1<<16)
	err := write(out)
	if err == nil {
		err = out.Flush()
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "write" {
		return fmt.Errorf("cannot write to standard output: %w", failed.Err)
	}
	return err
}

// ProtectInputs refuses a destination that is one of [Console.Inputs].
func (c *Console) ProtectInputs(destination string) error {
	target, _ := os.Stat(destination)
	if target == nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, path := range c.Inputs {
		if input, err := os.Stat(path); err == nil && os.SameFile(input, target) {
			return usage.Errorf("%s is the input; choose another file for the output", destination)
		}
	}
	return nil
}

// errClosedPipe says that the program that read standard output has ended, as head does.
var errClosedPipe = errors.New("standard output is closed")

// PipeClosed reports whether a write to standard output found that nothing reads it.
func (c *Console) PipeClosed() bool { return errors.Is(context.Cause(c.ctx), errClosedPipe) }

// pipeWatcher ends the context once nothing reads standard output.
type pipeWatcher struct {
	io.Writer
	cancel func(cause error)
}

func (w pipeWatcher) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	if errors.Is(err, syscall.EPIPE) {
		w.cancel(errClosedPipe)
	}
	return n, err
}
