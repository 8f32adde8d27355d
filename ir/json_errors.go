package ir

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strings"
)

// withLine words an error of the JSON decoder in the file's terms, and adds the line.
func withLine(data []byte, err error) error {
	at := func(offset int, cause string) error {
		return fmt.Errorf("line %d: %s", 1+bytes.Count(data[:min(offset, len(data))], []byte("\n")), cause)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		// The offset lies after the byte at fault, which may be a line end.
		return at(max(int(syntax.Offset)-1, 0), syntax.Error())
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return at(int(mismatch.Offset), describeMismatch(mismatch))
	}
	cause := strings.TrimPrefix(err.Error(), "json: ")
	// The decoder gives no place for an unknown key, and one that stands in several places may be right in some.
	if key, unknown := strings.CutPrefix(cause, "unknown field "); unknown {
		if places := regexp.MustCompile(regexp.QuoteMeta(key)+`\s*:`).FindAllIndex(data, 2); len(places) == 1 {
			return at(places[0][0], cause)
		}
	}
	return errors.New(cause)
}

func describeMismatch(mismatch *json.UnmarshalTypeError) string {
	place := "the file"
	if path := mismatch.Field; path != "" {
		// The rest of the path may name Go's embedded structs.
		place = fmt.Sprintf("%q", path[strings.LastIndex(path, ".")+1:])
	}
	found := map[string]string{"array": "a list", "object": "an object", "string": "text", "number": "a number", "bool": "true or false"}[mismatch.Value]
	if number, ok := strings.CutPrefix(mismatch.Value, "number "); ok {
		found = fmt.Sprintf("%.40s", number)
	}
	return fmt.Sprintf("%s has %s where %s is needed", place, found, jsonKind(mismatch.Type))
}

// jsonKind says what a file must hold for a value of this type.
func jsonKind(t reflect.Type) string {
	switch value := reflect.Zero(t); {
	case value.CanInt():
		least := int64(-1) << (t.Bits() - 1)
		return fmt.Sprintf("a whole number from %d to %d", least, ^least)
	case value.CanUint():
		return fmt.Sprintf("a whole number from 0 to %d", ^uint64(0)>>(64-t.Bits()))
	case value.CanFloat():
		return "a finite number"
	case t.Kind() == reflect.String:
		return "text in quotes"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return "a list"
	}
	return "an object"
}
