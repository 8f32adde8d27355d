package simulator

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

var (
	colourCode  = regexp.MustCompile("\x1b\\[[0-9;]*m")
	routineLine = regexp.MustCompile(`^\s*(This is vacask|\(c\)|https://|OpenMP|SuperLU_MT parallel|Cadnip|Available CPUs|CPUs used|OpenBLAS|Simulating:|Running analysis|Elapsed time|$)`)
)

// vacaskTranscript keeps the start of what VACASK and its compiler print. They stop at
// the first failure, so that is where the cause is.
type vacaskTranscript struct{ start, line []byte }

func (t *vacaskTranscript) Write(data []byte) (int, error) {
	const mostBytes = 1 << 13
	for part := range bytes.Lines(data) {
		t.line = append(t.line, part[:min(len(part), mostBytes-len(t.line))]...)
		if part[len(part)-1] != '\n' {
			continue
		}
		// A kit draws such a warning for each transistor, which would leave no room for a failure.
		if !bytes.HasPrefix(t.line, []byte("OSDI(warn)")) && !bytes.HasPrefix(t.line, []byte("WARNING: BSIM4 version")) {
			t.start = append(t.start, t.line[:min(len(t.line), mostBytes-len(t.start))]...)
		}
		t.line = t.line[:0]
	}
	return len(data), nil
}

func (t *vacaskTranscript) Complaints() []string {
	const mostLines = 10
	lines := slices.DeleteFunc(strings.Split(colourCode.ReplaceAllString(string(t.start)+string(t.line), ""), "\n"), routineLine.MatchString)
	return lines[:min(len(lines), mostLines)]
}
