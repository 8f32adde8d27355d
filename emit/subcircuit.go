package emit

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/oscgen/oscgen/emit/internal/screen"
	"github.com/oscgen/oscgen/emit/netlist"
	"github.com/oscgen/oscgen/ir"
)

// The pins of an oscillator, in order. Only a retimed one has a clock.
const (
	analogPins  = "in pump q qn ring vdd vss"
	retimedPins = "in pump clk clkb q qn ring vdd vss"
)

// Subcircuit is a designer's own oscillator, which takes the place of the
// built-in ring and its output stage. It has the built-in cell's pins and two
// parameters: c_ring, in farads, with which its period must rise, and drive, the
// number of summing nodes that each output must be able to feed. The capacitors
// that null the lag stay outside it, so its input is AC-coupled.
type Subcircuit struct {
	Name string `toml:"name"`
	// State lists the inner nodes that, with pin ring, fix the oscillator's phase,
	// in the order in which an edge passes them. Calibration records them over a
	// cycle, and a deck starts them from that record.
	State []string `toml:"state"`
	// Lines define it, and any subcircuits of its own. They may use the library's.
	Lines []string `toml:"lines"`
}

// ParseSubcircuit reads SPICE text whose last subcircuit is an oscillator.
func ParseSubcircuit(text string, state []string) (*Subcircuit, error) {
	text = strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\t", " ").Replace(text)
	s := &Subcircuit{State: state, Lines: strings.Split(strings.TrimRight(text, " \n"), "\n")}
	for _, words := range Statements(s.Lines) {
		if words[0] == ".subckt" && len(words) > 1 {
			s.Name = words[1]
		}
	}
	if s.Name == "" {
		return nil, errors.New("there is no .subckt line")
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	return s, nil
}

var spacedEquals = regexp.MustCompile(` *= *`)

// Statements returns the words of each line of SPICE, with its continuations, in lower case.
func Statements(lines []string) [][]string {
	var all [][]string
	for _, line := range lines {
		line, _, _ = strings.Cut(spacedEquals.ReplaceAllString(strings.ToLower(line), "="), ";")
		switch line = strings.TrimSpace(line); {
		case line == "" || line[0] == '*':
		case line[0] == '+' && len(all) > 0:
			all[len(all)-1] = append(all[len(all)-1], strings.Fields(line[1:])...)
		default:
			all = append(all, strings.Fields(line))
		}
	}
	return all
}

// Output returns the kind of output that the oscillator's pins imply.
func (s *Subcircuit) Output() ir.Output {
	if strings.Join(s.parse().Pins, " ") == retimedPins {
		return ir.Retimed
	}
	return ir.Analog
}

// OutputStage returns the name of the oscillator's instance of the library's
// output stage, or "" if it has an output stage of its own.
func (s *Subcircuit) OutputStage() string {
	for _, e := range s.parse().Elements {
		if e.Of == outputStageCell {
			return e.Name
		}
	}
	return ""
}

// A line is empty, a comment, a continuation, a device or a definition. ngspice
// runs a comment that starts with *# as a command.
var subcircuitLine = regexp.MustCompile(`^(?i) *($|\*($|[^#])|[+a-z]|\.(subckt|ends|param|model)( |$))`)

func (s *Subcircuit) checkLines() error {
	for i, line := range s.Lines {
		if !subcircuitLine.MatchString(line) || strings.ContainsFunc(line, unicode.IsControl) {
			return fmt.Errorf("line %d: %q must be a device, a comment, .subckt, .ends, .param or .model", i+1, line)
		}
	}
	err := screen.Lines(s.Lines)
	if refusal, refused := errors.AsType[*screen.Refusal](err); refused {
		return fmt.Errorf("line %d: %w", refusal.Line, err)
	}
	for _, p := range s.parse().Parameters {
		if !spiceName.MatchString(p.Name) || !plainDefault.MatchString(string(p.Value)) || strings.Contains(string(p.Value), "tcleval") {
			return fmt.Errorf("the parameter %q of %s must be a name with a number or a formula", p.Name+"="+string(p.Value), s.Name)
		}
	}
	return err
}

// plainDefault has nothing that xschem, in whose symbol of the oscillator a default ends up, would hand to Tcl.
var plainDefault = regexp.MustCompile(`^[\wµ.+*/^(),<>?:!&|=-]*$`)

func (s *Subcircuit) check() error {
	if err := cmp.Or(s.checkLines(), s.checkNesting()); err != nil {
		return err
	}
	own := s.parse()
	pins, body := strings.Join(own.Pins, " "), own.body
	takes := func(name string) bool {
		return slices.ContainsFunc(own.Parameters, func(p netlist.Parameter) bool { return p.Name == name })
	}
	switch {
	case !spiceName.MatchString(s.Name) || len(body) == 0:
		return fmt.Errorf("there is no subcircuit named %q, or it is empty", s.Name)
	case pins != analogPins && pins != retimedPins:
		return fmt.Errorf("%s has the pins %q; it needs %q, or %q if it is retimed", s.Name, pins, analogPins, retimedPins)
	case !takes("c_ring") || !takes("drive"):
		return fmt.Errorf("%s needs the parameters c_ring and drive on its .subckt line, as in c_ring=1e-13 drive=1", s.Name)
	case len(s.State) == 0:
		return fmt.Errorf("name the inner nodes that hold the phase of %s, as in --state a,b", s.Name)
	}
	for _, node := range s.State {
		node = strings.ToLower(node)
		used := slices.ContainsFunc(body, func(words []string) bool { return slices.Contains(words[1:], node) })
		if !used || !cornerName.MatchString(node) || slices.Contains(strings.Fields(pins+" 0 gnd"), node) {
			return fmt.Errorf("state node %q is not an inner node of %s", node, s.Name)
		}
	}
	return nil
}

func (s *Subcircuit) checkNesting() error {
	taken := []string{"inverter", "sampler", "output_stage", "oscillator", "noise", "network"}
	depth := 0
	for _, words := range Statements(s.Lines) {
		switch {
		case words[0] == ".subckt" && len(words) > 1 && slices.Contains(taken, words[1]):
			return fmt.Errorf("the library already has a subcircuit named %s; choose another name", words[1])
		case words[0] == ".subckt":
			depth++
		case depth == 0 && words[0] != ".param" && words[0] != ".model":
			return fmt.Errorf("%q stands outside any subcircuit", strings.Join(words, " "))
		case words[0] == ".ends":
			depth--
		}
	}
	if depth != 0 {
		return errors.New("a .subckt lacks its .ends")
	}
	return nil
}

// StateNodes names the inner nodes of an oscillator that, with pin ring, fix its
// phase. They are the first columns of [Cell.LimitCycle].
func (p *Profile) StateNodes() []string {
	if p.Subcircuit == nil {
		return []string{"a", "b"}
	}
	nodes := make([]string, len(p.Subcircuit.State))
	for i, node := range p.Subcircuit.State {
		nodes[i] = "xcore." + strings.ToLower(node)
	}
	return nodes
}
