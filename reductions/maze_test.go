package reductions

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/oscgen/oscgen/ir"
	"github.com/oscgen/oscgen/reductions/internal/lists"
	"github.com/oscgen/oscgen/reductions/internal/problems"
)

// mazeDistance returns the length of the shortest route, or −1.
func mazeDistance(m *problems.Maze) int {
	steps := map[int]int{m.Start: 0}
	for queue := []int{m.Start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range m.Open[queue[0]] {
			if _, seen := steps[next]; !seen {
				steps[next], queue = steps[queue[0]]+1, append(queue, next)
			}
		}
	}
	if distance, reached := steps[m.Goal]; reached {
		return distance
	}
	return -1
}

func randomMaze(random *rand.Rand, rows, columns int) string {
	cells := make([]byte, rows*columns)
	for i := range cells {
		cells[i] = "#.."[random.IntN(3)]
	}
	ends := random.Perm(len(cells))
	cells[ends[0]], cells[ends[1]] = 'S', 'G'
	text := "problem = 'maze'\nmaze = '''\n"
	for row := range slices.Chunk(cells, columns) {
		text += string(row) + "\n"
	}
	return text + "'''\n"
}

func TestMazesWithoutLoopsSettleOnARouteIfThereIsOne(t *testing.T) {
	random, solved := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for i := 0; i < 120; {
		text := randomMaze(random, 4, 5) + fmt.Sprintln("ground_state =", i%3 == 0)
		in := parse(t, text)
		if in.problem.(*problems.Maze).HasLoop() {
			continue
		}
		e, err := in.Encode(Settings{Encoding: []ir.Encoding{ir.Compact, ir.Paper}[i%2]})
		require.NoError(t, err)
		answer := e.Decode(settle(e.Network.Graph, random))
		require.Equal(t, mazeDistance(in.problem.(*problems.Maze)) >= 0, answer.Valid, text)
		solved[answer.Valid]++
		i++
	}
	assert.Len(t, solved, 2)
}

func TestEveryMinimiserOfAMazeWithLoopsIsARoute(t *testing.T) {
	for _, settings := range []Settings{{}, withRows} {
		random, solved := rand.New(rand.NewPCG(7, 8)), map[bool]int{}
		for solved[true] < 30 || solved[false] < 5 {
			text := randomMaze(random, 3, 4)
			in := parse(t, text)
			m := in.problem.(*problems.Maze)
			if !m.HasLoop() || len(m.Corridors()) > 12 {
				continue
			}
			shortest := mazeDistance(m)
			solved[shortest >= 0]++
			e, err := in.Encode(settings)
			if _, proved := errors.AsType[*InfeasibleError](err); proved && shortest < 0 {
				continue
			}
			require.NoError(t, err, text)
			minimisers, _ := groundStates(t, e)
			require.NotEmpty(t, minimisers)
			for _, states := range minimisers {
				answer := e.Decode(states)
				require.Equal(t, shortest >= 0, answer.Valid, text+answer.Reason)
				if answer.Valid && settings.RowKind == ir.MultiplierRows {
					assert.Equal(t, float64(shortest), answer.Objective, text)
				}
			}
		}
	}
}

// ladder has four routes from S to G, and a dead end.
const ladder = "problem = 'maze'\nmaze = ['S...##', '.##.##', '......', '.##.#.', '...G#.']\n"

func TestAStateThatLeavesAChoiceOfRoutesIsNoAnswer(t *testing.T) {
	// Squared rows do not charge for a closed trip into the dead end, which the last route does not touch.
	t.Run("squared", func(t *testing.T) { checkRoutesOfLadder(t, Settings{}, 2) })
	t.Run("multiplier", func(t *testing.T) { checkRoutesOfLadder(t, withRows, 1) })
}

// checkRoutesOfLadder decodes every state, and counts those that give each route.
func checkRoutesOfLadder(t *testing.T, settings Settings, statesOfLastRoute int) {
	e, err := parse(t, ladder).Encode(settings)
	require.NoError(t, err)
	nodes := e.Network.Graph.Nodes
	routes := map[string]int{}
	for digits := range words(len(nodes), 2) {
		answer := e.Decode(asStates(digits))
		if !answer.Valid {
			continue
		}
		routes[strings.Join(answer.Solution.Path, " ")]++
		// Whatever is chosen at a cell of the route is the route's own next step.
		for _, i := range lists.Where(len(nodes), func(i int) bool { return digits[i] == 1 }) {
			var from, by string
			_, err := fmt.Sscanf(nodes[i].Label, "corridor from %s by %s", &from, &by)
			require.NoError(t, err)
			if at := slices.Index(answer.Solution.Path, from); at >= 0 {
				require.Equal(t, by, answer.Solution.Path[at+1])
			}
		}
	}
	assert.Equal(t, map[string]int{
		"1,1 1,2 1,3 1,4 2,4 3,4 4,4 5,4":                         1,
		"1,1 1,2 1,3 1,4 2,4 3,4 3,3 3,2 3,1 4,1 5,1 5,2 5,3 5,4": 1,
		"1,1 2,1 3,1 3,2 3,3 3,4 4,4 5,4":                         1,
		"1,1 2,1 3,1 4,1 5,1 5,2 5,3 5,4":                         statesOfLastRoute,
	}, routes)
	assert.Equal(t, "the phases leave a choice of ways at cell 1,1", e.Decode(slices.Repeat([]ir.State{ir.T}, len(nodes))).Reason)
	assert.Equal(t, "the chosen corridors break off at cell 1,1", e.Decode(make([]ir.State, len(nodes))).Reason)
}

func TestThePapersNetworkSinglesOutNoRouteAmongLoops(t *testing.T) {
	for text, cell := range map[string]string{
		ladder: "1,1",
		"problem = 'maze'\nmaze = ['S.G', '#.#', '#..', '#..']": "1,2",
		"problem = 'maze'\nmaze = ['S.G.', '##..']":             "1,3",
	} {
		e, err := parse(t, text).Encode(Settings{Encoding: ir.Paper})
		require.NoError(t, err)
		assert.Contains(t, strings.Join(e.Warnings, "\n"), "this maze has a loop")
		assert.Equal(t, "the phases leave a choice of ways at cell "+cell, e.Decode(settle(e.Network.Graph, rand.New(rand.NewPCG(1, 1)))).Reason)
	}
}

func TestALoopThatIsWalledOffLeavesTheNetworkOfCells(t *testing.T) {
	e, err := parse(t, "problem = 'maze'\nmaze = ['S#..', '.#..', 'G###']").Encode(withRows)
	require.NoError(t, err)
	require.Len(t, e.Network.Graph.Nodes, 7)
	assert.Equal(t, []string{"1,1", "2,1", "3,1"}, e.Decode(settle(e.Network.Graph, rand.New(rand.NewPCG(1, 1)))).Solution.Path)
}

func TestGroundStateWeightsMakeTheRouteOfALoopFreeMazeTheOnlyMinimiser(t *testing.T) {
	random, tried := rand.New(rand.NewPCG(3, 4)), 0
	for tried < 15 {
		in := parse(t, randomMaze(random, 3, 4)+"ground_state = true")
		m := in.problem.(*problems.Maze)
		if sides := len(slices.Concat(m.Open...)) / 2; sides != len(m.Cells)-1 || len(m.Cells) > 8 || mazeDistance(m) < 0 || !isConnected(m) {
			continue
		}
		tried++
		e, err := in.Encode(Settings{})
		require.NoError(t, err)
		minimisers, _ := groundStates(t, e)
		require.Len(t, minimisers, 1)
		assert.Equal(t, float64(mazeDistance(m)), e.Decode(minimisers[0]).Objective)
	}
}

func isConnected(m *problems.Maze) bool {
	for goal := range m.Cells {
		if mazeDistance(&problems.Maze{Open: m.Open, Start: m.Start, Goal: goal}) < 0 {
			return false
		}
	}
	return true
}

func TestAMazeThatHasNotRetractedIsNoAnswer(t *testing.T) {
	e, err := parse(t, "problem = 'maze'\nmaze = ['S.G', '#.#']").Encode(Settings{})
	require.NoError(t, err)
	assert.Equal(t, "the dead end at cell 2,2 has not retracted", e.Decode(slices.Repeat([]ir.State{ir.T}, 4)).Reason)
}

func TestThinWalledMaze(t *testing.T) {
	e, err := parse(t, `problem = "maze"
maze = """
  +---+---+---+
  | S     |   |
  +---+   +   +
  |         G |
  +---+---+---+
"""`).Encode(Settings{})
	require.NoError(t, err)
	answer := e.Decode(settle(e.Network.Graph, rand.New(rand.NewPCG(1, 1))))
	assert.Equal(t, []string{"1,1", "1,2", "2,2", "2,3"}, answer.Solution.Path)
	assert.Equal(t, "|    *    G |", answer.Solution.Maze[3])
}
