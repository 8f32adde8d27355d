"""Redraws the README's picture: python3 docs/locking.py flat30-1.col. It needs oscgen and ngspice on the PATH."""

import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SEED = "103"  # of the four runs in figures.md, the one that ends on a proper colouring
WIDTH, HEIGHT, LEFT, RIGHT = 852, 470, 72, 828  # pixels
PHASES_TOP, PHASES_BOTTOM, WRONG_TOP, WRONG_BOTTOM = 42, 300, 344, 424
COLOURS = ["c5", "c6", "c7"]  # the report's classes for F, T and B


def state(degrees: float) -> int:
    return round(degrees / 120) % 3


def text(words: str, x: float, y: float, style: str = "quiet") -> str:
    return f'<text class="t {style}" x="{x:.1f}" y="{y:.1f}" dy=".35em">{words}</text>'


def line(points: list[tuple[float, float]], colour: str, width: float = 1) -> str:
    path = " ".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return f'<path class="{colour}" stroke="currentColor" stroke-width="{width}" d="M{path}"/>'


def rule(label: str, y: float) -> list[str]:
    return [line([(LEFT, y), (RIGHT, y)], "c3"), text(label, LEFT - 8, y, "quiet right")]


def phase_chart(xs: list[float], rings: list[list[float]]) -> list[str]:
    """Draws each ring in the colour of its final state. The axis runs from -60° to 300°, and a line breaks where it wraps."""

    def y(degrees: float) -> float:
        return PHASES_BOTTOM - (PHASES_BOTTOM - PHASES_TOP) * ((degrees + 60) % 360) / 360

    parts = [part for i, name in enumerate("FTB") for part in rule(f"{name} {120 * i}°", y(120 * i))]
    for phases in rings:
        pieces: list[list[tuple[float, float]]] = []
        for x, degrees in zip(xs, phases, strict=True):
            if not pieces or abs(y(degrees) - pieces[-1][-1][1]) > (PHASES_BOTTOM - PHASES_TOP) / 2:
                pieces.append([])
            pieces[-1].append((x, y(degrees)))
        parts += [line(piece, COLOURS[state(phases[-1])]) for piece in pieces if len(piece) > 1]
    return parts


def wrong_chart(xs: list[float], counts: list[int]) -> list[str]:
    def y(count: int) -> float:
        return WRONG_BOTTOM - (WRONG_BOTTOM - WRONG_TOP) * count / max(counts)

    return [*rule("0", y(0)), *rule(str(max(counts)), WRONG_TOP), line(list(zip(xs, map(y, counts), strict=True)), "c1", 1.6)]


def draw(graph: Path, phases: Path, report: Path) -> None:
    """Writes locking.svg in the report's style. The wrong edges are counted from the graph's own file."""
    titles, *rows = csv.reader(phases.read_text().splitlines())
    times = [1e9 * float(row[1]) for row in rows]
    rings = {title.split()[-1]: [float(row[i]) for row in rows] for i, title in enumerate(titles) if title.startswith("ring")}
    edges = re.findall(r"(?m)^e (\d+) (\d+)", graph.read_text())
    wrong = [sum(state(rings[a][i]) == state(rings[b][i]) for a, b in edges) for i in range(len(rows))]
    scale = (RIGHT - LEFT) / times[-1]
    xs = [LEFT + scale * time for time in times]
    title = f"SATLIB's {graph.stem} in ngspice: the phases of {len(rings)} rings, each drawn in the colour that it ends on"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" class="figure" role="img" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" fill="none">',
        f"<title>{title}</title>",
        *re.findall(r"(?s)<style>.*?</style>", report.read_text()),
        '<rect class="c4" fill="currentColor" width="100%" height="100%" rx="8"/>',
        text(title, 16, 22, "left bold"),
        *phase_chart(xs, list(rings.values())),
        text(f"Edges that join equal colours, of {len(edges)}", 16, WRONG_TOP - 20, "left bold"),
        *wrong_chart(xs, wrong),
        *(text(str(time), LEFT + scale * time, WRONG_BOTTOM + 14) for time in range(0, int(times[-1]), 200)),
        text("Circuit time (ns)", (LEFT + RIGHT) / 2, WRONG_BOTTOM + 32),
        "</svg>\n",
    ]
    Path(__file__).with_suffix(".svg").write_text("\n".join(parts))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        graph, phases, report = Path(sys.argv[1]), Path(folder, "phases.csv"), Path(folder, "report.svg")
        flags = ["--k=3", "--engine=ngspice", f"--seed={SEED}", f"--phases-csv={phases}", f"--report={report}"]
        subprocess.run(["oscgen", "solve", graph, *flags], check=True)
        draw(graph, phases, report)


if __name__ == "__main__":
    main()
