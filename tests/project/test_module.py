"""The module as a text, and as a part of other people's programs."""

import contextlib
import io
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest

import msc_ubqp as m
from support import ROOT, path_of

SOURCE = (ROOT / "msc_ubqp.py").read_text("utf-8")
PART_ONE = SOURCE.split("# PART II.")[0]
FIGURE1 = str(path_of("figure1"))


@pytest.mark.parametrize("text", [PART_ONE, SOURCE], ids=["Part I alone", "the whole file"])
def test_doctests_pass_in_an_empty_folder(text, tmp_path):
    (tmp_path / "copied.py").write_text(text, "utf-8")
    command = [sys.executable, "-m", "doctest", "-v", "copied.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0
    assert int(re.search(r"(\d+) passed", done.stdout.splitlines()[-2])[1]) > 40


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        ([FIGURE1], "Sum 9"),
        ([FIGURE1, "-o", "-"], "c sum 9"),
        ([FIGURE1, "--runs", "2", "--jobs", "2"], "hits 2/2"),
        (["qubo", FIGURE1, "-k", "3"], "p qubo"),
        (["qubo", FIGURE1, "-k", "3", "--minimize"], "100001010100010"),
    ],
)
def test_main_in_a_thread_with_its_output_redirected(words, shown):
    with contextlib.redirect_stdout(io.StringIO()) as out, ThreadPoolExecutor() as threads:
        assert threads.submit(m.main, words).result() == 0
    assert shown in out.getvalue()


@pytest.mark.parametrize("stream", ["sys.stdout", "sys.stderr"])
@pytest.mark.parametrize("words", [[FIGURE1], ["check", FIGURE1, FIGURE1[:-3] + "sol"]])
def test_main_writes_to_a_mock(words, stream):
    with mock.patch(stream) as mocked:
        assert m.main(words) == 0
    written = "".join(call.args[0] for call in mocked.write.call_args_list)
    assert ("sum 9" if stream == "sys.stdout" else "msc-ubqp: ") in written.lower()


def test_bytes_are_refused_where_only_text_fits(capsys):
    with contextlib.redirect_stdout(io.StringIO()):
        assert m.main(["qubo", FIGURE1, "-k", "3", "--format", "npy"]) == 2
    assert "takes no bytes" in capsys.readouterr().err


def test_windows_gets_at_most_61_processes(cli, monkeypatch):
    asked = []

    def all_runs(solver, seeds, cores, end):
        asked.append(cores)
        return [solver()], None

    monkeypatch.setattr(m, "_all_runs", all_runs)
    monkeypatch.setattr(m.sys, "platform", "win32")
    cli(FIGURE1, "--runs", 100, "--jobs", 100, "--json")
    assert asked == [61]


def test_an_error_of_the_system_is_named_and_leaves_the_output_open(cli, monkeypatch):
    def all_runs(*arguments):
        raise OSError("AF_UNIX path too long")

    monkeypatch.setattr(m, "_all_runs", all_runs)
    assert cli(FIGURE1) == (2, "", "msc-ubqp: error: AF_UNIX path too long\n")
    assert "p qubo" in cli("qubo", FIGURE1, "-k", 1).out


def test_no_wait_for_a_worker_is_untimed(cli):
    """Ctrl-C cannot interrupt such a wait on Windows."""
    with mock.patch.object(m.connection, "wait", wraps=m.connection.wait) as wait:
        assert cli(FIGURE1, "--runs", 2, "--jobs", 2).status == 0
    assert max(call.kwargs["timeout"] for call in wait.call_args_list if call.kwargs) < 1


def test_rich_writes_to_a_terminal_itself(cli, monkeypatch):
    """A captured string would have escape codes, which older Windows consoles cannot show."""
    monkeypatch.setattr(m, "_is_fancy", lambda stream: True)
    with mock.patch("rich.console.Console.print") as rich_print:
        assert cli("explain").out == ""
    assert "Figure 1" in rich_print.call_args_list[0].args[0].plain
