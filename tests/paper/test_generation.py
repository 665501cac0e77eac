"""§4.1: whole generations and whole runs, against a port that works on bits."""

import numpy as np
import pytest

import msc_ubqp as m
from port import Port
from properties import given, graphs, integers
from support import instance, penalized_cost


def ported(problem, P, choices):
    graph = {"n": problem.G.n, "edges": problem.G.edges.tolist()}
    couples = [
        {"first": first - 1, "second": second - 1, "r": r}
        for first, second, r in zip(choices.first.T, choices.second.T, choices.r, strict=True)
    ]
    swaps = choices.swaps.transpose(2, 0, 1)
    return Port().generation(graph, problem.k, problem.S, P.tolist(), couples, swaps)


def agrees(G, k, S, size, seed):
    rng, ga = np.random.default_rng(seed), m.GAParameters(size, mutation_rate=0.5, S=S)
    problem = m.problem_for(G, k, ga)
    P, choices = m.random_population(size, G.n, k, rng), m.random_choices(G.n, ga, rng)
    fitness = problem.f(P)
    for array in P, fitness, *vars(choices).values():
        array.flags.writeable = False  # a generation is a pure function
    P2, fitness2 = m.next_generation(problem, P, fitness, choices)
    return {"population": P2.tolist(), "fitness": fitness2.tolist()} == ported(problem, P, choices)


@given(graphs(least=1), integers(1, 5), integers(1, 7), integers(2, 9), integers(0, 999))
def test_a_generation_matches_the_port(G, k, S, size, seed):
    assert agrees(G, k, S, size, seed)


@pytest.mark.parametrize(
    ("step", "idle"),
    [
        ("tournament", lambda P, fitness, i, j: P[i - 1]),
        ("crossover", lambda P1, P2, r: (P1, P2)),
        ("repair", lambda C, r, k: C),
        ("mutate", lambda G, C, i, j: C),
        ("survivors", lambda pool, fitness, m, size: np.arange(size)),
    ],
)
def test_the_comparison_fails_without_any_one_step(step, idle, monkeypatch):
    assert agrees(instance("figure1"), 5, 3, 20, seed=0)
    monkeypatch.setattr(m, step, idle)
    assert not agrees(instance("figure1"), 5, 3, 20, seed=0)


def test_a_run_is_one_generation_after_another():
    G, ga = instance("myciel3"), m.GAParameters(population=8, generations=15)
    problem, rng = m.problem_for(G, 5, ga), np.random.default_rng(1)
    P = m.random_population(8, G.n, 5, rng)
    steps = list(m.genetic_algorithm(problem, ga, np.random.default_rng(1)))
    assert [step.generations for step in steps] == list(range(1, 16))
    for step in steps:
        expected = ported(problem, P, m.random_choices(G.n, ga, rng))
        P = np.array(expected["population"])
        assert (step.coloring.tolist(), step.energy) == (P[0].tolist(), expected["fitness"][0])
        assert step.population.tolist() == expected["population"]
        assert step.fitness.tolist() == expected["fitness"]


def test_changing_a_step_leaves_the_run_alone():
    ga = m.GAParameters(generations=5)
    problem = m.problem_for(instance("myciel4"), 6, ga)
    for step in m.genetic_algorithm(problem, ga, np.random.default_rng(0)):
        step.population[:] = 1
        step.fitness[:] = 0
    assert repr(step) == repr(m.run_ga(problem, ga, np.random.default_rng(0)))


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ({"S": 0}, {}, "S must be above 0"),
        ({}, {"generations": 0}, "generations must be"),
        ({}, {"crossover_rate": 75}, "from 0 to 1"),
    ],
)
def test_no_parameter_is_silently_ignored(first, second, cause):
    with pytest.raises(m.InputError, match=cause):
        problem = m.problem_for(m.example()[0], 3, m.GAParameters(**first))
        m.run_ga(problem, m.GAParameters(**second), np.random.default_rng(0))


def test_choices_are_drawn_as_documented():
    rng = np.random.default_rng(0)
    drawn = [m.random_choices(10, m.GAParameters(), rng) for _ in range(500)]
    rivals = np.array([(choices.first, choices.second) for choices in drawn])
    cuts = np.concatenate([choices.r for choices in drawn])
    swaps = np.concatenate([choices.swaps for choices in drawn])
    assert np.bincount(rivals.ravel()) == pytest.approx([0, *[1000] * 80], rel=0.15)
    assert np.bincount(cuts) / len(cuts) == pytest.approx([0, *[0.75 / 9] * 9, 0.25], abs=0.01)
    assert len(swaps) / 500 == pytest.approx(0.2 * 10, rel=0.1)
    assert np.bincount(swaps.ravel()) / swaps.size == pytest.approx([0, *[0.1] * 10], abs=0.01)
    assert np.mean(swaps[:, 0] == swaps[:, 1]) == pytest.approx(0.1, abs=0.01)


@pytest.mark.parametrize("size", [2, 7, 80])
def test_the_best_proper_individual_is_never_lost(size):
    G, ga = instance("myciel4"), m.GAParameters(population=size, generations=150, S=2)
    steps = list(m.genetic_algorithm(m.problem_for(G, 9, ga), ga, np.random.default_rng(0)))
    ranks = [(not step.proper, step.energy) for step in steps]
    assert ranks == sorted(ranks, reverse=True)
    assert ranks[-1] < ranks[0]
    assert steps[-1].energy == penalized_cost(G, 9, 2, m.encode(steps[-1].coloring, 9)) - G.n * 2


def test_without_crossover_and_mutation_nothing_new_appears():
    G, ga = instance("myciel4"), m.GAParameters(crossover_rate=0, mutation_rate=0, generations=20)
    first = m.random_population(ga.population, G.n, 30, np.random.default_rng(0))
    known = set(map(tuple, first))  # the run draws the same rows, as it has the same seed
    steps = list(m.genetic_algorithm(m.problem_for(G, 30, ga), ga, np.random.default_rng(0)))
    assert [set(map(tuple, step.population)) for step in steps] == [known] * 20
    assert len({step.energy for step in steps}) == 1


@pytest.mark.parametrize(("n", "generations"), [(5, 120), (20, 200), (81, 800)])
def test_defaults_are_the_papers(n, generations):
    ga = m.GAParameters()
    assert (ga.population, ga.crossover_rate, ga.mutation_rate) == (80, 0.75, 0.2)
    quick = m.GAParameters(population=2, mutation_rate=0)
    step = m.run_ga(m.problem_for(m.Graph(n), 2, quick), quick, np.random.default_rng(0))
    assert step.generations == generations
