"""§3.1: Q, m and the choice of S."""

import itertools

import numpy as np
import pytest

import msc_ubqp as m
from properties import given, graphs, integers
from support import instance, penalized_cost, proper


def minimizers(G, k, S):
    Q, constant = m.qubo_matrix(G, k, S)
    x = np.array(list(itertools.product((0, 1), repeat=G.n * k)))
    values = (x @ Q * x).sum(axis=1) + constant
    return values.min(), x[values == values.min()].reshape(-1, G.n, k)


@given(graphs(), integers(1, 4), integers(1, 10**9), integers(0, 999))
def test_any_bits_cost_objective_plus_penalties(G, k, S, seed):
    x = np.random.default_rng(seed).integers(0, 2, G.n * k)
    Q, constant = m.qubo_matrix(G, k, S)
    assert (Q == Q.T).all()
    assert constant == G.n * S
    assert x @ Q @ x + constant == m.energy(G, k, S, x) + constant == penalized_cost(G, k, S, x)


@given(graphs(least=1, most=4), integers(1, 3))
def test_the_safe_penalty_is_safe(G, k):
    colorings = [c for c in itertools.product(range(1, k + 1), repeat=G.n) if proper(G, c)]
    least, found = minimizers(G, k, m.safe_penalty(G, k))
    if colorings:
        assert (found.sum(axis=2) == 1).all()
        best = {c for c in colorings if sum(c) == min(map(sum, colorings))}
        assert set(map(tuple, found.argmax(axis=2) + 1)) == best
    else:
        assert least > G.n * k


def test_a_penalty_just_above_k_is_not_safe():
    G = instance("two_hubs")
    least, found = minimizers(G, 2, 3)
    assert least == 11
    assert (found[:, :2].sum(axis=2) == 0).any()  # a hub has no color
    assert minimizers(G, 2, m.safe_penalty(G, 2))[0] == 12


def test_a_huge_penalty_is_exact_or_refused():
    G, S, x = m.example()[0], 10**30 + 1, [1] * 15
    assert m.energy(G, 3, S, x) + 5 * S == penalized_cost(G, 3, S, x)
    with pytest.raises(m.InputError, match="too large"):
        m.qubo_matrix(G, 3, S)


def test_part_one_asks_for_a_graph():
    for call, rest in (m.qubo_matrix, [6]), (m.energy, [6, [1, 1]]), (m.safe_penalty, []):
        with pytest.raises(m.InputError, match="as_graph"):
            call([(1, 2)], 1, *rest)


@pytest.mark.parametrize(("k", "S"), [(0, 6), (3, 0), (3, 2.5), ("3", 6), (2000, 6)])
def test_bad_parameters_are_refused(k, S):
    with pytest.raises(m.InputError):
        m.qubo_matrix(m.example()[0], k, S)
