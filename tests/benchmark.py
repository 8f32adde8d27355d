"""Times oscgen beside other solvers, and prints Markdown tables in milliseconds of CPU time, with the hits behind each figure.

Run it through tests/benchmark.sh, which installs the peers.
"""

import argparse
import random
import statistics
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from measure import heading, row
from peers import Budget, Dwave, Hits, at_best_length, cadical, first_hits, openjij_trial, read_model

# The best known cuts. Paths start from the folder of the instances.
BEST_KNOWN = {
    "maxcut/G1.txt": 11624,
    "../more-instances/gset/G3.txt": 11622,
    "../more-instances/gset/G6.txt": 2178,
    "maxcut/G11.txt": 564,
    "../more-instances/gset/G13.txt": 582,
    "../more-instances/gset/G18.txt": 992,
    "../more-instances/gset/G20.txt": 941,
    "maxcut/G43.txt": 6660,
    "../more-instances/gset/G45.txt": 6654,
}
# The optimum where it is proven, except 11 of 12 on brock200_2. On G-set it is
# 99.8 % of the best known cut, or 99 % on G11 and G55.
TARGETS = {
    "maxcut/g05_60.0": 536,
    "maxcut/g05_60.1": 532,
    "maxcut/g05_60.2": 529,
    "maxcut/pm1s_80.0": 79,
    "maxcut/w01_100.0": 651,
    "maxcut/G1.txt": 11601,
    "maxcut/G11.txt": 559,
    "maxcut/G14.txt": 3058,
    "maxcut/G22.txt": 13333,
    "maxcut/G43.txt": 6647,
    "maxcut/G55.txt": 10197,
    "clique/johnson8-2-4.clq": 4,
    "clique/hamming6-4.clq": 4,
    "clique/MANN_a9.clq": 16,
    "clique/keller4.clq": 11,
    "clique/C125.9.clq": 34,
    "clique/brock200_2.clq": 11,
}
SWEEPS = [3, 10, 30, 100, 300, 1000, 3000, 10000]
MOST_SWEEPS_PER_VARIABLE = 40
LONG_SWEEPS = [300, 1000, 3000, 10000, 30000]
# Random formulas of this size lie a little below the threshold, so that most can be satisfied.
VARIABLES, CLAUSES, FORMULAS = 400, 1680, 6
WALK = "-L1000"  # CaDiCaL then starts with so many rounds of its ProbSAT search that it never gets further


def ratio(peer: Hits, ours: Hits) -> float | str:
    """Returns how many times as fast oscgen is, taking a side without a hit at its bound."""
    return peer.each / ours.each if peer.count or ours.count else "-"


def mean(ratios: Iterable[float | str]) -> float:
    """Returns the geometric mean of the ratios that there are."""
    return statistics.geometric_mean(r for r in ratios if isinstance(r, float))


@dataclass(frozen=True)
class Benchmark:
    """The tables, as methods."""

    oscgen: str
    instances: Path
    seed: int
    seconds: float

    def command(self, path: Path, target: int) -> list[str]:
        """Returns the command that looks for a cut or a clique."""
        return [self.oscgen, "solve", str(path), f"--problem={'clique' if path.suffix == '.clq' else 'max-cut'}", f"--k={target}"]

    def best(self) -> None:
        """Prints the times to the best known cuts."""
        heading("Graph", "Cut", "oscgen", "dwave-samplers", "sweeps", "ratio", "OpenJij", "sweeps", "ratio")
        budget, ratios = Budget(12, self.seconds), []
        for name, target in BEST_KNOWN.items():
            path = self.instances / name
            model, ours = read_model(path), first_hits(self.command(path, target), budget, self.seed)
            dwave, sweeps = at_best_length(Dwave(model, target).trial, LONG_SWEEPS, budget)
            jij, jij_sweeps = at_best_length(partial(openjij_trial, model, target), LONG_SWEEPS, budget)
            ratios.append((ratio(dwave, ours), ratio(jij, ours)))
            row(path.stem, target, ours, dwave, sweeps, ratios[-1][0], jij, jij_sweeps, ratios[-1][1])
        row("**Geometric mean**", "", "", "", "", mean(r[0] for r in ratios), "", "", mean(r[1] for r in ratios))

    def first(self) -> None:
        """Prints the times to a first hit on easy targets."""
        heading("Instance", "Value", "oscgen", "dwave-samplers", "sweeps", "ratio")
        budget, ratios = Budget(20, self.seconds / 4), []
        for name, target in TARGETS.items():
            path = self.instances / name
            peer, ours = Dwave(read_model(path), target), first_hits(self.command(path, target), budget, self.seed)
            lengths = [sweeps for sweeps in SWEEPS if sweeps <= MOST_SWEEPS_PER_VARIABLE * len(peer.model)]
            hits, sweeps = at_best_length(peer.trial, lengths, budget)
            hits += Hits(0, hits.count * peer.call_seconds())
            ratios.append(ratio(hits, ours))
            row(path.name.removesuffix(".txt").removesuffix(".clq"), target, ours, hits, sweeps, ratios[-1])
        row("**Geometric mean**", "", "", "", "", mean(ratios))

    def formula(self, path: Path, searches: int) -> tuple[Hits, Hits, Hits]:
        """Times oscgen, CaDiCaL and CaDiCaL's local search on a formula, as whole processes."""
        with tempfile.NamedTemporaryFile("w", suffix=".cnf") as plain:
            print(path.read_text().split("\n%")[0], file=plain, flush=True)  # CaDiCaL refuses SATLIB's last lines
            ours = first_hits([self.oscgen, "solve", plain.name], Budget(searches, self.seconds), self.seed)
            return ours, cadical(Path(plain.name), self.seconds), cadical(Path(plain.name), self.seconds, WALK)

    def sat(self) -> None:
        """Prints the times to satisfy formulas."""
        heading("Formula", "oscgen", "CaDiCaL", "ratio", "Its local search", "ratio")
        small = [self.formula(path, 1) for path in sorted((self.instances / "../more-instances/uf100").glob("*.cnf"))]
        ours, complete, walk = (sum(column, Hits()) for column in zip(*small, strict=True))
        row("uf100, mean", ours, complete, ratio(complete, ours), walk, ratio(walk, ours))
        ratios = []
        with tempfile.TemporaryDirectory() as folder:
            generated = [random_formula(Path(folder), self.seed + i) for i in range(FORMULAS)]
            for path in sorted((self.instances / "satlib").glob("uf250-*.cnf")) + generated:
                ours, complete, walk = self.formula(path, 10)
                ratios.append((ratio(complete, ours), ratio(walk, ours)))
                row(path.stem, ours, complete, ratios[-1][0], walk, ratios[-1][1])
        row("**Geometric mean, without uf100**", "", "", mean(r[0] for r in ratios), "", mean(r[1] for r in ratios))


def random_formula(folder: Path, seed: int) -> Path:
    """Writes a uniform random formula with three literals to a clause."""
    draw, path = random.Random(seed), folder / f"random{VARIABLES}-{seed}.cnf"
    clauses = [[v * draw.choice((1, -1)) for v in draw.sample(range(1, VARIABLES + 1), 3)] for _ in range(CLAUSES)]
    path.write_text(f"p cnf {VARIABLES} {CLAUSES}\n" + "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses))
    return path


def main() -> None:
    """Reads the arguments and prints the tables."""
    tables = ["best", "first", "sat"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("oscgen", help="the program")
    parser.add_argument("instances", type=Path, help="the folder of the public instances")
    parser.add_argument("--tables", nargs="+", choices=tables, default=tables)
    parser.add_argument("--seed", type=int, default=1, help="of oscgen's first search, and of the first random formula")
    parser.add_argument("--budget", type=float, default=12, help="the seconds after which a measurement ends")
    args = parser.parse_args()
    for table in args.tables:
        getattr(Benchmark(args.oscgen, args.instances, args.seed, args.budget), table)()


if __name__ == "__main__":
    main()
