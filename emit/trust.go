package emit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/oscgen/oscgen/emit/internal/screen"
)

// ErrRefusedModels means that a profile's SPICE text, or a file that it names,
// does more than define devices or cannot be checked.
var ErrRefusedModels = errors.New("the models are refused")

// refusedModels is [ErrRefusedModels] with the line and the cause for its message.
type refusedModels struct{ error }

func (refusedModels) Is(target error) bool { return target == ErrRefusedModels }

// ModelCards returns the SPICE lines that define the devices in the corner in use.
// It fails with [ErrRefusedModels] unless they, and all files that they lead to, only define devices.
func (p *Profile) ModelCards() ([]string, error) {
	cards, _, err := p.ModelCardsAndOptions()
	return cards, err
}

// ModelCardsAndOptions is [Profile.ModelCards] with the names of the simulator options that the cards and their files set.
func (p *Profile) ModelCardsAndOptions() (cards, options []string, err error) {
	if cards, err = p.uncheckedCards(); err != nil {
		return nil, nil, err
	}
	if options, err = screen.Deck(cards); err == nil && p.Subcircuit != nil {
		err = p.Subcircuit.checkLines() // a program may have made it without ParseSubcircuit
	}
	if err != nil {
		return nil, nil, p.refused(err)
	}
	return slices.Concat(p.Process.settingsComment(), cards), options, nil
}

func (p *Profile) refused(cause error) error {
	return refusedModels{fmt.Errorf("the models of profile %q: %w", p.Name, cause)}
}

// modelStatements returns those of a kit's file, from which a deck gets copies.
func (p *Profile) modelStatements(path string) ([][]string, error) {
	text, err := screen.ReadFile(path)
	if _, refused := errors.AsType[*screen.Refusal](err); refused {
		return nil, p.refused(err)
	} else if err != nil {
		return nil, missingModel(p, err)
	}
	return Statements(strings.Split(text, "\n")), nil
}

// withProfileLine adds the line of the profile's file on which refused SPICE text stands.
func withProfileLine(file string, err error) error {
	refusal, refused := errors.AsType[*screen.Refusal](err)
	if !refused {
		return err
	}
	quoted := strconv.Quote(refusal.Text)
	for _, spelling := range []string{quoted[1 : len(quoted)-1], refusal.Text} {
		if before, _, found := strings.Cut(file, spelling); found {
			return fmt.Errorf("line %d: %w", 1+strings.Count(before, "\n"), err)
		}
	}
	return err
}
