package bundle

import (
	_ "embed" // for the template
	"fmt"
	"io"
	"slices"
	"strings"
	"text/template"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// readmeFile is not README.md, which may be the user's own in a folder that already has a bundle.
const readmeFile = "README-oscgen.md"

//go:embed readme.tmpl
var readmeTemplate string

// writeReadme explains the folder to a designer who has nothing else. It has none of the user's text.
func (b *Bundle) writeReadme(w io.Writer) error {
	readme, err := template.New(readmeFile).Parse(readmeTemplate)
	if err != nil {
		return err
	}
	c := b.Circuit
	return readme.Execute(w, map[string]any{
		"Purpose": b.purpose(), "Answer": b.howToRead(), "Models": b.modelsNote(), "Settings": len(c.Profile.Process.NgspiceSettings) > 0,
		"Amplified": c.Cell.Amplified(), "Retimed": c.Cell.Output == ir.Retimed, "Macro": b.Macro.Circuit != nil,
		"Search": c.Switching != nil, "Clauses": c.Switching != nil && !c.HasRows(), "Rows": c.HasRows(),
	})
}

// purpose says in a few sentences what the circuit does.
func (b *Bundle) purpose() string {
	steering := "push and pull one another's phases"
	if b.Circuit.Switching != nil {
		steering = "cells that stand for the problem's constraints push their phases"
	}
	return fmt.Sprintf("This circuit searches for a good answer to one fixed problem, which is built into its wiring and resistors. Its ring oscillators run at the frequency f0, and %s. "+
		"Noise lets them search. In the end a signal at %d·f0, the pump, locks each ring to one of %[2]d phases, its state, and these states are the answer. "+
		"One run may end on an answer that is not the best, or not valid, so it is usual to make several.", steering, b.Circuit.Cell.Phases)
}

// howToRead says what a state means in the problem.
func (b *Bundle) howToRead() string {
	if b.Graph.Model == nil {
		return "Each oscillator stands for a variable, and its state is that variable's value, such as the colour of a vertex."
	}
	text := "An oscillator in state T stands for a variable that is true: a vertex, set or item is then chosen, or is on one side of a cut or partition. F means false"
	if b.Circuit.Cell.Phases > 2 {
		return text + ", and so does B, which the biases should prevent."
	}
	return text + "."
}

// modelsNote warns of the built-in transistors, and is empty for any others.
func (b *Bundle) modelsNote() string {
	if !slices.Equal(b.Circuit.Profile.Process.Cards, emit.DefaultProfile().Process.Cards) {
		return ""
	}
	return "The transistors are generic level-1 models of no real process."
}

func sentences(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}
