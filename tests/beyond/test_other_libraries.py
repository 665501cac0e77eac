"""Objects of pandas, networkx, scipy and dimod, passed to the library."""

from pathlib import Path

import numpy as np
import pytest

import msc_ubqp as m
from packages import need

dimod = need("dimod")
nx = need("networkx")
pd = need("pandas")
rustworkx = need("rustworkx")
scipy = need("scipy")

PATH = [(1, 2), (2, 3)]
Q = np.array([[-5, 6, 3, 0], [6, -4, 0, 3], [3, 0, -5, 6], [0, 3, 6, -4]])  # an edge, k = 2, S = 6
BQM = dimod.BQM(Q, "BINARY")
NAMED = BQM.relabel_variables({s: f"x{s}" for s in range(4)}, inplace=False)


@pytest.mark.filterwarnings("ignore:read by its labels")
def test_a_series_is_judged_by_its_labels():
    assert m.check_coloring(nx.path_graph(3), pd.Series({0: 1, 2: 2, 1: 1})).conflicts == [(1, 2)]
    assert m.check_coloring(nx.path_graph("abc"), pd.Series({"b": 2, "a": 1, "c": 1}))
    assert m.check_coloring(PATH, pd.Series({2: 2, 1: 1, 3: 1}))
    assert not m.check_coloring(PATH, pd.Series({1: 1, 3: 2, 2: 1}))
    for G in PATH, nx.path_graph("abc"):  # pandas' own labels are positions
        assert m.check_coloring(G, pd.Series([1, 2, 1]))


@pytest.mark.parametrize("G", [PATH, nx.path_graph(3), nx.path_graph("abc")], ids=str)
def test_old_row_numbers_never_make_an_improper_coloring_proper(G):
    frame = pd.DataFrame({"vertex": [0, 2, 1], "color": [1, 2, 1]}).sort_values("vertex")
    blocks = pd.get_dummies(frame["color"], dtype=int)
    bits = pd.Series([1, 0, 1, 0, 0, 1], index=[0, 1, 4, 5, 2, 3], name="x")
    for check, table in (
        (m.check_coloring, frame["color"]),
        (m.check_bits, blocks),
        (m.check_bits, bits),
    ):
        with pytest.raises(m.InputError, match="old row numbers.*to_numpy.*sort_index"):
            check(G, table)
        assert check(G, table.to_numpy()).conflicts == [(1, 2)]
        assert check(G, table.sort_index())
    assert m.check_coloring(G, frame.set_index("vertex")["color"][::-1]).conflicts == [(1, 2)]


def test_a_nameless_series_on_the_graphs_own_labels_is_read_by_them_with_a_warning():
    network = nx.path_graph(3)
    with pytest.warns(m.InputWarning, match="read by its labels.*old row numbers"):
        assert m.check_coloring(network, pd.Series(nx.greedy_color(network)))


def test_old_row_numbers_pass_where_they_change_nothing():
    assert m.check_coloring(PATH, pd.Series([1, 2, 3], index=[2, 0, 1], name="color")).sum == 6


@pytest.mark.parametrize(
    ("check", "table"),
    [
        (m.check_coloring, pd.Series([1, 1, 2], [5, 6, 7])),
        (m.check_coloring, pd.Series([1, 1, 2], list("zzz"))),
        (m.check_bits, pd.Series([1, 0, 1, 0, 0, 1], list("fedcba"))),
        (m.check_bits, pd.Series([1, 0, 1, 0, 0, 1], range(6, 12))),
        (m.check_bits, pd.DataFrame([[1, 0], [1, 0], [0, 1]], list("zyx"))),
    ],
)
def test_labels_that_name_no_vertex_are_passed_over_with_a_warning(check, table):
    with pytest.warns(m.InputWarning, match="read in order") as caught:
        assert check(PATH, table).conflicts == [(1, 2)]
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("ignore:read by its labels")
def test_labelled_bits_are_judged_by_their_labels():
    blocks = pd.DataFrame([[1, 0], [1, 0], [0, 1]]).rename_axis("vertex")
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
        (m.check_coloring, pd.Series([1, 2, 1], [3, 5, 7]), "no vertex 5.*to_numpy"),
        (m.check_coloring, pd.Series([1, 2, 1, 2]), "4 colors for 3"),
        (m.check_bits, pd.get_dummies([1, 4, 1]), "add zeros for a color"),
        (m.check_bits, dimod.ExactSolver().sample(NAMED).first.sample, "must be positions"),
        (m.check_bits, dimod.ExactSolver().sample(BQM), "sampleset.first.sample"),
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
    with pytest.raises(m.InputError, match=f"not <class '.*{type(G).__name__}'>.*read_graph"):
        m.solve(G)


def test_graphs_in_other_shapes_get_the_call_that_converts_them():
    rusty = rustworkx.generators.path_graph(3)
    with pytest.raises(m.InputError, match=r"rustworkx.PyGraph.*networkx.Graph\(list\(G.edge_list"):
        m.solve(rusty)
    assert m.solve(nx.Graph(list(rusty.edge_list()))).sum == 4
    for n in 1, 2, 3:
        with pytest.raises(m.InputError, match="adjacency matrix.*from_numpy_array"):
            m.solve(nx.to_numpy_array(nx.path_graph(n)))
    with pytest.raises(m.InputError, match="no vertex 0"):
        m.solve([(0, 1), (1, 2)])


def test_a_self_loop_is_named_by_its_label():
    with pytest.raises(m.InputError, match="vertex 'b' is joined to itself"):
        m.as_graph(nx.Graph(["ab", "bb"]))
