package emit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/oscgen/oscgen/emit/internal/screen"
)

// Placeholders that a process's cards may hold.
const (
	modelsPlaceholder = "${models}"
	cornerPlaceholder = "${corner}"
)

// NominalTemperature is what SPICE assumes, in degrees Celsius.
const NominalTemperature = 27

// Process names the transistors and the conditions that they work in.
type Process struct {
	Supply float64 `toml:"supply"`
	// Temperature is in degrees Celsius.
	Temperature float64 `toml:"temperature"`
	NMOS        string  `toml:"nmos"`
	PMOS        string  `toml:"pmos"`
	// Instance is "M" if the devices are models, or "X" if they are subcircuits.
	Instance string `toml:"instance"`
	// LengthUnit is the length, in metres, that a device takes w=1 to mean.
	LengthUnit float64 `toml:"length_unit"`
	// DeviceParameters is added to each transistor, such as "nrd=0 nrs=0".
	DeviceParameters string `toml:"device_parameters,omitempty"`
	// Models is the folder of the user's model files.
	Models string `toml:"models,omitempty"`
	// Corner is the one of Corners in use.
	Corner  string   `toml:"corner,omitempty"`
	Corners []string `toml:"corners,omitempty"`
	// Cards are the SPICE lines that define the two devices. In them, ${models}
	// stands for Models and ${corner} for Corner.
	Cards []string `toml:"cards"`
	// CornerCards replaces Cards in the corners that it names.
	CornerCards map[string][]string `toml:"corner_cards,omitempty"`
	// Unwrap names files, with the same placeholders, in which the models of NMOS
	// and PMOS stand inside subcircuits. A deck gets a copy of the bins that it uses.
	Unwrap []string `toml:"unwrap,omitempty"`
	// NgspiceSettings are the variables, such as ngbehavior=hsa, that ngspice needs to read the models.
	NgspiceSettings []string `toml:"ngspice_settings,omitempty" json:",omitempty"`
}

// TransistorName returns what a netlist calls a transistor of the cell library, such as Mtail.
func (p Process) TransistorName(name string) string {
	if p.Instance == "X" {
		return "Xm" + name[1:] // the m tells it from a gate
	}
	return name
}

// Conditions are what differs from one wafer, or one day, to the next.
type Conditions struct {
	Corner string `json:"corner"`
	// Supply is in volts, and Temperature in degrees Celsius.
	Supply      float64 `json:"supply"`
	Temperature float64 `json:"temperature"`
}

// Conditions returns those that the profile is for.
func (p *Profile) Conditions() Conditions {
	return Conditions{p.Process.Corner, p.Process.Supply, p.Process.Temperature}
}

// ErrNoModels means that a kit's profile has not been told where the kit is.
var ErrNoModels = errors.New("it needs the process kit's model files; give their folder with --models DIR")

// At returns a copy of the profile under other conditions. Its rings keep their
// capacitors, and so leave f0 by far more than they can lock over, until
// calibrate.Retrim brings them back.
func (p *Profile) At(conditions Conditions) (*Profile, error) {
	moved := *p
	process := &moved.Process
	process.Corner, process.Supply, process.Temperature = conditions.Corner, conditions.Supply, conditions.Temperature
	if err := process.check(); err != nil {
		return nil, fmt.Errorf("profile %q: %w", p.Name, err)
	}
	return &moved, nil
}

// WithModels returns a copy of the profile that finds its model files in a
// folder, or an error if one that it names is not there.
func (p *Profile) WithModels(folder string) (*Profile, error) {
	located := *p
	var err error
	// ngspice runs in a folder of its own.
	if located.Process.Models, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	files, err := located.ModelFiles()
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if _, err := os.Stat(file); err != nil {
			return nil, missingModel(p, err)
		}
	}
	return &located, nil
}

func missingModel(p *Profile, cause error) error {
	return fmt.Errorf("profile %q needs a model file that is not in this folder: %w", p.Name, cause)
}

// ModelFiles lists the files that the profile names, in the corner in use. They may name others.
func (p *Profile) ModelFiles() ([]string, error) {
	cards, err := p.uncheckedCards()
	var files []string
	for _, card := range cards {
		if match := quotedFile.FindStringSubmatch(card); match != nil && filepath.IsAbs(match[1]) {
			files = append(files, match[1])
		}
	}
	for _, path := range p.Process.Unwrap {
		files = append(files, p.Process.fill(path))
	}
	if p.kitMismatch {
		files = append(files, p.Process.fill(p.Parts.Mismatch.NMOSFile), p.Process.fill(p.Parts.Mismatch.PMOSFile))
	}
	return files, err
}

func (p Process) fill(text string) string {
	return strings.NewReplacer(modelsPlaceholder, filepath.ToSlash(p.Models), cornerPlaceholder, p.Corner).Replace(text)
}

// NeedsModels reports whether the process refers to a folder of model files.
func (p Process) NeedsModels() bool {
	return strings.Contains(strings.Join(slices.Concat(p.cornerCards(), p.Unwrap), "\n"), modelsPlaceholder)
}

func (p Process) cornerCards() []string {
	if cards, ok := p.CornerCards[p.Corner]; ok {
		return cards
	}
	return p.Cards
}

func (p *Profile) uncheckedCards() ([]string, error) {
	process := p.Process
	if err := process.check(); err != nil {
		return nil, err
	}
	if process.NeedsModels() && process.Models == "" {
		return nil, fmt.Errorf("profile %q: %w", p.Name, ErrNoModels)
	}
	cards, err := process.filled(process.cornerCards())
	if err != nil {
		return nil, err
	}
	for _, path := range process.Unwrap {
		models, err := p.unwrappedModels(process.fill(path))
		if err != nil {
			return nil, err
		}
		cards = append(cards, models...)
	}
	parts, err := p.partCards()
	varied, variedErr := p.mismatchCards()
	return slices.Concat(cards, parts, varied), cmp.Or(err, variedErr)
}

// filled returns the cards with their placeholders filled in.
func (p Process) filled(cards []string) ([]string, error) {
	cards = slices.Clone(cards)
	for i, card := range cards {
		if strings.Contains(card, modelsPlaceholder) {
			if err := checkModelFolder(filepath.ToSlash(p.Models), card); err != nil {
				return nil, err
			}
		}
		cards[i] = p.fill(card)
	}
	return cards, nil
}

// checkModelFolder refuses a path that SPICE would read as anything but a path.
func checkModelFolder(folder, card string) error {
	const remedy = "move the models, or give a symbolic link to them"
	for _, r := range folder {
		if !unicode.IsPrint(r) || strings.ContainsRune("\"'`;$\\{}", r) {
			return fmt.Errorf("SPICE cannot read the %q in the model folder %q; %s", r, folder, remedy)
		}
	}
	if strings.Contains(folder, " ") && strings.HasPrefix(strings.ToLower(card), ".lib") {
		return fmt.Errorf("ngspice cannot read a .lib file from %q, which has a space in it; %s", folder, remedy)
	}
	return nil
}

var (
	spiceName = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	// A card may define devices and nothing else; in particular it cannot open a control block.
	deviceCard       = regexp.MustCompile(`^(?i)\.(model|include|lib|param|options?) [^\x00-\x1f\\]+$`)
	optionCard       = regexp.MustCompile(`^(?i)\.option[^$]*$`)
	quotedFile       = regexp.MustCompile(`^(?i)\.(?:include|lib) +"([^"]+)"`)
	deviceParameters = regexp.MustCompile(`^(\w+=[\w.+-]+ *)*$`)
	cornerName       = regexp.MustCompile(`^\w+$`)
)

func (p Process) check() error {
	const absoluteZero, hottest = -273.15, 500
	for _, name := range []string{p.NMOS, p.PMOS} {
		if !spiceName.MatchString(name) {
			return fmt.Errorf("process: %q is not a device name; nmos and pmos take letters, digits and _", name)
		}
	}
	switch {
	case p.Instance != "M" && p.Instance != "X":
		return fmt.Errorf(`process.instance is %q; it must be "M" for models or "X" for subcircuits`, p.Instance)
	case !deviceParameters.MatchString(p.DeviceParameters):
		return fmt.Errorf(`process.device_parameters is %q; it must look like "nrd=0 nrs=0"`, p.DeviceParameters)
	case !(p.Temperature > absoluteZero && p.Temperature < hottest):
		return fmt.Errorf("process.temperature is %g; it must be in degrees Celsius, above %g and below %d", p.Temperature, absoluteZero, hottest)
	}
	if err := cmp.Or(p.checkCorners(), checkNgspiceSettings(p.NgspiceSettings)); err != nil {
		return err
	}
	for _, card := range slices.Concat(append(slices.Collect(maps.Values(p.CornerCards)), p.Cards)...) {
		if err := checkCards("process", []string{card}); err != nil {
			return err
		}
		if p.Corner == "" && strings.Contains(card, cornerPlaceholder) {
			return fmt.Errorf("process: card %q needs process.corner and process.corners", card)
		}
	}
	return requirePositive([]quantity{{"process.supply", p.Supply}, {"process.length_unit", p.LengthUnit}})
}

func checkCards(table string, cards []string) error {
	for _, card := range cards {
		if !deviceCard.MatchString(card) {
			return fmt.Errorf("%s: card %q must be one line that starts with .model, .include, .lib, .param or .option", table, card)
		}
		// A file's name is checked once its placeholders are filled in.
		if optionCard.MatchString(card) {
			if err := screen.Lines([]string{card}); err != nil {
				return fmt.Errorf("%s: card %w", table, err)
			}
		}
	}
	return nil
}

func (p Process) checkCorners() error {
	for _, corner := range p.Corners {
		if !cornerName.MatchString(corner) {
			return fmt.Errorf("process.corners: %q is not a name of letters, digits and _", corner)
		}
	}
	named := slices.Sorted(maps.Keys(p.CornerCards))
	if p.Corner != "" || len(p.Corners) > 0 {
		named = append(named, p.Corner)
	}
	for _, corner := range named {
		if !slices.Contains(p.Corners, corner) {
			return fmt.Errorf("unknown corner %q; process.corners lists %s", corner, cmp.Or(strings.Join(p.Corners, ", "), "none"))
		}
	}
	return nil
}
