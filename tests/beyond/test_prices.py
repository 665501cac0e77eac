"""The lower bound from prices, and its checker."""

import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx, optimize
from properties import given, graphs, integers, one_of
from support import ROOT, brute_force, complete, instance, path_of, proper, random_graph

PROOFS = sorted((ROOT / "docs/results/proofs").glob("*.json"))


def independent_sets(G):
    edges = (G.edges - 1).tolist()
    subsets = (itertools.combinations(range(G.n), size) for size in range(G.n + 1))
    return [I for I in itertools.chain(*subsets) if not any(u in I and v in I for u, v in edges)]


def by_enumeration(G, scale, values):
    prices, sets = [Fraction(value, scale) for value in values], independent_sets(G)
    gains = (max(sum(prices[v] - p for v in I) for I in sets) for p in range(1, 12))
    return math.ceil(sum(prices) - sum(gains))


@given(graphs(most=8), one_of(1, 2, 7, 10**17), integers(0, 999))
def test_any_prices_give_a_true_bound_equal_to_plain_enumeration(G, scale, seed):
    values = np.random.default_rng(seed).integers(-scale, 9 * scale, G.n, endpoint=True).tolist()
    bound = m.check_prices(G, {"scale": scale, "values": values})
    assert bound == by_enumeration(G, scale, values) <= brute_force(G)[0]


@given(graphs(most=8))
def test_the_sizes_of_cliques_are_prices(G):
    bound, cliques = m.clique_bound(G)
    size = {i: len(clique) for clique in cliques for i in clique}
    assert m.check_prices(G, {"scale": 1, "values": [size[i] for i in sorted(size)]}) >= bound


@given(graphs(least=1), integers(0, 999))
def test_the_arrays_agree_with_plain_enumeration(G, seed):
    weights = np.random.default_rng(seed).normal(size=(G.n, 3))
    sets = np.array([np.isin(range(G.n), I) for I in independent_sets(G)])
    odds, pricing = np.exp(sets @ weights), m.Pricing(G, m.Budget())
    assert pricing.heaviest(weights)[-1] == pytest.approx((sets @ weights).max(axis=0))
    assert pricing.coverage(weights) == pytest.approx((odds / odds.sum(axis=0)).sum(axis=1) @ sets)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_for_prices_nears_the_linear_program(seed):
    G = random_graph(11, 0.4, seed)
    sets = np.array([np.isin(range(G.n), I) for I in independent_sets(G)]).T
    costs = np.kron(np.arange(1, 8), sets.sum(axis=0))
    one_set = np.kron(np.eye(7), np.ones(sets.shape[1]))
    least = optimize.linprog(costs, one_set, np.ones(7), np.tile(sets, 7), np.ones(G.n)).fun
    start = m.greedy(G.joined, G.degrees)
    bound = max(bound for bound, _ in m.price_rounds(m.Pricing(G, m.Budget()), start, m.Budget()))
    assert least - 0.1 < bound <= least + 1e-6


@pytest.mark.parametrize(
    ("prices", "cause"),
    [
        ([1, 2], "must be {'scale'"),
        ({"values": [1, 2]}, "scale"),
        *(({"scale": scale, "values": [1, 2]}, "scale") for scale in (0, -1, 0.5, "1", True)),
        *(({"scale": 1, "values": bad}, "list of 2") for bad in (None, "12", [1], {1: 1, 2: 2})),
        *(({"scale": 1, "values": [1, x]}, "whole") for x in (1.5, "2", None, [2], math.nan)),
        ({"scale": 1, "values": [1, 10**15]}, "10,000,000 cells"),
    ],
)
def test_malformed_prices_are_refused(prices, cause):
    with pytest.raises(m.InputError, match=cause):
        m.check_prices(complete(2), prices)


def test_a_graph_too_large_is_refused_and_keeps_its_clique_bound(monkeypatch):
    with pytest.raises(m.InputError, match="2,000"):
        m.check_prices(m.Graph(2001), {"scale": 1, "values": [1] * 2001})
    monkeypatch.setattr(m, "MAX_TABLE_STEPS", 500)
    with pytest.raises(m.InputError, match="500 steps"):
        m.check_prices(instance("myciel4"), {"scale": 1, "values": [1] * 23})
    result = m.chromatic_sum(instance("myciel4"))
    assert (result.prices, result.stages["bound"].lower_bound) == (None, 34)
    assert (result.lower_bound, result.strength) == (45, 5)


@pytest.mark.slow
def test_a_tree_of_300_vertices_is_proved():
    tree = nx.random_labeled_tree(300, seed=0)
    costs = {}  # of each subtree, for each color of its root
    children = nx.dfs_successors(tree, 0)
    for v in nx.dfs_postorder_nodes(tree, 0):
        below = [costs[child] for child in children.get(v, [])]
        costs[v] = {p: p + sum(min(c[q] for q in c if q != p) for c in below) for p in range(1, 9)}
    result = m.chromatic_sum(tree)
    assert result.sum == m.check_prices(tree, result.prices) == min(costs[0].values())


def test_rounds_end_once_the_bound_has_settled_and_give_exact_prices():
    G = m.as_graph(nx.cycle_graph(5))
    rounds = list(m.price_rounds(m.Pricing(G, m.Budget()), np.array([1, 2, 1, 2, 3]), m.Budget()))
    assert [math.ceil(bound) for bound, _ in rounds] == [9, 9]
    assert (rounds[-1][1] * m.SCALE % 1 == 0).all()


def test_prices_stay_within_the_colors_on_offer():
    pricing = m.Pricing(complete(4), m.Budget())
    prices = pricing.cooled(np.full(4, 2.0), 2, np.ones(50), 0.3, 0.87, m.Budget())
    assert prices.tolist() == [3, 3, 3, 3]


def test_good_prices_choose_colorings_that_nearly_meet_their_bound():
    gaps = []
    for seed in range(6):
        G, budget = m.as_graph(nx.random_geometric_graph(45, 0.4, seed=seed)), m.Budget()
        pricing = m.Pricing(G, budget)
        _, prices = next(m.price_rounds(pricing, m.greedy(G.joined, G.degrees), budget))
        c = m._priced_try(G, (pricing, prices), 0.001, np.random.default_rng(0), budget)
        gaps.append(c.sum() - m.check_prices(G, {"scale": m.SCALE, "values": prices * m.SCALE}))
    assert sum(gaps) <= 3


def test_the_rest_starts_from_its_prices_less_1(monkeypatch):
    starts = []
    monkeypatch.setattr(
        m.Pricing, "cooled", lambda _, prices, *rest: starts.append(prices) or prices
    )
    priced = m.Pricing(complete(3), m.Budget()), np.array([4.0, 6.0, 5.0])
    c = m._priced_try(complete(3), priced, 0.001, np.random.default_rng(0), m.Budget())
    assert (c.tolist(), [prices.tolist() for prices in starts]) == ([3, 1, 2], [[3, 4], [2]])


def test_each_of_several_tries_by_prices_is_annealed(monkeypatch):
    G = random_graph(30, 0.5)
    start, noises = m.greedy(G.joined, -G.degrees), []

    def poor_try(G, priced, noise, rng, budget):
        noises.append(noise)
        budget.spend(1e5)
        return start

    monkeypatch.setattr(m, "_priced_try", poor_try)
    run = m._Run(G, m.Result(0), np.random.default_rng(0))
    run.priced = m.Pricing(G, m.Budget()), np.ones(G.n)
    run.slot("by_prices", share=1, steps=math.inf)
    assert len(set(noises)) > 1
    assert run.result.sum < start.sum()


@given(graphs(least=1, most=8), integers(0, 999))
def test_any_prices_choose_a_proper_coloring(G, seed):
    rng = np.random.default_rng(seed)
    priced = m.Pricing(G, m.Budget()), rng.integers(-4, 24, G.n) / 4
    c = m._priced_try(G, priced, 0.001, rng, m.Budget())
    assert (proper(G, c), c.min()) == (True, 1)
    assert (np.diff(np.bincount(c)[1:]) <= 0).all()


@pytest.mark.slow
def test_prices_choose_a_coloring_that_meets_their_bound_where_annealing_does_not():
    G = m.as_graph(nx.random_geometric_graph(90, 0.5, seed=6))
    result = m.chromatic_sum(G)
    assert (result.found_by, result.sum) == ("by_prices", m.check_prices(G, result.prices))
    assert result.stages["anneal"].sum > result.sum


def test_a_proved_sum_leaves_the_strength_open():
    result = m.Result(0, coloring=[1, 2, 1, 3], lower_bound=7, cliques=[[1, 2], [3, 4]])
    assert (result.optimal, result.strength) == (True, None)


def test_check_verifies_prices(cli, file):
    graph = path_of("myciel3")
    answer = json.loads(cli(graph, "--method", "exact", "--json").out)
    status, out, _ = cli("check", graph, file(json.dumps(answer)))
    assert (status, "prices prove a lower bound of 21: proved optimal" in out) == (0, True)
    answer["prices"]["values"] = [0] * 11
    status, out, _ = cli("check", graph, file(json.dumps(answer)))
    assert (status, "does not prove its claim" in out) == (0, True)
    answer["prices"]["values"] = [0]
    status, out, _ = cli("check", graph, file(json.dumps(answer)), "--json")
    assert (status, "list of 11" in json.loads(out)["prices_error"]) == (1, True)


@pytest.mark.parametrize("path", PROOFS, ids=lambda path: path.stem)
def test_saved_certificates_prove_what_the_docs_say(path, table1_graph):
    G, answer = table1_graph(path.stem), json.loads(path.read_text())
    assert proper(G, answer["coloring"])
    assert (sum(answer["coloring"]), min(answer["coloring"])) == (answer["sum"], 1)
    kind, check = ("prices", m.check_prices) if "prices" in answer else ("cliques", m.check_cliques)
    bound, link = check(G, answer[kind]), f"(results/proofs/{path.name})"
    if answer["optimal"]:
        backing = kind if bound == answer["sum"] else "exact search only"
        assert f"{link} | {answer['sum']} | {backing} |" in (ROOT / "docs/oracle.md").read_text(
            "utf-8"
        )
    else:
        assert f"[{bound}]{link}" in (ROOT / "docs/prices.md").read_text("utf-8")


def test_cliques_alone_refute_the_papers_sum_for_fpsol2(table1_graph):
    G = table1_graph("fpsol2.i.1")
    cliques = json.loads((ROOT / "docs/results/proofs/fpsol2.i.1.json").read_text())["cliques"]
    edges = set(map(frozenset, G.edges.tolist()))
    pairs = [pair for clique in cliques for pair in itertools.combinations(clique, 2)]
    assert sorted(itertools.chain(*cliques)) == list(range(1, G.n + 1))
    assert set(map(frozenset, pairs)) <= edges
    assert sum(len(clique) * (len(clique) + 1) // 2 for clique in cliques) == 3403


@pytest.mark.slow
@pytest.mark.parametrize(("name", "least"), [("anna", 276), ("jean", 217), ("mug100_1", 202)])
def test_sparse_rows_end_proved_with_no_options(name, least, table1_graph):
    result = m.solve(table1_graph(name))
    assert result.sum == result.lower_bound == least


def test_ordering_the_vertices_looks_at_the_clock_and_counts_no_work():
    late = m.Budget(deadline=0)
    with pytest.raises(m._Spent):
        m.split_table(m.Graph(30), late.spend)
    assert late.used == 0
