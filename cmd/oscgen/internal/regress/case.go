// Package regress keeps regression cases: folders that each hold a problem, the
// deck generated from it, and the result that ngspice must give.
package regress

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/BurntSushi/toml"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/atomicfile"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/tomlfile"
	"github.com/oscgen/oscgen/ir"
)

// The files of a case.
const (
	ProblemFile  = "problem.toml"
	deckFile     = "net.cir"
	expectedFile = "expected.toml"
)

// The versions of expected.toml, each named for what it added. The cases of version 1 are passive.
const (
	passiveVersion = iota + 1
	amplifiedVersion
	switchedVersion
	rowsVersion
	quotaVersion
	expectedVersion = quotaVersion
)

// Case is one folder.
type Case struct {
	Name, Folder string
	Expected
	// broken says why the expected results cannot be read.
	broken error
}

// Expected is the content of expected.toml.
type Expected struct {
	Version int `toml:"version"`
	// Quick puts the case in the quick set.
	Quick bool   `toml:"quick"`
	Seed  uint64 `toml:"seed"`
	Quota
	// Coupling is that of the recorded deck. It counts unless the problem file or a flag names one.
	Coupling ir.Coupling `toml:"coupling,omitempty"`
	// Clauses is likewise their kind. A recorded case without it has no clause cells.
	Clauses ir.ClauseKind `toml:"clauses,omitempty"`
	// Rows is likewise their kind. A recorded case without it has no row cells.
	Rows ir.RowKind `toml:"rows,omitempty"`
	Result
}

// Result is what a deck's final state means. Its Status is empty until one is recorded.
type Result struct {
	Status    string   `toml:"status,omitempty"`
	Objective *float64 `toml:"objective"`
	// Rank places a simulated result among those of other seeds.
	Rank ir.Rank `toml:"-"`
}

func (r Result) String() string {
	if r.Objective == nil {
		return r.Status
	}
	return r.Status + " with objective " + strconv.FormatFloat(*r.Objective, 'g', 12, 64)
}

// Find returns the cases in a folder's sub-folders, or the folder itself if it is a case.
func Find(folder string) ([]Case, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	folders := []string{folder}
	for _, entry := range entries {
		folders = append(folders, filepath.Join(folder, entry.Name()))
	}
	var cases []Case
	for _, path := range folders {
		if _, err := os.Stat(filepath.Join(path, ProblemFile)); err == nil {
			absolute, _ := filepath.Abs(path)
			c := Case{Name: filepath.Base(absolute), Folder: path, Expected: Expected{Seed: 1}}
			c.broken = c.readExpected()
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		return nil, fmt.Errorf("%s has no cases; give each a folder with a %s, and run `oscgen regress --update`", folder, ProblemFile)
	}
	return cases, nil
}

func (c *Case) path(file string) string { return filepath.Join(c.Folder, file) }

func (c *Case) decodeExpected() (toml.MetaData, error) {
	data, err := os.ReadFile(c.path(expectedFile))
	if err != nil {
		return toml.MetaData{}, err
	}
	return tomlfile.Decode(string(data), &c.Expected)
}

func (c *Case) readExpected() error {
	meta, err := c.decodeExpected()
	if c.Version == passiveVersion || c.Version == 0 && c.Status != "" {
		c.Coupling = cmp.Or(c.Coupling, ir.Passive)
	}
	if c.Coupling != "" {
		c.Clauses, c.Rows = cmp.Or(c.Clauses, ir.OscillatorClauses), cmp.Or(c.Rows, ir.SquaredRows)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case c.Version > expectedVersion:
		err = fmt.Errorf("it has version %d, and this oscgen reads versions up to %d", c.Version, expectedVersion)
	case !slices.Contains([]ir.Coupling{"", ir.Amplified, ir.Passive}, c.Coupling):
		err = fmt.Errorf("the coupling must be %q or %q", ir.Amplified, ir.Passive)
	case !slices.Contains([]ir.ClauseKind{"", ir.SwitchedClauses, ir.OscillatorClauses}, c.Clauses):
		err = fmt.Errorf("the clauses must be %q or %q", ir.SwitchedClauses, ir.OscillatorClauses)
	case !slices.Contains([]ir.RowKind{"", ir.MultiplierRows, ir.SquaredRows}, c.Rows):
		err = fmt.Errorf("the rows must be %q or %q", ir.MultiplierRows, ir.SquaredRows)
	case c.Seed > math.MaxInt64: // where the decoder puts a negative number
		err = errors.New("the seed must be a whole number, 0 or more")
	case meta.IsDefined("runs") && c.Runs < 1, meta.IsDefined("hits") && c.Hits < 1:
		err = cmp.Or(err, errors.New("runs and hits must be whole numbers of at least 1"))
	case err == nil && c.check() != nil:
		err = c.check()
	case err == nil && len(meta.Undecoded()) > 0:
		err = fmt.Errorf("unknown key %q; the keys are version, quick, seed, runs, hits, coupling, clauses, rows, status and objective", meta.Undecoded()[0].String())
	case err == nil:
		return nil
	}
	return fmt.Errorf("%s: %w", c.path(expectedFile), err)
}

// record writes no newer a version than it must, so that older releases read what they can.
func (c *Case) record(result Result, quota Quota, generated Generated) error {
	expected := c.Expected
	expected.Result, expected.Version, expected.Coupling, expected.Clauses, expected.Rows = result, amplifiedVersion, generated.Coupling, "", ""
	switch {
	case generated.Rows == ir.MultiplierRows:
		expected.Version, expected.Rows = rowsVersion, generated.Rows
	case generated.Clauses == ir.SwitchedClauses:
		expected.Version, expected.Clauses = switchedVersion, generated.Clauses
	case c.Version == passiveVersion && generated.Coupling == ir.Passive && quota.Runs == 1:
		expected.Version, expected.Coupling = passiveVersion, ""
	}
	if expected.Quota = (Quota{}); quota.Runs > 1 {
		expected.Version, expected.Quota = quotaVersion, quota
	}
	return atomicfile.Write(c.path(expectedFile), func(w io.Writer) error { return toml.NewEncoder(w).Encode(expected) })
}

// writeDeck follows a symbolic link only to a deck, since someone else's case may link to any of the user's files.
func (c *Case) writeDeck(deck []byte) error {
	path := c.path(deckFile)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() && !bytes.HasPrefix(c.storedDeck(), []byte(emit.TitlePrefix)) {
		return fmt.Errorf("%s is neither a file nor a link to a deck, so it is not replaced; delete it first", path)
	}
	return atomicfile.WriteBytes(path, deck)
}

// storedDeck is empty unless the case has one in a regular file.
func (c *Case) storedDeck() []byte {
	if info, err := os.Stat(c.path(deckFile)); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	stored, _ := os.ReadFile(c.path(deckFile))
	return stored
}

// isFresh reports whether the stored deck is this one, whatever its line ends.
func (c *Case) isFresh(deck []byte) bool {
	stored := c.storedDeck()
	return len(stored) > 0 && bytes.Equal(bytes.ReplaceAll(stored, []byte("\r\n"), []byte("\n")), deck)
}
