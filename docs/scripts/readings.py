"""Measure the other readings of §4, alone and together, beside the one in Part I.

Usage: python docs/scripts/readings.py     (resumes from docs/results/readings.jsonl)
"""

import itertools
from collections.abc import Callable
from dataclasses import asdict, dataclass
from statistics import mean

import numpy as np

import msc_ubqp as m
from common import TABLE1, Job, Record, graph_path, measure, publish

GRAPHS = "myciel5", "queen6_6", "huck", "DSJC125.5"
SEEDS = range(5)
PENALTIES: dict[str, Callable[[int, int], int]] = {
    "k²/12": lambda n, k: max(k * k // 12, 3),
    "k/2 + 1": lambda n, k: k // 2 + 1,
    "k": lambda n, k: k,
    "nk + 1": lambda n, k: n * k + 1,
}
GENERATIONS: dict[str, Callable[[int], int]] = {
    "10n": lambda n: min(max(10 * n, 120), 800),
    "4n": lambda n: min(max(4 * n, 120), 800),
    "800": lambda n: 800,
}


@dataclass(frozen=True)
class Reading:
    """The defaults are Part I, draw for draw. docs/replication.md explains each value."""

    survivors: str = "distinct"
    p_m: str = "block"
    S: str = "k²/12"
    repair: str = "first"
    T_max: str = "10n"
    stop: str = "never"
    first_k: str = "greedy"
    start: str = "afresh"

    def label(self) -> str:
        if self == LETTER:
            return "**The paper's letter**"
        ours = asdict(Reading())
        changes = [f"{key} = {value}" for key, value in asdict(self).items() if value != ours[key]]
        return ", ".join(changes) or "**Part I**"


LETTER = Reading(survivors="children", p_m="letter", S="nk + 1", repair="every")  # docs/paper.md
GRID = itertools.product(["distinct", "own parent", "elite"], ["k²/12", "nk + 1"])
READINGS = {
    reading.label(): reading
    for reading in [
        *(Reading(survivors, S=S) for survivors, S in GRID),
        Reading(p_m="child"),
        *(Reading(S=rule) for rule in ("k/2 + 1", "k")),
        *(Reading(repair=rule) for rule in ("random", "class", "every")),
        *(Reading(T_max=rule) for rule in ("4n", "800")),
        Reading(stop="proper"),
        Reading(first_k="degree"),
        Reading(start="carried"),
        LETTER,
    ]
}


def repaired(C: m.Population, r: m.Integers, k: int, rule: str, rng: m.Random) -> m.Population:
    if rule == "first":
        return m.repair(C, r, k)
    C = C.copy()
    for c, cut in zip(C, r, strict=True):
        for p in sorted(set(range(1, k + 1)).difference(c.tolist())):
            tail = set(c[cut:].tolist())
            repeated = [u for u, color in enumerate(c[:cut].tolist()) if color in tail]
            if not repeated:
                break
            u = repeated[rng.integers(len(repeated))]
            if rule == "random":
                c[u] = p
            elif rule == "class":
                c[:cut][c[:cut] == c[u]] = p
            else:
                c[repeated] = p
    return C


def mutated(
    G: m.Graph, C: m.Population, swaps: m.Integers, p_m: str, rng: m.Random
) -> m.Population:
    if p_m in ("child", "letter"):
        chosen = rng.random(len(C)) < m.GAParameters().mutation_rate
        i, j = rng.integers(1, G.n + 1, (2, int(chosen.sum())))
        if p_m == "letter":  # the two vertices have different colors, if the child has two
            for row, c in enumerate(C[chosen]):
                others = np.flatnonzero(c != c[i[row] - 1]) + 1
                if len(others):
                    j[row] = rng.choice(others)
        C[chosen] = m.mutate(G, C[chosen], i, j)
        return C
    for i, j in swaps:
        C = m.mutate(G, C, i, j)
    return C


def surviving(
    pool: m.Population, fitness: m.Integers, parents: m.Integers, constant: int, rule: str
) -> m.Integers:
    """The rows that survive. The pool has the children first, and `parents` is a row for each."""
    size = len(parents)
    if rule == "distinct":
        return m.survivors(pool, fitness, constant, size)
    if rule == "children":
        return np.arange(size)
    if rule == "elite":
        rows = np.arange(size)
        rows[fitness[:size].argmax()] = size + fitness[size:].argmin()
        return rows
    rows = np.arange(size, 2 * size)
    for child, parent in enumerate(parents):
        if fitness[child] <= fitness[rows[parent]]:
            rows[parent] = child
    return rows


def evolve(
    G: m.Graph, k: int, P: m.Population, reading: Reading, rng: m.Random
) -> tuple[int | None, m.Population]:
    """The least proper sum that was seen, and the last population."""
    S = PENALTIES[reading.S](G.n, k)
    f = m.implicit_fitness(G, k, S)
    fitness, sums = f(P), []
    for _ in range(GENERATIONS[reading.T_max](G.n)):
        choices = m.random_choices(G.n, m.GAParameters(), rng)
        rivals = np.hstack([choices.first, choices.second])
        parents = m.tournament(np.arange(len(P)), fitness, *rivals)
        P1, P2 = np.split(P[parents], 2)
        C = np.vstack(m.crossover(P1, P2, choices.r))
        C = repaired(C, np.tile(choices.r, 2), k, reading.repair, rng)
        C = mutated(G, C, choices.swaps, reading.p_m, rng)
        pool, pool_fitness = np.vstack([C, P]), np.concatenate([f(C), fitness])
        totals = pool.sum(axis=1)
        sums += totals[pool_fitness + G.n * S == totals].tolist()
        rows = surviving(pool, pool_fitness, parents, G.n * S, reading.survivors)
        P, fitness = pool[rows], pool_fitness[rows]
        if sums and reading.stop == "proper":
            break
    return min(sums, default=None), P


def descend(G: m.Graph, reading: Reading, seed: int) -> int | None:
    """The best sum of a descent. It does not go higher if its first k fails."""
    rng, sums = np.random.default_rng(seed), []
    first_k = m.large_k(G) if reading.first_k == "greedy" else int(G.degrees.max()) + 1
    P = np.full((m.GAParameters().population, G.n), first_k + 1)
    for k in range(first_k, 0, -1):
        fresh = m.random_population(len(P), G.n, k, rng)
        P = np.where(k < P, fresh, P) if reading.start == "carried" else fresh
        best, P = evolve(G, k, P, reading, rng)
        if best is None:
            break
        sums.append(best)
    return min(sums, default=None)


def run(label: str, graph: str, seed: int) -> Record:
    return {"sum": descend(m.read_graph(graph_path(graph)), READINGS[label], seed)}


def cell(sums: list[int | None]) -> str:
    found = [total for total in sums if total is not None]
    if not found:
        return "none"
    failed = f" ({len(sums) - len(found)} failed)" if None in sums else ""
    return f"{min(found)} / {mean(found):.0f}{failed}"


def table(runs: dict[Job, Record]) -> list[list[object]]:
    rows: list[list[object]] = [["Best / mean", *GRAPHS]]
    rows.append(["Table 1", *(TABLE1[graph]["sum"] for graph in GRAPHS)])
    for label in READINGS:
        cells = [cell([runs[label, graph, seed]["sum"] for seed in SEEDS]) for graph in GRAPHS]
        rows.append([label, *cells])
    return rows


if __name__ == "__main__":
    jobs = itertools.product(READINGS, GRAPHS, SEEDS)
    publish("replication.md", "readings", table(measure("readings", run, jobs)))
