package engine

import (
	"strings"

	"github.com/oscgen/oscgen/emit"
)

// Realism says which idealisations a circuit does without. The zero value keeps them all.
type Realism struct {
	// Standalone runs the macro, in place of the network on ideal sources.
	Standalone bool `json:"standalone,omitzero"`
	// NoRetrim leaves the rings as they were calibrated, under all conditions. The macro has it.
	NoRetrim bool `json:"no_retrim,omitzero"`
	// KitMismatch and ExactParts are [emit.Profile.WithKitMismatch] and [emit.Profile.WithExactParts].
	KitMismatch bool `json:"kit_mismatch,omitzero"`
	ExactParts  bool `json:"exact_parts,omitzero"`
}

// Models returns the profile with the kit's models that were asked for. Trim it first, since calibration needs equal transistors.
func (r Realism) Models(profile *emit.Profile) (_ *emit.Profile, err error) {
	if r.ExactParts {
		profile, err = profile.WithExactParts()
	}
	if r.KitMismatch && err == nil {
		profile, err = profile.WithKitMismatch()
	}
	return profile, err
}

// Words continues a list of a sweep's facts.
func (r Realism) Words() string {
	var text strings.Builder
	for _, fact := range []struct {
		holds bool
		words string
	}{{r.Standalone, "stand-alone macro"}, {r.NoRetrim, "no retrim"}, {r.KitMismatch, "the kit's mismatch"}, {r.ExactParts, "exact parts"}} {
		if fact.holds {
			text.WriteString(", " + fact.words)
		}
	}
	return text.String()
}
