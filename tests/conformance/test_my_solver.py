"""Check a solver of min xᵀQx for minimum sum coloring. It needs pytest 7, numpy and msc_ubqp.

Copy this file beside your own my_solver.py, and run `pytest` in that folder. Add -x to stop at
the first failure, and -rs to see why tests are skipped. my_solver.py has these names, and its
functions may call a program in any language:

    solve(path, k, S, seed)   (x, energy): the best bits, and the xᵀQx that you hold for them
    walk(path, k, S, flips)   optional: the energy that you hold after each flip, from x = 0
    build_q(path, k, S)       optional: your Q, in any form that msc_ubqp.check_qubo takes
    MAX_BITS                  optional: the largest n·k that you take; 2,562 by default
    GRAPH_FILES               optional: a list of your own DIMACS files to test solve on;
                              a relative path starts at the folder of my_solver.py

Each function may return None for a case that it does not take. Return the energy that your
search really keeps: if you compute it afresh at the end, you hide the bugs in your gains.
Limit an exact search to a second or two, or it may never end. The sweeps are skipped if solve
slows down by three seconds on some small, hard graphs. To leave them out, add -k "not sweep".

`path` names a DIMACS file. An edge that is listed twice counts once, and a self-loop is
dropped. k is the number of colors, and S is the penalty. The n·k bits are numbered from 0,
and bit (i - 1)·k + (p - 1) says that vertex i has color p, where i and p count from 1.
`flips` lists such positions. x is a sequence of bits, or a mapping from position to bit.
With m = n·S,

    xᵀQx = Σ p·x_ip + S·Σ (colors of vertex i - 1)² + S·(conflicts) - m.

Every energy here is a whole number below 2⁵³, so a 64-bit float holds it exactly. The largest
cases have 95,000 bits. A pass says nothing about graphs as large as those of the paper's
Table 1 unless MAX_BITS lets them run, and little about how well your search steers.
"""

import itertools
import os
import random
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple, NoReturn

import numpy as np
import pytest

if PathFinder.find_spec("my_solver", [os.path.dirname(__file__)]):
    sys.path.insert(0, os.path.dirname(__file__))  # pytest does not do so in every mode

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
    read_graph,
    safe_penalty,
    variable,
)

# ---- The solver ----------------------------------------------------------------------

SOLVER_FOLDER = Path(getattr(my_solver, "__file__", None) or __file__).absolute().parent
DEFAULT_MAX_BITS = 2_562  # so that a dense Q fits in any memory
MAX_BITS = getattr(my_solver, "MAX_BITS", DEFAULT_MAX_BITS)
if MAX_BITS is None:  # no limit
    MAX_BITS = sys.maxsize


def listed_files() -> list[str]:
    """The paths in GRAPH_FILES. A single path needs no list around it."""
    files = getattr(my_solver, "GRAPH_FILES", None)
    if files is None:
        return []
    if isinstance(files, str | os.PathLike):
        files = [files]
    return sorted(os.fspath(file) if isinstance(file, os.PathLike) else str(file) for file in files)


@pytest.fixture(scope="module", autouse=True)
def refuse_a_strangers_solver(request: pytest.FixtureRequest) -> None:
    """Python imports a name only once, so `my_solver` may be that of another folder."""
    here = request.path.parent
    imported = Path(getattr(my_solver, "__file__", None) or request.path)
    beside = PathFinder.find_spec("my_solver", [str(here)])
    if imported.parent == here:
        is_ours = True
    elif beside and beside.origin and my_solver.__name__ == "my_solver":
        is_ours = imported.samefile(beside.origin)  # as that of a package is
    else:  # it may be installed, but it must not be there for another copy of this file
        is_ours = not imported.with_name("test_my_solver.py").exists()
    first_folder = vars(my_solver).setdefault("_first_tested_from", here)
    if not is_ours or first_folder != here:
        cause = f"my_solver is {imported}, and not the solver in {here}"
        way_on = "keep a my_solver.py beside this file, and start a new pytest for each folder"
        pytest.fail(f"{cause}: {way_on}", pytrace=False)
    if beside:
        sys.path.insert(0, str(here))  # again, so that new processes find it before another's


# ---- Making graphs -------------------------------------------------------------------


def random_graph(n: int, density: float, hubs: int = 0) -> Graph:
    """Each pair is an edge with this chance, but the vertices 1..hubs are joined to all."""
    rng = random.Random(n)
    pairs = itertools.combinations(range(1, n + 1), 2)
    return Graph(n, [(i, j) for i, j in pairs if rng.random() < density or i <= hubs])


def sparse_graph(n: int) -> Graph:
    """About 7 neighbors each. The last vertex has 10 more, so that it is missed if it is lost."""
    last = [(i, n) for i in random.Random(n).sample(range(1, n), 10)]
    return Graph(n, [*random_graph(n, 7 / n).edges.tolist(), *last])


def staircase(n: int) -> Graph:
    """Two sides with each degree from 1 to n: vertex i is joined to the other side's first i."""
    return Graph(2 * n, [(i, n + j) for i in range(1, n + 1) for j in range(1, i + 1)])


def dead_end(n: int) -> Graph:
    """Two joined sides of n have many 4-colorings. Then a ring of five with two hubs has none."""
    sides = itertools.product(range(1, n + 1), range(n + 1, 2 * n + 1))
    ring = [2 * n + step for step in range(5)]
    hubs = (2 * n + 5, 2 * n + 6)
    rim = itertools.pairwise([*ring, ring[0]])
    spokes = itertools.product(ring, hubs)
    return Graph(2 * n + 6, [*sides, *rim, *spokes, hubs])


def component(rng: random.Random) -> Graph:
    """A clique, a ring, a tree, or a tree with more edges at random."""
    kind = rng.choice(["clique", "ring", "tree", "random"])
    if kind == "clique":
        return random_graph(rng.randint(1, 8), 1)
    n = rng.randint(3, rng.choice([10, 35]))
    if kind == "ring":
        return Graph(n, [(i, i % n + 1) for i in range(1, n + 1)])
    edges = [(rng.randrange(1, j), j) for j in range(2, n + 1)]  # a tree
    if kind == "random":
        pairs = list(itertools.combinations(range(1, n + 1), 2))
        edges += rng.choices(pairs, k=rng.choice([1, n, 5 * n]))
    return Graph(n, edges)


def with_twins(G: Graph, rng: random.Random) -> Graph:
    """G with one or two twins for some vertices. Twins have the same neighbors in the rest."""
    chance = rng.choice([0, 0, 0.1, 0.4])
    copies = [rng.randint(2, 3) if rng.random() < chance else 1 for _ in range(G.n)]
    twins_are_neighbors = [rng.random() < 0.3 for _ in range(G.n)]
    joined = G.joined | np.diag(twins_are_neighbors)
    joined = joined.repeat(copies, axis=0).repeat(copies, axis=1)
    return Graph(sum(copies), np.argwhere(np.triu(joined, 1)) + 1)


def mixed_graph(seed: int) -> Graph:
    """One to eight components with twins, and with the vertices numbered at random."""
    rng = random.Random(seed)
    parts = [with_twins(component(rng), rng) for _ in range(1 + seed % 8)]
    n = sum(part.n for part in parts)
    unused = rng.sample(range(1, n + 1), n)
    edges = []
    for part in parts:
        numbers = [unused.pop() for _ in range(part.n)]
        edges += [(numbers[u], numbers[v]) for u, v in part.ends.T]
    return Graph(n, edges)


# ---- The graphs and their files ------------------------------------------------------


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


def published_file(G: Graph) -> str:
    """G as many graphs of Table 1 have it: comments first, and then each vertex's neighbors."""
    edges = np.argwhere(G.joined) + 1
    return f"c FILE: random.col\nc\np edge {G.n} {len(edges)}\n{edge_lines(edges)}"


# Words, tiles and narrow integers end at these widths. We try each, and one less and one more.
SIZES = [width + step for width in (16, 32, 64, 128, 256) for step in (-1, 0, 1)]
COLORS = [k for k in SIZES if k <= 129]
FEW_COLORS = list(range(6, min(COLORS)))

GRAPHS = {
    "one-vertex": Graph(1),
    "one-edge": Graph(2, [(1, 2)]),
    "triangle": Graph(3, [(1, 2), (1, 3), (2, 3)]),
    "figure1": example()[0],
    "lone-vertices": Graph(6, [(2, 3), (3, 5)]),  # the first and the last have no edge
    "two-hubs": Graph(8, [(1, 2), (1, 3), (1, 4), (1, 5), (2, 6), (2, 7), (2, 8)]),
    "pairs": Graph(10, [(i, 11 - i) for i in range(1, 6)]),  # each edge changes the minimum
    "clique": random_graph(12, 1),
    "clique-50": random_graph(50, 1),
    "random": random_graph(40, 0.3),
    "star": Graph(1281, [(1, j) for j in range(2, 1282)]),  # 8 bits count its edges as 0
    "ring": Graph(2101, [(i, i % 2101 + 1) for i in range(1, 2102)]),
    "dense": random_graph(400, 0.9),  # 16 bits cannot count its edges
    "degrees": staircase(257),
}
MIXED_GRAPHS = {f"mixed-{seed}": mixed_graph(seed) for seed in range(24)}
GRAPHS |= MIXED_GRAPHS
GRAPHS |= {f"size-{n}": sparse_graph(n) for n in SIZES}
DEAD_ENDS = {f"dead-end-{n}": dead_end(n) for n in range(5, 15)}
GRAPHS |= DEAD_ENDS
QUIRKS = quirky_files(GRAPHS["pairs"])
GRAPHS |= dict.fromkeys(QUIRKS, GRAPHS["pairs"])
GRAPHS["published"] = GRAPHS["random"]
UNTIDY_FILES = QUIRKS | {"published": published_file(GRAPHS["published"])}
LARGE_GRAPHS = {  # the arguments of random_graph. A graph is made only when a test needs it.
    "middling": (150, 0.5, 0),
    "clique-135": (135, 1, 0),
    "sparse": (900, 0.005, 0),  # two color classes are joined in chains of hundreds of vertices
    "wide": (900, 0.05, 5),
    "largest": (500, 0.905, 0),  # 112,666 edges
}
CLIQUES = {f"clique-{n}": (n, 1, 0) for k in FEW_COLORS + COLORS for n in (k, k + 1)}
RANDOM_GRAPHS = LARGE_GRAPHS | CLIQUES


def vertices_of(name: str) -> int:
    return GRAPHS[name].n if name in GRAPHS else RANDOM_GRAPHS[name][0]


@cache
def graph_of(name: str) -> Graph:
    return GRAPHS[name] if name in GRAPHS else random_graph(*RANDOM_GRAPHS[name])


def file_of(name: str, folder: Path) -> str:
    """The path of a graph's file, which is written at its first use."""
    path = folder / f"{name}.col"
    if not path.exists():
        text = UNTIDY_FILES[name] if name in UNTIDY_FILES else dimacs(graph_of(name))
        path.write_bytes(text.encode())
    return str(path)


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("graphs")


# ---- The cases -----------------------------------------------------------------------


class Case(NamedTuple):
    graph: str
    k: int
    S: int

    @property
    def bits(self) -> int:
        return vertices_of(self.graph) * self.k

    def __str__(self) -> str:
        return f"{self.graph}, k = {self.k}, S = {self.S}"


def safe(graph: str, k: int) -> Case:
    """The case with an S so large that no broken constraint pays."""
    return Case(graph, k, safe_penalty(Graph(vertices_of(graph)), k))


TINY = [  # so small that every x can be tried
    safe("one-vertex", 1),
    safe("one-edge", 2),
    safe("triangle", 3),
    safe("figure1", 3),
    Case("lone-vertices", 3, 4),  # with the safe S, an annealer seldom finds the minimum
    Case("triangle", 2, 7),  # too few colors
    Case("figure1", 3, 2),  # color 3 costs more than no color does
    Case("figure1", 4, 5),
    Case("two-hubs", 3, 4),  # two colors are enough, but the least sum needs three
    *(Case(quirk, 2, 5) for quirk in QUIRKS),
]
SMALL = [  # within the default of MAX_BITS
    safe("lone-vertices", 3),
    # Too few colors. With one, a solver that colors each vertex has to count every edge.
    Case("one-edge", 1, 3),
    Case("clique", 5, 13),  # and a loop over four colors at a time has one left over
    *(Case(quirk, 1, 5) for quirk in QUIRKS),
    # An edge's two lines stand far apart
    Case("published", 3, 8),
    Case("published", 10, 11),
    # A small S makes some p - S zero or positive, and an odd S makes S/2 a fraction
    Case("clique", 3, 1),
    Case("clique", 12, 3),
    Case("random", 7, 4),
    Case("random", 7, 9),
    # A huge S: past 32-bit floats, then past 32-bit integers in the sum, and then in S
    Case("random", 7, 2**24 + 1),
    Case("random", 7, 10**9 + 7),
    Case("clique", 12, 10**12 + 39),
    # Energies past 16 and 24 bits, for a solver that declines a huge S
    Case("dense", 6, 63),
    Case("dense", 1, 255),
    Case("star", 2, 63),
    Case("star", 2, 30_001),
    # An answer needs 50 colors. A walk and Q use more than a 64-bit mask or 8 bits can hold.
    Case("clique-50", 50, 51),
    Case("clique", 70, 71),
    Case("triangle", 260, 261),
    # Many vertices and edges
    safe("random", 8),
    Case("star", 2, 5),
    Case("ring", 1, 3),
    safe("dense", 2),
    Case("degrees", 1, 3),  # for a walk and Q, which the sweeps leave out
]
# Table 1 goes up to 65,000 bits, 112,437 edges, 864 vertices, 130 colors and sums near 30,000.
# Each case but the first has enough colors for a greedy coloring in a random order.
LARGE = [
    Case("largest", 6, 7),  # many edges in few bits
    safe("middling", 36),
    safe("sparse", 12),
    Case("clique-135", 135, 136),  # more colors in use than 7 bits can count
    Case("wide", 30, 31),  # some vertices have 899 neighbors
    Case("sparse", 74, 75),  # more positions than 16 bits can count, and a Q that we can check
    Case("largest", 190, 191),
    safe("largest", 190),
]
CASES = TINY + SMALL + LARGE
each_case = pytest.mark.parametrize("case", CASES, ids=str)

SIZE_SWEEP = [
    *(Case(f"size-{n}", 8, 9) for n in SIZES),
    *(Case("clique", k, k + 1) for k in COLORS),  # most colors stay free
    *(Case(f"clique-{k}", k, k + 1) for k in COLORS),  # the last color is needed
    *(Case(f"clique-{k + 1}", k, k + 1) for k in COLORS),  # a mask that wraps finds one more
]
LADDER = [  # one color too few, so that an exact search takes several times as long at each step
    *(safe(f"clique-{k + 1}", k) for k in FEW_COLORS),
    *(safe(graph, 4) for graph in DEAD_ENDS),
]


# ---- What the tests share ------------------------------------------------------------

TOO_LARGE = f"n*k is above {MAX_BITS:,}: to run this case, raise MAX_BITS in my_solver.py"
DECLINED = "my_solver does not take this case"


@pytest.fixture
def path(case: Case, folder: Path) -> str:
    """The file for a case. If the case is too large for the solver, the test is skipped."""
    if case.bits > MAX_BITS:
        pytest.skip(TOO_LARGE)
    return file_of(case.graph, folder)


def optional(name: str) -> Callable[..., Any]:
    """An optional function of my_solver.py. Without it, the test is skipped."""
    if not hasattr(my_solver, name):
        pytest.skip(
            f"my_solver has no {name}. If it keeps one color for each vertex, it needs none. If it "
            "flips single bits, a good answer never holds a conflict, as clearing one of its two "
            "bits always pays, so only walk or build_q shows an edge that is charged twice"
        )
    function: Callable[..., Any] = getattr(my_solver, name)
    return function


def taken(result: Any) -> Any:
    if result is None:
        pytest.skip(DECLINED)
    return result


def fail(case: Case, path: str, message: str) -> NoReturn:
    pytest.fail(f"{case}: {message}\nThe graph's file is {path}", pytrace=False)


def mismatch(case: Case, held: float, true: float) -> str:
    """How two values differ. A multiple of S points at a penalty, and n·S at the constant m."""
    difference = held - true
    text = f"you have {held:.17g}, and the truth is {true:.17g}: off by {difference:+.17g}"
    if difference % case.S == 0:
        text += f", which is {difference / case.S:+.17g} * S"
    if difference == vertices_of(case.graph) * case.S:
        text += ". That is m = n*S, which is no part of xTQx"
    if abs(difference) < 0.5:
        text += ". We compare exactly: if your solver scales Q, call round() on its values"
    return text


def flaws(case: Case, x: Any) -> str:
    """A line for each way in which x is no proper coloring."""
    verdict = check_bits(graph_of(case.graph), x)
    kinds: dict[str, list[Any]] = {
        "Edges with one color at both ends": [f"{i}-{j}" for i, j in verdict.conflicts],
        "Vertices with no color": verdict.missing,
        "Vertices with several colors": verdict.multicolored,
    }
    text = ""
    for kind, found in kinds.items():
        if found:
            text += f"\n{kind} in this x: {len(found)}, and the first is {found[0]}"
    return text


class Answer(NamedTuple):
    x: Any  # the bits, in their order
    held: float  # the energy that the solver reports
    true: int


def answer_to(case: Case, path: str, seed: int) -> Answer | None:
    """Call solve. A mapping, such as a dimod sample, is read by its keys."""
    try:
        result: Any = my_solver.solve(path, case.k, case.S, seed)
    except Exception as error:
        error.add_note(f"{case}, seed {seed}\nThe graph's file is {path}")
        raise
    if result is None:
        return None
    x, held = result
    if isinstance(x, Mapping):
        if set(x) != set(range(case.bits)):
            fail(case, path, f"the keys of x must be the integers 0 to {case.bits - 1}")
        x = [x[s] for s in range(case.bits)]
    elif isinstance(x, Iterator):
        x = list(x)
    try:
        true = energy(graph_of(case.graph), case.k, case.S, x)
    except InputError as error:
        fail(case, path, f"x must be n*k = {case.bits} bits; {error}")
    return Answer(x, float(held), true)  # a 32-bit float would round `true` before it compares


def check_energy(case: Case, path: str, seed: int, answer: Answer) -> None:
    """The answer may be poor, but its energy must be right."""
    if answer.held != answer.true:
        values = mismatch(case, answer.held, answer.true)
        fail(case, path, f"for the x of seed {seed}, {values}{flaws(case, answer.x)}")


# ---- Does the solver report the truth? -----------------------------------------------


@each_case
def test_solve_reports_the_true_energy(case: Case, path: str) -> None:
    for seed in 0, 1:
        check_energy(case, path, seed, taken(answer_to(case, path, seed)))


def positions_for(case: Case) -> list[int]:
    """The bits that a walk sets. In a small case that is all, so that each term of Q counts."""
    if case.bits <= DEFAULT_MAX_BITS:
        return list(range(case.bits))
    G = graph_of(case.graph)
    chosen = np.zeros((G.n, case.k), dtype=bool)
    chosen[:, [0, -1]] = True  # every edge is a conflict, in the first color and in the last
    chosen[G.edges[-1] - 1, :] = True  # and the last edge is one in every color
    positions: list[int] = np.flatnonzero(chosen).tolist()
    return positions


def flips_for(case: Case) -> list[int]:
    """Set the bits in a random order. Then flip them at random, and undo some flips at once."""
    rng = random.Random(case.bits)
    positions = positions_for(case)
    flips = rng.sample(positions, len(positions))
    for _ in range(2000 if case.bits <= 100 else 200):
        s = rng.choice(positions)
        flips += [s, s] if rng.random() < 0.1 else [s]
    return flips


def true_walk(case: Case, flips: list[int]) -> Iterator[tuple[int, int]]:
    """The new bit and xᵀQx after each flip. A call of `energy` for each would take minutes."""
    G = graph_of(case.graph)
    blocks = np.zeros((G.n, case.k), dtype=bool)
    xQx = 0
    for s in flips:
        u, column = divmod(s, case.k)
        bit = int(not blocks[u, column])
        blocks[u, column] = bit
        other_colors = int(blocks[u].sum()) - bit
        conflicts = int(blocks[G.joined[u], column].sum())
        terms = (column + 1 - case.S) + 2 * case.S * other_colors + case.S * conflicts
        xQx += terms if bit else -terms
        yield bit, xQx


@each_case
def test_walk_keeps_the_true_energy(case: Case, path: str) -> None:
    walk = optional("walk")
    flips = flips_for(case)
    energies = list(taken(walk(path, case.k, case.S, flips.copy())))
    if len(energies) != len(flips):
        fail(case, path, f"{len(energies)} energies for {len(flips)} flips")
    for number, (bit, true) in enumerate(true_walk(case, flips)):
        s, held = flips[number], float(energies[number])
        if held != true:
            i, p = variable(s, case.k)
            flip = f"flips[{number}] makes bit {s} (vertex {i}, color {p}) a {bit}"
            fail(case, path, f"after {flip}, {mismatch(case, held, true)}")


@each_case
def test_build_q_gives_the_true_q(case: Case, path: str) -> None:
    build_q = optional("build_q")
    G = graph_of(case.graph)
    if len(G.edges) * case.k > 1_000_000:
        pytest.skip("this Q could take gigabytes, so only solve and walk are tested here")
    Q = taken(build_q(path, case.k, case.S))
    comparison = check_qubo(G, case.k, case.S, Q)
    if comparison.found_size != comparison.expected_size:
        fail(case, path, f"Q has {comparison.found_size} rows, and n*k is {case.bits}")
    if not comparison.equal:
        term = comparison.differences[0]
        first = f"the first is of the (vertex, color) pairs {term.first} and {term.second}"
        values = mismatch(case, term.found, term.expected)
        fail(case, path, f"terms that differ: {comparison.counts}; {first}, where {values}")


def test_solve_takes_some_case(folder: Path) -> None:
    offered = [case for case in CASES if case.bits <= MAX_BITS]
    for graph, k, S in offered:
        if my_solver.solve(file_of(graph, folder), k, S, 0) is not None:
            return
    pytest.fail("solve returns None for every case within MAX_BITS", pytrace=False)


# ---- Does it on the sweeps, and on your own graphs? ----------------------------------


def descend(case: Case, path: str, steps: int) -> bool:
    """Test solve with ever fewer colors, until it declines. Say whether it took the first k."""
    for seed in range(steps):
        answer = answer_to(case, path, seed)
        if answer is None:
            return seed > 0
        check_energy(case, path, seed, answer)
        k = case.k - 1
        verdict = check_bits(graph_of(case.graph), answer.x)
        if verdict.proper:
            k = min(k, verdict.colors + 1)  # go on where the colors run short
        if k == 0:
            break
        case = case._replace(k=k)
    return True


def takes(graph: str, k: int, path: str, steps: int = 6) -> bool:
    """Test a descent from k with a small S. If solve declines that, offer it the safe S."""
    return descend(Case(graph, k, k + 1), path, steps) or descend(safe(graph, k), path, steps)


def greedy_needs(G: Graph) -> list[int]:
    """How many colors a greedy coloring needs, in each of 20 random orders."""
    rng = random.Random(G.n)
    neighbors: list[list[int]] = [[] for _ in range(G.n)]
    for u, v in G.ends.T.tolist():
        neighbors[u].append(v)
        neighbors[v].append(u)
    needs = []
    for _ in range(20):
        c = [0] * G.n
        for u in rng.sample(range(G.n), G.n):
            used = {c[v] for v in neighbors[u]}
            c[u] = next(p for p in itertools.count(1) if p not in used)
        needs.append(max(c, default=1))
    return needs


def first_k(G: Graph) -> int | None:
    """Where a descent starts. It is None if MAX_BITS leaves too few colors for a greedy coloring.

    Another order may need more colors than our worst, so we add one, and one for every ten.
    """
    needs = greedy_needs(G)
    generous = max(needs) + 1 + max(needs) // 10
    return max((k for k in range(min(needs), generous + 1) if G.n * k <= MAX_BITS), default=None)


def first_slow_case(folder: Path) -> Case | None:
    """The first case of the ladder that takes solve three seconds longer than its first does."""
    times = []
    for case in LADDER:
        if case.bits > MAX_BITS:
            continue
        path = file_of(case.graph, folder)
        start = perf_counter()
        with suppress(Exception):  # it is for the tests to report a crash
            my_solver.solve(path, case.k, case.S, 0)
        times.append(perf_counter() - start)
        if times[-1] > times[0] + 3:
            return case
    return None


@pytest.fixture(scope="module")
def limited_search(folder: Path) -> None:
    """A right search may never end on a sweep. We cannot stop a call, so we try small ones."""
    slow = first_slow_case(folder)
    if slow is not None:
        cause = f"solve took over three seconds on the small case {slow}"
        pytest.skip(f"{cause}: to run the sweeps, limit its search to a second or two")


@pytest.mark.usefixtures("limited_search")
@pytest.mark.parametrize("case", SIZE_SWEEP, ids=str)
def test_sweep_of_sizes(case: Case, path: str) -> None:
    if not takes(case.graph, case.k, path, steps=1):
        pytest.skip(DECLINED)


@pytest.mark.usefixtures("limited_search")
@pytest.mark.parametrize("case", [Case("degrees", 4, 5)], ids=str)
def test_sweep_of_degrees(case: Case, path: str) -> None:
    if not takes(case.graph, case.k, path):
        pytest.skip(DECLINED)


@pytest.mark.usefixtures("limited_search")
@pytest.mark.parametrize("graph", MIXED_GRAPHS)
def test_sweep_of_structures(graph: str, folder: Path) -> None:
    k = first_k(graph_of(graph))
    if k is None:
        pytest.skip(TOO_LARGE)
    if not takes(graph, k, file_of(graph, folder)):
        pytest.skip(DECLINED)


@pytest.mark.parametrize("file", listed_files() or [None])
def test_listed_file(file: str | None) -> None:
    """You have asked for this graph, so the test fails if it cannot be run."""
    if file is None:
        pytest.skip("my_solver.py lists no GRAPH_FILES, so none of your own graphs is tested")
    path = str(SOLVER_FOLDER / file)
    try:
        G = GRAPHS[path] = read_graph(path)
    except InputError as error:
        raise pytest.fail.Exception(f"GRAPH_FILES: {error}", pytrace=False) from None
    start = first_k(G)
    if start is None:
        k = max(greedy_needs(G))
        cause = f"a greedy coloring needs up to k = {k}, which is {G.n * k:,} bits"
        way_on = f"raise MAX_BITS, which is {MAX_BITS:,}"
        pytest.fail(f"GRAPH_FILES: {path}: {cause}: {way_on}", pytrace=False)
    for k in range(start, 0, -1):  # the solver may have a limit of its own on k
        if takes(path, k, path):
            return
    cause = f"solve declines every k from {start} down to 1"
    if G.n * (start + 1) > MAX_BITS:
        cause += ", and MAX_BITS allows no higher k"
    pytest.fail(f"GRAPH_FILES: {path}: {cause}", pytrace=False)


# ---- Is the solver any good? ---------------------------------------------------------


@cache
def least_energy(case: Case, one_color_each: bool) -> int:
    """The least xᵀQx of all x, or of those that give each vertex one color."""
    G = graph_of(case.graph)
    if not one_color_each:
        return minimize_qubo(G, case.k, case.S)[0]
    colorings = itertools.product(range(1, case.k + 1), repeat=G.n)
    return min(energy(G, case.k, case.S, encode(c, case.k)) for c in colorings)


@pytest.mark.parametrize("case", TINY, ids=str)
def test_solve_reaches_the_minimum(case: Case, path: str) -> None:
    """A solver that fails only here tells the truth, but it misses the best x.

    An answer that gives each vertex one color need only be the best such x.
    """
    answers = []
    for seed in range(30):
        answer = taken(answer_to(case, path, seed))
        verdict = check_bits(graph_of(case.graph), answer.x)
        least = least_energy(case, one_color_each=not (verdict.missing or verdict.multicolored))
        if answer.true == least:
            return
        answers.append(answer)
    best = min(answers, key=lambda answer: answer.true)
    advice = (
        "the solver may only be weak, so try more reads or restarts in each call. Or it has a "
        "bug: wrong gains, or a bound or a symmetry-breaking rule that cuts off the best x"
    )
    fail(case, path, f"30 seeds reach {best.true}, and not {least}: {advice}{flaws(case, best.x)}")
