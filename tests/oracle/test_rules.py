"""The command or a vector stops a breach of each rule of the guide's algorithm."""

import itertools
import re

import pytest

import port_checks
from breaches import DRAWS, STEPS
from in_process import outcome
from plain_port import Solver
from plain_vectors import failed_vectors
from test_replay import SCRIPTS

pytestmark = pytest.mark.slow
SOURCE = (SCRIPTS / "plain_port.py").read_text("utf-8")


def planted(old, new):
    """The plain port's class, with one edit."""
    assert SOURCE.count(old) == 1
    indentation = re.search(rf"(?m)^( *).*{re.escape(old)}", SOURCE)[1]
    names = {"__name__": "plain_port"}
    exec(SOURCE.replace(old, new.replace("\n", "\n" + indentation)), names)
    return names["Solver"]


def is_stopped_by_the_command(port):
    """To save time, only the cheap checks, and the far corners on fewer vertices."""
    small = port_checks.Plan(max_vertices=47)
    checks = itertools.chain(
        small.sweep_of_forms(),
        small.sweep_of_n(),
        small.fixed(port_checks.QUICK_CHECKS[:1]),
        port_checks.Plan(max_vertices=300, max_k=300).corners(),
        itertools.islice(small.fixed(port_checks.QUICK_CHECKS[1:]), 1),
    )
    return any(outcome(port, check)[0] == 1 for check in checks)


def test_the_port_passes_without_a_breach():
    assert failed_vectors(Solver) == []
    assert not is_stopped_by_the_command(Solver)


@pytest.mark.parametrize("breach", STEPS)
def test_a_wrong_step_is_stopped(breach):
    port = planted(*STEPS[breach])
    assert failed_vectors(port) or is_stopped_by_the_command(port)


@pytest.mark.parametrize("breach", DRAWS)
def test_a_wrong_draw_is_stopped(breach):
    assert is_stopped_by_the_command(planted(*DRAWS[breach]))
