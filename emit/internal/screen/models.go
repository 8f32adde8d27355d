package screen

import (
	"errors"
	"regexp"
	"strings"
)

var (
	numerical   = regexp.MustCompile(`\b(numd|nbjt|numos)2?\b`)
	nameAndType = regexp.MustCompile(`^\s*[^\s{}'"(),=\\]+\s+[a-z]`)
	lineEnding  = regexp.MustCompile(`(;|\$|//|\\\\$).*`)
)

// modelLine checks one line of a .model, in lower case and without the command or the +.
func (t *text) modelLine(line string) error {
	if (strings.Contains(line, "num") || strings.Contains(line, "nbjt")) && numerical.MatchString(line) {
		return errors.New("a numerical (CIDER) model can read and write files")
	}
	if nameAndType.MatchString(t.modelHead) {
		return nil
	}
	const longest = 1 << 10 // a head that never gets its type is not matched again and again at full length
	if len(t.modelHead) < longest {
		t.modelHead += " " + lineEnding.ReplaceAllString(line[:min(len(line), longest)], "")
	}
	// ngspice fills in a parameter that holds text, such as {kind}, before it reads the type.
	if !nameAndType.MatchString(t.modelHead) && strings.ContainsAny(line, "{'") {
		return errors.New("a .model must give its name and its type as plain words, since a parameter could make it a numerical (CIDER) model")
	}
	return nil
}
