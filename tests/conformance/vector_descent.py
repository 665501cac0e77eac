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
}
GRAPHS = small.GRAPHS | traps.GRAPHS


def start(name: str) -> Case:
    G = m.Graph(**GRAPHS[name])
    ga = m.GAParameters(population=2, mutation_rate=0)  # quick, and with the same k, S and T_max
    first = next(m.k_descent(G, ga, np.random.default_rng(0)))
    expected = {"k": first.k, "S": first.S, "T_max": first.generations}
    return case("start", name, {"graph": name}, expected)


def rising(name: str, sums: dict[int, int]) -> Case:
    given = {"graph": "queen5_5", "sums": [[k, total] for k, total in sums.items()]}
    expected = traps.descend(small.graph("queen5_5"), m.GAParameters(), sums)
    return case("rising", name, given, expected)


def cases() -> Iterator[Case]:
    yield from map(start, ("vertex", "figure1", "two_hubs", "myciel4", "queen5_5", "wide"))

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
