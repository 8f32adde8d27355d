package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/oscgen/oscgen/behavioral"
	"github.com/oscgen/oscgen/behavioral/compare"
	"github.com/oscgen/oscgen/emit"
	"github.com/oscgen/oscgen/ir"
)

var rowKnobs = []string{"confinement", "cost", "stiffness", "learning", "hot", "cold", "loose", "firm"}

func init() {
	families["rows"] = map[string]generator{
		"knapsack": packing(1, false), "correlated": packing(1, true), "5 knapsacks": packing(5, true),
		"assignment": assignment(false), "capacities": assignment(true), "tour": tour(1), "clusters": tour(4), "path": path,
	}
	families["rows-alone"] = map[string]generator{"exact cover": exactCover, "subset sum": subsetSum, "hamilton": hamilton}
}

func draws(random *rand.Rand, count, most int) []int {
	values := make([]int, count)
	for i := range values {
		values[i] = 1 + random.IntN(most)
	}
	return values
}

func list(values []int) string { text := rows([][]int{values}); return text[1 : len(text)-1] }

func total(values []int) (sum int) {
	for _, v := range values {
		sum += v
	}
	return sum
}

func constraint(coefficients []int, relation string, bound int) string {
	return fmt.Sprintf("[%s, %q, %d],", list(coefficients), relation, bound)
}

// packing has items whose values follow their weights if they are correlated.
func packing(knapsacks int, correlated bool) generator {
	return func(random *rand.Rand, items int) string {
		most := 4 * items
		values, text := draws(random, items, most), ""
		for k := range knapsacks {
			weights := draws(random, items, most)
			text += constraint(weights, "<=", total(weights)/2)
			for i := 0; correlated && i < items; i++ {
				if k == 0 {
					values[i] /= 4
				}
				values[i] += weights[i] / knapsacks
			}
		}
		return fmt.Sprintf("problem = 'integer-program'\nmaximize = %s\nconstraints = [%s]", list(values), text)
	}
}

// assignment gives each job an agent, who takes one job or as many as a capacity allows.
func assignment(capacities bool) generator {
	return func(random *rand.Rand, variables int) string {
		agents := int(math.Sqrt(float64(variables)))
		if capacities {
			agents = max(agents/2, 2)
		}
		jobs, text := agents, ""
		if capacities {
			jobs = variables / agents
		}
		for job := range jobs {
			row := make([]int, agents*jobs)
			for agent := range agents {
				row[agent*jobs+job] = 1
			}
			text += constraint(row, "=", 1)
		}
		for agent := range agents {
			row := make([]int, agents*jobs)
			if own := row[agent*jobs:][:jobs]; capacities {
				copy(own, draws(random, jobs, 20))
				text += constraint(row, "<=", total(own)/agents)
			} else {
				copy(own, slices.Repeat([]int{1}, jobs))
				text += constraint(row, "=", 1)
			}
		}
		return fmt.Sprintf("problem = 'integer-program'\nminimize = %s\nconstraints = [%s]", list(draws(random, agents*jobs, 99)), text)
	}
}

// tour has its cities in so many towns.
func tour(towns int) generator {
	return func(random *rand.Rand, legs int) string {
		centres, cities := draws(random, 2*towns, 1000), make([][]int, int(math.Sqrt(2*float64(legs)))+1)
		for i := range cities {
			town := 2 * random.IntN(towns)
			cities[i] = []int{i + 1, centres[town] + random.IntN(1000/towns), centres[town+1] + random.IntN(1000/towns)}
		}
		return "problem = 'tsp'\ncities = " + rows(cities)
	}
}

func path(random *rand.Rand, arcs int) string {
	side := int(math.Sqrt(float64(arcs)/4) + 0.6)
	var edges [][]int
	for v := 1; v <= side*side; v++ {
		if v%side != 0 {
			edges = append(edges, []int{v, v + 1, 1 + random.IntN(20)})
		}
		if v+side <= side*side {
			edges = append(edges, []int{v, v + side, 1 + random.IntN(20)})
		}
	}
	return fmt.Sprintf("problem = 'shortest-path'\nsource = 1\ntarget = %d\nedges = %s", side*side, rows(edges))
}

func exactCover(random *rand.Rand, sets int) string {
	elements := max(sets/8, 2) * 3
	planted := slices.Collect(slices.Chunk(subsets(random, 1, elements, elements)[0], 3))
	return "problem = 'exact-cover'\nsets = " + rows(append(planted, subsets(random, sets-len(planted), 3, elements)...))
}

func subsetSum(random *rand.Rand, items int) string {
	numbers := draws(random, items, 4*items)
	return fmt.Sprintf("problem = 'subset-sum'\nnumbers = %s\ntarget = %d", list(numbers), total(numbers[:items*2/5]))
}

func hamilton(random *rand.Rand, legs int) string {
	vertices := legs / 2
	edges := randomPairs(2)(random, vertices)
	for v := range vertices {
		edges = append(edges, []int{v + 1, (v+1)%vertices + 1})
	}
	return "problem = 'hamilton-cycle'\nedges = " + rows(edges)
}

// turnedRows is [knobs.turned] for a network with row cells.
func (k knobs) turnedRows(network *ir.Network) *ir.Network {
	s, g := network.Schedule, knobs{"keep": k.of("cost"), "confinement": k.of("confinement")}.turnedGraph(network.Graph, network.Schedule.Field)
	s.Points, s.Field, g.Rows = slices.Clone(s.Points), s.Field*k.of("confinement"), slices.Clone(g.Rows)
	for i := range g.Rows {
		g.Rows[i].Reach *= max(k.of("cost"), 1)
	}
	cooled := s.Duration() * cmp.Or(s.Switching.Armed, 1)
	for i, p := range s.Points {
		part := min(p.Time/cooled, 1)
		s.Points[i].Noise *= math.Pow(k.of("hot"), 1-part) * math.Pow(k.of("cold"), part)
		s.Points[i].Pump *= math.Pow(k.of("loose"), 1-part) * math.Pow(k.of("firm"), part)
	}
	s.Switching.Stiffness, s.Switching.Learning = s.Switching.Stiffness*k.of("stiffness"), s.Switching.Learning*k.of("learning")
	return &ir.Network{Graph: g, Schedule: s}
}

func (f *fit) searchRows(s sample, k knobs, options behavioral.SearchOptions) (*behavioral.Result, error) {
	network := k.turnedRows(s.network)
	circuit, err := emit.Build(network, f.profile, 0)
	if err != nil {
		return nil, err
	}
	// A circuit that had to be slowed gets no more cycles.
	network.Schedule = network.Schedule.Scaled(cmp.Or(f.Cycles, s.network.Schedule.Duration()/s.cycle)/float64(circuit.Cycles), 1, 1)
	network, options.Hardware = compare.Model{Network: network, Circuit: circuit}.ForSearch()
	// The pulls are small, so the fit includes what a trim leaves of the rings' mismatch.
	options.Detuning = func(seed uint64) []float64 {
		const residue = 0.0025 // radians per cycle
		random, errors := rand.New(rand.NewPCG(seed, 0)), make([]float64, len(network.Graph.Nodes))
		for i := range errors {
			errors[i] = residue * random.NormFloat64()
		}
		return errors
	}
	options.Threads, options.Judge = 1, func(states []ir.State) behavioral.Verdict {
		model := s.network.Graph.Model
		x := model.Assignment(states)
		return behavioral.Verdict{Valid: model.RowPenalty(x) == 0, Score: model.Energy(x)}
	}
	return behavioral.Search(context.Background(), network, options)
}

// bestKnown returns the least cost that a search finds.
func (f *fit) bestKnown(s sample) (float64, error) {
	found, err := f.searchRows(s, nil, behavioral.SearchOptions{TimeLimit: time.Duration(f.Variables) * 5 * time.Millisecond})
	if err != nil || found.Winner == nil {
		return 0, cmp.Or(err, fmt.Errorf("the defaults do not solve the instance of %s; try another --seed", s.kind))
	}
	return found.Winner.Visited.Score, nil
}

// measureRows is [fit.measure] for row cells. With a cost, it is the logarithm of the relative gap: half that of
// the best run, and half the mean over all final and best visited states. Without, it is that of the cycles for each solution.
func (f *fit) measureRows(s sample, k knobs, seed uint64, runs int) (figure, unit float64, err error) {
	const negligibleGap = 1e-3
	cycles, solved, optimal, best := 0, 0, 0.0, 0.0
	_, err = f.searchRows(s, k, behavioral.SearchOptions{Seed: seed, Runs: runs, OnRun: func(r behavioral.Record) {
		for _, verdict := range []behavioral.Verdict{r.Final, r.Visited} {
			if verdict.Valid {
				gap := math.Log(min(max(verdict.Score-s.best, 0)/math.Abs(s.best)+negligibleGap, 1))
				figure, best = figure+gap/float64(2*runs), min(best, gap)
			}
		}
		if cycles += r.Cycles; r.Final.Valid {
			solved++
		}
		if r.Final.Valid && r.Final.Score <= s.best {
			optimal++
		}
	}})
	if f.Tries > 0 {
		return math.Pow(1-optimal/float64(runs), float64(f.Tries)), 1, err
	}
	if figure = (figure + best) / 2; s.network.Schedule.Switching.Armed == 0 {
		figure = math.Log(float64(cycles) / (float64(solved) + 0.5))
	}
	return figure, 1, err
}
