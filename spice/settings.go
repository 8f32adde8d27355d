package spice

import (
	"slices"
	"strings"

	"github.com/oscgen/oscgen/spice/internal/cards"
)

// ngspice reads a .spiceinit before any deck. The lines in this file undo what one may have
// set, and change nothing where there is none.

// ngspiceDefaults are those of the options that bear on a transient analysis.
var ngspiceDefaults = strings.Fields(`temp=27 tnom=27 reltol=1e-3 abstol=1e-12 vntol=1e-6 chgtol=1e-14
	method=trap maxord=2 xmu=0.5 itl4=10 bypass=0 minbreak=0
	gmin=1e-12 gshunt=0 pivtol=1e-13 pivrel=1e-3 epsmin=1e-28 ramptime=0
	defm=1 defad=0 defas=0 oldlimit=0 badmos3=0 scale=1`)

// defaultOptions restates the defaults, since a deck's options override those of a .spiceinit.
func (p *printer) defaultOptions(options Options) {
	if options.InheritSettings {
		return
	}
	p.section("Independence from .spiceinit")
	p.words(cards.DefaultsComment)
	unset := slices.DeleteFunc(slices.Clone(ngspiceDefaults), func(option string) bool {
		name, _, _ := strings.Cut(option, "=")
		return p.modelsSet(name)
	})
	const perLine = 8
	for line := range slices.Chunk(unset, perLine) {
		p.words(".options ", strings.Join(line, " "))
	}
}

func (p *printer) modelsSet(option string) bool { return slices.Contains(p.modelOptions, option) }

// resetCommands returns the first lines of a control block, for what no option can undo.
func (p *printer) resetCommands(options Options) string {
	if options.InheritSettings {
		return ""
	}
	lines := []string{
		"* Undo what a .spiceinit may have set. A name can be both a variable and an option, so some are unset twice.",
		"pre_unset plainlet strictnumparse scale",
		"unset units appendwrite interp interp autostop autostop notrnoise notrnoise",
	}
	if !p.modelsSet("scale") {
		lines = append(lines, "* To use an option scale of your own, delete the next line, and scale=1 among the defaults.", "pre_set scale=1")
	}
	if !p.modelsSet("noopiter") {
		lines = append(lines, "optran 1 1 1 100n 10u 0") // ngspice's default
	}
	if !p.modelsSet("rshunt") {
		lines = append(lines, "if $?rshunt", `  echo "ERROR: option rshunt changes the circuit and cannot be undone. Run ngspice -n to skip .spiceinit"`, "  quit 1", "end")
	}
	return strings.Join(lines, "\n") + "\n"
}
