package tomlfile

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestErrorsNameNoGoType(t *testing.T) {
	for text, want := range map[string]string{
		`n = "1"`:   `line 1: "n" has text in quotes where a whole number is needed`,
		`x = [1]`:   `line 1: "x" has a list where a number is needed`,
		`[list]`:    `line 1: "list" has a table where a list is needed`,
		`[[table]]`: `line 1: "table" has a list of tables where a table is needed`,
		`x = 1e999`: `line 1: 1e999 is out of range`,
		`a b`:       `line 1: expected '.' or '=', but got 'b' instead`,
	} {
		var file struct {
			N     int
			X     float64
			List  []string
			Table struct{ N int }
		}
		_, err := Decode(text, &file)
		assert.EqualError(t, err, want)
	}
}
