package behavioral

import (
	"context"

	"github.com/oscgen/oscgen/ir"
)

// runOne makes the run of a record, in a network with clause cells.
func (s *search) runOne(ctx context.Context, record Record, trace func(float64, []float64)) (*Outcome, error) {
	network := &ir.Network{Graph: s.network.Graph, Schedule: record.Settings.Apply(s.network.Schedule)}
	options := s.Hardware
	options.Seed, options.Trace, options.Duration, options.FinalOnly = record.Seed, trace, 0, false
	return runSwitched(ctx, network, s.wiring, network.Graph.StartingPhases(record.Seed), options)
}

// runSwitched makes a batch's runs one after another. It drops those that come after
// one that ends the search, and keeps a run that ctx cuts short only if it is the batch's first.
func (w *worker) runSwitched(ctx context.Context, b *batch) error {
	for i := range b.records {
		record := &b.records[i]
		outcome, err := w.runOne(ctx, *record, nil)
		if outcome == nil {
			return err
		}
		if err != nil && i > 0 {
			b.records = b.records[:i]
			return nil
		}
		b.cutShort, record.CutShort, record.Cycles, w.lowest[i] = err != nil, err != nil, outcome.Cycles, outcome.BestEnergy
		w.enter(b, record, outcome)
		if b.cutShort || w.TimeLimit > 0 && record.Visited.Valid && record.Visited.Enough {
			b.records = b.records[:i+1]
			break
		}
	}
	return nil
}
