// Package raw reads the raw files that SPICE simulators write, binary or text.
package raw

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Plot is the result of one analysis.
type Plot struct {
	// Title is the first line of the deck.
	Title     string
	Variables []string
	// Values has one column for each variable. Of complex values it keeps the real part.
	Values [][]float64
}

// Signal returns a net's voltage, or a variable such as "time", or nil if the
// plot lacks it. Case does not matter.
func (p *Plot) Signal(name string) []float64 {
	for i, v := range p.Variables {
		if len(v) == len(name)+3 && strings.EqualFold(v[:2], "v(") {
			v = v[2 : len(v)-1]
		}
		if strings.EqualFold(v, name) {
			return p.Values[i]
		}
	}
	return nil
}

// ReadTransient returns the last plot over time in a raw file. A file that holds
// less than its headers promise is an error, and so are the binary forms of
// Spectre and LTspice. Vectors with a length of their own are left out.
func ReadTransient(r io.Reader) (*Plot, error) {
	plots, err := readPlots(r)
	if err != nil {
		return nil, err
	}
	for _, p := range slices.Backward(plots) {
		if strings.EqualFold(p.Variables[0], "time") {
			return p, nil
		}
	}
	return nil, errors.New("the raw file holds no transient analysis")
}

// Load makes p the plot that [ReadTransient] returns, which must have a time point.
// It suits a simulator's run, whose results are gone once it returns.
func (p *Plot) Load(r io.Reader) error {
	plot, err := ReadTransient(r)
	if err != nil {
		return err
	}
	if len(plot.Values[0]) == 0 {
		return errors.New("its results are empty")
	}
	*p = *plot
	return nil
}

func readPlots(r io.Reader) ([]*Plot, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	var plots []*Plot
	for {
		head, err := readHeader(in, plots)
		if errors.Is(err, io.EOF) && len(plots) > 0 {
			return plots, nil
		} else if errors.Is(err, io.EOF) {
			return nil, errors.New("the raw file is empty")
		}
		if err == nil {
			err = head.readValues(in)
		}
		if err != nil {
			return nil, fmt.Errorf("plot %d: %w", len(plots)+1, err)
		}
		plots = append(plots, &head.Plot)
	}
}
