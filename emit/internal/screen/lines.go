// Package screen checks that someone else's SPICE text defines devices and does nothing else.
//
// ngspice's input is also a scripting language, so the rules follow how ngspice 39 reads a
// file. Where that depends on its version or its compatibility mode, they cover every reading.
package screen

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Refusal says which line is refused, and why.
type Refusal struct {
	// File is empty for lines that were not read from a file.
	File string
	// Line counts from 1.
	Line  int
	Text  string
	Cause error
}

func (r *Refusal) Error() string {
	const longest = 120
	text := fmt.Sprintf("%.*q is refused: %v", longest, r.Text, r.Cause)
	if r.File == "" {
		return text
	}
	return fmt.Sprintf("%s:%d: %s", r.File, r.Line, text)
}

// kind is what a continuation line would continue.
type kind int

const (
	// closed is nothing that may be continued. ngspice would join the line to
	// a statement in another file, or make it part of a file's name.
	closed kind = iota
	definition
	model
	options
)

// directives are the dot commands that only define or select devices.
var directives = map[string]kind{
	".model": model, ".option": options, ".options": options, ".opt": options,
	".param": definition, ".params": definition, ".parameter": definition, ".parameters": definition, ".func": definition,
	".subckt": definition, ".macro": definition, ".global": definition, ".ic": definition, ".nodeset": definition,
	".if": definition, ".elseif": definition, ".else": closed, ".endif": closed, ".temp": closed,
	".ends": closed, ".eom": closed, ".endl": closed, ".end": closed,
	".prot": closed, ".protect": closed, ".unprot": closed, ".unprotect": closed,
	".inc": closed, ".incl": closed, ".include": closed, ".lib": closed,
}

// text is what one file holds.
type text struct {
	references []reference
	// options has the names of those that it sets.
	options []string

	// included is false for lines that stand in the deck itself.
	included bool
	open     kind
	section  string
	// modelHead is what follows the last .model, up to the line that gives its type.
	modelHead string
	// joined is set after a line that ends in \\, which ngspice joins to the next.
	joined bool
}

// Lines checks statements by themselves, and not the files that they name.
func Lines(lines []string) error {
	_, err := read("", slices.Values(lines))
	return err
}

func read(file string, lines iter.Seq[string]) (*text, error) {
	t, number := &text{included: file != ""}, 0
	for line := range lines {
		number++
		line = strings.TrimRight(line, "\r\n")
		if err := t.take(line, number); err != nil {
			return nil, &Refusal{file, number, strings.TrimSpace(line), err}
		}
	}
	return t, nil
}

var (
	// banner is a comment such as *#### or *## Title ##, in which ngspice finds no command.
	banner    = regexp.MustCompile(`^[*#]#([#*=\s-]*|#[\w\s#*=.,:()-]*|\s*)$`)
	directive = regexp.MustCompile(`^\.[a-z]*`)
	// micro makes a u of µ, in UTF-8 or Latin-1, as ngspice does once it has read all files.
	micro = strings.NewReplacer("µ", "u", "\xb5", "u")
)

func (t *text) take(raw string, number int) error {
	line := strings.TrimFunc(raw, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\x1a' })
	joined := t.joined
	t.joined = false
	switch {
	case strings.ContainsAny(raw, "\r\n\x00"):
		return errors.New("it holds a carriage return or a zero byte, which simulators read differently; save the file as plain text with LF or CRLF line ends")
	case line == "":
		t.joined = joined
		return nil
	case runsAsCommand(line) || runsAsCommand(strings.TrimLeft(raw, " \t")):
		return errors.New("ngspice runs a line that starts with *# as a command, and any line with # in second place can become one")
	case line[0] == '*':
		if len(line) > len("*spectre") && strings.EqualFold(line[:len("*spectre:")], "*spectre:") {
			return errors.New("such a comment is a statement to Spectre")
		}
		return nil
	case strings.ContainsFunc(line, func(r rune) bool { return r < ' ' && r != '\t' }):
		return errors.New("it holds a control character")
	}
	err := t.statement(line, number, joined)
	if t.joined = line[0] != '$' && strings.HasSuffix(line, `\\`); err == nil && t.joined && (t.open == closed || t.open == options) {
		return errors.New(`only a device, a .model, a .param or a .subckt may be continued with \\`)
	}
	return err
}

// runsAsCommand also holds for a device such as r#..., since ngspice drops an unused
// or faulty line by writing * over its first byte.
func runsAsCommand(line string) bool {
	if strings.HasPrefix(line, "µ") {
		line = micro.Replace(line)
	}
	if len(line) < 2 {
		return false
	}
	rest := line[1:]
	if line[0] != '*' {
		rest = strings.TrimLeft(rest, " \t")
	}
	return strings.HasPrefix(rest, "#") && !banner.MatchString(line)
}

func (t *text) statement(line string, number int, joined bool) error {
	lower := strings.ToLower(micro.Replace(line))
	switch first := lower[0]; {
	case first == '.' && joined:
		return errors.New(`a dot command cannot follow a line that ends in \\`)
	case first == '.':
		word := directive.FindString(lower)
		if err := t.directive(word, line, number); err != nil {
			return err
		}
		lower, t.modelHead = lower[len(word):], ""
	case first == '+' && t.open == closed:
		return errors.New("it continues no device, .model, .param, .subckt or .option of its own file")
	case first == '+':
		lower = lower[1:]
	case joined:
	case first == 'a':
		return errors.New("an A device is an XSPICE code model, which can read files and start programs")
	case strings.HasPrefix(lower, "simulator"):
		return errors.New("it switches to another simulator's language, which oscgen cannot check")
	case first >= 'b' && first <= 'z':
		t.open = definition
	case strings.IndexByte("$#;/", first) >= 0:
		return nil // a comment, which a continuation passes over
	default:
		t.open = closed // ngspice ignores the line
	}
	switch t.open {
	case options:
		names, err := optionNames(lower)
		t.options = append(t.options, names...)
		return err
	case model:
		return t.modelLine(lower)
	case closed, definition:
	}
	return nil
}

func (t *text) directive(word, line string, number int) error {
	var known bool
	switch t.open, known = directives[word]; {
	case word == ".control":
		return errors.New("a .control block runs commands")
	case word == ".title" && t.included:
		// ngspice heeds only the deck's own, where *ng_script would make every line a command.
	case !known:
		return fmt.Errorf("%s is not among the dot commands that only define devices", word)
	case word == ".endl":
		t.section = ""
	case word == ".lib" || strings.HasPrefix(word, ".inc"):
		r, err := parseReference(word == ".lib", line)
		if err != nil {
			return err
		}
		if r.opens = r.library && r.section == ""; r.opens {
			t.section = strings.ToLower(r.name)
		}
		r.line, r.within = number, t.section
		t.references = append(t.references, r)
	}
	return nil
}
