package tests

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const touchingModels = "* models\n.control\nshell touch $DIR/marker\n.endc\n"

// profileWith returns a profile of the first release with a further card.
func profileWith(t *testing.T, card string) string {
	t.Helper()
	return strings.Replace(fileText(t, "released", "v1", "profile.toml"), "\ncards = [", "\ncards = ['"+card+"', ", 1)
}

// strangersFolder holds a problem.toml that names the profile, and any other files.
func strangersFolder(t *testing.T, profile string, others map[string]string) string {
	t.Helper()
	files := map[string]string{"profile.toml": profile, "problem.toml": "problem = \"clique\"\nedges = [[1, 2], [2, 3]]\n[circuit]\nprofile = \"profile.toml\"\n[schedule]\nduration = 0.1\n"}
	maps.Copy(files, others)
	return folderOf(t, files)
}

func TestNoCommandRunsAStrangersControlBlock(t *testing.T) {
	t.Parallel()
	for _, command := range []string{
		"solve problem.toml --engine ngspice --runs 1", "regress . --update", "check problem.toml --runs 1",
		"sweep problem.toml --engine ngspice --runs 1", "sweep problem.toml --supply 1.7 --runs 1",
		"calibrate --profile profile.toml --phases 2 --output analog",
		"spice problem.toml", "spice problem.toml --supply 1.7", "spice problem.toml --bundle out --simulate",
	} {
		t.Run(command, func(t *testing.T) {
			folder := strangersFolder(t, profileWith(t, `.include "$DIR/a.sp"`), map[string]string{"a.sp": ".include sub/b.sp\n", "sub/b.sp": touchingModels})
			r := oscgen(t, folder, strings.Fields(command)...)
			assert.NoFileExists(t, filepath.Join(folder, "marker"))
			assert.Equal(t, map[bool]int{false: 2, true: 3}[strings.HasPrefix(command, "regress")], r.Status)
			assert.Contains(t, r.Stdout+r.Stderr, `sub/b.sp:2: ".control" is refused: a .control block runs commands`)
		})
	}
}

func TestNoDeckRunsWhatAProfileHides(t *testing.T) {
	t.Parallel()
	copied := strings.Replace(profileWith(t, ".param x=1"), "\ncards = [", "\nunwrap = [\"$DIR/a.sp\"]\ncards = [", 1)
	for name, c := range map[string]struct{ profile, models, want string }{
		"back-quotes":     {profileWith(t, ".option rawfile=\"`touch marker`\""), "", `profile\.toml: line \d+: process: card .* rawfile is not among the options`},
		"a path":          {profileWith(t, ".option rawfile=marker"), "", `profile\.toml: line \d+: process: card .* rawfile is not among the options`},
		"unknown option":  {profileWith(t, ".option reltol=1e-3 sourcepath=elsewhere"), "", `profile\.toml: line \d+: process: card .* sourcepath is not among the options`},
		"micro sign":      {profileWith(t, `.include "$DIR/a.sp"`), "*\n.subckt unused a b\nµ#shell touch marker\n.ends\n", `a\.sp:3: .*# in second place`},
		"command comment": {profileWith(t, `.lib "$DIR/a.sp" tt`), ".lib tt\n*#shell touch marker\n.endl\n", `a\.sp:2: .* runs a line that starts with \*# as a command`},
		"relative file":   {profileWith(t, ".include a.sp"), touchingModels, `a\.sp:2: `},
		"copied models":   {copied, ".model nch nmos level=1\n.model x numd\n", `a\.sp:2: .*CIDER`},
	} {
		t.Run(name, func(t *testing.T) {
			folder := strangersFolder(t, c.profile, map[string]string{"a.sp": c.models})
			r := oscgen(t, folder, "spice", "problem.toml", "-o", "net.cir")
			execute(t, folder, "ngspice", "-b", "net.cir")
			assert.NoFileExists(t, filepath.Join(folder, "marker"))
			assert.Equal(t, 2, r.Status)
			assert.Regexp(t, c.want, r.Stderr)
		})
	}
}

func TestADesignersCellOnlyDefinesDevices(t *testing.T) {
	t.Parallel()
	cell := fileText(t, root, "docs", "five-stage-ring.spice")
	for want, edited := range map[string]string{
		"line 2: .*# in second place": ".subckt unused a b\nr#shell touch marker\n.ends\n" + cell,
		"line 9: .*XSPICE code model": strings.Replace(cell, "Ca a vss", "Aa a vss", 1),
		"must be a name with a numbe": strings.Replace(cell, "drive=1", "drive=1 k=tcleval([pwd])", 1),
	} {
		r := oscgen(t, "", "calibrate", "--cell", saved(t, "cell.spice", edited), "--state", "a,b,c,d", "--ngspice", "no-such-program")
		assert.Equal(t, 2, r.Status)
		assert.Regexp(t, `cell\.spice: .*`+want, r.Stderr)
	}
}

func TestTheKitsAndTheDocumentedCellPassTheScreen(t *testing.T) {
	t.Parallel()
	for _, kit := range kits {
		assert.Contains(t, succeed(t, inKit(t, kit, "spice", pathOfThree(t))...), kitModels(t, kit))
	}
	// Only a cell that has passed gets as far as the simulator.
	r := oscgen(t, "", "calibrate", "--cell", filepath.Join(root, "docs", "five-stage-ring.spice"), "--state", "a,b,c,d", "--ngspice", "no-such-program")
	assert.Contains(t, r.Stderr, "no-such-program")
}

func TestAStrangersSpiceinitIsNeverRunAndIsNamed(t *testing.T) {
	t.Parallel()
	folder := strangersFolder(t, profileWith(t, ".option reltol=1e-3"), map[string]string{".spiceinit": "set ngbehavior=hsa\nshell touch $DIR/marker\n"})
	assert.Contains(t, oscgen(t, folder, "regress", ".", "--update").Stdout, "1 updated")
	assert.NoFileExists(t, filepath.Join(folder, "marker"))
	assert.Contains(t, oscgen(t, folder, "spice", "problem.toml").Stderr, "warning: .spiceinit:2: ")
}

func TestAnUpdateOverwritesNothingThroughALink(t *testing.T) {
	t.Parallel()
	notes, folder := saved(t, "notes.txt", "mine"), folderOf(t, map[string]string{"problem.toml": pathProblem})
	require.NoError(t, os.Symlink(notes, filepath.Join(folder, "net.cir")))
	assert.Contains(t, oscgen(t, folder, "regress", ".", "--update", "--no-run").Stdout, "neither a file nor a link to a deck")
	assert.True(t, fileText(t, notes) == "mine")
}

func TestModelsGetTheSettingsThatTheyNeed(t *testing.T) {
	t.Parallel()
	// Only ngspice's PSpice mode takes a .lib without a section.
	profile, models := profileWith(t, `.lib "$DIR/a.sp"`), map[string]string{"a.sp": ".param x=1\n"}
	solve := func(profile string, flags ...string) result {
		return oscgen(t, strangersFolder(t, profile, models), append([]string{"solve", "problem.toml", "--engine", "ngspice", "--runs", "1"}, flags...)...)
	}
	assert.Contains(t, solve(profile).Stderr, "ngspice failed")
	assert.Contains(t, []int{0, 3}, solve(profile, "--ngspice-set", "ngbehavior=ps", "--ngspice-set", "ng_nomodcheck").Status)
	assert.Contains(t, solve(profile, "--ngspice-set", "rawfile=marker").Stderr, "not a known ngspice setting")

	keyed := strings.Replace(profile, "\ncards = [", "\nngspice_settings = [\"ngbehavior=ps\"]\ncards = [", 1)
	assert.Contains(t, solve(keyed).Stderr, "needs `version = 6`")
	keyed = strings.Replace(keyed, "version = 1", "version = 6", 1)
	assert.Contains(t, []int{0, 3}, solve(keyed).Status)
	assert.Contains(t, solve(strings.Replace(keyed, "ngbehavior=ps", "unixcom", 1)).Stderr, "not a known ngspice setting")
}

func TestCasesStoredWithEarlierDecksStillPass(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"clique", "sat", "knapsack"} {
		stored := filepath.Dir(example(name))
		deck := fileText(t, stored, "net.cir")
		require.NotEqual(t, deck, withoutSettings(deck))
		files := map[string]string{"problem.toml": fileText(t, stored, "problem.toml"), "expected.toml": fileText(t, stored, "expected.toml"), "net.cir": withoutSettings(deck)}
		folder := folderOf(t, files)
		assert.Contains(t, succeed(t, "regress", folder, "--no-run"), "1 not run")
		succeed(t, "regress", folder, "--no-run", "--update")
		assert.Equal(t, deck, fileText(t, folder, "net.cir"))

		files["net.cir"] = strings.Replace(deck, "reltol=1e-3", "reltol=1e-2", 1)
		assert.Contains(t, oscgen(t, "", "regress", folderOf(t, files), "--no-run").Stdout, "stale")
	}
}

func TestDeeplyNestedFilesGetAClearError(t *testing.T) {
	t.Parallel()
	deep := "version = 1\nx = " + strings.Repeat("[", 5_000_000)
	r := oscgen(t, strangersFolder(t, deep, nil), "solve", "problem.toml")
	assert.Equal(t, 2, r.Status)
	assert.Contains(t, r.Stderr[:min(len(r.Stderr), 200)], "profile.toml: line 2: the values or keys are nested too deeply")
	r = oscgen(t, folderOf(t, map[string]string{"problem.toml": pathProblem, "expected.toml": deep}), "regress", ".")
	assert.Contains(t, r.Stdout, "expected.toml: line 2: the values or keys are nested too deeply")
}

func TestTinyWeightsGiveTheUsualDeckOrARefusal(t *testing.T) {
	t.Parallel()
	cut := func(first, others string) string {
		return saved(t, "p.toml", "problem = \"max-cut\"\nedges = [[1, 2, "+first+"], [2, 3, "+others+"], [3, 4, "+others+"]]\n")
	}
	comments := regexp.MustCompile(`(?m)^\*.*\n`)
	assert.Equal(t, comments.ReplaceAllString(succeed(t, "spice", cut("1", "1")), ""), comments.ReplaceAllString(succeed(t, "spice", cut("1e-149", "1e-149")), ""))
	bundle := filepath.Join(t.TempDir(), "bundle")
	for _, file := range []string{cut("5e-324", "5e-324"), cut("1e-200", "1e-200"), cut("1e-305", "1")} {
		for _, command := range [][]string{{"spice"}, {"veriloga"}, {"spice", "--bundle", bundle}} {
			r := oscgen(t, "", append(command, file)...)
			assert.Equal(t, 2, r.Status, command)
			assert.Contains(t, r.Stderr, "a circuit cannot be sized for one below 1e-150")
		}
		succeed(t, "solve", file, "--runs", "4")
	}
	_, err := os.Stat(bundle)
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestAnOverflowNeverReachesANetlist(t *testing.T) {
	t.Parallel()
	profile := regexp.MustCompile(`summing_resistance = .*`).ReplaceAllString(profileWith(t, ".param x=1"), "summing_resistance = 1.7e308")
	for _, command := range []string{"spice", "veriloga"} {
		r := oscgen(t, strangersFolder(t, profile, nil), command, "problem.toml")
		assert.NotZero(t, r.Status)
		assert.Contains(t, r.Stderr, "too large or too small to be worked out")
		assert.False(t, strings.Contains(r.Stdout, "+Inf"))
	}
}
