"""The suite to copy keeps its sweeps from a search that has no limit, and from no other.

The clock is made up: it counts a solver's steps, so the speed of the machine plays no part.
"""

import math
from types import SimpleNamespace

import pytest

import test_my_solver as suite
from other_solvers import LAZY
from packages import nx
from support import network_of
from swept_solvers import Greedy


class Backtracking(Greedy):
    """It colors the vertices in their order, and goes back at a dead end."""

    def __init__(self, limit=math.inf):
        self.limit = limit
        self.seconds = 0

    def choices(self, u, c):
        return range(c[u] + 1, self.k + 1)

    def search(self, near):
        deadline = self.seconds + self.limit
        c = [0] * len(near)
        u = 0
        while 0 <= u < len(near) and self.seconds < deadline:
            self.seconds += 0.0001
            used = self.used(u, near, c)
            c[u] = next((p for p in self.choices(u, c) if p not in used), 0)
            u += 1 if c[u] else -1
        return (c, sum(c)) if u == len(near) else None


class BreaksSymmetry(Backtracking):
    """It tries only one of the colors that are not yet in use, so a clique is easy."""

    def choices(self, u, c):
        return range(c[u] + 1, min(self.k, max(c[:u], default=0) + 1) + 1)


class LooksForAClique(Backtracking):
    """It declines at once if a clique has more than k vertices."""

    def search(self, near):
        cliques = nx.find_cliques(nx.Graph(dict(enumerate(near))))
        return super().search(near) if max(map(len, cliques)) <= self.k else None


class Waits:
    """A heuristic that uses all of its time."""

    seconds = 0

    def solve(self, path, k, S, seed):
        self.seconds += 10


@pytest.fixture
def slow_case(monkeypatch, tmp_path):
    def run(solver, max_bits=1000):
        monkeypatch.setattr(suite, "my_solver", solver)
        monkeypatch.setattr(suite, "MAX_BITS", max_bits)
        monkeypatch.setattr(suite, "perf_counter", lambda: solver.seconds)
        return suite.first_slow_case(tmp_path)

    return run


def test_a_dead_end_is_in_one_piece_and_has_no_clique_that_gives_it_away():
    for G in suite.DEAD_ENDS.values():
        network = network_of(G)
        assert nx.is_connected(network)
        assert max(map(len, nx.find_cliques(network))) == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "graph"),
    [(Backtracking, "clique"), (BreaksSymmetry, "dead-end"), (LooksForAClique, "dead-end")],
)
def test_a_search_without_a_limit_is_found_out_within_minutes(design, graph, slow_case):
    solver = design()
    assert slow_case(solver).graph.startswith(graph)
    assert solver.seconds < 300


@pytest.mark.slow
def test_a_search_with_a_limit_is_swept(slow_case):
    assert slow_case(Backtracking(limit=2)) is None


def test_a_solver_that_is_always_slow_is_swept(slow_case):
    assert slow_case(Waits()) is None


def test_a_solver_that_crashes_is_swept(slow_case):
    assert slow_case(SimpleNamespace(seconds=0, solve=lambda *case: 1 / 0)) is None


@pytest.mark.parametrize(("max_bits", "calls"), [(41, 0), (42, 1)])  # 7 vertices with 6 colors
def test_the_ladder_stays_within_max_bits(max_bits, calls, slow_case):
    solver = Waits()
    slow_case(solver, max_bits)
    assert solver.seconds == 10 * calls


SLOWS_DOWN = """
import test_my_solver

now = 0
test_my_solver.perf_counter = lambda: now
quick_solve = solve


def solve(path, k, S, seed):
    global now
    now += 2**k
    return quick_solve(path, k, S, seed)
"""


@pytest.mark.slow
def test_each_sweep_is_skipped_with_the_cause(run_suite):
    status, out = run_suite(LAZY + SLOWS_DOWN, "-k", "sweep")
    assert (status, "passed" in out) == (0, False), out
    assert "on the small case clique-8, k = 7, S = 57: to run the sweeps, limit its search" in out
