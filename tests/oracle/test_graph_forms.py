"""The sweep writes each form that the guide states, and each form stops a careless reader."""

import re

import pytest

import msc_ubqp as m
from graph_forms import CLEAN, FORMS, MIXED, dimacs_file
from in_process import outcome
from plain_port import Solver
from plain_vectors import read
from port_checks import Plan
from sized_bugs import SelfLoopKept
from support import complete, random_graph
from test_replay_bugs import DescendingEdgesDropped, listed_edges
from test_replay_guide import GUIDE
from test_vectors import CASES

CHECKS = {check.form.name: check for check in Plan().sweep_of_forms()}


def test_the_guide_states_each_form():
    section = GUIDE.split("### The graph")[1].split("\n#")[0]
    names = re.findall(r"(?m)^\| (.*?) \|", section)[2:]
    assert [name.lower() for name in names] == [form.name.lower() for form in FORMS]


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("form", [CLEAN, *FORMS, MIXED], ids=lambda form: form.name)
def test_each_form_holds_the_same_graph(form, file):
    for G in m.Graph(1), m.Graph(3), complete(2), random_graph(12, 0.3):
        found = m.read_graph(file(dimacs_file(G, form)))
        assert (found.n, found.edges.tolist()) == (G.n, G.edges.tolist())
    assert outcome(Solver, CHECKS[form.name]) == (0, "")


def test_latin_1_is_no_utf_8():
    check = CHECKS["Latin-1"]
    with pytest.raises(UnicodeDecodeError):
        dimacs_file(check.G, check.form).decode()


def reading(change):
    """A port whose reader sees only what `change` makes of the text."""

    class Port(Solver):
        def read(self, dimacs):
            return super().read(change(dimacs))

    return Port


def stopping_at(pattern):
    """A port whose reader ends at the first line below `p` that it does not expect."""
    return reading(lambda text: re.sub(rf"(?ms)^(p .*?\n){pattern}.*", r"\1", text))


def skipping(pattern):
    return reading(lambda text: re.sub(rf"(?m)^{pattern}.*", "", text))


def only_m_edges(text):
    M = int(re.search(r"(?m)^p \w+\s+\d+\s+(\d+)", text)[1])
    lines = text.splitlines()
    edge_lines = [line for line in lines if line.startswith("e")]
    return "\n".join([line for line in lines if line.startswith("p")] + edge_lines[:M])


class SelfLoopCountsInTheDegree(Solver):
    def read(self, dimacs):
        self.looped = {i for i, j in listed_edges(dimacs) if i == j}
        return super().read(dimacs)

    def greedy_order(self):
        return sorted(self.neighbors, key=lambda i: -len(self.neighbors[i]) - (i in self.looped))


class OnlyTheWayBackIsDropped(Solver):
    def read(self, dimacs):
        n, _ = super().read(dimacs)
        listed = listed_edges(dimacs)
        return n, [(i, j) for i, j in listed if i < j or (j, i) not in listed]


class RepeatsLookedForInOneDirection(Solver):
    def read(self, dimacs):
        n, _ = super().read(dimacs)
        return n, sorted({(i, j) for i, j in listed_edges(dimacs) if i != j})


class MEdgesExpected(Solver):
    """Its array of M edges is filled with the first edge."""

    def read(self, dimacs):
        n, edges = super().read(dimacs)
        M = int(re.search(r"(?m)^p \w+\s+\d+\s+(\d+)", dimacs)[1])
        return n, edges + edges[:1] * (M - dimacs.count("\ne"))


CARELESS = [  # the form and the vector that stop each port
    ("comments", "comments", stopping_at("c")),
    ("comments", "comments", reading(lambda text: text.replace("c e", "e"))),
    ("comments", "comments", reading(lambda text: re.sub("(?m)^c -{90} ", "", text))),
    ("Latin-1", "latin-1", reading(lambda text: re.sub(r"(?s)[^\0-\x7f].*", "", text))),
    ("blank lines", "blank-lines", stopping_at("\n")),
    ("CRLF", "as-published", skipping("e.*\r")),
    ("no last newline", "last-line-dropped", reading(lambda text: text.rpartition("\n")[0])),
    ("padding", "padding", skipping("e  ")),
    ("padding", "padding", skipping("e.*\t")),
    ("p col", "p-col", skipping("p col ")),
    ("p edges", "p-edges", skipping("p edges ")),
    ("M too high", "M-too-high", MEdgesExpected),
    ("higher end first", "descending-edges-dropped", DescendingEdgesDropped),
    ("both ways", "as-published", RepeatsLookedForInOneDirection),
    ("M too low", "only-M-edges-read", reading(only_m_edges)),
    ("repeats", "repeated-edge-kept", OnlyTheWayBackIsDropped),
    ("self-loops", "self-loop-kept", SelfLoopKept),
    ("vertex weights", "vertex-weights", stopping_at("v")),
]


def is_stopped(port, form):
    try:
        status, _ = outcome(port, CHECKS[form])
    except ValueError:  # it has found no line `p`, and as a program it would exit with 2
        return True
    return status == 1


@pytest.mark.parametrize(("form", "vector", "port"), CARELESS)
def test_a_form_and_a_vector_stop_a_reader_that_passes_on_clean_files(form, vector, port):
    assert not is_stopped(port, "clean")
    assert is_stopped(port, form)
    assert fails_vector(port, f"read/{vector}")


def fails_vector(port, name):
    (case,) = [case for case in CASES if case["id"] == name]
    try:
        return read(port, **case["input"]) != case["expected"]
    except ValueError:
        return True


def test_a_self_loop_may_not_count_in_a_degree():
    status, report = outcome(SelfLoopCountsInTheDegree, CHECKS["self-loops"])
    assert status == 1
    assert "expected a run with k = 4, found a run with k = 5" in report
