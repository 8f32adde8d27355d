package tomlfile

import (
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	brackets = strings.Repeat("[", 40)
	shallow  = []string{
		`a = "` + brackets + `\""`, `a = '` + brackets + `\'`, "# it's " + brackets, `a = ""`, `a = """"""`,
		"a = \"\"\"\\\"\"\"" + brackets + "\"\"\"\"", "a = '''it's " + brackets + "'''''", "a = [" + strings.Repeat("[1.5], ", 40) + "]",
	}
)

func TestOnlyRealNestingCounts(t *testing.T) {
	for _, text := range shallow {
		require.NoError(t, toml.Unmarshal([]byte(text), new(map[string]any)), text)
		assert.NoError(t, checkDepth(text), text)
		for _, deep := range []string{"b = " + brackets, "b = " + strings.Repeat("{b=", 40), strings.Repeat("b.", 40) + "b = 1"} {
			assert.EqualError(t, checkDepth(text+"\n"+deep), "line 2: the values or keys are nested too deeply", text)
		}
	}
}

// FuzzCheck demands that no text which the parser accepts hides the nesting that follows it.
func FuzzCheck(f *testing.F) {
	for _, text := range shallow {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if checkDepth(text) == nil && toml.Unmarshal([]byte(text), new(map[string]any)) == nil {
			require.Error(t, checkDepth(text+"\nb = "+brackets))
		}
	})
}
