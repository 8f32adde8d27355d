"""The solvers that tests/benchmark.py times, each on one thread and by CPU time."""

import itertools
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import dimod
import openjij
from dwave.samplers import SimulatedAnnealingSampler

from measure import run_for, search

PENALTY = 1.5  # of a missing edge in a clique, as in oscgen


@dataclass(frozen=True)
class Hits:
    """How often a solver reached its goal, and the seconds that all its tries took."""

    count: int = 0
    seconds: float = 0

    def __add__(self, other: "Hits") -> "Hits":
        return Hits(self.count + other.count, self.seconds + other.seconds)

    @property
    def each(self) -> float:
        """The seconds for each hit. With none it is a bound from below."""
        return self.seconds / max(self.count, 1)

    def __str__(self) -> str:
        return f"{'' if self.count else '> '}{float(f'{1e3 * self.each:.3g}'):g} ({self.count})"


@dataclass(frozen=True)
class Budget:
    """When a measurement ends: at so many hits, or after so many seconds."""

    hits: int
    seconds: float


# A trial takes a number of runs and a seed.
Trial = Callable[[int, int], Hits]


def repeat(trial: Trial, budget: Budget, seed: int = 1, most_runs: int = 256) -> Hits:
    """Makes ever more runs at a time, until the budget is used up."""
    total, runs = Hits(), 1
    while total.count < budget.hits and total.seconds < budget.seconds:
        last = trial(runs, seed)
        total, seed = total + last, seed + runs
        if last.seconds < budget.seconds / 30:
            runs = min(2 * runs, most_runs)
    return total


def at_best_length(trial_of: Callable[[int], Trial], lengths: Sequence[int], budget: Budget) -> tuple[Hits, int]:
    """Finds the best length of a run, and measures it again with other seeds, so that the luck of the choice is left out."""
    pilot = Budget(budget.hits, budget.seconds / 4)
    pilots = {length: repeat(trial_of(length), pilot) for length in sorted(lengths, reverse=True)}
    # With no hit at all, that is the longest.
    best = max(pilots, key=lambda length: pilots[length].count / pilots[length].seconds)
    return repeat(trial_of(best), budget, seed=10**6), best


def read_model(path: Path) -> dimod.BinaryQuadraticModel:
    """Returns a model whose energy is minus the cut, or minus the size of the clique."""
    rows = [line.split() for line in path.read_text().splitlines() if line.strip()]
    if path.suffix != ".clq":
        couplings = {(int(u), int(v)): float(w) / 2 for u, v, w in rows[1:]}
        return dimod.BinaryQuadraticModel({}, couplings, -sum(couplings.values()), "SPIN")
    vertices = range(1, 1 + next(int(row[2]) for row in rows if row[0] == "p"))
    edges = {frozenset(map(int, row[1:])) for row in rows if row[0] == "e"}
    gaps = {pair: PENALTY for pair in itertools.combinations(vertices, 2) if frozenset(pair) not in edges}
    return dimod.BinaryQuadraticModel(dict.fromkeys(vertices, -1), gaps, 0, "BINARY")


def with_cpu_share(call: Callable[[], dimod.SampleSet]) -> tuple[dimod.SampleSet, float]:
    """Returns a call's result and its share of a core, which turns a sampler's own stopwatch into CPU time."""
    cpu, clock = time.process_time(), time.perf_counter()
    result = call()
    return result, min(1, (time.process_time() - cpu) / (time.perf_counter() - clock))


class Dwave:
    """dwave-samplers' simulated annealing, with its own range of temperatures, which is worked out off the clock."""

    def __init__(self, model: dimod.BinaryQuadraticModel, target: int) -> None:
        self.model, self.target, self.sampler = model, target, SimulatedAnnealingSampler()
        self.betas = self.sampler.sample(model, num_sweeps=2).info["beta_range"]

    def call_seconds(self) -> float:
        """Returns the fixed cost of one call."""
        timings = [self.sampler.sample(self.model, num_sweeps=2, beta_range=self.betas).info["timing"] for _ in range(5)]
        return float(min(t["preprocessing_ns"] + t["postprocessing_ns"] for t in timings)) / 1e9

    def trial(self, sweeps: int) -> Trial:
        """Returns the trial of runs of so many sweeps."""

        def run(runs: int, seed: int) -> Hits:
            result, share = with_cpu_share(
                lambda: self.sampler.sample(self.model, num_reads=runs, num_sweeps=sweeps, beta_range=self.betas, seed=seed)
            )
            seconds = share * result.info["timing"]["sampling_ns"] / 1e9
            return Hits(int((result.record.energy <= 1e-6 - self.target).sum()), seconds)

        return run


def openjij_trial(model: dimod.BinaryQuadraticModel, target: int, sweeps: int) -> Trial:
    """Returns the trial of OpenJij's simulated annealing, timed without its set-up."""

    def run(runs: int, _: int) -> Hits:
        # Given a seed, it would make every read alike.
        result, share = with_cpu_share(lambda: openjij.SASampler().sample(model, num_reads=runs, num_sweeps=sweeps, sparse=True))
        seconds = share * float(result.info["list_exec_times"].sum()) / 1e6
        return Hits(int((result.record.energy <= 1e-6 - target).sum()), seconds)

    return run


def first_hits(command: list[str], budget: Budget, seed: int) -> Hits:
    """Times whole processes of oscgen, from their start to their first answer."""

    def run(_: int, seed: int) -> Hits:
        finished = search(command, budget.seconds, seed)
        return Hits(int(finished.status == 0), finished.seconds)

    return repeat(run, budget, seed, most_runs=1)


def cadical(path: Path, limit: float, *flags: str) -> Hits:
    """Times the process that satisfies a formula."""
    finished = run_for(["cadical", "-q", *flags, str(path)], limit)
    return Hits(int(finished.status == 10), finished.seconds)
