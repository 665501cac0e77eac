"""No worker's trouble costs the results of another. These tests run on Windows too."""

import json
import subprocess
import sys
from multiprocessing import connection

import pytest

import msc_ubqp as m
from processes import calling
from support import ROOT, instance, path_of, proper

FIGURE1, MYCIEL7 = path_of("figure1"), path_of("myciel7")

# The command, with a `solve` of the test's own. Its processes signal to each other with files.
PROGRAM = """
import os, signal, sys, threading, time
from pathlib import Path
sys.path.insert(0, {root!r})
import msc_ubqp as m

def wait_for(name):
    while not Path(name).exists():
        time.sleep(0.01)

solve = m.solve
{body}
m.solve = disturbed
if __name__ == "__main__":
    sys.exit(m.main())
"""


@pytest.fixture
def run(file, tmp_path):
    """Solve on two workers. Give the status, the seeds that gave a result, and the last message."""

    def run(body, graph, *options):
        program = file(PROGRAM.format(root=str(ROOT), body=body), "program.py")
        command = [sys.executable, program, graph, *options, "--jobs=2", "--json", "-o", "out"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=100)
        assert done.stdout, done.stderr
        answer = json.loads(done.stdout)
        assert m.read_coloring(tmp_path / "out", answer["vertices"]) == answer["coloring"]
        assert proper(instance(graph.stem), answer["coloring"])
        seeds = [run["seed"] for run in answer["runs"]]
        return done.returncode, seeds, done.stderr.splitlines()[-1]

    return run


@pytest.mark.slow
@pytest.mark.parametrize(("failing", "kept"), [([0], [1, 2, 3]), ([0, 1], [2, 3])])
def test_a_run_that_finished_after_a_failed_one_is_kept(failing, kept, run):
    body = f"""
def disturbed(*arguments, seed, **options):
    if seed in {failing}:
        Path("failed").touch()
        raise MemoryError
    wait_for("failed")
    assert not options["stop"]()
    return solve(*arguments, seed=seed, **options)
"""
    assert run(body, FIGURE1, "--runs=4") == (2, kept, "msc-ubqp: error: out of memory")


@pytest.mark.slow
@pytest.mark.parametrize("victim", [0, 1])
def test_after_a_death_the_others_stop_and_report(victim, run):
    body = f"""
if hasattr(signal, "SIGPIPE"):  # as many scripts have it; a write to the dead would end them
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)

def disturbed(*arguments, seed, **options):
    if seed == {victim}:
        wait_for("searching")
        os._exit(1)
    Path("searching").touch()
    return solve(*arguments, seed=seed, **options)
"""
    status, seeds, last = run(body, MYCIEL7, "--runs=4", "--method=exact")  # which has no end
    assert (status, seeds, "a worker process has died" in last) == (2, [1 - victim], True)


@pytest.mark.slow
def test_no_seed_waits_for_a_slow_worker(run):
    body = """
def disturbed(*arguments, seed, **options):
    Path(f"seed {seed}").touch()
    if seed == 0:
        wait_for("seed 4")  # which a deal in advance would give to this worker
    return solve(*arguments, seed=seed, **options)
"""
    assert run(body, FIGURE1, "--runs=5")[:2] == (0, [0, 1, 2, 3, 4])


@pytest.mark.slow
@pytest.mark.parametrize("moment", ["starting", "searching"])
def test_ctrl_c_is_no_death(moment, run):
    """On Windows it breaks off the sending of the graph, or the wait for a result."""
    body = f"""
def press():
    wait_for({moment!r})
    time.sleep(0.5)
    signal.raise_signal(signal.SIGINT)
    Path("pressed").touch()

def disturbed(*arguments, **options):
    Path("searching").touch()
    return solve(*arguments, **options)

if __name__ == "__main__":
    threading.Thread(target=press, daemon=True).start()
elif {moment!r} == "starting":
    Path("starting").touch()
    wait_for("pressed")
"""
    status, seeds, _ = run(body, MYCIEL7, "--runs=4", "--method=exact")
    assert (status, seeds in ([0], [0, 1])) == (130, True)


@pytest.mark.parametrize("name", ["wait", "send", "recv"])
def test_a_wait_that_is_broken_off_is_taken_up_again(name, cli, monkeypatch):
    owner = connection if name == "wait" else connection._ConnectionBase
    original, calls = getattr(owner, name), []

    def broken_off_every_other_time(*arguments, **options):
        calls.append(name)
        if len(calls) % 2:
            raise InterruptedError
        return original(*arguments, **options)

    monkeypatch.setattr(owner, name, broken_off_every_other_time)
    status, out, err = cli(FIGURE1, "--runs", 4, "--jobs", 2)
    assert (status, "hits 4/4" in out, len(calls) > 2) == (0, True, True), err


@pytest.mark.slow
def test_the_file_runs_as_a_script_in_a_program_that_has_imported_it():
    """So it does after IPython's %run."""
    program = """
import runpy
before = sys.modules["__mp_main__"]
try:
    runpy.run_path(m.__file__, run_name="__main__")
finally:
    assert sys.modules["__mp_main__"] is before
"""
    command = [*calling(program), FIGURE1, "--runs=2", "--jobs=2"]
    assert "hits 2/2" in subprocess.check_output(command, text=True)
