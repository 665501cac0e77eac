"""Output that goes to a log, or to a disk that fills up: nothing is lost without an error."""

import os
import re
import shlex
import subprocess
import sys
import time

import pytest

import msc_ubqp as m
from processes import calling, wait_until
from support import COMMAND, path_of

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and limits"),
]
FIGURE1 = path_of("figure1")
EXPORT = ["qubo", FIGURE1, "-k", "3"]


def with_room_for(size, words, path, unbuffered, command=COMMAND):
    """Run the command with its output in a file that cannot grow beyond a size."""
    import resource

    def limit():  # Python ignores SIGXFSZ
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    env = os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
    with path.open("wb") as out:
        options = {"stdout": out, "stderr": subprocess.PIPE, "env": env, "preexec_fn": limit}
        return subprocess.run([*command, *words], text=True, **options)


@pytest.mark.parametrize(
    ("words", "unbuffered"),
    [
        (EXPORT, ""),
        (EXPORT, "1"),
        ([*EXPORT, "--format", "mqlib"], "1"),
        ([*EXPORT, "--format", "npy"], "1"),
        ([*EXPORT, "--minimize"], "1"),
        ([FIGURE1, "--method", "exact", "-o", "-"], "1"),
        (["check", FIGURE1, FIGURE1.with_suffix(".sol"), "--json"], "1"),
        (["--help"], ""),
        (["--help"], "1"),
    ],
)
def test_a_short_write_is_an_error(words, unbuffered, tmp_path):
    path = tmp_path / "out"
    assert with_room_for(10**6, words, path, unbuffered).returncode == 0
    size = path.stat().st_size
    for room in size - 1, size - 20:
        done = with_room_for(room, words, path, unbuffered)
        assert done.returncode == 2
        assert done.stderr.endswith("msc-ubqp: error: File too large\n")
        assert "Exception" not in done.stderr


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_short_write_is_an_error_for_a_caller_too(unbuffered, tmp_path):
    program = calling("sys.exit(m.main(sys.argv[1:]))")
    done = with_room_for(100, EXPORT, tmp_path / "out", unbuffered, program)
    assert (done.returncode, done.stderr) == (2, "msc-ubqp: error: File too large\n")


@pytest.mark.parametrize(
    ("words", "ending", "status"),
    [
        (EXPORT, "> /dev/full 2>&1", 2),
        ([FIGURE1, "--runs", "2", "--jobs", "2"], "2> /dev/full", 0),
        ([FIGURE1, "--runs", "2", "--jobs", "2"], "2>&-", 0),
        (["check", FIGURE1, FIGURE1.with_suffix(".sol"), "--sum", "8"], "2> /dev/full", 1),
    ],
)
def test_the_status_is_true_if_messages_cannot_be_written(
    words, ending, status, tmp_path, monkeypatch
):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    assert in_shell(words, ending, tmp_path).returncode == status


def in_shell(words, ending, folder):
    line = f"{shlex.join(map(str, [*COMMAND, *words]))} {ending}"
    return subprocess.run(["sh", "-c", line], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "ending",
    [
        "-o /dev/stdout >> log",
        "-o /dev/stderr 2>> log",
        "-o /dev/fd/3 3>> log",
        "-o /proc/self/fd/1 >> log",
        "-o link 7>> log",
        "-o log >> log",
    ],
)
def test_a_name_for_an_open_stream_adds_to_its_log(ending, cli, file, tmp_path):
    log = file("earlier\n", "log")
    (tmp_path / "link").symlink_to("/dev/fd/7")
    assert in_shell(EXPORT, ending, tmp_path).returncode == 0
    assert log.read_text() == "earlier\n" + cli(*EXPORT).out


def test_a_log_gets_the_coloring_and_the_report_and_can_go_on(tmp_path):
    solve = shlex.join([*COMMAND, str(FIGURE1), "-o", "/dev/stdout"])
    line = f"(echo earlier; {solve}; echo later) > log"
    subprocess.run(["sh", "-c", line], cwd=tmp_path, check=True)
    log = (tmp_path / "log").read_text()
    assert re.fullmatch(r"(?s)earlier\nc msc-ubqp.*\nl 5 \d\n.*\nSum 9 [^\n]*\nlater\n", log)


@pytest.mark.parametrize(
    "ending",
    ["-o /dev/stdout > out.json", "-o out.json > out.json", "--json -o out.json >out.json"],
)
def test_a_new_file_gets_only_the_coloring(ending, cli, tmp_path):
    report = in_shell([FIGURE1], ending, tmp_path).stderr
    assert "Sum 9" in report or '"sum": 9' in report
    assert cli("check", FIGURE1, tmp_path / "out.json", "--sum", 9).status == 0


def test_a_file_that_the_caller_holds_open_is_still_replaced(cli, file):
    path = file("previous")
    with path.open("a"):
        assert cli(*EXPORT, "-o", path).status == 0
    assert path.read_text() == cli(*EXPORT).out


@pytest.mark.parametrize(
    "words",
    [EXPORT, [*EXPORT, "--format", "npy"], [FIGURE1, "--json"], ["explain"], ["--help"]],
)
def test_a_closed_standard_output_is_named(words, tmp_path):
    done = in_shell(words, ">&-", tmp_path)
    assert done.returncode == 2
    assert done.stderr.endswith("msc-ubqp: error: standard output is closed\n")


def test_a_file_is_written_although_standard_output_is_closed(cli, tmp_path):
    done = in_shell(EXPORT, "-o q.txt >&-", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "q.txt").read_text() == cli(*EXPORT).out
    assert in_shell([FIGURE1, "--runs", 2, "--jobs", 2], "-o out >&-", tmp_path).returncode == 2
    assert cli("check", FIGURE1, tmp_path / "out", "--sum", 9).status == 0


def test_a_non_blocking_standard_input_is_read_to_its_end():
    import select

    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"1 2\n2 3\n")
    options = {"stdin": reader, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, "-", "--method", "exact"], **options) as process:
        wait_until(lambda: not select.select([reader], [], [], 0)[0])  # the first piece is read
        time.sleep(0.2)
        os.write(writer, b"1 3\n")
        os.close(writer)
        os.close(reader)
        assert "Sum 6 with 3 colors" in process.stdout.read()


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_a_stream_is_known_by_its_name_if_stat_gives_another_device(name, cli, monkeypatch):
    """By its source, macOS does so. We have only this mock of it."""
    export, fstat = cli(*EXPORT).out, os.fstat

    def on_another_device(number):
        mode, inode, device, *rest = fstat(number)
        return os.stat_result([mode, inode, device + 1, *rest])

    monkeypatch.setattr(m.os, "fstat", on_another_device)
    print("earlier", flush=True)
    assert cli(*EXPORT, "-o", name) == (0, "earlier\n" + export, "")
