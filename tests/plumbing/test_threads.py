"""The command and its workers get one thread of BLAS, and an import changes nothing."""

import os
import subprocess
import sys

import pytest

from packages import need
from support import ROOT, path_of

pytestmark = pytest.mark.slow
SCRIPT = str(ROOT / "msc_ubqp.py")
FIGURE1 = str(path_of("figure1"))

# Python imports a module of this name at its start, and so does each worker.
SITECUSTOMIZE = """
import atexit, os

def report():
    import threadpoolctl
    with open(os.environ["REPORT"], "a") as file:
        for library in threadpoolctl.threadpool_info():
            print(library["num_threads"], file=file)

atexit.register(report)
"""
INSTALLED = "import sys\nfrom msc_ubqp import main\nif __name__ == '__main__':\n sys.exit(main())"


@pytest.fixture
def threads(file, tmp_path):
    """Run Python, and give the threads of BLAS in each of its processes, the last to end last."""
    need("threadpoolctl")
    file(SITECUSTOMIZE, "sitecustomize.py")
    file(INSTALLED, "msc-ubqp")
    file(INSTALLED, "program.py")

    def run(*words, **variables):
        report = file("", "report")
        env = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
        env["PYTHONPATH"] = os.pathsep.join([str(tmp_path), str(ROOT)])
        env["REPORT"] = str(report)
        subprocess.run([sys.executable, *words], cwd=tmp_path, env=env | variables, check=True)
        return [int(word) for word in report.read_text().split()]

    if run("-c", "import numpy") in ([], [1]):
        pytest.skip("this BLAS shows no more than one thread in any case")
    return run


@pytest.mark.parametrize("spelling", [[SCRIPT], ["-m", "msc_ubqp"], ["msc-ubqp"]], ids=str)
def test_each_spelling_of_the_command_has_one_thread(spelling, threads):
    assert threads(*spelling, "--version") == [1]


@pytest.mark.parametrize("name", ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"])
def test_the_users_number_wins_in_the_command_and_its_workers(name, threads):
    counts = threads(SCRIPT, FIGURE1, "--runs", "2", "--jobs", "2", **{name: "2"})
    assert (len(counts) >= 3, set(counts)) == (True, {2})


def test_a_program_that_calls_main_keeps_its_threads_and_the_workers_have_one(threads):
    (usual,) = threads("-c", "import numpy")
    counts = threads("program.py", FIGURE1, "--runs", "2", "--jobs", "2")
    assert counts[:3] == [1, 1, usual]


def test_neither_an_import_nor_main_changes_the_environment(threads):
    program = f"""
import os
before = dict(os.environ)
import msc_ubqp
assert os.environ == before
msc_ubqp.main([{FIGURE1!r}, "--runs", "2", "--jobs", "2"])
assert os.environ == before
"""
    assert threads("-c", program)[-1] == threads("-c", "import numpy")[0]


@pytest.mark.skipif(sys.platform == "win32", reason="uses the POSIX command env")
@pytest.mark.parametrize("words", [["--version"], [FIGURE1, "--runs", "2", "--jobs", "2"]])
def test_a_variable_without_a_name_does_no_harm(words):
    done = subprocess.run(["env", "=x", sys.executable, SCRIPT, *words], capture_output=True)
    assert done.returncode == 0, done.stderr


def test_workers_start_from_a_main_module_without_a_spec(cli, monkeypatch):
    """IPython leaves it so in a second %run."""
    monkeypatch.delattr(sys.modules["__main__"], "__spec__")
    assert "hits 2/2" in cli(FIGURE1, "--runs", 2, "--jobs", 2).out
