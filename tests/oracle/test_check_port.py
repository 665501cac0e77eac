"""check_port.py passes a right port, stops one that is wrong at any size, and cleans up."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

import check_port
import draws
import port_checks
from support import ROOT, dimacs, path_of, random_graph
from test_replay import ENVIRONMENT, SCRIPTS

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses sh, signals or /proc")
PLAIN = [sys.executable, "-S", str(SCRIPTS / "plain_port.py")]


def sized(name):
    return [sys.executable, "-S", str(ROOT / "tests/oracle/sized_bugs.py"), name]


@pytest.fixture
def drive(capfd, monkeypatch, tmp_path):
    """Run the command in this process, and give its exit status and all that it printed."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", f"{ROOT}{os.pathsep}{SCRIPTS}")

    def run(port, *options):
        status = check_port.main([*map(str, options), "--", *port])
        return status, "".join(capfd.readouterr())

    return run


def is_running(pid):
    """A killed process may take a moment to go, and may stay as a zombie."""
    for _ in range(500):
        try:
            state = Path(f"/proc/{pid}/stat").read_text().split()[2]
        except (FileNotFoundError, ProcessLookupError):
            return False
        if state == "Z":
            return False
        time.sleep(0.01)
    return True


# ---- What is checked ----


def planned(graphs=None, **limits):
    """A plan and its checks, for descents that each fail after three runs."""
    plan = port_checks.Plan(**limits)
    checks = []
    for check in plan.checks(graphs or {}):
        check.last_k = max(check.flags.get("k", 0) - 2, 1)
        checks.append(check)
    return plan, checks


def test_the_plan_meets_every_size():
    plan, checks = planned()
    assert plan.left_out == []
    sizes = {1, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513}
    assert sizes | {1023, 1024, 1025} <= {check.G.n for check in checks}
    assert any(check.G.n > 1 and len(check.G.edges) == 0 for check in checks)
    descents = [check for check in checks if "k" in check.flags]
    met = [(c.G.n, k) for c in descents for k in range(c.last_k, c.flags["k"] + 1)]
    assert {k for n, k in met if n <= 64} >= set(range(2, 301))
    assert {k for n, k in met if n >= 2 * k} >= set(range(2, 301))
    long = [(check.title, check.seed) for check in checks if not check.is_short]
    assert len(set(long)) == 18


def test_the_risks_add_up_to_what_the_command_states(tmp_path):
    driver = check_port.Driver([], 1, tmp_path)
    total = sum(draws.SHARES * driver.risk_for(check) for check in planned()[1])
    assert 1 / 1000 < total < 1 / 500
    assert "1 of 500" in check_port.FALSE_ALARMS


def test_limits_are_kept_and_what_is_left_out_is_named():
    graphs = {Path("large"): random_graph(101, 0.5), Path("full"): random_graph(90, 0.9)}
    plan, checks = planned(graphs, max_vertices=100, max_k=30)
    assert max(check.G.n for check in checks) <= 100
    assert max(check.flags.get("k", 0) for check in checks) == 30
    assert [check.flags["k"] for check in checks if check.title == "full"] == [30]
    sweep = "n = 127, 128", "k = 31 to 300", "corners", "greedy order on 27", "duplicates"
    for part in *sweep, "large", "full", "myciel7", "dense", "awkward":
        assert sum(part in note for note in plan.left_out) == 1


@pytest.mark.slow
def test_a_right_port_passes_within_its_limits(drive, file, tmp_path):
    own = file(dimacs(random_graph(9, 0.5)), "own.col")
    status, report = drive(PLAIN, own, "--max-vertices", 10, "--max-k", 40)
    assert status == 0, report
    assert f"{own}: --seed" in report
    assert re.search("Passed: all .* within the limits.*\n  Left out: ", report)
    assert list(tmp_path.iterdir()) == [own]


@pytest.fixture
def sweep_only(monkeypatch):
    monkeypatch.setattr(port_checks, "QUICK_CHECKS", [])
    monkeypatch.setattr(port_checks, "SLOW_CHECKS", [])


@pytest.mark.slow
def test_a_right_port_passes_the_whole_sweep(drive, sweep_only):
    status, report = drive(sized("Right"))
    assert status == 0, report
    assert "Left out" not in report


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "limits", "where"),  # the limits only save time
    [
        ("SelfLoopKept", "", "The form of the graph's file is: self-loops"),
        ("RowsJoinedWithoutCommas", "--max-vertices 3", "(?s)for duplicates.*an individual lost"),
        ("GreedyKeysSortedAsText", "--max-vertices 30", "(?s)for the first k.*at the start"),
        ("RepairShiftsIn32Bits", "--max-vertices 40", r"k = (3[3-9]|[45]\d|6[0-4]), generation"),
        ("MaskOfAWholeWordIsEmpty", "", "n = 64,"),
        ("ColorsAddedAsSignedBytes", "--max-vertices 40", "k = 255, the first population"),
        ("LastResultInRow0", "", "independent of the run before"),
        ("SwapsCountedInASignedByte", "", "mutation rate"),
        ("TableOf512Vertices", "", "n = 513,"),
        ("SecondWordOfColorsIsEmptyAt128", "--max-vertices 300 --max-k 140", "k = 128, generation"),
        ("CutInAByteUpTo256Vertices", "", "n = 256,"),
        ("ColorsIn5BitsUpTo32", "--max-vertices 40", "k = 32, the first population"),
        ("LastWordOfNeighborsLostAbove512", "", "n = (513|1023),"),
    ],
)
def test_the_sweep_stops_the_bug_and_two_commands_repeat_it(
    bug, limits, where, drive, sweep_only, monkeypatch
):
    if "for the first k" not in where:  # only to save time
        monkeypatch.setattr(port_checks, "GREEDY_SIZES", [])
    if "for duplicates" not in where:
        monkeypatch.setattr(port_checks, "TINY_WITH_MANY_COLORS", [])
    status, report = drive(sized(bug), *limits.split())
    assert status == 1, report
    last_check = report.rpartition(" s] ")[2]
    assert re.search(where, last_check), report

    assert ("The form" in last_check) == (bug == "SelfLoopKept")  # the other readers are right
    commands = " && ".join(report.split("To repeat this check:\n")[1].splitlines()[:2])
    again = subprocess.run(commands, shell=True, capture_output=True, text=True)
    assert again.returncode == 1
    assert re.search(r"(Failed at line|Wrong:) [^:]*", last_check)[0] in again.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "where"),
    [
        ("ConflictsIn16Bits", "-k 2\n.*the first population"),
        ("ConflictsOfAVertexIn8Bits", "-k 2\n.*generation 1"),
        ("AMillionForInfinity", "-k 256\n.*generation 1"),
        ("SortKeyIn24Bits", "-k (1025|8200)\n.*generation"),
    ],
)
def test_a_far_corner_stops_the_bug(bug, where, drive, sweep_only, monkeypatch):
    for part in "forms", "n", "greedy_orders", "duplicates", "k":  # only to save time
        monkeypatch.setattr(port_checks.Plan, f"sweep_of_{part}", lambda *plan, **limits: [])
    status, report = drive(sized(bug))
    assert status == 1, report
    assert re.search(where, report.rpartition(" s] ")[2]), report


@pytest.mark.slow
def test_the_command_stops_two_threads_that_draw_the_same_swaps(drive, monkeypatch):
    monkeypatch.setattr(port_checks, "SEEDS", 1)
    status, report = drive(sized("TwoThreadsDrawTheSameSwaps"), "--max-vertices", 47, "--max-k", 12)
    assert status == 1, report
    assert "child 0 and child 20 share their list of swaps" in report


def test_only_a_short_trace_may_be_too_short(drive, monkeypatch):
    monkeypatch.setattr(port_checks, "QUICK_CHECKS", [("tiny", {"generations": 1}, 5)])
    status, report = drive(PLAIN, "--max-vertices", 3, "--max-k", 5)
    assert status == 2
    assert re.search("(?s)sweep.*tiny: .*Too short: .*another --seed", report)


RIGHT = f'{" ".join(PLAIN)} "$@"'


@needs_linux
def test_a_port_may_change_its_folder(drive, file, sweep_only, monkeypatch):
    monkeypatch.chdir(file(dimacs(random_graph(2, 1)), "own.col").parent)
    port = ["sh", "-c", f"cd /; {RIGHT}", "port"]
    status, report = drive(port, "own.col", "--max-vertices", 2, "--max-k", 3)
    assert (status, "own.col: --seed" in report) == (0, True), report


def test_the_program_is_looked_up_as_a_shell_would():
    """On Windows, that finds mvn.cmd for mvn. `subprocess` alone does not."""
    shell = "cmd" if sys.platform == "win32" else "sh"
    program, argument = check_port.parse_arguments(["--", shell, shell]).command
    assert Path(program).is_absolute() and Path(program).is_file()
    assert argument == shell


@needs_linux
def test_the_good_outcome_of_a_short_trace_is_named(drive, file):
    mended = file("", "mended")
    _, report = drive(["sh", "-c", f"test -s {mended} && {RIGHT}", "port"])
    *commands, advice = report.split("To repeat this check:\n")[1].split("\n", 2)
    mended.write_text("yes")
    again = subprocess.run(" && ".join(commands), shell=True, capture_output=True, text=True)
    quoted = re.findall('"(.*?)"', advice)
    assert [phrase in again.stdout for phrase in quoted] == [True, True]


# ---- A port that misbehaves ----


@pytest.mark.parametrize(
    ("script", "expected", "cause"),
    [
        ("echo 'no such flag' >&2; exit 3", 1, "(?s)status 3.*\\| no such flag"),
        ("printf '{\"k\": 3'; kill -SEGV $$", 1, "signal 11"),
        (f"{RIGHT}; exit 1", 1, "status 1"),
        ("true", 2, "the trace ends here"),
        ("yes", 2, "line 1 of the trace: not one JSON object"),
        ("yes | tr -d '\\n'", 2, "too long"),
        ("yes ''", 2, "floods its output"),
        (f"{RIGHT}; yes '{{}}'", 2, "goes on after its answer"),
    ],
)
@needs_linux
def test_a_crash_or_a_flood_is_reported(script, expected, cause, drive, tmp_path):
    child = f"sleep 600 & echo $! > {tmp_path}/pid"
    status, report = drive(["sh", "-c", f"{child}; {script}", "port"])
    assert status == expected
    assert re.search(cause, report), report
    assert "To repeat this check" in report
    assert not is_running(int((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(
    "script",
    [
        "wait",
        "yes >&2",
        "while true; do echo; sleep 0.05; done",
        "while true; do printf .; sleep 0.05; done",
        f"{RIGHT}; wait",
        "exec >&-; sleep 600",
    ],
)
@needs_linux
def test_a_hang_is_reported(script, drive, tmp_path):
    child = f"sleep 600 >&- & echo $! > {tmp_path}/pid"
    status, report = drive(["sh", "-c", f"{child}; {script}", "port"], "--timeout", 1)
    assert status == 2
    assert "the port hangs" in report
    assert len(report) < 3000
    assert not is_running(int((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(
    ("program", "cause"),
    [("import time; time.sleep(600)", "hangs"), ("while True: print(1)", "JSON object")],
)
def test_a_port_that_does_not_end_is_ended_on_every_system(program, cause, drive):
    status, report = drive([sys.executable, "-S", "-c", program], "--timeout", 3)
    assert (status, cause in report) == (2, True), report


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
@needs_linux
def test_an_interrupt_ends_the_port(sent, tmp_path):
    pid = tmp_path / "pid"
    port = ["sh", "-c", f"echo $$ > {pid}.new; mv {pid}.new {pid}; exec sleep 600"]
    command = [sys.executable, SCRIPTS / "check_port.py", "--", *port]

    def hear_ctrl_c():  # a background job ignores it
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    options = {"env": ENVIRONMENT, "stderr": subprocess.PIPE, "preexec_fn": hear_ctrl_c}
    with subprocess.Popen(command, **options) as driver:
        while not pid.exists() and driver.poll() is None:
            time.sleep(0.05)
        driver.send_signal(sent)
        assert driver.stderr.read() == b"interrupted\n"
    assert driver.returncode == 130
    assert not is_running(int(pid.read_text()))


@needs_linux
def test_an_interrupt_while_the_port_starts_ends_it_too(drive, monkeypatch):
    start, started = subprocess.Popen, []

    def interrupted_start(*command, **options):
        started.append(start(*command, **options))
        signal.raise_signal(signal.SIGINT)
        return started[0]

    monkeypatch.setattr(subprocess, "Popen", interrupted_start)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        status, _ = drive(["sh", "-c", "exec sleep 60"])
    finally:
        signal.signal(signal.SIGINT, handler)
    assert (status, started[0].poll()) == (130, -signal.SIGKILL)


# ---- Bad input ----


def test_what_cannot_be_started_or_read_is_no_wrong_port(drive, file):
    assert drive(["./no-such-port"])[0] == 2
    binary = file(b"11\np edge 2 1\n\x00\x80", "edge.col.b")
    missing = Path("missing.col")
    for graph, cause in (file("1 2\n"), "DIMACS"), (binary, "binary"), (missing, "No such file"):
        status, report = drive(PLAIN, graph)
        assert (status, cause in report, "sweep" in report) == (2, True, False)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["./port", "--fast"], "after --"),
        (["--fast", "--", "./port"], "unrecognized"),
        (["--max-k", "1", "--", "./port"], "at least 2"),
        (["--timeout", "nan", "--", "./port"], "at least"),
    ],
)
def test_bad_arguments(words, cause, capsys):
    with pytest.raises(SystemExit, match="2"):
        check_port.main(words)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize("words", [["check_port.py", "--", "true"], ["replay.py", "a", "b"]])
def test_without_the_install_the_exit_status_is_2(words):
    command = [sys.executable, "-S", "-E", *words]  # -S: no installed package
    done = subprocess.run(command, cwd=SCRIPTS, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("error:") and "pip install" in done.stderr


def test_the_answer_may_log_its_k(file):
    flags = [str(path_of("myciel3")), "--generations", "20", "--population", "24"]
    *lines, last = subprocess.check_output([*PLAIN, *flags], text=True).splitlines()
    answer = json.loads(last) | {"k": 4, "S": 3, "population": 24}
    lines[0] = json.dumps(json.loads(lines[0]) | {"sum": 0})  # which is no answer
    trace = file("\n".join([*lines, json.dumps(answer)]))
    assert check_port.replay.main([*flags, str(trace)]) == 0
