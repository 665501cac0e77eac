"""The suite to copy tests the solver that stands beside it, or it stops."""

import shutil
from contextlib import suppress

import pytest

import test_my_solver as suite

pytestmark = pytest.mark.slow

# It is right for one vertex and one color, and it asks a neighbor in another process.
SOLVER = """
import multiprocessing


def ask(S):
    import neighbor
    return neighbor.answer(S)


def solve(path, k, S, seed):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(ask, [S])
"""
ONE_TEST = "-k", "solve_reports and one-vertex"
MODES = ["prepend", "append", "importlib"]


@pytest.fixture
def hand_in(tmp_path):
    """Make a folder with the suite, and with a solver whose energy is off by `error`."""

    def make(name, error=0, suite_name="test_my_solver.py", is_package=False):
        folder = tmp_path / name
        folder.mkdir()
        shutil.copy(suite.__file__, folder / suite_name)
        if error is not None:
            (folder / "my_solver.py").write_text(SOLVER)
            (folder / "neighbor.py").write_text(f"def answer(S): return [1], 1 - S + {error}")
        if is_package:
            (folder / "__init__.py").touch()
        return folder

    return make


@pytest.mark.parametrize("is_package", [False, True])
@pytest.mark.parametrize("mode", MODES)
def test_a_solver_has_its_neighbors_and_its_processes(mode, is_package, hand_in, run_pytest):
    hand_in("mine", is_package=is_package)
    status, out = run_pytest(f"--import-mode={mode}", *ONE_TEST)
    assert (status, "1 passed" in out) == (0, True), out


@pytest.mark.parametrize("error", [1, None], ids=["a broken solver", "no solver"])
@pytest.mark.parametrize(
    ("mode", "suite_name", "is_package"),
    [
        ("prepend", "test_{}.py", False),
        ("prepend", "test_my_solver.py", True),
        ("importlib", "test_my_solver.py", False),
    ],
)
def test_a_second_folder_does_not_pass_on_the_first_solver(
    mode, suite_name, is_package, error, hand_in, run_pytest
):
    hand_in("first", 0, suite_name.format("first"), is_package)
    hand_in("second", error, suite_name.format("second"), is_package)
    status, out = run_pytest(f"--import-mode={mode}", *ONE_TEST)
    assert (status, "start a new pytest for each folder" in out) == (1, True), out
    assert "1 passed" in out and "failed" not in out.splitlines()[-1]


def test_a_solver_on_the_path_is_tested_unless_it_has_a_suite(hand_in, run_pytest, monkeypatch):
    installed = hand_in("installed")
    hand_in("tests", error=None)
    monkeypatch.setenv("PYTHONPATH", str(installed))
    assert "keep a my_solver.py beside this file" in run_pytest("tests", *ONE_TEST)[1]
    (installed / "test_my_solver.py").unlink()
    assert run_pytest("tests", *ONE_TEST)[0] == 0


def test_a_suite_that_two_folders_link_to_tells_them_apart(hand_in, run_pytest):
    first, second = hand_in("first"), hand_in("second", error=1)
    link = second / "test_my_solver.py"
    link.unlink()
    with suppress(OSError):
        link.symlink_to(first / "test_my_solver.py")
    if not link.is_symlink():
        pytest.skip("this system makes no symbolic links")
    status, out = run_pytest(*ONE_TEST)
    assert (status, "start a new pytest for each folder" in out) == (1, True), out


@pytest.mark.parametrize("layout", ["a package", "an alias", "a package around the suite"])
def test_a_solver_need_not_be_a_plain_file(layout, hand_in, run_pytest):
    folder = hand_in("my_solver" if "around" in layout else "mine", error=None)
    names = {"a package": "my_solver/__init__.py", "an alias": "tabu/__init__.py"}
    solver = folder / names.get(layout, "__init__.py")
    solver.parent.mkdir(exist_ok=True)
    solver.write_text("MAX_BITS = None\ndef solve(path, k, S, seed): return [1], 1 - S")
    if layout == "an alias":
        (folder / "my_solver.py").write_text("import sys, tabu; sys.modules[__name__] = tabu")
    status, out = run_pytest(*ONE_TEST)
    assert (status, "1 passed" in out) == (0, True), out
