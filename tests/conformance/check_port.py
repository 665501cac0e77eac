"""Drive a port of Part I's GA through all our checks, and stop at its first failure.

COMMAND is called as plain_port.py is: with a DIMACS file, --seed N, and some of
--population N, --generations N and -k K. It must print a trace, as docs/replay.md
describes it, and exit with 0.

Exit status: 0 if the port passes, 1 if it is wrong or crashes, and 2 if we cannot tell,
because it hangs, or its trace is malformed or too short.
"""

import argparse
import io
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from install import exit_if_not_installed

exit_if_not_installed()

import msc_ubqp as m
import replay
from chance import Verdict, nth_share
from draws import RISK, UntestedDraws
from graph_forms import CLEAN, dimacs_file
from port_checks import Check, Plan
from port_process import Crash, PortProcess, Runaway, interrupts_held_back
from trace_reader import CutOff, ImpossibleDraw, Trace

# Each of the 18 long traces has the replay's own risk of a false alarm, and all short traces
# together have it once more. That makes under 19 in 10,000.
FALSE_ALARMS = "A right port fails by chance in fewer than 1 of 500 uses of this command."
SHORT_IS_GOOD = (
    'This trace is short. So once the port is right, the good outcome is "The replay agrees",\n'
    'even if "Not passed, as the trace is too short" follows it.'
)
ON_FORMS = 'With a clean file the port gets further. See "The graph" in docs/replay.md.'


def flag_words(check: Check) -> list[str]:
    words = []
    for name, value in check.flags.items():
        words += ["-k" if name == "k" else f"--{name}", str(value)]
    return words


def shell_line(words: Sequence[str]) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def own_graph(path: Path) -> m.Graph:
    """A graph that the user names. The port gets its file as it is, so that must be DIMACS."""
    content = path.read_bytes()
    if not re.search(rb"(?m)^p[ \t]+(edges?|col)[ \t]", content):
        raise m.InputError(f"{path} has no line 'p edge N M', and a port reads only DIMACS text")
    if re.match(rb" *\d+ *\r?\n", content):  # the length of a preamble
        raise m.InputError(f"{path} is DIMACS binary, and a port reads only DIMACS text")
    return replay.load_graph(str(path))


def replay_check(check: Check, stream: io.BufferedReader, risk: float) -> int:
    """Replay a trace, print how the check went, and give the exit status."""
    ga = m.GAParameters(**check.flags, dense=False)
    trace = Trace(stream, check.G.n, ga.population)
    ours = replay.Replay(check.G, ga, trace, risk)
    if not check.tests_draws:
        ours.draws = UntestedDraws(check.G.n, ga)
    try:
        _, findings = ours.descent()
    except (replay.Difference, ImpossibleDraw) as difference:
        print(f"Failed at line {trace.line_number}: {difference}")
        return 1
    finally:
        check.last_line = trace.line_number
    assert ours.last is not None  # a descent has at least one run
    check.last_k = ours.last.k
    if check.is_short:
        findings = [finding for finding in findings if finding.verdict == Verdict.FAILED]
    if all(finding.verdict == Verdict.PASSED for finding in findings):
        return 0
    print("The replay agrees with each line, but not all tests of the draws pass:")
    replay.report_findings(findings)
    worst = max(finding.verdict for finding in findings)
    if worst == Verdict.FAILED:
        print(FALSE_ALARMS)
    else:
        print("The descent ended unusually early. Try again with another --seed.")
    return replay.EXIT_STATUS[worst]


def show_last_words(stderr: bytes) -> None:
    last_lines = stderr.decode(errors="replace").strip().splitlines()[-10:]
    if last_lines:
        print("The port's standard error ends with:")
    for line in last_lines:
        print(f"  | {ascii(line)[1:-1]}")  # control characters must not act on a terminal


class Outcome(NamedTuple):
    status: int
    stderr: bytes
    is_cut_off: bool


class Driver:
    """Calls a port for one check after another. It keeps the files of the latest in `folder`."""

    def __init__(self, command: list[str], timeout: float, folder: Path) -> None:
        self.command = command
        self.timeout = timeout
        self.folder = folder
        self.short_traces = 0

    def graph_of(self, check: Check) -> str:
        """Its full path, as a port may change its working folder."""
        path = check.path or self.folder / "graph.col"
        return str(path.absolute())

    def call_for(self, check: Check) -> list[str]:
        return [*self.command, self.graph_of(check), "--seed", str(check.seed), *flag_words(check)]

    def risk_for(self, check: Check) -> float:
        if not check.is_short:
            return RISK
        if not check.tests_draws:
            return 0
        self.short_traces += 1
        return nth_share(RISK, self.short_traces)

    def run(self, check: Check) -> int:
        """The exit status for one check. A failure is reported in full."""
        outcome = self.attempt(check)
        if outcome.status != 0:
            show_last_words(outcome.stderr)
            if not outcome.is_cut_off and self.is_form_at_fault(check):
                print(f"The form of the graph's file is: {check.form.name}. {ON_FORMS}")
            self.say_how_to_repeat(check)
        return outcome.status

    def attempt(self, check: Check) -> Outcome:
        """Call the port once, and print the cause if it fails."""
        is_cut_off = False
        if check.path is None:
            Path(self.graph_of(check)).write_bytes(dimacs_file(check.G, check.form))
        with open(self.folder / "failed.jsonl", "wb") as copy, ExitStack() as at_the_end:
            try:
                with interrupts_held_back():  # or the port could run, with nobody to stop it
                    port = PortProcess(self.call_for(check), self.timeout, copy)
                    at_the_end.callback(port.stop)
            except OSError as error:
                raise m.InputError(f"cannot start {self.command[0]}: {error.strerror}") from None
            try:
                status = replay_check(check, io.BufferedReader(port), self.risk_for(check))
            except Crash as crash:
                print(f"Failed: {crash}")
                status = 1
            except CutOff:  # with any other status than 0, it would have been a Crash
                ending = f"the port ended with status 0 in the middle of line {check.last_line}"
                print(f"Not passed: {ending}. It should flush its output before it exits")
                status = 2
                is_cut_off = True
            except (Runaway, m.InputError) as error:
                print(f"Not passed: {error}")
                status = 2
        return Outcome(status, port.stderr, is_cut_off)

    def is_form_at_fault(self, failed: Check) -> bool:
        """Whether the port gets further if the same graph is in a clean file."""
        lines_agree = failed.last_k > 0
        if failed.form == CLEAN or lines_agree:
            return False
        clean = replace(failed, form=CLEAN, tests_draws=False)
        folder = self.folder / "clean"
        folder.mkdir()
        with redirect_stdout(io.StringIO()):
            Driver(self.command, self.timeout, folder).attempt(clean)
        return clean.last_k > 0 or clean.last_line > failed.last_line

    def say_how_to_repeat(self, check: Check) -> None:
        trace = str(self.folder / "trace.jsonl")
        replaying = [sys.executable, replay.__file__, self.graph_of(check), trace]
        print(f"What we read of its output is in {self.folder / 'failed.jsonl'}")
        print("To repeat this check:")
        print(f"  {shell_line(self.call_for(check))} > {shell_line([trace])}")
        print(f"  {shell_line(replaying + flag_words(check))}")
        if check.is_short:
            print(SHORT_IS_GOOD)


def check_port(driver: Driver, plan: Plan, graphs: dict[Path, m.Graph]) -> int:
    """Run the checks up to the first that fails, and give the exit status."""
    start = time.monotonic()
    count = 0
    for count, check in enumerate(plan.checks(graphs), start=1):
        flags = " ".join(flag_words(check))
        seconds = time.monotonic() - start
        print(f"{count:>3} [{seconds:4.0f} s] {check.title}: --seed {check.seed} {flags}".rstrip())
        sys.stdout.flush()
        status = driver.run(check)
        if status != 0:
            return status
    within = ", within the limits that you stated" if plan.left_out else ""
    print(f"Passed: all {count} checks in {time.monotonic() - start:.0f} seconds{within}")
    for note in plan.left_out:
        print(f"  Left out: {note}")
    return 0


def parse_arguments(words: list[str]) -> argparse.Namespace:
    usage = "%(prog)s [GRAPH ...] [options] -- COMMAND ..."
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(usage=usage, description=__doc__, formatter_class=layout)
    add = parser.add_argument
    unlimited = m.MAX_VERTICES
    add("graphs", metavar="GRAPH", nargs="*", type=Path, help="your own graphs, to check as well")
    add("--max-vertices", type=int, default=unlimited, metavar="N", help="the port's limit on n")
    add("--max-k", type=int, default=unlimited, metavar="K", help="the port's limit on k")
    add("--seed", type=int, default=0, metavar="N", help="the first seed (default 0)")
    patience = "how long to wait for each line of a trace (default %(default)s)"
    add("--timeout", type=float, default=60, metavar="SECONDS", help=patience)
    split = words.index("--") if "--" in words else len(words)
    args, unknown = parser.parse_known_intermixed_args(words[:split])
    if not words[split + 1 :]:
        parser.error("write the command that runs your port after --")
    program, *arguments = words[split + 1 :]
    args.command = [shutil.which(program) or program, *arguments]  # Windows needs it for mvn.cmd
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    for flag, value, least in (
        ("--max-vertices", args.max_vertices, 1),
        ("--max-k", args.max_k, 2),
        ("--seed", args.seed, 0),
        ("--timeout", args.timeout, 0.1),
    ):
        if not value >= least:
            parser.error(f"{flag} must be at least {least}")
    return args


def main(words: Sequence[str] | None = None) -> int:
    args = parse_arguments(list(sys.argv[1:] if words is None else words))
    plan = Plan(args.seed, args.max_vertices, args.max_k)
    folder = Path(tempfile.mkdtemp(prefix="check_port-"))
    status = 0
    try:
        graphs = {path: own_graph(path) for path in args.graphs}
        status = check_port(Driver(args.command, args.timeout, folder), plan, graphs)
        return status
    except (m.InputError, OSError, MemoryError, KeyboardInterrupt) as error:
        return replay.report_error(error)
    finally:
        if status == 0:  # no check has failed, so no file is needed
            shutil.rmtree(folder)


if __name__ == "__main__":
    for name in "SIGTERM", "SIGHUP":  # end the port on these too, as on Ctrl-C
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    sys.exit(main())
