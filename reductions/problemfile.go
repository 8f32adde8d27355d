package reductions

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/document"
	"github.com/oscgen/oscgen/reductions/internal/formats/content"
	"github.com/oscgen/oscgen/reductions/internal/formats/source"
	"github.com/oscgen/oscgen/reductions/internal/problems"
	"github.com/oscgen/oscgen/reductions/internal/reading"
)

// fileVersion is the newest version of the problem file. A file without one is version 1.
const fileVersion = 1

func (in *loader) readProblemFile(text source.Text) {
	doc, err := document.Parse(text)
	if in.Stop(err); err != nil {
		return
	}
	in.Document, in.Data = doc, nil
	if version := in.Get("version"); version.Whole(1) > fileVersion {
		version.Failf("this oscgen reads problem files up to version %d; upgrade it", fileVersion)
	}
	if in.entry == nil {
		in.chooseProblem()
	}
	if in.Err() != nil {
		return
	}
	in.Root().Only(append(strings.Fields(in.entry.Keys), reading.FileKeys...)...)
	in.title = in.Get("title").Text()
	if k := in.Get("k"); k.Present() {
		in.K = cmp.Or(in.K, new(k.Number()))
	}
	beside := func(path string) string {
		if filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(filepath.Dir(text.Name), path)
	}
	in.settings = readSettings(doc, beside).overriddenBy(in.settings)
	if file := in.Get("file"); file.Present() {
		in.readDataFile(file, beside(file.Text()))
		return
	}
	for _, key := range []string{"format", "weight"} {
		if value := in.Get(key); value.Present() {
			value.Failf("this key describes the key \"file\", which is missing")
		}
	}
}

func (in *loader) chooseProblem() {
	name := in.Get("problem")
	if !name.Present() {
		for _, key := range in.Root().Keys() {
			if hint := document.Suggest(key, []string{"problem"}); strings.HasSuffix(hint, "?") {
				in.Get(key).Failf("unknown key; %s", hint)
			}
		}
	}
	var err error
	if in.entry, err = problems.Lookup(name.Require(`"clique"`).Text()); err != nil {
		name.Failf("%v", err)
	}
}

// besideFile are the problems' keys that add to a standard file. The others would replace it.
var besideFile = []string{"directed", "vertex_weights", "source", "target", "terminals", "phases", "clamps", "biases", "exact",
	"drop_loops", "off_diagonal", "sign", "capacity"}

func (in *loader) readDataFile(key document.Value, path string) {
	for _, own := range strings.Fields(in.entry.Keys) {
		if value := in.Get(own); value.Present() && !slices.Contains(besideFile, own) && (own != "maximize" || in.entry.Data != content.QUBOKind) {
			value.Failf(`give either this key or "file", not both`)
		}
	}
	format, directed := in.Get("format").Text(), in.Get("directed").Bool() || in.options.Directed
	if in.Err() != nil {
		return
	}
	text, err := source.ReadFile(path, in.options.MaxFileSize)
	if err != nil {
		key.Failf("%v", err)
		return
	}
	in.parse(text, format, directed)
}
