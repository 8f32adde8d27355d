package reductions

import (
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// Problem describes one of the problems.
type Problem struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Keys are the problem's own keys in a problem file.
	Keys []string `json:"keys"`
}

// Problems lists every problem.
func Problems() []Problem {
	all := make([]Problem, len(problems.All))
	for i, e := range problems.All {
		all[i] = Problem{e.Name, e.Summary, strings.Fields(e.Keys)}
	}
	return all
}

// CheckName returns an error that suggests a near name, unless a problem has this one.
func CheckName(name string) error {
	_, err := problems.Lookup(name)
	return err
}

// Format describes a file format that [Load] reads.
type Format struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

// Formats lists every file format.
func Formats() []Format {
	var all []Format
	for _, f := range formats.Formats() {
		all = append(all, Format{f.Name, f.Summary})
	}
	return all
}
