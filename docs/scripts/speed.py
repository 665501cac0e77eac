"""Measure the time and the memory of whole commands on large inputs.

Usage: python docs/scripts/speed.py     (run it on an idle machine)
"""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import msc_ubqp as m
from common import command, graph_path, publish

LAUNCHER = ProcessPoolExecutor(1)  # stays small: a child's peak memory starts at its parent's


def random_graph(folder: Path, n: int, edges: int) -> Path:
    """Write random edges among n vertices, and next to them the coloring 1, 2, ..., n."""
    pairs = np.random.default_rng(0).integers(1, n + 1, (2 * edges, 2))
    distinct = np.random.default_rng(0).permutation(
        m.Graph(n, pairs[np.diff(pairs)[:, 0] != 0]).edges
    )
    path = folder / f"{n}-{edges}.col"
    np.savetxt(path, distinct[:edges], "e %d %d", header=f"p edge {n} {edges}", comments="")
    np.savetxt(path.with_suffix(".sol"), np.arange(1, n + 1), "%d")
    return path


def timed(label: str, *words: object) -> list[object]:
    _, usage = LAUNCHER.submit(command, *words).result()
    if usage["status"] != 0:
        raise RuntimeError(f"{label}: not the expected outcome")
    return [label, f"{usage['seconds']:.1f}", usage["MB"]]


def command_rows(folder: Path) -> list[list[object]]:
    rows: list[list[object]] = [["Command", "Seconds", "MB"]]
    for edges in 1_000_000, 4_000_000:
        graph = random_graph(folder, 10_000, edges)
        label = f"`check`, 10,000 vertices and {edges:,} edges"
        rows.append(timed(label, "check", graph, graph.with_suffix(".sol")))
    for n, edges in (12_000, 60_000), (10_000, 4_000_000):
        label = f"`--time-limit 20`, {n:,} vertices and {edges:,} edges"
        rows.append(timed(label, random_graph(folder, n, edges), "--time-limit", 20))
    graph, k = graph_path("DSJC500.9"), 130
    label = f"`qubo` {graph.stem} `-k {k}`, {m.count_terms(m.read_graph(graph), k):,} terms"
    rows.append(timed(label, "qubo", graph, "-k", k, "-o", folder / "q"))
    return rows


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        publish("performance.md", "commands", command_rows(Path(folder)))


if __name__ == "__main__":
    main()
