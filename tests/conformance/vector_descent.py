"""Test vectors for the descent over k: where it starts, how it goes on, and its answer."""

from collections.abc import Iterator

import numpy as np

import msc_ubqp as m
import vector_cases as small
import vector_traps as traps
from vector_cases import Case, case, negative

MISTAKES = {
    "last-proper-k-wins": "The answer is the sum of the last k that succeeded.",
    "descent-never-rises": "The descent ends if the first k fails.",
    "failed-k-run-again": "On its way down, the descent runs a k that has failed before.",
    "best-sum-in-16-bits": "The descent keeps and compares the runs' sums modulo 65536.",
    "later-run-wins-a-tie": "Of two runs with the least sum, the later one gives the answer.",
    "answer-by-fitness": "The runs are compared by their fitness, although each has its own S.",
    "descent-skips-unused-colors": "After a success, k falls to 1 below the highest color in use.",
    "descent-rises-at-k-equal-n": "k rises after a failure at k = n too.",
}
GRAPHS = small.GRAPHS | traps.GRAPHS


def start(name: str, G: m.Graph) -> Case:
    ga = m.GAParameters(population=2, mutation_rate=0)  # quick, and with the same k, S and T_max
    first = next(m.k_descent(G, ga, np.random.default_rng(0)))
    expected = {"k": first.k, "S": first.S, "T_max": first.generations}
    return case("start", name, {"graph": name}, expected)


def rising(name: str, sums: dict[int, int]) -> Case:
    given = {"graph": "queen5_5", "sums": [[k, total] for k, total in sums.items()]}
    expected = traps.descend(small.graph("queen5_5"), m.GAParameters(), sums)
    return case("rising", name, given, expected)


def answer(k: int, results: list[list[int] | None]) -> Case:
    """The descent on two_hubs of a GA whose runs, from k down, have these results."""
    G = small.graph("two_hubs")

    def run(problem: m.Problem, ga: m.GAParameters, rng: m.Random) -> m.Step:
        c = results[k - problem.k]
        return m.Step(problem.k, problem.S, 1, 0, np.array(c or [1] * G.n), c is not None)

    steps = list(m.k_descent(G, m.GAParameters(k=k), np.random.default_rng(0), run))
    best = m.best_step(steps)
    assert best is not None
    expected = {"k": [step.k for step in steps], "coloring": best.coloring.tolist()}
    return case("answer", "", {"graph": "two_hubs", "k": k, "results": results}, expected)


def answer_cases() -> Iterator[Case]:
    eleven = [2, 3, 1, 1, 1, 1, 1, 1]  # each is named for its sum
    mirrored = [3, 2, 1, 1, 1, 1, 1, 1]
    twelve = [1, 2, 2, 2, 2, 1, 1, 1]
    thirteen = [2, 5, 1, 1, 1, 1, 1, 1]
    tie = answer(4, [eleven, mirrored, twelve, None])
    yield negative(tie, "later-run-wins-a-tie", {"k": [4, 3, 2, 1], "coloring": mirrored})
    penalties_differ = answer(7, [thirteen, eleven, None])  # S is 4 for k = 7, and then 3
    yield negative(penalties_differ, "answer-by-fitness", {"k": [7, 6, 5], "coloring": thirteen})
    unused = answer(4, [twelve, eleven, twelve, None])
    yield negative(unused, "descent-skips-unused-colors", {"k": [4, 1], "coloring": twelve})


def edge_cases() -> Iterator[Case]:
    """Sums beyond 16 bits, and the two rare ends of a descent."""

    def descent(name: str, k: int, sums: list[int | None]) -> Case:
        proper = {k - t: total for t, total in enumerate(sums) if total is not None}
        right = traps.descend(m.Graph(1), m.GAParameters(k=k), proper)
        return case("descent", name, {"k": k, "sums": sums}, right)

    yield descent("large-sums", 300, [2**24 + 3, 2**24 + 1, 2**24 + 2, None])
    around = descent("", 300, [65_600, 65_500, 87_827, None])
    yield negative(around, "best-sum-in-16-bits", {"k": [300, 299, 298, 297], "sum": 64})
    yield descent("down-to-one", 3, [9, 7, 5])
    right = traps.descend(small.graph("figure1"), m.GAParameters(), {6: 21})
    at_n = case("rising", "", {"graph": "figure1", "sums": [[6, 21]]}, right)
    yield negative(at_n, "descent-rises-at-k-equal-n", {"k": [5, 6], "sum": 21})


def cases() -> Iterator[Case]:
    for name in "vertex", "figure1", "two_hubs", "myciel4", "queen5_5", "wide":
        yield start(name, m.Graph(**GRAPHS[name]))

    right = traps.descend(m.Graph(1), m.GAParameters(k=6), {6: 25, 5: 23, 4: 24})
    best_in_the_middle = case("descent", "", {"k": 6, "sums": [25, 23, 24, None]}, right)
    yield negative(best_in_the_middle, "last-proper-k-wins", {"k": [6, 5, 4, 3], "sum": 24})

    yield rising("never-proper", {})
    once = rising("once", {13: 90, 12: 85})
    yield once
    yield negative(once, "descent-never-rises", {"k": [10], "sum": None})
    twice = rising("twice", {17: 99, 16: 92, 15: 95, 14: 94})
    yield twice
    yield negative(twice, "failed-k-run-again", {"k": [10, 13, 17, 16, 15, 14, 13], "sum": 92})
    yield from answer_cases()
    yield from edge_cases()
