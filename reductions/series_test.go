package reductions

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/reductions/internal/answers"
)

func TestSolveAsksItsQuestionsInOrder(t *testing.T) {
	const (
		paper   = "\nencoding = 'paper'"
		colours = "problem = 'chromatic-number'\nvertices = 9\nedges = [[1, 2], [1, 3]]"
		// A run returns an objective or one of these.
		none, broken = -1, -2
	)
	errBroken := errors.New("the run broke")
	for name, c := range map[string]struct {
		file string
		runs []float64
		// asked has each network's k, and after a slash the number left.
		asked string
		best  float64
		err   error
	}{
		"one network":         {cliqueHead + "vertices = 3", []float64{1}, "-/1", 1, nil},
		"k rises":             {cliqueHead + "vertices = 3" + paper, []float64{1, 2, none}, "1/1 2/1 3/1", 2, nil},
		"k passes all bounds": {cliqueHead + "vertices = 2" + paper, []float64{1, 2}, "1/1 2/1", 2, nil},
		"each sink":           {"problem = 'min-cut'\nvertices = 4" + paper, []float64{3, 1, 2}, "-/3 -/2 -/1", 1, nil},
		"bold guesses":        {colours, []float64{9, 6, none, 5, none}, "-/10 6/10 4/10 5/1 4/1", 5, nil},
		"no first colouring":  {colours, []float64{none, 3, none}, "-/10 3/1 2/1", 3, nil},
		"fewest at once":      {colours, []float64{2}, "-/10", 2, nil},
		"given k":             {colours + "\nk = 5", []float64{5}, "5/1", 5, nil},
		"broken run":          {colours, []float64{9, broken}, "-/10 6/10", 9, errBroken},
	} {
		t.Run(name, func(t *testing.T) {
			in := parse(t, c.file)
			var asked []string
			best, err := in.Solve(in.Settings, func(e *Encoded, left int) (Answer, error) {
				require.Less(t, len(asked), len(c.runs), asked)
				objective, k := c.runs[len(asked)], "-"
				if e.K != nil {
					k = answers.FormatNumber(*e.K)
				}
				asked = append(asked, fmt.Sprint(k, "/", left))
				switch objective {
				case none:
					return Answer{}, nil
				case broken:
					return Answer{}, errBroken
				}
				return Answer{Valid: true, Objective: objective, Score: e.Score(objective), Enough: e.K != nil || objective == 2}, nil
			})
			assert.Equal(t, c.err, err)
			assert.Equal(t, c.asked, strings.Join(asked, " "))
			assert.Equal(t, c.best, best.Objective)
		})
	}
}
