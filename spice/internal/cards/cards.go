// Package cards reads the statements of SPICE text, for the code that carries them to another simulator.
package cards

import (
	"regexp"
	"strings"
)

// DefaultsComment stands before the .options lines of a deck that restate ngspice's defaults.
const DefaultsComment = "* ngspice's own defaults. Any later option overrides them, unless its value is in braces."

// Card is one statement, with its continuation lines joined and without comments.
// A word keeps its quotes or braces, and name=value is one word.
type Card []string

var (
	trailingComment = regexp.MustCompile(`(^|\s)(\$|//).*|;.*`)
	spacedEquals    = regexp.MustCompile(`\s*=\s*`)
)

// Read splits text into its statements.
func Read(text string) []Card {
	var statements [][]string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '*' {
			continue
		}
		if !strings.Contains(line, `"`) && strings.ContainsAny(line, "$;/") {
			line = trailingComment.ReplaceAllString(line, "")
		}
		if more, continues := strings.CutPrefix(line, "+"); continues && len(statements) > 0 {
			statements[len(statements)-1] = append(statements[len(statements)-1], more)
		} else if line != "" {
			statements = append(statements, []string{line})
		}
	}
	all := make([]Card, len(statements))
	for i, lines := range statements {
		line := strings.Join(lines, " ")
		if !strings.Contains(line, `"`) && (strings.Contains(line, " =") || strings.Contains(line, "= ")) {
			line = spacedEquals.ReplaceAllString(line, "=")
		}
		all[i] = Split(line)
	}
	return all
}

// Split cuts text at the spaces that stand outside quotes and braces.
func Split(text string) (words []string) {
	start, closer := -1, rune(0)
	for i, r := range text + " " {
		switch {
		case closer != 0 && i < len(text):
			if r == closer {
				closer = 0
			}
		case r == ' ' || r == '\t':
			if start >= 0 {
				words, start = append(words, text[start:i]), -1
			}
		default:
			if start < 0 {
				start = i
			}
			switch r {
			case '{':
				closer = '}'
			case '\'', '"':
				closer = r
			}
		}
	}
	return words
}

// Keyword returns the first word, in lower case.
func (c Card) Keyword() string { return strings.ToLower(c[0]) }

func (c Card) String() string { return strings.Join(c, " ") }

// Model is a .model card.
type Model struct {
	Name, Type string
	// Level is SPICE's number for the equations, which is "1" unless the card says otherwise.
	Level string
	// Parameters has the others, as name=value. All but the name is in lower case.
	Parameters []string
}

// Model reads a .model card, and reports whether it is one.
func (c Card) Model() (Model, bool) {
	if c.Keyword() != ".model" || len(c) < 3 {
		return Model{}, false
	}
	body := strings.ToLower(c[2:].String())
	if kind, rest, found := strings.Cut(body, "("); found && !strings.Contains(kind, "=") {
		body = kind + " " + strings.TrimSuffix(rest, ")")
	}
	words := Split(body)
	if len(words) == 0 {
		return Model{}, false
	}
	m := Model{Name: c[1], Type: words[0], Level: "1"}
	for _, word := range words[1:] {
		if level, found := strings.CutPrefix(word, "level="); found {
			m.Level = level
		} else {
			m.Parameters = append(m.Parameters, word)
		}
	}
	return m, true
}

// IsLevel1 reports whether it is a MOS transistor of Shichman and Hodges.
func (m Model) IsLevel1() bool { return m.Level == "1" && (m.Type == "nmos" || m.Type == "pmos") }

// Has reports whether the card sets a parameter.
func (m Model) Has(name string) bool {
	for _, p := range m.Parameters {
		if strings.HasPrefix(p, name+"=") {
			return true
		}
	}
	return false
}

var token = regexp.MustCompile(`[A-Za-z_][\w.]*|[\d.]+([eE][+-]?\d+)?\w*`)

// Reals gives each whole number in an expression a point. VACASK and Spectre divide
// whole numbers as C does, so that 1/3 is 0.
func Reals(expression string) string {
	return token.ReplaceAllStringFunc(expression, func(word string) string {
		if strings.Trim(word, "0123456789") == "" {
			return word + ".0"
		}
		return word
	})
}
