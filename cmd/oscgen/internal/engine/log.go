package engine

import (
	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/ir"
)

// mostSampled is even, and enough for a histogram to show shares of 1 %.
const mostSampled = 10_000

// Log keeps what a report shows of a search's runs, in memory that does not grow with their number.
type Log struct {
	// Sample has the first run and then one in every [Log.Stride].
	Sample []behavioral.Record
	// Final and Visited have each run that beat all before it, by that state.
	Final, Visited []Lead

	runs, halvings int
}

// Lead is a run that took the lead. Runs count from 1.
type Lead struct {
	Run int
	behavioral.Verdict
}

// Stride is 1 until the sample is full, and doubles each time that it is.
func (l *Log) Stride() int { return 1 << l.halvings }

func (l *Log) add(record behavioral.Record) {
	if l.runs%l.Stride() == 0 {
		if len(l.Sample) == mostSampled {
			for i := range mostSampled / 2 {
				l.Sample[i] = l.Sample[2*i]
			}
			l.Sample, l.halvings = l.Sample[:mostSampled/2], l.halvings+1
		}
		l.Sample = append(l.Sample, record)
	}
	l.runs++
	l.Final, l.Visited = l.withLead(l.Final, record.Final), l.withLead(l.Visited, record.Visited)
}

func (l *Log) withLead(leads []Lead, verdict behavioral.Verdict) []Lead {
	var best ir.Rank
	if len(leads) > 0 {
		best = leads[len(leads)-1].Rank()
	}
	if verdict.Rank().Beats(best) {
		return append(leads, Lead{l.runs, verdict})
	}
	return leads
}
