package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAMazeWithLoopsIsSolvedOnlyWithDynamics(t *testing.T) {
	for name, maze := range map[string]struct {
		lines    []string
		shortest float64
	}{
		"open floor": {[]string{"S....", ".....", "..#..", "....G"}, 7},
		"blocks":     {[]string{"S..#.....", ".#...#.#.", ".#.#.#...", "...#.###.", ".#...#G..", "...#...#."}, 12},
		"thin walls": {[]string{
			"+--+--+--+--+--+",
			"|S       |     |",
			"+  +--+  +  +  +",
			"|     |        |",
			"+  +  +  +--+  +",
			"|           |  |",
			"+  +--+  +  +  +",
			"|        |   G |",
			"+--+--+--+--+--+",
		}, 7},
	} {
		t.Run(name, func(t *testing.T) {
			file := saved(t, "maze.toml", "problem = 'maze'\nmaze = '''\n"+strings.Join(maze.lines, "\n")+"'''\n")
			assert.Equal(t, maze.shortest, *solveRuns(t, file).Objective)
			assert.GreaterOrEqual(t, *solveRuns(t, file, "--coupling", "passive").Objective, maze.shortest)
			var chance solved
			oscgenJSON(t, &chance, append([]string{"solve", file, "--runs", "1000"}, noDynamics...)...)
			assert.Equal(t, "not-found", chance.Status)
		})
	}
}
