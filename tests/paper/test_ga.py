"""§4.1: individuals, fitness and the operators, against a port that works on bits."""

import tracemalloc

import numpy as np
import pytest

import msc_ubqp as m
from port import Port
from properties import given, graphs, integers
from support import complete, penalized_cost

seeds, colors = integers(0, 10**6), integers(1, 6)


def bits(P, k):
    """Each row as a bit string, after a check that each vertex has exactly one color."""
    x = m.encode(P, k)
    assert (x.reshape(*P.shape, k).sum(axis=2) == 1).all()
    return ["".join(map(str, row)) for row in x]


@given(graphs(), colors, integers(1, 99), seeds)
def test_every_form_of_fitness_is_xqx(G, k, S, seed):
    P = m.random_population(5, G.n, k, np.random.default_rng(seed))
    expected = [penalized_cost(G, k, S, x) - G.n * S for x in bits(P, k)]
    assert m.dense_fitness(G, k, S)(P).tolist() == expected
    assert m.implicit_fitness(G, k, S)(P).tolist() == expected
    assert [m.energy(G, k, S, x) for x in bits(P, k)] == expected
    assert np.array_equal(m.decode(m.encode(P, k), k), P)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([1, 1, 0, 1, 0, 0, 0, 1, 0], "vertex 1 has 2 colors"),
        ("100 000", "vertex 2 has 0 colors"),
        ([[1, 0, 0], [1, 1, 1]], "vertex 1 in row 1 has 3 colors"),
        ([2, -1, 0], "only 0 and 1"),
        ([1, 0, 0, 1], "4 bits"),
    ],
)
def test_decode_refuses_bits_that_are_no_individual(x, cause):
    with pytest.raises(m.InputError, match=cause):
        m.decode(x, 3)


@pytest.mark.parametrize("P", [[1, 2, 3], [[1, 2, 3, 1]]])
def test_fitness_refuses_what_is_no_population(P):
    with pytest.raises(m.InputError, match="a row of 3 colors"):
        m.implicit_fitness(complete(3), 3, 6)(P)


def test_fitness_with_many_colors_and_many_conflicts():
    P = np.array([[1] * 400, range(1, 401)])
    expected = [400 + 7 * 79_800 - 2800, 80_200 - 2800]
    assert m.implicit_fitness(complete(400), 400, 7)(P).tolist() == expected


def test_fitness_needs_little_memory_on_a_million_edges():
    G = m.Graph(1500, np.argwhere(np.tri(1500, k=-1)) + 1)
    f, P = m.implicit_fitness(G, 2, 1), np.ones((80, 1500), dtype=int)
    assert G.ends.shape == (2, 1500 * 1499 // 2)  # the graph's own array is made at its first use
    tracemalloc.start()
    fitness = f(P)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert fitness.tolist() == [1500 * 1499 // 2] * 80
    assert peak < 5e6  # a byte for each edge and individual would be 90e6


def test_tournament_keeps_the_lower_and_gives_ties_to_j():
    P, i, j = np.array([[1], [2], [3]]), np.array([1, 2, 2, 3]), np.array([2, 1, 3, 2])
    assert m.tournament(P, np.array([5, 3, 3]), i, j).ravel().tolist() == [2, 2, 3, 2]


@given(integers(2, 8), colors, seeds)
def test_crossover_and_repair_match_the_port(n, k, seed):
    rng = np.random.default_rng(seed)
    P1, P2 = (m.random_population(6, n, k, rng) for _ in range(2))
    r = rng.integers(1, n + 1, 6)
    C1, C2 = m.crossover(P1, P2, r)
    columns = (bits(P, k) for P in (P1, P2, C1, C2, m.repair(C1, r, k)))
    for cut, p1, p2, c1, c2, repaired in zip(r, *columns, strict=True):
        assert Port().crossover(k, p1, p2, cut) == [c1, c2]
        assert Port().repair(k, c1, cut) == repaired


@given(graphs(least=2), colors, seeds)
def test_mutation_matches_the_port(G, k, seed):
    rng = np.random.default_rng(seed)
    C = m.random_population(6, G.n, k, rng)
    i, j = rng.integers(1, G.n + 1, (2, 6))
    mutants = m.mutate(G, C, i, j)
    graph = {"n": G.n, "edges": G.edges.tolist()}
    for x, a, b, mutant in zip(bits(C, k), i, j, bits(mutants, k), strict=True):
        assert Port().mutation(graph, k, 5, x, a, b) == mutant
