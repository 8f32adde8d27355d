package screen

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// Deck checks lines that go into a deck, and every file that they lead to. It returns the
// names of the options that any of them sets.
func Deck(lines []string) (options []string, err error) {
	t, err := read("", slices.Values(lines))
	if err != nil || len(t.references) == 0 {
		return cmp.Or(t, &text{}).options, err
	}
	working, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	w := &walk{working: working, texts: map[string]*text{}, done: map[visit]bool{}, options: t.options}
	err = w.follow(t, visit{folder: working, library: working, needed: true})
	return w.options, err
}

// ReadFile returns a model file whose own lines pass, for a caller that copies parts of it.
func ReadFile(path string) (string, error) {
	content, err := readRegular(path)
	if err == nil {
		_, err = read(path, strings.Lines(content))
	}
	return content, err
}

// visit is one use of a file.
type visit struct {
	path, section string
	// folder is the one in which the file was named, and library that of the nearest .lib file.
	// ngspice looks for an .include in the first, and for a .lib in the second.
	folder, library string
	// needed is false for what only an unused section names. Such a file is checked, but may be missing.
	needed bool
}

type walk struct {
	working string
	texts   map[string]*text
	// done is false for a visit that is under way.
	done    map[visit]bool
	options []string
}

func (w *walk) follow(t *text, from visit) error {
	for _, r := range t.references {
		needed := from.needed && (from.section == "" || r.within == from.section) && (!r.opens || from.path == "")
		if err := w.reference(r, from, needed); err != nil {
			if _, located := errors.AsType[*Refusal](err); !located {
				err = &Refusal{from.path, r.line, r.text, err}
			}
			return err
		}
	}
	return nil
}

// reference checks every file that the name can mean. ngspice tries its own working folder first:
// that is oscgen's if the user runs the deck, and else a new one in the temporary folder.
func (w *walk) reference(r reference, from visit, needed bool) error {
	paths := r.candidates(slices.Compact([]string{from.folder, from.library, w.working}))
	if above, climbs := strings.CutPrefix(filepath.ToSlash(filepath.Clean(r.name)), "../"); climbs {
		if temporary, err := filepath.Abs(os.TempDir()); err == nil {
			paths = append(paths, temporary+"/"+above)
		}
	}
	found := false
	for _, path := range paths {
		next, err := locate(path)
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, errFolder) {
			continue
		}
		if err == nil {
			if next.library = filepath.Dir(next.path); !r.library {
				next.library = from.library
			}
			next.section, next.needed, found = r.section, needed, true
			err = w.file(next)
		}
		if _, located := errors.AsType[*Refusal](err); located {
			return err
		} else if err != nil {
			return fmt.Errorf("%s cannot be checked: %w", path, cause(err))
		}
	}
	if !found && needed {
		return fmt.Errorf("%s cannot be checked: there is no such file", paths[0])
	}
	return nil
}

var errFolder = errors.New("it is a folder")

func locate(path string) (v visit, err error) {
	if v.path, err = resolve(path); err != nil {
		return v, err
	}
	if info, err := os.Stat(v.path); err == nil && info.IsDir() {
		return v, errFolder
	}
	folder, _ := filepath.Split(path)
	v.folder, err = resolve(folder)
	return v, err
}

func (w *walk) file(v visit) error {
	const mostVisits = 100_000
	switch done, seen := w.done[v]; {
	case seen && !done && v.needed:
		return errors.New("it includes itself")
	case seen:
		return nil
	case len(w.done) >= mostVisits:
		return errors.New("the models name too many files")
	}
	t := w.texts[v.path]
	if t == nil {
		content, err := readRegular(v.path)
		if err != nil {
			return err
		}
		if t, err = read(v.path, strings.Lines(content)); err != nil {
			return err
		}
		w.texts[v.path], w.options = t, append(w.options, t.options...)
	}
	w.done[v] = false
	err := w.follow(t, v)
	w.done[v] = true
	return err
}

// readRegular refuses pipes and devices, which need not give ngspice what they gave oscgen, and may never end.
func readRegular(path string) (string, error) {
	const largest = 1 << 29
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", &fs.PathError{Op: "read", Path: path, Err: errors.New("it is not a regular file")}
	case info.Size() > largest:
		return "", &fs.PathError{Op: "read", Path: path, Err: fmt.Errorf("it is larger than %d MiB", largest>>20)}
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var content strings.Builder
	content.Grow(int(info.Size()))
	_, err = io.Copy(&content, io.LimitReader(file, largest))
	return content.String(), err
}

// cause leaves out the path, which the message already has.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
