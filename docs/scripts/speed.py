"""Measure both forms of fitness, and whole commands on usual, large and refused inputs.

Usage: python docs/scripts/speed.py     (run it on an idle machine)
"""

import gzip
import tempfile
import timeit
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import msc_ubqp as m
from common import command, graph_path, publish

LAUNCHER = ProcessPoolExecutor(1)  # stays small: a child's peak memory starts at its parent's


def fitness_row(name: str, k: int) -> list[object]:
    G = m.read_graph(graph_path(name))
    S, P = m.safe_penalty(G, k), m.random_population(80, G.n, k, np.random.default_rng(0))
    calls = (
        partial(m.implicit_fitness(G, k, S), P),
        partial(m.dense_fitness(G, k, S), P),
    )
    if len({tuple(call()) for call in calls}) != 1:
        raise RuntimeError("the energies differ")
    ms = [1000 * min(timeit.repeat(call, number=1, repeat=30)) for call in calls]
    return [f"{name}, k = {k}", *(f"{t:.3g} ms" for t in ms)]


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


def timed(label: str, *words: object, status: int = 0) -> list[object]:
    _, usage = LAUNCHER.submit(command, *words).result()
    if usage["status"] != status:
        raise RuntimeError(f"{label}: not the expected outcome")
    return [label, f"{usage['seconds']:.1f}", usage["MB"]]


def command_rows(folder: Path) -> list[list[object]]:
    rows: list[list[object]] = [["Command", "Seconds", "MB"]]
    for edges in 100_000, 1_000_000, 4_000_000:
        graph = random_graph(folder, 10_000, edges)
        label = f"`check`, 10,000 vertices and {edges:,} edges"
        rows.append(timed(label, "check", graph, graph.with_suffix(".sol")))
    for n, edges in (500, 2500), (5000, 25_000), (12_000, 60_000), (10_000, 4_000_000):
        label = f"`--time-limit 20`, {n:,} vertices and {edges:,} edges"
        rows.append(timed(label, random_graph(folder, n, edges), "--time-limit", 20))
    for name, k in ("DSJC250.9", 74), ("DSJC500.9", 130):
        terms = m.count_terms(m.read_graph(graph_path(name)), k)
        label = f"`qubo` {name} `-k {k}`, {terms:,} terms"
        rows.append(timed(label, "qubo", graph_path(name), "-k", k, "-o", folder / "q"))
    for label, content in (
        ("`p edge 2000000000 1`", b"p edge 2000000000 1\n"),
        ("a gzip that expands to 2 GB", gzip.compress(b"\n" * 10**7) * 200),
    ):
        (folder / "huge").write_bytes(content)
        rows.append(timed(f"refusing {label}", folder / "huge", status=2))
    return rows


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        publish("performance.md", "commands", command_rows(Path(folder)))
    heading: list[object] = ["80 individuals", "Without Q", "Dense Q"]
    rows = [heading, fitness_row("miles500", 22), fitness_row("DSJC125.9", 45)]
    publish("performance.md", "fitness", rows)


if __name__ == "__main__":
    main()
