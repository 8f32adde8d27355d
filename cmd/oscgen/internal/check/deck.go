package check

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"github.com/oscgen/oscgen/emit"
)

// Deck is a deck that oscgen wrote and a designer may have edited.
type Deck struct {
	text string
	// Seed gave its starting phases. It is nil if the header no longer says.
	Seed *uint64
}

var (
	seedLine   = regexp.MustCompile(`(?m)^\* Seed: +(\d+)`)
	cyclesItem = parameter("cycles")
	noiseItem  = parameter("noise_scale")
	includes   = regexp.MustCompile(`(?im)^([ \t]*\.(?:inc\w*|lib)[ \t]+)(?:"([^"\n]+)"|'([^'\n]+)'|(\S+))`)
)

func parameter(name string) *regexp.Regexp {
	return regexp.MustCompile(`(?im)^([ \t]*\.param\b.*\b` + name + `[ \t]*=[ \t]*)(\{[^}\n]*\}|\S+)`)
}

// readDeck reads a deck, and makes the files that it includes independent of the working folder.
func readDeck(path string) (*Deck, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	if !cyclesItem.Match(data) || !noiseItem.Match(data) {
		return nil, fmt.Errorf("%s: check needs the .param lines for cycles and noise_scale that `oscgen spice` writes", path)
	}
	d := &Deck{text: includes.ReplaceAllStringFunc(string(data), func(line string) string {
		parts := includes.FindStringSubmatch(line)
		file := filepath.Join(folder, parts[2]+parts[3]+parts[4])
		if _, err := os.Stat(file); err != nil {
			return line
		}
		return parts[1] + `"` + file + `"`
	})}
	if match := seedLine.FindSubmatch(data); match != nil {
		if seed, err := strconv.ParseUint(string(match[1]), 10, 64); err == nil {
			d.Seed = &seed
		}
	}
	return d, nil
}

// Write prints the deck with the circuit's length, and without noise.
func (d *Deck) Write(w io.Writer, c *emit.Circuit) error {
	text := cyclesItem.ReplaceAllString(d.text, "${1}"+strconv.Itoa(c.Cycles))
	_, err := io.WriteString(w, noiseItem.ReplaceAllString(text, "${1}0"))
	return err
}

// hadNoise reports whether a deck's results show its noise switched on.
func hadNoise(noiseLevel []float64) bool {
	return slices.ContainsFunc(noiseLevel, func(volts float64) bool { return volts != 0 })
}
