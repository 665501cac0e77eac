"""§3.2: Figure 1."""

import itertools

import numpy as np

import msc_ubqp as m

EXPECTED_Q = """
    -5  6  6   3  0  0   0  0  0   0  0  0   3  0  0
     6 -4  6   0  3  0   0  0  0   0  0  0   0  3  0
     6  6 -3   0  0  3   0  0  0   0  0  0   0  0  3
     3  0  0  -5  6  6   3  0  0   3  0  0   3  0  0
     0  3  0   6 -4  6   0  3  0   0  3  0   0  3  0
     0  0  3   6  6 -3   0  0  3   0  0  3   0  0  3
     0  0  0   3  0  0  -5  6  6   3  0  0   0  0  0
     0  0  0   0  3  0   6 -4  6   0  3  0   0  0  0
     0  0  0   0  0  3   6  6 -3   0  0  3   0  0  0
     0  0  0   3  0  0   3  0  0  -5  6  6   3  0  0
     0  0  0   0  3  0   0  3  0   6 -4  6   0  3  0
     0  0  0   0  0  3   0  0  3   6  6 -3   0  0  3
     3  0  0   3  0  0   0  0  0   3  0  0  -5  6  6
     0  3  0   0  3  0   0  0  0   0  3  0   6 -4  6
     0  0  3   0  0  3   0  0  0   0  0  3   6  6 -3
"""


def test_q_entry_by_entry():
    Q, constant = m.qubo_matrix(m.example()[0], 3, 6)
    assert Q.tolist() == np.loadtxt(EXPECTED_Q.splitlines()).tolist()
    assert constant == 30


def test_the_minimum_over_all_vectors_is_minus_21():
    G, xa, xb = m.example()
    Q, _ = m.qubo_matrix(G, 3, 6)
    x = np.array(list(itertools.product((0, 1), repeat=15)))
    assert (x @ Q * x).sum(axis=1).min() == xb @ Q @ xb == -21
    assert xa @ Q @ xa == -20
