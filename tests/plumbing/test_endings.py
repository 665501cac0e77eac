"""A signal or a dead worker ends the command, and what it has found is kept."""

import json
import multiprocessing
import os
import signal
import time
from contextlib import suppress
from multiprocessing.context import SpawnProcess

import pytest

import msc_ubqp as m
from processes import calling, in_a_real_process, started, wait_until, workers_of
from support import dimacs, instance, path_of, proper, random_graph

FIGURE1, MYCIEL7 = path_of("figure1"), path_of("myciel7")
STATUS = {signal.SIGINT: 130, signal.SIGTERM: 143}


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
    program = """
lines = m.coloring_lines
def disturbed(coloring):
    signal.raise_signal(signal.SIGTERM)
    yield from lines(coloring)
m.coloring_lines = disturbed
sys.exit(m.main())
"""
    words = MYCIEL7, "--time-limit", 1000, "--runs", 3, "--jobs", 1, "-o", tmp_path / "out"
    with started(*words, command=calling(program)) as process:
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
        for worker in workers_of(process):  # one that is left might still report
            with suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
        out, err = process.communicate(timeout=100)
    assert (process.returncode, out) == (2, "")
    assert err.startswith("msc-ubqp: error: a worker process has died")


@pytest.fixture(scope="module")
def large_graph(tmp_path_factory):
    """It takes more bytes than a pipe holds."""
    path = tmp_path_factory.mktemp("graph") / "large.col"
    path.write_text(dimacs(random_graph(700, 0.5)))
    return path


@in_a_real_process
@pytest.mark.parametrize("is_large", [False, True])
@pytest.mark.parametrize("victim", [0, 1], ids=["the first", "the last"])
def test_a_worker_that_dies_as_it_appears_ends_the_command(victim, is_large, large_graph):
    graph = large_graph if is_large else MYCIEL7
    with started(graph, "--method", "exact", "--runs", 10_000, "--jobs", 2) as process:
        wait_until(lambda: len(workers_of(process)) > victim)
        os.kill(sorted(workers_of(process))[victim], signal.SIGKILL)
        out, err = process.communicate(timeout=100)
    assert process.returncode == 2
    assert out == "" or "An error ended the command after 1 of 10000 runs." in out
    assert "error: a worker process has died" in err.splitlines()[-1]


@in_a_real_process
def test_no_worker_outlives_a_command_that_is_killed():
    with started(MYCIEL7, "--method", "exact", "--runs", 4, "--jobs", 2) as process:
        process.stderr.readline()
        time.sleep(2)  # they end in any case, but now most likely from within a search
        process.kill()
        assert process.communicate(timeout=100) == ("", "")


@in_a_real_process
def test_a_graph_is_sent_once_to_each_worker_so_that_a_stop_waits_for_no_other_run(large_graph):
    program = """
def counted(G):
    print("sent", file=sys.stderr)
    return vars(G)
m.Graph.__getstate__ = counted
sys.exit(m.main())
"""
    words = large_graph, "--time-limit", 10**6, "--runs", 200, "--jobs", 2, "--json"
    with started(*words, command=calling(program)) as process:
        process.stderr.readline()
        process.terminate()
        out, err = process.communicate(timeout=100)
    assert (process.returncode, json.loads(out)["runs"][0]["seed"]) == (143, 0)
    assert err.count("sent") <= 2


@in_a_real_process
def test_workers_need_no_thread(file, tmp_path, monkeypatch):
    file("import threading\nthreading.Thread.start = None\n", "sitecustomize.py")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))  # so each process imports that at its start
    with started(FIGURE1, "--runs", 4, "--jobs", 2) as process:
        assert "hits 4/4" in process.communicate(timeout=100)[0]


def test_a_worker_that_cannot_start_is_an_error_and_leaves_no_other(cli, monkeypatch):
    start, others = SpawnProcess.start, multiprocessing.active_children()

    def only_one(worker):
        if len(multiprocessing.active_children()) > len(others):
            raise OSError(11, "Resource temporarily unavailable")
        start(worker)

    monkeypatch.setattr(SpawnProcess, "start", only_one)
    status, _, err = cli(FIGURE1, "--runs", 2, "--jobs", 2)
    assert (status, err) == (2, "msc-ubqp: error: Resource temporarily unavailable\n")
    assert multiprocessing.active_children() == others


def test_a_workers_refusal_names_its_cause(cli):
    words = "--method", "ga", "--fitness", "dense", "-k", 2000, "--runs", 2, "--jobs", 2
    status, _, err = cli(FIGURE1, *words)
    assert (status, "dense Q's limit" in err) == (2, True)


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
