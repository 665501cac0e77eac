"""What only a real process shows: pipes, terminals, encodings and memory."""

import gzip
import json
import os
import subprocess
import sys
from contextlib import suppress
from subprocess import PIPE

import pytest

from support import COMMAND, path_of

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's terminals and limits"),
]
FIGURE1 = path_of("figure1")


@pytest.mark.parametrize("words", [["explain"], ["qubo", FIGURE1, "-k", "9"], [FIGURE1, "--json"]])
def test_a_closed_pipe_gives_no_traceback(words):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *words], stdout=writer, stderr=PIPE, text=True)
    os.close(writer)
    assert (done.returncode, "Error" in done.stderr) == (141, False)


def test_runs_in_parallel_under_a_long_temporary_folder(tmp_path):
    folder = tmp_path / ("long" * 30)
    folder.mkdir()
    command = [*COMMAND, FIGURE1, "--runs", "2", "--jobs", "2", "--json"]
    out = subprocess.check_output(command, env=os.environ | {"TMPDIR": str(folder)})
    assert json.loads(out)["hits"] == 2


def test_gzip_on_standard_input():
    packed = gzip.compress(FIGURE1.read_bytes())
    assert json.loads(subprocess.check_output([*COMMAND, "-", "--json"], input=packed))["sum"] == 9


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_narrow_consoles(encoding, file):
    graph, env = file(FIGURE1.read_text(), "图.col"), os.environ | {"PYTHONIOENCODING": encoding}
    assert b"\\u56fe.col" in subprocess.check_output([*COMMAND, graph], env=env)


def on_a_terminal(**variables):
    """What a solve shows there."""
    ours, theirs = os.openpty()
    env, shown = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables, b""
    with subprocess.Popen([*COMMAND, FIGURE1], stdout=theirs, stderr=theirs, env=env):
        os.close(theirs)
        with suppress(OSError):  # the end of a terminal's output
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown


@pytest.mark.parametrize("no_color", ["", "1"])
def test_color_on_a_terminal_unless_no_color_is_set(no_color):
    shown = on_a_terminal(NO_COLOR=no_color)
    assert b"proved optimal" in shown
    assert (b"\x1b[" in shown) == (not no_color)


def test_without_rich_the_output_is_plain(file, tmp_path):
    file("raise ModuleNotFoundError('no rich')", "rich.py")
    shown = on_a_terminal(PYTHONPATH=str(tmp_path))
    assert (b"proved optimal" in shown, b"starting" in shown, b"\x1b[" in shown) == (
        True,
        True,
        False,
    )
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert b"Figure 1" in subprocess.check_output([*COMMAND, "explain"], env=env)


def within(kilobytes, *words):
    capped = ["sh", "-c", f'ulimit -v {kilobytes}; exec "$@"', "sh", *COMMAND, *words]
    return subprocess.run(capped, capture_output=True, text=True)


@pytest.mark.parametrize(
    "content",
    [b"p edge 2000000000 1\n", gzip.compress(b"\n" * 10**7) * 200],
    ids=["huge header", "gzip of 2 GB"],
)
def test_huge_inputs_are_harmless_under_a_memory_cap(content, file):
    done = within(1_000_000, file(content))
    assert (done.returncode, "limit" in done.stderr) == (2, True)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_small_file_needs_little_memory(pack, file):
    done = within(400_000, "check", file(pack(FIGURE1.read_bytes())), FIGURE1.with_suffix(".sol"))
    assert (done.returncode, done.stdout) == (0, "Proper: sum 9, 3 colors\n")
