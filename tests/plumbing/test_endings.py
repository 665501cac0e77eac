"""A signal or a dead worker ends the command, and what it has found is kept."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import PIPE

import pytest

import msc_ubqp as m
from support import COMMAND, ROOT, instance, path_of, proper

FIGURE1, MYCIEL7 = path_of("figure1"), path_of("myciel7")
STATUS = {signal.SIGINT: 130, signal.SIGTERM: 143}


def in_a_real_process(test):
    needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses signals and /proc")
    return pytest.mark.slow(needs_linux(test))


def wait_until(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def group_of(process):
    """The command line of each live process that belongs to the command, by its id."""
    members = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            state, _, group = (folder / "stat").read_text().rpartition(")")[2].split()[:3]
            if int(group) == process.pid and state != "Z":
                members[int(folder.name)] = (folder / "cmdline").read_text()
    return members


def workers_of(process):
    return [pid for pid, line in group_of(process).items() if "spawn_main" in line]


@contextmanager
def started(*words, command=COMMAND):
    """The running command. At the end, none of its processes may be left."""
    options = {"stdout": PIPE, "stderr": PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen([*command, *map(str, words)], **options) as process:
        try:
            yield process
            wait_until(lambda: not group_of(process))
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@in_a_real_process
@pytest.mark.parametrize(
    ("send", "sent", "options"),
    [
        ("killpg", signal.SIGINT, ""),
        ("killpg", signal.SIGINT, "--method exact"),
        ("killpg", signal.SIGINT, "--runs 4 --jobs 1"),
        ("killpg", signal.SIGINT, "--runs 4 --jobs 2"),
        ("kill", signal.SIGTERM, ""),
        ("kill", signal.SIGTERM, "--runs 4 --jobs 2"),  # as `docker stop` does
        ("killpg", signal.SIGTERM, "--runs 4 --jobs 2"),  # as Slurm does
    ],
)
def test_a_signal_gives_the_best_so_far(send, sent, options, tmp_path):
    output = tmp_path / "out"
    with started(
        MYCIEL7, "--time-limit", 1000, "--json", "-o", output, *options.split()
    ) as process:
        process.stderr.readline()  # the search has begun, but no worker is ready
        getattr(os, send)(process.pid, sent)
        out, err = process.communicate(timeout=100)
    answer = json.loads(out)
    assert (process.returncode, answer["interrupted"]) == (STATUS[sent], True)
    assert all(line.startswith("msc-ubqp: ") for line in err.splitlines())
    assert proper(instance("myciel7"), answer["coloring"])
    assert m.read_coloring(output, 191) == answer["coloring"]
    assert list(tmp_path.iterdir()) == [output]


@in_a_real_process
def test_a_second_sigterm_does_not_stop_the_saving(tmp_path):
    program = f"""
import signal, sys
sys.path.insert(0, {str(ROOT)!r})
import msc_ubqp as m
lines = m.coloring_lines
def disturbed(coloring):
    signal.raise_signal(signal.SIGTERM)
    yield from lines(coloring)
m.coloring_lines = disturbed
sys.exit(m.main())
"""
    words = MYCIEL7, "--time-limit", 1000, "--runs", 3, "--jobs", 1, "-o", tmp_path / "out"
    with started(*words, command=[sys.executable, "-c", program]) as process:
        process.stderr.readline()
        process.terminate()
        out, _ = process.communicate(timeout=100)
    assert (process.returncode, "SIGTERM ended the command after 1 of 3" in out) == (143, True)
    assert proper(instance("myciel7"), m.read_coloring(tmp_path / "out", 191))


@in_a_real_process
def test_sigterm_leaves_no_draft_of_an_export(file, tmp_path):
    previous = file("previous")

    def is_writing():
        with suppress(FileNotFoundError):  # the rehearsal's draft is gone at once
            return any(draft.stat().st_size for draft in tmp_path.glob(".*"))

    with started("qubo", MYCIEL7, "-k", 1000, "-o", previous) as process:
        wait_until(is_writing)
        process.terminate()
        assert process.communicate(timeout=100) == ("", "msc-ubqp: terminated\n")
    assert (process.returncode, previous.read_text()) == (143, "previous")
    assert list(tmp_path.iterdir()) == [previous]


@in_a_real_process
def test_sigterm_ends_an_export_that_nobody_reads():
    with started("qubo", MYCIEL7, "-k", 100) as process:
        process.stdout.read(1)
        process.terminate()
        assert process.wait(timeout=100) == 143


@in_a_real_process
def test_a_dead_worker_leaves_the_finished_runs(tmp_path):
    output = tmp_path / "out"
    words = "--method", "anneal", "--runs", 1000, "--jobs", 2, "--json", "-o", output
    with started(path_of("myciel4"), *words) as process:
        assert "starting" in process.stderr.readline()
        finished = int(process.stderr.readline().split()[2])  # as in "runs: 3 of 1000 done"
        os.kill(workers_of(process)[0], signal.SIGKILL)
        out, err = process.communicate(timeout=100)
    answer = json.loads(out)
    assert (process.returncode, answer["interrupted"]) == (2, False)
    assert "error: a worker process has died" in err.splitlines()[-1]
    assert finished <= len(answer["runs"]) < 1000
    assert m.read_coloring(output, 23) == answer["coloring"]
    assert sum(answer["coloring"]) == min(run["sum"] for run in answer["runs"])


@in_a_real_process
def test_a_dead_worker_before_any_result_is_an_error():
    with started(MYCIEL7, "--time-limit", 10_000, "--runs", 4, "--jobs", 2) as process:
        process.stderr.readline()
        os.kill(min(workers_of(process)), signal.SIGKILL)
        out, err = process.communicate(timeout=100)
    assert (process.returncode, out) == (2, "")
    assert err.startswith("msc-ubqp: error: a worker process has died")


def test_a_run_that_finished_after_a_failed_one_is_kept():
    failed, finished = Future(), Future()
    failed.set_exception(BrokenExecutor())
    finished.set_result("kept")
    results = m._finished([failed, finished])
    assert next(results) == "kept"
    with pytest.raises(BrokenExecutor):
        next(results)


def test_a_lack_of_memory_leaves_the_finished_runs(cli, monkeypatch, tmp_path):
    solve = m.solve

    def two_seeds_only(*arguments, seed, **options):
        if seed == 2:
            raise MemoryError
        return solve(*arguments, seed=seed, **options)

    monkeypatch.setattr(m, "solve", two_seeds_only)
    status, out, err = cli(FIGURE1, "--runs", 5, "--jobs", 1, "-o", tmp_path / "out")
    assert (status, err.splitlines()[-1]) == (2, "msc-ubqp: error: out of memory")
    assert "An error ended the command after 2 of 5 runs." in out
    assert sum(m.read_coloring(tmp_path / "out", 5)) == 9


def test_an_import_installs_no_handler():
    program = "import msc_ubqp, signal; assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_a_callers_handler_stays(handler, cli, monkeypatch):
    solve, during = m.solve, []

    def watched(*arguments, **options):
        during.append(signal.getsignal(signal.SIGTERM))
        return solve(*arguments, **options)

    monkeypatch.setattr(m, "solve", watched)
    previous = signal.signal(signal.SIGTERM, handler)
    cli(FIGURE1)
    assert signal.signal(signal.SIGTERM, previous) == handler
    assert (during == [handler]) == (handler != signal.SIG_DFL)
