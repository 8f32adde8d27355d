"""Measures the tables of docs/figures.md that need only oscgen and ngspice, and prints them as Markdown.

    python3 tests/figures.py OSCGEN INSTANCES TABLE [--only FILE...]

Everything repeats exactly, except CPU times and the searches that end at their limit.
"""

import argparse
import json
import re
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import heading, row, search

SEED = 101
NO_DYNAMICS = ("--duration=0.000001", "--pump=0")
COUPLING_RESISTORS = re.compile(r"^(Rc\S+ \S+ \S+) \S+$", re.MULTILINE)
CLAUSE_RESISTORS = re.compile(r"^(R(?:keep|make|boost)\d\S+ \S+ \S+) \S+$", re.MULTILINE)
OPENED_CYCLES = 150  # the limit of a formula without its clause resistors
JSON = dict[str, Any]


@dataclass(frozen=True)
class Public:
    """A benchmark file with its best known objective. Its path starts from the folder of the instances."""

    path: str
    problem: str
    best: float
    runs: int = 4  # in ngspice
    opened_runs: int = 2
    flags: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The file's name, without an ending that only tells its format."""
        return re.sub(r"\.[a-z]+$", "", Path(self.path).name)


GRAPHS = [
    Public("coloring/flat30-1.col", "coloring", 3),
    Public("coloring/flat30-2.col", "coloring", 3),
    Public("coloring/flat30-3.col", "coloring", 3),
    Public("clique/MANN_a9.clq", "clique", 16),
    Public("others/bqp50-1.sparse", "qubo", -2098),
    Public("maxcut/g05_60.0", "max-cut", 536, runs=1, opened_runs=1),
]
FORMULAS = [Public(f"satlib/uf20-0{i}.cnf", "sat", 0, runs=2, opened_runs=int(i <= 2)) for i in range(1, 6)]
# Every third of the small problems by name, leaving ising aside.
CHECKED = [
    "3d-matching", "clique-cover", "exact-cover", "hamilton-cycle", "independent-set", "knapsack",
    "maxsat", "number-partition", "sat", "shortest-path", "tsp",
]  # fmt: skip
SEARCHES, SEARCH_SECONDS = 3, 10
CONSTRAINED = [
    Public("../more-instances/programs/p01.mps", "integer-program", 263),
    Public("../more-instances/programs/lseu.mps", "integer-program", 1120),
    Public("../more-instances/programs/p0548.mps", "integer-program", 8691),
    Public("others/enigma.mps", "integer-program", 0),
    Public("../more-instances/knapsack/uncorrelated50.kp", "knapsack", 20995),
    Public("../more-instances/knapsack/weak50.kp", "knapsack", 15768),
    Public("../more-instances/knapsack/strong50.kp", "knapsack", 17539),
    Public("tsplib/burma14.tsp", "tsp", 3323),
    Public("tsplib/gr17.tsp", "tsp", 2085),
    Public("tsplib/bays29.tsp", "tsp", 2020),
    Public("tsplib/att48.tsp", "tsp", 10628),
    Public("tsplib/berlin52.tsp", "tsp", 7542),
    Public("setcover/scp41.txt", "set-cover", 429, flags=("--format=scp",)),
    Public("setcover/scpe1.txt", "set-cover", 5, flags=("--format=scp",)),
    Public("setcover/stein27.txt", "set-cover", 18, flags=("--format=triples",)),
    Public("others/ram_k3_n10.ra1.wcnf", "maxsat", 232),
    Public("coloring/flat100-1.col", "coloring", 3, flags=("--k=3",)),
    Public("coloring/flat200-2.col", "coloring", 3, flags=("--k=3",)),
    Public("coloring/queen6_6.col", "coloring", 7, flags=("--k=7",)),
    Public("clique/keller4.clq", "clique", 11),
    Public("clique/C125.9.clq", "clique", 34),
    Public("clique/brock200_2.clq", "clique", 12),
    Public("others/vc-exact_005.gr", "vertex-cover", 129),
    Public("maxcut/G22.txt", "max-cut", 13359),
    Public("maxcut/G55.txt", "max-cut", 10299),
    Public("../more-instances/ising/chimera128.txt", "ising", -210.933),
    Public("../more-instances/ising/pegasus4.txt", "ising", -469),
]


def outcome(run: JSON) -> str:
    """Returns a run's objective, or why it has none."""
    return f"{run['objective']:,g}" if run["objective"] is not None else str(run.get("reason", "none"))


def hits(answer: JSON, best: float) -> int:
    """Counts the runs that ended on the best known objective."""
    return int(answer["final"]["best_runs"]) if answer.get("final", {}).get("objective") == best else 0


@dataclass(frozen=True)
class Figures:
    """The tables, as methods."""

    oscgen: str
    instances: Path
    only: list[str]
    scratch: Path

    def chosen(self, files: list[Public]) -> Iterator[Public]:
        """Yields the files that --only names, or all."""
        return (file for file in files if not self.only or file.name in self.only)

    def output(self, *args: object) -> str:
        """Returns what a command prints."""
        run = subprocess.run([self.oscgen, *map(str, args)], capture_output=True, text=True, check=False)
        if run.returncode not in (0, 3):  # 3 means not found
            raise SystemExit(run.stderr)
        return run.stdout

    def answer(self, *args: object) -> JSON:
        """Returns the JSON that a command prints."""
        parsed: JSON = json.loads(self.output(*args, "--json"))
        return parsed

    def source(self, file: Public) -> list[str]:
        """Returns the arguments that name a file and its problem."""
        return [str(self.instances / file.path), f"--problem={file.problem}", *file.flags]

    def solve(self, file: Public, *flags: str) -> JSON:
        """Returns the JSON of solve on one thread."""
        return self.answer("solve", *self.source(file), "--timing", "--threads=1", f"--seed={SEED}", *flags)

    def opened(self, file: Public, resistors: re.Pattern[str], seed: int, cycles: int | None = None) -> JSON:
        """Runs a deck with some of its resistors opened, and returns the JSON of decode."""
        deck, count = resistors.subn(r"\1 1e15", self.output("spice", *self.source(file), f"--seed={seed}"))
        if not count:
            raise SystemExit(f"{file.name} has no resistor that matches {resistors.pattern}")
        if cycles:
            deck = re.sub(r"(?m)^\.param cycles=\d+$", f".param cycles={cycles}", deck)
        (self.scratch / "net.cir").write_text(deck)
        subprocess.run(["ngspice", "-b", "-r", "net.raw", "net.cir"], cwd=self.scratch, capture_output=True, check=True)
        return self.answer("decode", *self.source(file), self.scratch / "net.raw")

    def transistors(self) -> None:
        """Prints ngspice's final states on graphs, beside the controls and the model's rate."""
        heading("File", "Oscillators", "Cycles", "CPU s a run", "Best", "Runs", "Opened", "Chance of 10,000", "Model of 1,000")
        for file in self.chosen(GRAPHS):
            circuit = self.solve(file, "--engine=ngspice", f"--runs={file.runs}")
            row(
                file.name,
                circuit["oscillators"],
                circuit["each_run"][0]["cycles"],
                round(circuit["timing"]["cpu_s"] / file.runs),
                file.best,
                "; ".join(f"{outcome(run)} ({run['unlocked']} not locked)" for run in circuit["each_run"]),
                "; ".join(outcome(self.opened(file, COUPLING_RESISTORS, SEED + i)) for i in range(file.opened_runs)),
                hits(self.solve(file, "--runs=10000", *NO_DYNAMICS), file.best),
                hits(self.solve(file, "--runs=1000"), file.best),
            )

    def formulas(self) -> None:
        """Prints ngspice's runs on formulas, beside the controls and the model's mean."""
        heading("Formula", "Solved", "Cycles", "nJ", "CPU s a run", "Opened", "Chance of 10,000", "Model's mean cycles")
        for file in self.chosen(FORMULAS):
            circuit = self.solve(file, "--engine=ngspice", f"--runs={file.runs}")
            row(
                file.name,
                f"{circuit['valid_runs']} of {circuit['runs']}",
                "; ".join(str(run["cycles"]) for run in circuit["each_run"]),
                "; ".join(f"{1e9 * run['energy_j']:.1f}" for run in circuit["each_run"]),
                round(circuit["timing"]["cpu_s"] / file.runs),
                "; ".join(outcome(self.opened(file, CLAUSE_RESISTORS, SEED + i, OPENED_CYCLES)) for i in range(file.opened_runs)),
                hits(self.solve(file, "--runs=10000", *NO_DYNAMICS), file.best),
                round(self.solve(file, "--runs=1000")["final"]["mean_cycles_to_solution"]),
            )

    def searches(self) -> None:
        """Prints what the model's searches reach, beside the best of many random states."""
        heading("File", "Oscillators", "Best known", "Searches", "CPU s of each", "Best of 10,000 by chance")
        for file in self.chosen(CONSTRAINED):
            command = [self.oscgen, "solve", *self.source(file), f"--target={file.best}"]
            runs = [search(command, SEARCH_SECONDS, SEED + i) for i in range(SEARCHES)]
            answers = [json.loads(run.output) for run in runs]
            row(
                file.name,
                answers[0]["oscillators"],
                f"{file.best:,g}",
                "; ".join(map(outcome, answers)),
                "; ".join(f"{run.seconds:.2f}" for run in runs),
                outcome(self.solve(file, "--runs=10000", *NO_DYNAMICS)),
            )

    def agreement(self) -> None:
        """Prints what check finds on a sample of the small problems."""
        heading("Problem", "Verdict", "Sensitive runs", "Error of each run", "Driven", "Same state")
        errors = []
        for name in CHECKED:
            path = Path(__file__).parent / "testdata" / "small" / f"{name}.toml"
            report = self.answer("check", path, "--runs=3", f"--seed={SEED}", "--threads=1")
            errors += [run["phase_rms_deg"] for run in report["runs"]]
            row(
                name,
                "pass" if report["pass"] else "**fail**",
                report["sensitive_runs"],
                "; ".join(f"{run['phase_rms_deg']:.1f}°" for run in report["runs"]),
                f"{report['driven_rms_deg']:.1f}°" if report.get("driven_rms_deg") else "",
                f"{100 * statistics.mean(run['state_agreement'] for run in report['runs']):.0f} %",
            )
        row("**Median of all runs**", "", "", f"{statistics.median(errors):.1f}°", "", "")


def main() -> None:
    """Reads the arguments and prints a table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("oscgen", help="the program")
    parser.add_argument("instances", type=Path, help="the folder of the public instances")
    parser.add_argument("table", choices=["transistors", "formulas", "searches", "agreement"])
    parser.add_argument("--only", nargs="+", default=[], metavar="FILE", help="the rows to measure, such as flat30-1")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        getattr(Figures(args.oscgen, args.instances, args.only, Path(scratch)), args.table)()


if __name__ == "__main__":
    main()
