// Package profiles loads the hardware profile that a command is given, and calibrates new ones.
package profiles

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// Choice names a profile, with what the user changes in it.
type Choice struct {
	// Name is a built-in profile or a file. Models is the folder of a kit's model files.
	Name, Models    string
	NgspiceSettings []string
	// The resistances are in ohms. Nil keeps the profile's.
	MinResistance, MaxResistance *float64
}

// Load returns the profile that was chosen, or else the one that a problem file names.
func (f Choice) Load(fromFile string) (*emit.Profile, error) {
	name := cmp.Or(f.Name, fromFile, "generic")
	profile, err := load(name)
	if err != nil {
		return nil, err
	}
	folder := profile.Process.Models
	if folder != "" && !filepath.IsAbs(folder) {
		folder = filepath.Join(filepath.Dir(name), folder)
	}
	switch folder = cmp.Or(f.Models, folder); {
	case f.Models != "" && !profile.Process.NeedsModels():
		return nil, usage.Errorf("profile %q uses no model files; --models goes with a kit's profile, such as --profile gf180mcu", profile.Name)
	case folder != "":
		if profile, err = profile.WithModels(folder); err != nil {
			return nil, usage.Mark(err)
		}
	}
	if profile, err = profile.WithNgspiceSettings(f.NgspiceSettings...); err != nil {
		return nil, usage.Errorf("--ngspice-set: %w", err)
	}
	profile, err = profile.WithDesign(f.MinResistance, f.MaxResistance, nil)
	return profile, usage.Mark(err)
}

// LoadFor is Load, without the cells of the kind of coupling that the network does not have.
func (f Choice) LoadFor(network *ir.Network, fromFile string) (*emit.Profile, error) {
	profile, err := f.Load(fromFile)
	if err != nil {
		return nil, err
	}
	schedule := network.Schedule
	only := profile.Only(schedule.Coupling())
	if _, missing := only.Cell(network.Graph.Q, schedule.Output); missing == nil {
		return only, nil
	}
	// With all cells in view, the error of building the circuit can name the remedy.
	return profile, nil
}

func load(name string) (*emit.Profile, error) {
	if slices.Contains(emit.ProfileNames(), name) {
		return emit.BuiltInProfile(name)
	}
	data, err := read(name)
	if err != nil {
		return nil, usage.Errorf("the profile is not one of %s, and not a file: %w", strings.Join(emit.ProfileNames(), ", "), err)
	}
	profile, err := emit.ParseProfile(data)
	if err != nil {
		return nil, usage.Errorf("%s: %w", name, err)
	}
	return profile, nil
}

// read stops at a size that no profile has, since a problem file may name an endless device.
func read(path string) ([]byte, error) {
	const largest = 16 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, largest+1))
	if len(data) > largest {
		err = fmt.Errorf("%s is larger than %d MiB", path, largest>>20)
	}
	return data, err
}

// NewestKind is amplified with switched clauses and row cells, as far as the named profile has such
// cells. One that cannot be read is reported where it is needed.
func NewestKind(name string) engine.Kind {
	kind := engine.Kind{Coupling: ir.Amplified, Clauses: ir.SwitchedClauses, Rows: ir.MultiplierRows}
	if name == "" {
		return kind
	}
	if profile, err := load(name); err == nil {
		if !slices.ContainsFunc(profile.Cells, emit.Cell.Amplified) {
			kind.Coupling = ir.Passive
		}
		if profile.ClauseCell == nil {
			kind.Clauses = ir.OscillatorClauses
		}
		if profile.RowCell == nil {
			kind.Rows = ir.SquaredRows
		}
	}
	return kind
}

// Conditions replace those of a profile, where they are set.
type Conditions struct {
	Corner string
	// Supply is in volts, and Temperature in degrees Celsius.
	Supply, Temperature *float64
}

// Apply returns the profile under the conditions, and whether they differ from its own.
func (f Conditions) Apply(profile *emit.Profile) (*emit.Profile, bool, error) {
	conditions := profile.Conditions()
	conditions.Corner = cmp.Or(f.Corner, conditions.Corner)
	conditions.Supply, conditions.Temperature = *cmp.Or(f.Supply, &conditions.Supply), *cmp.Or(f.Temperature, &conditions.Temperature)
	moved, err := profile.At(conditions)
	return moved, conditions != profile.Conditions(), usage.Mark(err)
}
