package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/behavioral"
)

func TestLogThinsEvenlyAndMissesNoLead(t *testing.T) {
	const runs, lucky = 10*mostSampled + 3, 77_777
	var log Log
	for seed := range uint64(runs) {
		record := behavioral.Record{Seed: seed, Visited: behavioral.Verdict{Valid: true, Score: 5}}
		if seed == lucky {
			record.Visited.Score = 4
		}
		log.add(record)
	}
	require.Equal(t, 16, log.Stride())
	require.Len(t, log.Sample, runs/16+1)
	for i, record := range log.Sample {
		require.EqualValues(t, 16*i, record.Seed)
	}
	assert.Equal(t, []Lead{{1, behavioral.Verdict{Valid: true, Score: 5}}, {lucky + 1, behavioral.Verdict{Valid: true, Score: 4}}}, log.Visited)
	assert.Empty(t, log.Final)
}
