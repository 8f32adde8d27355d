package emit

import "strconv"

// MacroBench says how to run a macro once. Times are in seconds. It starts with the supply on, and every net but the Settled ones at 0 V.
type MacroBench struct {
	// ClockPeriod is that of sclk, which is low at time 0, first rises a quarter of its period in, and never stops.
	ClockPeriod float64
	// Word is what sdi shifts in, first to last.
	Word []bool
	// Inputs has sdi and start.
	Inputs []MacroInput
	// Settled has the nets around the amplifiers' input capacitors, which a chip charges within some microseconds of power-up.
	Settled []MacroLevel
	// Unload is how long the states take to shift out after done has risen.
	Unload float64
	// Stop is by when that has happened, even if the rings run at half of f0. Step is the longest time step.
	Stop, Step float64
	// Save names the nets of the top cell, beside its pins, that a read-out needs or a designer may look at.
	Save []string
}

// MacroInput is a digital signal that starts low. It changes at each of its edges, within EdgeTime.
type MacroInput struct {
	Pin      string
	Edges    []float64
	EdgeTime float64
}

// MacroLevel is the voltage of a net of the top cell, or of one inside its instances, as a share of the supply.
type MacroLevel struct {
	Net   string
	Share float64
}

// settledLevels returns them for clamped rings, whose outputs q are low.
func (c *Circuit) settledLevels() (levels []MacroLevel) {
	add := func(id string, inputs []Input) {
		sum := 0.0
		for _, in := range inputs {
			high := 0.0
			if in.IsSource {
				high = c.Cell.Duty()
			}
			if in.Inverted {
				high = 1 - high
			}
			sum += in.Share * high
		}
		levels = append(levels, MacroLevel{"in" + id, sum}, MacroLevel{"Xamp" + id + ".gate1", c.Cell.AmplifierBias / c.Profile.Macro.Supply})
	}
	add("_replica", []Input{c.replicaInput()})
	for _, o := range c.Oscillators {
		add(strconv.Itoa(o.Node), o.Inputs)
	}
	return levels
}

const (
	// warmUpCycles is what the clock's loop is given to settle before start, in cycles of f0.
	warmUpCycles = 30
	// serialRate is the bench's sclk, as a multiple of f0.
	serialRate = 2
)

func (c *Circuit) macroBench() MacroBench {
	f0, word := c.Profile.Design.Frequency, c.loadWord()
	period := 1 / (serialRate * f0)
	// sclk falls three quarters into each period, and a bit is taken at the rise that follows.
	const falls, edge, slowest = 0.8, 0.1, 2
	first := max(warmUpCycles*serialRate-len(word), 2)
	sdi, level := MacroInput{Pin: "sdi", EdgeTime: edge * period}, false
	for i, bit := range word {
		if bit != level {
			sdi.Edges, level = append(sdi.Edges, (float64(first+i)+falls)*period), bit
		}
	}
	start := (float64(first+len(word)) + falls + edge) * period
	bench := MacroBench{
		ClockPeriod: period, Word: word, Settled: c.settledLevels(), Inputs: []MacroInput{sdi, {"start", []float64{start}, edge * period}},
		Step: 1 / (f0 * float64(c.Cell.StepsPerCycle)), Save: []string{SlotNet, ReplicaNet, TuningNet, "run", PumpNet(0)},
	}
	bench.Unload = float64(2*len(c.Oscillators)+1) * period
	bench.Stop = start + slowest*float64(c.Cycles+settlingCycles+3)/f0 + 2*bench.Unload
	for _, o := range c.Oscillators {
		bench.Save = append(bench.Save, RingNet(o.Node))
	}
	return bench
}
