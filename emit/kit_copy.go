package emit

import (
	"fmt"
	"slices"
	"strings"
)

// kitSubcircuit returns the statements of a subcircuit in one of a kit's files, from its head to its end.
func (p *Profile) kitSubcircuit(path, name string) ([][]string, error) {
	all, err := p.modelStatements(path)
	if err != nil {
		return nil, err
	}
	start := slices.IndexFunc(all, func(words []string) bool {
		return len(words) > 1 && words[0] == ".subckt" && strings.EqualFold(words[1], name)
	})
	if start >= 0 {
		if length := slices.IndexFunc(all[start:], func(words []string) bool { return words[0] == ".ends" }); length > 0 {
			return append(all[start:start+length], []string{".ends"}), nil
		}
	}
	return nil, fmt.Errorf("%s has no subcircuit %s, which profile %q names", path, name, p.Name)
}

// cardLines prints a statement with a few words to a line.
func cardLines(words []string) []string {
	const onFirst, perLine = 3, 8
	lines := []string{strings.Join(words[:min(onFirst, len(words))], " ")}
	for part := range slices.Chunk(words[min(onFirst, len(words)):], perLine) {
		lines = append(lines, "+ "+strings.Join(part, " "))
	}
	return lines
}

const repairedSuffix = "_repaired"

// repairResistor returns a renamed copy of a kit's resistor. Where a resistor has a formula
// beside a model and a size, ngspice 39 silently takes its length for its value; so those go.
func repairResistor(statements [][]string) (lines []string) {
	statements[0][1] += repairedSuffix
	for _, words := range statements {
		const nameAndNets = 3
		formula := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "r=") })
		if words[0][0] == 'r' && formula > nameAndNets {
			words = slices.Delete(words, nameAndNets, formula)
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

// partCards defines the kit's resistor and capacitor, if the macro uses their subcircuits.
func (p *Profile) partCards() ([]string, error) {
	if !p.exactParts {
		return nil, nil
	}
	process := p.Process
	process.Corner = p.Parts.corner(process.Corner).Name
	cards, err := process.filled(p.Parts.Cards)
	if r := p.Parts.Resistor; err == nil && r.Repair != "" {
		statements, err := p.kitSubcircuit(process.fill(r.Repair), r.Device)
		if err != nil {
			return nil, err
		}
		cards = append(cards, repairResistor(statements)...)
	}
	return cards, err
}
