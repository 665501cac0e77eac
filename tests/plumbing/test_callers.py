"""A program that calls `main(argv)` keeps its signals, its streams and its children."""

import os
import signal
import subprocess
import sys

import pytest

import msc_ubqp as m
from processes import calling, in_a_real_process, started
from support import ROOT, instance, path_of, proper

FIGURE1, MYCIEL7 = path_of("figure1"), path_of("myciel7")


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


@in_a_real_process
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("signals", [[signal.SIGTERM], [signal.SIGINT, signal.SIGTERM]], ids=str)
def test_sigterm_ends_the_caller_once_the_result_is_saved(signals, jobs, tmp_path):
    program = "m.main(sys.argv[1:])\nprint('the next graph')"
    words = MYCIEL7, "--time-limit", 1000, "--runs", 2, "--jobs", jobs, "-o", tmp_path / "out"
    with started(*words, command=calling(program)) as process:
        process.stderr.readline()
        for number in signal.SIGSTOP, *signals, signal.SIGCONT:  # so both come during the search
            process.send_signal(number)
        out, _ = process.communicate(timeout=100)
    assert (process.returncode, "Sum " in out, "next" in out) == (-signal.SIGTERM, True, False)
    assert proper(instance("myciel7"), m.read_coloring(tmp_path / "out", 191))


@in_a_real_process
def test_sigterm_ends_the_caller_during_an_export():
    with started("qubo", MYCIEL7, "-k", 100, command=calling("m.main(sys.argv[1:])")) as process:
        process.stdout.read(1)
        process.terminate()
        assert process.wait(timeout=100) == -signal.SIGTERM


@in_a_real_process
def test_a_callers_handler_can_end_it_and_our_workers():
    program = "signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))\nm.main(sys.argv[1:])"
    words = MYCIEL7, "--method", "exact", "--runs", 2, "--jobs", 2
    with started(*words, command=calling(program)) as process:
        process.stderr.readline()
        process.terminate()
        assert process.wait(timeout=100) == 7


@in_a_real_process
@pytest.mark.parametrize("runs", [1, 2])
def test_a_pool_can_be_left_while_main_runs_in_it(runs):
    program = """
import multiprocessing
with multiprocessing.get_context("spawn").Pool(2) as pool:
    pool.map_async(m.main, [sys.argv[1:]] * 4, chunksize=1)
    signal.sigwait([signal.SIGUSR1])
"""
    program = "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])" + program
    words = MYCIEL7, "--method", "exact", "--runs", runs, "--jobs", 2
    with started(*words, command=calling(program)) as process:
        assert "starting" in process.stderr.readline()
        process.send_signal(signal.SIGUSR1)
        out, _ = process.communicate(timeout=100)
    assert (process.returncode, "Sum " in out) == (0, True)


@in_a_real_process
def test_the_callers_mask_of_signals_and_its_children_stay():
    program = """
import multiprocessing, time
child = multiprocessing.get_context("fork").Process(target=time.sleep, args=[100])
child.start()
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
m.main(sys.argv[1:])
children = multiprocessing.active_children()
child.kill()
assert children == [child]
assert signal.pthread_sigmask(signal.SIG_BLOCK, []) == {signal.SIGTERM}
"""
    with started(FIGURE1, "--runs", 2, "--jobs", 2, command=calling(program)) as process:
        assert process.wait(timeout=100) == 0


def test_threads_share_standard_output():
    program = """
from concurrent.futures import ThreadPoolExecutor
commands = [["qubo", sys.argv[1], "-k", k] for k in ["3", "0"] * 20]
with ThreadPoolExecutor(4) as threads:
    assert list(threads.map(m.main, commands)) == [0, 2] * 20
print("still open")
"""
    done = subprocess.run([*calling(program), FIGURE1], capture_output=True, text=True)
    export = "".join(f"{line}\n" for line in m.qubo_lines(instance("figure1"), 3, 16))
    assert done.stdout == export * 20 + "still open\n", done.stderr


def test_what_the_caller_prints_comes_in_order_and_is_not_held_back():
    program = """
import os
def dying(*arguments, **options):
    print("meanwhile")
    os._exit(0)
print("before")
m.main(["check", sys.argv[1], sys.argv[2]])
m.solve = dying
m.main([sys.argv[1]])
"""
    files = FIGURE1, FIGURE1.with_suffix(".sol")
    env = os.environ | {"PYTHONUNBUFFERED": ""}
    for options, last in (["-u"], "meanwhile\n"), ([], ""):
        out = subprocess.check_output([*calling(program, *options), *files], text=True, env=env)
        assert out == "before\nProper: sum 9, 3 colors\n" + last


@pytest.mark.parametrize("is_terminal", [False, True])
def test_the_callers_streams_stay_as_they_are(is_terminal, cli, monkeypatch):
    def streams():
        return sys.stdout, sys.stdout.errors, sys.stderr

    solve, during = m.solve, []

    def watched(*arguments, **options):
        during.append(streams())
        return solve(*arguments, **options)

    monkeypatch.setattr(m, "solve", watched)
    monkeypatch.setattr(m, "_is_fancy", lambda stream: is_terminal)
    monkeypatch.setenv("FORCE_COLOR", "1")  # so that rich, too, believes in the terminal
    before = streams()
    cli(FIGURE1)
    assert during == [before] == [streams()]
