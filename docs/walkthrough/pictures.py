"""Redraws the walkthrough's pictures from oscgen's output. It needs oscgen and ngspice on the PATH."""

import json
import math
import re
import subprocess
import tempfile
import tomllib
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
PROBLEM = HERE.parent.parent / "ngspice-decks" / "clique" / "problem.toml"
MARGIN, HEADING = 16, 26  # pixels

# Each picture is a row of the report's charts, named by how their titles start.
PICTURES = {
    "schedule": ["Schedule"],
    "waveforms": ["Rings and pump at the start", "Rings and pump at the end"],
    "phases": ["Phases over time"],
    "circles": ["Phase circle at the start", "Halfway", "At the end"],
    "energy": ["Energy over time"],
    "answer": ["The answer on the problem"],
}


class Chart(NamedTuple):
    title: str
    width: float
    height: float
    body: str


def oscgen(*arguments: str | Path) -> str:
    return subprocess.run(["oscgen", *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def charts_in(page: str) -> list[Chart]:
    """A chart may hold further svg elements, so it ends at the last closing tag before the next heading."""
    pattern = re.compile(r'<svg class="figure"[^>]* aria-label="([^"]*)" viewBox="0 0 (\S+) ([^"]+)"[^>]*>(.*)</svg>', re.S)
    matches = [pattern.search(panel) for panel in page.split("<h3>")]
    return [Chart(m[1], float(m[2]), float(m[3]), m[4]) for m in matches if m]


def graph(title: str, labels: list[str], pairs: list[tuple[int, int]], colour: str) -> Chart:
    """Draws the nodes on a circle, with the report's style classes."""
    angles = [2 * math.pi * (i + 0.5) / len(labels) for i in range(len(labels))]
    at = [(round(200 + 135 * math.sin(angle)), round(150 - 135 * math.cos(angle))) for angle in angles]
    lines = "".join(f"M{at[a][0]} {at[a][1]} {at[b][0]} {at[b][1]}" for a, b in pairs)
    body = f'<path class="{colour}" stroke="currentColor" stroke-width="1.6" d="{lines}"/>\n'
    for label, (x, y) in zip(labels, at, strict=True):
        body += f'<circle class="c4" fill="currentColor" cx="{x}" cy="{y}" r="15"/>\n'
        body += f'<circle class="c1" stroke="currentColor" cx="{x}" cy="{y}" r="15"/>\n'
        body += f'<text class="t bold" x="{x}" y="{y}" dy=".35em">{label}</text>\n'
    return Chart(title, 400, 300, body)


def graphs() -> list[Chart]:
    edges = tomllib.loads(PROBLEM.read_text())["edges"]
    potts = json.loads(oscgen("ir", PROBLEM))["graph"]
    vertices = [node["label"].removeprefix("vertex ") for node in potts["nodes"]]
    joined = [(vertices.index(str(a)), vertices.index(str(b))) for a, b in edges]
    links = [(link["from"], link["to"]) for link in potts["links"] if link["from"] < link["to"]]
    return [
        graph(f"The problem: {len(vertices)} vertices and {len(joined)} edges", vertices, joined, "c5"),
        graph(f"The Potts graph: {len(vertices)} nodes and {len(links)} repelling links", vertices, links, "c6"),
    ]


def write(name: str, charts: list[Chart], style: str) -> None:
    body, left = "", float(MARGIN)
    for chart in charts:
        body += f'<text class="t left bold" x="{left:g}" y="{MARGIN + 6}" dy=".35em">{chart.title}</text>\n'
        body += f'<g transform="translate({left:g} {MARGIN + HEADING})">{chart.body}</g>\n'
        left += chart.width + MARGIN
    height = max(chart.height for chart in charts) + 2 * MARGIN + HEADING
    (HERE / f"{name}.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="figure" role="img" width="{left:g}" height="{height:g}" '
        f'viewBox="0 0 {left:g} {height:g}" fill="none">\n'
        f"<title>{'; '.join(chart.title for chart in charts)}</title>\n<style>{style}</style>\n"
        f'<rect class="c4" fill="currentColor" width="100%" height="100%" rx="8"/>\n{body}</svg>\n'
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "clique.html"
        oscgen("solve", PROBLEM, "--engine", "ngspice", "--report", report)
        page = report.read_text()
    style, charts = page[page.index(".figure { font") : page.index("</style>")], charts_in(page)
    write("graphs", graphs(), style)
    for name, titles in PICTURES.items():
        write(name, [next(chart for chart in charts if chart.title.startswith(title)) for title in titles], style)


if __name__ == "__main__":
    main()
