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
	if in.entry != nil && in.entry.data != content.DocumentKind {
		options.Want, options.Directed = in.entry.data, directed || in.needsArcs()
	}
	data, err := formats.Parse(text, options)
	if in.Stop(err); err == nil {
		in.data, in.file = data, text.Name
		in.Title, in.Notes = cmp.Or(in.Title, data.Title), append(in.Notes, data.Notes...)
	}
}

// needsArcs reports whether the problem is defined on directed graphs only.
func (in *input) needsArcs() bool { return strings.HasPrefix(in.entry.name, "feedback-") }

// matchProblem settles the problem of a standard file, and checks that the file holds its data.
func (in *input) matchProblem() {
	if in.data == nil {
		return
	}
	fits := func(e *entry) bool {
		return e.data != content.DocumentKind && (e.data == in.data.Kind || e.data == content.CitiesKind && in.data.Kind == content.GraphKind)
	}
	var choices []string
	for i := range table {
		if fits(&table[i]) {
			choices = append(choices, table[i].name)
		}
	}
	if in.entry == nil {
		in.entry, _ = lookup(cmp.Or(in.data.Problem, problemOfExtension(in.file)))
	}
	switch {
	case in.entry == nil:
		in.failf("the file holds %s; name the problem with --problem: %s", in.data.Kind, strings.Join(choices, ", "))
	case len(choices) == 0:
		in.Get("file").Failf("this must name a file in a standard format, not another oscgen document")
	case !fits(in.entry):
		in.Stop(source.Errorf(in.file, 0, "the file holds %s, which is not the input of %s; it suits %s", in.data.Kind, in.entry.name, strings.Join(choices, ", ")))
	}
}

// problemOfExtension knows the two DIMACS graph families, which differ only in their names.
func problemOfExtension(name string) string {
	return map[string]string{"clq": "clique", "col": "coloring"}[formats.Extension(name)]
}
