"""The replay notices threads that draw the same swaps or rows, however far apart these stand."""

import random

import numpy as np
import pytest

from chance import Verdict
from plain_port import Solver
from shared_lists import TEST, SharedLists
from sized_bugs import TwoThreadsDrawTheSameSwaps
from support import instance
from test_replay import replayed, trace_of


class OneChildTakesAnothersSwaps(Solver):
    def draw_swaps(self, children):
        lists = super().draw_swaps(children)
        lists[61] = lists[7]
        return lists


class SeedIsGenerationPlusChild(Solver):
    generations = 0

    def draw_swaps(self, children):
        self.generations += 1
        number = self.draw_number_of_swaps()
        lists = []
        for child in range(children):
            draw = random.Random(self.generations + child).randint
            lists.append([(draw(1, self.n), draw(1, self.n)) for _ in range(number)])
        return lists


class TwoThreadsDrawTheSameRows(Solver):
    def first_population(self):
        return super().first_population()[:40] * 2


@pytest.mark.parametrize(
    ("port", "cause"),
    [
        (TwoThreadsDrawTheSameSwaps, "child 0 and child 20 share their list of swaps"),
        (OneChildTakesAnothersSwaps, "child 7 and child 61 share their list of swaps"),
        (SeedIsGenerationPlusChild, "child 0 and child 1 of the generation before share"),
        (TwoThreadsDrawTheSameRows, "k = 3: the first rows 0 and 40 share their colors"),
    ],
)
def test_twins_fail(port, cause):
    G, flags = instance("myciel5"), {"generations": 4, "k": 3}
    status, report = replayed(G, trace_of(G, port, **flags), **flags)
    assert status == 1
    assert f"Wrong: {TEST}: " in report
    assert cause in report


def test_right_draws_fail_less_often_than_the_risk_allows():
    """The lists are short and the risk is high, so that twins do happen by chance."""
    rng = np.random.default_rng(0)
    failures = 0
    for _ in range(1000):
        test = SharedLists(n=2, risk=0.2)
        test.add_first_population(rng.integers(1, 3, (4, 20)), k=2)
        for _ in range(5):
            test.add_swaps(rng.integers(1, 3, (rng.integers(12), 2, 4)), "")
        [finding] = test.findings()
        failures += finding.verdict == Verdict.FAILED
    assert 20 < failures < 200


def test_lists_too_short_to_tell_are_neither_passed_nor_failed():
    test = SharedLists(n=3, risk=1e-6)
    test.add_first_population(np.ones((80, 3), dtype=int), k=5)
    test.add_swaps(np.ones((3, 2, 80), dtype=int), "")
    assert test.findings() == []
