"""Output that goes to a log, or to a disk that fills up: nothing is lost without an error."""

import os
import subprocess
import sys

import pytest

from support import COMMAND, path_of

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's devices and limits"),
]
FIGURE1 = path_of("figure1")
EXPORT = ["qubo", FIGURE1, "-k", "3"]


def with_room_for(size, words, path, unbuffered):
    """Run the command with its output in a file that cannot grow beyond a size."""
    import resource

    def limit():  # Python ignores SIGXFSZ
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    env = os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
    with path.open("wb") as out:
        options = {"stdout": out, "stderr": subprocess.PIPE, "env": env, "preexec_fn": limit}
        return subprocess.run([*COMMAND, *words], text=True, **options)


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
