package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// wideEncoding recognises UTF-16 and UTF-32 by their byte-order marks, and
// unmarked UTF-16 by the zero bytes of two leading ASCII characters.
func wideEncoding(s string) (wide encoding.Encoding, unitSize int) {
	switch {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"), strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), 4
	case strings.HasPrefix(s, "\xff\xfe"), strings.HasPrefix(s, "\xfe\xff"),
		len(s) >= 4 && s[0] != 0 && s[1] == 0 && s[2] != 0 && s[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), 2
	case len(s) >= 4 && s[0] == 0 && s[1] != 0 && s[2] == 0 && s[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), 2
	}
	return nil, 1
}

// decode turns raw bytes in t.Content into what [Text] promises.
func (t *Text) decode() error {
	s := t.Content
	if wide, unitSize := wideEncoding(s); wide != nil {
		decoded, err := wide.NewDecoder().String(s)
		if err != nil || len(s)%unitSize != 0 {
			return Errorf(t.Name, 0, "the UTF-%d text ends inside a character; the file is cut off", 8*unitSize)
		}
		s = decoded
	}
	s = strings.TrimLeft(s, "\ufeff")
	s = strings.TrimSuffix(s, "\x1a") // the end-of-file mark of DOS
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\r\n", "\n"), "\r\n", "\n")
	s = strings.ReplaceAll(s, "\r", "\n")
	if at := strings.IndexByte(s, 0); at >= 0 {
		return Errorf(t.Name, LineAt(s, at), "this is binary data, not text; unpack it or convert it to a text format")
	}
	if !utf8.ValidString(s) {
		line := LineAt(s, firstInvalidByte(s))
		t.Notes = append(t.Notes, fmt.Sprintf("line %d is not UTF-8, so its encoding was taken to be Windows-1252; if labels look wrong, save the file as UTF-8", line))
		s = fromWindows1252(s)
	}
	t.Content = withoutCodeFence(s)
	return nil
}

// fromWindows1252 converts the bytes that are not UTF-8. Each gets a character
// of its own, even the five that the code page leaves out, so that different
// labels stay different.
func fromWindows1252(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	for {
		at := firstInvalidByte(s)
		out.WriteString(s[:at])
		if at == len(s) {
			return out.String()
		}
		r := charmap.Windows1252.DecodeByte(s[at])
		if r == utf8.RuneError {
			r = rune(s[at])
		}
		out.WriteRune(r)
		s = s[at+1:]
	}
}

// withoutCodeFence blanks the Markdown fence around pasted text.
func withoutCodeFence(s string) string {
	const fence = "```"
	inside, closed := strings.CutSuffix(strings.TrimRight(s, " \n"), "\n"+fence)
	if start := strings.IndexByte(inside, '\n'); closed && start >= 0 && strings.HasPrefix(s, fence) {
		return s[start : len(inside)+1]
	}
	return s
}

func firstInvalidByte(s string) int {
	for at, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[at:], "\ufffd") {
			return at
		}
	}
	return len(s)
}

// LineAt returns the number of the line that holds the byte at an offset.
func LineAt(s string, offset int) int { return 1 + strings.Count(s[:offset], "\n") }
