"""The released interface. Each list here holds all of version 1.1.0, and may only grow."""

import inspect
import pickle
import pydoc

import numpy as np
import pytest

import msc_ubqp as m
from support import instance

SIGNATURES = {
    "Graph": "n, edges=()",
    "color_sum": "c",
    "count_conflicts": "G, c",
    "is_proper": "G, c",
    "bound_from_colors": "G, colors",
    "bound_from_edges": "G",
    "index": "i, p, k",
    "variable": "s, k",
    "IntegerProgram": "costs, A, b, pairs",
    "integer_program": "G, k",
    "objective_term": "ip",
    "one_color_term": "ip, S",
    "edge_term": "ip, S",
    "qubo_matrix": "G, k, S",
    "safe_penalty": "G, k",
    "energy": "G, k, S, x",
    "example": "",
    "encode": "c, k",
    "decode": "x, k",
    "random_population": "size, n, k, rng",
    "dense_fitness": "G, k, S",
    "implicit_fitness": "G, k, S",
    "tournament": "P, fitness, i, j",
    "crossover": "P1, P2, r",
    "repair": "C, r, k",
    "mutate": "G, C, i, j",
    "survivors": "pool, fitness, m, size",
    "GAParameters": "population=80, crossover_rate=0.75, mutation_rate=0.2, "
    "generations=None, k=None, S=None, dense=None",
    "Problem": "G, k, S, dense, f",
    "problem_for": "G, k, ga",
    "Choices": "first, second, r, swaps",
    "random_choices": "n, ga, rng",
    "next_generation": "problem, P, fitness, choices",
    "Step": "k, S, generations, energy, coloring, proper, dense=False",
    "best_row": "G, P, fitness",
    "genetic_algorithm": "problem, ga, rng",
    "large_k": "G",
    "run_ga": "problem, ga, rng",
    "k_descent": "G, ga, rng, run=run_ga",
    "best_step": "steps",
}
OUR_SIGNATURES = {
    "as_graph": "G",
    "read_graph": "source, *, vertices=None, base=None, header=None, compact=False, "
    "drop_zeros=False",
    "read_coloring": "source, n, *, titles=False, form=None",
    "check_bits": "G, x, claimed_sum=None",
    "check_coloring": "G, coloring, claimed_sum=None",
    "check_cliques": "G, cliques",
    "check_prices": "G, prices",
    "check_qubo": "G, k, S, Q",
    "minimize_qubo": "G, k, S",
    "clique_bound": "G",
    "solve": "G, method=None, *, seed=0, time_limit=None, target=None, ga=None, progress=None, "
    "meter=None, stop=None",
    "chromatic_sum": "G, time_limit=None",
    "Result": "seed, coloring=None, found_by=None, lower_bound=0, cliques=<factory>, "
    "stages=<factory>, descent=<factory>, prices=None, fewest_colors=False",
    "main": "argv=None",
}
ALSO_IN_PART_ONE = """
Coloring Population Bits Matrix Integers Booleans Edges Random Fitness MAX_VERTICES MAX_EDGES
MAX_DENSE InputError
"""
OUR_INTERFACE = """
InputWarning Result as_graph check_bits check_cliques check_coloring check_prices check_qubo
chromatic_sum clique_bound minimize_qubo read_coloring read_graph solve
"""
OUR_OTHER_NAMES = """
Floats Network Labelled Sparse Model GraphLike Color Verdict MAX_PRICED MAX_TABLE_STEPS
MAX_TABLE_CELLS Prices Split split_table MAX_ENUMERATED count_terms qubo_terms Entries
Difference Comparison MAX_SEARCHED Budget greedy clique_partitions BOUND_STEPS SCALE ROUNDS
Pricing price_rounds Cost Priced least_cost maximal_sets priced_sets exact_search large_sets
extract kempe_swaps renumber cool anneal batched_fitness Method Progress Meter Stage Source Row
MAX_BYTES MAX_LINES MAX_LINE_LENGTH Header Answer Claims read_matrix MAX_EXPORTED coloring_lines
qubo_lines explain main
"""


def written(parameter):
    assert parameter.kind == parameter.POSITIONAL_OR_KEYWORD
    if parameter.default is parameter.empty:
        return parameter.name
    return f"{parameter.name}={getattr(parameter.default, '__name__', parameter.default)}"


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_papers_signatures_stay(name):
    parameters = inspect.signature(getattr(m, name)).parameters.values()
    added = ", population=None, fitness=None" if name == "Step" else ""
    assert ", ".join(map(written, parameters)) == SIGNATURES[name] + added


@pytest.mark.parametrize("name", OUR_SIGNATURES)
def test_our_signatures_stay(name):
    parameters = inspect.signature(getattr(m, name)).parameters.values()
    untyped = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    assert str(inspect.Signature(untyped)) == f"({OUR_SIGNATURES[name]})"


def test_each_function_and_class_of_the_interface_has_its_signature_here():
    ours = {name for name in m.__all__ if getattr(getattr(m, name), "__module__", "") == m.__name__}
    assert ours - {*SIGNATURES, *OUR_SIGNATURES} == {"InputError", "InputWarning"}


def test_the_paper_comes_first_in_the_interface():
    last_of_the_paper = max(map(m.__all__.index, [*SIGNATURES, *ALSO_IN_PART_ONE.split()]))
    assert last_of_the_paper < min(map(m.__all__.index, OUR_INTERFACE.split()))
    shown = pydoc.plain(pydoc.render_doc(m))
    assert [name for name in SIGNATURES if f"{name}(" not in shown] == []


def test_every_released_name_is_still_there():
    assert [name for name in [*m.__all__, *OUR_OTHER_NAMES.split()] if not hasattr(m, name)] == []


def test_a_seed_gives_the_released_run():
    ga = m.GAParameters(generations=40)
    steps = list(m.k_descent(instance("myciel4"), ga, np.random.default_rng(5)))
    assert [(step.k, step.energy) for step in steps] == [(7, -41), (6, -21), (5, -18), (4, -20)]
    assert "".join(map(str, steps[-1].coloring)) == "21231212413212312122134"


def test_a_subclass_may_define_the_labels():
    class Lettered(m.Graph):
        @property
        def labels(self):
            return list("abc")

    assert m.check_coloring(Lettered(3, [(1, 2), (2, 3)]), {"b": 2, "a": 1, "c": 1})


def test_a_graph_holds_no_labels_until_they_are_asked_for():
    """So it is small, and a pickle that holds only n and the edges is a whole graph."""
    G = m.Graph(3, [(1, 2), (2, 3)])
    assert vars(G).keys() == {"n", "edges"}
    assert m.check_coloring(pickle.loads(pickle.dumps(G)), {2: 2, 1: 1, 3: 1})
