package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

// profileFlags choose the process and the resistors that it offers.
type profileFlags struct {
	Profile       string   `group:"Hardware" placeholder:"NAME|FILE" help:"generic (the default), gf180mcu, sky130, or a file from oscgen calibrate."`
	Models        string   `group:"Hardware" placeholder:"DIR" help:"The folder of the process kit's model files."`
	NgspiceSet    []string `group:"Hardware" placeholder:"SETTING" help:"A setting that ngspice needs to read the models, such as ngbehavior=hsa or ng_nomodcheck."`
	MinResistance *scaled  `group:"Hardware" placeholder:"OHMS" help:"The smallest resistor on a summing node, such as 50k; 0 for no limit."`
	MaxResistance *scaled  `group:"Hardware" placeholder:"OHMS" help:"The largest, such as 2meg. Weaker weights are rounded."`
}

// conditionFlags say where and how the transistors work.
type conditionFlags struct {
	Corner      string   `group:"Hardware" placeholder:"NAME" help:"The process corner, such as ss."`
	Supply      *float64 `group:"Hardware" placeholder:"VOLTS" help:"The supply voltage."`
	Temperature *float64 `group:"Hardware" placeholder:"CELSIUS" help:"The temperature."`
}

// profile loads the profile that the flags name, or else the one that a problem file names.
func (f *profileFlags) profile(fromFile string) (*emit.Profile, error) {
	name := cmp.Or(f.Profile, fromFile, "generic")
	profile, err := loadProfile(name)
	if err != nil {
		return nil, err
	}
	folder := profile.Process.Models
	if folder != "" && !filepath.IsAbs(folder) {
		folder = filepath.Join(filepath.Dir(name), folder)
	}
	switch folder = cmp.Or(f.Models, folder); {
	case f.Models != "" && !profile.Process.NeedsModels():
		return nil, usagef("profile %q uses no model files; --models goes with a kit's profile, such as --profile gf180mcu", profile.Name)
	case folder != "":
		if profile, err = profile.WithModels(folder); err != nil {
			return nil, badInput(err)
		}
	}
	if profile, err = profile.WithNgspiceSettings(f.NgspiceSet...); err != nil {
		return nil, usagef("--ngspice-set: %w", err)
	}
	profile, err = profile.WithDesign((*float64)(f.MinResistance), (*float64)(f.MaxResistance), nil)
	return profile, badInput(err)
}

func loadProfile(name string) (*emit.Profile, error) {
	if slices.Contains(emit.ProfileNames(), name) {
		return emit.BuiltInProfile(name)
	}
	data, err := readProfile(name)
	if err != nil {
		return nil, usagef("the profile is not one of %s, and not a file: %w", strings.Join(emit.ProfileNames(), ", "), err)
	}
	profile, err := emit.ParseProfile(data)
	if err != nil {
		return nil, usagef("%s: %w", name, err)
	}
	return profile, nil
}

// readProfile stops at a size that no profile has, since a problem file may name an endless device.
func readProfile(path string) ([]byte, error) {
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

// newestKind is amplified with switched clauses and row cells, as far as the named profile has such
// cells. One that cannot be read is reported where it is needed.
func newestKind(name string) circuitKind {
	kind := circuitKind{coupling: ir.Amplified, clauses: ir.SwitchedClauses, rows: ir.MultiplierRows}
	if name == "" {
		return kind
	}
	if profile, err := loadProfile(name); err == nil {
		if !slices.ContainsFunc(profile.Cells, emit.Cell.Amplified) {
			kind.coupling = ir.Passive
		}
		if profile.ClauseCell == nil {
			kind.clauses = ir.OscillatorClauses
		}
		if profile.RowCell == nil {
			kind.rows = ir.SquaredRows
		}
	}
	return kind
}

// profileFor loads a job's profile, without the cells of the other kind of coupling.
func (f *profileFlags) profileFor(j job) (*emit.Profile, error) {
	profile, err := f.profile(j.Settings.Profile)
	if err != nil {
		return nil, err
	}
	schedule := j.Network.Schedule
	only := profile.Only(schedule.Coupling())
	if _, missing := only.Cell(j.Network.Graph.Q, schedule.Output); missing == nil {
		return only, nil
	}
	// With all cells in view, the error of building the circuit can name the remedy.
	return profile, nil
}

// apply returns the profile under the conditions, and whether they differ from its own.
func (f *conditionFlags) apply(profile *emit.Profile) (*emit.Profile, bool, error) {
	conditions := profile.Conditions()
	conditions.Corner = cmp.Or(f.Corner, conditions.Corner)
	conditions.Supply, conditions.Temperature = *cmp.Or(f.Supply, &conditions.Supply), *cmp.Or(f.Temperature, &conditions.Temperature)
	moved, err := profile.At(conditions)
	return moved, conditions != profile.Conditions(), badInput(err)
}
