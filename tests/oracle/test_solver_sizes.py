"""The suite to copy stops solvers that are right only up to some size."""

import re

import pytest

import test_my_solver as suite
from other_solvers import ONE_COLOR_EACH, SPARSE, STAYS_PROPER
from packages import need
from support import TABLE1

EDGES = "edges = G.edges - 1"
HELD = "held = int(c.sum()) - len(c) * S"
BEST = "], best[0]"

# For each bug: a right solver, a text in it, and what takes its place.
AT_SMALL_SIZES = {
    "colors have 4 bits": (STAYS_PROPER, HELD, f"{HELD}; c = (c - 1) % 16 + 1"),
    "an energy has 16 bits": (ONE_COLOR_EACH, BEST, "], wrap(best[0], 16)"),
    "an energy has 24 bits": (ONE_COLOR_EACH, BEST, "], wrap(best[0], 24)"),
    "an energy is a 32-bit float": (ONE_COLOR_EACH, BEST, "], np.float32(best[0])"),
    "a flipper's energy has 16 bits": (
        SPARSE,
        "return best\n",
        "return best[0], wrap(best[1], 16)\n",
    ),
    "a repeated edge counts twice": (
        ONE_COLOR_EACH,
        "    c = [1] * G.n\n    held = G.n + S * (len(G.edges) - G.n)",
        "    c = [1] * G.n\n    S0 = S\n    S *= copies(path, G)\n"
        "    held = G.n + S * len(G.edges) - S0 * G.n",
    ),
}
# These also name the tests that must fail.
AT_LARGE_SIZES = {
    "a buffer holds 100,000 edges": (
        STAYS_PROPER,
        EDGES,
        f"{EDGES}; edges = edges[:100_000]",
        "solve",
    ),
    "a buffer holds Table 1's edges less one": (
        SPARSE,
        EDGES,
        f"{EDGES}; edges = edges[:112_436]",
        "walk",
    ),
    "colors have 8 bits with a sign": (STAYS_PROPER, HELD, f"c = wrap(c, 8); {HELD}", "solve"),
    "the sum has 16 bits with a sign": (STAYS_PROPER, "int(c.sum())", "wrap(c.sum(), 16)", "solve"),
    "an answer's index has 16 bits": (
        STAYS_PROPER,
        "x[np.arange(len(c)) * k + c - 1]",
        "x[(np.arange(len(c)) * k + c - 1) % 2**16]",
        "solve",
    ),
    "a flip's index has 16 bits": (SPARSE, "divmod(s, ", "divmod(s % 2**16, ", "walk"),
    "an index of Q has 16 bits": (
        SPARSE,
        "return Q.tocoo()",
        "Q = Q.tocoo(); Q.row %= 2**16; return Q",
        "build_q",
    ),
}
FOR_THE_BUGS = """
import numpy as np


def wrap(number, bits):
    return (number + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def copies(path, G):
    return max(open(path).read().count("\\ne ") // max(len(G.edges), 1), 1)
"""
DECLINES_A_LARGE_S = """
any_solve = solve


def solve(path, k, S, seed):
    return any_solve(path, k, S, seed) if S < 256 else None
"""
LARGE_CASES = " or ".join(suite.LARGE_GRAPHS)


def planted(solver, old, new):
    assert solver.count(old) == 1
    return solver.replace(old, new) + FOR_THE_BUGS


def test_the_large_cases_go_past_table_1():
    graphs = [suite.graph_of(case.graph) for case in suite.LARGE]
    assert max(G.n for G in graphs) > max(int(row["vertices"]) for row in TABLE1)
    assert max(len(G.edges) for G in graphs) > max(int(row["edges"]) for row in TABLE1)
    assert max(case.bits for case in suite.LARGE) > 65_000
    assert max(case.bits for case in suite.TINY + suite.SMALL) == 2_562


@pytest.mark.slow
def test_a_sparse_solver_passes_every_case(run_suite):
    need("scipy")
    status, out = run_suite(SPARSE)
    assert (status, "4 skipped" in out, "could take gigabytes" in out) == (0, True, True), out


@pytest.mark.slow
def test_a_solver_that_stays_proper_takes_the_large_cases(run_suite):
    assert run_suite(STAYS_PROPER)[0] == 0
    _, out = run_suite(STAYS_PROPER, "-k", f"solve_reports and ({LARGE_CASES})")
    assert f"{len(suite.LARGE) - 1} passed, 1 skipped" in out


@pytest.mark.slow
def test_without_max_bits_no_large_graph_is_made_or_offered(run_suite, file, tmp_path):
    watch = """
def pytest_sessionfinish():
    import test_my_solver
    print("graphs made:", test_my_solver.graph_of.cache_info().currsize)
"""
    file(watch, "conftest.py")
    status, out = run_suite(SPARSE.replace("MAX_BITS", "OTHER"), "-k", LARGE_CASES)
    assert (status, "passed" in out, "graphs made: 0" in out) == (0, False, True)
    assert "n*k is above 2,562: to run this case, raise MAX_BITS" in out


@pytest.mark.slow
@pytest.mark.parametrize("bug", AT_SMALL_SIZES)
def test_a_bug_is_stopped_without_a_large_case_or_a_large_s(bug, run_suite):
    solver = planted(*AT_SMALL_SIZES[bug]).replace("MAX_BITS", "OTHER") + DECLINES_A_LARGE_S
    status, out = run_suite(solver, "-x", "-k", "solve_rep")
    assert (status, bool(re.search(r"S = \d+: .* the truth is", out))) == (1, True), out


@pytest.mark.slow
@pytest.mark.parametrize("bug", AT_LARGE_SIZES)
def test_a_bug_is_stopped_by_the_large_cases(bug, run_suite):
    need("scipy")
    *change, tests = AT_LARGE_SIZES[bug]
    status, out = run_suite(planted(*change), "-x", "-k", f"{tests} and ({LARGE_CASES})")
    assert (status, bool(re.search(r"S = \d+: .* the truth is", out))) == (1, True), out
