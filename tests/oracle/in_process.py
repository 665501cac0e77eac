"""Put a port that is a Python class through checks of check_port.py, without a process."""

import contextlib
import io

import check_port
from draws import RISK
from graph_forms import dimacs_file
from plain_port import Settings


def outcome(port, check):
    """The command's exit status and report for one short check."""
    content = check.path.read_bytes() if check.path else dimacs_file(check.G, check.form)
    trace = io.StringIO()
    settings = Settings(**check.flags, seed=check.seed)
    port(content.decode(errors="replace"), settings, trace).solve()
    stream = io.BufferedReader(io.BytesIO(trace.getvalue().encode()))
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = check_port.replay_check(check, stream, RISK / 10_000)  # the command allows more
    return status, out.getvalue()
