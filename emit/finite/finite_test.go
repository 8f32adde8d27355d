package finite

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyAStatementsNumbersCount(t *testing.T) {
	for text, passes := range map[string]bool{
		"R1 a b +Infe-9223372036854775808\n": false, ".ic v(a)=NaN\n": false, "x = -Inf.0e3; // a\n": false,
		"* vertex NaN\necho \"x0 : +Inf\"\nx = 1.0; // NaN\nXNaND a b Infra\n": true,
	} {
		for cut := range len(text) {
			w := NewWriter(io.Discard)
			_, first := io.WriteString(w, text[:cut])
			_, second := io.WriteString(w, text[cut:])
			assert.Equal(t, passes, first == nil && second == nil, "%q cut at %d", text, cut)
		}
	}
}
