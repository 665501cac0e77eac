"""The exact search, against brute force and an integer-programming solver."""

import math
from unittest import mock

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx, optimize
from properties import given, graphs, integers, lists
from support import TABLE1, brute_force, complete, instance, network_of, proper, random_graph


def unaided(G, priced=None):
    """(sum, colors) by the exact search alone, from the worst start."""
    worst = np.arange(1, G.n + 1)
    *_, c = worst, *m.exact_search(G, (worst.sum(), G.n), m.Budget(), priced)
    assert proper(G, c)
    return c.sum(), c.max(initial=0)


@given(graphs(least=1, most=8), integers(0, 999))
def test_no_prices_prune_a_best_coloring(G, seed):
    prices = np.random.default_rng(seed).integers(-4, 24, G.n) / 4
    assert unaided(G, (m.Pricing(G, m.Budget()), prices)) == unaided(G) == brute_force(G)


def maximal_independent_sets(G):
    apart = nx.complement(nx.from_numpy_array(G.joined))
    return sorted(sum(1 << v for v in members) for members in nx.find_cliques(apart))


@given(graphs(least=1, most=8), integers(0, 4))
def test_each_maximal_set_that_is_large_enough_comes_once(G, least):
    sets = m.maximal_sets(m._bit_sets(G.joined), 2**G.n - 1, lambda size: size >= least, m.Budget())
    assert sorted(sets) == [I for I in maximal_independent_sets(G) if I.bit_count() >= least]


@given(graphs(least=1, most=8), integers(0, 3), integers(0, 999))
def test_the_priced_sets_are_the_maximal_ones_within_the_slack(G, slack, seed):
    prices = np.random.default_rng(seed).integers(2, 6, G.n).astype(float)
    pricing, every = m.Pricing(G, m.Budget()), maximal_independent_sets(G)
    weight = {I: sum(prices[v] - 1 for v in range(G.n) if I >> v & 1) for I in every}
    most = int(pricing.bound(prices)) + slack
    sets = m.priced_sets(m._bit_sets(G.joined), 2**G.n - 1, 1, (pricing, prices), most, m.Budget())
    assert sorted(sets) == [I for I in every if weight[I] >= max(weight.values()) - slack]


def test_tight_prices_still_allow_the_same_sum_with_fewer_colors():
    G = m.Graph(8, [(1, 2), (1, 3), (1, 4), (2, 5), (2, 6), (2, 7)])
    pricing = m.Pricing(G, m.Budget())
    *_, (bound, prices) = m.price_rounds(pricing, m.greedy(G.joined, G.degrees), m.Budget())
    (c,) = m.exact_search(G, (11, 3), m.Budget(), (pricing, prices))
    assert bound > 10
    assert (c.sum(), c.max()) == brute_force(G) == (11, 2)


def test_the_search_skips_rests_that_are_hopeless_or_were_seen_before(monkeypatch):
    G, maximal_sets, explored = random_graph(18, 0.6, seed=1), m.maximal_sets, []

    def watched(neighbors, U, worthwhile, budget):
        explored.append(U)
        assert worthwhile(U.bit_count())
        return maximal_sets(neighbors, U, worthwhile, budget)

    monkeypatch.setattr(m, "maximal_sets", watched)
    list(m.exact_search(G, (by_highs(G)[0], 0), m.Budget()))
    assert len(explored) == len(set(explored)) > 10


def test_no_class_is_larger_than_the_one_before(monkeypatch):
    orders = []
    monkeypatch.setattr(m, "_coloring_of", lambda classes, n: orders.append(classes))
    for seed in range(10):
        list(m.exact_search(random_graph(9, 0.4, seed), (99, 9), m.Budget()))
    sizes = [[members.bit_count() for members in classes] for classes in orders]
    assert [row for row in sizes if row != sorted(row, reverse=True)] == []


def by_highs(G):
    """(sum, colors) by HiGHS. The variables are x_ip, then one for each color in use."""
    network = nx.Graph((G.edges - 1).tolist())
    network.add_nodes_from(range(G.n))
    k = max(degree for _, degree in network.degree) + 1
    cliques = np.array([np.isin(range(G.n), clique) for clique in nx.find_cliques(network)])
    one_color = np.hstack([np.kron(np.eye(G.n), np.ones(k)), np.zeros((G.n, k))])
    at_most_one = np.hstack([np.kron(cliques, np.eye(k)), -np.tile(np.eye(k), (len(cliques), 1))])
    solution = optimize.milp(
        np.append(100 * np.tile(np.arange(1, k + 1), G.n), np.ones(k)),
        integrality=1,
        bounds=optimize.Bounds(0, 1),
        constraints=[
            optimize.LinearConstraint(one_color, 1, 1),
            optimize.LinearConstraint(at_most_one, ub=0),
        ],
        options={"mip_rel_gap": 0},
    )
    assert solution.success
    return divmod(round(solution.fun), 100)


@pytest.mark.slow
def test_all_graphs_of_the_atlas():
    atlas = nx.graph_atlas_g()
    assert len(atlas) == 1253
    for G in map(m.as_graph, atlas):
        result = m.chromatic_sum(G)
        assert unaided(G) == (result.sum, result.strength) == brute_force(G)
        assert result.optimal
        assert proper(G, result.coloring)


@pytest.mark.parametrize(
    "n", [12, *(pytest.param(n, marks=pytest.mark.slow) for n in (18, 22, 25))]
)
@pytest.mark.parametrize("density", [0.1, 0.25, 0.5, 0.85])
def test_random_graphs_against_highs(n, density):
    G = random_graph(n, density, seed=n)
    result = m.chromatic_sum(G)
    assert unaided(G) == (result.sum, result.strength) == by_highs(G)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    ["myciel3", "myciel4", "myciel5", "queen5_5", "queen6_6", "queen7_7"]
    + ["2-Insertions_3", "3-Insertions_3"],
)
def test_published_optima_are_proved(name):
    (row,) = [row for row in TABLE1 if row["graph"] == name]
    result = m.chromatic_sum(instance(name))
    assert result.optimal
    assert result.strength == result.colors
    assert result.sum == int(row["best_known"])


def union(*networks):
    return m.as_graph(nx.disjoint_union_all(networks))


@pytest.mark.parametrize("priced", [False, True])
@given(lists(graphs(least=1, most=7), 2, 4), integers(0, 999), cases=25)
def test_components_from_the_worst_start(priced, parts, seed):
    rng, G = np.random.default_rng(seed), union(*map(network_of, parts))
    G = m.Graph(G.n, rng.permutation(G.n)[G.edges - 1] + 1)
    run = m._Run(G, m.Result(0, list(range(1, G.n + 1))), rng)
    run.slot("bound", share=1, steps=1)
    if priced:
        run.priced = m.Pricing(G, m.Budget()), rng.integers(4, 16, G.n) / 4
    run.slot("exact", share=1, steps=math.inf)
    run.slot("strength", share=1, steps=math.inf)
    sums, strengths = zip(*map(brute_force, parts), strict=True)
    assert (run.verified().lower_bound, run.result.strength) == (sum(sums), max(strengths))


@pytest.mark.parametrize(
    ("networks", "expected"),
    [
        (lambda: [nx.cycle_graph(5)] * 6 + [nx.empty_graph(40)], (6 * 9 + 40, 3)),
        pytest.param(lambda: [nx.mycielski_graph(5)] * 4, (4 * 45, 5), marks=pytest.mark.slow),
        pytest.param(lambda: [nx.petersen_graph()] * 12, (12 * 19, 3), marks=pytest.mark.slow),
    ],
)
def test_unions_are_proved_with_certificates_for_the_whole(networks, expected):
    G = union(*networks())
    result = m.chromatic_sum(G)
    assert (result.sum, result.strength) == expected
    assert m.check_cliques(G, result.cliques) <= m.check_prices(G, result.prices) <= result.sum


@pytest.mark.slow
def test_six_random_components_against_highs():
    parts = [random_graph(20, 0.4, seed) for seed in range(6)]
    sums, strengths = zip(*map(by_highs, parts), strict=True)
    result = m.chromatic_sum(union(*map(network_of, parts)))
    assert (result.sum, result.strength) == (sum(sums), max(strengths))


def test_huck_is_proved(table1_graph):
    result = m.chromatic_sum(table1_graph("huck"))
    assert (result.sum, result.strength, result.optimal) == (243, 11, True)


@pytest.mark.slow
def test_deep_searches_need_no_recursion():
    assert m.chromatic_sum(complete(1200)).sum == 1200 * 1201 // 2
    assert m.chromatic_sum(nx.path_graph(1100)).sum == 1650
    assert unaided(m.as_graph(nx.path_graph(2000))) == (3000, 2)
    *_, c = m.exact_search(complete(1200), (10**6, 0), m.Budget())
    assert sorted(c) == list(range(1, 1201))


@pytest.mark.parametrize("copies", [1, 2])
def test_an_optimum_with_too_many_colors_is_replaced(copies):
    """This graph has sum 11 with 2 colors and with 3."""
    one = m.Graph(8, [(1, 2), (1, 3), (1, 4), (2, 5), (2, 6), (2, 7)])
    G = union(*[network_of(one)] * copies)
    result = m.Result(0, [3, 2, 1, 1, 1, 1, 1, 1] * copies, None, 11 * copies, m.clique_bound(G)[1])
    run = m._Run(G, result, np.random.default_rng(0))
    run.slot("strength", share=1, steps=1e6)
    assert (result.sum / copies, result.strength) == brute_force(one) == (11, 2)


def test_one_component_that_needs_all_colors_proves_the_strength(monkeypatch):
    search = mock.Mock(wraps=m.exact_search)
    monkeypatch.setattr(m, "exact_search", search)
    assert m.chromatic_sum(union(*[nx.cycle_graph(5)] * 3)).strength == 3
    assert search.call_count == 1


def test_a_false_clique_proves_no_strength(monkeypatch):
    G = m.Graph(8, [(1, 2), (1, 3), (1, 4), (2, 5), (2, 6), (2, 7)])
    result = m.Result(0, [3, 2, 1, 1, 1, 1, 1, 1], None, 11, m.clique_bound(G)[1])
    monkeypatch.setattr(m, "large_sets", lambda joined, *rest: np.ones((1, len(joined)), bool))
    run = m._Run(G, result, np.random.default_rng(0))
    run.slot("strength", share=1, steps=1e6)
    assert result.strength == brute_force(G)[1] == 2


def test_out_of_time_it_claims_no_proof():
    G = instance("myciel7")
    result = m.chromatic_sum(G, time_limit=0.3)
    assert proper(G, result.coloring)
    assert G.n <= result.lower_bound <= 381 <= result.sum
    assert (result.optimal, result.strength) == (False, None)
