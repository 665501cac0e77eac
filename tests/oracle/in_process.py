"""Put a port that is a Python class through checks of check_port.py, without a process."""

import contextlib
import io

import check_port
from chance import nth_share
from draws import RISK
from graph_forms import dimacs_file
from test_replay import trace_of


def outcome(port, check):
    """The command's exit status and report for one check."""
    content = check.path.read_bytes() if check.path else dimacs_file(check.G, check.form)
    text = content.decode(errors="replace")
    trace = trace_of(check.G, port, text, **check.flags, seed=check.seed)
    stream = io.BufferedReader(io.BytesIO(trace.encode()))
    risk = nth_share(RISK, 100) if check.is_short else RISK  # no more than the command allows
    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = check_port.replay_check(check, stream, risk)
    return status, out.getvalue()
