package emit

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// settingsMark starts the comment in which a deck lists the settings that its models need.
const settingsMark = "* These models need: ngspice"

// knownSetting matches the variables that change only how ngspice reads and checks models.
var knownSetting = regexp.MustCompile(`^(ngbehavior=(hs|ps|lt|ki|xs|eg|spe|all|a){1,4}|ng_nomodcheck|skywaterpdk|enable_noisy_r|statlocal|no_auto_gnd)$`)

func checkNgspiceSettings(settings []string) error {
	for _, setting := range settings {
		if !knownSetting.MatchString(setting) {
			return fmt.Errorf("%q is not a known ngspice setting; those are ngbehavior=MODE (such as hsa or ltpsa), ng_nomodcheck, skywaterpdk, enable_noisy_r, statlocal and no_auto_gnd", setting)
		}
	}
	return nil
}

// WithNgspiceSettings returns a copy of the profile with further [Process.NgspiceSettings].
// Each replaces an earlier one of the same name.
func (p *Profile) WithNgspiceSettings(settings ...string) (*Profile, error) {
	if err := checkNgspiceSettings(settings); err != nil {
		return nil, err
	}
	changed, all := *p, slices.Clone(p.Process.NgspiceSettings)
	for _, setting := range settings {
		name, _, _ := strings.Cut(setting, "=")
		all = append(slices.DeleteFunc(all, func(old string) bool { return strings.HasPrefix(old, name) }), setting)
	}
	changed.Process.NgspiceSettings = all
	return &changed, nil
}

// settingsComment tells whoever runs a deck, be it a person or oscgen, how to start ngspice.
// The settings cannot be statements of the deck, since ngspice needs them before it reads one.
func (p Process) settingsComment() []string {
	if len(p.NgspiceSettings) == 0 {
		return nil
	}
	return []string{settingsMark + " -D " + strings.Join(p.NgspiceSettings, " -D ")}
}

// NgspiceSettingsOf returns the [Process.NgspiceSettings] that a deck lists, or an error if one is not known.
func NgspiceSettingsOf(deck string) ([]string, error) {
	_, list, _ := strings.Cut(deck, "\n"+settingsMark)
	list, _, _ = strings.Cut(list, "\n")
	settings := slices.DeleteFunc(strings.Fields(list), func(word string) bool { return word == "-D" })
	return settings, checkNgspiceSettings(settings)
}
