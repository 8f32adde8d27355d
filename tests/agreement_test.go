package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral/compare"
)

type checked struct {
	Pass      bool
	Agreement float64 `json:"state_agreement"`
	RMS       float64 `json:"phase_rms_deg"`
	Causes    []string
	Runs      []*compare.Run
}

func TestCheckPassesOnOscgensOwnDeck(t *testing.T) {
	for _, output := range []string{"retimed", "analog"} {
		t.Run(output, func(t *testing.T) {
			var c checked
			assert.Zero(t, oscgenJSON(t, &c, "check", example("clique"), "--output", output))
			assert.True(t, c.Pass)
			assert.Positive(t, c.RMS)
			assert.LessOrEqual(t, c.RMS, 5.0)
			assert.GreaterOrEqual(t, c.Agreement, 0.95)
		})
	}
}

// With seed 1, a free oscillator creeps off a saddle at a time that the start hardly moves, and the coupling does.
func TestASlowSaddleIsMarkedSensitive(t *testing.T) {
	t.Parallel()
	var c checked
	assert.Zero(t, oscgenJSON(t, &c, "check", small("max-cut"), "--phases", "2", "--runs", "1"))
	assert.True(t, c.Runs[0].Sensitive)
}

func TestCheckPassesOnTheStoredDeckOfTheREADME(t *testing.T) {
	t.Parallel()
	succeed(t, "check", example("clique"), "--deck", filepath.Join(filepath.Dir(example("clique")), "net.cir"))
}

func flipCoupling(deck string) string {
	return regexp.MustCompile(`(?m)^Rc\S+ qn?`).ReplaceAllStringFunc(deck, func(start string) string {
		if flipped, inverted := strings.CutSuffix(start, "n"); inverted {
			return flipped
		}
		return start + "n"
	})
}

func weakenCoupling(deck string) string {
	return couplingValue.ReplaceAllStringFunc(deck, func(line string) string {
		cut := strings.LastIndexByte(line, ' ') + 1
		ohms, _ := strconv.ParseFloat(line[cut:], 64)
		return line[:cut] + strconv.FormatFloat(10*ohms, 'g', 6, 64)
	})
}

func TestCheckNamesTheFaultInAnEditedDeck(t *testing.T) {
	for _, name := range []string{"clique", "coloring"} {
		for cause, edit := range map[string]func(string) string{
			"":                              func(deck string) string { return deck + "* a designer's remark\n" },
			"coupling polarity is flipped":  flipCoupling,
			"Rc resistors may be too large": weakenCoupling,
			"pump frequency is +5.0 % off": func(deck string) string {
				return strings.Replace(deck, "Vtone tone 0 sin(0 1 {3*f0}", "Vtone tone 0 sin(0 1 {3.15*f0}", 1)
			},
		} {
			t.Run(name+" "+cause, func(t *testing.T) {
				t.Parallel()
				var c checked
				status := oscgenJSON(t, &c, "check", small(name), "--deck", saved(t, "net.cir", edit(succeed(t, "spice", small(name), "--seed", "2"))))
				assert.Equal(t, uint64(2), c.Runs[0].Seed)
				assert.Equal(t, cause == "", c.Pass, c.Causes)
				assert.Equal(t, cause == "", status == 0)
				assert.Contains(t, strings.Join(c.Causes, "\n"), cause)
			})
		}
	}
}

func TestCheckAndDecodeRefuseACutOffRawFile(t *testing.T) {
	t.Parallel()
	file, flags := small("potts"), []string{"--noise", "0", "--seed", "2"}
	folder := filepath.Dir(saved(t, "net.cir", succeed(t, append([]string{"spice", file}, flags...)...)))
	require.Zero(t, execute(t, folder, "ngspice", "-b", "-r", "net.raw", "net.cir").Status)
	whole := filepath.Join(folder, "net.raw")
	assert.Contains(t, succeed(t, append([]string{"check", file, "--raw", whole}, flags...)...), "PASS")

	data, err := os.ReadFile(whole)
	require.NoError(t, err)
	half := saved(t, "half.raw", string(data[:len(data)/2]))
	r := oscgen(t, "", append([]string{"check", file, "--raw", half}, flags...)...)
	assert.Equal(t, 3, r.Status)
	assert.Regexp(t, "FAIL.*\nlikely cause: .*cut off", r.Stdout)
	r = oscgen(t, "", "decode", file, half)
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr, "cut off")
	assert.Contains(t, oscgen(t, "", "decode", example("clique"), whole).Stderr, "another network")
}

// agreement gathers checks of several problems, for each kind of output.
type agreement map[string][]*compare.Run

func (a agreement) add(t *testing.T, file string, seeds int) {
	for _, output := range []string{"retimed", "analog"} {
		var c checked
		oscgenJSON(t, &c, "check", file, "--output", output, "--runs", strconv.Itoa(seeds))
		s := compare.Summarize(c.Runs)
		t.Logf("%s, %d oscillators: %+v; all %+v", output, len(c.Runs[0].Oscillators), s.Robust, s.All)
		a[output] = append(a[output], c.Runs...)
	}
}

func (a agreement) judge(t *testing.T) {
	a["both"] = slices.Concat(a["retimed"], a["analog"])
	for _, output := range []string{"retimed", "analog", "both"} {
		s := compare.Summarize(a[output])
		t.Logf("%s: not sensitive %+v; all %+v", output, s.Robust, s.All)
		assert.Positive(t, s.Robust.Runs)
		assert.True(t, s.Pass, output)
	}
}

func TestLongAgreementOverTheSuite(t *testing.T) {
	long(t)
	all := agreement{}
	files, err := filepath.Glob(small("*"))
	require.NoError(t, err)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) { all.add(t, file, 5) })
	}
	all.judge(t)
}

func TestLongAgreementOnRandomInstances(t *testing.T) {
	long(t)
	all := agreement{}
	for i, size := range []int{8, 16, 30} {
		seed := uint64(100 + i)
		for _, p := range []puzzle{randomClique(t, size, seed), randomColoring(t, size, 11*size/6, seed), randomSAT(t, 4+size/8, size-2, seed)} {
			t.Run(p.name, func(t *testing.T) { all.add(t, p.file, 5) })
		}
	}
	all.judge(t)
}

func TestLongSuccessRatesAgreeWithNoise(t *testing.T) {
	long(t)
	for _, name := range []string{"clique", "max-cut", "coloring", "subset-sum", "knapsack"} {
		t.Run(name, func(t *testing.T) { t.Log(succeed(t, "check", small(name), "--noisy", "--runs", "30")) })
	}
}
