"""The lower bound from cliques."""

import itertools
import math

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx, optimize
from properties import given, graphs
from support import TABLE1, brute_force, random_graph


def value_of(G, cliques):
    edges = set(map(tuple, G.edges.tolist()))
    assert sorted(itertools.chain(*cliques)) == list(range(1, G.n + 1))
    assert all(pair in edges for clique in cliques for pair in itertools.combinations(clique, 2))
    return sum(sum(range(len(clique) + 1)) for clique in cliques)


@given(graphs(most=7))
def test_the_bound_is_true_and_certified(G):
    bound, cliques = m.clique_bound(G)
    assert bound == value_of(G, cliques) == m.check_cliques(G, cliques) <= brute_force(G)[0]


@pytest.mark.parametrize("seed", range(4))
def test_recoloring_comes_within_3_percent_of_the_best_partition(seed):
    G = random_graph(30, 0.5, seed)
    cliques = list(nx.enumerate_all_cliques(nx.from_numpy_array(G.joined)))
    members = np.array([np.isin(range(G.n), clique) for clique in cliques]).T
    values = np.array([math.comb(len(clique) + 1, 2) for clique in cliques])
    best = optimize.milp(
        -values, integrality=1, constraints=optimize.LinearConstraint(members, 1, 1)
    )
    assert 0.97 * -best.fun <= m.clique_bound(G)[0] <= round(-best.fun)


def test_the_order_favors_large_cliques_lets_a_vertex_lead_and_starts_afresh(monkeypatch):
    G, greedy, priorities, colorings = random_graph(30, 0.5), m.greedy, [], []

    def watched(joined, priority):
        priorities.append(priority)
        colorings.append(greedy(joined, priority))
        return colorings[-1]

    monkeypatch.setattr(m, "greedy", watched)
    list(m.clique_partitions(G, m.Budget()))
    sizes = [np.bincount(c)[c] for c in colorings]  # of each vertex's clique
    assert np.mean([np.corrcoef(sizes[t], priorities[t + 1])[0, 1] for t in range(39)]) < -0.5
    assert np.isinf(priorities[40]).sum() == 1
    assert np.corrcoef(G.degrees, priorities[400])[0, 1] < -0.5


@pytest.mark.slow
@pytest.mark.parametrize("row", [r for r in TABLE1 if r["lb"]], ids=lambda row: row["graph"])
def test_the_bound_reaches_the_papers(row, table1_graph):
    G = table1_graph(row["graph"])
    bound, cliques = m.clique_bound(G)
    assert int(row["lb"]) <= bound == value_of(G, cliques) <= int(row["best_known"])
    if row["graph"] == "fpsol2.i.1":
        assert bound == 3403 > int(row["sum"])
