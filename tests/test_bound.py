"""The lower bound from cliques."""

import itertools

import pytest
from hypothesis import given

import msc_ubqp as m
from support import TABLE1, brute_force, graphs


def value_of(G, cliques):
    edges = set(map(tuple, G.edges.tolist()))
    assert sorted(itertools.chain(*cliques)) == list(range(1, G.n + 1))
    assert all(pair in edges for clique in cliques for pair in itertools.combinations(clique, 2))
    return sum(sum(range(len(clique) + 1)) for clique in cliques)


@given(graphs(most=7))
def test_the_bound_is_true_and_certified(G):
    bound, cliques = m.clique_bound(G)
    assert bound == value_of(G, cliques) == m.check_cliques(G, cliques) <= brute_force(G)[0]


@pytest.mark.slow
@pytest.mark.parametrize("row", [r for r in TABLE1 if r["lb"]], ids=lambda row: row["graph"])
def test_the_bound_reaches_the_papers(row, table1_graph):
    G = table1_graph(row["graph"])
    bound, cliques = m.clique_bound(G)
    assert int(row["lb"]) <= bound == value_of(G, cliques) <= int(row["best_known"])
    if row["graph"] == "fpsol2.i.1":
        assert bound == 3403 > int(row["sum"])
