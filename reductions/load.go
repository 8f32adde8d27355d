package reductions

import (
	"cmp"
	"io"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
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

	problem  problem
	goal     goal
	headline string
	k        *float64
	// unbeatable, if set, is an objective that no answer can improve on.
	unbeatable *float64
	sketch     func() Sketch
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

// input is what a problem is read from: a problem file, a standard file, or both.
type input struct {
	*document.Document
	*Instance
	options LoadOptions
	entry   *entry
	// data is nil unless there is a standard file, which is called file.
	data *content.Data
	file string
	// usedTerminals is set once a problem has asked for terminals.
	usedTerminals bool
}

func load(text source.Text, options LoadOptions) (*Instance, error) {
	in := &input{Document: document.Empty(text.Name), Instance: &Instance{Settings: options.Settings, k: options.K}, options: options, file: text.Name}
	if options.Problem != "" {
		var err error
		if in.entry, err = lookup(options.Problem); err != nil {
			return nil, err
		}
	}
	in.parse(text, options.Format, options.Directed)
	switch {
	case in.Err() != nil:
	case in.data.Format == formats.IR:
		in.readIR(text)
		return in.finish()
	case in.data.Format == formats.TOML:
		in.readProblemFile(text)
	}
	if in.Err() == nil {
		in.matchProblem()
	}
	if in.Err() == nil {
		in.goal, in.headline = in.entry.goal, in.entry.headline
		in.problem = in.entry.read(in)
		in.noteUnusedParts()
	}
	return in.finish()
}

func (in *input) finish() (*Instance, error) {
	switch {
	case in.Err() != nil:
	case in.k != nil && in.goal == decide && in.entry.name != "coloring":
		in.Get("k").Failf("%s is a yes/no problem and takes no k", in.entry.name)
	case len(in.options.Terminals) > 0 && !in.usedTerminals:
		in.failf("%s has no terminals; leave out --terminals", in.entry.name)
	case in.options.Maximize && in.entry.data != content.QUBOKind:
		in.failf("--maximize is for qubo and ising; %s has a direction of its own", in.entry.name)
	case in.options.IsingSign != "" && in.entry.name != "ising":
		in.failf("--ising-sign is for the problem ising, and this is %s", in.entry.name)
	case in.offDiagonal() != "" && (in.data == nil || in.data.QUBO == nil):
		in.Get("off_diagonal").Failf("--off-diagonal is for the matrix in a standard file of a QUBO or an Ising model")
	}
	if in.Err() != nil {
		return nil, in.Err()
	}
	in.Problem = in.entry.name
	return in.Instance, nil
}

// failf records a fault that has no one key.
func (in *input) failf(format string, args ...any) { in.Root().Failf(format, args...) }

func (in *input) parse(text source.Text, format string, directed bool) {
	options := scan.Options{Format: format, Directed: directed, Weight: cmp.Or(in.options.Weight, in.Get("weight").Text()), Limits: in.Settings.Limits}
	options.OffDiagonal = in.offDiagonal()
	if in.entry != nil && in.entry.data != content.DocumentKind {
		options.Spins = in.entry.name == "ising"
		options.Want, options.Directed = in.entry.data, directed || in.needsArcs()
	}
	data, err := formats.Parse(text, options)
	if in.Stop(err); err == nil {
		in.data, in.file = data, text.Name
		in.Title, in.Notes = cmp.Or(in.Title, data.Title), append(in.Notes, data.Notes...)
	}
}

func (in *input) offDiagonal() string {
	return in.choice("off_diagonal", in.options.OffDiagonal, scan.Once, scan.Twice)
}

// choice returns the value of an option or else of its key, which must be one of two words or "".
func (in *input) choice(key, option, first, second string) string {
	word := cmp.Or(option, in.Get(key).Text())
	if word != "" && word != first && word != second {
		in.Get(key).Failf("expected %q or %q, not %.60q", first, second, word)
	}
	return word
}

// needsArcs reports whether the problem is defined on directed graphs only.
func (in *input) needsArcs() bool { return strings.HasPrefix(in.entry.name, "feedback-") }
