package tomlfile

import (
	"fmt"
	"regexp"
	"strings"
)

// inert matches strings and comments, in which brackets and dots mean nothing.
var inert = regexp.MustCompile(`"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*`)

// checkDepth returns an error that names the first line with too many open brackets, or too many dots in a key.
func checkDepth(text string) error {
	const deepest = 16
	depth, dots := 0, 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"', '\'', '#':
			span := inert.FindStringIndex(text[at:])
			if span == nil || span[0] != 0 {
				return nil // the parser stops at this unfinished string
			}
			at += span[1] - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '.':
			dots++
		case '\n', ',', '=':
			dots = 0
		}
		if max(depth, dots) > deepest {
			return fmt.Errorf("line %d: the values or keys are nested too deeply", 1+strings.Count(text[:at], "\n"))
		}
	}
	return nil
}
