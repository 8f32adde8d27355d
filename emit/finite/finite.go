// Package finite is the last check on a netlist: it lets no infinite or undefined number through.
package finite

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
)

var (
	// overflowed matches what Go prints for such a number, with or without an exponent.
	overflowed = regexp.MustCompile(`([+-]Inf|\bNaN)(\.0)?(e-?\d+)?\b`)
	// prose matches comments and messages, which may hold any label.
	prose = regexp.MustCompile(`^\s*(\*|echo ).*|//.*`)
)

// NewWriter returns a writer that passes its text on to out, and fails at the first statement with such a number.
func NewWriter(out io.Writer) io.Writer { return &writer{out: out} }

type writer struct {
	out io.Writer
	// unfinished is the start of a line whose end is still to come.
	unfinished []byte
}

func (w *writer) Write(data []byte) (int, error) {
	text := append(w.unfinished, data...)
	whole := bytes.LastIndexByte(text, '\n') + 1
	if lines := text[:whole]; bytes.Contains(lines, []byte("Inf")) || bytes.Contains(lines, []byte("NaN")) {
		for line := range bytes.Lines(lines) {
			if overflowed.Match(prose.ReplaceAll(line, nil)) {
				line = overflowed.ReplaceAll(bytes.TrimSpace(line), []byte("?"))
				return 0, fmt.Errorf("the value at the ? in %.100q is too large or too small to be worked out; check the profile and the flags", line)
			}
		}
	}
	w.unfinished = append(text[:0], text[whole:]...)
	return w.out.Write(data)
}
