// Command oscgen reduces NP problems to networks of coupled oscillators, writes
// them as ngspice decks or Verilog-A, and simulates them. See `oscgen --help`.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime/debug"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/bundle"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

type commandLine struct {
	Version kong.VersionFlag `help:"Print the version."`

	Problems problemsCommand `cmd:"" group:"Start" help:"List the problems and the file formats."`
	Example  exampleCommand  `cmd:"" group:"Start" help:"Print a commented problem file that works."`
	Solve    solveCommand    `cmd:"" group:"Start" help:"Run the network and print the validated answer."`
	Inspect  inspectCommand  `cmd:"" group:"Start" help:"Show the network's size, weights, penalties and nodes."`

	Spice    spiceCommand    `cmd:"" group:"Generate" help:"Write a transistor deck for ngspice."`
	Veriloga verilogaCommand `cmd:"" group:"Generate" help:"Write the network as Verilog-A."`
	IR       irCommand       `cmd:"" group:"Generate" name:"ir" help:"Write the Potts graph as JSON."`

	Decode    decodeCommand    `cmd:"" group:"Verify" help:"Read the answer from a simulator's raw file."`
	Check     checkCommand     `cmd:"" group:"Verify" help:"Hold the behavioural model against the circuit."`
	Regress   regressCommand   `cmd:"" group:"Verify" help:"Run a folder of regression cases in ngspice."`
	Sweep     sweepCommand     `cmd:"" group:"Verify" help:"Measure the success rate over mismatch, corners and weight bits."`
	SweepTask sweepTaskCommand `cmd:"" hidden:""`
	Calibrate calibrateCommand `cmd:"" group:"Verify" help:"Measure the cells in ngspice and write a hardware profile."`

	Completion completionCommand `cmd:"" help:"Print a script for tab completion in a shell."`
}

const description = `oscgen turns an NP problem into a network of coupled ring oscillators, whose phases settle on an answer.

    oscgen example clique > clique.toml
    oscgen solve clique.toml
    oscgen spice clique.toml > net.cir && ngspice -b net.cir

Exit status: 0 success; 1 a tool or the system failed; 2 bad input or usage; 3 no valid answer found, or a check failed.`

// version is set by the release script.
var version string

func versionText() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// grammarFor returns the command line that starts with a word. Building every command takes longer than
// solving a small problem, so solve comes alone.
func grammarFor(word string) any {
	if word != "solve" {
		return &commandLine{}
	}
	all := reflect.TypeFor[commandLine]()
	version, _ := all.FieldByName("Version")
	solve, _ := all.FieldByName("Solve")
	return reflect.New(reflect.StructOf([]reflect.StructField{version, solve})).Interface()
}

func newParser(grammar any, stdout, stderr io.Writer) *kong.Kong {
	return kong.Must(grammar, kong.Name("oscgen"), kong.Description(description), kong.Writers(stdout, stderr),
		kong.Vars{"version": "oscgen " + versionText()}, kong.WithHyphenPrefixedParameters(true),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}))
}

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		args = []string{"help"}
	}
	if args[0] == "help" {
		args = append(args[1:], "--help")
	}
	parsed, err := newParser(grammarFor(args[0]), stdout, stderr).Parse(args)
	if err != nil {
		help := "oscgen"
		if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context.Selected() != nil {
			help += " " + failed.Context.Selected().Name
		}
		fmt.Fprintf(stderr, "oscgen: %s\nSee `%s --help`.\n", strings.Replace(err.Error(), `,"" but`, " but", 1), help) // "" only stands for a default
		return exitUsage
	}
	c, given := console.New(stdin, stdout, stderr), invocation{parsed}
	c.Command, c.Inputs = given.command, given.arguments()
	defer c.CatchSignals()()
	ir.SetMemoryCheck(given.footprint().Admit)
	return exitStatus(c, parsed.Run(c))
}

// The exit statuses.
const (
	exitSystem   = 1
	exitUsage    = 2
	exitNoAnswer = 3
	// exitClosedPipe is what a shell reports of any program that wrote to a closed pipe.
	exitClosedPipe = 141
)

// errNoAnswer ends a command whose output already says that it found no answer, or that a check failed.
var errNoAnswer = errors.New("no answer")

// afterReport joins the error of a report with that of the printing that followed. A failed report decides the exit status.
func afterReport(reported, printed error) error {
	if reported != nil && errors.Is(printed, errNoAnswer) {
		return reported
	}
	return errors.Join(reported, printed)
}

// exitStatus prints an error, and returns the status that goes with it.
func exitStatus(c *console.Console, err error) int {
	switch {
	case c.PipeClosed():
		return exitClosedPipe
	case err == nil:
		return 0
	case errors.Is(err, errNoAnswer):
		return exitNoAnswer
	case c.Interrupted():
		c.Notef("interrupted")
		return exitSystem
	}
	c.Notef("%v", err)
	if _, proved := errors.AsType[*reductions.InfeasibleError](err); proved {
		return exitNoAnswer
	}
	if usage.Is(err) || errors.Is(err, emit.ErrNoModels) || errors.Is(err, emit.ErrRefusedModels) || errors.Is(err, bundle.ErrWouldLoseWork) {
		return exitUsage
	}
	return exitSystem
}
