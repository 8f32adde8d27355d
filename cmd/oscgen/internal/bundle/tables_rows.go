package bundle

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/emit"
)

// writeRows says what each row cell stands for, and what it asks of its comparators.
func (b *Bundle) writeRows(w io.Writer) error {
	c, out := b.Circuit, csv.NewWriter(w)
	_ = out.Write([]string{"row", "kind", "taps", "bound", "precision", "step_volts", "level", "range", "meaning"})
	for i, r := range c.Switching.Rows {
		kind, level, reach := "inequality", emit.LevelNet(i), emit.Number(r.Range)
		if r.Equality {
			kind = "equality"
		} else if !r.Steers() {
			kind, level, reach = "goal", "", ""
		}
		_ = out.Write([]string{
			strconv.Itoa(i), kind, strconv.Itoa(len(r.Taps)), inFull(r.Bound), inFull(engine.RowSteps(b.Graph.Rows[i])), emit.Number(stepVolts(c, r)),
			level, reach, chart.CellText(r.Label),
		})
	}
	out.Flush()
	return out.Error()
}

// inFull keeps the digits of a problem's own numbers, which may be more than a netlist's.
func inFull(v float64) string { return strconv.FormatFloat(v, 'g', 15, 64) }

// writeRowParts lists the network's resistors that are not on a summing node, and what each row sets inside its instances.
func (b *Bundle) writeRowParts(w io.Writer) error {
	c, out := b.Circuit, csv.NewWriter(w)
	header := []string{"name", "kind", "from", "to", "ohms", "farads", "coefficient", "row"}
	_ = out.Write(header)
	for p := range rowParts(c) {
		ohms, farads, coefficient := string(p.text), "", ""
		switch p.kind {
		case Learning:
			ohms, farads = "", ohms
		case Sense:
			coefficient = inFull(p.coefficient)
		}
		_ = out.Write([]string{p.name, string(p.kind), p.from, p.to, ohms, farads, coefficient, strconv.Itoa(p.row)})
	}
	writePullUps(out, c.Network("vss"), len(header))
	out.Flush()
	return out.Error()
}
