package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/budget"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// invocation is a command line as it was given.
type invocation struct{ *kong.Context }

// command returns the command line for the header of a generated file. It leaves
// out folders and destinations, so that the same input gives the same bytes anywhere.
func (in invocation) command() string {
	words := []string{"oscgen"}
	for _, step := range in.Path {
		switch {
		case step.Command != nil:
			words = append(words, step.Command.Name)
		case step.Positional != nil:
			words = append(words, filepath.Base(step.Positional.Target.String()))
		case step.Flag != nil && step.Flag.Name == "bundle":
			words = append(words, "--bundle DIR")
		case step.Flag != nil && step.Flag.Name == "coupling" && step.Flag.Target.String() == string(ir.Passive):
			// A passive deck keeps the bytes that it had when there was no other kind.
		case step.Flag != nil && step.Flag.Name == "clauses" && in.flagText("coupling") == string(ir.Passive):
		case step.Flag != nil && !slices.Contains([]string{"out", "threads", "report", "phases-csv", "models", "ngspice"}, step.Flag.Name):
			words = append(words, flagWords(step.Flag)...)
		}
	}
	return strings.Join(words, " ")
}

func flagWords(flag *kong.Flag) []string {
	value := reflect.Indirect(flag.Target).Interface()
	switch typed := value.(type) {
	case bool:
		return []string{"--" + flag.Name + strings.TrimSuffix("="+strconv.FormatBool(typed), "=true")}
	case []string:
		value = strings.Join(typed, ",")
	case scaled:
		value = emit.Number(float64(typed))
	}
	return []string{"--" + flag.Name, fmt.Sprint(value)}
}

// flagText returns the value of one of the command's flags, or "" if it has no such flag.
func (in invocation) flagText(name string) string {
	for _, flag := range in.Flags() {
		if flag.Name == name {
			return fmt.Sprint(flag.Target.Interface())
		}
	}
	return ""
}

// footprint returns the memory that the command takes, with one thread.
func (in invocation) footprint() budget.Footprint {
	switch command := in.Selected().Name; {
	case command == "sweep":
		return budget.Sweep
	case command == "inspect":
		return budget.Inspect
	case in.flagText("report")+in.flagText("phases-csv") != "":
		return budget.Report
	case in.flagText("engine") == engine.Behavioral:
		return budget.Model
	case command == "ir" || command == "decode":
		return budget.Graph
	}
	return budget.Circuit
}

// arguments returns the words that are not flags, among which are the input files.
func (in invocation) arguments() (texts []string) {
	for _, step := range in.Path {
		if step.Positional != nil {
			texts = append(texts, step.Positional.Target.String())
		}
	}
	return texts
}
