package netlist

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// Check returns the first fault in the library: a floating net, a name given
// twice, a wrong number of nets, or an unknown subcircuit or parameter.
func (l *Library) Check() error {
	if err := newScope(&Library{}).check(nil, slices.Values(l.Globals)); err != nil {
		return fmt.Errorf("the library's parameters: %w", err)
	}
	defined := names{}
	for i, s := range l.Subcircuits {
		earlier := &Library{Globals: l.Globals, Subcircuits: l.Subcircuits[:i]}
		err := defined.add("subcircuit", s.Name)
		for _, helper := range s.Helpers {
			if earlier.Find(helper.Name) != nil {
				err = fmt.Errorf("subcircuit %s is named twice", helper.Name)
			}
			defined[strings.ToLower(helper.Name)] = true
		}
		if err == nil && s.Verbatim == nil {
			err = newScope(earlier).checkSubcircuit(s)
		}
		if err != nil {
			return fmt.Errorf("subcircuit %s: %w", s.Name, err)
		}
	}
	return nil
}

// CheckNetwork applies the rules of [Library.Check] to a circuit of the library's
// cells, whose pins are driven from outside. It keeps every name in memory.
func (l *Library) CheckNetwork(pins []string, elements iter.Seq[Element]) error {
	return newScope(l).check(pins, elements)
}

// names is a set in lower case.
type names map[string]bool

func (n names) add(what, name string) error {
	key := strings.ToLower(name)
	if n[key] {
		return fmt.Errorf("%s %s is named twice", what, name)
	}
	n[key] = true
	return nil
}

type net struct {
	name string
	// ends counts the pins and terminals on it. driven says that one is an output.
	ends   int
	driven bool
}

// scope is the inside of one subcircuit or network.
type scope struct {
	library              *Library
	elements, parameters names
	netsByName           map[string]*net
	nets                 []*net
}

func newScope(library *Library) *scope {
	return &scope{library: library, elements: names{}, parameters: names{}, netsByName: map[string]*net{}}
}

func (s *scope) checkSubcircuit(cell *Subcircuit) error {
	for _, name := range cell.Globals {
		if s.library.Global(name) == "" {
			return fmt.Errorf("the library has no parameter %s", name)
		}
		if err := s.parameters.add("parameter", name); err != nil {
			return err
		}
	}
	for _, output := range cell.Outputs {
		if !slices.Contains(cell.Pins, output) {
			return fmt.Errorf("output %s is not a pin", output)
		}
	}
	if err := s.define(cell.Parameters); err != nil {
		return err
	}
	return s.check(cell.Pins, slices.Values(cell.Elements))
}

func (s *scope) check(pins []string, elements iter.Seq[Element]) error {
	seen := names{}
	for _, pin := range pins {
		if err := errors.Join(seen.add("pin", pin), s.connect(pin, false)); err != nil {
			return err
		}
	}
	for e := range elements {
		switch e.Kind {
		case Comment:
		case Definition:
			if err := s.define(e.Parameters); err != nil {
				return err
			}
		default:
			if err := s.place(e); err != nil {
				return fmt.Errorf("%s: %w", e.Name, err)
			}
		}
	}
	for _, n := range s.nets {
		if n.ends < 2 && !n.driven && n.name != Ground {
			return fmt.Errorf("net %s floats: it has only one connection", n.name)
		}
	}
	return nil
}

func (s *scope) define(parameters []Parameter) error {
	for _, p := range parameters {
		if err := s.evaluate(p.Value); err != nil {
			return fmt.Errorf("%s: %w", p.Name, err)
		}
		if err := s.parameters.add("parameter", p.Name); err != nil {
			return err
		}
	}
	return nil
}

// The devices, described as if they were cells.
var (
	transistor  = &Subcircuit{Name: "a transistor", Pins: []string{"d", "g", "s", "b"}, Parameters: []Parameter{{Name: "w"}, {Name: "l"}, {Name: "m"}, {Name: "ad"}, {Name: "as"}, {Name: "pd"}, {Name: "ps"}}}
	twoTerminal = &Subcircuit{Name: "a resistor or capacitor", Pins: []string{"p", "n"}, Parameters: []Parameter{{Name: "tc1"}, {Name: "tc2"}}}
	letters     = map[Kind]string{MOS: "M", Resistor: "R", Capacitor: "C", Instance: "X"}
)

func (s *scope) place(e Element) error {
	letter, known := letters[e.Kind]
	if !known {
		return fmt.Errorf("unknown kind %d", e.Kind)
	}
	if !strings.HasPrefix(strings.ToUpper(e.Name), letter) {
		return fmt.Errorf("its name must start with %s", letter)
	}
	if err := s.elements.add("element", e.Name); err != nil {
		return err
	}
	switch e.Kind {
	case MOS:
		// Where a kit's transistors are subcircuits, Mp is printed as Xmp.
		return errors.Join(s.elements.add("element", "X"+e.Name), s.wire(e, transistor))
	case Instance:
		cell := s.library.Find(e.Of)
		if cell == nil {
			return fmt.Errorf("unknown subcircuit %s; a cell must come before those that use it", e.Of)
		}
		return s.wire(e, cell)
	}
	return errors.Join(s.evaluate(e.Value), s.wire(e, twoTerminal))
}

// wire checks an element's nets and parameters against its definition.
func (s *scope) wire(e Element, of *Subcircuit) error {
	if len(e.Nets) != len(of.Pins) {
		return fmt.Errorf("it has %d nets, and %s has the %d pins %s", len(e.Nets), of.Name, len(of.Pins), strings.Join(of.Pins, " "))
	}
	for i, name := range e.Nets {
		if err := s.connect(name, slices.Contains(of.Outputs, of.Pins[i])); err != nil {
			return err
		}
	}
	set := names{}
	for _, p := range e.Parameters {
		if !slices.ContainsFunc(of.Parameters, func(known Parameter) bool { return strings.EqualFold(known.Name, p.Name) }) {
			return fmt.Errorf("%s has no parameter %s", of.Name, p.Name)
		}
		if err := errors.Join(set.add("parameter", p.Name), s.evaluate(p.Value)); err != nil {
			return err
		}
	}
	return nil
}

func (s *scope) connect(name string, driven bool) error {
	key := strings.ToLower(name)
	n := s.netsByName[key]
	if n == nil {
		n = &net{name: name}
		s.netsByName[key], s.nets = n, append(s.nets, n)
	}
	if n.name != name {
		return fmt.Errorf("nets %s and %s are one net to SPICE, which ignores case", n.name, name)
	}
	n.ends, n.driven = n.ends+1, n.driven || driven
	return nil
}

// identifier matches a parameter, or a function with its opening bracket.
var identifier = regexp.MustCompile(`\b[A-Za-z_]\w*\(?`)

// evaluate makes sure that a simulator could.
func (s *scope) evaluate(v Value) error {
	if v == "" {
		return errors.New("a value is missing")
	}
	for _, name := range identifier.FindAllString(string(v), -1) {
		if !strings.HasSuffix(name, "(") && !s.parameters[strings.ToLower(name)] {
			return fmt.Errorf("unknown parameter %s in %s", name, v)
		}
	}
	return nil
}
