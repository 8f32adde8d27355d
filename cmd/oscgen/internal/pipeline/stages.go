// Package pipeline takes a problem file through the stages that make it a circuit, and on to a back end.
package pipeline

import (
	"io"

	"github.com/oscgen/oscgen/spice"
	"github.com/oscgen/oscgen/veriloga"
)

// Stage is one step on the way from a file to a circuit.
type Stage int

// The stages, in order.
const (
	Read Stage = iota
	Encode
	Lower
	Schedule
	ChooseCells
	Build
)

// stages is all that lies between a file and a back end. A comment names the field of the [Job] that is then set.
var stages = [...]func(*Job) error{
	Read:        read,        // Instance: the problem, from its file
	Encode:      encode,      // its Boolean model
	Lower:       lower,       // the model as a Potts graph
	Schedule:    schedule,    // Encoded: the graph with its noise and pump over time
	ChooseCells: chooseCells, // Design: the network with the profile that it is built from
	Build:       build,       // Circuit: cells, resistors and sources, for one seed
}

// BackEnd prints what the stages up to its last one have made. The engines, which run a
// network, take [Job.Design] instead and build a circuit for each seed.
type BackEnd struct {
	last  Stage
	write func(io.Writer, *Job) error
}

// IR writes the network as JSON.
func IR() BackEnd {
	return BackEnd{Schedule, func(w io.Writer, j *Job) error { return j.Network.WriteJSON(w) }}
}

// Spice writes the circuit as transistors.
func Spice(options spice.Options) BackEnd {
	return BackEnd{Build, func(w io.Writer, j *Job) error { return spice.Write(w, j.Circuit, options) }}
}

// VerilogA writes the circuit as behavioural modules.
func VerilogA(options veriloga.Options) BackEnd {
	return BackEnd{Build, func(w io.Writer, j *Job) error { return veriloga.Write(w, j.Circuit, options) }}
}

// Through runs the stages that are still to do, up to and including last.
func (j *Job) Through(last Stage) error {
	for ; j.next <= last; j.next++ {
		if err := stages[j.next](j); err != nil {
			return err
		}
	}
	return nil
}

// Emit runs the stages that a back end needs, and then the back end. The path is as for [console.Console.Write].
func (j *Job) Emit(backEnd BackEnd, path string) error {
	if err := j.Through(backEnd.last); err != nil {
		return err
	}
	return j.Console.Write(path, func(w io.Writer) error { return backEnd.write(w, j) })
}
