package main

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// command returns the command line for the header of a generated file. It leaves
// out folders and destinations, so that the same input gives the same bytes anywhere.
func (c *console) command() string {
	words := []string{"oscgen"}
	for _, step := range c.parsed.Path {
		switch {
		case step.Command != nil:
			words = append(words, step.Command.Name)
		case step.Positional != nil:
			words = append(words, filepath.Base(step.Positional.Target.String()))
		case step.Flag != nil && step.Flag.Name == "bundle":
			words = append(words, "--bundle DIR")
		case step.Flag != nil && step.Flag.Name == "coupling" && step.Flag.Target.String() == string(ir.Passive):
			// A passive deck keeps the bytes that it had when there was no other kind.
		case step.Flag != nil && step.Flag.Name == "clauses" && c.flagText("coupling") == string(ir.Passive):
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
