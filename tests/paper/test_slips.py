"""The usual slips in calling Part I get a message, and what has a right answer keeps it."""

import inspect
import itertools
from types import SimpleNamespace

import numpy as np
import pytest

import msc_ubqp as m
from support import instance

G = m.Graph(3, [(1, 2), (2, 3)])
GA = m.GAParameters(population=2, generations=2)
P = np.array([[1, 1, 2], [1, 2, 1]])
FITNESS = np.array([-2, -5])
ONES, TWOS = np.array([1, 1]), np.array([2, 2])
RNG = np.random.default_rng(0)
NETWORK = SimpleNamespace(nodes=[1, 2, 3], edges=[(1, 2), (2, 3)])  # as networkx has them

RIGHT = {  # a right argument for each name that Part I gives to a parameter
    **dict.fromkeys(["P", "P1", "P2", "C", "pool"], P),
    **{"G": G, "k": 2, "S": 3, "n": 3, "m": 9, "size": 2, "colors": 2, "s": 0, "p": 1},
    **{"c": [1, 2, 1], "x": "100110", "fitness": FITNESS, "i": ONES, "j": TWOS, "r": ONES},
    "ga": GA,
    "rng": RNG,
    "problem": m.problem_for(G, 2, GA),
    "choices": m.random_choices(3, GA, RNG),
    "run": m.run_ga,
}
SLIPS = {  # for a parameter: a wrong argument, and what the message must say
    **dict.fromkeys(["P", "P1", "C", "pool"], (P[0], r"as in \[c1, c2\]|for each individual")),
    "G": (NETWORK, r"as_graph\(networkx_graph\)"),
    "rng": (42, r"default_rng\(seed\)"),
    "ga": ({"population": 2}, r"GAParameters\(\)"),
    "problem": (G, r"problem_for\(G, k, ga\)"),
    "choices": (RNG, r"random_choices\(n, ga, rng\)"),
    "fitness": (RIGHT["problem"].f, r"f\(P\)"),
    "i": (ONES - 1, "there is no (vertex|individual) 0: count from 1"),
    "j": (TWOS + 2, "there is no (vertex|individual) 4: count from 1 to"),
    "p": (0, "there is no color 0: count from 1 to 2"),
    "s": (-1, "there is no position -1"),
    "r": (TWOS * 2, "there is no cut r = 4"),
    "k": (0, "k must be|there is no (k|color)"),
    "c": ([1, np.nan, 1], "NaN|finite"),
}
FUNCTIONS = [
    getattr(m, name)
    for name in m.__all__[: m.__all__.index("Coloring")]
    if inspect.isfunction(getattr(m, name))
]
CASES = [
    pytest.param(function, name, id=f"{function.__name__}-{name}")
    for function in FUNCTIONS
    for name in inspect.signature(function).parameters
    if name in SLIPS and (function, name) != (m.bound_from_edges, "G")
]


def call(function, **changes):
    names = inspect.signature(function).parameters
    result = function(**{name: RIGHT[name] for name in names} | changes)
    if inspect.isgenerator(result):
        list(result)
    if inspect.isfunction(result):
        result(P)


@pytest.mark.parametrize(("function", "name"), CASES)
def test_each_slip_in_each_function(function, name):
    call(function)
    wrong, message = SLIPS[name]
    with pytest.raises(m.InputError, match=message):
        call(function, **{name: wrong})


@pytest.mark.parametrize("fitness", [m.dense_fitness, m.implicit_fitness])
@pytest.mark.parametrize(
    ("wrong", "message"),
    [(P - 1, "no color 0"), (P + 1, "no color 3"), (P + 0.5, "no color 1.5"), (P[0], r"\[c1")],
)
def test_both_forms_of_fitness_refuse_the_same(fitness, wrong, message):
    with pytest.raises(m.InputError, match=message):
        fitness(G, 2, 3)(wrong)


@pytest.mark.parametrize("S", [10**16, np.int64(10**16), 10**17, 10**400])
def test_a_fitness_that_would_overflow_is_refused(S):
    f = m.implicit_fitness(instance("myciel7"), 3, S)
    with pytest.raises(m.InputError, match="S is too large"):
        f(np.ones((1, 191), dtype=int))


def test_a_huge_s_gives_each_fitness_that_fits_in_64_bits():
    graph = instance("myciel7")
    rows = np.random.default_rng(0).integers(1, 4, (5, graph.n))
    rows[0, :120] = 1
    outcomes = set()
    for S, c in itertools.product(range(10**15, 4 * 10**16, 10**15), rows.tolist()):
        conflicts = sum(c[i - 1] == c[j - 1] for i, j in graph.edges.tolist())
        exact = sum(c) + S * (conflicts - graph.n)
        f = m.implicit_fitness(graph, 3, S)
        outcomes.add(exact < 2**63)
        if exact < 2**63:
            assert f([c]).tolist() == [exact]
        else:
            with pytest.raises(m.InputError, match="S is too large"):
                f([c])
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: m.bound_from_edges([(1, 2)]), r"Graph\(n, edges\)"),
        (lambda: m.random_population(-1, 3, 2, RNG), "size must be a whole number"),
        (lambda: m.random_population(2, 2.5, 2, RNG), "n must be a whole number"),
        (lambda: m.repair(np.array([[1, None]]), 1, 2), "finite numbers only"),
        (lambda: m.repair(P - 1, ONES, 2), "no color 0"),
        (lambda: m.repair(P, 2, ONES), "k must be a whole number"),
        (lambda: m.is_proper(G, m.encode(P[0], 2)), "bits need `decode`"),
        (lambda: list(m.k_descent(G, m.GAParameters, RNG)), r"GAParameters\(\)"),
        (lambda: m.is_proper(G, [1, None, 1]), "None"),
        (lambda: m.is_proper(G, {1: 1, 2: 2, 3: 1}), "as a list"),
        (lambda: m.color_sum([1, 1.5]), "no color 1.5"),
        (lambda: m.mutate(G, P[:1], ONES, TWOS), "an entry for each individual"),
        (lambda: m.mutate(G, m.encode(P, 2), ONES, TWOS), "a row of 3 colors"),
        (lambda: m.crossover(P, P, np.array([1, 1, 1])), "each row needs a cut"),
        (lambda: m.crossover(P, P[:, :2], ONES), "a mate of its own length"),
    ],
)
def test_other_slips(slip, message):
    with pytest.raises(m.InputError, match=message):
        slip()


@pytest.mark.parametrize(
    ("name", "replacement", "message"),
    [
        ("survivors", lambda pool, fitness, m, size: pool[:size], "must return .* row numbers"),
        ("survivors", lambda pool, fitness, m, size: None, "must return .* row numbers"),
        ("tournament", lambda P, fitness, i, j: i, "an operator gave shape"),
        ("repair", lambda C, r, k: C - 1, "no color 0"),
    ],
)
def test_slips_in_a_replacement(name, replacement, message, monkeypatch):
    monkeypatch.setattr(m, name, replacement)
    with pytest.raises(m.InputError, match=message):
        call(m.run_ga)


def test_a_sum_of_colors_from_0_gets_a_warning():
    with pytest.warns(m.InputWarning, match="colors count from 1"):
        assert m.color_sum([0, 1, 0]) == 1


def test_a_sum_of_bits_is_told_to_decode_them():
    with pytest.warns(m.InputWarning, match="`decode`"):
        m.color_sum(m.example()[1])


@pytest.mark.filterwarnings("error")
def test_what_has_a_right_answer_is_not_refused():
    assert m.is_proper(G, [0, 1, 0])
    assert m.count_conflicts(G, ["red", "red", "blue"]) == 1
    assert m.bound_from_edges(NETWORK) == 4
    assert m.index(np.array([1, 2]), np.array([3, 1]), 3).tolist() == [2, 3]
    assert m.index(2, 1, np.array([2, 3])).tolist() == [2, 3]
    assert m.tournament(np.arange(2), FITNESS, 1, 2) == 1
    assert m.mutate(G, P, 2, 3).tolist() == [[1, 2, 1], [1, 2, 1]]
    assert m.implicit_fitness(G, 2, 3)(P.astype(float)).tolist() == FITNESS.tolist()
    every_cut, _ = m.crossover(np.array([[1, 1]]), np.array([2, 2]), np.array([0, 1, 2]))
    assert every_cut.tolist() == [[2, 2], [1, 2], [1, 1]]


@pytest.mark.parametrize(
    "operator",
    [
        m.implicit_fitness(G, 2, 3),
        m.dense_fitness(G, 2, 3),
        lambda P: m.tournament(P, FITNESS, ONES, TWOS),
        lambda P: m.crossover(P, P[::-1], ONES),
        lambda P: m.repair(P, TWOS, 3),
        lambda P: m.mutate(G, P, TWOS, TWOS + 1),
        lambda P: m.survivors(P, FITNESS, 9, 2),
        lambda P: m.best_row(G, P, FITNESS),
        lambda P: m.next_generation(RIGHT["problem"], P, FITNESS, RIGHT["choices"])[0],
    ],
)
def test_whole_numbers_of_dtype_object_are_a_population(operator):
    """pandas gives such an array for a frame of Int64."""
    assert np.array_equal(operator(P.astype(object)), operator(P))


@pytest.mark.parametrize("make", [m.as_graph, lambda edges: m.Graph(5, edges)])
def test_edges_that_count_from_0_are_told_to_add_1(make):
    with pytest.raises(m.InputError, match="count from 1. If the edges count from 0, add 1"):
        make([(0, 1), (1, 2), (3, 4)])


@pytest.mark.parametrize("narrow", [np.int8, np.uint8, np.int16])
def test_colors_of_a_narrow_type_do_not_overflow(narrow):
    assert m.index(47, narrow(3), 7) == 324
    assert m.index(narrow(127), narrow(3), narrow(127)) == 126 * 127 + 2
    assert m.index(np.array([1, 47], narrow), np.array([3, 3], narrow), 7).tolist() == [2, 324]
    assert m.variable(40_000, narrow(7)) == (5715, 3)
    assert m.bound_from_colors(m.Graph(20), narrow(20)) == 210
    assert m.repair(np.array([[1, 1]], narrow), 1, narrow(127)).tolist() == [[2, 1]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("narrow", [np.int8, np.uint8])
def test_a_narrow_s_does_not_overflow(narrow):
    figure1, xa, _ = m.example()
    S, a = narrow(100), [m.decode(xa, 3)]
    assert m.implicit_fitness(figure1, 3, S)(a).tolist() == [10 - 5 * 100]
    for dense in True, False:
        problem = m.problem_for(instance("myciel7"), 1, m.GAParameters(S=S, dense=dense))
        assert problem.f([[1] * 191]).tolist() == [191 + 100 * (2360 - 191)]
        assert 191 * problem.S == 19100
    ip = m.integer_program(m.Graph(1), 2)
    assert m.one_color_term(ip, S + narrow(27)).tolist() == [[-127, 127], [127, -127]]


@pytest.mark.filterwarnings("error")
def test_a_narrow_n_or_k_does_not_overflow():
    narrow, wide = (m.random_choices(n, GA, np.random.default_rng(0)) for n in (np.int8(127), 127))
    assert np.array_equal(narrow.swaps, wide.swaps)
    assert m.count_terms(G, np.int8(100)) == np.count_nonzero(
        np.triu(m.qubo_matrix(G, 100, 101)[0])
    )
    assert list(m.qubo_lines(G, np.int8(100), np.int8(100))) == list(m.qubo_lines(G, 100, 100))
    assert list(m.qubo_terms(G, np.int8(100), np.int8(100))) == list(m.qubo_terms(G, 100, 100))
