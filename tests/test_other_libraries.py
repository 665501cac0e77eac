"""Objects of pandas, networkx, scipy and dimod, passed to the library."""

from pathlib import Path

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import msc_ubqp as m

PATH = [(1, 2), (2, 3)]
Q = np.array([[-5, 6, 3, 0], [6, -4, 0, 3], [3, 0, -5, 6], [0, 3, 6, -4]])  # an edge, k = 2, S = 6
BQM = dimod.BQM(Q, "BINARY")
NAMED = BQM.relabel_variables({s: f"x{s}" for s in range(4)}, inplace=False)


def test_a_series_is_judged_by_its_labels():
    assert m.check_coloring(nx.path_graph(3), pd.Series({0: 1, 2: 2, 1: 1})).conflicts == [(1, 2)]
    assert m.check_coloring(nx.path_graph("abc"), pd.Series({"b": 2, "a": 1, "c": 1}))
    assert m.check_coloring(PATH, pd.Series({2: 2, 1: 1, 3: 1}))
    assert not m.check_coloring(PATH, pd.Series({1: 1, 3: 2, 2: 1}))
    for G in PATH, nx.path_graph("abc"):  # pandas' own labels are positions
        assert m.check_coloring(G, pd.Series([1, 2, 1]).sort_values())


def test_labelled_bits_are_judged_by_their_labels():
    blocks = pd.DataFrame([[1, 0], [1, 0], [0, 1]])
    assert m.check_bits(PATH, blocks.iloc[[0, 2, 1], ::-1]) == m.check_bits(PATH, "10 10 01")
    for same in blocks.add_prefix("color "), scipy.sparse.dok_array(blocks):
        assert m.check_bits(PATH, same) == m.check_bits(PATH, "10 10 01")
    flat = pd.Series(blocks.to_numpy().ravel())
    assert m.check_bits(PATH, flat[::-1]) == m.check_bits(PATH, "10 10 01")
    assert m.check_bits(nx.path_graph("abc"), blocks.set_axis(list("acb")), claimed_sum=4)


@pytest.mark.parametrize(
    ("check", "value", "cause"),
    [
        (m.check_coloring, pd.DataFrame([[1, 1, 1]]), "DataFrame .* set_index|DataFrame.*column"),
        (m.check_coloring, pd.Series([1, 2, 1], [1, 2, 1]), "more than once"),
        (m.check_coloring, pd.Series([1, 2, 1], [5, 6, 7]), "no vertex 5"),
        (m.check_bits, pd.Series([1, 0, 0, 1, 1, 0], list("abcdef")), "Series .*to_numpy"),
        (m.check_bits, pd.get_dummies([1, 4, 1]), "DataFrame .*to_numpy"),
        (m.check_bits, dimod.ExactSolver().sample(NAMED).first.sample, "must be positions"),
        (m.check_bits, dimod.ExactSolver().sample(BQM), "SampleSet"),
    ],
)
def test_labels_that_do_not_fit_are_refused(check, value, cause):
    with pytest.raises(m.InputError, match=cause):
        check(PATH, value)


@pytest.mark.parametrize("nodes", [[2, 0, 1], [3, 1, 2], [30, 10, 20], ["c", (0, 1), 0]])
def test_labels_map_answers_back(nodes):
    network = nx.path_graph(nodes)
    G = m.as_graph(network)
    colors = dict(zip(G.labels, m.chromatic_sum(G).coloring, strict=True))
    assert [colors[node] for node in nodes] == [1, 2, 1]
    assert m.check_coloring(G, colors)
    ((i, j),) = m.check_coloring(network, colors | {nodes[0]: 2}).conflicts
    assert {G.labels[i - 1], G.labels[j - 1]} == set(nodes[:2])


def test_a_graph_still_takes_vertex_numbers():
    G = m.as_graph(nx.path_graph(3))
    assert m.check_coloring(G, {1: 1, 2: 1, 3: 2}).conflicts == [(1, 2)]
    assert m.Graph(3).labels == [1, 2, 3]


@pytest.mark.parametrize(
    "form",
    [
        *(getattr(scipy.sparse, kind)(Q) for kind in ("csr_array", "coo_matrix", "dok_array")),
        BQM,
        BQM.change_vartype("SPIN", inplace=False),
        BQM.to_qubo(),
        (Q, 12),
        pd.DataFrame(Q).iloc[[2, 0, 1, 3]],
    ],
    ids=lambda form: type(form).__name__,
)
def test_every_form_of_q(form):
    assert m.check_qubo([(1, 2)], 2, 6, form)
    assert not m.check_qubo([(1, 2)], 2, 7, form)


def test_named_variables_are_refused_with_the_remedy():
    with pytest.raises(m.InputError, match="relabel_variables"):
        m.check_qubo([(1, 2)], 2, 6, NAMED)


@pytest.mark.parametrize("G", ["g.col", Path("g.col"), scipy.sparse.csr_array(Q), BQM, 42])
def test_what_is_no_graph_is_named(G):
    with pytest.raises(m.InputError, match=f"not {type(G).__name__}.*read_graph"):
        m.solve(G)
