package source

import (
	"regexp"
	"strconv"
	"strings"
)

// NumPyMagic starts a .npy file.
const NumPyMagic = "\x93NUMPY"

// isBinaryFormat recognises the formats whose bytes must not be decoded as text.
func isBinaryFormat(content string) bool {
	_, _, dimacs := DIMACSBinary(content)
	return dimacs || strings.HasPrefix(content, NumPyMagic)
}

var (
	preambleLength = regexp.MustCompile(`^(\d{1,9})\n[cp][ \t\n]`)
	problemLine    = regexp.MustCompile(`(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+`)
)

// DIMACSBinary splits a DIMACS binary graph, whose first line is the length of its preamble of text.
func DIMACSBinary(content string) (preamble, bits string, found bool) {
	match := preambleLength.FindStringSubmatch(content[:min(len(content), 16)])
	if match == nil {
		return "", "", false
	}
	length, _ := strconv.Atoi(match[1])
	rest := content[len(match[1])+1:]
	length = min(length, len(rest))
	return rest[:length], rest[length:], problemLine.MatchString(rest[:length])
}
