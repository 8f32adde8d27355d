package ir

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBadJSONIsExplainedInTheFilesTerms(t *testing.T) {
	for want, edit := range map[string][2]string{
		`line 1: "version" has text where a whole number`:                     {`"version":1`, `"version":"1"`},
		`line 1: "title" has a number where text in quotes is needed`:         {`"title":"t"`, `"title":5`},
		`line 9: "weight" has a list where a finite number is needed`:         {`"weight":-2`, `"weight":[]`},
		`line 9: "weight" has 1e999 where a finite number is needed`:          {`"weight":-2`, `"weight":1e999`},
		`line 9: "from" has 2.5 where a whole number from -2147483648 to 214`: {`"from":2`, `"from":2.5`},
		`line 5: "bias" has true or false where an object is needed`:          {`{"x":1,"y":0}`, `true`},
		`line 13: "linear" has an object where a list is needed`:              {`"linear":[2]`, `"linear":{}`},
		`line 9: unknown field "wieght"`:                                      {`"weight":-2`, `"wieght":-2`},
		`unknown field "noise"`:                                               {`"weight":-2`, `"noise":-2`},
		`line 9: invalid character '\n' in string`:                            {`"weight":-2`, `"weight:-2`},
		`line 1: the file has a list where an object is needed`:               {versionOne, `[]`},
		`line 1: unexpected end of JSON input`:                                {versionOne, ``},
	} {
		_, err := ParseJSON([]byte(strings.Replace(versionOne, edit[0], edit[1], 1)))
		assert.Regexp(t, "^"+regexp.QuoteMeta(want), err)
	}
}

func TestNoWrongValueInTheIRShowsGosInternals(t *testing.T) {
	number := regexp.MustCompile(`-?\d[\d.]*`)
	for _, stored := range everyVersion {
		for _, span := range number.FindAllStringIndex(stored, -1) {
			for _, wrong := range []string{`"x"`, `[[]]`, `{"x":{}}`, `true`, `1e999`, `0.5`, `300`, `-1`} {
				if _, err := ParseJSON([]byte(stored[:span[0]] + wrong + stored[span[1]:])); err != nil {
					assert.NotRegexp(t, `json:|unmarshal|Go |struct|header|ir\.|int\d|float\d|%!|has  `, err.Error())
				}
			}
		}
	}
}
