package tests

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/spice/raw"
)

// spectreAsSPICE rewrites just enough of Spectre's language for [readCells].
func spectreAsSPICE(text string) string {
	text = wrapped.ReplaceAllString(text, " ")
	for _, rule := range [][2]string{
		{`^//.*`, "*"}, {`^(subckt|ends|model)`, ".$1"}, {`^parameters`, ".param"},
		{`^([.\w]+(?: \w+)?) \(([^)]*)\)`, "$1 $2"}, {` (resistor r|capacitor c)=`, " "}, {`(\d)\.0\b`, "$1"},
	} {
		text = regexp.MustCompile("(?m)"+rule[0]).ReplaceAllString(text, rule[1])
	}
	return text
}

// edges returns the times and levels of a piecewise-linear source, in any dialect.
func edges(t *testing.T, text, source string) []string {
	t.Helper()
	wave := regexp.MustCompile(`(?m)^` + source + ` .*(?:pwl\(|wave=\[)(.*)[)\]]$`).FindStringSubmatch(wrapped.ReplaceAllString(text, " "))
	require.NotNil(t, wave, source)
	return strings.Fields(delimiters.Replace(wave[1]))
}

func TestDialectsHaveTheMacroOfTheDeck(t *testing.T) {
	for _, args := range [][]string{{"spice", small("sat"), "--mismatch", "1%"}, inKit(t, "sky130", "spice", pathOfThree(t), "--corner", "ss")} {
		deck := succeed(t, append(args, "--standalone")...)
		want := readCells(deck)
		require.Contains(t, want, "oscgen_macro")
		for _, dialect := range []string{"spectre", "hspice"} {
			text := succeed(t, append(args, "--dialect", dialect)...)
			assert.NotRegexp(t, `(?m)^[^*/].*[{}]`, text, "braces are ngspice's")
			for _, source := range []string{"Vsdi", "Vstart"} {
				assert.Equal(t, edges(t, deck, source), edges(t, text, source), dialect)
			}
			if dialect == "spectre" {
				text = spectreAsSPICE(text)
			}
			got := readCells(text)
			require.Len(t, got, len(want), dialect)
			for name, c := range want {
				if assert.Equal(t, c.Pins, got[name].Pins, name); name != "" {
					assert.Equal(t, c.Devices, got[name].Devices, "%s in %s", name, dialect)
				}
				assert.Equal(t, c.parameters(), got[name].parameters(), "%s in %s", name, dialect)
			}
		}
	}
}

func TestAMacroThatCannotBeMadeHasNoDialect(t *testing.T) {
	for message, flags := range map[string][]string{"needs amplified, retimed": {"--dialect", "spectre", "--output", "analog"}, `"hspice"`: {"--dialect", "eldo"}} {
		r := oscgen(t, "", append([]string{"spice", pathOfThree(t)}, flags...)...)
		assert.Equal(t, 2, r.Status)
		assert.Contains(t, r.Stderr, message)
		assert.Empty(t, r.Stdout)
	}
}

// vacaskReadingSpectre simulates a netlist with VACASK's Spectre reader. That has no mos1 and no
// waveforms, so the two models, the three inputs and the starting levels are restated, from the netlist's own values.
// Nor does it reach into a subcircuit, so the bench's wires, of 0 F, are left out.
func vacaskReadingSpectre(t *testing.T, text string, stop float64) *raw.Plot {
	t.Helper()
	title, _, _ := strings.Cut(text, "\n")
	bench := title[len("// "):] + "\nground 0\nload \"spice/mos1.osdi\"\nmodel vsource vsource\nmodel resistor resistor\nmodel capacitor capacitor\n"
	model := regexp.MustCompile(`(?m)^model (\w+) mos1 type=([np]) (.*)\n`)
	for _, m := range model.FindAllStringSubmatch(text, -1) {
		bench += fmt.Sprintf("model %s1 sp_mos1 type=%d %s\nsubckt %[1]s (d g s b)\nparameters w=1.0 l=1.0 m=1.0\nm1 (d g s b) %[1]s1 w=w l=l $mfactor=m\nends\n",
			m[1], map[string]int{"n": 1, "p": -1}[m[2]], m[3])
	}
	sine := regexp.MustCompile(`(?m)^Vsclk .*`).FindString(text)
	bench += strings.NewReplacer("type=sine", `type="sine"`, "sinephase", "tdphase").Replace(sine) + "\n"
	for _, pin := range []string{"sdi", "start"} {
		bench += fmt.Sprintf("V%s (%[1]s 0) vsource type=\"pwl\" wave=[%s]\n", pin, strings.Join(edges(t, text, "V"+pin), ", "))
	}
	analysis := regexp.MustCompile(`(?m)^net tran stop=(\S+) maxstep=(\S+) `).FindStringSubmatch(text)
	if stop > 0 {
		analysis[1] = fmt.Sprint(stop)
	}
	bench += "include \"net.scs\" lang=spectre\ncontrol\nabort always\n" +
		"options tran_lteratio=1e9 tran_redofactor=0 tran_xmu=0.45 tran_itl=30 nr_residualcheck=0 abstol=1e-9 vntol=1e-3\n"
	for _, net := range strings.Fields(regexp.MustCompile(`(?m)^save (.*) Vdd:p`).FindStringSubmatch(wrapped.ReplaceAllString(text, " "))[1]) {
		bench += fmt.Sprintf("save v(%q)\n", strings.ReplaceAll(net, ".", ":"))
	}
	var levels []string
	for _, m := range regexp.MustCompile(`(?m)^ic (\S+)=(\S+)\*supply$`).FindAllStringSubmatch(text, -1) {
		levels = append(levels, fmt.Sprintf("%q, %s*1.8", strings.ReplaceAll(m[1], ".", ":"), m[2]))
	}
	require.NotEmpty(t, levels)
	bench += fmt.Sprintf("analysis net tran stop=%s step=%s maxstep=%[2]s icmode=\"uic\" ic={%s}\nendc\n", analysis[1], analysis[2], strings.Join(levels, ", "))
	text = regexp.MustCompile(`(?m)^(Vsclk|Vsdi|Vstart|Cwiring_\w+) (.*\\\n)*.*\n`).ReplaceAllString(model.ReplaceAllString(text, ""), "")
	plot, err := runVacask(t, map[string]func(io.Writer) error{"net.sim": textFile(bench), "net.scs": textFile(text)}, "net.sim")
	require.NoError(t, err)
	return plot
}

// Before start only the clock and its replica run. Their frequency takes most of the macro's analog cells.
func TestOtherReadersRunTheDialectsAsNgspiceRunsTheDeck(t *testing.T) {
	const stop, half = 60e-9, 0.9
	problem := saved(t, "p.toml", "problem = \"independent-set\"\nedges = [[1, 2]]\n")
	shortened := func(deck string) string {
		deck = regexp.MustCompile(`(?ms)^\.control.*^\.endc\n|^\.(measure|probe)[^\n]*(\n\+[^\n]*)*`).ReplaceAllString(deck, "")
		return regexp.MustCompile(`(?m)^\.tran (\S+) .*`).ReplaceAllString(deck,
			fmt.Sprintf(".options trtol=100 xmu=0.45 vntol=1e-3 pivrel=1e-9 abstol=1e-7 bypass=1\n.save v(xmacro.slot_f) v(xmacro.ring_replica)\n.tran $1 %g 0 $1 uic", stop))
	}
	want := deckInNgspice(t, shortened(succeed(t, "spice", problem, "--standalone")))
	hspice := deckInNgspice(t, shortened(succeed(t, "spice", problem, "--dialect", "hspice")))
	spectre := vacaskReadingSpectre(t, succeed(t, "spice", problem, "--dialect", "spectre"), stop)
	for _, net := range []string{"slot_f", "ring_replica"} {
		f := meanFrequency(t, want, "xmacro."+net, half, 1)
		t.Logf("%s: %.5g Hz; from HSPICE's language %.5g; from Spectre's %.5g", net, f, meanFrequency(t, hspice, "xmacro."+net, half, 1), meanFrequency(t, spectre, "xmacro:"+net, half, 1))
		assert.InEpsilon(t, f, meanFrequency(t, hspice, "xmacro."+net, half, 1), 0.001, net)
		assert.InEpsilon(t, f, meanFrequency(t, spectre, "xmacro:"+net, half, 1), 0.01, net)
	}
}
