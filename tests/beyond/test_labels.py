"""The number in a label counts if the numbers fit. Other labels are names, read in order."""

import itertools
import warnings

import numpy as np
import pytest

import msc_ubqp as m
from packages import need, nx

pd = need("pandas")
PATH = [(1, 2), (2, 3)]
LONG_PATH = [(i, i + 1) for i in range(1, 6)]
pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("spelling", ["{}", "{}.0", "v{}", "node {}", "x[{}]"])
@pytest.mark.parametrize("base", [0, 1])
def test_vertices_are_read_by_their_numbers_in_any_order(spelling, base):
    for order in itertools.permutations([(0, 1), (1, 1), (2, 2)]):  # the first two conflict
        series = pd.Series({spelling.format(u + base): p for u, p in order})
        assert m.check_coloring(PATH, series).conflicts == [(1, 2)]
        assert m.check_bits(PATH, pd.get_dummies(series)).conflicts == [(1, 2)]


def test_digits_name_the_graphs_own_labels():
    assert m.check_coloring(PATH, {"1": 1, "3": 2, "2": 1}).conflicts == [(1, 2)]
    assert m.check_coloring(PATH, pd.Series({"1": 1, "3": 1})).missing == [2]
    for nodes, keys in ([30, 10, 20], ["10", "20", "30"]), (["30", "10", "20"], [10, 20, 30]):
        assert m.check_coloring(nx.path_graph(nodes), pd.Series([2, 1, 1], keys)).proper


def test_bits_and_q_in_the_order_in_which_dimod_sorts_names():
    names = [f"x{s}" for s in range(12)]
    as_text = sorted(names)  # x0, x1, x10, x11, x2, ...
    bits = pd.Series([1, 0, 0, 1] * 3, names)
    assert m.check_bits(LONG_PATH, bits[as_text], claimed_sum=9)
    Q = pd.DataFrame(m.qubo_matrix(m.as_graph(LONG_PATH), 2, 6)[0], names, names)
    assert m.check_qubo(LONG_PATH, 2, 6, Q.loc[as_text, as_text[::-1]])


def test_colors_are_read_by_the_numbers_of_their_columns():
    blocks = pd.get_dummies(pd.Series([1, 2, 1]), prefix="c")
    assert m.check_bits(PATH, blocks[["c_2", "c_1"]], claimed_sum=4)
    assert m.check_bits(PATH, blocks.set_axis(["red", "blue"], axis=1), claimed_sum=4)


@pytest.mark.parametrize(
    ("check", "table", "cause"),
    [
        (m.check_coloring, pd.Series([1, 2, 1], ["1", "2", "7"]), "no vertex 7"),
        (m.check_coloring, pd.Series([1, 2, 1], [7, 5, 6]), "no vertex 7.*to_numpy"),
        (m.check_coloring, {"v7": 1, "v5": 2, "v6": 1}, "no vertex 'v7'"),
        (m.check_bits, pd.get_dummies([1, 3, 1], dummy_na=True), "add zeros"),
        (m.check_bits, pd.get_dummies([1, 3, 1], prefix="c", dummy_na=True), "add zeros"),
        (m.check_coloring, pd.Series([1, 2, 1], ["1", "01", "2"]), "more than once"),
        (m.check_bits, pd.get_dummies([1, 3, 1], prefix="c"), "add zeros"),
        (m.check_bits, pd.get_dummies([2, 3, 2], prefix="c"), "add zeros"),
        (m.check_bits, pd.Series([1, 1, 1], ["x_1_1", "x_3_1", "x_2_1"]), "several numbers"),
        (m.check_bits, pd.get_dummies(pd.Series({2: 2, 1: 1, 3: 1})).stack(), "to_numpy.*sort by"),
    ],
)
def test_numbers_that_do_not_fit_are_refused(check, table, cause):
    with pytest.raises(m.InputError, match=cause):
        check(PATH, table)


@pytest.mark.parametrize(
    "judge",
    [
        lambda G: m.check_coloring(G, [2, 1, 1]),
        lambda G: m.check_coloring(G, pd.Series([2, 1, 1])),
        lambda G: m.check_coloring(G, "01 10 10"),
        lambda G: m.check_bits(G, dict(enumerate([0, 1, 1, 0, 1, 0]))),
        lambda G: m.check_qubo(G, 1, 6, np.array([[-5, 6, 6], [0, -5, 0], [0, 0, -5]])),
    ],
)
def test_positions_get_a_warning_if_the_nodes_are_digits_out_of_order(judge):
    with pytest.warns(m.InputWarning, match="are the nodes 2, 1, 3") as caught:
        assert judge(nx.parse_edgelist(["2 1", "2 3"]))
    assert len(caught) == 1
    for quiet in ["1 2", "1 3"], ["b a", "b c"]:
        assert judge(nx.parse_edgelist(quiet))


def test_labels_and_our_own_answers_get_no_such_warning():
    G = nx.parse_edgelist(["2 1", "2 3"])
    colors = {"1": 1, "2": 2, "3": 1}
    with warnings.catch_warnings(action="error"):
        assert m.check_coloring(G, colors)
        assert m.check_coloring(G, pd.Series(colors))
        assert m.chromatic_sum(G).coloring == [2, 1, 1]


def test_the_papers_own_notation_is_read_in_order():
    G, xa, _ = m.example()
    with pytest.warns(m.InputWarning, match="read in order"):
        assert m.check_bits(G, pd.Series(xa, [f"x{i}{p}" for i in "12345" for p in "123"]), 10)
    names = [f"x{i}{p}" for i in (1, 2, 3) for p in range(1, 11)]  # x19, x110, x21
    Q = pd.DataFrame(m.qubo_matrix(m.as_graph(PATH), 10, 6)[0], names, names)
    with pytest.warns(m.InputWarning, match="numbers do not rise") as caught:
        assert m.check_qubo(PATH, 10, 6, Q)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_q_whose_rows_and_columns_are_in_different_orders_gets_a_warning():
    Q = pd.DataFrame([[3, -5], [-5, 3]], list("ab"), list("ba"))
    with pytest.warns(m.InputWarning, match="orders differ"):
        assert not m.check_qubo([(1, 2)], 1, 6, Q)


def test_names_from_1_fit_nodes_from_0():
    karate = nx.karate_club_graph()
    colors = {f"v{node + 1}": p + 1 for node, p in nx.greedy_color(karate).items()}
    for answer in colors, pd.Series(colors):
        assert m.check_coloring(karate, answer, claimed_sum=sum(colors.values()))


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_keys_that_may_be_nodes_or_vertex_numbers_get_a_warning_if_it_matters(kind):
    network = nx.parse_edgelist(["2 1", "2 3"])
    ours = kind(dict(enumerate(m.chromatic_sum(network).coloring, 1)))
    with pytest.warns(m.InputWarning, match="verdicts differ; we read them as nodes"):
        assert not m.check_coloring(network, ours)
    with pytest.warns(m.InputWarning, match="verdicts differ; we read them as vertex numbers"):
        assert m.check_coloring(m.as_graph(network), ours)
    assert m.check_coloring(network, kind({1: 1, 2: 2, 3: 3}))


def test_the_column_for_missing_values_is_no_color():
    assert m.check_bits(PATH, pd.get_dummies([1, 2, 1], dummy_na=True), claimed_sum=4)
    assert m.check_bits(PATH, pd.get_dummies([1, 2, None], dummy_na=True)).missing == [3]


def test_a_graph_of_another_library_is_named_with_its_module():
    stranger = type("Graph", (), {"__module__": "igraph"})()
    with pytest.raises(m.InputError, match=r"not <class 'igraph.Graph'>.*to_networkx"):
        m.solve(stranger)


@pytest.mark.parametrize("check", [m.check_bits, m.check_coloring])
def test_the_first_of_a_sample_set_is_told_about_its_sample(check):
    dimod = need("dimod")
    first = dimod.ExactSolver().sample_qubo(m.qubo_matrix(m.as_graph(PATH), 2, 7)[0]).first
    with pytest.raises(m.InputError, match=r"sampleset.first.sample"):
        check(PATH, first)
    assert m.check_bits(PATH, first.sample, claimed_sum=4)
