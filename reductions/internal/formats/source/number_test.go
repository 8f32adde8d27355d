package source

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestParseNumberAgreesWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringMatching(`[-+]?([0-9]{1,12}\.?|\.[0-9])[0-9]{0,3}([eE]-[0-9])?`).Draw(t, "number")
		want, err := strconv.ParseFloat(s, 64)
		require.NoError(t, err)
		got, err := ParseNumber(s)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	})
}

func TestParseNumberRefuses(t *testing.T) {
	for _, s := range []string{"", "-", ".", "--1", "1.2.3", "1e", "e1", "0x10", "1_000", "nan", "-Inf", "1-", "(1)", "9007199254740992", "-1e16"} {
		_, err := ParseNumber(s)
		assert.Error(t, err, s)
	}
}
