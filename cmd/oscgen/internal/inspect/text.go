package inspect

import (
	"cmp"
	"fmt"
	"io"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
)

// WriteText prints the facts for a person to read. Unless all is set, it lists only the first nodes.
func (f *Facts) WriteText(w io.Writer, all bool) {
	f.writeSummary(w)
	f.Area.write(w)
	f.writeSizes(w)
	f.writeMeanings(w, all)
}

func (f *Facts) writeSummary(w io.Writer) {
	line := func(name, format string, args ...any) {
		fmt.Fprintf(w, "%-12s %s\n", name, fmt.Sprintf(format, args...))
	}
	line("problem", "%s, in the %s encoding", f.Problem, f.Encoding)
	if f.Title != "" {
		line("title", "%s", emit.Comment(f.Title))
	}
	line("oscillators", "%d, on %d phases with %s outputs; %d nodes with the sources", f.Oscillators, f.Phases, f.Schedule.Output, f.Nodes)
	search, cells := bundle.SearchOf(f.Clauses, f.Rows), "clause"
	switch {
	case f.Rows != nil:
		cells = "row"
		f.writeRows(line)
	case f.Clauses != nil:
		f.writeClauses(line)
	default:
		line("links", "%d, counting a pair or a bias once; %d coupling resistors", f.Links, f.Couplings)
		line("degree", "%s", f.Degree)
		line("weights", "%s in size", f.Weight)
	}
	if search != nil && f.Degree.Max > 0 {
		line("degree", "%s, without the %ss", f.Degree.brief(), cells)
		line("weights", "%s in size", f.Weight.brief())
	}
	for _, p := range f.Penalties {
		line("penalty", "%s (default %s) for %s", words.Number(p.Value), words.Number(p.Default), p.For)
	}
	if search != nil {
		f.writeSearch(line, search)
	} else {
		line("schedule", "%s of model time; %d cycles at %s MHz, or %s", words.Number(f.Schedule.Duration()), f.Circuit.Cycles, words.Number(f.Circuit.Frequency/1e6), words.Seconds(f.Circuit.Time))
	}
	if f.Circuit.Gain > 0 {
		line("coupling", "amplified, with a gain of %s; limits at a field of %.3g", words.Number(f.Circuit.Gain), f.Schedule.Limit)
	} else {
		line("coupling", "passive")
	}
	if search != nil {
		f.writeParts(line, search, cells)
	} else {
		line("resistors", "%s ohms, in profile %s", f.Circuit.Ohms, emit.Comment(f.Circuit.Profile))
	}
}

func (f *Facts) writeSizes(w io.Writer) {
	if len(f.Sizes) == 0 {
		return
	}
	table := words.NewTable(w)
	fmt.Fprintln(table, "\nencoding\tvariables\tclauses\tliterals\tnodes\tlinks")
	for _, s := range f.Sizes {
		fmt.Fprint(table, s.Encoding)
		for _, n := range []float64{s.Variables, s.Clauses, s.Literals, s.Nodes, s.Links} {
			fmt.Fprint(table, "\t", cmp.Or(map[float64]string{0: "-"}[n], words.Number(n)))
		}
		fmt.Fprintln(table)
	}
	_ = table.Flush()
	for _, s := range f.Sizes {
		if s.Note != "" {
			fmt.Fprintf(w, "%s was not built: %s\n", s.Encoding, s.Note)
		}
	}
}

func (f *Facts) writeMeanings(w io.Writer, all bool) {
	const most = 40
	table := words.NewTable(w)
	fmt.Fprintln(table, "\nnode\trole\tstands for")
	for _, m := range f.Meanings {
		if m.Node == most && !all {
			defer fmt.Fprintf(w, "and %d more, which --all lists\n", len(f.Meanings)-most)
			break
		}
		role := string(m.Role)
		if m.Clamp != "" {
			role = "held in " + m.Clamp
		}
		fmt.Fprintf(table, "x%d\t%s\t%s\n", m.Node, role, emit.Comment(m.Label))
	}
	_ = table.Flush()
}
