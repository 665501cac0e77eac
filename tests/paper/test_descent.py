"""§4.2: the k-descent."""

import numpy as np
import pytest

import msc_ubqp as m
from properties import given, graphs
from support import brute_force, instance, proper


def descend(G, **parameters):
    return list(m.k_descent(G, m.GAParameters(**parameters), np.random.default_rng(3)))


def test_k_falls_by_one_until_the_first_failure():
    G = instance("myciel3")  # needs 4 colors
    steps = descend(G, k=6)
    assert [(step.k, step.proper) for step in steps] == [
        (6, True),
        (5, True),
        (4, True),
        (3, False),
    ]
    assert all(step.proper == proper(G, step.coloring) for step in steps)


def test_the_best_sum_need_not_have_the_fewest_colors():
    steps = descend(instance("two_hubs"))
    assert min(step.k for step in steps if step.proper) == 2
    assert (m.best_step(steps).coloring.sum(), m.best_step(steps).coloring.max()) == (11, 3)


def test_dense_and_implicit_give_the_identical_run():
    G = instance("myciel4")
    dense, implicit = (
        [(s.k, s.energy, s.coloring.tolist()) for s in descend(G, S=25, generations=40, dense=form)]
        for form in (True, False)
    )
    assert dense == implicit
    assert len(dense) > 2


@pytest.mark.parametrize(
    ("first", "enough", "expected"),
    [
        (None, 3, [6, 5, 4, 3, 2]),
        (None, 10, [6, 8, 10, 9]),
        (None, 7, [6, 8, 7]),  # 6 is not run again
        (None, 99, [6, 8, 10, 13]),  # more colors than vertices cannot help
        (6, 7, [6]),  # a k that the user gave is not raised
    ],
)
def test_k_rises_only_until_the_first_success(first, enough, expected):
    def run(problem, ga, rng):
        return m.Step(problem.k, problem.S, 1, 0, np.ones(11), problem.k >= enough)

    steps = m.k_descent(instance("myciel3"), m.GAParameters(k=first), None, run)
    assert [step.k for step in steps] == expected


@pytest.mark.parametrize("S", [None, 1, 2])
@pytest.mark.parametrize("dense", [True, False])
def test_solve_runs_the_descent_of_part_one(S, dense):
    G, options = instance("myciel3"), {"S": S, "dense": dense, "generations": 30}
    steps, result = descend(G, **options), m.solve(G, "ga", seed=3, ga=m.GAParameters(**options))
    assert repr(result.descent) == repr(steps)
    assert result.sum == m.best_step(steps).coloring.sum()


@given(graphs(most=7))
def test_the_large_k_admits_a_best_coloring(G):
    assert m.large_k(G) >= max(brute_force(G)[1], 1)
