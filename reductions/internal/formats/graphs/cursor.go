package graphs

import (
	"strings"

	"github.com/oscgen/oscgen/reductions/internal/formats/scan"
)

// cursor walks a text whose tokens pay no heed to lines, and keeps the parser's line number.
type cursor struct {
	parser *scan.Parser
	text   string
}

// take moves on by some bytes and returns them.
func (c *cursor) take(length int) string {
	taken := c.text[:length]
	c.text = c.text[length:]
	c.parser.Line += strings.Count(taken, "\n")
	return taken
}

// skipSpace reports whether any text is left.
func (c *cursor) skipSpace() bool {
	for c.text != "" {
		size := scan.SpaceAt(c.text, 0)
		if c.text[0] == '\n' {
			size = 1
			c.parser.Line++
		} else if size == 0 {
			return true
		}
		c.text = c.text[size:]
	}
	return false
}

func (c *cursor) skipLine() {
	line, _, _ := strings.Cut(c.text, "\n")
	c.text = c.text[len(line):]
}

// isLetter counts the underscore and all that is not ASCII as letters.
func isLetter(c byte) bool { return c|0x20-'a' < 26 || c == '_' || c >= 0x80 }

func isDigit(c byte) bool { return c-'0' <= 9 }
