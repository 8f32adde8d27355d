"""Has dimod, NumPy, pandas, SciPy and HiGHS write random models, and solve oscgen's exports.

model_files.py write FOLDER     prints each file, with its objective on random states
model_files.py solve FILE...    prints the optimum of each LP file or dimod model
"""

import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dimod
import highspy
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse
from dimod.serialization import coo
from numpy.typing import NDArray

Case = dict[str, Any]
Writer = Callable[[Path], object]
MODELS, STATES = 6, 12


def case(path: Path, options: dict[str, str], states: list[dict[Any, int]], value: Callable[[Any], float | None]) -> Case:
    """The value of a state that breaks a constraint is None."""
    listed = [{"values": {str(name): x for name, x in state.items()}, "objective": value(state)} for state in states]
    return {"path": str(path), "options": options, "states": listed}


def matrix_writers(matrix: NDArray[np.float64]) -> Iterator[tuple[str, Writer, int]]:
    """Each with the end of its file's name, and the number of the first row."""
    yield ".npy", lambda path: np.save(path, matrix), 0
    yield "-columns.npy", lambda path: np.save(path, np.asfortranarray(matrix)), 0
    yield ".txt", lambda path: np.savetxt(path, matrix), 0
    yield ".csv", lambda path: pd.DataFrame(matrix).to_csv(path), 0
    yield "-german.csv", lambda path: pd.DataFrame(matrix).to_csv(path, sep=";", decimal=",", float_format="%.4f"), 0
    yield "-array.mtx", lambda path: scipy.io.mmwrite(path, matrix), 1
    yield "-sparse.mtx", lambda path: scipy.io.mmwrite(path, scipy.sparse.coo_matrix(matrix)), 1


def quadratic_files(stem: Path, random: np.random.Generator, spins: bool) -> Iterator[Case]:
    n = int(random.integers(4, 10))
    upper = np.triu(np.round(random.normal(size=(n, n)) * 4, 3) * (random.random((n, n)) < 0.6), 1)
    upper += np.diag(random.choice([-2.5, -1, 1.25, 3], n))
    bqm = dimod.BQM(np.diag(upper), np.triu(upper, 1), 0, "SPIN" if spins else "BINARY")
    states = [dict(enumerate(random.choice([-1, 1] if spins else [0, 1], n).tolist())) for _ in range(STATES)]
    named = {"problem": "ising" if spins else "qubo"}

    def written(suffix: str, write: Writer, options: dict[str, str], first: int = 0) -> Case:
        path = stem.with_name(stem.name + suffix)
        write(path)
        shifted = [{v + first: x for v, x in state.items()} for state in states]
        return case(path, options, shifted, lambda state: float(bqm.energy({v - first: x for v, x in state.items()})))

    yield written("-header.coo", lambda path: path.write_text(coo.dumps(bqm, vartype_header=True)), {})
    yield written(".coo", lambda path: path.write_text(coo.dumps(bqm)), named)
    symmetric = (upper + upper.T) / 2
    both = named | {"offDiagonal": "twice"} if spins else named
    for name, matrix, options in [("upper", upper, named), ("both", symmetric, both)]:
        for suffix, write, first in matrix_writers(matrix):
            yield written(f"-{name}{suffix}", write, options, first)
    bqm.offset = 1.5
    yield written(".json", lambda path: path.write_text(json.dumps(bqm.to_serializable())), {})


def constrained_file(path: Path, random: np.random.Generator) -> Case:
    """dimod's LP file, with binary and bounded integer variables, and products."""
    bounds = {f"x{v}": (0, 1) if v % 2 else (-int(random.integers(3)), int(random.integers(2, 6))) for v in range(5)}
    xs = [
        dimod.Binary(name) if (low, high) == (0, 1) else dimod.Integer(name, lower_bound=low, upper_bound=high)
        for name, (low, high) in bounds.items()
    ]

    def linear() -> dimod.QuadraticModel:
        return dimod.quicksum(int(random.integers(-5, 6)) * x for x in xs)

    model = dimod.CQM()
    model.set_objective(linear() * linear() + linear() + 2.5)
    model.add_constraint(linear() <= 6, label="below")
    model.add_constraint(linear() + 1 >= -6, label="above")
    path.write_text(dimod.lp.dumps(model))
    states = [{name: int(random.integers(low, high + 1)) for name, (low, high) in bounds.items()} for _ in range(STATES)]
    found = case(path, {}, states, lambda state: float(model.objective.energy(state)) if model.check_feasible(state) else None)
    return found | {"least": {name: low for name, (low, _) in bounds.items()}}


def new_solver() -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0)
    return solver


def highs_files(stem: Path, random: np.random.Generator, quadratic: bool) -> Iterator[Case]:
    n = 6
    low, high = np.where(np.arange(n) % 2, 0, random.integers(-3, 2, n)), np.where(np.arange(n) % 2, 1, random.integers(2, 7, n))
    cost, rows = np.round(random.normal(size=n) * 5, 2), random.integers(-4, 5, (3, n)) / 2
    least, most = np.array([-np.inf, -5, -6]), np.array([5, np.inf, 7])
    triangle = np.tril(random.integers(1, 5, (n, n))) * quadratic
    hessian = triangle + np.tril(triangle, -1).T
    solver = new_solver()
    for v in range(n):
        solver.addIntegral(lb=float(low[v]), ub=float(high[v]), obj=float(cost[v]), name=f"v{v}")
    for i, row in enumerate(rows):
        solver.addRow(least[i], most[i], n, np.arange(n), row)
    solver.changeObjectiveOffset(-3.25)
    solver.changeObjectiveSense(highspy.ObjSense.kMinimize if quadratic else highspy.ObjSense.kMaximize)
    if quadratic:
        columns = scipy.sparse.csc_matrix(triangle.astype(float))
        solver.passHessian(n, columns.nnz, highspy.HessianFormat.kTriangular, columns.indptr, columns.indices, columns.data)

    def value(state: dict[str, int]) -> float | None:
        x = np.array(list(state.values()))
        feasible = np.all((least <= rows @ x) & (rows @ x <= most))
        return float(cost @ x + x @ hessian @ x / 2 - 3.25) if feasible else None

    states = [{f"v{v}": int(random.integers(low[v], high[v] + 1)) for v in range(n)} for _ in range(STATES)]
    for suffix in [".lp", ".mps"]:
        solver.writeModel(str(stem) + suffix)
        yield case(Path(str(stem) + suffix), {}, states, value) | {"least": {f"v{v}": int(low[v]) for v in range(n)}}


def write_all(folder: Path) -> Iterator[Case]:
    for seed in range(MODELS):
        random = np.random.default_rng(seed)
        yield from quadratic_files(folder / f"model{seed}", random, spins=seed % 2 == 1)
        yield constrained_file(folder / f"dimod{seed}.lp", random)
        yield from highs_files(folder / f"highs{seed}", random, quadratic=seed % 2 == 1)


def optimum(path: Path) -> dict[str, float]:
    """Each solver's optimum. dimod tries every state, so it is left out where there are too many."""
    most_variables = 16
    if path.suffix == ".json":
        bqm = dimod.BQM.from_serializable(json.loads(path.read_text()))
        small = bqm.num_variables <= most_variables
        return {"dimod": float(dimod.ExactSolver().sample(bqm).first.energy)} if small else {}
    solver = new_solver()
    if solver.readModel(str(path)) == highspy.HighsStatus.kError:
        raise ValueError(f"HiGHS cannot read {path}")
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise ValueError(f"HiGHS finds no optimum for {path}")
    values = dict(zip(solver.getLp().col_names_, np.round(solver.getSolution().col_value), strict=True))
    # dimod reads the LP file too, and must agree on that answer. It turns a maximum into a minimum.
    model, sign = dimod.lp.loads(path.read_text()), -1 if "\nMaximize\n" in path.read_text() else 1
    if not model.check_feasible(values):
        raise ValueError(f"dimod refuses HiGHS's answer to {path}")
    return {"HiGHS": solver.getObjectiveValue(), "dimod": sign * float(model.objective.energy(values))}


if __name__ == "__main__":
    paths = [Path(argument) for argument in sys.argv[2:]]
    print(json.dumps(list(write_all(paths[0])) if sys.argv[1] == "write" else [optimum(path) for path in paths]))
