"""Our search and its parts."""

import itertools

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx
from properties import given, graphs, integers
from support import brute_force, instance, proper, random_graph

seeds = integers(0, 10**6)


@given(graphs(most=9), seeds)
def test_greedy_is_proper_and_never_raises_a_proper_sum(G, seed):
    c = m.greedy(G.joined, np.random.default_rng(seed).random(G.n))
    again = m.greedy(G.joined, c)
    assert proper(G, c)
    assert proper(G, again)
    assert again.sum() <= c.sum()


@pytest.mark.parametrize("density", [0, 0.2, 0.5, 0.9, 1])
def test_large_sets_are_the_maximum_independent_sets(density):
    network = nx.gnp_random_graph(30, density, seed=1)
    every = list(map(frozenset, nx.find_cliques(nx.complement(network))))
    sets = m.large_sets(m.as_graph(network).joined, 200, np.random.default_rng(0), m.Budget())
    found = {frozenset(np.flatnonzero(row)) for row in sets}
    assert found == {members for members in every if len(members) == max(map(len, every))}


@given(graphs(least=1, most=9), integers(1, 5), seeds)
def test_kempe_swaps_keep_each_conflict_as_it_is(G, k, seed):
    rng, (u, v) = np.random.default_rng(seed), G.ends
    X = rng.integers(1, k + 1, (G.n, 4))
    Y = m.kempe_swaps(G, X, k, np.full(4, 5.0), rng)
    assert ((X[u] == X[v]) == (Y[u] == Y[v])).all()
    assert 1 <= Y.min() <= Y.max() <= k


@given(graphs(least=1, most=7), seeds)
def test_small_graphs_are_solved(G, seed):
    search = m.anneal(G, np.arange(1, G.n + 1), np.random.default_rng(seed), m.Budget())
    found = list(itertools.islice(search, 30))
    sums = [c.sum() for c in found]
    assert all(proper(G, c) for c in found)
    assert sums == sorted(sums, reverse=True)
    assert sums[-1] == brute_force(G)[0]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "best"), [("queen8_8", 291), ("myciel7", 381)])
def test_best_known_sums_with_the_vertices_renumbered(name, best):
    G = instance(name)
    renumbered = m.Graph(G.n, np.random.default_rng(5).permutation(G.n)[G.edges - 1] + 1)
    assert m.solve(renumbered, "anneal", target=best).sum == best


@pytest.mark.slow
def test_it_beats_greedy_coloring_on_a_random_graph():
    G = random_graph(60, 0.5)
    colors = nx.greedy_color(nx.Graph(G.edges.tolist()), "independent_set")
    assert m.solve(G, "anneal").sum < 0.95 * (sum(colors.values()) + G.n)
