"""Compare sums after 10 s on one core with other solvers, on and off Table 1.

Usage: python docs/scripts/peers.py     (resumes from docs/results/peers.jsonl)
"""

import itertools
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from multiprocessing import current_process
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # equal cores; must be set before numpy loads

import networkx as nx
import numpy as np
from dimod.serialization import coo
from dwave.samplers import SimulatedAnnealingSampler
from ortools.sat.python import cp_model

import msc_ubqp as m
from common import NEEDS_LINUX, Record, graph_path, measure, publish

SECONDS = 10
FROM_TABLE1 = ["myciel7", "queen8_8", "anna", "miles500", "games120", "mug100_1", "zeroin.i.2"]
FROM_TABLE1 += ["fpsol2.i.1", "DSJC125.5", "DSJC250.9", "DSJC500.1"]
OTHERS: dict[str, Callable[[], Any]] = {
    "geometric, 200 vertices": lambda: nx.random_geometric_graph(200, 0.15, seed=1),
    "scale-free, 500 vertices": lambda: nx.barabasi_albert_graph(500, 4, seed=1),
    "G(200, 0.3)": lambda: nx.gnp_random_graph(200, 0.3, seed=1),
}
Colorings = Iterable[list[int]]


def load(name: str) -> m.Graph:
    if name in OTHERS:
        return m.as_graph(OTHERS[name]())
    return m.read_graph(graph_path(name))


def by_size(c: list[int]) -> list[int]:
    """Renumber the classes by size: every peer gets this for free."""
    order = sorted(set(c), key=c.count, reverse=True)
    return [order.index(p) + 1 for p in c]


def greedy_colorings(G: m.Graph, strategies: list[str]) -> Iterator[list[int]]:
    network = nx.empty_graph(range(1, G.n + 1))
    network.add_edges_from(G.edges.tolist())
    for strategy in strategies:
        colors = nx.greedy_color(network, strategy)
        yield by_size([colors[i] for i in network])


def hint(G: m.Graph) -> list[int]:
    return min(greedy_colorings(G, ["largest_first", "independent_set"]), key=sum)


def networkx(G: m.Graph) -> Colorings:
    """Five strategies, then random orders until the time is up."""
    end = time.monotonic() + SECONDS
    fixed = ["largest_first", "smallest_last", "independent_set", "DSATUR", "connected_sequential"]
    found = list(greedy_colorings(G, fixed))
    while time.monotonic() < end:
        found += greedy_colorings(G, ["random_sequential"] * 10)
    return found


def clique_cover(G: m.Graph) -> Iterator[list[int]]:
    """Maximal cliques, as array positions, that hold every edge between them."""
    joined = G.joined
    uncovered = joined.copy()
    for u, v in G.ends.T:
        if uncovered[u, v]:
            clique, common = [u, v], joined[u] & joined[v]
            while common.any():
                clique.append((common * (1 + uncovered[clique].sum(axis=0))).argmax())
                common &= joined[clique[-1]]
            uncovered[np.ix_(clique, clique)] = False
            yield clique


def cp_sat(G: m.Graph) -> Colorings:
    """§3's program with a constraint for each clique and color, from a greedy hint."""
    start = hint(G)
    model, colors = cp_model.CpModel(), range(1, max(start) + 2)
    x = [{p: model.new_bool_var("") for p in colors} for _ in range(G.n)]
    for block, color in zip(x, start, strict=True):
        model.add_exactly_one(block.values())
        for p in colors:
            model.add_hint(block[p], p == color)
    for clique, p in itertools.product(clique_cover(G), colors):
        model.add_at_most_one(x[v][p] for v in clique)
    model.minimize(sum(p * block[p] for block in x for p in colors))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    solver.parameters.num_workers = 8  # its full portfolio, which shares the one core
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [start]
    found = [next(p for p in colors if solver.value(block[p])) for block in x]
    return [start, found]


def dwave_annealer(G: m.Graph) -> Colorings:
    """Samples on our export with S = k + 1, repaired greedily. Loading is not timed."""
    k = max(hint(G)) + 1
    model = coo.load(m.qubo_lines(G, k, k + 1), vartype="BINARY")
    sweeps = 10**8 // len(model.variables)  # about 2 s
    end, joined = time.monotonic() + SECONDS, G.joined
    for seed in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
        sampleset = SimulatedAnnealingSampler().sample(model, num_sweeps=sweeps, seed=seed)
        sample = sampleset.first.sample
        x = np.reshape([sample[s] for s in range(G.n * k)], (G.n, k))
        yield m.greedy(joined, np.where(x.any(axis=1), x.argmax(axis=1), k)).tolist()


def ours(G: m.Graph) -> Colorings:
    return [m.solve(G, time_limit=SECONDS).coloring or []]


SOLVERS: dict[str, Callable[[m.Graph], Colorings]] = {
    "Ours": ours,
    "CP-SAT": cp_sat,
    "D-Wave annealer": dwave_annealer,
    "networkx": networkx,
}


def run(graph: str, solver: str) -> Record:
    if sys.platform != "linux":
        raise SystemExit(NEEDS_LINUX)
    cores = sorted(os.sched_getaffinity(os.getppid()))
    worker = int(current_process().name.rpartition("-")[2])
    os.sched_setaffinity(0, {cores[worker % len(cores)]})
    G = load(graph)
    colorings = SOLVERS[solver](G)
    best = min(map(by_size, colorings), key=sum)
    if not m.check_coloring(G, best):
        raise RuntimeError(f"{solver} gave an improper coloring of {graph}")
    return {"sum": sum(best)}


def main() -> None:
    graphs = [*FROM_TABLE1, *OTHERS]
    runs = measure("peers", run, itertools.product(graphs, SOLVERS))
    rows = [["Graph", *SOLVERS]]
    for graph in graphs:
        sums = [runs[graph, solver]["sum"] for solver in SOLVERS]
        cells = [f"**{s}**" if s == min(sums) else s for s in sums]
        rows.append([graph, *cells])
    publish("performance.md", "peers", rows)


if __name__ == "__main__":
    main()
