package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/oscgen/oscgen/cmd/oscgen/internal/console"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/sweep"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

type sweepCommand struct {
	problemFlags
	profileFlags
	standaloneFlag
	realismFlags
	sweptFlags
	ngspiceFlags
	slurmFlags
	seedFlag
	printFlags
	Engine string     `enum:"behavioral,ngspice" default:"behavioral" placeholder:"NAME" help:"behavioral (the default) or ngspice."`
	Runs   *int       `placeholder:"N" help:"How many seeds at each point (default 100 in the behavioural model, 10 in ngspice)."`
	Target *float64   `placeholder:"VALUE" help:"The objective that counts as a success (default the best in the sweep)."`
	Dir    string     `placeholder:"DIR" help:"Keep finished work and the results here (default FILE's name with .sweep, in the working folder)."`
	CSV    reportPath `name:"csv" placeholder:"FILE" help:"Also write the CSV to this file."`
	Report reportPath `placeholder:"FILE.html" help:"Also write the page of plots to this file."`
}

// sweptFlags each take a list.
type sweptFlags struct {
	Mismatch          fractions `group:"Swept" placeholder:"0,1%" help:"The standard deviation of the rings' frequencies, before the trim."`
	TrimBits          []int     `group:"Swept" placeholder:"0,6" help:"The width of each ring's frequency trim; 0 for none."`
	Tolerance         fractions `group:"Swept" placeholder:"1%,5%" help:"The standard deviation of the resistors."`
	WeightBits        []int     `group:"Swept" placeholder:"2,4" help:"The bits of a weight, beside its sign; 0 for exact weights."`
	PumpDetuning      fractions `group:"Swept" placeholder:"-1%,1%" help:"The error of the pump's frequency."`
	PumpError         fractions `group:"Swept" placeholder:"-50%,50%" help:"The error of the pump's amplitude."`
	Corner            []string  `group:"Swept" placeholder:"ff,ss" help:"The process corner, or all."`
	Supply            numbers   `group:"Swept" placeholder:"VOLTS" help:"The supply voltage."`
	Temperature       numbers   `group:"Swept" placeholder:"CELSIUS" help:"The temperature."`
	SupplyResistance  []scaled  `group:"Swept" placeholder:"0,10" help:"The resistance in series with the supply, in ohms; needs ngspice."`
	WiringCapacitance []farads  `group:"Swept" placeholder:"0,50f" help:"The capacitance to ground on each summing node; needs ngspice."`
	Grid              bool      `group:"Swept" help:"Run every combination, not one setting at a time."`
}

type slurmFlags struct {
	On        string        `group:"Cluster" enum:"local,slurm" default:"local" placeholder:"WHERE" help:"local (the default) or slurm."`
	Partition string        `group:"Cluster" placeholder:"NAME" help:"The Slurm partition."`
	JobTime   time.Duration `group:"Cluster" placeholder:"30m" help:"Slurm's time limit for one task."`
	Throttle  int           `group:"Cluster" placeholder:"N" help:"The most tasks that run at once."`
	ArraySize int           `group:"Cluster" placeholder:"N" help:"The most tasks in one job array, if less than the cluster's limit."`
	Sbatch    []string      `group:"Cluster" sep:"none" placeholder:"OPTION" help:"A further option for sbatch, as in --sbatch=--account=analog. May be repeated."`
}

func (*sweepCommand) Help() string {
	return `Each list is swept in turn while the rest stay nominal, and a single value holds at every point. A run counts by its final state. Finished work is kept, so the same command resumes an interrupted sweep. The folder also gets results.csv, results.json and report.html.

    oscgen sweep clique.toml --mismatch 1%,2%,4% --weight-bits 2,3,4
    oscgen sweep clique.toml --mismatch 0,1%,2% --trim-bits 0,6 --grid
    oscgen sweep clique.toml --engine ngspice --standalone --supply 1.71,1.89
    oscgen sweep clique.toml --engine ngspice --corner all --on slurm --throttle 50`
}

func (s *sweepCommand) checkFlags() error {
	switch {
	case s.Runs != nil && *s.Runs < 1:
		return usage.Errorf("--runs must be 1 or more")
	case s.Standalone && s.Engine != engine.Ngspice:
		return usage.Errorf("--standalone needs --engine ngspice; the behavioural model has no macro")
	case s.JobTime < 0 || s.Throttle < 0 || s.ArraySize < 0:
		return usage.Errorf("--job-time, --throttle and --array-size cannot be negative")
	case s.On != "slurm" && (s.Partition != "" || s.JobTime > 0 || s.Throttle > 0 || s.ArraySize > 0 || len(s.Sbatch) > 0):
		return usage.Errorf("--partition, --job-time, --throttle, --array-size and --sbatch go with --on slurm")
	}
	return cmp.Or(s.check(), atLeast("target", s.Target, -math.MaxFloat64, "a number"))
}

func (s *sweepCommand) Run(c *console.Console) error {
	if err := s.checkFlags(); err != nil {
		return err
	}
	j, err := s.job(c, pipeline.Hardware{Profile: s.choice()}, s.Seed)
	if err != nil {
		return err
	}
	j.Input.Stored.Standalone = s.Standalone
	if s.Coupling == "" && !s.Standalone && sweep.PredatesAmplifiers(s.folder()) {
		j.Input.Stored.Coupling = ir.Passive
		c.Notef("%s holds a sweep from before there were amplified cells, so this one is passive too; --coupling or another --dir changes that", s.folder())
	}
	if sweep.IsOfACliqueWithoutRows(s.folder()) {
		j.Input.Stored.Rows = ir.SquaredRows
	}
	if err := j.Through(pipeline.Schedule); err != nil {
		return err
	}
	work, tasks, err := s.plan(j)
	if err != nil {
		return err
	}
	if err := work.Run(c, tasks, s.threads(), s.cluster()); err != nil {
		if c.Interrupted() {
			c.Notef("finished tasks are kept in %s; the same command resumes", s.folder())
		}
		return err
	}
	results, err := work.Results(tasks, j.Problem, j.Encoded, s.Target)
	if err != nil {
		return err
	}
	return s.finish(c, results)
}

func (s *sweepCommand) folder() string {
	name := strings.TrimSuffix(filepath.Base(s.File), filepath.Ext(s.File))
	if s.File == "-" {
		name = "stdin"
	}
	return cmp.Or(s.Dir, name+".sweep")
}

func (s *sweepCommand) plan(j *pipeline.Job) (_ *sweep.Sweep, _ []sweep.Task, err error) {
	if j.Hardware.Realism, err = s.realism(s.Standalone, s.Engine); err != nil {
		return nil, nil, err
	}
	work, err := sweep.OpenFor(j, s.folder(), sweep.Experiment{Program: versionText(), Engine: s.Engine, Ngspice: s.ngspice()})
	if err != nil {
		return nil, nil, err
	}
	points, err := s.points(work.Profile)
	if err != nil {
		return nil, nil, usage.Mark(err)
	}
	runs := map[string]int{engine.Behavioral: 100, engine.Ngspice: 10}[s.Engine]
	tasks, err := work.Tasks(points, s.Seed, *cmp.Or(s.Runs, &runs))
	return work, tasks, usage.Mark(err)
}

// cluster returns nil for a sweep on this machine.
func (f *slurmFlags) cluster() *sweep.Slurm {
	if f.On == "local" {
		return nil
	}
	return &sweep.Slurm{Partition: f.Partition, TimeLimit: f.JobTime, Throttle: f.Throttle, ArraySize: f.ArraySize, Arguments: f.Sbatch}
}

func (f *sweptFlags) points(profile *emit.Profile) ([]sweep.Point, error) {
	type point = sweep.Point
	corners := f.Corner
	if len(corners) == 1 && corners[0] == "all" {
		corners = profile.Process.Corners
	}
	return sweep.Points(point{TrimBits: profile.Design.TrimBits, Conditions: profile.Conditions()}, []sweep.Axis{
		sweep.Over(f.TrimBits, func(p *point) *int { return &p.TrimBits }),
		sweep.Over(f.Mismatch, func(p *point) *float64 { return &p.Mismatch }),
		sweep.Over(f.Tolerance, func(p *point) *float64 { return &p.Tolerance }),
		sweep.Over(f.WeightBits, func(p *point) *int { return &p.WeightBits }),
		sweep.Over(f.PumpDetuning, func(p *point) *float64 { return &p.PumpDetuning }),
		sweep.Over(f.PumpError, func(p *point) *float64 { return &p.PumpError }),
		sweep.Over(corners, func(p *point) *string { return &p.Corner }),
		sweep.Over(f.Supply, func(p *point) *float64 { return &p.Supply }),
		sweep.Over(f.Temperature, func(p *point) *float64 { return &p.Temperature }),
		sweep.Over(f.SupplyResistance, func(p *point) *scaled { return (*scaled)(&p.SupplyResistance) }),
		sweep.Over(f.WiringCapacitance, func(p *point) *farads { return (*farads)(&p.WiringCapacitance) }),
	}, f.Grid)
}

func (s *sweepCommand) finish(c *console.Console, results *sweep.Results) error {
	err := results.Save(s.folder())
	if s.CSV != "" {
		err = errors.Join(err, c.Write(string(s.CSV), results.WriteCSV))
	}
	if s.Report != "" {
		err = errors.Join(err, c.Write(string(s.Report), results.WriteHTML))
	}
	if err := errors.Join(err, s.print(c, results, results.WriteText)); err != nil {
		return err
	}
	c.Notef("results.csv, results.json and report.html are in %s", s.folder())
	switch failed := results.FailedPoints(); {
	case failed > 0:
		return fmt.Errorf("runs failed at %d of %s; the same command tries them again", failed, words.Plural(len(results.Points), "point"))
	case !results.AnySuccess():
		return errNoAnswer
	}
	return nil
}

// sweepTaskCommand is what each element of a Slurm job array runs.
type sweepTaskCommand struct {
	Array string `arg:""`
	Index int    `arg:""`
}

func (s *sweepTaskCommand) Run(c *console.Console) error {
	return sweep.RunElement(c.Context(), s.Array, s.Index, versionText())
}
