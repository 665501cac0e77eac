"""The sweeps of the suite to copy follow their rules, and stop a bug of each kind that they aim at.

These tests call the suite's own in this process, as there are too many bugs for a pytest each.
"""

import math
from collections import Counter
from contextlib import suppress
from functools import cache
from types import SimpleNamespace

import pytest

import msc_ubqp as m
import swept_solvers as solvers
import test_my_solver as suite
from other_solvers import LAZY
from packages import nx
from support import ROOT, network_of

WIDTHS = [16, 32, 64, 128, 256]
DEGREES = suite.Case("degrees", 4, 5)
read_once = cache(m.read_graph)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("graphs")


@pytest.fixture
def sweep(folder, monkeypatch):
    """Run the sweeps' cases whose graphs' names start so. Give the number that were taken."""
    monkeypatch.setattr(solvers, "read_graph", read_once)

    def run(solver, start="", max_bits=100_000):
        monkeypatch.setattr(suite, "my_solver", solver)
        monkeypatch.setattr(suite, "MAX_BITS", max_bits)
        taken = 0
        for case in [*suite.SIZE_SWEEP, DEGREES]:
            test = suite.test_sweep_of_degrees if case is DEGREES else suite.test_sweep_of_sizes
            if str(case).startswith(start) and case.bits <= max_bits:
                with suppress(pytest.skip.Exception):
                    test(case, suite.file_of(case.graph, folder))
                    taken += 1
        for graph in suite.MIXED_GRAPHS:
            if graph.startswith(start):
                with suppress(pytest.skip.Exception):
                    suite.test_sweep_of_structures(graph, folder)
                    taken += 1
        return taken

    return run


def recorder(calls, solve):
    """A solver that notes each (n, k, S) that it is offered."""

    def noting(path, k, S, seed):
        calls.append((read_once(path).n, k, S))
        return solve(path, k, S, seed)

    return SimpleNamespace(solve=noting)


def no_bits(path, k, S, seed):
    return [0] * (read_once(path).n * k), 0


def test_the_sized_graphs_stay_whole_if_a_solver_splits_components():
    for n in suite.SIZES:
        network = network_of(suite.graph_of(f"size-{n}"))
        assert (len(network), nx.is_connected(network)) == (n, True)


def test_one_graph_has_every_degree_and_fits_the_default():
    network = network_of(suite.graph_of("degrees"))
    assert {degree for _, degree in network.degree} == set(range(1, 258))
    assert DEGREES.bits <= suite.DEFAULT_MAX_BITS


def test_the_mixed_graphs_have_each_structure():
    counts, found = set(), set()
    for G in suite.MIXED_GRAPHS.values():
        network = network_of(G)
        parts = [network.subgraph(part) for part in nx.connected_components(network)]
        counts.add(len(parts))
        for part in parts:
            degrees = {degree for _, degree in part.degree}
            kinds = {
                "lone vertex": len(part) == 1,
                "large tree": len(part) > 30 and nx.is_tree(part),
                "odd ring": len(part) > 3 and degrees == {2} and len(part) % 2,
                "even ring": degrees == {2} and len(part) % 2 == 0,
                "clique": len(part) > 4 and degrees == {len(part) - 1},
                "shuffled": max(part) - min(part) >= len(part),
            }
            found |= {kind for kind in kinds if kinds[kind]}
            for size in Counter(frozenset(part[u]) for u in part).values():
                found.add(f"{size} twins")
            for size in Counter(frozenset([u, *part[u]]) for u in part).values():
                found.add(f"{size} joined twins")
    assert counts == set(range(1, 9))
    assert found >= {*kinds, "2 twins", "3 twins", "2 joined twins", "3 joined twins"}


@pytest.mark.slow
@pytest.mark.parametrize("design", ["Greedy", "Counting", "MergesTwins", "SplitsComponents"])
def test_a_right_solver_passes_and_takes_what_can_be_colored(design, sweep):
    too_few_colors = 0 if design == "Counting" else len(suite.COLORS)
    cases = len(suite.SIZE_SWEEP) + 1 + len(suite.MIXED_GRAPHS)
    assert sweep(getattr(solvers, design)()) == cases - too_few_colors


BUGS = [  # each with its argument, and the cases that must stop it
    *((solvers.FullLastWordIsEmpty, w, f"size-{w},") for w in WIDTHS),
    *((solvers.LastTileHasTheRemainder, w, f"size-{w},") for w in WIDTHS),
    *((solvers.LastVertexLost, w + step, "size") for w in WIDTHS for step in (-1, 0, 1)),
    *((solvers.ColorMaskCountsFrom1, w, f"clique-{w + 1},") for w in WIDTHS[:-1]),
    *((solvers.FullColorMaskWraps, w, f"clique-{w + 1},") for w in WIDTHS[:-1]),
    *((solvers.OneDegreeTellsNoNeighbor, degree, "degrees") for degree in [*WIDTHS, 257]),
    (solvers.OneDegreeHasNoKernel, 256, "degrees"),
    (solvers.MoveForgetsTheWeight, None, "mixed"),
    (solvers.WeightIsAtMostTwo, None, "mixed"),
    (solvers.MergesTwinsThatAreNeighbors, None, "mixed"),
    (solvers.RingIsATree, 3, "mixed"),
    (solvers.RingIsATree, 16, "mixed"),
    (solvers.TreeMayHaveOneMoreEdge, None, "mixed"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("bug", "width", "cases"), BUGS)
def test_a_planted_bug_is_stopped(bug, width, cases, sweep):
    with pytest.raises(pytest.fail.Exception, match="the truth is"):
        sweep(bug(width), cases)


@pytest.mark.slow
def test_a_solver_that_wants_the_safe_s_is_swept_too(sweep):
    def careful(solver):
        def solve(path, k, S, seed):
            return solver.solve(path, k, S, seed) if read_once(path).n * k < S else None

        return SimpleNamespace(solve=solve)

    assert sweep(careful(solvers.Greedy()), "mixed") == len(suite.MIXED_GRAPHS)
    with pytest.raises(pytest.fail.Exception, match="size-64, k = 8, S = 513"):
        sweep(careful(solvers.FullLastWordIsEmpty(64)), "size")


@pytest.mark.parametrize("max_bits", [0, 100, 500.0, math.inf])
def test_no_descent_goes_above_max_bits(max_bits, sweep):
    calls = []
    taken = sweep(recorder(calls, no_bits), "mixed-1", max_bits)
    assert all(n * k <= max_bits for n, k, _ in calls)
    assert bool(taken) == bool(max_bits)


@pytest.mark.slow
def test_a_sweep_skips_what_is_above_max_bits(run_suite):
    guard = "assert read_graph(path).n * k <= MAX_BITS"
    guarded = LAZY.replace("return", f"{guard}; return")
    status, out = run_suite(f"{guarded}\nMAX_BITS = 256", "-k", "sweep")
    assert (status, "passed" in out, "n*k is above 256" in out) == (0, True, True), out


def test_a_descent_goes_on_where_the_colors_run_short_and_ends_at_a_refusal(folder, monkeypatch):
    path = suite.file_of("clique", folder)  # it needs 12 colors
    for solve, expected in (
        (no_bits, [30, 29, 28, 27, 26, 25]),
        (solvers.Counting().solve, [30, 13, 12, 11, 10, 9]),
        (solvers.Greedy().solve, [30, 13, 12, 11]),
    ):
        calls = []
        monkeypatch.setattr(suite, "my_solver", recorder(calls, solve))
        assert suite.takes("clique", 30, path)
        assert [k for _, k, _ in calls] == expected


@pytest.mark.slow
def test_the_docs_count_the_calls_of_solve(sweep, folder):
    counts = []
    for max_bits in suite.DEFAULT_MAX_BITS, 100_000:
        calls = []
        sweep(recorder(calls, no_bits), max_bits=max_bits)
        suite.first_slow_case(folder)
        fixed = [case for case in suite.CASES if case.bits <= max_bits]
        counts.append(len(calls) + 2 * len(fixed) + len(suite.TINY) + 1)
    claim = "up to {} times, or {} times with all large cases".format(*counts)
    assert claim in (ROOT / "docs/oracle.md").read_text("utf-8")
    offered_twice = len(suite.SIZE_SWEEP) + 1 + len(suite.MIXED_GRAPHS)  # with another S
    assert max(counts) + offered_twice <= 450
