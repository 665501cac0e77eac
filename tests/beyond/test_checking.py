"""Checking colorings, bits and certificates from Python."""

import itertools
import subprocess
import sys

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx
from properties import given, graphs
from support import ROOT, proper

PATH = [(1, 2), (2, 3)]


@pytest.mark.filterwarnings("ignore:the colors rise")
@given(graphs(most=4))
def test_verdicts_follow_the_definition(G):
    for c in itertools.product((1, 2, 3), repeat=G.n):
        verdict = m.check_coloring(G, c)
        assert (verdict.proper, verdict.sum, verdict.colors) == (proper(G, c), sum(c), len(set(c)))


@pytest.mark.parametrize(
    "coloring",
    [[2, 1, 2], np.uint8([2, 1, 2]), np.float32([2, 1, 2]), {3: 2, 1: 2, 2: 1}, "01 10 01\n"],
)
def test_every_form_of_a_coloring(coloring):
    verdict = m.check_coloring(np.array(PATH), coloring, claimed_sum=5)
    assert verdict
    assert (verdict.sum, verdict.renumbered_sum, verdict.shifted) == (5, 4, False)
    assert not m.check_coloring(PATH, coloring, claimed_sum=4.0)


def test_colors_from_0_are_shifted():
    verdict = m.check_coloring(PATH, [0, 1, 0])
    assert (verdict.sum, verdict.shifted) == (4, True)


def test_missing_and_multicolored_vertices():
    assert m.check_coloring(PATH, [1, None]).missing == [2, 3]
    verdict = m.check_bits(PATH, [[1, 1], [0, 1], [0, 0]])
    assert (verdict.multicolored, verdict.missing, verdict.conflicts) == ([1], [3], [(1, 2)])
    assert not verdict


@pytest.mark.parametrize("bits", ["100 010", "1 001 10"])
def test_spaces_that_contradict_the_blocks_are_refused(bits):
    with pytest.raises(m.InputError, match="spaces"):
        m.check_bits(PATH, bits)


def test_networkx_graphs_with_any_labels():
    G = nx.Graph([("a", (0, 1)), ((0, 1), 0)])
    G.add_node("alone")
    assert m.check_coloring(G, nx.greedy_color(G)).proper
    assert m.check_coloring(G, {"a": 1, (0, 1): 1, 0: 2, "alone": 1}).conflicts == [(1, 2)]
    assert m.chromatic_sum(G).coloring == [1, 2, 1, 1]


@pytest.mark.parametrize("base", [0, 1])
def test_networkx_labels_that_count_keep_their_order(base):
    G = nx.Graph([(base, base + 2), (base + 1, base + 2)])  # the hub is the second node
    assert m.as_graph(G).edges.tolist() == [[1, 3], [2, 3]]
    assert m.check_coloring(G, [1, 1, 2])
    assert m.check_coloring(G, {base: 1, base + 2: 2, base + 1: 2}).conflicts == [(2, 3)]


def test_the_library_needs_neither_networkx_nor_rich():
    code = (
        "import sys, msc_ubqp as m; m.solve([(1, 2)]); print({'rich', 'networkx'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"


@pytest.mark.parametrize(
    "coloring",
    [[1, 2, 1, 2], [1, -1], [1, 1.5], ["a"], [True], {0: 1}, "0110", "012", 7, {1, 2}, b"121"],
)
def test_what_is_no_coloring_is_refused(coloring):
    with pytest.raises(m.InputError):
        m.check_coloring(PATH, coloring)


@pytest.mark.parametrize(
    ("cliques", "cause"),
    [
        ([[1, 2, 3]], "not a clique"),
        ([[1, 3], [2]], "not a clique"),
        ([[1, 2], [2, 3]], "vertex 2 is in 2"),
        ([[1, 2]], "vertex 3 is in 0"),
        ([[1, 2], [3], [4]], "from 1 to 3"),
        ([1, 2, 3], "lists of vertices"),
    ],
)
def test_false_certificates_are_refused(cliques, cause):
    with pytest.raises(m.InputError, match=cause):
        m.check_cliques(PATH, cliques)
