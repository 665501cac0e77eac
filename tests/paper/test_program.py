"""§3: the integer program."""

import itertools

import numpy as np

import msc_ubqp as m
from properties import given, graphs
from support import proper


def test_figure_1_has_15_variables_and_26_constraints():
    ip = m.integer_program(m.example()[0], 3)
    assert (len(ip.costs), len(ip.A) + len(ip.pairs)) == (15, 26)


@given(graphs(least=1, most=4))
def test_feasible_points_are_the_proper_colorings(G):
    ip = m.integer_program(G, 2)
    feasible = {
        (tuple(m.decode(x, 2)), ip.costs @ x)
        for x in map(np.array, itertools.product((0, 1), repeat=2 * G.n))
        if (ip.A @ x == ip.b).all() and (x[ip.pairs].sum(axis=1) <= 1).all()
    }
    assert feasible == {(c, sum(c)) for c in itertools.product((1, 2), repeat=G.n) if proper(G, c)}


def test_variables_go_vertex_by_vertex():
    for position, (i, p) in enumerate(itertools.product(range(1, 5), range(1, 4))):
        assert m.index(i, p, 3) == position
        assert m.variable(position, 3) == (i, p)
