package emit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// unwrappedModels returns the .model cards of the two transistors in a kit's
// file, without the subcircuit around them. ngspice copies a subcircuit's models
// for each instance, and with SKY130's 288 bins it then takes minutes to read a
// network of five cells.
func (p *Profile) unwrappedModels(path string) ([]string, error) {
	statements, err := p.modelStatements(path)
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, words := range statements {
		if words[0] != ".model" || len(words) < 3 {
			continue
		}
		name, _, _ := strings.Cut(words[1], ".")
		if (strings.EqualFold(name, p.Process.NMOS) || strings.EqualFold(name, p.Process.PMOS)) && p.usesBin(words) {
			lines = append(lines, cardLines(words)...)
		}
	}
	if lines == nil {
		return nil, fmt.Errorf("%s has no .model of %s or %s for the sizes in the profile", path, p.Process.NMOS, p.Process.PMOS)
	}
	return lines, nil
}

// usesBin reports whether a model's range of sizes may hold one of the library's
// transistors. A designer's own cell may have any size.
func (p *Profile) usesBin(model []string) bool {
	limits := map[string]float64{"lmax": 1, "wmax": 1}
	for _, word := range model {
		if key, value, _ := strings.Cut(word, "="); slices.Contains([]string{"lmin", "lmax", "wmin", "wmax"}, key) {
			var err error
			if limits[key], err = strconv.ParseFloat(value, 64); err != nil {
				return true
			}
		}
	}
	covers := func(side string, size float64) bool {
		const slack = 1e-9 // metres; ngspice allows as much
		return size >= limits[side+"min"]-slack && size <= limits[side+"max"]+slack
	}
	d := p.Design
	sizes := [][2]float64{
		{d.RingWidth, d.RingLength}, {d.DriverWidth, d.LogicLength}, {d.LogicWidth, d.LogicLength},
		{2 * d.LogicWidth, d.LogicLength}, {3 * d.LogicWidth, d.LogicLength}, {4 * d.LogicWidth, d.LogicLength},
	}
	if a := p.Amplifier; a != nil {
		sizes = append(sizes, [2]float64{a.GainWidth, a.Length}, [2]float64{a.LimiterWidth, a.Length})
	}
	for _, size := range sizes {
		if covers("l", size[1]) && (covers("w", size[0]) || covers("w", d.PMOSRatio*size[0])) {
			return true
		}
	}
	return p.Subcircuit != nil
}
