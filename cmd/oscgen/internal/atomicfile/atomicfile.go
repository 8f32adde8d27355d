// Package atomicfile writes files so that a failure leaves the old one whole.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Write gives write a temporary file, and moves that to path once it is whole
// and on disk. An existing file keeps its permissions, and a link its target.
// A device or a pipe, such as /dev/stdout, is written in place.
func Write(path string, write func(io.Writer) error) error {
	if err := replace(path, write); err != nil {
		// The temporary file's name would only confuse.
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// WriteBytes is [Write] for data that is already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(file, write), file.Close())
	}
	if exists {
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	temporary := filepath.Join(filepath.Dir(path), ".oscgen-"+rand.Text())
	file, err := create(temporary)
	if err != nil {
		return err
	}
	defer discard(temporary)
	defer file.Close()
	if err := fill(file, write); err != nil {
		return err
	}
	if exists {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// unfinished has the temporary files that exist, by their paths.
var unfinished = struct {
	sync.Mutex
	files map[string]*os.File
}{files: map[string]*os.File{}}

func create(temporary string) (*os.File, error) {
	unfinished.Lock()
	defer unfinished.Unlock()
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		unfinished.files[temporary] = file
	}
	return file, err
}

func discard(temporary string) {
	unfinished.Lock()
	defer unfinished.Unlock()
	_ = os.Remove(temporary) // it is gone if the write succeeded
	delete(unfinished.files, temporary)
}

// Abandon removes the temporary files of all writes in progress. It is for a program
// that is about to end: those writes never return, and no other file is begun.
func Abandon() {
	unfinished.Lock()
	for temporary, file := range unfinished.files {
		_ = file.Close() // Windows removes no open file
		_ = os.Remove(temporary)
	}
}

func fill(file *os.File, write func(io.Writer) error) error {
	out := bufio.NewWriter(file)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}
