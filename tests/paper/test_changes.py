"""§4.1 as a student changes it: whatever is replaced, each step tells the truth."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

import msc_ubqp as m
from support import instance, penalized_cost, proper

G = instance("myciel3")
GA = m.GAParameters(population=20, generations=25, dense=False)


def conflicts(c):
    return sum(c[i - 1] == c[j - 1] for i, j in G.edges.tolist())


def fitness_from(value_of):
    """A replacement for `implicit_fitness` that gives each individual c the fitness value_of(c)."""
    return lambda G, k, S: lambda P: np.array([value_of(c) for c in P.tolist()])


def mutate_blindly(G, C, i, j):
    C[np.arange(len(C)), i - 1] = C[np.arange(len(C)), j - 1]
    return C


CHANGES = {
    "nothing": ("repair", m.repair),
    "the first rival wins": ("tournament", lambda P, fitness, i, j: P[i - 1]),
    "no crossover": ("crossover", lambda P1, P2, r: (P1, P2)),
    "no repair": ("repair", lambda C, r, k: C),
    "any mutation is kept": ("mutate", mutate_blindly),
    "the children survive": ("survivors", lambda pool, fitness, m, size: np.arange(size)),
    "the fittest survive": ("survivors", lambda pool, f, m, size: np.argsort(f)[:size]),
    "the fittest come last": ("survivors", lambda pool, f, m, size: np.argsort(f)[:size][::-1]),
    "only conflicts count": ("implicit_fitness", fitness_from(conflicts)),
    "only the sum counts": ("implicit_fitness", fitness_from(lambda c: sum(c) - 3 * G.n)),
    "high sums are fit": ("implicit_fitness", fitness_from(lambda c: 9 * conflicts(c) - sum(c))),
    "fractions": ("implicit_fitness", fitness_from(lambda c: sum(c) / 7 + conflicts(c))),
    "a conflict is death": (
        "implicit_fitness",
        fitness_from(lambda c: np.inf if conflicts(c) else sum(c)),
    ),
}


def assert_true_record(step):
    rows = step.population.tolist()
    c = step.coloring.tolist()
    proper_sums = [sum(row) for row in rows if proper(G, row)]
    assert step.proper == bool(proper_sums) == proper(G, c)
    if proper_sums:
        assert (c in rows, sum(c)) == (True, min(proper_sums))
    else:
        assert c == rows[step.fitness.argmin()]
    x = m.encode(c, step.k)
    assert step.energy == penalized_cost(G, step.k, step.S, x) - G.n * step.S


@pytest.mark.parametrize("k", [3, 6])  # too few colors, and plenty
@pytest.mark.parametrize("change", CHANGES)
def test_the_record_is_true_whatever_is_replaced(change, k, monkeypatch):
    monkeypatch.setattr(m, *CHANGES[change])
    for step in m.genetic_algorithm(m.problem_for(G, k, GA), GA, np.random.default_rng(0)):
        assert_true_record(step)


def test_the_descent_goes_on_while_any_individual_is_proper(monkeypatch):
    monkeypatch.setattr(m, *CHANGES["the children survive"])
    G = instance("queen6_6")
    steps = list(m.k_descent(G, m.GAParameters(k=12, generations=40), np.random.default_rng(0)))
    assert any(step.proper and not proper(G, step.population[0]) for step in steps)
    assert not any(proper(G, c) for c in steps[-1].population)


def test_a_problem_may_have_its_own_penalty():
    def run(problem, ga, rng):
        S = 2 * problem.k
        own = m.Problem(G, problem.k, S, False, m.implicit_fitness(G, problem.k, S))
        return m.run_ga(own, ga, rng)

    with pytest.warns(m.InputWarning, match=r"the problem's S = \d+ counts, not ga.S = 5"):
        steps = list(m.k_descent(G, replace(GA, S=5), np.random.default_rng(0), run))
    assert [step.S for step in steps] == [2 * step.k for step in steps]
    with warnings.catch_warnings(action="error"):
        same = list(m.k_descent(G, GA, np.random.default_rng(0), run))
    assert repr(same) == repr(steps)
    for step in steps:
        assert_true_record(step)


@pytest.mark.parametrize("S", [2.5, 0.125, 4.0, np.int64(4)])
def test_without_q_the_penalty_need_not_be_whole(S):
    ga = replace(GA, S=S)
    step = m.run_ga(m.problem_for(G, 3, ga), ga, np.random.default_rng(0))
    assert_true_record(step)
    assert type(step.energy) is (float if S % 1 else int)
