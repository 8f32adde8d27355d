"""Writes random graphs into a folder in the formats of NetworkX, pandas and NumPy.

Prints, as JSON, each file with some sets of vertices and the cuts that NetworkX computes for them.
"""

import json
import random
import sys
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

VERTICES = 12
CUTS = 8

LABELS: dict[str, Callable[[int], Hashable]] = {
    "numbers": lambda v: v,
    "words": lambda v: f"Zoë&{v}<",
    "tuples": lambda v: (v // 4, v % 4),
}

WEIGHTS: dict[str, Callable[[random.Random], Any]] = {
    "whole": lambda rng: rng.randint(-9, 9),
    "real": lambda rng: rng.uniform(-1, 1) * 10 ** rng.randint(-6, 1),
    "numpy": lambda rng: np.float64(rng.randint(1, 99) / 4),
}


@dataclass
class Writer:
    write: Callable[[Any, Path], object]
    weighted: bool = True
    directed: bool = True
    # Whether the file itself says that it is directed.
    marks_direction: bool = False
    labels: tuple[str, ...] = tuple(LABELS)


def columns(graph: nx.Graph) -> list[str]:
    return ["weight"] if nx.is_weighted(graph) else []


def rows(graph: nx.Graph) -> list[list[Any]]:
    return [[u, v, *(data[name] for name in columns(graph))] for u, v, data in graph.edges(data=True)]


def write_node_link(graph: nx.Graph, path: Path) -> None:
    path.write_text(json.dumps(nx.node_link_data(graph), indent=1))


def write_dot(graph: nx.Graph, path: Path) -> None:
    path.write_text(nx.nx_pydot.to_pydot(graph).to_string(), encoding="utf-8")


WRITERS = {
    "graphml": Writer(nx.write_graphml_xml, marks_direction=True),
    "gml": Writer(lambda g, path: nx.write_gml(nx.relabel_nodes(g, str), path, stringizer=str), marks_direction=True),
    "dot": Writer(write_dot, marks_direction=True),
    "node-link": Writer(write_node_link, marks_direction=True),
    "graph6": Writer(nx.write_graph6, weighted=False, directed=False, labels=("numbers",)),
    "sparse6": Writer(nx.write_sparse6, weighted=False, directed=False, labels=("numbers",)),
    "adjlist": Writer(nx.write_adjlist, weighted=False),
    "multiline": Writer(nx.write_multiline_adjlist),
    "edgelist": Writer(nx.write_edgelist),
    "edgelist-commas": Writer(lambda g, path: nx.write_edgelist(g, path, delimiter=",")),
    "edgelist-columns": Writer(lambda g, path: nx.write_edgelist(g, path, data=columns(g) or False)),
    "pandas": Writer(lambda g, path: nx.to_pandas_edgelist(g).to_csv(path)),
    "pandas-unnamed": Writer(lambda g, path: pd.DataFrame(rows(g)).to_csv(path)),
    "savetxt": Writer(lambda g, path: np.savetxt(path, rows(g)), labels=("numbers",)),
}


def random_graph(rng: random.Random, labels: str, weights: str | None, directed: bool) -> nx.Graph:
    graph = nx.gnp_random_graph(VERTICES, 0.3, seed=rng, directed=directed)
    # An edge list cannot hold a vertex without edges.
    nx.add_path(graph, rng.sample(range(VERTICES), VERTICES))
    if weights:
        for _, _, data in graph.edges(data=True):
            data["weight"] = WEIGHTS[weights](rng)
    return nx.relabel_nodes(graph, LABELS[labels])


def random_cut(rng: random.Random, graph: nx.Graph) -> dict[str, Any]:
    side = [v for v in graph if rng.random() < 0.5]
    # Unlike cut_size, this counts only the arcs that leave the side.
    weight = sum(w for _, _, w in nx.edge_boundary(graph, side, data="weight", default=1))
    return {"side": [str(v) for v in side], "weight": float(weight)}


def main(folder: Path) -> None:
    rng = random.Random(1)
    files = []
    for name, writer in WRITERS.items():
        for labels in writer.labels:
            for weights in [None, *WEIGHTS] if writer.weighted else [None]:
                for directed in [False, True] if writer.directed else [False]:
                    graph = random_graph(rng, labels, weights, directed)
                    # Without an extension, the content alone must tell the format.
                    path = folder / f"{name}_{labels}_{weights or 'plain'}_{'arcs' if directed else 'edges'}"
                    writer.write(graph, path)
                    files.append(
                        {
                            "path": str(path),
                            "directed": directed and not writer.marks_direction,
                            "vertices": [str(v) for v in graph],
                            "cuts": [random_cut(rng, graph) for _ in range(CUTS)],
                        }
                    )
    json.dump(files, sys.stdout)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
