package check

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/oscgen/oscgen/behavioral/compare"
)

func TestCheckExplainsTheDrivenVerdict(t *testing.T) {
	run := func(sensitive bool, free, driven float64) *compare.Run {
		return &compare.Run{Sensitive: sensitive, RMS: free, DrivenRMS: &driven, Agreement: 1, TrustedCycles: 20, Oscillators: make([]compare.Oscillator, 1)}
	}
	for reason, run := range map[string]*compare.Run{
		"only the driven runs are judged: they are within":                       run(true, 40, 2),
		"only the driven runs are judged: they are outside":                      run(true, 2, 9),
		"within the limit, and the free runs that are not sensitive are within":  run(false, 2, 2),
		"within the limit, and the free runs that are not sensitive are outside": run(false, 9, 2),
		"outside the limit, and the free runs that are not sensitive are within": run(false, 2, 9),
	} {
		var text strings.Builder
		summary := compare.Summarize([]*compare.Run{run})
		(&Report{Summary: &summary}).writeFigures(&text)
		assert.Contains(t, text.String(), reason)
		assert.Equal(t, summary.Pass, !strings.Contains(text.String(), "outside"), reason)
		assert.Regexp(t, `driven +1 +\d\.0° rms`, text.String())
		assert.NotContains(t, text.String(), "saddles", "they are no part of this verdict")
	}
}
