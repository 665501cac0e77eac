"""Graphs for tests, and answers by brute force that use nothing from the product."""

import csv
import itertools
import random
import sys
from pathlib import Path

from msc_ubqp import Graph, read_graph
from packages import nx

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, str(ROOT / "msc_ubqp.py")]
TABLE1 = list(csv.DictReader((ROOT / "instances/table1.csv").read_text().splitlines()))


def path_of(name):
    return ROOT / "instances" / f"{name}.col"


def instance(name):
    return read_graph(path_of(name))


def complete(n):
    return Graph(n, list(itertools.combinations(range(1, n + 1), 2)))


def random_graph(n, density, seed=0):
    rng = random.Random(seed)
    return Graph(n, [edge for edge in complete(n).edges.tolist() if rng.random() < density])


def dimacs(G):
    return f"p edge {G.n} {len(G.edges)}\n" + "".join(f"e {i} {j}\n" for i, j in G.edges)


def network_of(G):
    network = nx.empty_graph(G.n)
    network.add_edges_from((G.edges - 1).tolist())
    return network


def every_graph(most):
    for n in range(1, most + 1):
        pairs = complete(n).edges.tolist()
        for chosen in itertools.product((False, True), repeat=len(pairs)):
            yield Graph(n, itertools.compress(pairs, chosen))


def proper(G, c):
    return len(c) == G.n and all(c[i - 1] != c[j - 1] for i, j in G.edges.tolist())


def penalized_cost(G, k, S, x):
    """The objective of §3 plus the penalties of §3.1."""
    bit = dict(zip(itertools.product(range(1, G.n + 1), range(1, k + 1)), map(int, x), strict=True))
    colors = range(1, k + 1)
    return (
        sum(p * value for (_, p), value in bit.items())
        + S * sum((sum(bit[i, p] for p in colors) - 1) ** 2 for i in range(1, G.n + 1))
        + S * sum(bit[i, p] * bit[j, p] for i, j in G.edges.tolist() for p in colors)
    )


def partitions(G):
    """Every way to split the vertices into independent sets."""
    edges = set(map(tuple, G.edges.tolist()))
    found = [[]]
    for j in range(1, G.n + 1):
        found = [
            [*classes[:at], [*members, j], *classes[at + 1 :]]
            for classes in found
            for at, members in enumerate([*classes, []])
            if not any((i, j) in edges for i in members)
        ]
    return found


def brute_force(G):
    """(chromatic sum, strength), by trying every partition."""
    sizes = (sorted(map(len, classes), reverse=True) for classes in partitions(G))
    return min((sum(p * size for p, size in enumerate(row, 1)), len(row)) for row in sizes)
