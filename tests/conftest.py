import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import common
import msc_ubqp

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for child processes; the tests use the cores already


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """How many processes `-n auto` starts. More than four would gain little."""
    return min(os.cpu_count() or 1, 4)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def data():
    """The folder of published files, which are not part of the project."""
    folder = os.environ.get("MSC_UBQP_DATA")
    if not folder:
        pytest.skip("set MSC_UBQP_DATA to a folder of published files; see docs/reference.md")
    return Path(folder)


@pytest.fixture
def collected(data, monkeypatch):
    """Go to a folder of published files, and give the command for each row of its expected.tsv."""

    def commands_in(folder):
        monkeypatch.chdir(data / folder)
        lines = (data / folder / "expected.tsv").read_text().splitlines()
        commands = dict(line.split("\t")[:2] for line in lines[1:])
        return {name: command.replace("FILE", name).split() for name, command in commands.items()}

    return commands_in


@pytest.fixture
def benchmark_path():
    """Find a graph of Table 1: shipped, downloaded, or under MSC_UBQP_DATA."""

    def find(name):
        try:
            return common.graph_path(name)
        except SystemExit:
            pytest.skip("run python instances/download.py for the other graphs of Table 1")

    return find


@pytest.fixture
def table1_graph(benchmark_path):
    return lambda name: msc_ubqp.read_graph(benchmark_path(name))


@pytest.fixture
def cli(capfd):
    """Run the command line in this process."""

    def run(*words):
        status = msc_ubqp.main([str(word) for word in words])
        return Outcome(status, *capfd.readouterr())

    return run


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a scratch file and give its path."""

    def write(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def run_pytest(tmp_path):
    """Run another pytest in a scratch folder, and give its status and its output."""

    def run(*options):
        env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONIOENCODING": "utf-8"}
        command = [sys.executable, "-m", "pytest", "-q", "-rfs", *options]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout

    return run


@pytest.fixture
def run_suite(run_pytest, tmp_path):
    """Copy the suite for solvers and the module beside a solver's text, and run pytest there."""
    shutil.copy(Path(__file__).parent / "conformance/test_my_solver.py", tmp_path)
    shutil.copy(msc_ubqp.__file__, tmp_path)

    def run(solver, *options):
        (tmp_path / "my_solver.py").write_text(solver, "utf-8")
        return run_pytest(*options)

    return run
