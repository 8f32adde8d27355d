package solve

import (
	"cmp"
	"runtime"
	"time"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/budget"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/engine"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/pipeline"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/progress"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/usage"
	"github.com/oscgen/oscgen/cmd/oscgen/internal/words"
	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions"
)

// search runs one network in the chosen engine.
func (s Options) search(j *pipeline.Job, limit time.Duration) (*Result, error) {
	c, started := j.Console, time.Now()
	if err := j.Through(pipeline.ChooseCells); err != nil {
		return nil, err
	}
	r, request := newResult(j, s.Engine), s.request(j, limit)
	chosen, err := s.engine(j, &request)
	if err != nil {
		return nil, err
	}
	bar := s.showProgress(j, &request)
	request.OnWaves = r.addWaves
	request.KeepLog, request.Started = s.KeepRuns, started
	r.found, err = chosen.Search(c.Context(), j.Design, request)
	switch bar.Close(); {
	case gaveUp(c.Context(), err):
		return nil, err
	case err != nil && s.Engine == engine.Behavioral:
		return nil, usage.Mark(err)
	case err != nil:
		return nil, err
	case r.found.Warning != "":
		c.Notef("warning: %s", r.found.Warning)
	case r.found.Runs > 0 || s.Engine == engine.Behavioral && c.Interrupted():
	case c.Interrupted():
		return nil, c.Context().Err()
	default:
		c.Notef("no run ended within the time limit")
	}
	r.discrete, r.records = s.Discrete, r.found.Log.Sample
	r.sumUp()
	return r, nil
}

// engine returns the one that the options name, and fits the request to it.
func (s Options) engine(j *pipeline.Job, request *engine.Request) (engine.Engine, error) {
	c := j.Console
	if s.Engine == engine.Behavioral {
		budget.FitSearch(c, j.Network.Graph, request)
		return engine.Model{Hurry: true}, nil
	}
	first, err := j.Design.ChipUnlessEnded(c.Context(), j.Seed)
	if err != nil {
		return nil, usage.Mark(err)
	}
	if request.TimeLimit == 0 {
		if request.Runs = max(request.Runs, 1); s.Engine == engine.Ngspice {
			engine.WarnIfLong(c, first.Circuit, request.Runs, cmp.Or(s.Threads, runtime.GOMAXPROCS(0)))
		}
	}
	s.Simulator.VerilogA.SaveEndOnly, s.Simulator.SupplyCurrent = !s.KeepRuns, true
	return s.Simulator, nil
}

func (s Options) request(j *pipeline.Job, limit time.Duration) engine.Request {
	own := j.Settings
	options := behavioral.SearchOptions{
		Seed: j.Seed, Runs: s.Runs, TimeLimit: limit, Threads: s.Threads,
		KeepSchedule: own.Duration != 0 || own.Noise != nil || own.Pump != nil || own.Points != nil || own.Stiffness != 0 || own.Learning != 0,
		Judge: func(states []ir.State) behavioral.Verdict {
			answer := j.Judge(states)
			return behavioral.Verdict{Valid: answer.Valid, Score: answer.Score, Enough: s.enough(j, answer)}
		},
	}
	if s.Discrete {
		options.Mode = behavioral.Discrete
	}
	return engine.Request{SearchOptions: options}
}

// enough reports whether an answer ends a search with a time limit.
func (s Options) enough(j *pipeline.Job, answer reductions.Answer) bool {
	return answer.Valid && (answer.Enough || s.Target != nil && answer.Score <= j.Score(*s.Target))
}

func (s Options) showProgress(j *pipeline.Job, request *engine.Request) *progress.Bar {
	if s.Engine != engine.Behavioral && request.TimeLimit == 0 {
		bar := progress.New(j.Console.Stderr, s.Engine, request.Runs)
		request.OnShare = func(seed uint64, share float64) { bar.Set(int(seed-j.Seed), share) }
		return bar
	}
	bar := progress.New(j.Console.Stderr, "searching", 1)
	if !progress.IsTerminal(j.Console.Stderr) {
		return bar
	}
	request.OnProgress = func(p behavioral.Progress) {
		bar.Describe(words.Plural(p.Runs, "run"))
		if p.Best.Valid {
			bar.Describe(words.Plural(p.Runs, "run") + ", best " + words.Number(j.Score(p.Best.Score)))
		}
		bar.Set(0, p.Done)
	}
	return bar
}
