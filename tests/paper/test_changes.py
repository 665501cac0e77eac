"""§4.1 as a student changes it: whatever is replaced, each step tells the truth."""

import warnings
from dataclasses import replace
from functools import partial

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


def warnings_of(run):
    with warnings.catch_warnings(record=True, action="always") as caught:
        run()
    return caught


@pytest.mark.filterwarnings("ignore:this run's fitness")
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


PAPERS = m.implicit_fitness(G, 6, 50)
OTHER_OBJECTIVES = {
    "weights": lambda P: PAPERS(P) + P @ np.arange(G.n),
    "a tiny weight": lambda P: PAPERS(P) + 1e-6 * P[:, 0],
    "only bad individuals differ": lambda P: PAPERS(P) + (PAPERS(P) > -300),
    "only good individuals differ": lambda P: PAPERS(P) - (PAPERS(P) + 50 * G.n < 28),
    "no sign": lambda P: P.sum(axis=1, dtype=np.uint32),
}


@pytest.mark.parametrize("name", OTHER_OBJECTIVES)
def test_another_objective_gets_one_warning_in_each_run(name):
    problem = m.Problem(G, 6, 50, False, OTHER_OBJECTIVES[name])
    ga = replace(GA, population=40, generations=60)
    for seed in 0, 1:
        steps = m.genetic_algorithm(problem, ga, np.random.default_rng(seed))
        [warning] = warnings_of(partial(list, steps))
        assert "best_step" in str(warning.message)
        assert "step.fitness and step.population hold your own values" in str(warning.message)
        assert (warning.category, warning.filename) == (m.InputWarning, __file__)


def test_weights_in_the_costs_get_a_warning(monkeypatch):
    ip = m.integer_program(G, 4)
    weighted = replace(ip, costs=ip.costs * np.arange(1, G.n + 1).repeat(4))
    monkeypatch.setattr(m, "integer_program", lambda G, k: weighted)
    ga = replace(GA, dense=True)
    with pytest.warns(m.InputWarning, match="not the paper's xTQx"):
        m.run_ga(m.problem_for(G, 4, ga), ga, np.random.default_rng(0))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("S", [None, 1, 0.1, 1 / 3, np.float32(0.1), 10**17, 1e17])
def test_the_papers_objective_never_warns(S):
    ga = replace(GA, S=S)
    problem = m.problem_for(G, 3, ga)

    def in_another_order(P):
        return np.array([problem.S * (conflicts(c) - G.n) + sum(c) for c in P.tolist()])

    for f in problem.f, in_another_order:
        assert m.run_ga(replace(problem, f=f), ga, np.random.default_rng(0)).generations == 25


@pytest.mark.parametrize(
    ("survivors", "changes"),
    [
        (lambda pool, f, m, size: np.argsort(f), ["grows; is [:size] missing?"]),
        (lambda pool, f, m, size: list(range(size - 1)), ["shrinks"]),
        (lambda pool, f, m, size: np.arange(len(pool)) < size, []),
    ],
)
def test_another_number_of_survivors_gets_a_warning(survivors, changes, monkeypatch):
    monkeypatch.setattr(m, "survivors", survivors)
    ga = replace(GA, generations=1)
    caught = warnings_of(lambda: m.run_ga(m.problem_for(G, 4, ga), ga, np.random.default_rng(0)))
    assert [str(warning.message).split("population ")[1] for warning in caught] == changes
