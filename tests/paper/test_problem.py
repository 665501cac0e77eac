"""§2: graphs, proper colorings, and the bounds."""

import itertools

import numpy as np
import pytest

import msc_ubqp as m
from properties import given, graphs
from support import brute_force, complete, every_graph, partitions, proper


def test_edges_are_sorted_and_counted_once():
    for edges in [(3, 1), (1, 3), (2, 1)], np.array([[1, 3], [1, 2]]), iter([(1, 2), (3.0, 1.0)]):
        assert m.Graph(4, edges).edges.tolist() == [[1, 2], [1, 3]]


@pytest.mark.parametrize(
    ("n", "edges", "cause"),
    [
        (-1, [], "number of vertices"),
        (2.5, [], "number of vertices"),
        (2_000_000_000, [], "1,000,000"),
        (2, [(0, 1)], "no vertex 0"),
        (2, [(1, 3)], "no vertex 3"),
        (2, [(1, 1.5)], "no vertex 1.5"),
        (2, [(2, 2)], "joined to itself"),
        (3, [(1, 2, 3)], "pair"),
        (3, [(1, 2), (3,)], "equal length"),
        (2, [("a", "b")], "numbers"),
        (2, None, "numbers"),
    ],
)
def test_bad_graphs_are_refused(n, edges, cause):
    with pytest.raises(m.InputError, match=cause):
        m.Graph(n, edges)


@given(graphs(most=4))
def test_is_proper_follows_the_definition(G):
    for c in itertools.product((1, 2, 3), repeat=G.n):
        assert m.is_proper(G, c) == proper(G, c)


@pytest.mark.parametrize("judge", [m.count_conflicts, m.is_proper])
@pytest.mark.parametrize(
    ("c", "cause"),
    [([[1, 2, 3]] * 3, "one coloring"), ([1, 2, 3, 1], "4 colors for 3"), ([1, 2], "2 colors")],
)
def test_only_one_whole_coloring_is_judged(judge, c, cause):
    with pytest.raises(m.InputError, match=cause):
        judge(complete(3), c)


def test_a_population_has_no_color_sum():
    with pytest.raises(m.InputError, match="one coloring"):
        m.color_sum([[1, 2], [2, 1]])


def test_bounds_hold_on_every_graph_of_up_to_five_vertices():
    for G in every_graph(most=5):
        least, strength = brute_force(G)
        chi = min(map(len, partitions(G)))
        assert m.bound_from_colors(G, chi) <= m.bound_from_colors(G, strength) <= least
        assert m.bound_from_edges(G) <= least


def test_bounds_are_tight_where_they_should_be():
    assert m.bound_from_colors(complete(6), 6) == 1 + 2 + 3 + 4 + 5 + 6
    four_to_two = m.Graph(6, itertools.product((1, 2, 3, 4), (5, 6)))
    assert m.bound_from_edges(four_to_two) == 4 + 2 * 2
