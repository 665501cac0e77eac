"""Test that no two children share their swaps, and no two first rows their colors.

Threads that start from one seed make such twins at any distance, and the tests of neighbors
miss them. Two lists of independent draws from `size` values start with the same L draws with
the chance 1 / size^L. We compare so many draws that this chance, added up over all pairs of
lists, stays within the risk.
"""

import math
from collections.abc import Sequence

import numpy as np

from chance import Finding, Verdict, nth_share
from msc_ubqp import Integers, Population

TEST = "whole lists"


def draws_needed(lists: int, size: int, risk: float) -> int:
    """The least L at which so many lists have twins with a chance of at most `risk`.

    >>> draws_needed(lists=5, size=10, risk=0.002)  # 10 pairs, and 10 / 10**4 <= 0.002
    4
    """
    return math.ceil(math.log(math.comb(lists, 2) / risk, size))


def first_twins(lists: Sequence[list[int]], length: int) -> tuple[int, int] | None:
    """The places of two lists that start with the same `length` draws.

    >>> first_twins([[1], [1, 2, 3], [1], [1, 2, 4]], length=2)
    (1, 3)
    """
    places: dict[tuple[int, ...], int] = {}
    for place, drawn in enumerate(lists):
        start = tuple(drawn[:length])
        if len(start) == length and start in places:
            return places[start], place
        places[start] = place
    return None


class SharedLists:
    """Each first population and each generation is one comparison, and they share the risk."""

    def __init__(self, n: int, risk: float) -> None:
        self.n = n
        self.risk = risk
        self.earlier_swaps: list[list[int]] = []  # of each child of the generation before
        self.comparisons = 0
        self.could_fail = False
        self.failure = ""

    def twins(self, lists: Sequence[list[int]], size: int) -> tuple[int, int] | None:
        if size == 1 or self.failure:
            return None
        self.comparisons += 1
        length = draws_needed(len(lists), size, nth_share(self.risk, self.comparisons))
        self.could_fail = self.could_fail or len(lists[0]) >= length
        return first_twins(lists, length)

    def add_first_population(self, P: Population, k: int) -> None:
        if twins := self.twins(P.tolist(), k):
            one, other = twins
            self.failure = f"k = {k}: the first rows {one} and {other} share their colors"

    def add_swaps(self, swaps: Integers, place: str) -> None:
        """A seed such as generation + child makes twins in neighboring generations."""
        children = swaps.shape[2]
        lists = np.reshape(swaps, (-1, children)).T.tolist()  # i, j, i, j, ... for each child
        if twins := self.twins(lists + self.earlier_swaps, self.n):
            one, other = twins
            when = " of the generation before" if other >= children else ""
            pair = f"child {one} and child {other % children}{when}"
            self.failure = f"{place}: {pair} share their list of swaps"
        self.earlier_swaps = lists

    def findings(self) -> list[Finding]:
        if self.failure:
            return [Finding(TEST, Verdict.FAILED, f"{self.failure}: one seed for two threads?")]
        if self.could_fail:
            return [Finding(TEST, Verdict.PASSED)]
        return []  # the lists are so short that they repeat by chance
