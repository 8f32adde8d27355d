package tests

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/spice/ngspice"
)

var kits = []string{"gf180mcu", "sky130"}

// kitModels returns the folder in which setup-kits.sh puts a kit.
func kitModels(t *testing.T, kit string) string {
	t.Helper()
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	folder := filepath.Join(cache, "oscgen", "kits", kit)
	require.DirExists(t, folder, "run tests/setup-kits.sh")
	return folder
}

func inKit(t *testing.T, kit string, args ...string) []string {
	t.Helper()
	return append(args, "--profile", kit, "--models", kitModels(t, kit))
}

// pathOfThree has one largest independent set, {1, 3}.
func pathOfThree(t *testing.T) string {
	return saved(t, "path.toml", "problem = \"independent-set\"\nedges = [[1, 2], [2, 3]]\n")
}

func TestKitsFollowTheModel(t *testing.T) {
	for _, kit := range kits {
		var report struct {
			Pass bool
			Runs []struct {
				Answer struct{ Objective float64 } `json:"circuit_answer"`
			}
		}
		oscgenJSON(t, &report, inKit(t, kit, "check", pathOfThree(t), "--runs", "1", "--duration", "1.5")...)
		assert.True(t, report.Pass, kit)
		require.Len(t, report.Runs, 1)
		assert.Positive(t, report.Runs[0].Answer.Objective, kit)
	}
}

// The profile takes SKY130's models out of their subcircuits, which must change no current.
func TestUnwrappedModelsAreTheKits(t *testing.T) {
	folder := kitModels(t, "sky130")
	profile, err := emit.BuiltInProfile("sky130")
	require.NoError(t, err)
	profile, err = profile.WithModels(folder)
	require.NoError(t, err)
	cards, err := profile.ModelCards()
	require.NoError(t, err)
	currents := func(models []string, instance, suffix string) (amperes []float64) {
		deck := "currents\n" + strings.Join(models, "\n") + "\n"
		for _, device := range [][2]string{{"n", "1.8"}, {"p", "-1.8"}} {
			deck += fmt.Sprintf("V%s %[1]s 0 %s\n%s%[1]s %[1]s %[1]s 0 0 sky130_fd_pr__%[1]sfet_01v8%[4]s w=2e-6 l=0.15e-6 nrd=0 nrs=0\n", device[0], device[1], instance, suffix)
		}
		plot, err := ngspice.Simulator{}.Run(t.Context(), func(w io.Writer) error {
			_, err := io.WriteString(w, deck+".tran 1e-9 2e-9\n.end\n")
			return err
		}, nil)
		require.NoError(t, err)
		return []float64{plot.Signal("i(vn)")[0], plot.Signal("i(vp)")[0]}
	}
	wrapped := append([]string{}, cards[:len(profile.Process.Cards)]...)
	for _, device := range []string{"nfet_01v8", "pfet_01v8"} {
		wrapped = append(wrapped, fmt.Sprintf(`.include "%s/cells/%s/sky130_fd_pr__%[2]s__tt.pm3.spice"`, folder, device))
	}
	assert.InEpsilonSlice(t, currents(wrapped, "X", ""), currents(cards, "M", "__model"), 1e-9)
}

// wrappedKit is the generic process as a kit of subcircuits that take micrometres.
func wrappedKit(t *testing.T) (profile, models string) {
	t.Helper()
	p := emit.DefaultProfile()
	models = saved(t, "kit.spice", strings.Join(p.Process.Cards, "\n")+`
.subckt nfet d g s b w=1 l=1
M1 d g s b nch w={w*1e-6} l={l*1e-6}
.ends
.subckt pfet d g s b w=1 l=1
M1 d g s b pch w={w*1e-6} l={l*1e-6}
.ends
`)
	p.Process = emit.Process{
		Supply: 1.8, Temperature: 27, NMOS: "nfet", PMOS: "pfet", Instance: "X", LengthUnit: 1e-6,
		Models: ".", Cards: []string{`.include "${models}/kit.spice"`},
	}
	var text strings.Builder
	require.NoError(t, p.WriteTOML(&text))
	profile = filepath.Join(filepath.Dir(models), "kit.toml")
	require.NoError(t, os.WriteFile(profile, []byte(text.String()), 0o600))
	return profile, models
}

func TestAKitOfSubcircuitsInMicrometres(t *testing.T) {
	profile, models := wrappedKit(t)
	problem := pathOfThree(t)
	succeed(t, "check", problem, "--runs", "1", "--duration", "1.5", "--profile", profile)

	sweep := []string{"sweep", problem, "--runs", "1", "--profile", profile, "--dir", t.TempDir()}
	oscgen(t, "", sweep...)
	assert.Contains(t, oscgen(t, "", sweep...).Stderr, "resuming")
	// A subcircuit that declares m and does nothing with it.
	deaf := strings.ReplaceAll(fileText(t, models), "w=1 l=1", "w=1 l=1 m=1")
	require.NoError(t, os.WriteFile(models, []byte(deaf), 0o600))
	assert.NotContains(t, oscgen(t, "", sweep...).Stderr, "resuming", "results of other models must not be reused")
	r := oscgen(t, "", "calibrate", "--profile", profile, "--phases", "2", "--output", "analog")
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr, "nfet ignores m=")
}

func TestAKitWithoutItsModelsIsRefused(t *testing.T) {
	for message, flags := range map[string][]string{
		"--models DIR":                {"--profile", "sky130"},
		"is not in this folder":       {"--profile", "gf180mcu", "--models", t.TempDir()},
		`unknown corner "tt"`:         inKit(t, "gf180mcu", "--corner", "tt"),
		"goes with a kit's profile":   {"--models", t.TempDir()},
		"at least twice the smallest": {"--min-resistance", "100k", "--max-resistance", "150k"},
		`"1m" is not a number`:        {"--max-resistance", "1m"},
	} {
		r := oscgen(t, "", append([]string{"spice", example("clique")}, flags...)...)
		assert.Equal(t, 2, r.Status, message)
		assert.Contains(t, r.Stderr, message)
		assert.Empty(t, r.Stdout)
	}
}

func TestKitsSolveTheClique(t *testing.T) {
	long(t)
	for _, kit := range kits {
		points := sweepPoints(t, inKit(t, kit, example("clique"), "--engine", "ngspice", "--target", "4", "--runs", "16")...)
		assert.GreaterOrEqual(t, points[0].Successes, 8, kit)
		succeed(t, inKit(t, kit, "check", example("clique"))...)
	}
}

func TestKitProfilesMatchAFreshCalibration(t *testing.T) {
	long(t)
	for _, kit := range kits {
		fresh, err := emit.ParseProfile([]byte(succeed(t, inKit(t, kit, "calibrate")...)))
		require.NoError(t, err)
		builtIn, err := emit.BuiltInProfile(kit)
		require.NoError(t, err)
		assert.InDelta(t, builtIn.ClauseCell.PushGain, fresh.ClauseCell.PushGain, 0.03)
		assert.InDelta(t, builtIn.ClauseCell.WavePhase, fresh.ClauseCell.WavePhase, 0.03)
		for _, got := range fresh.Cells {
			want, err := builtIn.Only(got.Coupling).Cell(got.Phases, got.Output)
			require.NoError(t, err)
			assert.InEpsilon(t, want.RingCapacitance, got.RingCapacitance, 0.002)
			assert.InEpsilonSlice(t, []float64{want.CouplingGain, want.PumpGain}, []float64{got.CouplingGain, got.PumpGain}, 0.02)
		}
	}
}
