// Package tomlfile decodes profiles and regression cases, which may come from anyone.
package tomlfile

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"
)

var (
	place    = regexp.MustCompile(`^toml: (line \d+)(?: \(last key ("(?:[^"\\]|\\.)*")\))?: `)
	mismatch = regexp.MustCompile(`^incompatible types: TOML value has type (.+); destination has type (.+)$`)
	noTable  = regexp.MustCompile(`^type mismatch for .*: expected table but found (.+)$`)
	tooLarge = regexp.MustCompile(` for u?(int|float)\d*$`)
	kinds    = map[string]string{
		"string": "text in quotes", "int64": "a whole number", "integer": "a whole number", "float64": "a decimal number", "float": "a number",
		"bool": "true or false", "boolean": "true or false", "[]any": "a list", "slice": "a list",
		"map[string]any": "a table", "map": "a table", "[]map[string]any": "a list of tables",
	}
)

// Decode is [toml.Decode], but it refuses nesting that would overflow the parser's stack, and its errors name no Go types.
func Decode(text string, value any) (toml.MetaData, error) {
	if err := checkDepth(text); err != nil {
		return toml.MetaData{}, err
	}
	meta, err := toml.Decode(text, value)
	return meta, plain(err)
}

// plain rewords an error of the decoder. It returns any other error, and nil, as it is.
func plain(err error) error {
	if err == nil {
		return nil
	}
	at := place.FindStringSubmatch(err.Error())
	if at == nil {
		return err
	}
	line, key, cause := at[1], at[2], strings.TrimPrefix(err.Error(), at[0])
	if m := mismatch.FindStringSubmatch(cause); m != nil {
		cause = key + " has " + kind(m[1]) + " where " + kind(m[2]) + " is needed"
	} else if m := noTable.FindStringSubmatch(cause); m != nil {
		cause = key + " has " + kind(m[1]) + " where a table is needed"
	}
	return errors.New(line + ": " + tooLarge.ReplaceAllString(cause, ""))
}

func kind(goType string) string { return cmp.Or(kinds[goType], "another kind of value") }
