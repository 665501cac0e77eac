"""What check_port.py asks of a port: the sweep, the user's graphs and the six checks.

Optimized code chooses its path by n and k, so the sweep meets many of each, in short traces.
Its files take turns in the forms that published graphs have.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

import msc_ubqp as m
from graph_forms import CLEAN, FORMS, MIXED, Form

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
SEEDS = 3  # for each of the six checks
SHORT = {"population": 8, "generations": 2}
HIGHEST_K = 300
SIZES = [2**power + beside for power in range(5, 11) for beside in (-1, 0, 1)]  # 31 to 1,025
ONE_WORD = 40  # vertices, which fit in a word of 64 bits
K_ON_HALF_OF_ALL_EDGES = 20
TINY_WITH_MANY_COLORS = [(2, 64, 2), (3, 80, 2), (2, 600, 1)]  # n, the first k, the generations
GREEDY_SIZES = [9, 14, 20, 27, 36, 48, 70, 120]
GREEDY_DENSITIES = [0.3, 0.6, 0.7, 0.8, 0.9]

# Two paths, and the isolated vertex 10. Greedy needs 2 colors, but 3 if self-loops at
# vertices 1 and 2 count in their degrees.
TWO_PATHS = m.Graph(10, [(1, 3), (3, 4), (4, 2), (5, 6), (6, 7), (7, 8), (8, 9)])

# The cheapest first: the graph, its flags, and a k above which it hardly ever rises.
QUICK_CHECKS = [
    ("tiny", {}, 5),
    ("myciel5", {"generations": 60}, 12),
    ("myciel4", {"population": 12}, 9),
    ("myciel7", {"generations": 30}, 32),
]
SLOW_CHECKS = [
    ("dense", {"generations": 18}, 405),
    ("awkward", {"population": 21}, 5),
]


@dataclass
class Check:
    """One call of the port."""

    title: str
    G: m.Graph
    flags: dict[str, int]  # some of population, generations and k
    seed: int
    path: Path | None = None  # a graph of the sweep has no file yet
    is_short: bool = True  # whether it may be too short for the tests of chance
    tests_draws: bool = True  # if not, only its lines are compared, which is much faster
    last_k: int = 0  # of its descent, once the replay agrees with each line
    last_line: int = 0  # of its trace, that the replay has reached
    form: Form = CLEAN  # of the file that a graph of the sweep gets


def random_graph(n: int, edges: int, seed: int) -> m.Graph:
    """A graph with so many edges, or with all that there are."""
    pairs = np.column_stack(np.triu_indices(n, 1)) + 1
    chosen = np.random.default_rng(seed).choice(len(pairs), min(edges, len(pairs)), replace=False)
    return m.Graph(n, pairs[chosen])


def sweep_check(G: m.Graph, flags: dict[str, int], seed: int, form: Form) -> Check:
    return Check(f"sweep, n = {G.n}, edges = {len(G.edges)}", G, flags, seed, form=form)


@dataclass
class Plan:
    """The checks that are within a port's limits, and a note on each that is not."""

    first_seed: int = 0
    max_vertices: int = m.MAX_VERTICES
    max_k: int = m.MAX_VERTICES
    left_out: list[str] = field(default_factory=list)
    seeds_used: int = 0  # by short traces, each of which has a seed of its own

    def checks(self, graphs: dict[Path, m.Graph]) -> Iterator[Check]:
        """The cheapest first. The caller must set `last_k` before it asks for the next."""
        yield from self.sweep_of_forms()
        yield from self.sweep_of_n()
        yield from self.sweep_of_greedy_orders()
        yield from self.sweep_of_duplicates()
        yield from self.sweep_of_k(most_vertices=ONE_WORD)
        yield from self.fixed(QUICK_CHECKS)
        yield from self.corners()
        if self.max_vertices > ONE_WORD:
            yield from self.sweep_of_k(most_vertices=2 * HIGHEST_K)
        yield from self.own(graphs)
        yield from self.fixed(SLOW_CHECKS)

    def leave_out(self, note: str) -> None:
        if note not in self.left_out:
            self.left_out.append(note)

    def new_seed(self) -> int:
        self.seeds_used += 1
        return self.first_seed + self.seeds_used - 1

    def random_check(self, n: int, edges: int, flags: dict[str, int]) -> Check:
        seed = self.new_seed()
        return sweep_check(random_graph(n, edges, seed), flags, seed, FORMS[seed % len(FORMS)])

    def sweep_of_forms(self) -> Iterator[Check]:
        """One graph in each form, so that a failure points to the port's reader.

        With 80 rows and few colors, each edge is a conflict in some row.
        """
        if TWO_PATHS.n > self.max_vertices:
            self.leave_out(f"each form of a file, on {TWO_PATHS.n} vertices")
            return
        for form in CLEAN, *FORMS, MIXED:
            check = sweep_check(TWO_PATHS, {"generations": 1}, self.new_seed(), form)
            yield self.below_max_k(check)

    def sweep_of_n(self) -> Iterator[Check]:
        """Few edges let k rise and fall. Many edges put each vertex into conflicts."""
        sizes = [1, 2, 10, *SIZES]
        too_large = [str(n) for n in sizes if n > self.max_vertices]
        if too_large:
            self.leave_out(f"the sweep's n = {', '.join(too_large)}")
        k = min(K_ON_HALF_OF_ALL_EDGES, self.max_k)
        for n in sizes:
            if n > self.max_vertices:
                return
            few_edges = n // 8 if n in SIZES else 0
            yield self.below_max_k(self.random_check(n, few_edges, SHORT))
            if n > 1:
                half = math.ceil(math.comb(n, 2) / 2)
                yield self.random_check(n, half, SHORT | {"k": k})

    def sweep_of_greedy_orders(self) -> Iterator[Check]:
        """Graphs without -k. On a dense one, another order often needs another number of colors."""
        for n in GREEDY_SIZES:
            highest_k = max(n + n // 3, n + n // 6 + 2)  # after a rise, or at the start
            if n > self.max_vertices or highest_k > self.max_k:
                self.leave_out(f"the greedy order on {n} vertices or more")
                return
            for density in GREEDY_DENSITIES:
                edges = round(density * math.comb(n, 2))
                check = self.random_check(n, edges, {"population": 2, "generations": 1})
                yield replace(check, title=f"{check.title}, for the first k", tests_draws=False)

    def sweep_of_duplicates(self) -> Iterator[Check]:
        """One edge, many colors and 80 rows, so that two rows meet that a weak key takes for one.

        Written without commas, 1, 12 is 11, 2. In base b, the rows 1, b + 1 and 2, 1 are one
        number, and they meet once k is a little over twice b.
        """
        for n, k, generations in TINY_WITH_MANY_COLORS:
            if n > self.max_vertices or k > self.max_k:
                self.leave_out(
                    "some of the graphs and colors that expose a weak key for duplicates"
                )
            if n <= self.max_vertices:
                flags = {"generations": generations, "k": min(k, self.max_k)}
                check = self.random_check(n, 1, flags)
                yield replace(check, title=f"{check.title}, for duplicates", tests_draws=False)

    def sweep_of_k(self, most_vertices: int) -> Iterator[Check]:
        """Every k down to 2. Where a descent fails, the next goes on with a sparser graph.

        With k edges, an individual has about one conflict. With 2·k vertices, the repair
        has enough of them to hand out the highest colors too.
        """
        k = min(HIGHEST_K, self.max_k)
        if k < HIGHEST_K:
            self.leave_out(f"the sweep's k = {k + 1} to {HIGHEST_K}")
        while k >= 2:
            n = min(max(2 * k, ONE_WORD), most_vertices, self.max_vertices)
            check = self.random_check(n, k, SHORT | {"k": k})
            yield check
            k = check.last_k - 1

    def corners(self) -> Iterator[Check]:
        """The extremes of the fitness, which is about k²/12 · (edges/k - n) for a random row.

        With k = 2, each vertex has hundreds of conflicts. The other graph is complete, so no swap
        removes a conflict. For a large n, the first run then fails, and the trace is short.
        """
        n = min(SIZES[-1], self.max_vertices)
        yield self.random_check(n, math.comb(n, 2) // 2, SHORT | {"k": 2})
        G = random_graph(n, math.comb(n, 2), seed=0)
        k_of_highest = max(n // 4, 2)
        k_of_lowest = 8 * n  # for the largest n, the fitness is then below -2**32
        wanted = {k_of_highest, n, k_of_lowest}
        if k_of_lowest > self.max_k:
            self.leave_out(f"each k above {self.max_k} in the far corners of the sweep")
        for k in sorted({min(k, self.max_k) for k in wanted}):
            yield sweep_check(G, SHORT | {"k": k}, self.new_seed(), CLEAN)

    def own(self, graphs: dict[Path, m.Graph]) -> Iterator[Check]:
        """A short trace with the usual population, on each graph that the user names."""
        for path, G in sorted(graphs.items(), key=lambda item: item[1].n):
            if G.n > self.max_vertices:
                self.leave_out(f"{path}, which has {G.n} vertices")
            else:
                check = Check(str(path), G, {"generations": 2}, self.new_seed(), path)
                yield self.below_max_k(check)

    def fixed(self, table: list[tuple[str, dict[str, int], int]]) -> Iterator[Check]:
        for name, flags, highest_k in table:
            path = INSTANCES / f"{name}.col"
            G = m.read_graph(path)
            if G.n > self.max_vertices or highest_k > self.max_k:
                self.leave_out(f"{name}, with n = {G.n} and a k of up to {highest_k}")
                continue
            for seed in range(self.first_seed, self.first_seed + SEEDS):
                yield Check(name, G, flags, seed, path, is_short=False)

    def below_max_k(self, check: Check) -> Check:
        """The check, but with -k if k might otherwise rise above the port's limit.

        The rise ends at n, and in practice also once there is a color for each edge.
        """
        first_k = m.large_k(check.G)
        enough = min(check.G.n, len(check.G.edges))
        if max(first_k, enough + enough // 3) <= self.max_k:
            return check
        self.leave_out(f"the rule for the first k, and its rise, on: {check.title}")
        return replace(check, flags=check.flags | {"k": min(first_k, self.max_k)})
