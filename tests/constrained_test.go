package tests

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/combin"
)

func upTo(random *rand.Rand, count, most int) []int {
	values := make([]int, count)
	for i := range values {
		values[i] = 1 + random.IntN(most)
	}
	return values
}

// randomAssignment gives each of n agents one of n jobs, at costs from 1 to 99.
func randomAssignment(t testing.TB, n int, seed uint64) puzzle {
	costs, constraints := upTo(rand.New(rand.NewPCG(seed, 5)), n*n, 99), ""
	for i := range n {
		agent, job := make([]int, n*n), make([]int, n*n)
		for j := range n {
			agent[i*n+j], job[j*n+i] = 1, 1
		}
		constraints += fmt.Sprintf("[%s, '=', 1], [%s, '=', 1], ", tomlList(agent), tomlList(job))
	}
	// least has the cost of giving each set of jobs to the first agents.
	least, agents := append([]int{0}, slices.Repeat([]int{math.MaxInt}, 1<<n-1)...), make([]int, 1<<n)
	for jobs := range 1<<n - 1 {
		for j := range n {
			if more := jobs | 1<<j; more != jobs {
				least[more], agents[more] = min(least[more], least[jobs]+costs[agents[jobs]*n+j]), agents[jobs]+1
			}
		}
	}
	text := fmt.Sprintf("problem = 'integer-program'\nminimize = %s\nconstraints = [%s]\n", tomlList(costs), constraints)
	return puzzle{fmt.Sprintf("assignment-%d-%d", n, seed), saved(t, "assignment.toml", text), float64(least[1<<n-1])}
}

func knapsackOf(t testing.TB, name string, values, weights []int, capacity int) puzzle {
	most := make([]int, capacity+1)
	for i, weight := range weights {
		for room := capacity; room >= weight; room-- {
			most[room] = max(most[room], most[room-weight]+values[i])
		}
	}
	text := fmt.Sprintf("problem = 'knapsack'\nvalues = %s\nweights = %s\ncapacity = %d\n", tomlList(values), tomlList(weights), capacity)
	return puzzle{name, saved(t, "knapsack.toml", text), float64(most[capacity])}
}

// randomKnapsack has room for half of the weight.
func randomKnapsack(t testing.TB, items int, seed uint64) puzzle {
	random, total := rand.New(rand.NewPCG(seed, 6)), 0
	values, weights := upTo(random, items, 5*items), upTo(random, items, 5*items)
	for _, weight := range weights {
		total += weight
	}
	return knapsackOf(t, fmt.Sprintf("knapsack-%d-%d", items, seed), values, weights, total/2)
}

// randomTour has its cities in a square.
func randomTour(t testing.TB, cities int, seed uint64) puzzle {
	random := rand.New(rand.NewPCG(seed, 7))
	x, y, distances := upTo(random, cities, 100), upTo(random, cities, 100), make([][]int, cities)
	for a := range cities {
		for b := range cities {
			distances[a] = append(distances[a], int(math.Round(math.Hypot(float64(x[a]-x[b]), float64(y[a]-y[b])))))
		}
	}
	shortest := math.MaxInt
	for _, order := range combin.Permutations(cities, cities) {
		length := 0
		for i, city := range order {
			length += distances[city][order[(i+1)%cities]]
		}
		shortest = min(shortest, length)
	}
	return puzzle{fmt.Sprintf("tour-%d-%d", cities, seed), saved(t, "tour.toml", "problem = 'tsp'\ndistances = "+tomlList(distances)), float64(shortest)}
}

// beside returns a file in a folder beside that of OSCGEN_INSTANCES.
func beside(t testing.TB, path string) string {
	file := instance(t, filepath.Join("..", path))
	if _, err := os.Stat(file); err != nil {
		t.Skip("there is no file", file)
	}
	return file
}

func objectiveOf(t testing.TB, file string, flags ...string) float64 {
	var s solved
	if oscgenJSON(t, &s, append([]string{"solve", file}, flags...)...); s.Objective == nil {
		return math.Inf(1)
	}
	return *s.Objective
}

func TestRowsNeedNoTuningWhereAPenaltyDrownsTheCost(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		for _, p := range []puzzle{randomAssignment(t, 12, seed), randomKnapsack(t, 50, seed), randomTour(t, 8, seed)} {
			assert.Equal(t, p.best, objectiveOf(t, p.file), p.name)
		}
		p := randomAssignment(t, 12, seed)
		assert.Greater(t, objectiveOf(t, p.file, "--rows", "squared"), p.best, p.name)
	}
}

// The runs are counted, so the time limit only allows the search to try other settings.
func TestASearchFindsTheSettingsForPublicPrograms(t *testing.T) {
	t.Parallel()
	search := func(file, target string) float64 {
		return objectiveOf(t, file, "--time-limit", "10m", "--runs", "3200", "--target", target)
	}
	assert.Equal(t, 69.0, objectiveOf(t, beside(t, "cases/files/assign8.opb")))
	assert.Equal(t, 263.0, search(beside(t, "more-instances/programs/p01.mps"), "263"))
	assert.LessOrEqual(t, search(beside(t, "more-instances/programs/lseu.mps"), "1176"), 1176.0, "5 % above the optimum")
	assert.Equal(t, 6859.0, search(instance(t, "tsplib/ulysses16.tsp"), "6859"))
}

var rowResistor = regexp.MustCompile(`(?m)^(Rrow\d\S+ \S+ \S+) \S+$`)

func TestTheRowResistorsDoTheSolving(t *testing.T) {
	t.Parallel()
	p := randomAssignment(t, 3, 0)
	_, hits := inNgspice(t, p.file, 1, p.best, "--threads", "1")
	assert.Positive(t, hits)
	assert.Zero(t, hitsWithout(t, rowResistor, p, 1))
}

func TestLongConstrainedProblemsInNgspice(t *testing.T) {
	long(t)
	const runs = 4
	for seed := range uint64(3) {
		for _, p := range []puzzle{randomAssignment(t, 4, seed), randomKnapsack(t, 10, seed), randomTour(t, 6, seed)} {
			t.Run(p.name, func(t *testing.T) {
				var model struct {
					Objective float64
					Final     struct {
						Rate float64 `json:"success_rate"`
					}
				}
				oscgenJSON(t, &model, "solve", p.file, "--runs", "256")
				t.Logf("in the model, %.1f %% of the runs end on the optimum", 100*model.Final.Rate)
				assert.Equal(t, p.best, model.Objective)
				_, hits := inNgspice(t, p.file, runs, p.best, "--threads", "1")
				// Some knapsacks' optima are only visited, in the model and in the circuit alike.
				assert.Equal(t, model.Final.Rate > 0.1, hits > 0)
				if seed == 0 {
					assert.Zero(t, hitsWithout(t, rowResistor, p, 2))
				}
			})
		}
	}
}
