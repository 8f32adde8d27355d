// Package fromspice carries one of oscgen's ngspice decks to VACASK, so that both simulate the
// same text. VACASK's own SPICE reader takes the devices. What that reader drops or gets wrong is
// written in VACASK's language: the analysis, the sources' waveforms and level-1 transistors.
package fromspice

import (
	"cmp"
	_ "embed" // for the two modules
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/oscgen/oscgen/spice/internal/cards"
)

// Bench is the file that VACASK runs.
const Bench = "net.sim"

const circuitFile, modulesFile = "circuit.cir", "bench.va"

//go:embed bench.va
var modules string

type converter struct {
	// circuit is SPICE, and native is VACASK's language.
	circuit, native strings.Builder
	// constants are the control script's.
	parameters, constants parameters
	analysis              analysis
	loaded                map[string]bool
	// noisy has the subcircuits that draw random numbers, and streams counts their instances.
	noisy   map[string]bool
	streams int
}

// Convert returns the text of each file that VACASK needs.
func Convert(deck string) (map[string]string, error) {
	title, body, _ := strings.Cut(deck, "\n")
	body, script := cutScript(body)
	all, err := cards.Inline(cards.Read(ngspiceDefaults.ReplaceAllString(body, "")))
	if err != nil {
		return nil, err
	}
	c := &converter{loaded: map[string]bool{}}
	all = c.survey(all)
	depth := 0
	for _, card := range all {
		depth += nesting(card)
		if err := c.convert(card, depth == 0); err != nil {
			return nil, fmt.Errorf("%.80s: %w", card.String(), err)
		}
	}
	if stop := breakpoint.FindStringSubmatch(script); stop != nil {
		level, err := c.parameters.evaluate(cmp.Or(c.constants.values[strings.TrimPrefix(stop[2], "$&")], stop[2]))
		if err != nil {
			return nil, err
		}
		c.module("oscgen_finish")
		fmt.Fprintf(&c.native, "oscgen_end ('%s') oscgen_finish threshold=%s\n", netName(stop[1]), number(level))
	}
	control, err := c.analysis.control()
	return map[string]string{
		Bench:       fmt.Sprintf("%s\nground 0\n%sinclude %q lang=ngspice\n%s", title, c.native.String(), circuitFile, control),
		circuitFile: "* The reader skips this line.\n" + c.parameters.String() + c.circuit.String(),
		modulesFile: modules,
	}, err
}

var (
	controlBlock = regexp.MustCompile(`(?ims)^\.control\s*$.*?^\.endc\s*$`)
	// ngspiceDefaults only undo a .spiceinit. VACASK keeps its own defaults.
	ngspiceDefaults = regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(cards.DefaultsComment) + `\n(\.options .*\n)*`)
	breakpoint      = regexp.MustCompile(`(?m)^stop when v\(([\w.]+)\) > (\S+)$`)
)

func cutScript(body string) (rest, script string) {
	if at := controlBlock.FindStringIndex(body); at != nil {
		return body[:at[0]] + body[at[1]:], body[at[0]:at[1]]
	}
	return body, ""
}

func nesting(card cards.Card) int {
	switch card.Keyword() {
	case ".subckt":
		return 1
	case ".ends":
		return -1
	}
	return 0
}

// survey takes out the global parameters, and notes the seed and the noisy subcircuits:
// SPICE lets each be used before it is stated.
func (c *converter) survey(all []cards.Card) (rest []cards.Card) {
	c.noisy = map[string]bool{}
	depth, inside := 0, ""
	for _, card := range all {
		depth += nesting(card)
		switch keyword := card.Keyword(); {
		case keyword == ".param" && depth == 0:
			c.parameters.define(card)
			continue
		case strings.HasPrefix(keyword, ".opt"):
			c.analysis.setOptions(card)
			continue
		case keyword == ".subckt" && len(card) > 1:
			inside = strings.ToLower(card[1])
		case keyword[0] == 'v' && depth > 0 && strings.Contains(card.String(), "trrandom("):
			c.noisy[inside] = true
		}
		rest = append(rest, card)
	}
	return rest
}

func (c *converter) convert(card cards.Card, top bool) error {
	if model, ok := card.Model(); ok {
		if model.IsLevel1() {
			return c.level1(model, top)
		}
		c.circuit.WriteString(card.String() + "\n")
		return nil
	}
	switch keyword := card.Keyword(); {
	case keyword == ".end":
		return nil
	case keyword == ".csparam":
		c.constants.define(card)
		return nil
	case top && (keyword[0] == 'r' || keyword[0] == 'c') && len(card) == 4 && strings.Contains(card[1]+card[2], "."):
		return c.reachInside(card)
	case keyword == ".tran" || keyword == ".ic" || keyword == ".save":
		return c.analysis.add(card, &c.parameters)
	case keyword[0] == 'v' || keyword[0] == 'i':
		if wave := waveform.FindStringSubmatch(card.String()); wave != nil {
			return c.source(card, strings.ToLower(wave[1]), cards.Split(wave[2]), top)
		}
	case keyword == ".subckt" && len(card) > 1 && c.noisy[strings.ToLower(card[1])]:
		card = append(slices.Clip(card), "stream=0")
	case keyword[0] == 'x' && c.noisy[master(card)]:
		c.streams++
		card = append(slices.Clip(card), fmt.Sprintf("stream=%d", c.streams))
	}
	c.circuit.WriteString(withReals(card).String() + "\n")
	return nil
}

// master returns the subcircuit of an instance.
func master(card cards.Card) string {
	end := slices.IndexFunc(card, func(word string) bool { return strings.Contains(word, "=") })
	if end < 1 {
		end = len(card)
	}
	return strings.ToLower(card[end-1])
}

// withReals applies [cards.Reals] to a card's values, and leaves its nets alone.
func withReals(card cards.Card) cards.Card {
	card = slices.Clone(card)
	for i, word := range card {
		if name, value, found := strings.Cut(word, "="); found && !probe.MatchString(value) {
			card[i] = name + "=" + cards.Reals(value)
		} else if !found && (word[0] == '{' || word[0] == '\'') {
			card[i] = cards.Reals(word)
		}
	}
	return card
}

// probe matches the voltage of a net whose name is a number.
var probe = regexp.MustCompile(`(?i)\bv\((\w+,)?\d+[,)]`)

// level1 declares a model that the reader would take for BSIM3. Its name is the one that the reader gives to instances.
func (c *converter) level1(m cards.Model, top bool) error {
	if !top {
		return errors.New("VACASK takes a level-1 model only outside a subcircuit")
	}
	c.load("spice/mos1.osdi")
	settings := []string{"type=1"}
	if m.Type == "pmos" {
		settings[0] = "type=-1"
	}
	for _, p := range m.Parameters {
		settings = append(settings, strings.NewReplacer("{", "(", "}", ")").Replace(p))
	}
	// With no tox, ngspice leaves out the channel's capacitance, and VACASK does not. A metre of oxide has none.
	if !m.Has("tox") {
		settings = append(settings, "tox=1")
	}
	fmt.Fprintf(&c.native, "model m_%s sp_mos1 %s\n", strings.ToLower(m.Name), strings.Join(settings, " "))
	return nil
}

// reachInside writes a resistor or capacitor on a net inside a subcircuit. The reader would leave it floating.
func (c *converter) reachInside(card cards.Card) error {
	size, err := c.parameters.evaluate(card[3])
	letter := card.Keyword()[:1]
	kind := map[string]string{"r": "resistor", "c": "capacitor"}[letter]
	c.load(kind + ".osdi")
	c.once("model oscgen_" + kind + " " + kind)
	fmt.Fprintf(&c.native, "%s ('%s' '%s') oscgen_%s %s=%s\n", card.Keyword(), netName(card[1]), netName(card[2]), kind, letter, number(size))
	return err
}

func (c *converter) once(statement string) {
	if !c.loaded[statement] {
		c.loaded[statement] = true
		c.native.WriteString(statement + "\n")
	}
}

func (c *converter) load(file string) { c.once(fmt.Sprintf("load %q", file)) }

func (c *converter) module(name string) {
	c.load(modulesFile)
	c.once("model " + name + " " + name)
}

// netName turns ngspice's path to a net into VACASK's.
func netName(path string) string { return strings.ReplaceAll(strings.ToLower(path), ".", ":") }
