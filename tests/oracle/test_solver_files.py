"""The suite to copy tests a solver on the files in its GRAPH_FILES, or it fails with the cause."""

import re
import shutil
from types import SimpleNamespace

import pytest

import test_my_solver as suite
from other_solvers import STAYS_PROPER
from support import TABLE1, path_of
from swept_solvers import Greedy

pytestmark = pytest.mark.slow

# No graph of the suite has 95 vertices, as myciel6 has.
WRONG_ON_ONE_GRAPH = STAYS_PROPER.replace("return x, held", "return x, held - (len(c) == 95)")
LISTED = "-k", "listed_file"


@pytest.fixture
def run_listed(monkeypatch):
    """Run the suite's test of one file in this process."""

    def run(path, solver, max_bits=100_000):
        monkeypatch.setattr(suite, "my_solver", solver)
        monkeypatch.setattr(suite, "MAX_BITS", max_bits)
        monkeypatch.setattr(suite, "GRAPHS", suite.GRAPHS.copy())
        suite.test_listed_file(str(path))

    return run


def test_a_bug_that_shows_on_one_graph_is_stopped_if_that_is_listed(run_suite, tmp_path):
    assert 95 not in map(suite.vertices_of, [*suite.GRAPHS, *suite.RANDOM_GRAPHS])
    files = [str(path_of("myciel5")), str(path_of("myciel6"))]
    status, out = run_suite(f"{WRONG_ON_ONE_GRAPH}\nGRAPH_FILES = {files}", *LISTED)
    assert (status, "1 failed, 1 passed" in out) == (1, True), out
    assert f"off by -1\nThe graph's file is {path_of('myciel6')}" in out


@pytest.mark.parametrize(
    "files", ['["graphs/g.col"]', '"graphs/g.col"', "Path(__file__).parent.glob('graphs/*')"]
)
def test_a_path_starts_at_the_solvers_folder(files, run_pytest, tmp_path):
    (tmp_path / "mine/graphs").mkdir(parents=True)
    shutil.copy(suite.__file__, tmp_path / "mine")
    shutil.copy(path_of("myciel3"), tmp_path / "mine/graphs/g.col")
    solver = f"{STAYS_PROPER}\nfrom pathlib import Path\nGRAPH_FILES = {files}"
    (tmp_path / "mine/my_solver.py").write_text(solver)
    status, out = run_pytest("mine", *LISTED)
    assert (status, "1 passed" in out) == (0, True), out


def test_a_file_that_cannot_be_read_fails_and_the_others_run(run_suite, file):
    file("p edge 2 1\ne 1 3\n", "bad.col")
    file("p edge 2 1\ne 1 2\n", "good.col")
    files = ["gone.col", "bad.col", "good.col", ".", ("good.col", 2)]
    status, out = run_suite(f"{STAYS_PROPER}\nGRAPH_FILES = {files}", *LISTED)
    assert (status, "4 failed, 1 passed" in out, "Traceback" in out) == (1, True, False), out
    for cause in "gone.col: No such file", "bad.col: line 2: vertex 3 is out", "Is a directory":
        assert re.search(f"GRAPH_FILES: .*{cause}", out)
    assert "another exception" not in out


def test_a_file_that_is_too_large_fails(run_listed):
    run_listed(path_of("myciel5"), Greedy(), max_bits=47 * 7)
    with pytest.raises(pytest.fail.Exception, match=r"\d+ bits: raise MAX_BITS, which is 281"):
        run_listed(path_of("myciel5"), Greedy(), max_bits=47 * 6 - 1)  # it needs 6 colors


@pytest.mark.parametrize(("max_bits", "ending"), [(10**5, "1$"), (47 * 6, "1, and MAX_BITS")])
def test_a_file_that_is_declined_at_every_k_fails(max_bits, ending, run_listed):
    solver = SimpleNamespace(solve=lambda *_: None)
    with pytest.raises(pytest.fail.Exception, match=rf"declines every k from \d+ down to {ending}"):
        run_listed(path_of("myciel5"), solver, max_bits)


def test_a_solver_with_a_limit_on_k_is_tested_below_it(run_listed):
    def solve(path, k, S, seed):
        return ([0] * 64 * k, 1) if k <= 9 else None

    with pytest.raises(pytest.fail.Exception, match="k = 9, S = 10: for the x"):
        run_listed(path_of("queen8_8"), SimpleNamespace(solve=solve))


@pytest.mark.parametrize("name", [row["graph"] for row in TABLE1])
def test_a_greedy_solver_takes_each_graph_of_table_1(name, benchmark_path, run_listed):
    answers = []

    def solve(path, k, S, seed):
        answers.append(Greedy().solve(path, k, S, seed))
        return answers[-1]

    run_listed(benchmark_path(name), SimpleNamespace(solve=solve))
    assert answers[0] is not None
