"""Comparing a matrix with Q, and minimizing xᵀQx."""

import itertools

import numpy as np
import pytest

import msc_ubqp as m
from packages import need
from port import Port
from properties import given, graphs, integers, one_of
from support import instance, penalized_cost
from term_by_term import compared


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


def spoiled(Q, k, rng):
    """Q with whole kinds of terms scaled, some entries changed, and perhaps as a triangle."""
    s, t = np.indices(Q.shape)
    kind = np.where(s == t, 0, np.where(s // k == t // k, 1, 2))
    Q = Q * rng.choice([1, 1, 1, 1, 2, 0.5, -1, 0, 0.1], 3)[kind]
    noise = rng.choice([1, -1, 0.1, 1e-9, 1e300], Q.shape) * (rng.random(Q.shape) < 0.2)
    Q = Q + [0, 0, noise, noise - noise.T][rng.integers(4)]  # the last changes no term
    upper = np.triu(Q) + np.tril(Q, -1).T
    return [Q, upper, upper.T][rng.integers(3)]


@given(graphs(), integers(1, 4), one_of(1, 2, 3, 7, 2**51), integers(0, 10**9), cases=400)
def test_each_comparison_is_that_of_the_plain_loop(G, k, S, seed):
    sparse = need("scipy.sparse")
    Q = spoiled(ported(G, k, S), k, np.random.default_rng(seed))
    entries = {at: float(value) for at, value in np.ndenumerate(Q)}
    forms = [Q, m.Entries(len(Q), {at: value for at, value in entries.items() if value})]
    if G.n:
        rows, columns = np.tile(np.indices(Q.shape).reshape(2, -1), 2)
        halves = sparse.coo_array((np.tile(Q.ravel() / 2, 2), (rows, columns)))  # and zeros
        forms += [entries, sparse.csc_matrix(Q), sparse.bsr_array(Q, blocksize=(k, k)), halves]
    expected = repr(compared(G, k, S, entries))  # which also shows the types, and the order
    assert [repr(m.check_qubo(G, k, S, form)) for form in forms] == [expected] * len(forms)


def test_the_keys_of_a_large_q_do_not_overflow_32_bits():
    Q = need("scipy.sparse").eye(70_000) * -5
    comparison = m.check_qubo(m.Graph(70_000, [(69_999, 70_000)]), 1, 6, Q)
    assert comparison.differences == [m.Difference("edge", (69_999, 1), (70_000, 1), 6, 0)]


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
