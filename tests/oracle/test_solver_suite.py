"""The suite to copy passes right solvers and stops wrong ones, in a folder outside the clone."""

import re
from pathlib import Path

import pytest

import msc_ubqp as m
import other_solvers
import test_my_solver as suite
from support import ROOT, penalized_cost

EXAMPLE = (ROOT / "tests/conformance/my_solver.py").read_text("utf-8")
EDGE = "edges.add((min(u, v), max(u, v)))"
UPDATE = "2 * self.Q[s] * change[s]"
ANSWER = "return best_x, best_energy"
ONE_CASE = "solve_re and figure1 and 16"  # the case with the safe S
LINES = "Path(path).read_text().splitlines()"

SHOWN_BY_ANSWERS = {  # each bug, as a text in the example and what takes its place
    "a gain lacks its factor 2": (UPDATE, "self.Q[s] * change[s]"),
    "the energy is a 32-bit float": ("self.energy += gain", "self.energy += np.float32(gain)"),
    "the energy is a 32-bit integer": (
        ANSWER,
        "return best_x, (best_energy + 2**31) % 2**32 - 2**31",
    ),
    "the best x is not copied": (" search.x.copy(), search.energy", " search.x, search.energy"),
    "colors cost from 0": ("np.arange(1, k + 1) - S", "np.arange(k) - S"),
    "colors have 8 bits": ("np.arange(1, k + 1) - S", "np.arange(1, k + 1) % 256 - S"),
    "S/2 is rounded down": ("+= S / 2", "+= S // 2"),
    "S is raised to k": ("    Q = np.zeros", "    S = max(S, k)\n    Q = np.zeros"),
    "the energy includes m": (ANSWER, f"{ANSWER} + len(best_x) // k * S"),
    "x is sorted by color": (ANSWER, "return best_x.reshape(-1, k).T.ravel(), best_energy"),
    "n is the highest end of an edge": (
        "return n, edges",
        "return max(map(max, edges | {(0, 0)})) + 1, edges",
    ),
    "only edges i < j are read": ("if u != v:", "if u < v:"),
    "a self-loop is kept": ("if u != v:", "if True:"),
    "a last line needs its end": (LINES, 'Path(path).read_text().split("\\n")[:-1]'),
    "a file may not start with a comment": (LINES, f'{LINES} * (open(path).read(1) != "c")'),
    "only single spaces separate": ("line.split()", 'line.split(" ")'),
    "edges have no room past 16 bits": (
        "for u, v in edges:",
        "for u, v in sorted(edges)[: 2**16]:",
    ),
    "Q is kept from an earlier S": (
        "Search(build_q(path, k, S))",
        "Search(KEPT.setdefault((path, k), build_q(path, k, S)))",
    ),
    "the search takes the worst flip": ("gains == gains.min()", "gains == gains.max()"),
}
SHOWN_BY_WALK_OR_Q = {
    "an edge listed both ways counts twice": (EDGE, "edges.add((u, v))"),
    "an edge listed twice counts twice": ("edges = set()", "edges = Bag()"),
    "a repeat is sought only in a vertex's last edge": ("edges = set()", "edges = Forgetful()"),
    "the edge terms are doubled": ("+= S / 2", "+= S"),
    "two colors cost too much": ("Q[block, block] = S", "Q[block, block] = 2 * S"),
    "high colors have no edges": ("for offset in range(k):", "for offset in range(min(k, 64)):"),
}
SHOWN_BY_WALK = {
    "an update skips a neighbor": (UPDATE, "2 * without_last(self.Q[s]) * change[s]"),
    "an update stops at 1,024 neighbors": (
        UPDATE,
        f"{UPDATE} * (np.cumsum(self.Q[s] != 0) <= 1024)",
    ),
    "a color that is left over from fours counts twice": (
        "self.gains = Q.diagonal().copy()",
        "self.gains = Q.diagonal() + left_over(Q)",
    ),
    "a gain is stale after its flip": ("self.gains[s] = -gain", "self.gains[s] = gain"),
    "a clearing counts as a setting": (UPDATE, "2 * self.Q[s]"),
}
STOPPED_LATE = {  # a word in the name of the cases that stop a bug, to skip the many before them
    "the energy is a 32-bit float": str(2**24 + 1),
    "the energy is a 32-bit integer": str(10**9 + 7),
    "colors have 8 bits": "260",
    "S/2 is rounded down": "dense",
    "a self-loop is kept": "self-loop",
    "a last line needs its end": "no-last-line-end",
    "a file may not start with a comment": "published",
    "edges have no room past 16 bits": "dense",
    "the search takes the worst flip": "minimum",
    "a repeat is sought only in a vertex's last edge": "published",
    "high colors have no edges": "260",
    "an update stops at 1,024 neighbors": "star",
    "a color that is left over from fours counts twice": "clique",
}
FOR_THE_BUGS = """
KEPT = {}


class Bag(list):
    add = list.append


class Forgetful(list):
    def add(self, edge):
        if edge not in [other for other in self if other[0] == edge[0]][-1:]:
            self.append(edge)


def left_over(Q):
    k = int(np.ptp(Q.diagonal())) + 1
    is_last = np.arange(len(Q)) % k == k - 1
    return k * is_last * (k > 1 and k % 4 == 1)


def without_last(row):
    row = row.copy()
    row[np.flatnonzero(row)[-1:]] = 0
    return row
"""


def planted(old, new):
    assert old in EXAMPLE
    return EXAMPLE.replace(old, new) + FOR_THE_BUGS


def without(text, *names):
    """The solver with these functions under other names, so that the suite cannot see them."""
    for name in names:
        text = text.replace(name, f"own_{name}")
    return text


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("name", [*suite.GRAPHS, *suite.RANDOM_GRAPHS])
def test_each_file_holds_its_graph(name, tmp_path):
    G, expected = m.read_graph(suite.file_of(name, tmp_path)), suite.graph_of(name)
    assert (G.n, G.edges.tolist()) == (suite.vertices_of(name), expected.edges.tolist())


def test_no_two_files_are_the_same(tmp_path):
    texts = {Path(suite.file_of(name, tmp_path)).read_bytes() for name in suite.GRAPHS}
    assert len(texts) == len(suite.GRAPHS)


@pytest.mark.parametrize("case", suite.TINY[:9] + [suite.Case("random", 3, 10**12 + 39)], ids=str)
def test_the_suites_walk_has_the_energies_of_the_definition(case):
    G, flips = suite.graph_of(case.graph), suite.flips_for(case)[:200]
    x = [0] * case.bits
    for s, (bit, xQx) in zip(flips, suite.true_walk(case, flips), strict=True):
        x[s] = 1 - x[s]
        assert (bit, xQx) == (x[s], penalized_cost(G, case.k, case.S, x) - G.n * case.S)


@pytest.mark.slow
def test_the_example_passes_and_uses_nothing_of_the_module(run_suite):
    status, out = run_suite(EXAMPLE)
    assert (status, "msc_ubqp" in EXAMPLE) == (0, False), out
    assert all(re.search("MAX_BITS|GRAPH_FILES", reason) for reason in re.findall("SKIPPED.*", out))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ONE_COLOR_EACH", "DWAVE", "DWAVE_AT_ITS_DEFAULTS"])
def test_solvers_of_other_designs_pass(name, run_suite):
    if "DWAVE" in name:
        pytest.importorskip("dwave.samplers", reason="needs: pip install dwave-samplers")
    status, out = run_suite(getattr(other_solvers, name))
    assert (status, "never holds a conflict" in out, "does not take" in out) == (0, True, False), (
        out
    )
    assert ("MAX_BITS" in out) == ("DWAVE" in name)


@pytest.mark.slow
def test_a_weak_solver_is_not_called_wrong(run_suite):
    status, out = run_suite(other_solvers.LAZY)
    failed = set(re.findall(r"FAILED \S+::(\w+)", out))
    assert (status, failed) == (1, {"test_solve_reaches_the_minimum"})
    assert "figure1, k = 3, S = 16: 30 seeds reach 0, and not -71: the solver may only be" in out
    assert "more reads" in out
    assert "symmetry-breaking rule" in out


@pytest.mark.slow
def test_a_solver_may_leave_some_cases_but_not_all(run_suite):
    picky = f"""{without(EXAMPLE, "build_q", "walk", "solve")}
def solve(path, k, S, seed):
    return own_solve(path, k, S, seed) if k in TAKEN else None
"""
    assert run_suite(picky + "TAKEN = [4]")[0] == 0
    assert run_suite(picky + "TAKEN = [4]\nMAX_BITS = 0")[0] == 1
    status, out = run_suite(picky + "TAKEN = []")
    assert (status, "None for every case" in out) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "tests"),
    [
        *((bug, "test_solve_re") for bug in SHOWN_BY_ANSWERS),
        *((bug, "test_walk") for bug in SHOWN_BY_WALK_OR_Q | SHOWN_BY_WALK),
        *((bug, "test_build_q") for bug in SHOWN_BY_WALK_OR_Q),
    ],
)
def test_each_planted_bug_is_stopped(bug, tests, run_suite):
    change = (SHOWN_BY_ANSWERS | SHOWN_BY_WALK_OR_Q | SHOWN_BY_WALK)[bug]
    if bug in STOPPED_LATE:
        tests += f" and {STOPPED_LATE[bug]}"
    status, out = run_suite(planted(*change), "-x", "-k", tests)
    assert (status, bool(re.search(r"k = \d+, S = \d+", out))) == (1, True), out


@pytest.mark.slow
def test_a_failure_names_the_case_the_flip_and_the_multiple_of_s(run_suite):
    doubled = planted(*SHOWN_BY_WALK_OR_Q["the edge terms are doubled"])
    _, out = run_suite(doubled, "-k", "one-edge")
    flip = r"after flips\[1\] makes bit \d \(vertex \d, color 1\) a 1"
    values = r"you have 2, and the truth is -1: off by \+3, which is \+1 \* S"
    assert re.search(f"one-edge, k = 1, S = 3: {flip}, {values}", out)
    assert "(1, 1) and (2, 1), where you have 6, and the truth is 3" in out
    assert not re.search("FAILED .*test_solve", out)  # no answer shows it


@pytest.mark.slow
@pytest.mark.parametrize("test", ["solve_reports", "walk", "build_q", "minimum"])
def test_a_failure_names_a_file_that_outlasts_the_run(test, run_suite):
    wrong = planted("k + 1) - S", "k + 1) + S").replace("energy = 0.0", "energy = 1.0")
    _, out = run_suite(wrong, "-x", "-k", test)
    assert Path(re.search("The graph's file is (.*)", out)[1]).read_text() == "p edge 1 0\n"


@pytest.mark.parametrize(
    ("x", "flaws"),
    [
        ("100 010 001 100 001", []),
        ("100 100 100 010 001", ["both ends in this x: 2, and the first is 1-2"]),
        ("100 000 001 000 001", ["no color in this x: 2, and the first is 2"]),
        (
            "000 010 101 100 001",
            [
                "both ends in this x: 1, and the first is 3-4",
                "no color in this x: 1, and the first is 1",
                "several colors in this x: 1, and the first is 3",
            ],
        ),
    ],
)
def test_a_failure_names_what_is_wrong_with_x(x, flaws, monkeypatch):
    monkeypatch.setattr(suite.my_solver, "solve", lambda *_: (x, 1000))
    with pytest.raises(pytest.fail.Exception) as failure:
        suite.test_solve_reports_the_true_energy(suite.Case("figure1", 3, 6), "g.col")
    _, *lines, last = str(failure.value).splitlines()
    assert all(line.endswith(flaw) for line, flaw in zip(lines, flaws, strict=True))
    assert last == "The graph's file is g.col"


def test_a_crash_names_the_case_and_the_file(monkeypatch):
    monkeypatch.setattr(suite.my_solver, "solve", lambda path, k, S, seed: 1 / 0)
    with pytest.raises(ZeroDivisionError) as crash:
        suite.takes("figure1", 3, "g.col")
    assert crash.value.__notes__ == ["figure1, k = 3, S = 4, seed 0\nThe graph's file is g.col"]


def answering(answer):
    """The example, with its x and its energy turned into another answer."""
    return planted(ANSWER, f"return {answer}")


@pytest.mark.slow
def test_a_mapping_is_read_by_its_keys(run_suite):
    backwards = "dict(reversed(list(enumerate(best_x))))"
    for x in backwards, f"__import__('collections').UserDict({backwards})":
        assert run_suite(answering(f"{x}, best_energy"), "-k", ONE_CASE)[0] == 0
    status, out = run_suite(answering("dict(enumerate(best_x, 1)), best_energy"), "-k", ONE_CASE)
    assert (status, "the keys of x must be the integers 0 to 14" in out) == (1, True)


@pytest.mark.slow
def test_an_energy_that_is_nearly_right_fails_and_is_told_to_round(run_suite):
    status, out = run_suite(answering("best_x, best_energy * (1 + 1e-15)"), "-k", ONE_CASE)
    assert (status, "call round()" in out) == (1, True)
    assert "round()" not in run_suite(answering("best_x, best_energy + 0.5"), "-k", ONE_CASE)[1]
