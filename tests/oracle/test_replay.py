"""The replay passes right ports, as a command too, and says when a trace is too short."""

import contextlib
import io
import json
import os
import re
import shlex
import subprocess
import sys
import tracemalloc

import pytest

import chance
import msc_ubqp as m
import replay
from plain_port import Settings, Solver
from support import ROOT, complete, dimacs, instance, path_of

SCRIPTS = ROOT / "tests/conformance"
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}  # in place of an installation


def trace_of(G, port=Solver, text=None, **settings):
    """What a port prints for the graph G, or for this `text` of it."""
    out = io.StringIO()
    port(text or dimacs(G), Settings(**settings), out).solve()
    return out.getvalue()


def replayed(G, trace, **flags):
    """The replay's exit status and its report."""
    stream = io.BufferedReader(io.BytesIO(trace.encode()))
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = replay.check(G, m.GAParameters(**flags), stream)
    return status, out.getvalue()


def ks_of(trace):
    return [line["k"] for line in map(json.loads, trace.splitlines()) if "k" in line]


def test_the_port_and_the_replay_as_commands(tmp_path):
    flags = [path_of("myciel3"), "--generations", "20", "--population", "31", "-k", "6", "-S", "9"]
    flags += ["--crossover-rate", "0.6", "--mutation-rate", "0.4"]
    options = {"cwd": tmp_path, "capture_output": True, "text": True}
    port = [sys.executable, "-S", SCRIPTS / "plain_port.py", *flags]  # -S: no installed package
    trace = subprocess.run(port, **options).stdout
    command = [sys.executable, SCRIPTS / "replay.py", *flags, "-"]
    done = subprocess.run(command, input=trace, env=ENVIRONMENT, **options)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"sum {json.loads(trace.splitlines()[-1])['sum']}\nPassed" in done.stdout


@pytest.mark.slow
def test_without_flags_it_expects_our_defaults(file, capsys):
    G = m.Graph(3, [(1, 2), (2, 3)])
    assert replay.main([str(file(dimacs(G), "graph")), str(file(trace_of(G)))]) == 0
    assert "runs 4, generations 480, sum 4" in capsys.readouterr().out  # k = 4, 3, 2, 1


@pytest.mark.parametrize(
    ("G", "flags"),
    [
        (m.Graph(1), {"generations": 50, "mutation_rate": 0.5}),
        (complete(2), {"generations": 25, "mutation_rate": 0.5}),
        (instance("figure1"), {"generations": 10, "crossover_rate": 0, "mutation_rate": 0}),
        (instance("figure1"), {"generations": 10, "crossover_rate": 1, "mutation_rate": 1}),
        (instance("myciel4"), {"generations": 160, "population": 11, "k": 4}),
    ],
    ids=["one vertex", "two vertices", "rates of 0", "rates of 1", "odd population"],
)
def test_a_right_port_passes_at_the_edges(G, flags):
    status, report = replayed(G, trace_of(G, **flags), **flags)
    assert status == 0, report


@pytest.mark.parametrize("population", [2, 3])
def test_repeats_by_chance_in_a_tiny_run_are_no_failure(population):
    flags = {"generations": 40, "population": population}
    status, report = replayed(complete(2), trace_of(complete(2), **flags), **flags)
    assert status == 2
    assert "Too short: fresh draws" in report


def test_a_descent_that_rises_and_finds_nothing():
    G, flags = complete(20), {"generations": 1, "population": 10, "k": 3}
    assert "no proper coloring" in replayed(G, trace_of(G, **flags), **flags)[1]
    G, flags = instance("queen6_6"), {"generations": 1, "population": 10}
    trace = trace_of(G, **flags)
    assert ks_of(trace)[1] > ks_of(trace)[0]
    assert f"The replay agrees: runs {len(ks_of(trace))}," in replayed(G, trace, **flags)[1]


def test_a_short_trace_is_not_passed():
    G = instance("myciel3")
    status, report = replayed(G, trace_of(G, generations=2), generations=2)
    assert status == 2
    assert "Not passed, as the trace is too short" in report
    assert "Too short: mutation rate" in report


def test_progress_goes_to_standard_error(monkeypatch, capsys):
    monkeypatch.setattr(replay, "PROGRESS_SECONDS", 0)
    G = instance("figure1")
    _, report = replayed(G, trace_of(G, generations=2), generations=2)
    assert "line 3: k = 5, generation 2 of 2\n" in capsys.readouterr().err
    assert "line 3" not in report


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_many_seeds_of_a_right_port_pass(seed):
    G, flags = instance("myciel3"), {"generations": 20, "population": 24}
    status, report = replayed(G, trace_of(G, seed=seed, **flags), **flags)
    assert status == 0, report


@pytest.mark.slow
def test_memory_does_not_grow_with_the_trace(file, monkeypatch):
    monkeypatch.setattr(chance, "REMEMBERED", 20)  # so that a short trace fills the tables
    G = instance("myciel3")

    def peak(generations):
        ga = m.GAParameters(population=20, k=3, generations=generations)
        path = file(trace_of(G, population=20, k=3, generations=generations))
        tracemalloc.start()
        with open(path, "rb") as stream:
            assert replay.check(G, ga, stream) == 0
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    short = peak(100)
    assert peak(400) < short + 30_000  # bytes; the longer trace has 400,000 more


@pytest.mark.skipif(sys.platform == "win32", reason="uses a POSIX shell")
@pytest.mark.slow
def test_the_commands_of_the_guide_pass(tmp_path):
    for folder in "instances", "tests":
        (tmp_path / folder).symlink_to(ROOT / folder)
    guide = (ROOT / "docs/replay.md").read_text("utf-8")
    write, check = re.findall(r"(?m)^python (tests/conformance/.* instances/.*)", guide)
    python = shlex.quote(sys.executable)
    command = f"{python} {write} && {python} {check}"
    done = subprocess.run(command, shell=True, cwd=tmp_path, env=ENVIRONMENT, capture_output=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name", ["homer.col", "12-0,3-2.col", "ash331GPIA.col", "r125.1.col"])
def test_the_plain_port_agrees_on_published_files(name, data, file, capsys):
    """homer has a self-loop, and the second file has comments that are no UTF-8."""
    words = [str(data / "dialects" / name), "--population", "4", "--generations", "1", "-k", "4"]
    trace = subprocess.check_output([sys.executable, SCRIPTS / "plain_port.py", *words])
    replay.main([*words, str(file(trace))])
    assert capsys.readouterr().out.startswith("The replay agrees")
