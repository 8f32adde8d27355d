package reading

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/lists"
)

// Goal is the sign that makes a lower score better. Answers to a yes/no problem are all equal.
type Goal float64

// The goals.
const (
	Decide   Goal = 0
	Minimize Goal = 1
	Maximize Goal = -1
)

// Input is what a problem is read from: a problem file, a standard file, or both. It keeps its first error.
type Input struct {
	*document.Document
	Flags
	// Name is that of the problem, and keys are its own in a problem file.
	Name string
	Keys []string
	// Data is nil unless there is a standard file, which is called file.
	Data *content.Data
	File string
	findings
}

// Flags are what the user says beside the file.
type Flags struct {
	Directed, DropLoops, Maximize bool
	IsingSign                     string
	TerminalLabels                []string
	Phases                        int
	Limits                        ir.Limits
}

// findings are what a problem learns about its instance while it reads it.
type findings struct {
	Notes []string
	Goal  Goal
	// Headline announces an answer; %s stands for the objective, and (s) for a plural.
	Headline string
	// Convention states the objective, where sources differ on it.
	Convention string
	// K is the bound that an answer must meet, if there is one.
	K *float64
	// Unbeatable, if set, is an objective that no answer can improve on.
	Unbeatable *float64
	Picture    Picture
	// UsedTerminals is set once a problem has asked for terminals.
	UsedTerminals bool
}

// Picture has one of the things that can be drawn, or none.
type Picture struct {
	Graph  *content.Graph
	Cities *content.Cities
	Maze   []string
}

// Failf records a fault that has no one key.
func (in *Input) Failf(format string, args ...any) { in.Root().Failf(format, args...) }

// Notef tells the user of something that was decided while reading.
func (in *Input) Notef(format string, args ...any) {
	in.Notes = append(in.Notes, fmt.Sprintf(format, args...))
}

// Choice returns the value of an option or else of its key, which must be one of two words or "".
func (in *Input) Choice(key, option, first, second string) string {
	word := cmp.Or(option, in.Get(key).Text())
	if word != "" && word != first && word != second {
		in.Get(key).Failf("expected %q or %q, not %.60q", first, second, word)
	}
	return word
}

// NeedsArcs reports whether a problem is defined on directed graphs only.
func NeedsArcs(problem string) bool { return strings.HasPrefix(problem, "feedback-") }

// NameWeights makes the headline speak of weight where things have weights.
func (in *Input) NameWeights(weights []float64) {
	if !lists.AllOnes(weights) {
		in.Headline = strings.Replace(in.Headline, "size", "weight", 1)
	}
}

// FileKeys are the keys that every problem file may have.
var FileKeys = []string{"problem", "version", "title", "k", "file", "format", "weight", "encoding", "circuit", "schedule"}
