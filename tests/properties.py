"""Run a test on many random cases. The cases are seeded, so each run tries the same ones.

A strategy is a function that draws a value from a `random.Random`.
"""

import inspect
import itertools
import random

from msc_ubqp import Graph


def given(*strategies, cases=60):
    """Fill the test's last parameters from the strategies. Pytest fills the others."""

    def decorate(test):
        parameters = list(inspect.signature(test).parameters.values())
        from_pytest = parameters[: -len(strategies)]
        drawn_names = [parameter.name for parameter in parameters[-len(strategies) :]]

        def run_cases(**arguments):
            rng = random.Random(test.__name__)
            for _ in range(cases):
                values = [strategy(rng) for strategy in strategies]
                case = dict(zip(drawn_names, values, strict=True))
                try:
                    test(**arguments, **case)
                except Exception as error:
                    error.add_note(f"The case: { {name: shown(case[name]) for name in case} }")
                    raise

        run_cases.__signature__ = inspect.Signature(from_pytest)
        return run_cases

    return decorate


def shown(value):
    return f"Graph({value.n}, {value.edges.tolist()})" if isinstance(value, Graph) else value


def integers(least, most):
    return lambda rng: rng.randint(least, most)


def one_of(*values):
    return lambda rng: rng.choice(values)


def lists(strategy, least, most):
    return lambda rng: [strategy(rng) for _ in range(rng.randint(least, most))]


def graphs(least=0, most=6):
    """Graphs of `least` to `most` vertices, from those with no edge to complete ones."""

    def draw(rng):
        n = rng.randint(least, most)
        density = rng.choice([0, 0.25, 0.4, 0.5, 0.5, 0.6, 0.75, 1])
        pairs = itertools.combinations(range(1, n + 1), 2)
        return Graph(n, [pair for pair in pairs if rng.random() < density])

    return draw
