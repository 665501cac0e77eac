"""The annealer's moves: how each is distributed on a tiny graph, and that each is used."""

import itertools
from collections import Counter

import numpy as np
import pytest

import msc_ubqp as m
from packages import nx
from support import proper, random_graph

PATH = m.Graph(3, [(1, 2), (2, 3)])


def shares(rows):
    counts = Counter(map(tuple, rows))
    return {row: count / len(rows) for row, count in counts.items()}


def test_sweeps_draw_each_coloring_by_its_odds():
    k, T, copies, rng = 3, 1.5, 4000, np.random.default_rng(0)
    start = np.array([1, 2, 1])
    X, sweep = np.tile(start[:, None], copies), m._sweeper(PATH, start, k, copies, rng)
    for _ in range(20):
        sweep(X, np.full(copies, T, dtype=np.float32))
    odds = {}
    for a, b, c in itertools.product((1, 2, 3), repeat=3):
        conflicts = (a == b) + (b == c)
        odds[a, b, c] = np.exp(-(a + b + c + conflicts * (k - b + 0.5)) / T)
    total = sum(odds.values())
    found = shares(X.T.tolist())
    assert [found.get(c, 0) for c in odds] == pytest.approx(
        [value / total for value in odds.values()], abs=0.02
    )


def test_each_kempe_chain_swaps_by_its_own_odds():
    G, T, copies = m.Graph(4, PATH.edges), 2.0, 4000  # the chains cost 1 and -1 to swap
    X = np.tile([[1], [2], [1], [2]], copies)
    found = shares(m.kempe_swaps(G, X, 2, np.full(copies, T), np.random.default_rng(0)).T.tolist())
    up = 1 / (1 + np.exp(1 / T))
    down = 1 - up
    expected = {
        (1, 2, 1, 2): (1 - up) * (1 - down),
        (1, 2, 1, 1): (1 - up) * down,
        (2, 1, 2, 2): up * (1 - down),
        (2, 1, 2, 1): up * down,
    }
    assert found == pytest.approx(expected, abs=0.025)


def test_each_pair_of_colors_gets_its_turn():
    rng, X = np.random.default_rng(0), np.array([[4]])
    drawn = [m.kempe_swaps(m.Graph(1), X, 4, np.array([1e-9]), rng)[0] for _ in range(600)]
    assert shares(drawn) == pytest.approx({(1,): 1 / 3, (2,): 1 / 3, (3,): 1 / 3}, abs=0.06)


def cooled(G, start, steps=1e5):
    return m.cool(G, np.array(start), steps, np.random.default_rng(0), m.Budget())


def test_cooling_moves_single_vertices(monkeypatch):
    monkeypatch.setattr(m, "kempe_swaps", lambda G, X, k, T, rng: X)
    assert cooled(m.Graph(6), [1, 2, 3, 4, 5, 6]).sum(axis=1).min() == 6


def test_cooling_moves_whole_chains(monkeypatch):
    """Two stars, of which one has the wrong colors. No single vertex can mend that."""
    monkeypatch.setattr(m, "_sweeper", lambda *arguments: lambda X, T: None)
    stars = m.as_graph(nx.disjoint_union(nx.star_graph(4), nx.star_graph(4)))
    assert cooled(stars, [1, 2, 2, 2, 2, 2, 1, 1, 1, 1]).sum(axis=1).min() == 12


def test_cooling_ends_cold_with_the_largest_class_first(monkeypatch):
    G, kempe_swaps, temperatures = random_graph(40, 0.5), m.kempe_swaps, []

    def watched(G, X, k, T, rng):
        temperatures.append(T.mean())
        return kempe_swaps(G, X, k, T, rng)

    monkeypatch.setattr(m, "kempe_swaps", watched)
    for c in cooled(G, m.greedy(G.joined, G.degrees), steps=1e4):
        assert (np.diff(np.bincount(c)[1:]) <= 0).all()
    assert (np.diff(temperatures) < 0).all()


def largest_sets(G):
    apart = nx.complement(nx.from_numpy_array(G.joined))
    every = list(map(set, nx.find_cliques(apart)))
    return [members for members in every if len(members) == max(map(len, every))]


def test_barred_vertices_drive_the_walkers_out_of_dead_ends():
    """In each of these 15 pieces, the side of 2 vertices is a dead end."""
    G = m.as_graph(nx.disjoint_union_all([nx.complete_bipartite_graph(2, 3)] * 15))
    assert m.large_sets(G.joined, 300, np.random.default_rng(0), m.Budget()).sum() == 15 * 3


def test_barred_vertices_come_back():
    """Walkers that never take a vertex twice stop at 35 here."""
    network = nx.gnp_random_graph(150, 0.1, seed=0)
    sets = m.large_sets(m.as_graph(network).joined, 600, np.random.default_rng(0), m.Budget())
    found = network.subgraph(np.flatnonzero(sets[0]))
    assert (len(found) > 35, len(found.edges)) == (True, 0)


@pytest.mark.parametrize("seed", range(8))
def test_extraction_packs_the_most_largest_sets_and_with_them_the_most_edges(seed):
    G, rng = random_graph(12, 0.6, seed), np.random.default_rng(seed)
    largest = largest_sets(G)

    def worth(packing):
        return len(packing), sum(G.degrees[list(members)].sum() for members in packing)

    choices = (itertools.combinations(largest, count) for count in range(1, 5))
    packings = (p for p in itertools.chain(*choices) if len(set().union(*p)) == sum(map(len, p)))
    c = m.extract(G.joined, np.arange(1, 13), np.arange(12), 8, rng, m.Budget())
    classes = [set(np.flatnonzero(c == p)) for p in np.unique(c)]
    assert proper(G, c)
    assert worth([members for members in classes if members in largest]) == max(
        map(worth, packings)
    )


def test_extraction_keeps_the_classes_that_it_is_not_given():
    G = m.Graph(4, [(1, 2), (3, 4)])
    for seed in range(8):
        rng = np.random.default_rng(seed)
        c = m.extract(G.joined, np.array([1, 2, 3, 1]), np.array([1, 2]), 4, rng, m.Budget())
        assert c.tolist() in ([1, 2, 2, 1], [2, 1, 1, 2])


@pytest.mark.parametrize("idle", ["cool", "extract"])
def test_the_search_gains_from_each_move_alone(idle, monkeypatch):
    G = random_graph(30, 0.5)
    start = np.arange(1, 31)
    for _ in range(5):
        start = m.greedy(G.joined, start)  # until greedy has nothing to add
    monkeypatch.setattr(m, idle, lambda _, c, *rest: c[None] if idle == "cool" else c)
    search = m.anneal(G, start, np.random.default_rng(0), m.Budget())
    *_, last = itertools.islice(search, 12)
    assert last.sum() < start.sum()


def test_each_round_repairs_what_cooled_then_extracts_all_and_parts_with_more_effort(monkeypatch):
    G, calls = random_graph(30, 0.5), []

    def extract(joined, c, left, effort, rng, budget):
        calls.append((len(left), effort))
        return c

    monkeypatch.setattr(m, "cool", lambda G, c, *rest: np.ones((1, G.n), dtype=int))
    monkeypatch.setattr(m, "extract", extract)
    search = m.anneal(G, np.arange(1, 31), np.random.default_rng(0), m.Budget())
    assert all(proper(G, c) for c in itertools.islice(search, 17))
    whole, *parts, next_whole = calls[:8]
    assert (whole[0], next_whole[0]) == (30, 30)
    assert min(parts)[0] < 30
    assert whole[1] < next_whole[1]
