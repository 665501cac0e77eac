"""Comparing a matrix with Q, and minimizing xᵀQx."""

import itertools

import numpy as np
import pytest

import msc_ubqp as m
from port import Port
from properties import given, graphs, integers
from support import instance, penalized_cost


def ported(G, k, S, mistake=None):
    Q = Port(mistake).qubo({"n": G.n, "edges": G.edges.tolist()}, k, S)["Q"]
    return np.reshape(Q, (G.n * k, G.n * k))


@given(graphs(), integers(1, 3), integers(1, 9))
def test_all_forms_of_one_function_are_equal(G, k, S):
    Q = ported(G, k, S)
    upper = np.triu(Q) + np.triu(Q, 1)
    assert all(m.check_qubo(G, k, S, form) for form in (Q, upper, upper.T))
    assert not G.n or m.check_qubo(G, k, S, dict(np.ndenumerate(upper)))


def test_differences_are_named_and_counted():
    G = instance("figure1")
    doubled = m.check_qubo(G, 3, 6, ported(G, 3, 6, "S-in-both-triangles"))
    assert doubled.counts == {"diagonal": 0, "same vertex": 0, "edge": 21, "should be zero": 0}
    assert doubled.factors == {"edge": 2}
    assert doubled.differences[0] == m.Difference("edge", (1, 1), (2, 1), 6, 12)
    Q = ported(G, 3, 6)
    Q[0, 0] = Q[1, 2] = Q[14, 0] = 1
    changed = m.check_qubo(G, 3, 6, Q)
    assert changed.counts == {"diagonal": 1, "same vertex": 1, "edge": 0, "should be zero": 1}
    assert not changed.factors
    assert not m.check_qubo(G, 3, 6, np.eye(14))


@pytest.mark.parametrize("Q", [[[1, 2]], [1], [[np.nan]], [["a"]], {}, {(0, -1): 1}, {1: 1}, None])
def test_what_is_no_matrix_is_refused(Q):
    with pytest.raises(m.InputError):
        m.check_qubo(m.Graph(1), 1, 1, Q)


@given(graphs(most=3), integers(1, 3), integers(1, 9))
def test_enumeration_gives_every_minimizer(G, k, S):
    costs = {x: penalized_cost(G, k, S, x) for x in itertools.product((0, 1), repeat=G.n * k)}
    least, minimizers = m.minimize_qubo(G, k, S)
    assert least + G.n * S == min(costs.values())
    assert list(map(tuple, minimizers)) == [x for x in costs if costs[x] == least + G.n * S]


def test_enumeration_up_to_its_limit_and_no_further():
    assert m.minimize_qubo(instance("two_hubs"), 3, 25)[0] + 8 * 25 == 11
    with pytest.raises(m.InputError, match="limit is 24"):
        m.minimize_qubo(m.Graph(5), 5, 26)
