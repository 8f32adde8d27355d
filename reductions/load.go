package reductions

import (
	"cmp"
	"io"
	"strings"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// LoadOptions say what a file leaves open, and override what it says.
type LoadOptions struct {
	// Problem and Format are names from [Problems] and [Formats]; "" detects them.
	Problem, Format string
	// K asks for an answer at least this good, or for this many colours.
	K *float64
	// Directed reads each edge as an arc.
	Directed bool
	// Weight names the column or attribute that holds the weights of edges; "none" reads no weights.
	Weight string
	// DropLoops leaves out each edge from a vertex to itself.
	DropLoops bool
	// Maximize asks for the greatest value of a QUBO or an Ising model.
	Maximize bool
	// IsingSign is "plus" for the energy Σ J·s·s + Σ h·s, or "minus" for −Σ J·s·s − Σ h·s. "" is "plus".
	IsingSign string
	// OffDiagonal is "once" or "twice": how often the value of a pair counts in a QUBO or an Ising
	// model, whether its file lists one triangle of the matrix or both. "" is the format's own rule.
	OffDiagonal string
	// Terminals are the labels of the source and the target, or of a Steiner tree's terminals.
	Terminals []string
	// MaxFileSize is in bytes, after decompression. Zero means 1 GiB.
	MaxFileSize int64
	// Settings override those of a problem file.
	Settings Settings
}

// Instance is a problem with its data.
type Instance struct {
	// Problem is a name from [Problems].
	Problem string
	// Title is the user's text and may hold anything.
	Title string
	// Notes tell the user what was decided while reading, such as merging repeated edges.
	Notes []string
	// Convention states the objective of a problem whose sources differ on it, or is "".
	Convention string
	// Settings are the file's, overridden by those of the [LoadOptions].
	Settings Settings

	problem  problems.Problem
	goal     reading.Goal
	headline string
	k        *float64
	// unbeatable, if set, is an objective that no answer can improve on.
	unbeatable *float64
	picture    reading.Picture
}

// Load reads a problem file, a standard format or oscgen's IR.
func Load(path string, options LoadOptions) (*Instance, error) {
	text, err := source.ReadFile(path, options.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return load(text, options)
}

// Read is [Load] for a stream. Messages call it name, and the files that it
// refers to are found from name's folder.
func Read(r io.Reader, name string, options LoadOptions) (*Instance, error) {
	text, err := source.Read(name, r, options.MaxFileSize)
	if err != nil {
		return nil, err
	}
	return load(text, options)
}

// loader settles the format, the problem and the settings, and then has the problem read its input.
type loader struct {
	*reading.Input
	options  LoadOptions
	settings Settings
	title    string
	entry    *problems.Entry
	problem  problems.Problem
}

func load(text source.Text, options LoadOptions) (*Instance, error) {
	in := &loader{Input: &reading.Input{Document: document.Empty(text.Name), File: text.Name}, options: options, settings: options.Settings}
	in.K = options.K
	if options.Problem != "" {
		var err error
		if in.entry, err = problems.Lookup(options.Problem); err != nil {
			return nil, err
		}
	}
	in.parse(text, options.Format, options.Directed)
	switch {
	case in.Err() != nil:
	case in.Data.Format == formats.IR:
		in.readIR(text)
		return in.finish()
	case in.Data.Format == formats.TOML:
		in.readProblemFile(text)
	}
	if in.Err() == nil {
		in.matchProblem()
	}
	if in.Err() == nil {
		in.Name, in.Keys, in.Goal, in.Headline = in.entry.Name, strings.Fields(in.entry.Keys), in.entry.Goal, in.entry.Headline
		in.Flags = reading.Flags{
			Directed: options.Directed, DropLoops: options.DropLoops, Maximize: options.Maximize, IsingSign: options.IsingSign,
			TerminalLabels: options.Terminals, Phases: in.settings.Phases, Limits: in.settings.Limits,
		}
		in.problem = in.entry.Read(in.Input)
		in.noteUnusedParts()
	}
	return in.finish()
}

func (in *loader) finish() (*Instance, error) {
	switch {
	case in.Err() != nil:
	case in.K != nil && in.Goal == reading.Decide && in.entry.Name != "coloring":
		in.Get("k").Failf("%s is a yes/no problem and takes no k", in.entry.Name)
	case len(in.options.Terminals) > 0 && !in.UsedTerminals:
		in.Failf("%s has no terminals; leave out --terminals", in.entry.Name)
	case in.options.Maximize && in.Name != "qubo" && in.Name != "ising":
		in.Failf("--maximize is for qubo and ising; %s has a direction of its own", in.entry.Name)
	case in.options.IsingSign != "" && in.Name != "ising":
		in.Failf("--ising-sign is for the problem ising, and this is %s", in.entry.Name)
	case in.offDiagonal() != "" && (in.Data == nil || in.Data.QUBO == nil):
		in.Get("off_diagonal").Failf("--off-diagonal is for the matrix in a standard file of a QUBO or an Ising model")
	}
	if in.Err() != nil {
		return nil, in.Err()
	}
	return &Instance{
		Problem: in.Name, Title: in.title, Notes: in.Notes, Convention: in.Convention, Settings: in.settings,
		problem: in.problem, goal: in.Goal, headline: in.Headline, k: in.K, unbeatable: in.Unbeatable, picture: in.Picture,
	}, nil
}

func (in *loader) parse(text source.Text, format string, directed bool) {
	options := scan.Options{Format: format, Directed: directed, Weight: cmp.Or(in.options.Weight, in.Get("weight").Text()), Limits: in.settings.Limits}
	options.OffDiagonal = in.offDiagonal()
	if in.entry != nil && in.entry.Data != content.DocumentKind {
		options.Spins = in.entry.Name == "ising"
		options.Want, options.Directed = in.entry.Data, directed || reading.NeedsArcs(in.entry.Name)
	}
	data, err := formats.Parse(text, options)
	if in.Stop(err); err == nil {
		in.Data, in.File = data, text.Name
		in.title, in.Notes = cmp.Or(in.title, data.Title), append(in.Notes, data.Notes...)
	}
}

func (in *loader) offDiagonal() string {
	return in.Choice("off_diagonal", in.options.OffDiagonal, scan.Once, scan.Twice)
}

func (in *loader) readIR(text source.Text) {
	network, err := ir.ParseJSON([]byte(text.Content))
	if err == nil && in.entry != nil && in.entry.Name != "potts" {
		in.Failf("oscgen's IR holds a network, not the data of %s; give the original problem file", in.entry.Name)
	}
	if err == nil {
		err = in.settings.Limits.Allow(float64(len(network.Graph.Nodes)), float64(len(network.Graph.Links)))
	}
	if err != nil {
		in.Failf("%v", err)
		return
	}
	in.entry, _ = problems.Lookup("potts")
	in.settings.Coupling = cmp.Or(in.settings.Coupling, network.Schedule.Coupling())
	in.settings.ClauseKind = cmp.Or(in.settings.ClauseKind, network.Graph.ClauseKind())
	in.settings.RowKind = cmp.Or(in.settings.RowKind, network.Graph.RowKind())
	in.Name, in.title, in.Goal, in.Headline = in.entry.Name, network.Title, reading.Minimize, in.entry.Headline
	in.problem = problems.StoredNetwork{Network: network}
}
