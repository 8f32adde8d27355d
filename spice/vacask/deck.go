package vacask

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/oscgen/oscgen/spice/raw"
	"github.com/oscgen/oscgen/spice/vacask/internal/fromspice"
)

// RunDeck simulates the transistors of a deck that oscgen wrote for ngspice, and gives the
// signals ngspice's names. The noise has the deck's strength and obeys its seed, but its draws are not ngspice's.
func (s Simulator) RunDeck(ctx context.Context, deck func(io.Writer) error) (*raw.Plot, error) {
	var text strings.Builder
	if err := deck(&text); err != nil {
		return nil, err
	}
	texts, err := fromspice.Convert(text.String())
	if err != nil {
		return nil, fmt.Errorf("the deck cannot go to VACASK: %w", err)
	}
	files := map[string]func(io.Writer) error{}
	for name, text := range texts {
		files[name] = func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}
	}
	plot, err := s.run(ctx, files, fromspice.Bench)
	if err != nil {
		return nil, err
	}
	for i, name := range plot.Variables {
		if source, isCurrent := strings.CutSuffix(name, ":flow(br)"); isCurrent {
			name = "i(" + source + ")"
		}
		plot.Variables[i] = strings.ReplaceAll(name, ":", ".")
	}
	return plot, nil
}
