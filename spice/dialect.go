package spice

import (
	"errors"
	"fmt"
	"io"

	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/emit/finite"
	"github.com/oscgen/oscgen/spice/internal/dialect"
)

// Dialect is the language of a netlist. The zero value is ngspice's.
type Dialect string

// The dialects. Only ngspice's can express the plain deck's ideal noise, so the others need a stand-alone circuit.
const (
	Ngspice Dialect = "ngspice"
	Spectre Dialect = "spectre"
	HSPICE  Dialect = "hspice"
)

func writeDialect(w io.Writer, c *emit.Circuit, options Options) error {
	write := map[Dialect]func(io.Writer, *emit.Circuit, string) error{Spectre: dialect.Spectre, HSPICE: dialect.HSPICE}[options.Dialect]
	switch {
	case write == nil:
		return fmt.Errorf("unknown dialect %q; there are %s, %s and %s", options.Dialect, Ngspice, Spectre, HSPICE)
	case !c.Standalone:
		return errors.New("only the stand-alone macro can be written in a dialect other than ngspice's")
	}
	if err := c.CheckValues(); err != nil {
		return err
	}
	return write(finite.NewWriter(w), c, options.Command)
}
