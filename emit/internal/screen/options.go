package screen

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// knownOptions tune the solver, the models or what is listed. ngspice makes any other name
// on an .option line a variable of its command language, where some name files and programs.
var knownOptions = strings.Fields(`
	abstol chgtol reltol vntol trtol pivtol pivrel epsmin absdv reldv
	gmin gminsteps gminfactor srcsteps gshunt rshunt cshunt noopiter noopac nodedamping
	itl1 itl2 itl3 itl4 itl5 itl6 method maxord xmu bypass minbreak ramptime klu sparse
	temp tnom scale scalm wnflag defm defl defw defad defas badmos3 trytocompact seed
	acct noacct noinit nomod nopage list node opts numdgt warn maxwarns keepopinfo savecurrents
	accurate aspec brief co dcap dccap geoshrink ingold measdgt modmonte nowarn parhier parser post probe redefsub runlvl tmiflag`)

var (
	optionsComment = regexp.MustCompile(`\s(;|//).*|[\s,]\$[\w\s,.-]*$`)
	// A value is a number, a word or a formula. It has nothing that ngspice's shell would expand.
	option = regexp.MustCompile(`^(\w+)(\s*=\s*([\w.+-]+|\{[\w.+*/() -]+\}|'[\w.+*/() -]+'))?([\s,]+|$)`)
)

// optionNames checks what follows .option, in lower case.
func optionNames(list string) (names []string, err error) {
	list = strings.TrimSpace(optionsComment.ReplaceAllString(list, ""))
	for list != "" {
		match := option.FindStringSubmatch(list)
		name := list[:len(list)-len(strings.TrimLeft(list, "abcdefghijklmnopqrstuvwxyz0123456789_"))]
		switch {
		case name != "" && !slices.Contains(knownOptions, name):
			return nil, fmt.Errorf("%s is not among the options that oscgen knows to be harmless", name)
		case match == nil:
			return nil, errors.New("an option must be a name, or a name with = and a number, a word or a formula")
		}
		names, list = append(names, name), list[len(match[0]):]
	}
	return names, nil
}
