package emit

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/oscgen/oscgen/emit/tomlfile"
	"github.com/oscgen/oscgen/ir"
)

// Version 2 added the amplifier, version 3 the clause cell, version 4 the row cell, version 5 the macro and the parts,
// and version 6 the settings for ngspice. A profile is written as the oldest version that can hold it,
// so that older releases read what they can.
const passiveVersion, amplifiedVersion, switchedVersion, rowsVersion, macroVersion, profileVersion = 1, 2, 3, 4, 5, 6

type profileFile struct {
	Version int `toml:"version"`
	Profile
}

//go:generate go run ./internal/literal

//go:embed profiles/*.toml
var builtInProfiles embed.FS

// ProfileNames lists the built-in profiles.
func ProfileNames() []string { return []string{"generic", "gf180mcu", "sky130"} }

// BuiltInProfile returns one of [ProfileNames], as `oscgen calibrate` measured it.
// Those of process kits need [Profile.WithModels] before they can be simulated.
func BuiltInProfile(name string) (*Profile, error) {
	if !slices.Contains(ProfileNames(), name) {
		return nil, fmt.Errorf("unknown profile %q; the built-in ones are %s", name, strings.Join(ProfileNames(), ", "))
	}
	if name == "generic" {
		return DefaultProfile(), nil
	}
	data, err := builtInProfiles.ReadFile("profiles/" + name + ".toml")
	if err != nil {
		return nil, err
	}
	return ParseProfile(data)
}

// DefaultProfile returns the profile "generic": level-1 transistors at 1.8 V,
// which need no model files.
func DefaultProfile() *Profile { return genericProfile() }

// ParseProfile reads and checks a profile in TOML.
func ParseProfile(data []byte) (*Profile, error) {
	file := profileFile{Profile: Profile{
		Process: Process{Temperature: NominalTemperature, Instance: "M", LengthUnit: 1},
		Design:  Design{TrimBits: 6, TrimRange: 0.04},
	}}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	meta, err := tomlfile.Decode(string(data), &file)
	if file.Version > profileVersion || err == nil && file.Version < passiveVersion {
		return nil, fmt.Errorf("the profile has version %d, and this oscgen reads `version = %d` to %d", file.Version, passiveVersion, profileVersion)
	}
	if err != nil {
		return nil, err
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return nil, fmt.Errorf("unknown key %q", unknown[0].String())
	}
	if needed := file.version(); file.Version < needed {
		table := map[int]string{amplifiedVersion: "an [amplifier]", switchedVersion: "a [clause_cell]", rowsVersion: "a [row_cell]", macroVersion: "a [macro] or [parts]", profileVersion: "ngspice_settings"}[needed]
		return nil, fmt.Errorf("a profile with %s needs `version = %d`", table, needed)
	}
	if err := file.check(); err != nil {
		return nil, withProfileLine(string(data), err)
	}
	return &file.Profile, nil
}

// WriteTOML writes the profile in the form that [ParseProfile] reads.
func (p *Profile) WriteTOML(w io.Writer) error {
	const header = "# An oscgen hardware profile, written by `oscgen calibrate`. SI units and radians.\n" +
		"# After a change to [process] or [design], calibrate again: the cells are measured.\n"
	if _, err := io.WriteString(w, header); err != nil {
		return err
	}
	encoder := toml.NewEncoder(w)
	encoder.Indent = ""
	return encoder.Encode(profileFile{p.version(), *p})
}

func (p *Profile) version() int {
	switch {
	case len(p.Process.NgspiceSettings) > 0:
		return profileVersion
	case p.Macro != nil || p.Parts != nil:
		return macroVersion
	case p.RowCell != nil:
		return rowsVersion
	case p.ClauseCell != nil:
		return switchedVersion
	case p.Amplifier != nil:
		return amplifiedVersion
	}
	return passiveVersion
}

func (p *Profile) check() error {
	if err := p.Process.check(); err != nil {
		return err
	}
	if err := p.Design.check(); err != nil {
		return err
	}
	if p.Subcircuit != nil {
		if err := p.Subcircuit.check(); err != nil {
			return fmt.Errorf("subcircuit: %w", err)
		}
	}
	amplified := slices.ContainsFunc(p.Cells, Cell.Amplified)
	if p.Amplifier != nil {
		if err := p.Amplifier.check(amplified); err != nil {
			return err
		}
	} else if amplified {
		return errors.New("an amplified cell needs the table [amplifier]")
	}
	if p.ClauseCell != nil {
		if err := p.ClauseCell.check(); err != nil {
			return err
		}
	}
	if p.RowCell != nil {
		if p.ClauseCell == nil {
			return errors.New("a [row_cell] needs the table [clause_cell]")
		}
		if err := p.RowCell.check(); err != nil {
			return err
		}
	}
	if p.Macro != nil {
		if err := p.Macro.check(); err != nil {
			return err
		}
	}
	if p.Parts != nil {
		if err := p.Parts.check(p.Process); err != nil {
			return err
		}
	}
	for i, c := range p.Cells {
		if err := c.check(len(p.StateNodes()) + 1); err != nil {
			return fmt.Errorf("cell %d: %w", i+1, err)
		}
	}
	return nil
}

func (d Design) check() error {
	if err := requirePositive([]quantity{
		{"design.frequency", d.Frequency}, {"design.pmos_ratio", d.PMOSRatio},
		{"design.ring_width", d.RingWidth}, {"design.ring_length", d.RingLength},
		{"design.logic_width", d.LogicWidth}, {"design.logic_length", d.LogicLength},
		{"design.driver_width", d.DriverWidth}, {"design.latch_capacitance", d.LatchCapacitance},
		{"design.summing_resistance", d.SummingResistance}, {"design.injection_resistance", d.InjectionResistance},
	}); err != nil {
		return err
	}
	const mostTrimBits, mostParallel = 16, 100
	switch {
	case d.TrimBits < 0 || d.TrimBits > mostTrimBits || !(d.TrimRange > 0 && d.TrimRange <= 0.5):
		return fmt.Errorf("design.trim_bits must be from 0 to %d, and design.trim_range above 0 and at most 0.5", mostTrimBits)
	case !(d.MinResistance >= 0 && d.MinResistance <= mostParallel*d.SummingResistance):
		return fmt.Errorf("the smallest resistor is %g ohms; it must be from 0 to %g, or summing_resistance must rise with it", d.MinResistance, mostParallel*d.SummingResistance)
	case d.MaxResistance != 0 && !(d.MaxResistance >= max(2*d.MinResistance, d.SummingResistance)):
		return fmt.Errorf("the largest resistor is %g ohms; it must be at least twice the smallest, and at least summing_resistance (%g)", d.MaxResistance, d.SummingResistance)
	}
	return nil
}

func (c Cell) check(columns int) error {
	measured := []float64{c.Origin, c.CouplingLag, c.CouplingShift, c.PumpPhase, c.PumpLag, c.PumpBoost, c.PumpTurn, c.PumpShift, c.ShuntCapacitance}
	measured = append(measured, slices.Concat(slices.Concat(c.LimitCycle, c.InjectionCycle)...)...)
	switch {
	case c.Phases < 2 || c.Phases > 4 || c.Output != ir.Analog && c.Output != ir.Retimed:
		return errors.New(`phases must be 2, 3 or 4, and output "analog" or "retimed"`)
	case !slices.Contains([]ir.Coupling{"", ir.Passive, ir.Amplified}, c.Coupling):
		return errors.New(`coupling must be "amplified" or "passive"`)
	case c.Amplified() && requirePositive([]quantity{{value: c.Limit}, {value: c.AmplifierBias}}) != nil:
		return errors.New("an amplified cell needs a positive limit and amplifier_bias")
	case !slices.Contains([]string{"a", "b", "ring"}, c.InjectInto):
		return errors.New(`inject_into must be "a", "b" or "ring"`)
	case len(c.LimitCycle) < 8 || slices.ContainsFunc(c.LimitCycle, func(row []float64) bool { return len(row) != columns }):
		return fmt.Errorf("limit_cycle needs at least 8 rows of %d voltages", columns)
	case c.Amplified() && (len(c.InjectionCycle) != len(c.LimitCycle) || slices.ContainsFunc(c.InjectionCycle, func(row []float64) bool { return len(row) != 2 })):
		return errors.New("injection_cycle needs 2 voltages for each row of limit_cycle")
	case slices.ContainsFunc(measured, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }):
		return errors.New("nan and inf are not measurements")
	case c.ShuntCapacitance < 0:
		return errors.New("shunt_capacitance must not be negative")
	}
	return requirePositive([]quantity{
		{"steps_per_cycle", float64(c.StepsPerCycle)}, {"ring_capacitance", c.RingCapacitance},
		{"series_capacitance", c.SeriesCapacitance}, {"coupling_gain", c.CouplingGain},
		{"pump_gain", c.PumpGain}, {"max_pump", c.MaxPump}, {"load_sensitivity", c.LoadSensitivity},
	})
}

type quantity struct {
	key   string
	value float64
}

func requirePositive(quantities []quantity) error {
	for _, q := range quantities {
		if !(q.value > 0) || math.IsInf(q.value, 0) {
			return fmt.Errorf("%s is %g; it must be a positive number", q.key, q.value)
		}
	}
	return nil
}
