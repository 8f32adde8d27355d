package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/chart"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/profiles"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/spice/calibrate"
)

type calibrateCommand struct {
	profileFlags
	conditionFlags
	ngspiceFlags
	outFlag
	Frequency *scaled       `group:"Cell" placeholder:"HZ" help:"The f0 to trim to, such as 80M."`
	Phases    []int         `group:"Cell" placeholder:"Q" help:"Calibrate only the cells with these numbers of phases."`
	Output    []ir.Output   `group:"Cell" enum:"analog,retimed" placeholder:"KIND" help:"Calibrate only analog or only retimed cells."`
	Coupling  []ir.Coupling `group:"Cell" enum:"amplified,passive" placeholder:"KIND" help:"Calibrate amplified or passive cells, or both (default the kinds that the profile has)."`
	Cell      string        `group:"Cell" and:"own" placeholder:"FILE" help:"Your own oscillator: a subcircuit with the pins of the built-in one."`
	State     []string      `group:"Cell" and:"own" placeholder:"NODE" help:"The inner nodes that hold its phase, in the order in which an edge passes them."`
	Name      string        `group:"Cell" placeholder:"NAME" help:"The new profile's name."`
}

func (*calibrateCommand) Help() string {
	return `It starts from a profile's process and sizes, trims each ring to f0 and its lag to zero, and measures the coupling, the pump, the amplifier's gain, limit and lag, and the clause cell's phase, strength, latency and memory. The new profile goes to standard output and a summary, with the lock range, to standard error. A cell that does not oscillate or lock is refused, with exit status 2.

    oscgen calibrate --frequency 80M -o my.toml
    oscgen spice clique.toml --profile my.toml > net.cir
    oscgen calibrate --profile gf180mcu --models DIR --supply 3 --phases 3 -o low.toml
    oscgen calibrate --profile old.toml --coupling passive,amplified -o new.toml
    oscgen calibrate --cell five_stages.spice --state a,b,c,d -o mine.toml`
}

func (k *calibrateCommand) Run(c *console.Console) error {
	base, err := k.base()
	if err != nil {
		return err
	}
	profile, err := profiles.Calibrate(c, base, calibrate.Options{Simulator: k.ngspice(), Threads: k.threads(), Phases: k.Phases, Outputs: k.Output, Couplings: k.Coupling})
	if err != nil {
		return err
	}
	return cmp.Or(k.write(c, profile.WriteTOML), summarizeProfile(c.Stderr, profile))
}

func summarizeProfile(w io.Writer, profile *emit.Profile) error {
	table := words.NewTable(w)
	fmt.Fprintln(table, "cell\tring load\tlag\tcoupling\tpump\tlock range")
	for _, cell := range profile.Cells {
		kind, coupling := "", fmt.Sprintf("%.2f rad/cycle", cell.CouplingGain)
		if cell.Amplified() {
			kind, coupling = ", amplified", fmt.Sprintf("limited at %.2f rad/cycle", cell.Limit)
		}
		fmt.Fprintf(table, "%d-phase %s%s\t%s\t%.1f°\t%s\tup to %s\t±%.1f %% of %s\n", cell.Phases, cell.Output, kind,
			chart.Quantity(cell.RingCapacitance, "F"), words.Degrees(cell.CouplingLag), coupling,
			chart.Quantity(cell.MaxPump/cell.PumpGain, "V"), 100*cell.LockRange(), chart.Quantity(profile.Design.Frequency, "Hz"))
	}
	if a := profile.Amplifier; a != nil {
		fmt.Fprintf(table, "The amplifier's gain can be %.2g to %.3g, with a lag of %.1f° at each.\n",
			a.Settings[0].Gain, a.Settings[len(a.Settings)-1].Gain, words.Degrees(a.Lag))
	}
	if d := profile.ClauseCell; d != nil {
		fmt.Fprintf(table, "A clause cell acts %.2f cycles after a sample, and its memory sets at %.0f %% of the supply.\n", d.Latency, 100*d.Threshold)
	}
	if d := profile.RowCell; d != nil {
		fmt.Fprintf(table, "A row cell acts %.2f cycles after a sample, and with matched parts resolves 1 part in %.0f of its sum.\n", d.Latency, d.Precision)
	}
	return table.Flush()
}

// base returns the process and the design to calibrate.
func (k *calibrateCommand) base() (*emit.Profile, error) {
	if err := cmp.Or(k.check(), atLeast("frequency", (*float64)(k.Frequency), math.SmallestNonzeroFloat64, "above zero")); err != nil {
		return nil, err
	}
	profile, err := k.choice().Load("")
	if err != nil {
		return nil, err
	}
	if profile, _, err = k.conditions().Apply(profile); err != nil {
		return nil, err
	}
	profile.Name = cmp.Or(k.Name, profile.Name)
	profile.Design.Frequency = *cmp.Or((*float64)(k.Frequency), &profile.Design.Frequency)
	slices.Sort(k.Phases)
	k.Phases, k.Output = slices.Compact(k.Phases), slices.Compact(slices.Sorted(slices.Values(k.Output)))
	if k.Cell == "" {
		return profile, nil
	}
	text, err := os.ReadFile(k.Cell)
	if err != nil {
		return nil, usage.Mark(err)
	}
	if profile.Subcircuit, err = emit.ParseSubcircuit(string(text), k.State); err != nil {
		return nil, usage.Errorf("%s: %w", k.Cell, err)
	}
	return profile, nil
}
