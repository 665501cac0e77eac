"""check_port.py names the cause of a failure, and does not point elsewhere."""

import pytest

import check_port
from graph_forms import FORMS
from port_checks import SHORT, sweep_check
from support import complete, instance, random_graph
from test_check_port import sized
from test_replay import SCRIPTS

FORM = {form.name: form for form in FORMS}


@pytest.fixture
def failure(capsys, monkeypatch, tmp_path):
    """The exit status and the report for a planted bug, on one graph in an untidy file."""
    monkeypatch.setenv("PYTHONPATH", str(SCRIPTS))

    def run(bug, G, flags, form="CRLF"):
        driver = check_port.Driver(sized(bug), 60, tmp_path)
        return driver.run(sweep_check(G, flags, 0, FORM[form])), capsys.readouterr().out

    return run


def test_a_port_that_ends_in_the_middle_of_a_line_is_told_to_flush(failure):
    status, report = failure("LastOutputLost", complete(4), SHORT | {"k": 2})
    assert status == 2
    assert "ended with status 0 in the middle of line 4. It should flush" in report
    assert ("truncated" in report, "CRLF" in report) == (False, False)


def test_the_form_is_named_if_the_reader_is_at_fault(failure):
    status, report = failure("SelfLoopKept", complete(4), SHORT | {"k": 4}, "self-loops")
    assert (status, "The form of the graph's file is: self-loops" in report) == (1, True)


def test_the_form_is_not_named_if_a_clean_file_fails_too(failure):
    status, report = failure("MaskOfAWholeWordIsEmpty", random_graph(64, 0.5), SHORT | {"k": 9})
    assert (status, "Failed at line 1" in report, "CRLF" in report) == (1, True, False)


def test_a_fitness_in_a_32_bit_float_is_named(failure):
    status, report = failure("FitnessIn32BitFloats", complete(9), SHORT | {"k": 8200})
    assert (status, "the right value rounded to a 32-bit float" in report) == (1, True)
    assert ("edges" in report, "CRLF" in report) == (False, False)


def test_an_answer_that_does_not_add_up_is_named_first(failure):
    status, report = failure("BestColoringInAReusedBuffer", instance("figure1"), {"generations": 9})
    first, second, *_ = report.splitlines()
    assert status == 1
    assert first.endswith("the answer: its coloring adds up to 5, but its own sum is 9")
    assert "buffer" in second
