"""Start the command, or a program that calls it, and watch its processes."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import PIPE

import pytest

from support import COMMAND, ROOT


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


def calling(program, *options):
    """The command for a program in which `m` is the module."""
    head = f"import signal, sys\nsys.path.insert(0, {str(ROOT)!r})\nimport msc_ubqp as m\n"
    return [sys.executable, *options, "-c", head + program]
