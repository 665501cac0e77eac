"""Check a solver of min xᵀQx for minimum sum coloring. It needs pytest, numpy and msc_ubqp.

Copy this file beside your own my_solver.py, and run `pytest`. Add -x to stop at the first
failure, and -rs to see why tests are skipped. Your functions may call a program in any language:

    solve(path, k, S, seed)   (x, energy): the best bits, and the xᵀQx that you hold for them
    walk(path, k, S, flips)   optional: the energy that you hold after each flip, from x = 0
    build_q(path, k, S)       optional: your Q, in any form that msc_ubqp.check_qubo takes

Each may return None for a case that it does not take. Return the energy that your search
really keeps: if you compute it afresh at the end, you hide the bugs in your gains.

`path` names a DIMACS file. An edge that is listed twice counts once, and a self-loop is
dropped. k is the number of colors, and S is the penalty. The n·k bits are numbered from 0,
and bit (i - 1)·k + (p - 1) says that vertex i has color p, where i and p count from 1.
`flips` lists such positions. With m = n·S,

    xᵀQx = Σ p·x_ip + S·Σ (colors of vertex i - 1)² + S·(conflicts) - m.

Every energy here is a whole number below 2⁵³, so a 64-bit float holds it exactly. No case has
more than 2,562 bits, so that a dense Q fits in memory. A pass therefore says nothing about
an index of 16 bits, and little about how well your search steers.
"""

import itertools
import random
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest

import my_solver
from msc_ubqp import (
    Graph,
    InputError,
    check_bits,
    check_qubo,
    encode,
    energy,
    example,
    minimize_qubo,
    safe_penalty,
    variable,
)

# ---- The graphs and their files ------------------------------------------------------


def random_graph(n: int, density: float) -> Graph:
    rng = random.Random(n)
    pairs = itertools.combinations(range(1, n + 1), 2)
    return Graph(n, [pair for pair in pairs if rng.random() < density])


def edge_lines(edges: Any) -> str:
    return "".join(f"e {i} {j}\n" for i, j in edges)


def dimacs(G: Graph) -> str:
    return f"p edge {G.n} {len(G.edges)}\n{edge_lines(G.edges)}"


def quirky_files(G: Graph) -> dict[str, str]:
    """G in files with the quirks of published ones."""
    n, m, plain = G.n, len(G.edges), dimacs(G)
    forwards, backwards = edge_lines(G.edges), edge_lines(G.edges[::-1, ::-1])
    weights = "".join(f"n {i} 2\n" for i in range(1, n + 1))
    return {
        "edges-backwards": f"p edge {n} {m}\n{backwards}",
        "edges-both-ways": f"p edge {n} {2 * m}\n{forwards}{backwards}",
        "edges-repeated": f"p edge {n} {2 * m}\n{forwards}{forwards}",
        "header-counts-half": f"p edge {n} {m}\n{edge_lines(G.edges.repeat(2, axis=0))}",
        "header-counts-double": f"p edge {n} {2 * m}\n{forwards}",
        "header-says-col": f"p col {n} {m}\n{forwards}",
        "self-loop": f"p edge {n} {m + 1}\ne {n} {n}\n{forwards}",
        "comments": plain.replace("\ne 2", "\nc\nc e 2 3\ne 2"),
        "long-comment": plain.replace("\ne 2", f"\nc {'e' * 200} 2 3\ne 2"),
        "blank-lines": plain.replace("\n", "\n\n"),
        "more-spaces": plain.replace(" ", "  ").replace("\n", " \n"),
        "tabs": plain.replace(" ", "\t"),
        "windows-line-ends": plain.replace("\n", "\r\n"),
        "no-last-line-end": plain.rstrip(),
        "vertex-weights": f"p edge {n} {m}\n{weights}{forwards}",
    }


GRAPHS = {
    "one-vertex": Graph(1),
    "one-edge": Graph(2, [(1, 2)]),
    "triangle": Graph(3, [(1, 2), (1, 3), (2, 3)]),
    "figure1": example()[0],
    "lone-vertices": Graph(6, [(2, 3), (3, 5)]),  # the first and the last have no edge
    "two-hubs": Graph(8, [(1, 2), (1, 3), (1, 4), (1, 5), (2, 6), (2, 7), (2, 8)]),
    "pairs": Graph(10, [(i, 11 - i) for i in range(1, 6)]),  # each edge changes the minimum
    "clique": random_graph(12, 1),
    "random": random_graph(40, 0.3),
    "star": Graph(1281, [(1, j) for j in range(2, 1282)]),  # 8 bits count its edges as 0
    "ring": Graph(2101, [(i, i % 2101 + 1) for i in range(1, 2102)]),
    "dense": random_graph(400, 0.9),  # 16 bits cannot count its edges
}
QUIRKS = quirky_files(GRAPHS["pairs"])
FILES = {name: dimacs(G) for name, G in GRAPHS.items()} | QUIRKS
GRAPHS |= dict.fromkeys(QUIRKS, GRAPHS["pairs"])


@pytest.fixture(scope="module")
def paths(tmp_path_factory: pytest.TempPathFactory) -> dict[str, str]:
    """The path of each graph's file."""
    folder = tmp_path_factory.mktemp("graphs")
    for name, text in FILES.items():
        Path(folder, f"{name}.col").write_bytes(text.encode())
    return {name: str(folder / f"{name}.col") for name in FILES}


# ---- The cases -----------------------------------------------------------------------


class Case(NamedTuple):
    graph: str
    k: int
    S: int

    def __str__(self) -> str:
        return f"{self.graph}, k = {self.k}, S = {self.S}"


def safe(graph: str, k: int) -> Case:
    """The case with an S so large that no broken constraint pays."""
    return Case(graph, k, safe_penalty(GRAPHS[graph], k))


TINY = [  # so small that every x can be tried
    safe("one-vertex", 1),
    safe("one-edge", 2),
    safe("triangle", 3),
    safe("figure1", 3),
    safe("lone-vertices", 3),
    Case("triangle", 2, 7),  # too few colors
    Case("figure1", 3, 2),  # color 3 costs more than no color does
    Case("figure1", 4, 5),
    Case("two-hubs", 3, 4),  # two colors are enough, but the least sum needs three
    *(Case(quirk, 2, 5) for quirk in QUIRKS),
]
CASES = [
    *TINY,
    # Too few colors
    Case("one-edge", 1, 3),
    Case("clique", 5, 13),
    Case("random", 3, 8),
    # A small S makes some p - S zero or positive, and an odd S makes S/2 a fraction
    Case("clique", 3, 1),
    Case("clique", 12, 3),
    Case("random", 7, 4),
    Case("random", 7, 9),
    # A huge S: past 32-bit floats, then past 32-bit integers in the sum, and then in S
    Case("random", 7, 2**24 + 1),
    Case("random", 7, 10**9 + 7),
    Case("clique", 12, 10**12 + 39),
    # More colors than a 64-bit mask has places, and than 8 bits can count
    Case("clique", 70, 71),
    Case("triangle", 260, 261),
    # Many vertices and edges
    safe("random", 8),
    Case("star", 2, 5),
    Case("ring", 1, 3),
    safe("dense", 2),
]
each_case = pytest.mark.parametrize("case", CASES, ids=str)


# ---- What the tests share ------------------------------------------------------------


def optional(name: str) -> Callable[..., Any]:
    """An optional function of my_solver.py. Without it, the test is skipped."""
    if not hasattr(my_solver, name):
        pytest.skip(
            f"my_solver has no {name}. Answers alone miss some bugs: a minimizer of xTQx never "
            "holds a conflict, as clearing one of its two bits always pays, so no answer shows "
            "an edge that is charged twice"
        )
    function: Callable[..., Any] = getattr(my_solver, name)
    return function


def taken(result: Any) -> Any:
    if result is None:
        pytest.skip("my_solver does not take this case")
    return result


def fail(case: Case, message: str) -> None:
    pytest.fail(f"{case}: {message}", pytrace=False)


def mismatch(case: Case, held: float, true: float) -> str:
    """How two values differ. A multiple of S points at a penalty, and n·S at the constant m."""
    difference = held - true
    text = f"you have {held:.17g}, and the truth is {true:.17g}: off by {difference:+.17g}"
    if difference % case.S == 0:
        text += f", which is {difference / case.S:+.17g} * S"
    if difference == GRAPHS[case.graph].n * case.S:
        text += ". That is m = n*S, which is no part of xTQx"
    return text


def true_energy(case: Case, x: Any) -> int:
    G = GRAPHS[case.graph]
    try:
        return energy(G, case.k, case.S, x)
    except InputError as error:
        raise AssertionError(f"{case}: x must be n*k = {G.n * case.k} bits; {error}") from None


# ---- Does the solver report the truth? -----------------------------------------------


@each_case
def test_solve_reports_the_true_energy(case: Case, paths: dict[str, str]) -> None:
    """The answer may be poor, but its energy must be right."""
    for seed in 0, 1:
        x, held = taken(my_solver.solve(paths[case.graph], case.k, case.S, seed))
        true = true_energy(case, x)
        if float(held) != true:  # a 32-bit float would round `true` before it compares
            fail(case, f"for the x of seed {seed}, {mismatch(case, float(held), true)}")


def flips_for(size: int) -> list[int]:
    """Set every bit, so that each term of Q counts. Then flip at random, and undo some at once."""
    rng = random.Random(size)
    flips = rng.sample(range(size), size)
    for _ in range(2000 if size <= 100 else 200):
        s = rng.randrange(size)
        flips += [s, s] if rng.random() < 0.1 else [s]
    return flips


@each_case
def test_walk_keeps_the_true_energy(case: Case, paths: dict[str, str]) -> None:
    walk = optional("walk")
    x = np.zeros(GRAPHS[case.graph].n * case.k, dtype=int)
    flips = flips_for(len(x))
    energies = list(taken(walk(paths[case.graph], case.k, case.S, flips.copy())))
    if len(energies) != len(flips):
        fail(case, f"{len(energies)} energies for {len(flips)} flips")
    for number, (s, held) in enumerate(zip(flips, energies, strict=True)):
        x[s] = 1 - x[s]
        true = true_energy(case, x)
        if float(held) != true:
            i, p = variable(s, case.k)
            flip = f"flips[{number}] makes bit {s} (vertex {i}, color {p}) a {x[s]}"
            fail(case, f"after {flip}, {mismatch(case, float(held), true)}")


@each_case
def test_build_q_gives_the_true_q(case: Case, paths: dict[str, str]) -> None:
    build_q = optional("build_q")
    Q = taken(build_q(paths[case.graph], case.k, case.S))
    comparison = check_qubo(GRAPHS[case.graph], case.k, case.S, Q)
    if comparison.found_size != comparison.expected_size:
        fail(case, f"Q has {comparison.found_size} rows, and n*k is {comparison.expected_size}")
    if not comparison.equal:
        term = comparison.differences[0]
        first = f"the first is of the (vertex, color) pairs {term.first} and {term.second}"
        values = mismatch(case, term.found, term.expected)
        fail(case, f"terms that differ: {comparison.counts}; {first}, where {values}")


def test_solve_takes_some_case(paths: dict[str, str]) -> None:
    answers = (my_solver.solve(paths[case.graph], case.k, case.S, 0) for case in CASES)
    if all(answer is None for answer in answers):
        pytest.fail("solve returns None for every case, so it was not checked", pytrace=False)


# ---- Is the solver any good? ---------------------------------------------------------


@cache
def least_energy(case: Case, one_color_each: bool) -> int:
    """The least xᵀQx of all x, or of those that give each vertex one color."""
    G = GRAPHS[case.graph]
    if not one_color_each:
        return minimize_qubo(G, case.k, case.S)[0]
    colorings = itertools.product(range(1, case.k + 1), repeat=G.n)
    return min(true_energy(case, encode(c, case.k)) for c in colorings)


@pytest.mark.parametrize("case", TINY, ids=str)
def test_solve_reaches_the_minimum(case: Case, paths: dict[str, str]) -> None:
    """A solver that fails only here tells the truth. It is weak, or it steers by wrong gains.

    A solver that always keeps one color for each vertex is held to the best such x.
    """
    found = []
    for seed in range(10):
        x, _ = taken(my_solver.solve(paths[case.graph], case.k, case.S, seed))
        found.append(true_energy(case, x))
        verdict = check_bits(GRAPHS[case.graph], x)
        least = least_energy(case, one_color_each=not (verdict.missing or verdict.multicolored))
        if found[-1] == least:
            return
    fail(case, f"ten seeds reach {min(found)}, and not {least}: the solver may only be weak")
