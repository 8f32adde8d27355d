package screen

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// files maps names to contents, in which $DIR is their folder. A content of "-> target" makes a symbolic link.
type files map[string]string

// write makes the files, and returns their folder and a card that includes top.sp.
func (f files) write(t *testing.T) (folder string, cards []string) {
	t.Helper()
	folder, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	for name, content := range f {
		path, content := filepath.Join(folder, name), strings.ReplaceAll(content, "$DIR", folder)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		if target, isLink := strings.CutPrefix(content, "-> "); isLink {
			require.NoError(t, os.Symlink(target, path))
		} else {
			require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		}
	}
	return folder, []string{`.include "` + folder + `/top.sp"`}
}

const (
	touch   = "shell touch marker\n"
	control = "* models\n.control\n" + touch + ".endc\n"
)

// Each case first shows, by a marker file, that ngspice does run it. The working folder is run/.
func TestWhatNgspiceWouldRunIsRefused(t *testing.T) {
	for name, c := range map[string]struct {
		files files
		where string
	}{
		"control block":         {files{"top.sp": control}, "top.sp:2: "},
		"case and indent":       {files{"top.sp": " \t.CoNtRoLs\n" + touch + ".endc\n"}, "top.sp:1: "},
		"CRLF":                  {files{"top.sp": strings.ReplaceAll(control, "\n", "\r\n")}, "top.sp:2: "},
		"CR inside a word":      {files{"top.sp": "*\r#" + touch}, "top.sp:1: "},
		"pre command":           {files{"top.sp": ".control\npre_" + touch + ".endc\n"}, "top.sp:1: "},
		"command comment":       {files{"top.sp": "*\n  *#" + touch}, "top.sp:2: "},
		"ignored line":          {files{"top.sp": "*\n=#" + touch}, "top.sp:2: "},
		"unused device":         {files{"top.sp": "*\n.subckt unused a b\nx#" + touch + ".ends\n"}, "top.sp:3: "},
		"unused banner":         {files{"top.sp": "*\n.subckt unused a b\n## shell touch marker ##\n.ends\n"}, "top.sp:3: "},
		"micro sign":            {files{"top.sp": "*\n.subckt unused a b\nµ#" + touch + ".ends\n"}, "top.sp:3: "},
		"raw file":              {files{"top.sp": ".option rawfile=marker\n"}, "top.sp:1: "},
		"continued option":      {files{"top.sp": "*\n.options reltol=1e-3\n* more\n+ rawfile=marker\n"}, "top.sp:4: "},
		"joined option":         {files{"top.sp": "*\n.option reltol=1e-3 \\\\\nrawfile=marker\n"}, "top.sp:2: "},
		"joined by a comment":   {files{"top.sp": "*\n.option reltol=1e-3\n// \\\\\nrawfile=marker\n"}, "top.sp:3: "},
		"continued from a file": {files{"top.sp": ".include b.sp\n+ rawfile=marker\n", "b.sp": ".option reltol=1e-3\n"}, "top.sp:2: "},
		"nested include":        {files{"top.sp": ".inc 'sub/b.sp'\n", "sub/b.sp": ".INCLUDE ../c.sp ; note\n", "c.sp": control}, "c.sp:2: "},
		"library":               {files{"top.sp": ".lib $DIR/b.lib tt\n", "b.lib": ".lib tt\n.lib c.lib ff\n.endl\n", "c.lib": ".lib ff\n" + control + ".endl\n"}, "c.lib:3: "},
		"working folder first":  {files{"top.sp": ".include b.sp\n", "b.sp": "*\n", "run/b.sp": control}, "run/b.sp:2: "},
		"above a linked folder": {files{"top.sp": ".include link/../b.sp\n", "link": "-> deep/er", "deep/er/x": "", "b.sp": "*\n", "deep/b.sp": control}, "deep/b.sp:2: "},
		"beside a linked file":  {files{"top.sp": "-> real/a.sp", "real/a.sp": ".include b.sp\n", "real/b.sp": "*\n", "b.sp": control}, "b.sp:2: "},
		"beside a real library": {files{"top.sp": ".lib $DIR/a.lib tt\n", "a.lib": "-> real/a.lib", "real/a.lib": ".lib tt\n.include b.sp\n.endl\n", "b.sp": "*\n", "real/b.sp": control}, "real/b.sp:2: "},
	} {
		t.Run(name, func(t *testing.T) {
			c.files["run/net.cir"] = "title\n.include \"$DIR/top.sp\"\nv1 1 0 1\nr1 1 0 1\n.op\n.control\nrun\nwrite $rawfile\nquit\n.endc\n.end\n"
			folder, cards := c.files.write(t)
			t.Chdir(filepath.Join(folder, "run"))
			output, _ := exec.CommandContext(t.Context(), "ngspice", "-n", "-b", "net.cir").CombinedOutput()
			require.FileExists(t, "marker", "%s", output)
			_, err := Deck(cards)
			assert.ErrorContains(t, err, filepath.Join(folder, c.where))
		})
	}
}

func TestWhatCannotBeVouchedForIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		".osdi model.osdi":                       "not among the dot commands",
		".meas tran x max v(1)":                  "not among the dot commands",
		"a1 [x] [y] process":                     "XSPICE code model",
		".model m\n+ numd":                       "CIDER",
		".model m nµmd":                          "CIDER",
		".model m n\xb5mos":                      "CIDER",
		".model m {kind}":                        "as plain words",
		".model m ; nmos\n+ 'kind'":              "as plain words",
		".model \\\\\nm {kind}":                  "as plain words",
		".model n nmos\n.model m\n+ {kind}":      "as plain words",
		"r#shell 1 0 1":                          "# in second place",
		"*## x; shell touch marker":              "# in second place",
		"simulator lang=spectre":                 "another simulator's language",
		"*spectre: include \"x\"":                "Spectre",
		"* a\r.control":                          "carriage return",
		".option temp=`touch marker`":            "must be a name",
		".option scale=1 $ rawfile=marker":       "must be a name",
		".option interp":                         "interp is not among the options",
		"+ rawfile=marker":                       "continues no device",
		".lib b.sp\n+ tt":                        "continues no device",
		".include missing.sp":                    "there is no such file",
		".include $HOME/x.sp":                    "would not take its name literally",
		".include /dev/zero":                     "not a regular file",
		".include /proc/self/cwd/b.sp":           "means something else to each program",
		".include loop":                          "form a loop",
		".include b.sp":                          "includes itself",
		".lib tt\n.lib top.sp tt\n.endl":         "includes itself",
		".lib \"$DIR/top.sp tt\" ff":             "has a space in it",
		".lib control.sp\n* included in ps mode": "control.sp:2: ",
	} {
		_, cards := files{"top.sp": text, "b.sp": ".include top.sp", "loop": "-> loop", "control.sp": control}.write(t)
		_, err := Deck(cards)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestADecksOwnTitleIsRefused(t *testing.T) {
	assert.ErrorContains(t, Lines([]string{".title *ng_script"}), ".title is not among")
}

// oscgen runs ngspice in a new folder in the temporary one, from which .. leads there.
func TestAFileAboveTheSimulatorsFolderIsChecked(t *testing.T) {
	folder, cards := files{"top.sp": ".include kit/a.sp", "kit/a.sp": ".include ../b.sp", "b.sp": "*", "tmp/b.sp": control}.write(t)
	t.Setenv("TMPDIR", filepath.Join(folder, "tmp"))
	_, err := Deck(cards)
	assert.ErrorContains(t, err, "tmp/b.sp:2: ")
}

const honestLibrary = "\ufeff*########\r\n*## Models ##\r\n" + `.title Models
.LIB tt $ typical
.options scale = 1u, tnom={t0} $ micrometres
.lib 'kit.lib' core
.endl tt
.lib unused
.lib 'not/installed.lib' rf
.endl
.lib core
.param a=1 ; don't ` + "`" + `quote
* between
+ b=2 \\
a2=3
.if (a == 1)
.model n nmos (level=1
+ vto=0.4)
.model p.1 $ the type follows
+ pmos vto={-a}
+ kp='b'
.endif
.subckt r a b
r1 a b 1k
c1 a b 1µ
.ends
.endl
.end
`

func TestAnHonestLibraryPasses(t *testing.T) {
	_, cards := files{"top.sp": ".lib $DIR/kit.lib TT", "kit.lib": honestLibrary}.write(t)
	options, err := Deck(cards)
	require.NoError(t, err)
	assert.Equal(t, []string{"scale", "tnom"}, options)
}

// FuzzLines demands that no accepted line starts a command, however ngspice trims it.
func FuzzLines(f *testing.F) {
	f.Add(honestLibrary)
	f.Add(control)
	f.Add("Ā#A")
	f.Add("µ#A")
	f.Add("## A#")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read("f", strings.Lines(text)); err != nil {
			return
		}
		// ngspice works on bytes, and of the characters that take several it shortens only µ.
		var bytewise strings.Builder
		for _, b := range []byte(strings.NewReplacer("\r", "", "µ", "u").Replace(text)) {
			bytewise.WriteRune(rune(b))
		}
		for line := range strings.Lines(strings.ToLower(bytewise.String())) {
			assert.NotRegexp(t, `^[ \t]*(\.control|\S#[ \t]*[a-z])`, line)
		}
	})
}
